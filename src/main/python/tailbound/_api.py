"""The four commands, and the reading of a saved result."""

from __future__ import annotations

import inspect
import json
import os
import tempfile
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, NoReturn, TypeAlias, TypeVar, cast, get_args

import pandas as pd
import pyarrow as pa
from pyspark.sql import DataFrame, SparkSession

from tailbound._bridge import call_jar, current_session, draw_scenarios
from tailbound._errors import InputError, TailboundWarning
from tailbound._folder import attachments_of, read_folder
from tailbound._frames import to_parquet, to_spark
from tailbound._in_memory import in_memory
from tailbound._local import call_local, is_meant_for_spark
from tailbound._matrices import SparseMatrix
from tailbound._no_optimum import InfeasibleError, NoOptimumError, StoppedError, UnboundedError
from tailbound._results import Frontier, Result
from tailbound._settings import (
    ByLine,
    Location,
    Settings,
    location,
    plain,
    problem_request,
    refuse_unknown,
)
from tailbound._terms import Columns, by_line, lay_over, missing_lines, take_columns

if TYPE_CHECKING:
    from numpy.typing import NDArray
    from typing_extensions import Unpack

Scenarios: TypeAlias = (
    "DataFrame | pd.DataFrame | pd.Series[Any] | NDArray[Any] | SparseMatrix | Location"
)
Problem = Location | Mapping[str, Any]
Engine = Literal["auto", "local", "spark"]
_Answer = TypeVar("_Answer", Result, Frontier)

_BAD_INPUT = 2
_ERRORS = {"infeasible": InfeasibleError, "unbounded": UnboundedError, "stopped": StoppedError}


def solve(
    scenarios: Scenarios | None = None,
    problem: Problem | None = None,
    *,
    overrides: Mapping[str, Any] | None = None,
    spark: SparkSession | None = None,
    engine: Engine = "auto",
    **settings: Unpack[Settings],
) -> Result:
    """Finds the best mix, which meets every rule.

    It is a proven optimum. With whole numbers or a VaR limit, its status may be "feasible"
    instead: the best that was found, within `Result.gap` of the best there is.

    Args:
        scenarios: a Spark or pandas DataFrame, a NumPy array, a SciPy sparse matrix or a path,
            in place of the problem's own.
            A path that ends in .yaml, .yml or .json, given alone, is the problem.
        problem: a problem file, or its content as a dict.
        overrides: single settings to replace, as in {"limits.capital.max": 120}.
        spark: by default the DataFrame's session, or the active one, or a new one.
        engine: "local" needs no session. "auto" takes it for all but a Spark DataFrame,
            unless there is a session or the run needs one.
        settings: keys of the problem file, such as limits, bounds, lines, values and weight.
            Also premium and current, by line; and names, for the columns of a matrix.

    Raises:
        InputError: the problem or the scenarios are at fault.
        NoOptimumError: the problem is infeasible or unbounded, or the solver was stopped.
    """
    return _run(
        Result, {"command": "solve"}, scenarios, problem, overrides, spark, engine, settings
    )


def evaluate(
    scenarios: Scenarios | None = None,
    problem: Problem | None = None,
    *,
    exposures: Result | ByLine | Location | None = None,
    overrides: Mapping[str, Any] | None = None,
    spark: SparkSession | None = None,
    engine: Engine = "auto",
    **settings: Unpack[Settings],
) -> Result:
    """Measures a mix. One that breaks a limit is no error: see `Result.breaches`.

    Args:
        exposures: a result, exposures by line, or a result.json or lines.csv. By default, the
            book in force. The other arguments are those of `solve`.
    """
    mix = exposures.exposures if isinstance(exposures, Result) else exposures
    request = {"command": "evaluate", "exposures": mix}
    return _run(Result, request, scenarios, problem, overrides, spark, engine, settings)


def frontier(
    scenarios: Scenarios | None = None,
    problem: Problem | None = None,
    *,
    start: float | None = None,
    stop: float | None = None,
    points: int | None = None,
    overrides: Mapping[str, Any] | None = None,
    spark: SparkSession | None = None,
    engine: Engine = "auto",
    **settings: Unpack[Settings],
) -> Frontier:
    """Solves along a range of the capital limit.

    Args:
        start: the lowest limit. By default tailbound finds the useful range.
        stop: the highest limit, which is included.
        points: how many limits to solve at. The other arguments are those of `solve`.
    """
    request = {
        "command": "frontier",
        "from": plain(start, "start"),
        "to": plain(stop, "stop"),
        "points": None if points is None else _whole(points, "points"),
    }
    return _run(Frontier, request, scenarios, problem, overrides, spark, engine, settings)


def simulate(
    model: Location | Mapping[str, Any],
    rows: int,
    *,
    seed: int = 1,
    as_float: bool = False,
    spark: SparkSession | None = None,
    **unknown: NoReturn,
) -> DataFrame:
    """Draws scenarios lazily, as a Spark DataFrame whose rows depend on the seed alone.

    Args:
        model: a model file, or its content as a dict.
        as_float: whether the columns have 4 bytes instead of 8.
    """
    refuse_unknown(unknown, ["model", "rows", "seed", "as_float", "spark"])
    if isinstance(model, str | os.PathLike):
        text = location(model)
    else:
        text = json.dumps(plain(model, "model"))
    rows, seed = _whole(rows, "rows"), _whole(seed, "seed")
    return draw_scenarios(spark or current_session(), text, rows, seed, bool(as_float))


