"""The peers. Run as `solvers.py NAME FOLDER SECONDS OUT`, each in a process of its own.

Each imports its library only when it runs, so that none pays for another's. Those that iterate aim
for a relative error of 1e-6 or less, and hand in their latest mix when the time is nearly up.
"""

import json
import sys
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from tables import ALPHA, LIMIT, Array, cap, load, tail_rows

TOLERANCE = 1e-7


def subgradient(results: Array, mix: Array) -> Array:
    """Of the CVaR, which is this vector times the mix."""
    count = tail_rows(len(results))
    worst = np.sort(np.argpartition(results @ mix, count)[:count])
    return np.array([-column[worst].mean() for column in results.T])


def highs(results: Array, deadline: float) -> Array:
    """The whole linear program, by the interior point method."""
    from programs import solve_program

    return solve_program(results, results, results[:0], {"solver": "ipm", "run_crossover": "off"})


def skfolio(results: Array, deadline: float) -> Array:
    """The same program through CVXPY, in Clarabel."""
    from skfolio import RiskMeasure
    from skfolio.optimization import MeanRisk, ObjectiveFunction

    model = MeanRisk(
        objective_function=ObjectiveFunction.MAXIMIZE_RETURN,
        risk_measure=RiskMeasure.CVAR,
        cvar_beta=ALPHA,
        max_cvar=LIMIT,
        budget=None,
        max_weights=cap(results.shape[1]),
    )
    return np.asarray(model.fit(results).weights_)


def cvqp(results: Array, deadline: float) -> Array:
    import cvqp

    lines = results.shape[1]
    means = results.mean(axis=0)
    losses = np.negative(results, out=results)
    settings = cvqp.Settings(
        abstol=TOLERANCE, reltol=1e-6, time_limit=deadline - time.monotonic(), check_interval=10
    )
    bounds = np.zeros(lines), np.full(lines, cap(lines))
    answer = cvqp.solve(
        None, -means, losses, np.eye(lines), *bounds, ALPHA, LIMIT, settings=settings
    )
    return np.asarray(answer.x)


def slsqp(results: Array, deadline: float) -> Array:
    """The paper's way. The value and the subgradient at a mix share one pass."""
    from scipy.optimize import minimize

    lines = results.shape[1]
    means = results.mean(axis=0)
    latest: dict[bytes, Array] = {}

    def slope(mix: Array) -> Array:
        if mix.tobytes() not in latest:
            latest.clear()
            latest[mix.tobytes()] = subgradient(results, mix)
        return latest[mix.tobytes()]

    def stop_in_time(mix: Array) -> None:
        if time.monotonic() > deadline:
            raise StopIteration

    answer = minimize(
        lambda mix: -means @ mix,
        np.full(lines, cap(lines) / 3),
        jac=lambda mix: -means,
        method="SLSQP",
        bounds=[(0, cap(lines))] * lines,
        constraints={
            "type": "ineq",
            "fun": lambda mix: 1 - slope(mix) @ mix / LIMIT,
            "jac": lambda mix: -slope(mix) / LIMIT,
        },
        callback=stop_in_time,
        options={"ftol": TOLERANCE, "maxiter": 10_000},
    )
    return np.asarray(answer.x)


def cutting_plane(results: Array, deadline: float) -> Array:
    """Kelley's loop on a warm master, steadied by cutting half way from the best mix so far."""
    import highspy

    lines = results.shape[1]
    means = results.mean(axis=0)
    master = highspy.Highs()
    master.setOptionValue("output_flag", False)
    master.addVars(lines, np.zeros(lines), np.full(lines, cap(lines)))
    master.changeColsCost(lines, np.arange(lines), -means)
    best: Array = np.zeros(lines)
    while time.monotonic() < deadline:
        master.run()
        outer = np.array(master.getSolution().col_value)
        if means @ (outer - best) <= 10 * TOLERANCE * (means @ outer):
            break
        trial = (outer + best) / 2
        cut = subgradient(results, trial)
        master.addRow(-np.inf, LIMIT, lines, np.arange(lines), cut)
        feasible = trial * LIMIT / max(LIMIT, cut @ trial)
        if means @ feasible > means @ best:
            best = feasible
    return best


PEERS: dict[str, Callable[[Array, float], Array]] = {
    "highs": highs,
    "skfolio": skfolio,
    "cvqp": cvqp,
    "slsqp": slsqp,
    "cutting-plane": cutting_plane,
}


def main() -> None:
    name, folder, seconds, out = sys.argv[1:]
    deadline = time.monotonic() + 0.9 * float(seconds)
    mix = PEERS[name](load(Path(folder)), deadline)
    answer = {
        "status": "stopped" if time.monotonic() > deadline else "done",
        "lines": [{"exposure": exposure} for exposure in mix.tolist()],
    }
    Path(out, "result.json").write_text(json.dumps(answer))


if __name__ == "__main__":
    main()
