"""Each month: wait for the scenarios, solve, check the mix on held-out scenarios, and publish it.

It reads these Airflow Variables, and submits through the connection `spark_default`.

| Variable | Value |
| --- | --- |
| `tailbound_jar` | `tailbound.jar`, where `spark-submit` finds it |
| `tailbound_problem` | The problem file, where the driver finds it |
| `tailbound_root` | A folder or URI, as Spark spells it, that Airflow can read and write too |
| `tailbound_storage` | Optional: the id of Airflow's connection to that object store |
"""

from __future__ import annotations

import json
import logging
import re
import uuid
from collections.abc import Sequence
from datetime import datetime, timedelta, timezone
from typing import Any, cast

from airflow.providers.apache.spark.operators.spark_submit import SparkSubmitOperator
from airflow.sdk import DAG, Context, ObjectStoragePath, Param, Variable, get_current_context, task
from airflow.sdk.exceptions import AirflowException, AirflowFailException

# Bad input, no optimum, and stopped without a proof: another try would end the same way.
FINAL_EXIT_CODES = (2, 3, 4)
RESULT_FILES = ("result.json", "result.xlsx", "lines.csv", "report.html")
MEASURES = {"cvar": "CVaR", "var": "VaR"}
AZURE_URI = re.compile(r"(abfss?)://([^/@]+)@([^/.]+)[^/]*(.*)")

log = logging.getLogger(__name__)


def stored(location: str) -> ObjectStoragePath:
    """Airflow's path for a location that is spelled for Spark.

    In abfss://container@account, Airflow would take the container for the id of a connection.
    """
    connection = Variable.get("tailbound_storage", default=None)
    azure = AZURE_URI.fullmatch(location)
    if azure is None:
        return ObjectStoragePath(location, conn_id=connection)
    scheme, container, account, path = azure.groups()
    return ObjectStoragePath(
        f"{scheme}://{container}{path}", conn_id=connection, account_name=account
    )


class TailboundOperator(SparkSubmitOperator):
    """Runs a tailbound command, and gives the folder of its result.

    Each try has a new id and a folder of that name, so it shares nothing with an earlier try,
    even one whose driver still runs. The outcome is read from run.json, since spark-submit loses
    the exit code in cluster mode.
    """

    template_fields: Sequence[str] = (*SparkSubmitOperator.template_fields, "arguments", "runs")

    def __init__(self, *, arguments: list[Any], runs: Any, **kwargs: Any) -> None:
        # With this, spark-submit stays until a standalone master's driver ends.
        conf = {"spark.standalone.submit.waitAppCompletion": "true", **(kwargs.get("conf") or {})}
        # A durable task would wait for the driver of an earlier try, which has another id.
        super().__init__(**{**kwargs, "conf": conf, "durable": False})
        self.arguments = arguments
        self.runs = runs
        self.out = ""

    def execute(self, context: Context) -> str:  # type: ignore[override]
        run_id = f"{self.task_id}-{uuid.uuid4().hex}"
        self.out = f"{self.runs}/{run_id}"
        self.application_args = [*self.arguments, "--out", self.out, "--run-id", run_id]
        try:
            super().execute(context)
        except Exception as failure:
            if not (stored(self.out) / "run.json").exists():
                # A run that is refused its folder can leave only its exit code.
                if "Error code is: 2." in str(failure):
                    raise AirflowFailException(str(failure)) from None
                raise
            require_success(self.out, failure)
        else:
            require_success(self.out, None)
        return self.out

    def poll_until_complete(self, external_id: Any, context: Context) -> None:
        """Asks the master only about a run that has not ended, since its REST port may be off."""
        recorded = (stored(self.out) / "run.json").exists()
        if not recorded or read_own(self.out, "run.json")["exit_code"] is None:
            super().poll_until_complete(external_id, context)


def read_own(folder: str, name: str) -> dict[str, Any]:
    """A JSON file of the run that the folder is named after."""
    file = stored(folder) / name
    if not file.exists():
        raise AirflowException(f"The run left no {name}, so its driver did not get far.")
    content: dict[str, Any] = json.loads(file.read_text(encoding="utf-8"))
    if content["run_id"] != file.parent.name:
        raise AirflowException(f"{name} is from run {content['run_id']}, not {file.parent.name}.")
    return content


def require_success(folder: str, failure: Exception | None) -> None:
    run = read_own(folder, "run.json")
    if run["exit_code"] in FINAL_EXIT_CODES:
        raise AirflowFailException(run["message"]) from None
    if run["exit_code"] != 0:
        raise AirflowException(f"The run did not finish: {run['message']}") from failure


def exposures(result: dict[str, Any]) -> dict[str, float]:
    return {line["name"]: line["exposure"] for line in result["lines"]}


