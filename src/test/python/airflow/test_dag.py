"""Runs the DAG in real Airflow 3, with the real spark-submit.

A script in front of spark-submit plays the cluster's part where a test needs a fault.
"""

import json
import os
import shlex
import shutil
import socket
import subprocess
from pathlib import Path

import pandas as pd
import pytest
from processes import Cluster, Spark

from platform_support import (
    EXAMPLE,
    EXAMPLE_TABLE,
    JAR,
    ROOT,
    SMALL,
    SMALL_OBJECTIVE,
    SPARK_SUBMIT,
    VENVS,
    example_objective,
    run,
    same,
    small_table,
)

AIRFLOW = VENVS / "airflow/bin"
DAGS = ROOT / "jobs/airflow"
# As in cluster mode, where spark-submit does not give the driver's exit code.
LOSE_EXIT_CODE = "submit; exit 0"


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    settings = {
        "AIRFLOW_HOME": str(tmp_path_factory.mktemp("airflow")),
        "AIRFLOW__CORE__DAGS_FOLDER": str(DAGS),
        "AIRFLOW__CORE__LOAD_EXAMPLES": "False",
        "AIRFLOW__CORE__DEFAULT_TASK_RETRY_DELAY": "0",
        "AIRFLOW_CONN_SPARK_DEFAULT": json.dumps({"conn_type": "spark", "host": "local[2]"}),
        "AIRFLOW_VAR_TAILBOUND_JAR": str(JAR),
        "PYTHONPATH": str(DAGS),
    }
    run(AIRFLOW / "airflow", "db", "migrate", env=os.environ | settings)
    return os.environ | settings


class Site:
    """The folders of one deployment."""

    def __init__(self, root, environment):
        self.root = root
        self.environment = environment
        self.published = root / "published/2026-11"
        self.log = ""
        self.variables = {"AIRFLOW_VAR_TAILBOUND_ROOT": str(root)}
        self.azure = f"abfss://{root.name}@risk.dfs.core.windows.net"

    def move_to_azure(self):
        """Neither side reaches Azure: Airflow gets a stand-in, and Spark the folder's own path."""
        self.variables["AIRFLOW_VAR_TAILBOUND_ROOT"] = self.azure

    def deliver(self, name, table):
        folder = self.root / "scenarios/2026-11" / name
        if isinstance(table, pd.DataFrame):
            folder.mkdir(parents=True, exist_ok=True)
            table.to_parquet(folder / "part-0.parquet", index=False)
        else:
            shutil.copytree(table, folder)
        (folder / "_SUCCESS").touch()

    def run_dag(self, problem, cluster="submit", **conf):
        script = self.root / "bin/spark-submit"
        script.parent.mkdir(exist_ok=True)
        script.write_text(
            f'#!/bin/bash\ncd "{self.root}"; set -- "${{@/#"{self.azure}"/$PWD}}"\n'
            'arguments=("$@"); out="${@: -3:1}"\n'
            f"submit() {{ {shlex.join(SPARK_SUBMIT)}"
            f' "${{arguments[@]}}"; }}\n{cluster}\n'
        )
        script.chmod(0o755)
        variables = self.variables | {
            "PATH": f"{script.parent}:{os.environ['PATH']}",
            "AIRFLOW_VAR_TAILBOUND_PROBLEM": str(problem),
        }
        states = self.root / "states.json"
        driver = Path(__file__).with_name("run_dag.py")
        self.log = run(
            AIRFLOW / "python", driver, json.dumps(conf), states, env=self.environment | variables
        )
        print(self.log)
        outcome = json.loads(states.read_text())
        return outcome["state"], outcome["tasks"]

    def small_problem(self, **changes):
        file = self.root / "problem.yaml"
        file.write_text(json.dumps(SMALL | changes))
        return file

    def files(self):
        return {path: path.read_bytes() for path in self.published.rglob("*") if path.is_file()}


@pytest.fixture
def site(tmp_path, environment):
    return Site(tmp_path, environment)


def test_a_retry_publishes_the_optimum_and_a_stale_result_never_replaces_it(site):
    site.deliver("fit", EXAMPLE_TABLE)
    site.deliver("held-out", pd.read_parquet(EXAMPLE_TABLE).assign(motor=lambda t: t.motor * 1.001))
    site.move_to_azure()
    site.variables["AIRFLOW_VAR_TAILBOUND_STORAGE"] = "lake"
    dies_once = '[ -e died ] || { touch died; mkdir -p "$out"; exit 137; }; submit'

    state, tasks = site.run_dag(EXAMPLE, dies_once)

    assert (state, tasks["solve"], tasks["publish"]) == ("success", ["success", 2], ["success", 1])
    current = json.loads((site.published / "current.json").read_text())
    assert current["status"] == "optimal"
    run_id = current["run_id"]
    result = json.loads((site.published / run_id / "result.json").read_text())
    held = json.loads((site.published / run_id / "held-out/result.json").read_text())
    assert (result["run_id"], result["objective"]["value"]) == (run_id, same(example_objective()))
    assert result["capital"] < held["capital"]
    assert (site.published / run_id / "report.html").exists()
    assert (site.published / run_id / "result.xlsx").exists()

    before = site.files()
    state, tasks = site.run_dag(EXAMPLE, f'cp -r runs/2026-11/{run_id} "$out"')

    assert (state, tasks["solve"]) == ("failed", ["failed", 3])
    assert f"run.json is from run {run_id}" in site.log
    assert site.files() == before


