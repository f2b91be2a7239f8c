"""Finds Java, the jar and Spark's jars."""

import os
import re
import shutil
import subprocess
from pathlib import Path

from pyspark.find_spark_home import _find_spark_home

from tailbound._errors import InputError

OLDEST_JAVA = 17


def find_jar() -> Path:
    return _shipped("target/tailbound.jar")


def find_java() -> str:
    """The Java that Spark's own scripts would choose."""
    advice = "Install Java 17 or 21, and put it on the PATH or name it in JAVA_HOME."
    home = os.environ.get("JAVA_HOME")
    found = shutil.which("java", path=os.path.join(home, "bin") if home else None)
    if found is None:
        cause = f"JAVA_HOME is {home}, which has no bin/java" if home else "Java was not found"
        raise InputError(f"{cause}. {advice}")
    banner = subprocess.run([found, "-version"], capture_output=True, text=True).stderr
    version = re.search(r'version "(?:1\.)?(\d+)', banner)
    if version is None:
        raise InputError(f"{found} does not run. {advice}")
    if int(version[1]) < OLDEST_JAVA:
        raise InputError(f"{found} is Java {version[1]}, which is too old. {advice}")
    return found


def java_options() -> list[str]:
    """What Spark needs from a JVM that spark-submit did not start."""
    return [f"@{_shipped('conf/jvm.options')}", "-Dfile.encoding=UTF-8"]


def java_command(main_class: str) -> list[str]:
    """Starts a class of the jar on PySpark's jars. It takes the variables of jobs/tailbound."""
    memory = os.environ.get("TAILBOUND_MEMORY")
    classpath = [find_jar(), spark_jars() / "*", os.environ.get("TAILBOUND_CLASSPATH")]
    return [
        find_java(),
        *java_options(),
        f"-Xmx{memory}" if memory else "-XX:MaxRAMPercentage=50",
        *os.environ.get("TAILBOUND_JAVA_OPTS", "").split(),
        "-cp",
        os.pathsep.join(str(entry) for entry in classpath if entry),
        main_class,
    ]


def spark_jars() -> Path:
    return Path(_find_spark_home(), "jars")  # type: ignore[no-untyped-call]


def _shipped(path_in_checkout: str) -> Path:
    package = Path(__file__).resolve().parent
    in_wheel = package / Path(path_in_checkout).name
    in_checkout = (package / "../../../.." / path_in_checkout).resolve()
    for file in (in_wheel, in_checkout):
        if file.is_file():
            return file
    raise InputError(f"{in_wheel} is missing. Install the wheel, or in a checkout run mvn package.")
