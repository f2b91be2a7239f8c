"""The best mix under one CVaR limit, by Kelley's cutting planes on SciPy's HiGHS.

It shares nothing with the jar. As a script, it prints the objective of conf/example.yaml.
"""

from pathlib import Path

import numpy as np
import pandas as pd
import yaml
from scipy.optimize import linprog

EXAMPLE = Path(__file__).resolve().parents[3] / "conf/example.yaml"
# Relative, and a thousandth of what the tests allow.
TOLERANCE = 1e-10


def optimum(results, bounds, alpha, capital):
    """The objective. The tail must hold a whole number of rows."""
    tail_rows = round(len(results) * (1 - alpha))
    assert np.isclose(tail_rows, len(results) * (1 - alpha))
    results = results / capital
    means = results.mean(axis=0)
    cuts = [-means]
    options = {"primal_feasibility_tolerance": TOLERANCE, "dual_feasibility_tolerance": TOLERANCE}
    for _ in range(1000):
        mix = linprog(-means, cuts, np.ones(len(cuts)), bounds=bounds, options=options).x
        tail = np.argpartition(results @ mix, tail_rows)[:tail_rows]
        cuts.append(-results[tail].mean(axis=0))
        if cuts[-1] @ mix <= 1 + 2 * TOLERANCE:
            return -capital * float(means @ mix)
    raise AssertionError("the cutting planes did not converge")


def example_optimum():
    problem = yaml.safe_load(EXAMPLE.read_text())
    terms = [problem["bounds"] | line for line in problem["lines"].values()]
    losses = pd.read_parquet(EXAMPLE.parent / problem["scenarios"]["path"])[list(problem["lines"])]
    results = [line["premium"] for line in terms] - losses.to_numpy(dtype=float)
    [limit] = problem["limits"]
    bounds = [(line["min"], line["max"]) for line in terms]
    return optimum(results, bounds, limit["alpha"], limit["max"])


if __name__ == "__main__":
    print(example_optimum())