def load(path: Location) -> Result | Frontier:
    """Reads what `save` or the command line's `--out` wrote, whatever its status.

    Args:
        path: the folder, or its result.json or frontier.json.
    """
    files, attached, notes = read_folder(path)
    for note in notes:
        warnings.warn(note, TailboundWarning, stacklevel=2)
    answer = (Frontier if "frontier.json" in files else Result)(files, "", notes)
    answer._attached = attached
    return answer


def _run(
    kind: type[_Answer],
    request: dict[str, Any],
    scenarios: Scenarios | None,
    problem: Problem | None,
    overrides: Mapping[str, Any] | None,
    spark: SparkSession | None,
    engine: Engine,
    given: Settings,
) -> _Answer:
    settings: dict[str, Any] = {key: value for key, value in given.items() if value is not None}
    refuse_unknown(settings, _keywords(request["command"]))
    if engine not in get_args(Engine):
        raise InputError(f"engine is {engine!r}. Give 'auto', 'local' or 'spark'.")
    if problem is None and _is_problem_file(scenarios):
        scenarios, problem = None, cast("Location", scenarios)
    table, names, notes = in_memory(scenarios, settings)
    columns = take_columns(settings, names)
    if request.get("exposures") is not None:
        request["exposures"] = _mix(request["exposures"], names)
    with tempfile.TemporaryDirectory(prefix="tailbound-") as folder:
        of_lines = lay_over(columns, settings, problem, Path(folder))
        request |= problem_request(problem, settings, {**of_lines, **(overrides or {})})
        frame = response = None
        if isinstance(scenarios, str | os.PathLike):
            request["scenarios"] = location(scenarios)
        elif scenarios is not None and table is None:
            frame = _spark_frame(scenarios)
            spark = frame.sparkSession
        if engine == "local" or (engine == "auto" and not spark and not is_meant_for_spark()):
            response = _locally(request, table, frame, Path(folder), insist=engine == "local")
        if response is None:
            spark = spark or current_session()
            frame = frame if table is None else to_spark(table, spark, Path(folder))
            response = call_jar(spark, frame, request)
    return _answer(kind, request["command"], response, notes, columns)


def _keywords(command: str) -> list[str]:
    functions: dict[str, Any] = {"solve": solve, "evaluate": evaluate, "frontier": frontier}
    own = [name for name in inspect.signature(functions[command]).parameters if name != "settings"]
    return [*own, *Settings.__annotations__]


def _mix(exposures: Any, names: list[str] | None) -> str | dict[str, Any]:
    if isinstance(exposures, str | os.PathLike):
        return location(exposures)
    return by_line(exposures, "exposures", names)


def _locally(
    request: dict[str, Any],
    table: pa.Table | None,
    frame: DataFrame | None,
    folder: Path,
    *,
    insist: bool,
) -> Any:
    """The local engine's response, or None if the run needs Spark and may have it."""
    if frame is not None:
        response = {"needs_spark": "the scenarios are a Spark DataFrame"}
    elif table is not None:
        response = call_local(request | {"scenarios": to_parquet(table, folder), "dataset": True})
    else:
        response = call_local(request)
    cause = response.get("needs_spark")
    if cause and insist:
        raise InputError(f"engine='local' cannot run this, since {cause}. Use 'auto' or 'spark'.")
    return None if cause else response


def _answer(
    kind: type[_Answer],
    command: str,
    response: Mapping[str, Any],
    notes: list[str],
    columns: Columns,
) -> _Answer:
    if response["exit_code"] == _BAD_INPUT:
        raise InputError(" ".join([response["message"], *notes]))
    answer = kind(response["files"], response["summary"], notes)
    document = answer.document
    answer._attached = attachments_of(command, response, document)
    answer.warnings += missing_lines(columns, [own["name"] for own in document["problem"]["lines"]])
    for warning in answer.warnings:
        warnings.warn(warning, TailboundWarning, stacklevel=4)
    if response["exit_code"] != 0:
        raise _ERRORS.get(answer.status, NoOptimumError)(answer)
    return answer


def _is_problem_file(scenarios: object) -> bool:
    name = os.fspath(scenarios) if isinstance(scenarios, str | os.PathLike) else ""
    return name.lower().endswith((".yaml", ".yml", ".json"))


def _spark_frame(scenarios: Any) -> DataFrame:
    # On Spark 3.5 a Connect DataFrame has no base class in common with the classic one.
    if not hasattr(type(scenarios), "sparkSession"):
        raise InputError(
            f"scenarios is a {type(scenarios).__module__}.{type(scenarios).__name__}. "
            "Give a Spark or pandas DataFrame, a NumPy array, a SciPy sparse matrix or a path. "
            "A dict of settings goes in problem=."
        )
    return cast("DataFrame", scenarios)


def _whole(value: Any, name: str) -> int:
    number = plain(value, name)
    if isinstance(number, bool) or not isinstance(number, int | float) or number % 1:
        raise InputError(f"{name} is {value!r}. Give a whole number.")
    if abs(number) >= 2**63:
        raise InputError(f"{name} is {value!r}. Give a number below 2**63.")
    return int(number)
