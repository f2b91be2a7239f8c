"""A catastrophe book with so many years that a study can take it as the model itself."""

import csv
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import catastrophe_book
import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from scipy import sparse

SHARE_IN_FORCE = 0.25
CELLS_PER_FILE = 1 << 22


@dataclass(frozen=True)
class Population:
    data: Path
    seed: int
    years: int
    contracts: int

    @property
    def name(self) -> str:
        return f"seed-{self.seed}-{self.years}x{self.contracts}"

    @property
    def folder(self) -> Path:
        return self.data / self.name

    def is_written(self) -> bool:
        return (self.folder / "in-force.npy").exists()

    def write(self) -> None:
        """Writes the scenarios, the terms and, last, each year's net loss of the book in force."""
        book = catastrophe_book.book(self.seed, self.years, self.contracts)
        premiums = {contract.name: round(contract.premium) for contract in book.contracts}
        losses = yearly_losses(book)
        write_sparse(losses, list(premiums), self.folder / "scenarios")
        with (self.folder / "terms.csv").open("w", newline="", encoding="utf-8") as file:
            writer = csv.writer(file, lineterminator="\n")
            writer.writerow(["name", "premium", "current"])
            writer.writerows([name, premium, SHARE_IN_FORCE] for name, premium in premiums.items())
        net = SHARE_IN_FORCE * (losses @ np.ones(self.contracts) - sum(premiums.values()))
        np.save(self.folder / "unfinished.npy", net)
        (self.folder / "unfinished.npy").rename(self.folder / "in-force.npy")

    def problem(self, alpha: float, confidence: float | None) -> dict[str, Any]:
        """The most expected result within the CVaR of the book in force."""
        net = np.load(self.folder / "in-force.npy")
        threshold = np.quantile(net, alpha, method="inverted_cdf")
        cvar = float(threshold + np.maximum(net - threshold, 0).mean() / (1 - alpha))
        limit = {"name": "capital", "alpha": alpha, "max": cvar}
        return {
            "scenarios": {"path": str(self.folder / "scenarios"), "values": "losses"},
            "bounds": {"min": 0, "max": 1},
            "lines": str(self.folder / "terms.csv"),
            "limits": [limit if confidence is None else limit | {"confidence": confidence}],
        }


def yearly_losses(book: catastrophe_book.Book) -> sparse.csr_array:
    """Years by contracts. It empties the book as it goes, since both may not fit in memory."""
    starts = np.cumsum([0] + [len(contract.events) for contract in book.contracts], dtype=np.int32)
    years, losses = np.empty(starts[-1], dtype=np.int32), np.empty(starts[-1])
    shape = book.years, len(book.contracts)
    while book.contracts:
        contract = book.contracts.pop()
        cells = slice(starts[len(book.contracts)], starts[len(book.contracts) + 1])
        years[cells], losses[cells] = book.events.years[contract.events], contract.losses
    table = sparse.csc_array((losses, years, starts), shape=shape).tocsr()
    table.sum_duplicates()
    table.eliminate_zeros()
    return table


def write_sparse(losses: sparse.csr_array, names: list[str], folder: Path) -> None:
    """Writes the form of `prepare --sparse`, which would need a shuffle for the largest book."""
    folder.mkdir(parents=True, exist_ok=True)
    role = {"tailbound.role": "line"}
    marks = [
        spark_array("lines", "integer", role | {"tailbound.lines": names}),
        spark_array("values", "double", role),
    ]
    schema = pa.schema(
        [required_list("lines", pa.int32()), required_list("values", pa.float64())],
        {"org.apache.spark.sql.parquet.row.metadata": json.dumps(spark_struct(marks))},
    )
    years, files = losses.shape[0], -(-losses.nnz // CELLS_PER_FILE)
    for part in range(files):
        rows = losses[years * part // files : years * (part + 1) // files]
        starts = rows.indptr.astype(np.int32)
        columns = [
            pa.ListArray.from_arrays(starts, cells, type=field.type)
            for cells, field in zip((rows.indices.astype(np.int32), rows.data), schema, strict=True)
        ]
        file = folder / f"part-{part:05}.parquet"
        table = pa.Table.from_arrays(columns, schema=schema)
        pq.write_table(table, file, use_dictionary=False, compression="none")


def required_list(name: str, element: pa.DataType) -> pa.Field:
    return pa.field(name, pa.list_(pa.field("element", element, nullable=False)), nullable=False)


def spark_array(name: str, element: str, marks: object) -> dict[str, object]:
    array = {"type": "array", "elementType": element, "containsNull": False}
    return {"name": name, "type": array, "nullable": False, "metadata": marks}


def spark_struct(fields: list[dict[str, object]]) -> dict[str, object]:
    return {"type": "struct", "fields": fields}
