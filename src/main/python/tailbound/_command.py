"""The `tailbound` command: the jar's command line, on the Spark that pyspark carries."""

import os
import subprocess
import sys
from typing import NoReturn

from tailbound._errors import InputError
from tailbound._java import find_jar, find_java, java_options, spark_jars

_BAD_INPUT = 2


def main() -> NoReturn:
    try:
        command = _command()
    except InputError as error:
        print(f"tailbound: {error}", file=sys.stderr)
        sys.exit(_BAD_INPUT)
    if os.name == "nt":  # Windows has no true exec, and would lose the exit code.
        sys.exit(subprocess.call(command))
    os.environ.setdefault("SPARK_LOCAL_IP", "127.0.0.1")
    os.execv(command[0], command)


def _command() -> list[str]:
    """Takes the variables that jobs/tailbound does."""
    memory = os.environ.get("TAILBOUND_MEMORY")
    classpath = [find_jar(), spark_jars() / "*", os.environ.get("TAILBOUND_CLASSPATH")]
    return [
        find_java(),
        *java_options(),
        f"-Xmx{memory}" if memory else "-XX:MaxRAMPercentage=50",
        *os.environ.get("TAILBOUND_JAVA_OPTS", "").split(),
        "-cp",
        os.pathsep.join(str(entry) for entry in classpath if entry),
        "io.tailbound.cli.Main",
        *sys.argv[1:],
    ]
