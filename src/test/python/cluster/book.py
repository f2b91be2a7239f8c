"""The table and problem that every cluster test solves, and their optimum by another method."""

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from scipy.optimize import linprog

ROWS = 600_000
LINES = ["motor", "marine", "credit", "wind", "quake"]
TAIL_ROWS = ROWS // 100
CAPITAL = 100
MAX_EXPOSURE = 30
PROBLEM = f"""
scenarios: {{path: table}}
bounds: {{min: 0, max: {MAX_EXPOSURE}}}
limits:
  - {{name: capital, alpha: 0.99, max: {CAPITAL}}}
"""


def draw():
    random = np.random.default_rng(7)
    shared = random.standard_normal((ROWS, 1))
    own = random.standard_t(5, (ROWS, len(LINES)))
    return 1 + (0.5 * shared + own) * [1, 1.5, 2, 2.5, 3]


def write(results, folder, files):
    folder.mkdir()
    for number, part in enumerate(np.array_split(results, files)):
        columns = [pa.array(column, from_pandas=True) for column in part.T]
        pq.write_table(pa.table(columns, names=LINES), folder / f"part-{number:04}.parquet")


def optimum(results):
    """Kelley's cutting planes, with SciPy's HiGHS, until the limit holds to 1e-10."""
    cuts = []
    means = results.mean(axis=0)
    exposures = np.full(len(LINES), float(MAX_EXPOSURE))
    for _ in range(1000):
        tail = np.argpartition(results @ exposures, TAIL_ROWS)[:TAIL_ROWS]
        cuts.append(-results[tail].mean(axis=0))
        if cuts[-1] @ exposures <= CAPITAL * (1 + 1e-10):
            return -means @ exposures
        exposures = linprog(
            -means,
            A_ub=cuts,
            b_ub=[CAPITAL] * len(cuts),
            bounds=(0, MAX_EXPOSURE),
            options={"primal_feasibility_tolerance": 1e-9},
        ).x
    raise AssertionError("the cutting planes did not converge")


class Book:
    def __init__(self, folder):
        self.folder = folder
        self.results = draw()
        self.objective = optimum(self.results)
        self.problem = folder / "problem.yaml"
        self.problem.write_text(PROBLEM)
        write(self.results, folder / "table", files=8)

    def check(self, result):
        assert result["status"] == "optimal"
        assert result["scenarios"] == ROWS
        assert abs(result["objective"]["value"] / self.objective - 1) < 1e-7
