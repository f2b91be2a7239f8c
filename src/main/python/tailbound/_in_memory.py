"""Turns scenarios that Python holds, in whichever form, into one Arrow table."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from tailbound._errors import InputError
from tailbound._frames import scenario_table
from tailbound._matrices import (
    column_names,
    dense_frame,
    is_matrix,
    is_sparse,
    sparse_table,
    with_weights,
)
from tailbound._terms import refuse_bare_coefficients


def in_memory(
    scenarios: Any, settings: dict[str, Any]
) -> tuple[pa.Table | None, list[str] | None, list[str]]:
    """The table, if Python holds one; the names of its columns, if it is a matrix; and warnings.

    It takes `names` out of the settings, and puts a column's name in place of an array of weights.
    """
    given, weights = settings.pop("names", None), settings.get("weight")
    names = table = index = None
    notes: list[str] = []
    if is_matrix(scenarios):
        names = column_names(scenarios, given)
        refuse_bare_coefficients(settings.get("constraints"), len(names))
        if is_sparse(scenarios):
            table = sparse_table(scenarios, names, settings)
        else:
            table, notes = scenario_table(dense_frame(scenarios, names), ())
        if given is None:
            _refuse_naming(settings.get("columns"), names)
    elif given is not None:
        raise InputError("names is for the columns of an array or a sparse matrix. Leave it out.")
    elif isinstance(scenarios, pd.DataFrame | pd.Series | np.ndarray):
        frame = scenarios if isinstance(scenarios, pd.DataFrame) else pd.DataFrame(scenarios)
        index = frame.index
        table, notes = scenario_table(frame, _key_columns(settings))
    if _is_many(weights):
        if table is None:
            raise InputError("weight must be the name of a column, for a path or a Spark table.")
        table, settings["weight"] = with_weights(table, weights, index)
    return table, names, notes


def _is_many(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | Mapping)


def _refuse_naming(columns: Any, names: list[str]) -> None:
    """In pandas this keyword names the columns, and here it chooses among them."""
    is_list = isinstance(columns, Collection) and _is_many(columns)
    if is_list and not {str(column) for column in columns} & set(names):
        raise InputError("columns chooses among the lines. To name an array's columns, use names.")


def _key_columns(settings: Mapping[str, Any]) -> set[str]:
    """The columns that the settings name as weights, keys or labels, which may be in an index."""
    long, limits, weight = (settings.get(key) for key in ("long", "limits", "weight"))
    names = [None if _is_many(weight) else weight]
    names += long.values() if isinstance(long, Mapping) else []
    events = [_entry(limit, "events") for limit in limits] if isinstance(limits, Sequence) else []
    for where in (_entry(section, "where") for section in [settings, *events]):
        names += list(where) if isinstance(where, Mapping) else []
    return {str(name) for name in pd.Series(names, dtype=object).explode().dropna()}


def _entry(section: object, key: str) -> Any:
    """A section of the wrong kind is left for the jar to refuse."""
    return section.get(key) if isinstance(section, Mapping) else None
