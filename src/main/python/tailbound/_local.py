"""Runs the jar's local engine in a JVM of its own, with no Spark session."""

from __future__ import annotations

import json
import os
import subprocess
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pyspark import SparkContext
from pyspark.sql import SparkSession

from tailbound._errors import TailboundError
from tailbound._java import java_command, spark_jars

# Each says where Spark is to run, or on which file system a path lies.
_SPARK_VARIABLES = (
    "DATABRICKS_RUNTIME_VERSION",
    "HADOOP_CONF_DIR",
    "MASTER",
    "PYSPARK_GATEWAY_PORT",
    "SPARK_REMOTE",
    "YARN_CONF_DIR",
)
_SPARK_SETTINGS = ("master", "remote", "spark.hadoop.", "properties-file")


def is_meant_for_spark() -> bool:
    """Whether a session is running, or this process has been told how to start one."""
    if any(os.environ.get(name) for name in _SPARK_VARIABLES):
        return True
    if SparkContext._active_spark_context is not None or SparkSession.getActiveSession():
        return True
    if os.environ.get("SPARK_CONNECT_MODE_ENABLED"):  # A Connect session of another thread.
        return True
    if any(word in os.environ.get("PYSPARK_SUBMIT_ARGS", "") for word in _SPARK_SETTINGS):
        return True
    settings = Path(os.environ.get("SPARK_CONF_DIR") or spark_jars().parent / "conf")
    files = ("spark-defaults.conf", "spark-env.sh", "core-site.xml")
    return any((settings / name).exists() for name in files)


def call_local(request: Mapping[str, Any]) -> Any:
    """Gives the response of io.tailbound.Bridge. An interrupt ends the JVM."""
    with tempfile.TemporaryDirectory(prefix="tailbound-") as folder:
        asked, answered = Path(folder, "request.json"), Path(folder, "response.json")
        asked.write_text(json.dumps(request), encoding="utf-8")
        command = [*java_command("io.tailbound.Bridge"), str(asked), str(answered)]
        ran = subprocess.run(
            command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
        )
        if ran.returncode == 0:
            return json.loads(answered.read_text(encoding="utf-8"))
    output = ran.stdout.decode(errors="replace").strip()
    if "OutOfMemoryError" in output:
        raise TailboundError("The run ran out of memory. Set TAILBOUND_MEMORY, as in 8g.")
    raise TailboundError(f"The local engine's JVM ended with code {ran.returncode}. {output}")
