"""Writes every table of data-samples/ into the folder given, from fixed seeds."""

import csv
import shutil
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

import catastrophe_book
import example_book
import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import renewal_book
from example_book import Amounts

YEARS_PER_BATCH = 10_000
CSV_YEARS = 2_000
LONG_YEARS = 5_000


def write_parquet(folder: Path, columns: dict[str, Amounts]) -> None:
    """Writes one partition folder for each batch of years."""
    shutil.rmtree(folder, ignore_errors=True)
    table = pa.table(columns)
    for batch, start in enumerate(range(0, len(table), YEARS_PER_BATCH), 1):
        part = folder / f"batch={batch}" / "part-0.parquet"
        part.parent.mkdir(parents=True)
        pq.write_table(
            table.slice(start, YEARS_PER_BATCH),
            part,
            compression="zstd",
            compression_level=19,
            use_dictionary=False,
            store_schema=False,
        )


def write_csv(path: Path, header: Sequence[str], rows: Iterable[Sequence[str | float]]) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(header)
        for row in rows:
            writer.writerow(cell if isinstance(cell, str) else f"{cell:.12g}" for cell in row)


def write_example(folder: Path) -> None:
    losses = example_book.losses(seed=1, years=40_000)
    write_parquet(folder / "example", losses)
    write_parquet(folder / "example-held-out", example_book.losses(seed=2, years=20_000))
    first_years = np.column_stack(list(losses.values()))[:CSV_YEARS]
    write_csv(folder / "example.csv", list(losses), first_years.tolist())


def write_renewal(folder: Path) -> None:
    book = renewal_book.book(seed=3, years=20_000)
    write_parquet(folder / "renewal", book.annual)
    write_csv(folder / "renewal-terms.csv", renewal_book.Terms._fields, book.terms)
    rows = sorted(
        (int(year) + 1, int(event), contract, float(loss))
        for contract, hits in book.by_event.items()
        if contract.startswith(("florida", "california"))
        for year, event, loss in zip(hits.years, hits.events, hits.losses, strict=True)
        if year < LONG_YEARS
    )
    write_csv(folder / "year-losses.csv", ["year", "event", "contract", "loss"], rows)


def write_events(path: Path, book: catastrophe_book.Book) -> None:
    pq.write_table(
        book.table().sort_by([("year", "ascending"), ("event", "ascending")]),
        path,
        compression="zstd",
        compression_level=19,
        store_schema=False,
    )


def write_cat_book(folder: Path) -> None:
    book = catastrophe_book.book(seed=4, years=10_000, contracts=400)
    write_events(folder / "cat-book.parquet", book)
    book.write_terms(folder / "cat-book-terms.csv")


def write_cat_renewal(folder: Path) -> None:
    book = catastrophe_book.book(seed=5, years=10_000, contracts=48)
    write_events(folder / "cat-renewal.parquet", book)
    in_force = np.random.default_rng(6).choice([0, 0.05, 0.075, 0.1, 0.15], len(book.contracts))
    write_csv(
        folder / "cat-renewal-terms.csv",
        ["name", "cedant", "layer", "premium", "current"],
        (
            [one.name, one.cedant, one.layer, one.premium, share]
            for one, share in zip(book.contracts, in_force.tolist(), strict=True)
        ),
    )


if __name__ == "__main__":
    write_example(Path(sys.argv[1]))
    write_renewal(Path(sys.argv[1]))
    write_cat_book(Path(sys.argv[1]))
    write_cat_renewal(Path(sys.argv[1]))
