"""Finds Java, the jar and Spark's jars."""

import importlib.util
import os
import re
import shutil
import subprocess
from pathlib import Path

from tailbound._archive import find_archive
from tailbound._errors import InputError

OLDEST_JAVA = 17

# From this Java on, native and unsafe code draws a warning, as do flags for what it has dropped.
_STRICTER_JAVA = 24
_DROPPED = re.compile(r"sun\.security\.action|useDirectMethodHandle")

# The JVM opens jars in order until it finds a class, so those of the local engine come first.
_FIRST_JARS = re.compile("parquet-format-|zstd-jni-|arpack_combined_all-|blas-|spark-common-utils")
# Java 17 crashes if an agent or the flight recorder looks at a class from the archive.
_WATCHED = re.compile("-javaagent|-agentlib|-agentpath|StartFlightRecording")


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
    version = _version(found)
    if version is None:
        raise InputError(f"{found} does not run. {advice}")
    if version < OLDEST_JAVA:
        raise InputError(f"{found} is Java {version}, which is too old. {advice}")
    return found


def java_options(java: str) -> list[str]:
    """What Spark needs from a JVM that spark-submit did not start."""
    file = _shipped("conf/jvm.options")
    if (_version(java) or 0) < _STRICTER_JAVA:
        return [f"@{file}", "-Dfile.encoding=UTF-8"]
    flags = [line for line in file.read_text(encoding="utf-8").splitlines() if line.startswith("-")]
    return [
        *(flag for flag in flags if not _DROPPED.search(flag)),
        "-Dfile.encoding=UTF-8",
        "--enable-native-access=ALL-UNNAMED",
        "--sun-misc-unsafe-memory-access=allow",
    ]


def java_command(main_class: str) -> list[str]:
    """Starts a class of the jar on PySpark's jars. It takes the variables of jobs/tailbound."""
    java, jar, more_jars = find_java(), find_jar(), os.environ.get("TAILBOUND_CLASSPATH")
    extra = os.environ.get("TAILBOUND_JAVA_OPTS", "").split()
    inherited = [os.environ.get(name, "") for name in ("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS")]
    flags = " ".join([*extra, *inherited])

    jvm = [java, *java_options(java), f"@{_shipped('conf/launcher.options')}"]
    if not re.search(r"-XX:\+Use\w+GC", flags):
        jvm.append("-XX:+UseParallelGC")
    first = sorted(file for file in spark_jars().glob("*.jar") if _FIRST_JARS.match(file.name))
    classpath = os.pathsep.join(map(str, [jar, *first, spark_jars() / "*"]))
    if os.environ.get("TAILBOUND_CDS") != "off" and not _WATCHED.search(flags):
        archive = find_archive([*jvm, "-cp", classpath], [Path(java), jar, spark_jars()])
        if archive:
            jvm += ["-Xshare:auto", f"-XX:SharedArchiveFile={archive}"]
    if more_jars:
        classpath += os.pathsep + more_jars
    elif "fs.default" not in flags and "SPARK_HOME" not in os.environ:
        # Spark's own jars name no other file system. Saying so saves a search through all of them.
        jvm.append("-Dspark.hadoop.fs.defaultFS=file:///")
    memory = os.environ.get("TAILBOUND_MEMORY")
    heap = f"-Xmx{memory}" if memory else "-XX:MaxRAMPercentage=50"
    return [*jvm, heap, *extra, "-cp", classpath, main_class]


def spark_jars() -> Path:
    """Importing PySpark is slow, so it is asked only if pip did not put its jars beside it."""
    package = importlib.util.find_spec("pyspark")
    if "SPARK_HOME" not in os.environ and package and package.origin:
        jars = Path(package.origin).resolve().parent / "jars"
        if jars.is_dir():
            return jars
    from pyspark.find_spark_home import _find_spark_home

    return Path(_find_spark_home(), "jars")  # type: ignore[no-untyped-call]


def _version(java: str) -> int | None:
    found = re.search(r'(?:version |JAVA_VERSION=)"(?:1\.)?(\d+)', _banner(java))
    return int(found[1]) if found else None


def _banner(java: str) -> str:
    """Text that holds Java's version. Reading the release file saves starting a JVM."""
    release = Path(java).resolve().parent.parent / "release"
    if release.is_file():
        return release.read_text(encoding="utf-8", errors="replace")
    return subprocess.run([java, "-version"], capture_output=True, text=True).stderr


def _shipped(path_in_checkout: str) -> Path:
    package = Path(__file__).resolve().parent
    in_wheel = package / Path(path_in_checkout).name
    in_checkout = (package / "../../../.." / path_in_checkout).resolve()
    for file in (in_wheel, in_checkout):
        if file.is_file():
            return file
    raise InputError(f"{in_wheel} is missing. Install the wheel, or in a checkout run mvn package.")
