"""The problem as a linear program in HiGHS."""

import highspy
import numpy as np
from scipy import sparse
from tables import LIMIT, Array, cap, tail_rows


def solve_program(
    results: Array, rows: Array, tail: Array, options: dict[str, str | float]
) -> Array:
    """Solves with an excess variable for each of `rows`, and the rows of `tail` counted in full.

    With all of `results` as `rows`, this is Rockafellar and Uryasev's program. With fewer, it is a
    relaxation of it.
    """
    count, lines = rows.shape
    share = 1 / tail_rows(len(results))
    # The variables are the exposures, the threshold and the excesses.
    excesses = sparse.hstack([sparse.csr_array(-rows), -np.ones((count, 1)), -sparse.eye(count)])
    limit = np.r_[-share * tail.sum(axis=0), 1 - share * len(tail), np.full(count, share)]
    matrix = sparse.vstack([excesses, sparse.csr_array(limit[None, :])], format="csr")

    highs = highspy.Highs()
    for name, value in {"output_flag": False, **options}.items():
        highs.setOptionValue(name, value)
    lower = np.r_[np.zeros(lines), -np.inf, np.zeros(count)]
    upper = np.r_[np.full(lines, cap(lines)), np.full(count + 1, np.inf)]
    highs.addVars(len(lower), lower, upper)
    highs.changeColsCost(lines, np.arange(lines), -results.mean(axis=0))
    floors, ceilings = np.full(count + 1, -np.inf), np.r_[np.zeros(count), LIMIT]
    highs.addRows(
        count + 1, floors, ceilings, matrix.nnz, matrix.indptr, matrix.indices, matrix.data
    )
    highs.run()
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        raise RuntimeError(highs.modelStatusToString(highs.getModelStatus()))
    return np.array(highs.getSolution().col_value[:lines])
