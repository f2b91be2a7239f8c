"""Reaches a Spark Connect session, which has no JVM on this side.

A JVM with the jar and Spark's Java client joins the same session for the length of one call.
DataFrames pass between the two clients as temporary views, so the scenarios stay on the server.
"""

from __future__ import annotations

import os
import subprocess
import threading
import uuid
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import IO, Any, cast

from py4j.java_gateway import GatewayParameters, JavaGateway
from py4j.protocol import Py4JJavaError
from pyspark.sql import DataFrame, SparkSession

from tailbound._errors import InputError, TailboundError
from tailbound._java import find_jar, find_java, java_options, spark_jars

_JAR_TASK = "Or run tailbound.jar as a job: on Databricks, as a JAR task."


class ConnectLink:
    def __init__(self, spark: SparkSession, jvm: Any, tag: str, cleanup: ExitStack) -> None:
        self._spark = spark
        self._cleanup = cleanup
        self.bridge: Any = jvm.io.tailbound.Bridge
        self.session: Any = _join(_client(spark), jvm)
        self.session.addTag(tag)

    def to_java(self, frame: DataFrame) -> Any:
        view = _unique_name()
        frame.createTempView(view)
        self._cleanup.callback(self._spark.catalog.dropTempView, view)
        return self.session.table(view)

    def to_python(self, dataset: Any) -> DataFrame:
        view = _unique_name()
        dataset.createTempView(view)  # It must stay, since each action looks it up again.
        return self._spark.table(view)


@contextmanager
def connect_link(spark: SparkSession) -> Iterator[ConnectLink]:
    if type(_client(spark)._builder).__name__ not in ("DefaultChannelBuilder", "ChannelBuilder"):
        raise InputError(
            "This session speaks Spark Connect through a channel that only Python can open, as on "
            f"Databricks' standard and serverless compute. Use dedicated compute. {_JAR_TASK}"
        )
    java = find_java()
    jvm = [java, *java_options(java), "-XX:MaxRAMPercentage=50", "-cp", _classpath(spark)]
    # Py4J's own launcher forks, and gRPC's threads can then abort the child before Java starts.
    process = subprocess.Popen(
        [*jvm, "py4j.GatewayServer", "--die-on-broken-pipe", "--enable-auth", "0"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        start_new_session=True,  # It must outlive Ctrl-C, to cancel its job.
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )
    tag = _unique_name()

    def cancel_after(failure: type[BaseException] | None, *_: object) -> None:
        """The server runs on when a client dies, and Java's own cancel can overtake its job."""
        if failure is not None and not issubclass(failure, TailboundError | Py4JJavaError):
            spark.interruptTag(tag)

    with ExitStack() as cleanup:
        cleanup.push(cancel_after)
        # Closing the Java session would end the caller's too, so the process is simply killed.
        cleanup.callback(process.wait)
        cleanup.callback(process.kill)
        gateway = JavaGateway(gateway_parameters=_parameters(process))
        cleanup.callback(gateway.close)
        yield ConnectLink(spark, gateway.jvm, tag, cleanup)


def _parameters(process: subprocess.Popen[bytes]) -> GatewayParameters:
    """Py4J's server prints its port and its token. What follows is read so that it never waits."""
    output = cast("IO[bytes]", process.stdout)
    port, token = output.readline().strip(), output.readline().strip()
    if not port.isdigit():
        raise TailboundError(f"{find_java()} did not start Spark Connect's Java client.")
    threading.Thread(target=output.read, daemon=True).start()
    # Py4J's finalisers would swallow an interrupt, and call the JVM long after it has ended.
    return GatewayParameters(
        port=int(port), auth_token=token.decode(), enable_memory_management=False
    )


def _classpath(spark: SparkSession) -> str:
    jars = spark_jars()
    clients = list(jars.glob("connect-repl/spark-connect-client-jvm_*.jar"))
    if not clients or spark.version.startswith("3."):
        raise InputError(
            "On Spark Connect, tailbound needs a server of Spark 4, and the Java client in the "
            f"full package of the same version: pip install 'pyspark[connect]'. {_JAR_TASK}"
        )
    # The server's jar holds other copies of the client's classes.
    rest = [jar for jar in jars.glob("*.jar") if not jar.name.startswith("spark-connect_")]
    return os.pathsep.join(map(str, [find_jar(), *clients, *sorted(rest)]))


def _client(spark: Any) -> Any:
    return spark.client


def _join(client: Any, jvm: Any) -> Any:
    """A Java session for the same server, user and session id as this Python client."""
    channel, connect = client._builder, jvm.org.apache.spark.sql.connect
    # Python may have no user id. Java would then send this property, and get another session.
    jvm.java.lang.System.setProperty("user.name", client._user_id or "")
    builder = connect.client.SparkConnectClient.builder()
    builder.connectionString(f"sc://{channel.endpoint}").sessionId(client._session_id)
    if client._user_id:
        builder.userId(client._user_id)
    if channel.token:
        builder.token(channel.token)
    # Python encrypts whenever it sends a token to another host, and so must we.
    if channel.use_ssl or (channel.token and channel.host != "localhost"):
        builder.enableSsl()
    for header, value in channel.metadata():
        builder.option(header, value)
    return connect.SparkSession.builder().client(builder.build()).create()


def _unique_name() -> str:
    return f"tailbound_{uuid.uuid4().hex}"
