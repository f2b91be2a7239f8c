"""A catastrophe reinsurer's book: towers of layers on cedants that share events.

About 3% of the cells of years by contracts hold a loss. jobs/peers draws its books here too.
"""

import csv
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

PERILS = ("wind", "quake", "flood", "fire")
ZONES = ("north", "east", "south", "west", "islands")
LAYERS = 4
# An event's size is Pareto with this index. A cedant feels it with a lognormal error.
TAIL_INDEX = 1.4
ERROR = 0.6


class Events(NamedTuple):
    """A region is one peril in one zone."""

    years: NDArray[np.int64]
    regions: NDArray[np.int64]
    sizes: NDArray[np.float64]


class Contract(NamedTuple):
    """A whole share of one layer, and the events that hit it."""

    name: str
    cedant: str
    layer: int
    premium: float
    events: NDArray[np.int64]
    losses: NDArray[np.float64]


class Book(NamedTuple):
    years: int
    events: Events
    contracts: list[Contract]

    def table(self) -> pa.Table:
        """A row for each event and contract with a loss, in the order of the contracts."""
        hit = np.concatenate([contract.events for contract in self.contracts])
        rows = [len(contract.events) for contract in self.contracts]
        zone, peril = np.divmod(self.events.regions[hit], len(PERILS))
        names = [contract.name for contract in self.contracts]
        return pa.table(
            {
                "year": self.events.years[hit] + 1,
                "event": hit + 1,
                "peril": labelled(peril, list(PERILS)),
                "zone": labelled(zone, list(ZONES)),
                "contract": labelled(np.repeat(np.arange(len(rows)), rows), names),
                "loss": np.concatenate([contract.losses for contract in self.contracts]),
            }
        )

    def write_terms(self, path: Path) -> None:
        with path.open("w", newline="", encoding="utf-8") as file:
            writer = csv.writer(file, lineterminator="\n")
            writer.writerow(["name", "cedant", "layer", "premium"])
            writer.writerows(
                [one.name, one.cedant, one.layer, round(one.premium)] for one in self.contracts
            )


def labelled(codes: NDArray[np.int64], labels: list[str]) -> pa.Array:
    return pa.DictionaryArray.from_arrays(codes.astype(np.int32), labels)


def tower(
    random: np.random.Generator, cedant: str, events: Events, years: int
) -> Iterator[Contract]:
    """Each layer is as wide as its attachment is high, and amounts are whole thousands."""
    # Squaring makes some regions far more popular than others.
    regions = len(PERILS) * len(ZONES)
    exposed = np.unique((random.random(random.integers(1, 4)) ** 2 * regions).astype(int))
    starts = np.searchsorted(events.regions, np.arange(regions + 1)).tolist()
    felt = np.concatenate([np.arange(starts[one], starts[one + 1]) for one in exposed])
    sizes = events.sizes[felt] * random.lognormal(0, ERROR, len(felt))
    # The lowest layer attaches at the size that is passed this often in a year.
    frequency = random.uniform(0.045, 0.125)
    sizes /= np.quantile(sizes, 1 - frequency * years / len(felt))
    money = random.lognormal(14, 1)
    for layer in range(LAYERS):
        width = 2.0**layer
        losses = np.round(money * np.clip(sizes - width, 0, width), -3)
        # A layer that is never hit keeps one row, so that the table names it.
        hit = np.flatnonzero(losses) if losses.any() else np.array([0])
        margin = money * width * random.uniform(0.004, 0.02)
        premium = np.round(losses.sum() / years * random.uniform(1.1, 1.7) + margin, -2)
        yield Contract(f"{cedant}_{layer + 1}", cedant, layer + 1, premium, felt[hit], losses[hit])


def book(seed: int, years: int, contracts: int) -> Book:
    random = np.random.default_rng(seed)
    counts = random.poisson(years * random.uniform(0.2, 0.5, len(PERILS) * len(ZONES)))
    events = Events(
        years=random.integers(0, years, counts.sum()),
        regions=np.repeat(np.arange(len(counts)), counts),
        sizes=1 + random.pareto(TAIL_INDEX, counts.sum()),
    )
    cedants = -(-contracts // LAYERS)
    layers = [
        contract
        for cedant in range(1, cedants + 1)
        for contract in tower(random, f"cedant{cedant:0{len(str(cedants))}}", events, years)
    ]
    return Book(years, events, layers[:contracts])
