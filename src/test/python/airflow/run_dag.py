"""Runs the DAG once in Airflow's environment, and writes the states: run_dag.py CONF OUT."""

import json
import os
import sys
from datetime import datetime, timezone
from pathlib import Path

import fsspec
from airflow.sdk.io import attach
from fsspec.implementations.dirfs import DirFileSystem
from fsspec.implementations.local import LocalFileSystem
from tailbound_renewal import dag


class Lake(DirFileSystem):
    """Stands in for the Azure account "risk". Its containers are folders beside OUT."""

    protocol = "abfss"
    sep = "/"

    def __init__(self, account_name):
        assert account_name == "risk"
        super().__init__(str(Path(sys.argv[2]).parents[1]), LocalFileSystem())

    @classmethod
    def _strip_protocol(cls, path):
        return path.removeprefix("abfss://").rstrip("/")

    def _join(self, path):
        return super()._join(self._strip_protocol(path))


if connection := os.environ.get("AIRFLOW_VAR_TAILBOUND_STORAGE"):
    # Only the connection leads to the files: a path that lost it fails.
    fsspec.register_implementation("abfss", type("Nowhere", (Lake,), {"exists": None}), True)
    attach("abfss", connection, fs=Lake("risk"))
else:
    fsspec.register_implementation("abfss", Lake, clobber=True)

run = dag.test(
    logical_date=datetime(2026, 11, 1, tzinfo=timezone.utc), run_conf=json.loads(sys.argv[1])
)
tasks = {task.task_id: [task.state, task.try_number] for task in run.get_task_instances()}
Path(sys.argv[2]).write_text(json.dumps({"state": run.state, "tasks": tasks}))
