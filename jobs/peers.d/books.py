"""The catastrophe books, and the peer that suits them. Run as `books.py FOLDER OUT`.

The problem: maximise the expected result, with each share between 0 and 1, and the CVaR of the loss
net of premium at most that of a quarter share of everything.
"""

import csv
import json
import sys
from pathlib import Path
from typing import NamedTuple

import highspy
import numpy as np
import pyarrow.parquet as pq
from scipy import sparse
from tables import ALPHA, Array, Size, tail_rows

# Each round lets in the years that break the program among this many tails' worth of the worst.
TAILS_PER_ROUND = 1.25
# Amounts are scaled so that the limit is this, which suits HiGHS's absolute tolerances.
SCALED_LIMIT = 100.0


class Loaded(NamedTuple):
    """The losses are years by contracts."""

    losses: sparse.csr_array
    premiums: Array
    limit: float

    def means(self) -> Array:
        return np.asarray(self.premiums - self.losses.sum(axis=0) / self.losses.shape[0])

    def cvar(self, mix: Array) -> float:
        net = self.losses @ mix - self.premiums @ mix
        return float(np.sort(net)[-tail_rows(len(net)) :].mean())


def generate(size: Size, folder: Path) -> None:
    """Writes the long table, the terms and the problem file, unless they are there."""
    import catastrophe_book

    problem = folder / "problem.json"
    if problem.exists():
        return
    folder.mkdir(parents=True, exist_ok=True)
    book = catastrophe_book.book(seed=1, years=size.rows, contracts=size.lines)
    pq.write_table(book.table(), folder / "yelt.parquet")
    book.write_terms(folder / "terms.csv")
    limit = round(read(folder, size.rows, 0).cvar(np.full(size.lines, 0.25)))
    long = {"scenario": ["year"], "line": "contract", "value": "loss", "count": size.rows}
    settings = {
        "scenarios": {"path": "yelt.parquet", "values": "losses", "long": long},
        "bounds": {"min": 0, "max": 1},
        "lines": "terms.csv",
        "limits": [{"name": "capital", "alpha": ALPHA, "max": limit}],
    }
    problem.write_text(json.dumps(settings))


def read(folder: Path, years: int, limit: float) -> Loaded:
    with (folder / "terms.csv").open(encoding="utf-8") as file:
        premiums = {row["name"]: float(row["premium"]) for row in csv.DictReader(file)}
    numbers = {name: number for number, name in enumerate(premiums)}
    table = pq.read_table(folder / "yelt.parquet", columns=["year", "contract", "loss"])
    contracts = table["contract"].unify_dictionaries().combine_chunks()
    lines = np.array([numbers[name] for name in contracts.dictionary.to_pylist()], dtype=np.int32)
    cells = table["year"].to_numpy().astype(np.int32) - 1, lines[contracts.indices.to_numpy()]
    losses = sparse.csr_array((table["loss"].to_numpy(), cells), shape=(years, len(numbers)))
    return Loaded(losses, np.array(list(premiums.values())), limit)


def load(folder: Path) -> Loaded:
    problem = json.loads((folder / "problem.json").read_text(encoding="utf-8"))
    return read(folder, problem["scenarios"]["long"]["count"], problem["limits"][0]["max"])


def without_years(book: Loaded, unit: float = 1.0) -> highspy.Highs:
    """The program before any year is added, with the shares counted in this unit."""
    lines, scale = len(book.premiums), unit * SCALED_LIMIT / book.limit
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    # The variables are the shares, the threshold of the gross loss, and an excess for each year.
    highs.addVars(lines + 1, np.zeros(lines + 1), np.append(np.full(lines, 1 / unit), np.inf))
    highs.changeColsCost(lines, np.arange(lines), -scale * book.means())
    net = np.append(-scale * book.premiums, 1)
    highs.addRow(-np.inf, SCALED_LIMIT, lines + 1, np.arange(lines + 1), net)
    return highs


def row_generation(book: Loaded, tolerance: float = 1e-7) -> Array:
    """Rockafellar and Uryasev's program on a growing set of years, in HiGHS's warm dual simplex.

    With fewer years it is a relaxation. So once no other year passes the threshold, it is exact.
    """
    years, lines = book.losses.shape
    tail, scale = tail_rows(years), SCALED_LIMIT / book.limit
    highs = without_years(book)
    highs.setOptionValue("primal_feasibility_tolerance", tolerance)
    highs.setOptionValue("dual_feasibility_tolerance", tolerance)

    outside = np.ones(years, dtype=bool)
    mix: Array = np.full(lines, 0.25)
    threshold = 0.0
    while True:
        gross = scale * (book.losses @ mix)
        worst = np.argpartition(gross, -round(TAILS_PER_ROUND * tail))
        worst = worst[-round(TAILS_PER_ROUND * tail) :]
        entering = worst[outside[worst] & (gross[worst] > threshold + tolerance)]
        if not len(entering):
            return mix
        outside[entering] = False
        add_years(highs, scale * book.losses[entering], 1 / tail)
        highs.run()
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            raise RuntimeError(highs.modelStatusToString(highs.getModelStatus()))
        solution = np.array(highs.getSolution().col_value)
        mix, threshold = solution[:lines], solution[lines]


def add_years(highs: highspy.Highs, losses: sparse.csr_array, weight: float) -> None:
    """Gives each year an excess over the threshold, which counts in the limit with this weight."""
    count, lines = losses.shape
    earlier = highs.getNumCol() - lines - 1
    zeros, unbounded, each = np.zeros(count), np.full(count, np.inf), np.arange(count)
    highs.addCols(count, zeros, zeros, unbounded, count, each, 0 * each, zeros + weight)
    less = sparse.csr_array(
        (-np.ones(2 * count), (np.tile(each, 2), np.append(0 * each, 1 + earlier + each)))
    )
    rows = sparse.hstack([losses, less], format="csr")
    highs.addRows(count, -unbounded, zeros, rows.nnz, rows.indptr, rows.indices, rows.data)


def judge(folder: Path, mix: Array) -> tuple[float, float]:
    """The relative error of the mix's objective, and its relative breach of the limit."""
    book = load(folder)
    known = folder / "optimum.txt"
    if not known.exists():
        best = row_generation(book, tolerance=1e-10)
        if book.cvar(best) > book.limit * (1 + 1e-9):
            raise RuntimeError("The reference program was not solved accurately enough.")
        known.write_text(repr(float(book.means() @ best)))
    error = abs(float(book.means() @ mix) / float(known.read_text()) - 1)
    return error, max(0.0, book.cvar(mix) / book.limit - 1)


def main() -> None:
    folder, out = sys.argv[1:]
    shares = row_generation(load(Path(folder))).tolist()
    answer = {"status": "done", "lines": [{"exposure": share} for share in shares]}
    Path(out, "result.json").write_text(json.dumps(answer))


if __name__ == "__main__":
    main()
