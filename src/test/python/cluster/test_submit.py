"""The jar under the real spark-submit."""

import collections
import socket
import zipfile

import outputs
import pytest
from book import write

from platform_support import (
    EXAMPLE,
    JAR,
    QUICK_JVM,
    ROOT,
    example_objective,
    launcher_objective,
    same,
    wait_for,
)

MEGABYTE = 1 << 20


def test_the_jar_is_slim_and_holds_no_class_that_a_cluster_may_have():
    with zipfile.ZipFile(JAR) as jar:
        classes = [name for name in jar.namelist() if name.endswith(".class")]

    assert "io/tailbound/cli/Main.class" in classes
    assert [name for name in classes if not name.startswith("io/tailbound/")] == []
    assert JAR.stat().st_size < 6 * MEGABYTE


def test_the_launcher_has_the_objectives_that_the_platforms_are_held_to(book):
    assert launcher_objective(book.problem) == same(book.objective)
    assert launcher_objective(EXAMPLE) == same(example_objective())


@pytest.mark.parametrize("name", ["spark3", "spark4"])
def test_two_workers_solve_from_hadoop_uris_with_no_shuffle(name, clusters, book, app):
    cluster = clusters(name)
    arguments = ["solve", f"stall:{book.problem}", "--out", f"stall:{app.out}", "--verbose"]
    settings = {"spark.hadoop.fs.s3a.secret.key": "hush-hush"}

    with app.submit(cluster.spark, cluster.url, arguments, settings) as driver:
        driver.expect_exit(0)

    result = app.read("result.json")
    book.check(result)
    assert result["input"]["runner"] == "columnar"
    assert result["versions"]["spark"] == cluster.spark.version
    files = outputs.texts(app.out)
    assert sorted(files) == outputs.FILES
    assert not any("hush-hush" in text for text in [*files.values(), driver.log.read_text()])
    tasks = app.events("TaskEnd")
    assert {task["Task Info"]["Host"] for task in tasks} == set(cluster.HOSTS)
    assert {task["Task Type"] for task in tasks} == {"ResultTask"}


@pytest.mark.parametrize(
    ("name", "change", "exit_code", "state"),
    [("spark3", "bounds.min=0", 0, "FINISHED"), ("spark4", "bounds.min=29", 3, "FAILED")],
)
def test_in_cluster_mode_run_json_tells_how_it_ended(
    name, change, exit_code, state, clusters, book, app
):
    cluster = clusters(name)
    arguments = ["solve", book.problem, "--set", change, "--out", app.out, "--run-id", "night-7"]
    options = ["--deploy-mode", "cluster"]
    settings = {"spark.standalone.submit.waitAppCompletion": "true"}
    if name == "spark3":  # Its standalone master starts a driver without what Java 17 needs.
        settings["spark.driver.extraJavaOptions"] = f"@{ROOT}/conf/jvm.options {QUICK_JVM}"

    with app.submit(cluster.spark, cluster.url, arguments, settings, options) as client:
        client.expect_exit(0)  # whatever the driver's own exit code

    drivers = wait_for(lambda: cluster.state().get("completeddrivers"), "the driver's end")
    assert drivers[0]["state"] == state
    run, result = app.read("run.json"), app.read("result.json")
    assert (run["run_id"], run["exit_code"], result["run_id"]) == ("night-7", exit_code, "night-7")
    if exit_code == 0:
        book.check(result)
    else:
        assert result["status"] == "infeasible"
        assert "capital" in run["message"]


def test_the_newest_spark_takes_the_shipped_settings_and_a_problem_sent_with_files(
    sparks, book, app
):
    arguments = ["solve", "problem.yaml", "--scenarios", book.folder / "table", "--out", app.out]
    options = ["--properties-file", ROOT / "conf/spark-billion.conf", "--files", book.problem]

    with app.submit(sparks["newest"], "local[2]", arguments, options=options) as driver:
        driver.expect_exit(0)

    book.check(app.read("result.json"))
    assert app.read("result.json")["input"]["runner"] == "columnar"


def test_thousands_of_partitions_give_bounded_tasks_and_results(sparks, book, app):
    write(book.results, app.folder / "crumbs", files=3000)
    arguments = ["solve", book.problem, "--scenarios", app.folder / "crumbs", "--out", app.out]
    one_partition_a_file = {"spark.sql.files.openCostInBytes": "1g"}

    with app.submit(sparks["spark4"], "local[2]", arguments, one_partition_a_file) as driver:
        driver.expect_exit(0)

    book.check(app.read("result.json"))
    sizes = collections.defaultdict(list)
    for task in app.events("TaskEnd"):
        sizes[task["Stage ID"]].append(task["Task Metrics"]["Result Size"])
    assert max(len(stage) for stage in sizes.values()) == 2048
    assert max(sum(stage) for stage in sizes.values()) < 64 * MEGABYTE


@pytest.mark.parametrize(("option", "verb"), [("--scenarios", "read"), ("--out", "write")])
def test_an_unreachable_uri_is_one_message_before_any_job(option, verb, sparks, book, app):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        place = f"127.0.0.1:{deaf.getsockname()[1]}/book"
        arguments = ["solve", book.problem, option, f"hdfs://alice:hush-hush@{place}"]
        with app.submit(sparks["spark3"], "local[2]", arguments) as driver:
            driver.expect_exit(1)  # The server may be back for the next try.

    [message] = driver.output().splitlines()
    assert message.startswith(f"tailbound: Cannot {verb} hdfs://***@{place}: Connection refused")
    assert app.events("JobStart") == []
