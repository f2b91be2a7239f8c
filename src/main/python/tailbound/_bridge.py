"""Calls the jar: in the JVM of a classic session, or in a client of our own on Spark Connect."""

from __future__ import annotations

import json
import os
import time
import uuid
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any, Protocol

from py4j.protocol import Py4JError, Py4JJavaError
from pyspark.sql import DataFrame, SparkSession

from tailbound._classic import ClassicLink
from tailbound._connect import connect_link
from tailbound._errors import InputError
from tailbound._java import find_java

_PAUSES_SECONDS = (0, 0.1, 0.3, 1)


class _Link(Protocol):
    """A JVM that has the jar and sees the caller's session."""

    bridge: Any
    session: Any

    def to_java(self, frame: DataFrame) -> Any: ...

    def to_python(self, dataset: Any) -> DataFrame: ...


def is_connect(spark: SparkSession) -> bool:
    return not hasattr(spark, "_jsparkSession")


def current_session() -> SparkSession:
    """The running session, or a new one. It is never stopped: the caller may go on to use it."""
    active = SparkSession.getActiveSession()
    if active is not None:
        return active
    if "SPARK_REMOTE" not in os.environ:
        find_java()  # Spark's own complaint is only that a gateway exited.
    return SparkSession.builder.getOrCreate()


def call_jar(spark: SparkSession, frame: DataFrame | None, request: Mapping[str, Any]) -> Any:
    """Runs solve, evaluate or frontier, and gives the response of io.tailbound.Bridge."""
    with _link(spark) as link:
        dataset = None if frame is None else link.to_java(frame)
        run_id = str(uuid.uuid4())
        text = json.dumps({**request, "run_id": run_id})
        try:
            return json.loads(link.bridge.call(link.session, dataset, text))
        except Py4JJavaError:
            raise
        except BaseException:
            # Java is still at work. A timeout's signal, or PySpark's own handler of Ctrl-C, ends
            # the wait with another error than KeyboardInterrupt.
            _interrupt(link.bridge, run_id)
            raise


def draw_scenarios(
    spark: SparkSession, model: str, rows: int, seed: int, as_float: bool
) -> DataFrame:
    with _link(spark) as link:
        try:
            return link.to_python(link.bridge.simulate(link.session, model, rows, seed, as_float))
        except Py4JJavaError as error:
            if error.java_exception.getClass().getSimpleName() == "InputException":
                raise InputError(error.java_exception.getMessage()) from None
            raise


def _interrupt(bridge: Any, run_id: str) -> None:
    """Asks until Java hears. After an interrupt py4j has it close connections, even a new one."""
    for pause in _PAUSES_SECONDS:
        time.sleep(pause)
        _hang_up(bridge._gateway_client)
        with suppress(Py4JError, ConnectionError):  # A JVM that has died never hears.
            bridge.interrupt(run_id)
            return


def _hang_up(client: Any) -> None:
    """PySpark gives each thread one connection, on which a request would queue behind the call."""
    connection = getattr(client, "get_thread_connection", lambda: None)()
    if connection is not None:
        connection.close()


@contextmanager
def _link(spark: SparkSession) -> Iterator[_Link]:
    try:
        if is_connect(spark):
            with connect_link(spark) as link:
                yield link
        else:
            yield ClassicLink(spark)
    except AttributeError as error:
        # Outside PySpark's own gateway, py4j fails while it handles an interrupt.
        if isinstance(error.__context__, KeyboardInterrupt):
            raise KeyboardInterrupt from None
        raise
