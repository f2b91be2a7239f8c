"""Judges the answers that EventProblemWriter prints against HiGHS.

As a script it reads them from standard input, prints each that is not right, and counts them all.
"""

import collections
import json
import sys

import numpy as np
from event_program import INF, EventProblem
from program import UndecidedError

LEAST_SIZE = 1e-3
"""An objective near 0 is compared as if it were this share of the largest loss."""

SHORTFALLS = {"convex": 1e-7, "optimal": 1.01e-4, "feasible": 1e-2}


def judge(line):
    """Returns the answer's status, "wrong", "undecided" or "short", and what to say about it."""
    case = json.loads(line)
    problem, answer = EventProblem(case["problem"]), case["answer"]
    status = answer["status"].lower()
    label = f"{case['problem']['label']}, {problem.kind}, {answer.get('scans')} scans: {status}"
    try:
        if "exposures" in answer:
            outcome, fault = mix_fault(problem, answer, status)
        else:
            outcome, fault = "wrong", no_mix_fault(problem, answer, status)
    except UndecidedError as cause:
        return "undecided", f"{label}: {cause}"
    return (outcome, f"{label}: {fault}") if fault else (status, f"{label}: {answer['message']}")


def no_mix_fault(problem, answer, status):
    if status == "infeasible":
        return None if problem.minimum() == INF else "a mix is allowed"
    if "no allowed mix earns" in answer["message"]:
        return None if problem.minimum() > -1e-7 else "a mix earns"
    if "on no positive capital" in answer["message"]:
        return None if problem.minimum(most_capital=1e-6) < 0 else "every mix needs capital"
    return None if status == "stopped" else answer["message"]


def mix_fault(problem, answer, status):
    mix, shown = np.array(answer["exposures"]), answer["objective"]
    tails = np.array(problem.tails(mix))
    if broken := problem.broken_rules(mix):
        return "wrong", f"the mix breaks {broken}"
    if not np.allclose(np.array(answer["tails"]) / problem.money, tails, 1e-8, 1e-8):
        return "wrong", f"the tails are {tails * problem.money}, not {answer['tails']}"
    # A ratio is least just if no mix gains once the capital is charged at that ratio.
    ratio = problem.kind == "max-rorac"
    unit, price = (1 / tails[0][1], -shown["value"]) if ratio else (problem.money, 0)
    size = max(abs(problem.cost(mix)), LEAST_SIZE)
    if abs(shown["value"] / unit - problem.cost(mix)) > 1e-8 * size:
        return "wrong", f"the objective is {problem.cost(mix) * unit}, not {shown['value']}"
    value, least = problem.cost(mix, price), problem.minimum(price)
    convex = not (problem.has_var or problem.is_signed)
    # HiGHS meets the rows of a mixed-integer program only to 1e-6.
    error = 1e-8 * size if convex else 1e-5 * size + 1e-6
    if least > value + 10 * error:  # HiGHS's presolve can cut off a whole-number optimum.
        least = problem.minimum(price, presolve=False)
    gap = (shown["value"] - shown.get("lowerBound", -INF)) / unit
    if least > value + 10 * error or value - gap > least + 10 * error:
        return "wrong", f"the optimum {least} is not from {value - gap} to {value}"
    if (
        problem.has_var
        and not ratio
        and value > problem.minimum(cvar_for_var=True) + 1.01e-4 * size + error
    ):
        return "wrong", "a CVaR limit in place of the VaR limit does better"
    if (
        status != "stopped"
        and value - least > SHORTFALLS["convex" if convex else status] * size + error
    ):
        return "wrong" if status == "optimal" else "short", f"{(value - least) / size:.2g} short"
    return status, None


def main():
    counts = collections.Counter()
    for line in sys.stdin:
        outcome, detail = judge(line)
        counts[outcome] += 1
        if outcome in ("wrong", "undecided", "short", "stopped"):
            sys.stdout.write(f"{outcome}: {detail}\n")
            sys.stdout.flush()
    sys.stdout.write(f"{counts.total()} problems: {dict(counts)}\n")
    return 1 if counts["wrong"] else 0


if __name__ == "__main__":
    sys.exit(main())
