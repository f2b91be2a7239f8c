"""Takes scenarios from a NumPy array or a SciPy sparse matrix: a row each, and a column a line."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterable, Mapping
from typing import Any, Protocol

import numpy as np
import pandas as pd
import pyarrow as pa

from tailbound._errors import InputError

_SPARK_SCHEMA = b"org.apache.spark.sql.parquet.row.metadata"
_CHOICES = ("columns", "exclude", "where", "filter", "long", "ord")


class SparseMatrix(Protocol):
    """Any of SciPy's sparse matrices and arrays."""

    def tocsr(self, copy: bool = ...) -> Any: ...


def is_sparse(value: object) -> bool:
    """SciPy is not a dependency, and whoever has such a matrix has imported it."""
    scipy = sys.modules.get("scipy.sparse")
    return scipy is not None and bool(scipy.issparse(value))


def is_matrix(value: object) -> bool:
    """An array of records has named columns, so it is more like a DataFrame."""
    return is_sparse(value) or (isinstance(value, np.ndarray) and value.dtype.names is None)


def column_names(matrix: Any, names: Iterable[Any] | None) -> list[str]:
    """Checks the matrix. Its columns are numbered from 0 unless they are given names."""
    if matrix.ndim != 2 and (matrix.ndim != 1 or is_sparse(matrix)):
        raise InputError(
            f"scenarios has the shape {matrix.shape}. "
            "Give a row for each scenario, and a column for each line."
        )
    if matrix.dtype.kind not in "fiu":
        raise InputError(f"scenarios holds {matrix.dtype}. Convert it with astype(float).")
    width = matrix.shape[1] if matrix.ndim == 2 else 1
    if 0 in matrix.shape:
        raise InputError(f"scenarios is empty: its shape is {matrix.shape}.")
    if names is None:
        return [str(column) for column in range(width)]
    given = [names] if isinstance(names, str) else [str(name) for name in names]
    if len(given) != width or isinstance(names, set | frozenset):
        turned = " If each row is a line, pass scenarios.T." * (len(given) == matrix.shape[0])
        raise InputError(
            f"names must list the {width} columns of scenarios in order, and has {len(given)}."
            f"{turned}"
        )
    repeated = pd.Index(given)[pd.Index(given).duplicated()]
    if len(repeated):
        raise InputError(f"names has '{repeated[0]}' twice. Give each column its own.")
    return given


def dense_frame(array: Any, names: list[str]) -> pd.DataFrame:
    """A masked cell becomes NaN, which the jar refuses."""
    if np.ma.isMaskedArray(array):
        array = np.ma.filled(array.astype(float), np.nan)
    if not array.dtype.isnative or array.dtype.itemsize > 8:
        array = array.astype(float)
    return pd.DataFrame(np.asarray(array), columns=names, copy=False)


def sparse_table(matrix: Any, names: list[str], settings: Mapping[str, Any]) -> pa.Table:
    """The sparse form that `prepare` writes, which the jar reads in place and keeps sparse."""
    for key in _CHOICES:
        if settings.get(key) is not None:
            raise InputError(f"{key} does not apply to a sparse matrix. Slice the matrix instead.")
    # Cells that are stored twice add up, which in a narrow type could overflow.
    rows = matrix.astype(float, copy=True).tocsr()
    rows.sum_duplicates()
    rows.eliminate_zeros()
    for cell in np.flatnonzero(~np.isfinite(rows.data))[:1]:
        row = np.searchsorted(rows.indptr, cell, side="right") - 1
        raise InputError(
            f"scenarios[{row}, {rows.indices[cell]}], in the line '{names[rows.indices[cell]]}', "
            f"is {rows.data[cell]}. Give a finite number."
        )
    if rows.nnz >= 2**31:
        raise InputError("scenarios has over 2 billion cells. Write it as a long Parquet table.")
    starts = pa.array(rows.indptr, pa.int32())
    columns = {
        "lines": pa.ListArray.from_arrays(starts, pa.array(rows.indices, pa.int32())),
        "values": pa.ListArray.from_arrays(starts, pa.array(rows.data)),
    }
    line = {"tailbound.role": "line"}
    fields = [
        _field("lines", _array_of("integer"), line | {"tailbound.lines": names}),
        _field("values", _array_of("double"), line),
    ]
    return _with_fields(pa.table(columns), fields)


def with_weights(
    table: pa.Table, weights: Any, index: pd.Index[Any] | None
) -> tuple[pa.Table, str]:
    """The table with a column of these weights, and that column's name."""
    if isinstance(weights, pd.Series) and index is not None and not weights.index.equals(index):
        raise InputError("weight has another index than the scenarios. Reindex it like them.")
    try:
        numbers: Any = np.ma.asarray(weights, dtype=float).filled(np.nan)
    except (TypeError, ValueError):
        raise InputError("weight must be a column's name, or a number for each row.") from None
    if numbers.shape != (table.num_rows,):
        raise InputError(
            f"weight has the shape {numbers.shape}, and the scenarios have {table.num_rows} rows."
        )
    name, taken = "weight", {column.strip().lower() for column in table.column_names}
    while name in taken:
        name = f"_{name}"
    fields = marked_fields(table)
    table = table.append_column(name, pa.array(numbers))
    return (_with_fields(table, [*fields, _field(name, "double", {})]) if fields else table), name


def marked_fields(table: pa.Table) -> list[dict[str, Any]]:
    """The columns of a sparse table as Spark describes them, and none for any other."""
    schema = (table.schema.metadata or {}).get(_SPARK_SCHEMA)
    return list(json.loads(schema)["fields"]) if schema else []


def _with_fields(table: pa.Table, fields: list[dict[str, Any]]) -> pa.Table:
    schema = json.dumps({"type": "struct", "fields": fields})
    return table.replace_schema_metadata({_SPARK_SCHEMA: schema})


def _field(name: str, kind: object, marks: Mapping[str, Any]) -> dict[str, Any]:
    return {"name": name, "type": kind, "nullable": True, "metadata": marks}


def _array_of(kind: str) -> dict[str, Any]:
    return {"type": "array", "elementType": kind, "containsNull": True}
