"""Solves seeded hard problems with tailbound, and judges each answer with HiGHS."""

import collections
import json
import os
import subprocess

import event_judge
import pytest
from judge import judge

from platform_support import PATIENCE_SECONDS, ROOT, SPARK_HOME

FIRST_SEED = int(os.environ.get("TAILBOUND_FIRST_SEED", "0"))
SEEDS = int(os.environ.get("TAILBOUND_SEEDS", "300"))
MOST_STOPPED = 0.001
MOST_UNDECIDED_UNDER_VAR = 0.01


def solved(family, first, count, writer="HardProblemWriter"):
    """Yields each problem with tailbound's answer, as a line of JSON."""
    parts = [ROOT / "target/tailbound.jar", ROOT / "target/test-classes", SPARK_HOME / "jars/*"]
    java = ["java", "-XX:+UseSerialGC", "-Xmx2g", "-cp", os.pathsep.join(map(str, parts))]
    command = [*java, f"io.tailbound.analysis.{writer}", family, str(first), str(count)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        yield from process.stdout
        assert process.wait(PATIENCE_SECONDS) == 0


@pytest.mark.parametrize(("family", "seeds"), [("hard", SEEDS), ("sparse", SEEDS // 25)])
def test_no_answer_is_wrong_and_hardly_any_is_stopped(family, seeds):
    found = collections.defaultdict(list)
    for line in solved(family, FIRST_SEED, seeds):
        outcome, detail = judge(line)
        found[outcome].append(detail)

    assert sum(map(len, found.values())) == seeds
    assert found["wrong"] == []
    assert found["undecided"] == []
    assert len(found["stopped"]) <= MOST_STOPPED * seeds, found["stopped"]


@pytest.mark.parametrize("family", ["events", "signed", "var", "signed_var"])
def test_answers_on_events_whole_numbers_and_var_agree_with_highs(family):
    seeds, found = SEEDS // 4, collections.defaultdict(list)
    for line in solved(family, FIRST_SEED, seeds, "EventProblemWriter"):
        outcome, detail = event_judge.judge(line)
        found[outcome].append(detail)

    assert sum(map(len, found.values())) == seeds
    assert found["wrong"] == []
    assert found["undecided"] == []
    # Only a VaR limit may leave a mix more than 1% short, or leave a conflict unproven.
    undecided = found["short"] + found["stopped"]
    assert len(undecided) <= (MOST_UNDECIDED_UNDER_VAR * seeds if "var" in family else 0), undecided
    assert "var" in family or found["feasible"] == []


def test_the_event_judge_notices_a_broken_rule_and_a_false_conflict():
    cases = [json.loads(line) for line in solved("signed", 0, 8, "EventProblemWriter")]
    optimal = [case for case in cases if case["answer"]["status"] == "OPTIMAL"]
    assert optimal
    for case in optimal:
        moved = [exposure + 1e-3 for exposure in case["answer"]["exposures"]]
        for answer in (
            case["answer"] | {"exposures": moved},
            {"status": "INFEASIBLE", "message": ""},
        ):
            assert event_judge.judge(json.dumps(case | {"answer": answer}))[0] == "wrong"


@pytest.fixture(scope="module")
def optimal_cases():
    cases = [json.loads(line) for line in solved("hard", 0, 12)]
    optimal = [case for case in cases if case["answer"]["status"] == "OPTIMAL"]
    assert optimal
    return optimal


@pytest.mark.parametrize("status", ["INFEASIBLE", "UNBOUNDED", "CRASHED"])
def test_the_judge_notices_a_false_status(optimal_cases, status):
    for case in optimal_cases:
        answer = case["answer"] | {"status": status}

        assert judge(json.dumps(case | {"answer": answer}))[0] == "wrong"


def test_the_judge_notices_a_false_objective(optimal_cases):
    for case in optimal_cases:
        shown = case["answer"]["objective"]["value"]
        false = {"value": shown - 1e-4 * max(abs(shown), case["problem"]["money"])}
        answer = case["answer"] | {"objective": false}

        assert judge(json.dumps(case | {"answer": answer}))[0] == "wrong"
