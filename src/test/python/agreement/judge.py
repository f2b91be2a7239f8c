"""Judges tailbound's answers to hard problems, which HardProblemWriter prints, against HiGHS.

As a script it reads them from standard input, prints each that is not right, and counts them all.
"""

import collections
import json
import sys

import numpy as np
from program import INF, Problem, UndecidedError

ROUNDING = 1e-11
PRECISION = 1e-7
"""How closely an objective must agree, relative to itself or to a hundredth of the money."""


def judge(line):
    """Returns the answer's status, "wrong" or "undecided", and what there is to say about it."""
    case = json.loads(line)
    problem, answer = Problem(case["problem"]), case["answer"]
    status, label = answer["status"].lower(), case["problem"]["label"]
    check = {
        "optimal": optimal_fault,
        "infeasible": infeasible_fault,
        "unbounded": unbounded_fault,
        "refused": refusal_fault,
        "stopped": stopped_fault,
        "crashed": lambda _, answer: answer["message"],
    }[status]
    label = f"{label}, {problem.kind}, {answer.get('scans')} scans"
    try:
        fault = check(problem, answer)
    except UndecidedError as cause:
        return "undecided", f"{label}: {status}: {cause}"
    return (
        ("wrong", f"{label}: {status}: {fault}")
        if fault
        else (status, f"{label}: {answer['message']}")
    )


def mix_of(problem, answer):
    return np.array(answer["exposures"]) / problem.usual


def stopped_fault(problem, answer):
    """A mix that is shown must be allowed, and have the objective that is shown."""
    if "exposures" not in answer:
        return None
    mix, shown = mix_of(problem, answer), answer["objective"]
    if problem.breach(mix) > 1e-8 or np.any(mix < problem.low) or np.any(mix > problem.high):
        return f"the mix is not allowed: a breach of {problem.breach(mix):.3g}"
    unit = 1 / problem.cvar(0, mix) if problem.kind == "max-rorac" else problem.money
    value = problem.cost(mix) * unit
    if abs(shown["value"] - value) > PRECISION * max(abs(value), 0.01 * unit):
        return f"the objective is {value}, not {shown['value']}"
    if shown.get("lowerBound", -INF) > shown["value"] + ROUNDING * abs(shown["value"]):
        return f"the bound {shown['lowerBound']} is above the value {shown['value']}"
    return None


def optimal_fault(problem, answer):
    if fault := stopped_fault(problem, answer):
        return fault
    mix = mix_of(problem, answer)
    # A ratio is least just if no mix gains once the capital is charged at that ratio.
    price = -answer["objective"]["value"] if problem.kind == "max-rorac" else 0
    value = problem.cost(mix, price)
    allowed = PRECISION * max(abs(problem.cost(mix)), 0.01)
    if problem.utility and problem.minimise(rays=True)[0] < -1e-6:
        return "a direction gains for ever"
    curved = problem.utility or price or any(power > 1 for _, _, power in problem.tiers)
    # By convexity, a mix that is best in a box around it is best everywhere.
    box = (mix - 1, mix + 1) if curved else None
    tangents = [mix]
    for _ in range(100 if curved else 1):
        least, other = problem.minimise(price, tangents, box)
        if not np.isfinite(least):
            return f"HiGHS finds the least cost to be {least}"
        if least > value + allowed:
            return f"{value} is below the optimum {least}"
        if least >= value - allowed:
            return None
        if problem.cost(other, price) < value - allowed and problem.breach(other) < 1e-9:
            return f"{problem.cost(other, price)} beats {value}"
        tangents += [mix + share * (other - mix) for share in (0.3, 0.02)]
    raise UndecidedError(f"the tangents leave {least} below {value}")


def is_infeasible(problem):
    least, mix = problem.minimise(priced=False)
    if least < INF and problem.breach(mix) > 1e-9:
        raise UndecidedError(f"HiGHS's own mix has a breach of {problem.breach(mix):.3g}")
    return least == INF


def infeasible_fault(problem, _):
    return None if is_infeasible(problem) else "a mix is allowed"


def unbounded_fault(problem, _):
    if problem.minimise(priced=False)[0] == INF:
        return "no mix is allowed"
    price = 0
    for _ in range(50):
        gain, ray = problem.minimise(price, rays=True)
        if gain > -1e-9:
            break
        capital = problem.cvar(0, ray)
        if problem.kind != "max-rorac" or capital < 1e-9:
            return None
        price -= gain / capital
    if not price:
        return "no direction gains"
    beaten = problem.minimise(price * (1 + 2e-5))[0] < -PRECISION
    return "a mix has a better return than any direction" if beaten else None


def refusal_fault(problem, answer):
    if "wealth is too small" in answer["message"]:
        return infeasible_fault(problem, answer)
    if "no allowed mix earns" in answer["message"]:
        tangents = []
        for _ in range(50):
            least, mix = problem.minimise(tangents=tangents, box=(-1e4, 1e4))
            if least > -PRECISION:
                return None
            if problem.cost(mix) < -PRECISION:
                return "a mix earns"
            tangents.append(mix)
        raise UndecidedError("the tangents did not converge")
    if "on no positive capital" in answer["message"]:
        losses, alpha, most = problem.limits[0]
        problem.limits[0] = (losses, alpha, min(most, 0))
        return None if problem.minimise()[0] < 0 else "every mix that earns needs capital"
    return answer["message"]


def main():
    counts = collections.Counter()
    for line in sys.stdin:
        outcome, detail = judge(line)
        counts[outcome] += 1
        if outcome in ("wrong", "undecided", "stopped"):
            sys.stdout.write(f"{outcome}: {detail}\n")
            sys.stdout.flush()
    sys.stdout.write(f"{counts.total()} problems: {dict(counts)}\n")
    return 1 if counts["wrong"] else 0


if __name__ == "__main__":
    sys.exit(main())
