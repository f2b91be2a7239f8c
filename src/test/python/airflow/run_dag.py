"""Runs the DAG once in Airflow's environment, and writes the states: run_dag.py CONF OUT."""

import json
import sys
from datetime import datetime, timezone
from pathlib import Path

from tailbound_renewal import dag

run = dag.test(
    logical_date=datetime(2026, 11, 1, tzinfo=timezone.utc), run_conf=json.loads(sys.argv[1])
)
tasks = {task.task_id: [task.state, task.try_number] for task in run.get_task_instances()}
Path(sys.argv[2]).write_text(json.dumps({"state": run.state, "tasks": tasks}))
