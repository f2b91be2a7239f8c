"""Measures a mix against the true optimum, trusting no solver's own figures."""

from pathlib import Path

import numpy as np
from programs import solve_program
from tables import LIMIT, Array, load, tail_rows

# Relative, and far below the errors that the comparison tells apart.
EXACT = 1e-10


def cvar(results: Array, mix: Array) -> float:
    count = tail_rows(len(results))
    return float(-np.partition(results @ mix, count)[:count].mean())


def optimum(results: Array, start: Array) -> float:
    """The best expected result, from a relaxation whose answer meets the limit on every row.

    The start only picks the rows near the threshold. A poor one costs rounds, not accuracy.
    """
    count, width = tail_rows(len(results)), 2 * results.shape[1] + 500
    rank = np.argsort(results @ start)
    in_tail, near = np.zeros((2, len(results)), dtype=bool)
    in_tail[rank[:count]] = True
    near[rank[max(0, count - width) : count + width]] = True
    tight = {"primal_feasibility_tolerance": EXACT, "dual_feasibility_tolerance": EXACT}
    while True:
        mix = solve_program(results, results[near], results[in_tail & ~near], {**tight})
        if cvar(results, mix) <= LIMIT * (1 + EXACT):
            return float(results.mean(axis=0) @ mix)
        gains = results @ mix
        excess = np.partition(gains, count)[count] - gains
        misplaced = np.where(near, 0, np.where(in_tail, -excess, excess))
        worst = np.argsort(-misplaced)[: min(2 * width, np.count_nonzero(misplaced > 0))]
        if not len(worst):
            raise RuntimeError("The reference program was not solved accurately enough.")
        near[worst] = True


def judge(folder: Path, mix: Array) -> tuple[float, float]:
    """The relative error of the mix's objective, and its relative breach of the limit."""
    results = load(folder)
    known = folder / "optimum.txt"
    if not known.exists():
        known.write_text(repr(optimum(results, mix)))
    error = abs(float(results.mean(axis=0) @ mix) / float(known.read_text()) - 1)
    return error, max(0.0, cvar(results, mix) / LIMIT - 1)
