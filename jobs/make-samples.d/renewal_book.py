"""The contracts offered at one renewal, and their losses. All of it is invented.

One unit of a catastrophe layer is a line of 1,000,000 of its limit, with one free reinstatement.
One unit of a quota share is 1,000,000 of its gross premium.
"""

from typing import NamedTuple

import numpy as np
from example_book import MILLION, Amounts, attritional
from numpy.typing import NDArray


class Zone(NamedTuple):
    name: str
    region: str
    peril: str
    events_per_year: float
    price: float  # The premium's margin per unit of the layer's sd.
    return_periods: tuple[int, ...]  # Each layer runs from one to the next.


class QuotaShare(NamedTuple):
    name: str
    region: str
    peril: str
    loss_ratio: float
    sigma: float
    margin: float


class Terms(NamedTuple):
    contract: str
    region: str
    peril: str
    min: float
    max: float
    premium: float
    current: float


class EventLosses(NamedTuple):
    """The events that reach a layer, by year."""

    years: NDArray[np.int64]
    events: NDArray[np.int64]
    losses: Amounts


class Book(NamedTuple):
    terms: list[Terms]
    annual: dict[str, Amounts]
    by_event: dict[str, EventLosses]


ZONES = (
    Zone("florida_wind", "US", "wind", 0.8, 0.42, (5, 10, 25, 60, 150)),
    Zone("gulf_wind", "US", "wind", 0.7, 0.33, (6, 15, 40, 120)),
    Zone("northeast_wind", "US", "wind", 0.3, 0.27, (15, 40, 150)),
    Zone("california_quake", "US", "quake", 0.3, 0.30, (12, 30, 80, 200)),
    Zone("europe_wind", "Europe", "wind", 1.2, 0.17, (5, 12, 35, 100)),
    Zone("europe_flood", "Europe", "flood", 0.9, 0.15, (6, 20, 70)),
    Zone("italy_quake", "Europe", "quake", 0.3, 0.14, (15, 50, 200)),
    Zone("japan_wind", "Asia-Pacific", "wind", 1.0, 0.20, (6, 15, 40, 100)),
    Zone("japan_quake", "Asia-Pacific", "quake", 0.5, 0.19, (12, 35, 90, 250)),
    Zone("australia_wind", "Asia-Pacific", "wind", 0.8, 0.16, (6, 20, 80)),
)

QUOTA_SHARES = (
    QuotaShare("us_casualty_qs", "US", "casualty", 0.62, 0.26, 0.060),
    QuotaShare("us_professional_qs", "US", "casualty", 0.58, 0.32, 0.055),
    QuotaShare("us_property_qs", "US", "fire", 0.57, 0.18, 0.065),
    QuotaShare("uk_motor_qs", "Europe", "motor", 0.74, 0.13, 0.012),
    QuotaShare("german_motor_qs", "Europe", "motor", 0.76, 0.08, 0.025),
    QuotaShare("french_property_qs", "Europe", "fire", 0.60, 0.16, 0.045),
    QuotaShare("nordic_marine_qs", "Europe", "marine", 0.63, 0.24, 0.050),
    QuotaShare("japan_fire_qs", "Asia-Pacific", "fire", 0.55, 0.20, 0.040),
    QuotaShare("australia_liability_qs", "Asia-Pacific", "casualty", 0.60, 0.22, 0.035),
)

# Clients who are kept whatever the price: the share in force is their least.
KEPT = ("japan_quake_1", "german_motor_qs")


def book(seed: int, years: int) -> Book:
    random = np.random.default_rng(seed)
    result = Book([], {}, {})
    hurricane_season = random.gamma(3, 1 / 3, years)
    first_event = 1
    for zone in ZONES:
        atlantic = zone.region == "US" and zone.peril == "wind"
        counts = random.poisson(zone.events_per_year * (hurricane_season if atlantic else 1), years)
        event_years = np.repeat(np.arange(years), counts)
        sizes = random.lognormal(0, 1.4, len(event_years))
        events = EventLosses(event_years, first_event + np.arange(len(sizes)), sizes)
        _add_layers(random, result, zone, events, years)
        first_event += len(sizes)
    inflation = random.standard_normal(years)
    for share in QUOTA_SHARES:
        loading = 0.75 if share.peril in ("casualty", "motor") else 0.3
        loss = attritional(random, share.loss_ratio * MILLION, share.sigma, inflation, loading)
        premium = (share.loss_ratio + share.margin) * MILLION
        result.annual[share.name] = np.round(loss, -3)
        result.terms.append(_terms(random, share.name, share, premium, 30))
    return result


def _add_layers(
    random: np.random.Generator, result: Book, zone: Zone, events: EventLosses, years: int
) -> None:
    descending = np.sort(events.losses)[::-1]
    points = [descending[years // period] for period in zone.return_periods]
    for layer in range(1, len(points)):
        name, bottom, top = f"{zone.name}_{layer}", points[layer - 1], points[layer]
        loss = np.round(MILLION * np.clip((events.losses - bottom) / (top - bottom), 0, 1), -3)
        annual = np.zeros(years)
        for event in np.flatnonzero(loss):
            loss[event] = min(loss[event], 2 * MILLION - annual[events.years[event]])
            annual[events.years[event]] += loss[event]
        hit = loss > 0
        result.annual[name] = annual
        result.by_event[name] = EventLosses(events.years[hit], events.events[hit], loss[hit])
        premium = annual.mean() + zone.price * random.uniform(0.75, 1.15) * annual.std()
        result.terms.append(_terms(random, name, zone, float(premium), 15))


def _terms(
    random: np.random.Generator, name: str, kind: Zone | QuotaShare, premium: float, typical: float
) -> Terms:
    offered = round(typical * random.uniform(0.7, 1.6))
    is_new = random.random() < 0.15 and name not in KEPT
    current = 0 if is_new else round(2 * offered * random.uniform(0.25, 0.75)) / 2
    least = current if name in KEPT else 0
    return Terms(name, kind.region, kind.peril, least, offered, round(premium, -2), current)
