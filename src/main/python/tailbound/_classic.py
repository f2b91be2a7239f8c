"""Brings the jar into a classic session that is already running."""

from __future__ import annotations

import zipfile
from typing import Any, cast

from py4j.java_gateway import JavaClass
from pyspark.sql import DataFrame, SparkSession

from tailbound._errors import InputError
from tailbound._java import OLDEST_JAVA, find_jar


class ClassicLink:
    """Adds the jar to the driver's class loader and the executors, and changes no setting."""

    def __init__(self, spark: SparkSession) -> None:
        self._spark = spark
        self._jvm = cast(Any, spark._jvm)
        self.session: Any = spark._jsparkSession
        if spark.sparkContext._jsc is None:
            raise InputError("The Spark session has been stopped. Start a new one.")
        self._check_java()
        jar = self._jvm.java.io.File(str(find_jar())).toURI()
        if not isinstance(self._jvm.io.tailbound.Bridge, JavaClass):
            self._driver_loader().addURL(jar.toURL())
        self.bridge: Any = self._jvm.io.tailbound.Bridge
        loaded = self.bridge._java_lang_class.getProtectionDomain().getCodeSource().getLocation()
        if loaded.toString() == jar.toURL().toString():
            self._send_to_executors(jar)
        else:
            self._check_version(loaded.getPath())

    def to_java(self, frame: DataFrame) -> Any:
        return frame._jdf

    def to_python(self, dataset: Any) -> DataFrame:
        return DataFrame(dataset, self._spark)

    def _check_java(self) -> None:
        version = self._jvm.java.lang.System.getProperty("java.specification.version")
        if float(version) < OLDEST_JAVA:
            raise InputError(f"This Spark runs on Java {version}. Run it on Java 17 or 21.")

    def _driver_loader(self) -> Any:
        """The loader that spark-submit made. Every thread of the driver sees its classes."""
        mutable = self._jvm.org.apache.spark.util.MutableURLClassLoader._java_lang_class
        found = None
        loader = self._jvm.java.lang.Thread.currentThread().getContextClassLoader()
        while loader is not None:
            if mutable.isInstance(loader):
                found = loader
            loader = loader.getParent()
        if found is None:
            raise InputError(
                "This Spark session does not let a jar be added. "
                f"Install {find_jar()} as a library of the cluster, or name it in spark.jars."
            )
        return found

    def _send_to_executors(self, jar: Any) -> None:
        """The driver's classes outlive a session, but each new session has new executors."""
        context = self.session.sparkContext()
        sent = context.listJars().mkString("\n").splitlines()
        if not any(name.endswith("/" + find_jar().name) for name in sent):
            context.addJar(jar.toString())

    def _check_version(self, loaded: str) -> None:
        with zipfile.ZipFile(find_jar()) as ours:
            manifest = ours.read("META-INF/MANIFEST.MF").decode().splitlines()
        version = self.bridge.version()
        if f"Implementation-Version: {version}" not in manifest:
            raise InputError(
                f"This Spark session has tailbound {version}, from {loaded}, and the Python "
                f"package is another version. Give the session {find_jar()} in its place."
            )