def require_fit_to_publish(solved: dict[str, Any], held: dict[str, Any], tolerance: float) -> None:
    """A mix that sits on a limit exceeds it on half of all fresh samples or more, by a little."""
    if solved["status"] not in ("optimal", "feasible"):
        raise AirflowFailException(solved["message"])
    if exposures(held) != exposures(solved):
        raise AirflowFailException("The held-out figures are of another mix. Clear 'evaluate'.")
    breaches = []
    for limit in held["limits"]:
        measure, most = limit.get("measure", "cvar"), limit["max"]
        if most is not None and limit[measure] > most + tolerance * abs(most):
            breaches.append(
                f"{limit['name']} has a {MEASURES[measure]} of {limit[measure]:,.6g}"
                f" against a max of {most:,.6g}"
            )
    if breaches:
        raise AirflowFailException(
            f"On the held-out scenarios, {'; '.join(breaches)}: over by more than {tolerance:.1%}."
            " Solve on more scenarios, or give the limit a confidence."
        )


@task(multiple_outputs=True)
def locate() -> dict[str, str]:
    """The period's folders."""
    context = get_current_context()
    run = context["dag_run"]
    period = context["params"]["period"] or f"{run.logical_date or run.run_after:%Y-%m}"
    root = Variable.get("tailbound_root").rstrip("/")
    return {
        "fit": f"{root}/scenarios/{period}/fit",
        "held_out": f"{root}/scenarios/{period}/held-out",
        "runs": f"{root}/runs/{period}",
        "published": f"{root}/published/{period}",
    }


@task.sensor(poke_interval=600, timeout=timedelta(days=7).total_seconds(), mode="reschedule")
def wait_for_scenarios(folders: list[str]) -> bool:
    """Spark writes _SUCCESS last, so a table that is still being written is not read."""
    return all((stored(folder) / "_SUCCESS").exists() for folder in folders)


@task
def publish(solved: str, evaluated: str, published: str) -> dict[str, Any]:
    """Copies the result under its run's id, then points current.json at it in one step."""
    result, held = read_own(solved, "result.json"), read_own(evaluated, "result.json")
    require_fit_to_publish(result, held, get_current_context()["params"]["tolerance"])
    run_id = result["run_id"]
    copy = stored(published) / run_id
    for source, target in ((solved, copy), (evaluated, copy / "held-out")):
        target.mkdir(parents=True, exist_ok=True)
        for name in RESULT_FILES:
            replace(target / name, (stored(source) / name).read_bytes())
    current = {"run_id": run_id, "status": result["status"], "gap": result["objective"]["gap"]}
    replace(copy.parent / "current.json", json.dumps(current).encode())
    if result["status"] == "feasible":
        gap = "unknown" if current["gap"] is None else f"{current['gap']:.2g}"
        log.warning("The mix is feasible, but not proven best: its gap is %s.", gap)
    return current


def replace(file: ObjectStoragePath, content: bytes) -> None:
    draft = file.with_name(f".{uuid.uuid4().hex}")
    draft.write_bytes(content)
    draft.replace(file)


with DAG(
    "tailbound_renewal",
    doc_md=__doc__,
    schedule="@monthly",
    start_date=datetime(2026, 1, 1, tzinfo=timezone.utc),
    catchup=False,
    max_active_runs=1,
    default_args={"retries": 2},
    params={
        "period": Param(
            None,
            type=["null", "string"],
            pattern=r"^\w[\w-]*$",
            description="The folder under scenarios/. By default the run's month, as 2027-01.",
        ),
        "tolerance": Param(
            0.05,
            type="number",
            minimum=0,
            description="The share of its max by which a limit may be over on held-out scenarios.",
        ),
    },
) as dag:
    folders: Any = locate()
    problem = "{{ var.value.tailbound_problem }}"
    job: dict[str, Any] = {
        "name": "tailbound",
        "application": "{{ var.value.tailbound_jar }}",
        "java_class": "io.tailbound.cli.Main",
        "runs": folders["runs"],
    }
    solve = TailboundOperator(
        task_id="solve", arguments=["solve", problem, "--scenarios", folders["fit"]], **job
    )
    held_out = ["--scenarios", folders["held_out"]]
    mix = ["--exposures", "{{ ti.xcom_pull(task_ids='solve') }}/result.json"]
    evaluate = TailboundOperator(
        task_id="evaluate", arguments=["evaluate", problem, *held_out, *mix], **job
    )
    wait_for_scenarios([folders["fit"], folders["held_out"]]) >> solve >> evaluate
    publish(cast(str, solve.output), cast(str, evaluate.output), folders["published"])
