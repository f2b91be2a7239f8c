"""The table and problem that every cluster test solves, and their optimum by another method."""

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from cutting_planes import optimum

ROWS = 600_000
LINES = ["motor", "marine", "credit", "wind", "quake"]
ALPHA = 0.99
CAPITAL = 100
MAX_EXPOSURE = 30
PROBLEM = f"""
scenarios: {{path: table}}
bounds: {{min: 0, max: {MAX_EXPOSURE}}}
limits:
  - {{name: capital, alpha: {ALPHA}, max: {CAPITAL}}}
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


class Book:
    def __init__(self, folder):
        self.folder = folder
        self.results = draw()
        self.objective = optimum(self.results, (0, MAX_EXPOSURE), ALPHA, CAPITAL)
        self.problem = folder / "problem.yaml"
        self.problem.write_text(PROBLEM)
        write(self.results, folder / "table", files=8)

    def check(self, result):
        assert result["status"] == "optimal"
        assert result["scenarios"] == ROWS
        assert abs(result["objective"]["value"] / self.objective - 1) < 1e-7
