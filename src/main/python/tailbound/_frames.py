"""Hands pandas DataFrames to the jar, so that nothing in them changes its meaning on the way."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pyspark
from pyspark.sql import DataFrame, SparkSession

from tailbound._bridge import is_connect
from tailbound._errors import InputError
from tailbound._matrices import marked_fields

_TOTAL = re.compile(r"\s*(all|sum|((grand|sub)[ -]?)?totals?):?\s*", re.IGNORECASE)
_ROW_GROUP_CELLS = 4_000_000  # Small enough that every core has a part of a large table.


def scenario_table(frame: pd.DataFrame, wanted: Collection[str]) -> tuple[pa.Table, list[str]]:
    """The frame as Arrow, with warnings. Of its index, only the wanted levels become columns.

    A NaN becomes a null, which the jar refuses in any column that it uses.
    """
    if isinstance(frame.columns, pd.MultiIndex):
        raise InputError("The DataFrame's columns have several levels. Give each line one name.")
    columns = [(str(name), values) for name, values in frame.items()]
    _refuse_totals("column", {"All"}.intersection(frame.columns))
    notes = []
    for level, name in enumerate(frame.index.names):
        labels = frame.index.get_level_values(level)
        if not pd.api.types.is_numeric_dtype(labels.dtype):
            _refuse_totals("row", labels.unique())
        if name is None or name in frame.columns:
            continue
        if str(name) in wanted:
            columns.append((str(name), pd.Series(labels)))
        else:
            notes.append(
                f"The DataFrame's index '{name}' was left out. To use it, call reset_index() first."
            )
    names = [name for name, _ in columns]
    _refuse_repeats(names)
    return pa.table([_column(values) for _, values in columns], names=names), notes


def to_parquet(table: pa.Table, folder: Path) -> str:
    """Writes the table into the folder, and gives its URI."""
    file = folder / "scenarios.parquet"
    if marked_fields(table):
        cells = sum(len(chunk.values) for chunk in table.column(0).chunks)
        rows = _ROW_GROUP_CELLS * table.num_rows // (4 * cells + table.num_rows) + 1
    else:
        rows = _ROW_GROUP_CELLS // table.num_columns
    # Searching a column of losses for repeats takes longer than writing it.
    texts = [field.name for field in table.schema if pa.types.is_string(field.type)]
    pq.write_table(table, file, row_group_size=rows, use_dictionary=texts)
    return f"file:{file.as_posix()}"


def to_spark(table: pa.Table, spark: SparkSession, folder: Path) -> DataFrame:
    """The table in Spark. It can be read for as long as the folder exists."""
    if not is_connect(spark) and re.fullmatch(r"local(\[.*])?", str(spark.sparkContext.master)):
        # The executor shares our disk, and Parquet takes no heap and is the quickest to scan.
        return spark.read.parquet(to_parquet(table, folder))
    frame = _sent(table, spark)
    for field in marked_fields(table):
        frame = frame.withMetadata(field["name"], field["metadata"])
    return frame


def _sent(table: pa.Table, spark: SparkSession) -> DataFrame:
    if not pyspark.__version__.startswith("3."):
        return spark.createDataFrame(table)
    # Spark 3.5 needs a setting to take Arrow. A session of our own leaves the caller's alone.
    session = spark.newSession()
    session.conf.set("spark.sql.execution.arrow.pyspark.enabled", "true")
    return session.createDataFrame(table.to_pandas())


def _column(values: pd.Series[Any]) -> pa.Array:
    """Numbers stay numbers. All else is text, since Spark would read a duration as a number."""
    if isinstance(values.dtype, pd.SparseDtype):
        values = pd.Series(values.to_numpy())
    try:
        array = pa.array(values, from_pandas=True)
    except (pa.ArrowException, OverflowError):
        return _text(values)
    kind = array.type
    if pa.types.is_uint64(kind):
        return array.cast(pa.decimal128(20))
    if pa.types.is_unsigned_integer(kind):
        return array.cast(pa.int64())
    if pa.types.is_float16(kind):
        return _column(values.astype("float32"))
    if pa.types.is_null(kind):
        return array.cast(pa.float64())
    kept = (pa.types.is_integer, pa.types.is_floating, pa.types.is_decimal, pa.types.is_boolean)
    if any(test(kind) for test in (*kept, pa.types.is_list, pa.types.is_string)):
        return array
    return _text(values)


def _text(values: pd.Series[Any]) -> pa.Array:
    texts = values.astype(object).map(str).to_numpy(dtype=object)
    return pa.array(texts, type=pa.string(), mask=values.isna().to_numpy())


def _refuse_totals(kind: str, labels: Iterable[Any]) -> None:
    """The jar finds other totals itself, but sees neither the index nor pandas' word for them."""
    for label in labels:
        if isinstance(label, str) and _TOTAL.fullmatch(label):
            raise InputError(
                f"The DataFrame's {kind} '{label}' looks like totals. Drop it, or rename it."
            )


def _refuse_repeats(names: list[str]) -> None:
    if not names:
        raise InputError("The DataFrame has no columns. Give one for each line.")
    repeated = pd.Index(names)[pd.Index(names).duplicated()]
    if len(repeated):
        raise InputError(
            f"The DataFrame has two columns named '{repeated[0]}'. Rename or drop one."
        )
