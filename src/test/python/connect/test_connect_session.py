"""The Python client against a real Connect server, which starts without the jar."""

import gc
import socket
import subprocess
import threading
from pathlib import Path

import pytest
from py4j.protocol import Py4JError
from pyspark.sql import SparkSession
from scipy.sparse import csr_array

import tailbound
from platform_support import (
    EXAMPLE,
    EXAMPLE_TABLE,
    QUICK_JVM,
    SMALL,
    SMALL_MIX,
    SPARK_SUBMIT,
    endless_table,
    example_objective,
    interrupted_when,
    same,
    small_table,
    stalled_table,
    wait_for,
)

TABLES = Path(__file__).resolve().parents[2] / "resources" / "tables"


@pytest.fixture(autouse=True)
def quick_client(monkeypatch):
    monkeypatch.setenv("JDK_JAVA_OPTIONS", QUICK_JVM)


def listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@pytest.fixture(scope="module")
def log(tmp_path_factory):
    return tmp_path_factory.mktemp("server") / "server.log"


@pytest.fixture(scope="module")
def spark(log):
    with socket.create_server(("127.0.0.1", 0)) as spare:
        port = spare.getsockname()[1]
    settings = {
        "spark.connect.grpc.binding.address": "127.0.0.1",
        "spark.connect.grpc.binding.port": port,
    }
    command = [*SPARK_SUBMIT, "--master", "local[2]"]
    command += [f"--conf={key}={value}" for key, value in settings.items()]
    command += ["--class", "org.apache.spark.sql.connect.service.SparkConnectServer"]
    with log.open("w") as output:
        server = subprocess.Popen(command, cwd=log.parent, stdout=output, stderr=output)
    try:
        wait_for(lambda: server.poll() is not None or listening(port), "the Connect server")
        assert server.poll() is None, log.read_text()
        session = SparkSession.builder.remote(f"sc://127.0.0.1:{port}").getOrCreate()
        yield session
        session.stop()
    finally:
        server.kill()
        server.wait()


def test_agrees_with_highs_and_leaves_the_session_as_it_was(spark):
    spark.read.parquet(str(EXAMPLE_TABLE)).createTempView("years")
    before = spark.conf.getAll

    result = tailbound.solve(spark.table("years"), EXAMPLE)

    assert result.objective == same(example_objective())
    assert spark.conf.getAll == before
    assert [table.name for table in spark.catalog.listTables()] == ["years"]


def test_takes_pandas_and_paths(spark, tmp_path):
    small_table().to_csv(tmp_path / "years.csv", index=False)
    assert tailbound.solve(small_table(), **SMALL).exposures.to_dict() == same(SMALL_MIX)
    with pytest.raises(tailbound.InfeasibleError, match="capital"):
        tailbound.solve(tmp_path / "years.csv", **SMALL | {"bounds": {"min": 2}})


def test_takes_a_sparse_matrix(spark):
    result = tailbound.solve(csr_array(small_table().to_numpy()), names=["a", "b"], **SMALL)
    assert result.exposures.to_dict() == same(SMALL_MIX)


def test_simulated_scenarios_outlive_the_call(spark):
    model = {"lines": {"x": {"law": "normal", "sd": 1, "expected_result": 3}}}
    mean = tailbound.simulate(model, 10_000).groupBy().avg("x").first()[0]
    assert mean == pytest.approx(3, abs=0.05)


def log_from_now(log):
    start = len(log.read_text())
    return lambda: log.read_text()[start:]


def test_an_interrupt_cancels_the_job_on_the_server(spark, log):
    logged = log_from_now(log)

    with interrupted_when(lambda: "Running task" in logged()):
        tailbound.solve(stalled_table(spark), **SMALL)

    assert spark.interruptAll() == []
    wait_for(lambda: "killed task" in logged(), "the task to be killed")


def test_an_interrupt_after_a_job_leaves_nothing_behind(spark, log, caplog):
    views = spark.catalog.listTables()  # This runs a job of its own.
    logged = log_from_now(log)

    with interrupted_when(lambda: "Finished task" in logged()):
        tailbound.solve(endless_table(spark), **SMALL)

    assert spark.interruptAll() == []
    assert spark.catalog.listTables() == views
    caplog.clear()
    gc.collect()
    assert caplog.text == ""


def test_a_job_is_cancelled_when_the_java_client_dies(spark, log, monkeypatch):
    logged, popen = log_from_now(log), subprocess.Popen

    def kill_in_the_job(client):
        wait_for(lambda: "Running task" in logged(), "the job")
        client.kill()

    def doomed(*arguments, **options):
        client = popen(*arguments, **options)
        threading.Thread(target=kill_in_the_job, args=[client], daemon=True).start()
        return client

    monkeypatch.setattr(subprocess, "Popen", doomed)

    with pytest.raises((Py4JError, ConnectionError)):
        tailbound.solve(stalled_table(spark), **SMALL)

    assert spark.interruptAll() == []
    wait_for(lambda: "killed task" in logged(), "the task to be killed")


@pytest.mark.parametrize(
    ("table", "settings", "expected"),
    [
        ("event-rows", {"long": {"scenario": ["sim"], "count": 500}}, 2469.179926611392),
        ("catalogues", {"where": {"CatalogTypeCode": "STC"}}, 934.5814152318716),
        ("unequal-weights", {}, 200.47841614562736),
    ],
)
def test_a_vendors_table_has_the_optimum_that_highs_finds(spark, table, settings, expected):
    result = tailbound.solve(problem=TABLES / table / "problem.yaml", spark=spark, **settings)
    assert result.expected_result == pytest.approx(expected)
