"""The Java API and the command, on a client that has no Spark engine, through a real server."""

import json
import os
import socket

import numpy as np
import pandas as pd
import pytest
from book import write
from processes import TEST_CLASSES, Application, Process, free_port, maven_jar

from platform_support import JAR, QUICK_JVM, ROOT, wait_for

SERVER = "org.apache.spark.sql.connect.service.SparkConnectServer"
SERVER_ONLY = ("spark-core_", "spark-sql_", "spark-catalyst_", "spark-connect_", "spark-mllib_")


class Server:
    def __init__(self, spark, folder):
        self.spark = spark
        self.app = Application(folder)
        self.port = free_port()

    def start(self):
        settings = {
            "spark.connect.grpc.binding.address": "127.0.0.1",
            "spark.connect.grpc.binding.port": self.port,
            "spark.driver.memory": "1g",
        }
        command = ["--master", "local[2]", "--class", SERVER, *self.app.options(settings)]
        log = self.app.folder / "server.log"
        return self.spark.start("spark-submit", [*command, "spark-internal"], log)

    def listens(self):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0

    def client(self, arguments, log, **env):
        jars = self.spark.home / "jars"
        libraries = [
            # A client has this in place of Spark's engine.
            maven_jar("org.apache.spark", "spark-connect-shims_2.13", self.spark.version),
            *jars.glob("connect-repl/spark-connect-client-jvm_*.jar"),
            *(j for j in jars.glob("*.jar") if not j.name.startswith((*SERVER_ONLY, "hadoop-"))),
        ]
        classpath = os.pathsep.join(str(entry) for entry in [JAR, TEST_CLASSES, *libraries])
        java = ["java", f"@{ROOT}/conf/jvm.options", *QUICK_JVM.split(), "-Xmx1g", "-cp", classpath]
        remote = {"SPARK_REMOTE": f"sc://127.0.0.1:{self.port}"}
        return Process([*java, *arguments], log, self.spark.env | remote | env)


@pytest.fixture(scope="module")
def server(sparks, tmp_path_factory):
    server = Server(sparks["spark4"], tmp_path_factory.mktemp("connect"))
    with server.start() as process:
        process.wait_for(server.listens, "the Connect server")
        yield server


def write_unfinished_tables(book):
    for name in ("half-written", "empty-part", "overwritten"):
        write(book.results[:3000], book.folder / name, files=3)
    (book.folder / "half-written/_temporary").mkdir()
    (book.folder / "empty-part/part-0001.parquet").write_bytes(b"")
    # The second write replaced the first, and the third failed.
    table = book.folder / "overwritten"
    names = [f"part-0-tid-{number}-x.parquet" for number in range(3)]
    for number, name in enumerate(names):
        (table / f"part-{number:04}.parquet").rename(table / name)
        (table / f"_started_{number}").touch()
    (table / "_committed_0").write_text(json.dumps({"added": names[:1], "removed": []}))
    (table / "_committed_1").write_text(json.dumps({"added": names[1:2], "removed": names[:1]}))


@pytest.fixture(scope="module")
def seen(server, book):
    """What the program ConnectClient saw."""
    holed = book.results[:2000].copy()
    holed[1500, 3] = np.nan
    write(holed, book.folder / "with-null", files=2)
    write(book.results[:2000], book.folder / "corrupt", files=2)
    damaged = book.folder / "corrupt/part-0001.parquet"
    damaged.write_bytes(b"PAR1" + b"\xff" * 200 + damaged.read_bytes()[204:])
    write_unfinished_tables(book)
    app = server.app
    app.out.mkdir()
    arguments = ["io.tailbound.engine.spark.ConnectClient", book.folder, app.gates, app.out]
    with server.client(arguments, app.folder / "client.log") as client:
        client.expect_exit(0)
    return app


@pytest.mark.parametrize("source", ["path", "dataset"])
def test_the_java_api_solves(source, seen, book):
    result = seen.read(f"{source}.json")

    book.check(result)
    assert result["input"]["runner"] == "portable"


def test_events_reach_the_scans(seen):
    limits = {limit["name"]: limit for limit in seen.read("events.json")["limits"]}

    # What NumPy finds for the book in force.
    assert limits["north_wind"]["cvar"] == pytest.approx(6_974_617, abs=1)
    assert limits["pml"]["var"] == pytest.approx(6_858_475, abs=1)


def test_simulations_and_studies_run(seen):
    result = seen.read("simulated.json")

    assert (result["status"], result["scenarios"]) == ("optimal", 3000)
    assert (seen.out / "replications").read_text() == "4"


@pytest.mark.parametrize(
    ("table", "cause"), [("with-null", "'wind' is null"), ("corrupt", "corrupt,")]
)
def test_bad_input_names_its_file(table, cause, seen):
    message = (seen.out / table).read_text()

    assert f"{table}/part-0001.parquet" in message
    assert cause in message


def test_only_committed_data_is_read(seen):
    assert "it holds _temporary" in (seen.out / "half-written").read_text()
    assert "part-0001.parquet: the file is empty" in (seen.out / "empty-part").read_text()
    assert seen.read("overwritten")["scenarios"] == 1000


def test_an_interrupt_cancels_the_job_and_keeps_the_session(seen):
    assert "CancellationException" in (seen.out / "interrupted").read_text()
    assert wait_for(seen.cancelled_jobs, "the server to cancel the job")
    assert (seen.out / "rows-afterwards").read_text() == "7"


def test_the_command_solves_and_writes_its_files(server, book, app):
    remote = f"-Dspark.remote=sc://127.0.0.1:{server.port}"
    arguments = [remote, "io.tailbound.cli.Main", "solve", book.problem, "--out", app.out]

    with server.client(arguments, app.folder / "client.log") as client:
        client.expect_exit(0)

    book.check(app.read("result.json"))
    assert app.read("run.json")["exit_code"] == 0


def test_a_client_with_no_hadoop_prepares_a_table(server, book, app):
    arguments = ["io.tailbound.cli.Main", "prepare", book.problem, "--out", app.out]
    remote = f"-Dspark.remote=sc://127.0.0.1:{server.port}"

    with server.client([remote, *arguments], app.folder / "client.log") as client:
        client.expect_exit(0)

    parts = sorted(app.out.glob("*.parquet"))
    copy = pd.concat(pd.read_parquet(part) for part in parts).to_numpy()
    assert sorted(copy.tolist()) == sorted(book.results.tolist())


def test_as_a_databricks_task_the_command_fails_by_throwing(server, book, app):
    problem = [book.problem, "--set", "bounds.min=29"]
    arguments = ["io.tailbound.cli.Main", "solve", *problem, "--out", app.out]

    with server.client(arguments, app.folder / "log", DATABRICKS_RUNTIME_VERSION="17.3") as client:
        client.expect_exit(1)  # that of an uncaught exception

    assert "IllegalStateException: tailbound ended with exit code 3" in client.output()
    assert app.read("result.json")["status"] == "infeasible"


def test_spark_submit_reaches_the_server_with_remote(server, book, app):
    command = ["--remote", f"sc://127.0.0.1:{server.port}", "--driver-java-options", QUICK_JVM, JAR]
    arguments = ["solve", book.problem, "--out", app.out]

    with server.spark.start("spark-submit", [*command, *arguments], app.folder / "log") as client:
        client.expect_exit(0)

    book.check(app.read("result.json"))
    assert app.read("result.json")["input"]["runner"] == "portable"
