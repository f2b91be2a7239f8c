"""The tables that every solver reads, and the one problem that is posed on each.

The problem: maximise the expected result, with each exposure between 0 and a cap, and the CVaR of
the loss at most LIMIT.
"""

import json
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray

Array = NDArray[np.float64]

ALPHA = 0.99
LIMIT = 100.0
VALUES_PER_FILE = 1 << 24


@dataclass(frozen=True)
class Size:
    rows: int
    lines: int
    book: bool = False  # A catastrophe book, as in books.py.

    @staticmethod
    def parse(text: str) -> "Size":
        rows, lines = (int(float(part)) for part in text.removeprefix("cat-").split("x"))
        if rows < 1000 or rows % 100 or lines < 1:
            raise ValueError("the rows must be whole hundreds, so that the tail is whole rows")
        return Size(rows, lines, text.startswith("cat-"))

    def __str__(self) -> str:
        return f"{'cat-' if self.book else ''}{self.rows}x{self.lines}"

    def label(self) -> str:
        return f"{self.rows:,} × {self.lines:,}{', long' if self.book else ''}"


def cap(lines: int) -> float:
    """About three times an even share of the best book, so that some caps bind."""
    return 30 / lines


def tail_rows(rows: int) -> int:
    return round((1 - ALPHA) * rows)


def generate(size: Size, folder: Path) -> None:
    """Writes lognormal losses with a common factor, and the problem file, unless they are there."""
    problem = folder / "problem.json"
    if problem.exists():
        return
    (folder / "scenarios").mkdir(parents=True, exist_ok=True)
    random = np.random.default_rng(1)
    sigma = random.uniform(0.8, 1.3, size.lines)
    loading = random.uniform(0.45, 0.7, size.lines)
    spread = random.uniform(4, 6, size.lines)
    mean = random.uniform(0.8, 1.2, size.lines)
    files = max(2, -(-size.rows * size.lines // VALUES_PER_FILE))
    for part in range(files):
        rows = size.rows * (part + 1) // files - size.rows * part // files
        factor = random.standard_normal(rows)
        columns = {}
        for line in range(size.lines):
            own = np.sqrt(1 - loading[line] ** 2) * random.standard_normal(rows)
            loss = np.expm1(sigma[line] * (loading[line] * factor + own) - sigma[line] ** 2 / 2)
            scale = spread[line] / np.sqrt(np.expm1(sigma[line] ** 2))
            columns[f"line_{line + 1}"] = mean[line] - scale * loss
        file = folder / "scenarios" / f"part-{part:05}.parquet"
        pq.write_table(pa.table(columns), file, use_dictionary=False)
    settings = {
        "scenarios": {"path": "scenarios"},
        "bounds": {"min": 0, "max": cap(size.lines)},
        "limits": [{"name": "capital", "alpha": ALPHA, "max": LIMIT}],
    }
    problem.write_text(json.dumps(settings))


def load(folder: Path) -> Array:
    """The results, scenario by line, with each line's values side by side as in the files."""
    files = [pq.ParquetFile(path) for path in sorted((folder / "scenarios").glob("*.parquet"))]
    rows = sum(file.metadata.num_rows for file in files)
    results = np.empty((rows, files[0].metadata.num_columns), order="F")
    start = 0
    for file in files:
        table = file.read()
        for line, column in enumerate(table.columns):
            results[start : start + len(table), line] = column.to_numpy()
        start += len(table)
    return results
