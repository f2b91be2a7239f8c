"""Settings that differ by line, given as a Series, a dict or an array, or as a DataFrame."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from tailbound._errors import InputError
from tailbound._settings import plain

_BOUNDS = ("min", "max", "step", "min_line")
_WHOLE_NUMBERS = ("step", "min_line")
_SETTINGS = (*_BOUNDS, "premium", "current")
_SHOWN = 5

# For each setting, its value by the line's name.
Columns = dict[str, dict[str, Any]]


def by_line(value: Any, place: str, names: Sequence[str] | None) -> dict[str, Any]:
    """Values by name. They may come in order only if `names` has the columns of a matrix."""
    values = plain(value, place)
    if isinstance(values, dict):
        return values
    if not isinstance(values, list) or names is None:
        raise InputError(f"{place} has no names. Give a dict or Series, by the lines' names.")
    if len(values) != len(names):
        raise InputError(f"{place} has {len(values)} values, and there are {len(names)} lines.")
    return dict(zip(names, values, strict=True))


def take_columns(settings: dict[str, Any], names: Sequence[str] | None) -> Columns:
    """Moves each setting that is given for many lines at once out of the keywords."""
    found = [(key, key, settings.pop(key, None)) for key in ("premium", "current")]
    for section, is_column in (("bounds", _is_column_of_bounds), ("lines", _is_column_of_lines)):
        given = settings.get(section)
        if isinstance(given, Mapping):
            keys = [key for key in given if is_column(key, given[key])]
            found += [(key, f"{section}.{key}", given[key]) for key in keys]
            settings[section] = {key: given[key] for key in given if key not in keys}
            if keys and not settings[section]:
                del settings[section]  # An empty section would replace the problem's own.
    columns: Columns = {}
    for setting, place, value in found:
        if value is None:
            continue
        if setting in columns:
            raise InputError(f"{place} gives the {setting} of each line a second time. Keep one.")
        columns[setting] = by_line(value, place, names)
        for line in (line for line, amount in columns[setting].items() if amount is None):
            raise InputError(f"{place}.{line} is None. Give a number, or leave it out.")
    return columns


def lay_over(
    columns: Columns, settings: dict[str, Any], problem: object, folder: Path
) -> dict[str, Any]:
    """Puts the columns into `lines`. Gives overrides instead where only the jar can read that."""
    lines = settings.get("lines")
    if isinstance(lines, pd.DataFrame):
        settings["lines"] = _terms_file(lines, columns, folder)
        return {}
    if not columns:
        return {}
    if lines is None and (problem is None or isinstance(problem, Mapping)):
        lines = (problem or {}).get("lines") or {}
    own = plain(lines, "lines")
    cells = [(line, key, value) for key in columns for line, value in columns[key].items()]
    if not isinstance(own, dict) or not all(isinstance(each, dict | None) for each in own.values()):
        return {f"lines.{_quoted(line)}.{key}": value for line, key, value in cells}
    for line, key, value in cells:
        own[line] = (own.get(line) or {}) | {key: value}
    settings["lines"] = own
    return {}


def missing_lines(columns: Columns, lines: Collection[str]) -> list[str]:
    """Warns of the lines that a column leaves out, as a failed merge would. None held is usual."""
    notes = []
    for setting, values in columns.items():
        given = {name.strip().casefold() for name in values}
        absent = [f"'{line}'" for line in lines if line.casefold() not in given]
        if absent and setting != "current":
            more = f" and {len(absent) - _SHOWN} more" * (len(absent) > _SHOWN)
            notes.append(
                f"The {setting} by line leaves out {', '.join(absent[:_SHOWN])}{more}. "
                "Such a line keeps its own setting, or else the default."
            )
    return notes


def refuse_bare_coefficients(constraints: object, width: int) -> None:
    """A list under `sum` names lines, and the lines of a matrix may be named by numbers."""
    for constraint in constraints if isinstance(constraints, Sequence) else []:
        for key in ("sum", "count") if isinstance(constraint, Mapping) else ():
            value = constraint.get(key)
            is_numbers = isinstance(value, np.ndarray) and value.dtype.kind in "fiub"
            if is_numbers and value.shape == (width,):
                raise InputError(
                    f"A constraint's {key} is an array, which may mean lines or coefficients. "
                    "Give a list of the lines' names, or a Series of coefficients by name."
                )


def _is_column_of_bounds(key: object, value: object) -> bool:
    is_scalar = isinstance(value, str) or getattr(value, "ndim", 1) == 0
    return key in _BOUNDS and isinstance(value, Iterable) and not is_scalar


def _is_column_of_lines(key: object, value: Any) -> bool:
    """A line may itself be called "premium". Its entry is then keyed by settings, not by lines."""
    if key in _SETTINGS and isinstance(value, Mapping | pd.Series):
        return not set(value.keys()) <= set(_SETTINGS)
    return key in _SETTINGS and isinstance(value, np.ndarray | list | tuple)


def _quoted(line: str) -> str:
    return line if '"' in line else f'"{line}"'


def _terms_file(frame: pd.DataFrame, columns: Columns, folder: Path) -> str:
    """Writes the settings of lines as a terms CSV, and gives its URI."""
    if _heading(frame, "name", "line") is None:
        if frame.index.nlevels > 1 or (
            isinstance(frame.index, pd.RangeIndex) and frame.index.name is None
        ):
            raise InputError(
                "lines has no column 'name'. Add one, or index it by the lines' names."
            )
        frame = frame.rename_axis("name").reset_index()
    for column, values in frame.items():
        _refuse_gaps(str(column), values)
    file = folder / "lines.csv"
    _joined(frame, columns).to_csv(file, index=False, encoding="utf-8")
    return f"file:{file.as_posix()}"


def _refuse_gaps(column: str, values: pd.Series[Any]) -> None:
    """An empty cell would take the default, and a failed merge must not give a premium of 0."""
    setting = column.strip().lower()
    if setting not in _SETTINGS or not values.isna().any():
        return
    is_rule = setting in _WHOLE_NUMBERS
    if is_rule and pd.to_numeric(values, errors="coerce").isna().all():
        return  # Under these two headings, a column with no number holds the user's own labels.
    absent = "'none' where there is no rule" if is_rule else "inf where there is no bound"
    raise InputError(
        f"lines has NaN in the column '{column}', at position {values.isna().argmax()}. "
        f"Fill it with a number, or with {absent}."
    )


def _joined(frame: pd.DataFrame, columns: Columns) -> pd.DataFrame:
    frame = frame.copy()
    for setting, values in columns.items():
        names = [str(name) for name in frame[_heading(frame, "name", "line")]]
        for line in sorted(values.keys() - set(names)):
            raise InputError(f"The {setting} by line has '{line}', which is not a row of lines.")
        heading = _heading(frame, setting) or setting
        own = frame[heading] if heading in frame else [None] * len(frame)
        frame[heading] = [values.get(name, cell) for name, cell in zip(names, own, strict=True)]
    return frame


def _heading(frame: pd.DataFrame, *wanted: str) -> Any:
    """The frame's own spelling of the first of these headings that it has."""
    found = (own for word in wanted for own in frame.columns if str(own).strip().lower() == word)
    return next(found, None)
