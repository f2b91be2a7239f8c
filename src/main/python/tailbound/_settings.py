"""Spells keyword arguments as the problem file does. The jar checks them."""

from __future__ import annotations

import difflib
import json
import math
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any, TypeAlias, TypedDict

import numpy as np
import pandas as pd

from tailbound._errors import InputError

Location = str | os.PathLike[str]
ByLine: TypeAlias = "Mapping[Any, float] | pd.Series[float] | Iterable[float]"

_SECTION_OF = {
    **dict.fromkeys(("alpha", "return_period", "measure", "basis", "confidence"), "limits"),
    **dict.fromkeys(("min", "max", "step", "min_line"), "bounds"),
    **dict.fromkeys(("tolerance", "mip_gap", "max_scans", "time_limit", "seed"), "solver"),
    **dict.fromkeys(("min_result", "cost_of_capital", "utility"), "objective"),
    "max_changes": "turnover",
}
_URI = re.compile(r"[A-Za-z][A-Za-z0-9+.-]+:/")


class _ScenarioSettings(TypedDict, total=False):
    """The keys under `scenarios` in a problem file."""

    table: str
    values: str
    weight: str | Iterable[float]
    columns: Iterable[str] | Mapping[str, Any]
    exclude: Iterable[str] | Mapping[str, Any]
    where: Mapping[str, Any]
    filter: str
    sheet: str
    scratch: Location
    long: Mapping[str, Any]
    ord: Mapping[str, Any]
    decimal: str
    encoding: str


class Settings(_ScenarioSettings, total=False):
    """The keys of a problem file, with those under `scenarios` brought to the top.

    The last three are Python's own: two settings of each line, and the columns of a matrix.
    """

    bounds: Mapping[str, Any]
    lines: Mapping[str, Any] | pd.DataFrame | Location
    limits: Sequence[Mapping[str, Any]]
    constraints: Sequence[Mapping[str, Any]]
    turnover: Mapping[str, Any]
    objective: Mapping[str, Any]
    solver: Mapping[str, Any]
    premium: ByLine
    current: ByLine
    names: Iterable[Any]


def problem_request(
    problem: Location | Mapping[str, Any] | None,
    settings: Mapping[str, Any],
    overrides: Mapping[str, Any],
) -> dict[str, Any]:
    """The `problem` and `set` of a request. Settings replace the problem's own, then overrides."""
    changes = {_place(key): value for key, value in settings.items() if value is not None}
    if isinstance(problem, str | os.PathLike):
        text = location(problem)
    else:
        document = plain(problem or {}, "problem")
        if not isinstance(document, dict):
            raise InputError(
                "problem must be the path of a problem file, or its content as a dict."
            )
        text = json.dumps(_merged(document, changes))
        changes = {}
    pairs = [*changes.items(), *overrides.items()]
    return {"problem": text, "set": [_assignment(key, value) for key, value in pairs]}


def location(path: Location) -> str:
    """A URI or inline JSON as it is, or an absolute path: a JVM does not follow os.chdir."""
    text = os.fspath(path)
    if not text.strip() or _URI.match(text) or text.lstrip().startswith("{"):
        return text
    return os.path.abspath(os.path.expanduser(text))


def plain(value: Any, place: str) -> Any:
    """The value in JSON's types. NaN is refused, since null would mean "not set"."""
    value = _from_numpy(value)
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, float | Decimal) or value is pd.NA:
        return _number(value, place)
    if isinstance(value, os.PathLike):
        return location(value)
    if isinstance(value, pd.Series):  # Its items() would widen a float32.
        entries = _entries(zip(value.index, value.array, strict=True), place)
        return _with_absolute_terms(entries, place)
    if isinstance(value, Mapping):
        return _with_absolute_terms(_entries(value.items(), place), place)
    if isinstance(value, Iterable) and not isinstance(value, pd.DataFrame | bytes):
        return [plain(item, f"{place}[{i}]") for i, item in enumerate(value)]
    raise InputError(f"{place} is a {type(value).__name__}. Give a number, text, list or dict.")


def refuse_unknown(keywords: Iterable[str], known: Sequence[str]) -> None:
    """Names the keyword that was probably meant, or the section that takes it."""
    for key in keywords:
        if key in known:
            continue
        nearest = difflib.get_close_matches(key.lower(), known, n=1)
        advice = f"Did you mean '{nearest[0]}'?" if nearest else f"Use {', '.join(known)}."
        if _SECTION_OF.get(key) in known:
            section = _SECTION_OF[key]
            entry = f"[{{'{key}': ...}}]" if section == "limits" else f"{{'{key}': ...}}"
            advice = f"Write {section}={entry}."
        raise InputError(f"'{key}' is not a setting. {advice}")


def _from_numpy(value: Any) -> Any:
    """A float32 is the decimal that it prints as: a level of 0.99 must not become 0.990000009."""
    if value is np.ma.masked:
        return math.nan
    if isinstance(value, np.ndarray) and value.ndim == 0:
        return _from_numpy(value[()])
    if isinstance(value, np.floating):
        return float(np.format_float_scientific(value))
    if isinstance(value, np.timedelta64 | np.datetime64):
        return str(value)  # Its item() may be a bare count of nanoseconds.
    return value.item() if isinstance(value, np.generic) else value


def _number(value: Any, place: str) -> float | str:
    if pd.isna(value):
        raise InputError(f"{place} is NaN. Give a number, or leave it out.")
    return str(float(value)) if math.isinf(value) else float(value)


def _entries(items: Iterable[tuple[Any, Any]], place: str) -> dict[str, Any]:
    entries: dict[str, Any] = {}
    for key, value in items:
        if str(key) in entries:
            raise InputError(f"{place} has '{key}' twice. Keep one.")
        entries[str(key)] = plain(value, f"{place}.{key}")
    return entries


def _with_absolute_terms(entries: dict[str, Any], place: str) -> dict[str, Any]:
    """`lines` may name a terms file under `path`. A line of that name has a dict there instead."""
    if place in ("lines", "problem.lines") and isinstance(entries.get("path"), str):
        entries["path"] = location(entries["path"])
    return entries


def _place(key: str) -> str:
    return f"scenarios.{key}" if key in _ScenarioSettings.__annotations__ else key


def _merged(document: dict[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """Lays the changes over a document that is in no file, and makes its paths absolute."""
    scenarios = document["scenarios"] = document.get("scenarios") or {}
    if not isinstance(scenarios, dict):
        raise InputError("problem.scenarios must be a dict, such as {'path': 'scenarios.csv'}.")
    for place, value in changes.items():
        section, _, key = place.rpartition(".")
        (scenarios if section else document)[key] = plain(value, key)
    for holder, key in ((document, "lines"), (scenarios, "path"), (scenarios, "scratch")):
        if isinstance(holder.get(key), str):
            holder[key] = location(holder[key])
    return document


def _assignment(place: str, value: Any) -> str:
    value = plain(value, place)
    if not isinstance(value, str):
        return f"{place}={json.dumps(value)}"
    is_path = place in ("lines", "lines.path", "scenarios.path", "scenarios.scratch")
    return f"{place}={location(value) if is_path else value}"
