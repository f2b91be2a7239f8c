"""The annual losses of a small reinsurer's eight lines, at today's volume. All invented."""

import numpy as np
from numpy.typing import NDArray

Amounts = NDArray[np.float64]
MILLION = 1e6


def attritional(
    random: np.random.Generator, mean: float, sigma: float, factor: Amounts, loading: float
) -> Amounts:
    """Lognormal losses with this mean, whose log has this correlation with a shared factor."""
    score = loading * factor + np.sqrt(1 - loading**2) * random.standard_normal(len(factor))
    losses: Amounts = mean * np.exp(sigma * score - sigma**2 / 2)
    return losses


def _events(
    random: np.random.Generator, rates: Amounts, median: float, sigma: float, cap: float
) -> Amounts:
    """Each year's sum over a Poisson number of lognormal events, which taper off towards a cap."""
    years = np.repeat(np.arange(len(rates)), random.poisson(rates))
    gross = random.lognormal(np.log(median), sigma, len(years))
    return np.bincount(years, cap * np.tanh(gross / cap), len(rates)).astype(np.float64)


def losses(seed: int, years: int) -> dict[str, Amounts]:
    random = np.random.default_rng(seed)
    inflation, economy = random.standard_normal((2, years))
    season = random.gamma(6, 1 / 6, years)
    steady = np.ones(years)
    us_wind = _events(random, 1.1 * season, 7, 1.35, 220)
    us_quake = _events(random, 0.25 * steady, 10, 1.5, 240)
    europe_wind = _events(random, 0.9 * random.gamma(3, 1 / 3, years), 5, 1.25, 150)
    millions = {
        "us_wind": us_wind,
        "us_quake": us_quake,
        "europe_wind": europe_wind,
        "property": attritional(random, 66, 0.17, inflation, 0.4)
        + 0.2 * (us_wind + us_quake + europe_wind),
        "casualty": attritional(random, 92, 0.27, inflation, 0.8),
        "motor": attritional(random, 115, 0.11, inflation, 0.6),
        "marine": attritional(random, 22, 0.3, economy, 0.4) + 0.3 * us_wind,
        "cyber": attritional(random, 14, 0.4, economy, 0.3)
        + _events(random, 0.12 * steady, 25, 1.1, 200),
    }
    return {line: np.round(loss * MILLION, -3) for line, loss in millions.items()}