@pytest.mark.parametrize("cluster", ["submit", LOSE_EXIT_CODE])
def test_an_infeasible_problem_fails_at_once_with_its_reason(site, cluster):
    site.deliver("fit", small_table())
    site.deliver("held-out", small_table())

    state, tasks = site.run_dag(site.small_problem(bounds={"min": 2}), cluster)

    assert (state, tasks["solve"]) == ("failed", ["failed", 1])
    assert tasks["publish"][0] == "upstream_failed"
    [record] = site.root.glob("runs/2026-11/*/run.json")
    reason = json.loads(record.read_text())["message"]
    assert "capital" in reason
    assert f"AirflowFailException: {reason}" in site.log
    assert not site.published.exists()


def test_a_mix_that_fails_on_held_out_scenarios_is_not_published(site):
    site.deliver("fit", small_table())
    site.deliver("held-out", small_table() * 1.1)
    site.move_to_azure()

    state, tasks = site.run_dag(site.small_problem())

    assert (state, tasks["evaluate"][0], tasks["publish"]) == ("failed", "success", ["failed", 1])
    assert "capital has a CVaR of 44 against a max of 40" in site.log
    assert not site.published.exists()


@pytest.mark.platforms
def test_a_feasible_mix_is_published_as_such(site):
    site.deliver("fit", small_table())
    site.deliver("held-out", small_table())
    unproven = """submit && sed -i 's/"optimal"/"feasible"/' "$out/result.json\""""

    state, _ = site.run_dag(site.small_problem(), unproven)

    assert state == "success"
    assert json.loads((site.published / "current.json").read_text())["status"] == "feasible"
    assert "feasible, but not proven best" in site.log


@pytest.mark.platforms
@pytest.mark.parametrize(("cluster", "tries"), [("touch runs; submit", 1), ("exit 1", 3)])
def test_with_no_run_json_only_bad_input_is_final(site, cluster, tries):
    site.deliver("fit", small_table())
    site.deliver("held-out", small_table())

    state, tasks = site.run_dag(site.small_problem(), cluster)

    assert (state, tasks["solve"]) == ("failed", ["failed", tries])


@pytest.mark.platforms
def test_a_standalone_master_with_no_rest_port_runs_each_driver_once(site, tmp_path_factory):
    site.deliver("fit", small_table())
    site.deliver("held-out", small_table())
    scratch = tmp_path_factory.mktemp("standalone")
    with Cluster(Spark("spark4", scratch), scratch) as cluster, socket.socket() as deaf:
        cluster.start()
        deaf.bind(("127.0.0.1", 0))
        extra = {"deploy-mode": "cluster", "rest-port": deaf.getsockname()[1]}
        connection = {"conn_type": "spark", "host": cluster.url, "extra": extra}
        site.variables["AIRFLOW_CONN_SPARK_DEFAULT"] = json.dumps(connection)

        state, tasks = site.run_dag(site.small_problem())

        drivers = [driver["state"] for driver in cluster.state()["completeddrivers"]]
    assert (state, tasks["solve"], drivers) == ("success", ["success", 1], ["FINISHED"] * 2)
    [result] = site.published.glob("*/result.json")
    assert json.loads(result.read_text())["objective"]["value"] == same(SMALL_OBJECTIVE)


def test_a_limit_is_held_to_its_own_measure(site):
    limits = [
        {"name": "pml", "measure": "var", "max": 10, "var": 10.4, "cvar": 30},
        {"name": "wind", "measure": "var", "max": 10, "var": 11, "cvar": 31},
        {"name": "tail", "measure": "cvar", "max": 20, "var": 10, "cvar": 32},
        {"name": "watched", "measure": "var", "max": None, "var": 10, "cvar": 33},
    ]
    result = {"status": "feasible", "lines": [], "limits": limits}
    script = f"import tailbound_renewal as d; d.require_fit_to_publish({result}, {result}, 0.05)"

    check = subprocess.run(
        [AIRFLOW / "python", "-c", script], env=site.environment, capture_output=True, text=True
    )

    assert (
        "scenarios, wind has a VaR of 11 against a max of 10;"
        " tail has a CVaR of 32 against a max of 20: over"
    ) in check.stderr


def test_the_sensor_waits_for_both_tables_to_be_complete(site):
    site.deliver("fit", small_table())
    site.deliver("held-out", small_table())
    folders = sorted(site.root.glob("scenarios/2026-11/*"))
    script = (
        "import sys, tailbound_renewal as dag\n"
        "sys.exit(0 if dag.wait_for_scenarios.function(sys.argv[1:]) else 9)"
    )
    poke = [AIRFLOW / "python", "-c", script, *folders]

    assert subprocess.run(poke, env=site.environment).returncode == 0
    (folders[1] / "_SUCCESS").unlink()
    assert subprocess.run(poke, env=site.environment).returncode == 9
