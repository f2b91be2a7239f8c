"""Processes that die, hang or are interrupted in the middle of their work."""

import os
import signal

from platform_support import wait_for

RESULT_FILES = ["lines.csv", "report.html", "result.json", "result.xlsx"]


def submit_stalling(cluster, book, app, settings=None):
    app.close_gate("scan")
    arguments = ["solve", f"stall:{book.problem}", "--out", app.out]
    return app.submit(cluster.spark, cluster.url, arguments, settings)


def test_an_executor_killed_during_a_scan_changes_nothing(clusters, book, app):
    with submit_stalling(clusters("spark4"), book, app) as driver:
        os.kill(app.stalled_pid(driver, "scan"), signal.SIGKILL)
        driver.expect_exit(0)

    book.check(app.read("result.json"))
    reasons = {task["Task End Reason"]["Reason"] for task in app.events("TaskEnd")}
    assert "ExecutorLostFailure" in reasons


def test_a_speculative_copy_of_a_hung_task_changes_nothing(clusters, book, app):
    settings = {
        "spark.speculation": "true",
        "spark.speculation.quantile": 0.5,
        "spark.speculation.efficiency.enabled": "false",
        "spark.speculation.task.duration.threshold": "2s",
    }

    with submit_stalling(clusters("spark3"), book, app, settings) as driver:
        driver.expect_exit(0)

    book.check(app.read("result.json"))
    assert list(app.gates.glob("scan.*"))
    assert any(
        task["Task Info"]["Speculative"] and task["Task End Reason"]["Reason"] == "Success"
        for task in app.events("TaskEnd")
    )


def test_ctrl_c_cancels_the_job_and_frees_the_cluster(clusters, book, app):
    cluster = clusters("spark4")

    with submit_stalling(cluster, book, app) as driver:
        app.stalled_pid(driver, "scan")
        driver.popen.send_signal(signal.SIGINT)
        driver.expect_exit(130)

    assert len(app.cancelled_jobs()) == 1
    assert [file.name for file in app.out.iterdir()] == ["run.json"]
    assert app.read("run.json")["exit_code"] == 130
    wait_for(lambda: cluster.state().get("coresused") == 0, "the cores to be free")


def test_a_driver_killed_while_it_writes_leaves_the_earlier_result(sparks, book, app):
    def submit(run_id, *changes):
        out = ["--out", f"stall:{app.out}", "--run-id", run_id]
        return app.submit(sparks["spark4"], "local[2]", ["solve", book.problem, *out, *changes])

    def contents():
        return {name: (app.out / name).read_bytes() for name in RESULT_FILES}

    with submit("earlier", "--set", "limits.capital.max=50") as driver:
        driver.expect_exit(0)
    earlier = contents()

    app.close_gate("write")
    with submit("killed") as driver:
        os.kill(app.stalled_pid(driver, "write"), signal.SIGKILL)
        driver.expect_exit(-signal.SIGKILL)

    assert contents() == earlier
    assert (app.read("run.json")["run_id"], app.read("run.json")["exit_code"]) == ("killed", None)

    with submit("rerun") as driver:
        driver.expect_exit(0)

    book.check(app.read("result.json"))
    assert app.read("result.json")["run_id"] == "rerun"
    assert sorted(file.name for file in app.out.iterdir()) == [*RESULT_FILES, "run.json"]
