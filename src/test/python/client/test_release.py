"""A Python program written against the release keeps working. The client may gain, never lose."""

import inspect
import json

import pytest

import tailbound
from platform_support import ROOT
from tailbound._settings import Settings, problem_request

OUTPUTS = ROOT / "src/test/resources/release/outputs"
REQUIRED = inspect.Parameter.empty
SOURCE = {"scenarios": None, "problem": None}
COMMON = {"overrides": None, "spark": None}


@pytest.mark.parametrize(
    ("name", "positional", "keywords"),
    [
        ("solve", SOURCE, COMMON),
        ("evaluate", SOURCE, {**COMMON, "exposures": None}),
        ("frontier", SOURCE, {**COMMON, "start": None, "stop": None, "points": None}),
        (
            "simulate",
            {"model": REQUIRED, "rows": REQUIRED},
            {"seed": 1, "as_float": False, "spark": None},
        ),
    ],
)
def test_a_function_keeps_its_arguments_and_their_defaults(
    name: str, positional: dict[str, object], keywords: dict[str, object]
) -> None:
    signature = inspect.signature(getattr(tailbound, name))
    defaults = {key: parameter.default for key, parameter in signature.parameters.items()}

    assert name in tailbound.__all__
    assert {key: defaults.get(key, "absent") for key in positional | keywords} == (
        positional | keywords
    )
    # Binding fails if an argument can no longer be passed as it was, or a new one is required.
    by_position = signature.bind(*positional).arguments
    assert by_position == {key: key for key in positional}
    signature.bind(**positional, **keywords)
    if name != "simulate":
        signature.bind(limits=[])


def test_every_setting_keeps_its_place_in_the_problem() -> None:
    sections = ["bounds", "lines", "limits", "constraints", "turnover", "objective", "solver"]
    scenarios = ["table", "values", "weight", "columns", "exclude", "filter", "scratch"]
    scenarios += ["long", "ord", "decimal", "encoding"]

    request = problem_request(None, {key: [key] for key in sections + scenarios}, {})

    assert set(sections + scenarios) <= set(Settings.__annotations__)
    assert json.loads(request["problem"]) == {
        "scenarios": {key: [key] for key in scenarios},
        **{key: [key] for key in sections},
    }


@pytest.mark.parametrize(
    ("name", "bases"),
    [
        ("TailboundError", [Exception]),
        ("InputError", [tailbound.TailboundError, ValueError]),
        ("NoOptimumError", [tailbound.TailboundError]),
        ("InfeasibleError", [tailbound.NoOptimumError]),
        ("UnboundedError", [tailbound.NoOptimumError]),
        ("StoppedError", [tailbound.NoOptimumError]),
        ("TailboundWarning", [UserWarning]),
        ("Result", [object]),
        ("Frontier", [object]),
    ],
)
def test_a_class_keeps_its_name_and_bases(name: str, bases: list[type]) -> None:
    assert name in tailbound.__all__
    assert set(bases) <= set(getattr(tailbound, name).__mro__)


def files_of(command: str) -> dict[str, str]:
    return {file.name: file.read_text() for file in (OUTPUTS / command).iterdir()}


def test_a_result_keeps_its_attributes_and_columns() -> None:
    files = files_of("solve")
    document = json.loads(files["result.json"])
    result = tailbound.Result(files, "", [])

    assert result.exposures.to_dict() == {x["name"]: x["exposure"] for x in document["lines"]}
    assert result.objective == document["objective"]["value"]
    for key in ("status", "message", "warnings", "expected_result", "capital", "conflict"):
        assert getattr(result, key) == document[key]
    for key in ("lines", "limits", "constraints"):
        columns = set(document[key][0]) - {"name", "interval"}
        if "interval" in document[key][0]:
            columns |= {"interval_low", "interval_high"}
        assert columns <= set(getattr(result, key).columns)
        assert getattr(result, key).index.name == "name"
    assert list(result.constraints.index) == ["volume", "balance", "turnover", "min_result"]
    assert result.breaches == []
    assert (result.document, result.files, result.report) == (document, files, "")
    assert tailbound.NoOptimumError(result).result is result


def test_a_frontier_keeps_its_attributes_and_columns() -> None:
    files = files_of("frontier")
    document = json.loads(files["frontier.json"])
    frontier = tailbound.Frontier(files, "", [])

    for key in ("status", "message", "warnings"):
        assert getattr(frontier, key) == document[key]
    assert set(frontier.points.columns) >= {
        *("status", "capital", "expected_result", "costs", "return_on_capital"),
        *("multiplier", "objective", "gap", "std_error"),
    }
    assert list(frontier.points.index) == list(frontier.exposures.index) == [10, 20]
    assert list(frontier.exposures.columns) == ["wind", "motor"]
    assert (frontier.document, frontier.files, frontier.report) == (document, files, "")
