"""What the tests of every platform share."""

import contextlib
import functools
import json
import os
import signal
import subprocess
import tempfile
import threading
import time
from pathlib import Path

import pandas as pd
import pyspark
import pytest
from pyspark.sql import SparkSession

ROOT = Path(__file__).resolve().parents[3]
JAR = ROOT / "target/tailbound.jar"
EXAMPLE = ROOT / "conf/example.yaml"
EXAMPLE_TABLE = ROOT / "data-samples/example"
VENVS = Path(os.environ.get("TAILBOUND_VENVS", ROOT / ".venvs"))
SPARK_HOME = Path(pyspark.__file__).parent
# Only so that a hung test ends. No test asserts a time.
PATIENCE_SECONDS = 600
# These JVMs live for seconds, and start sooner without the optimising compiler.
QUICK_JVM = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
SETTINGS = {
    "spark.driver.extraJavaOptions": QUICK_JVM,
    "spark.executor.extraJavaOptions": QUICK_JVM,
    "spark.driver.host": "127.0.0.1",
    "spark.driver.bindAddress": "127.0.0.1",
    "spark.ui.enabled": "false",
}
SPARK_SUBMIT = (
    *("env", f"SPARK_HOME={SPARK_HOME}", f"{SPARK_HOME}/bin/spark-submit"),
    *(f"--conf={key}={value}" for key, value in SETTINGS.items()),
)

# Both lines lose in the first of ten scenarios, so the CVaR is 10 a + 30 b. A unit of capital
# earns 0.08 in a and 0.05 in b. So a fills to its bound of 2, and b takes the other 20 of capital.
SMALL = {"bounds": {"max": 2}, "limits": [{"name": "capital", "alpha": 0.9, "max": 40}]}
SMALL_MIX = {"a": 2, "b": 2 / 3}
SMALL_OBJECTIVE = -2.6


def small_table():
    return pd.DataFrame({"a": [-10.0] + [2.0] * 9, "b": [-30.0] + [5.0] * 9})


def same(expected):
    return pytest.approx(expected, rel=1e-7)


def wait_for(condition, what):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.1)
    return value


@contextlib.contextmanager
def interrupted_when(condition, handler=signal.default_int_handler, raises=KeyboardInterrupt):
    """Presses a notebook's stop button. Unlike PySpark's own handler, it cancels no job."""
    over = threading.Event()

    def press():
        wait_for(lambda: over.is_set() or condition(), "the moment to interrupt")
        if not over.is_set():
            signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    assert not condition(), "the moment to interrupt has come before the call"
    earlier = signal.signal(signal.SIGINT, handler)
    try:
        with pytest.raises(raises):  # noqa: PT012, since the interrupt must not come outside it
            threading.Thread(target=press, daemon=True).start()
            yield
    finally:
        over.set()
        signal.signal(signal.SIGINT, earlier)


def endless_table(spark):
    """A solve's first job reads a sample of it, and ends. The second never does."""
    return spark.range(0, 10**15, 1, 1).selectExpr("sin(id) AS a")


def stalled_table(spark):
    """No row ever comes, so the first task that reads it ends only if it is killed."""
    return endless_table(spark).where("a > 2")


def run(*command, **options):
    """Runs a command that must succeed, and gives its output."""
    done = subprocess.run(command, capture_output=True, text=True, timeout=900, **options)
    assert done.returncode == 0, done.stdout[-4000:] + done.stderr[-4000:]
    return done.stdout


@functools.cache
def example_objective():
    """By HiGHS, in the one environment that has SciPy."""
    return float(run(VENVS / "spark4/bin/python", Path(__file__).with_name("cutting_planes.py")))


@functools.cache
def launcher_objective(problem):
    with tempfile.TemporaryDirectory() as out:
        run(ROOT / "jobs/tailbound", "solve", problem, "--out", out)
        return json.loads(Path(out, "result.json").read_text())["objective"]["value"]


def start_spark(master, **settings):
    """A session that knows nothing of the jar."""
    return SparkSession.builder.master(master).config(map=SETTINGS | settings).getOrCreate()
