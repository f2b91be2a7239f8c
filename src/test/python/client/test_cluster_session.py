"""A running session with an executor in another process, started without the jar."""

import os
import sys

import pyspark
import pytest

import tailbound
from platform_support import (
    EXAMPLE,
    EXAMPLE_TABLE,
    SMALL,
    SMALL_MIX,
    SMALL_OBJECTIVE,
    example_objective,
    same,
    small_table,
    start_spark,
)


@pytest.fixture(scope="module")
def spark():
    # A worker cannot tell this from the layout of the pip package.
    os.environ["SPARK_SCALA_VERSION"] = "2.12" if pyspark.__version__ < "4" else "2.13"
    os.environ["PYSPARK_PYTHON"] = sys.executable
    serializer = {"spark.serializer": "org.apache.spark.serializer.KryoSerializer"}
    session = start_spark("local-cluster[1,2,1024]", **serializer)
    assert session.range(10).count() == 10  # The executor is up before the jar comes.
    yield session
    session.stop()


def settings(spark):
    return spark.sql("SET").collect(), sorted(spark.sparkContext.getConf().getAll())


def test_agrees_with_highs_and_leaves_the_session_as_it_was(spark):
    years = spark.read.parquet(str(EXAMPLE_TABLE))
    before = settings(spark)

    result = tailbound.solve(years, EXAMPLE)
    small = tailbound.solve(small_table(), **SMALL)

    assert result.objective == same(example_objective())
    assert small.objective == same(SMALL_OBJECTIVE)
    assert settings(spark) == before
    assert spark.catalog.listTables() == []
    assert years.count() == result.document["scenarios"]


def test_a_sparse_matrix_reaches_the_executor_with_its_names(spark):
    matrix = pytest.importorskip("scipy.sparse").csr_array(small_table().to_numpy())
    result = tailbound.solve(matrix, names=["a", "b"], weight=[2] * 10, **SMALL)
    assert result.exposures.to_dict() == same(SMALL_MIX)


def test_nan_is_refused_on_a_cluster_too(spark):
    table = small_table()
    table.loc[0, "b"] = float("nan")
    with pytest.raises(tailbound.InputError, match="'b'"):
        tailbound.solve(table, **SMALL)


def test_simulates_on_the_executor(spark):
    model = {"lines": {"x": {"law": "normal", "sd": 1, "expected_result": 3}}}
    mean = tailbound.simulate(model, 10_000).groupBy().avg("x").first()[0]
    assert mean == pytest.approx(3, abs=0.05)
