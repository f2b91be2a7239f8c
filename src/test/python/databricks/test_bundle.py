"""Checks the bundle's jobs with Databricks' own library. Nothing here reaches a workspace."""

import json
import os
import re
import shutil

import pytest
import yaml
from databricks.bundles.jobs import Job

from platform_support import JAR, ROOT, SPARK_SUBMIT, launcher_objective, run, same

BUNDLE = yaml.safe_load((ROOT / "jobs/databricks/databricks.yml").read_text())
JOBS = BUNDLE["resources"]["jobs"]


@pytest.mark.parametrize("name", JOBS)
def test_databricks_reads_every_key_of_the_job(name):
    assert Job.from_dict(JOBS[name]).as_dict() == JOBS[name]


def test_databricks_would_refuse_a_misspelt_key():
    task = {"task_key": "solve", "spark_jar_task": {"main_class": "Main"}}
    with pytest.raises(ValueError, match="main_class"):
        Job.from_dict({"tasks": [task]})


@pytest.mark.parametrize("name", BUNDLE["targets"])
def test_the_target_meets_the_rules_of_its_mode(name):
    """The rules are those of validate_target_mode.go, in Databricks' command line."""
    target = BUNDLE["targets"][name]
    workspace = BUNDLE["workspace"] | target.get("workspace", {})
    presets = BUNDLE.get("presets", {}) | target.get("presets", {})
    names_the_user = re.compile(r"\$\{workspace\.current_user\.(short_name|userName)\}").search

    assert target["mode"] in ("development", "production")
    if target["mode"] == "production":
        assert target["workspace"]["root_path"]
    else:
        if workspace.get("root_path", "").startswith("~/"):  # Only here does ~ mean the user.
            del workspace["root_path"]
        personal = [value for key, value in workspace.items() if key.endswith("_path")]
        personal += [value for key, value in presets.items() if key == "name_prefix"]
        assert [value for value in personal if not names_the_user(value)] == []
        assert presets.get("trigger_pause_status") != "UNPAUSED"


@pytest.mark.parametrize("name", JOBS)
def test_each_task_has_compute_and_the_parameters_that_it_names(name):
    job = JOBS[name]
    environments = [each["environment_key"] for each in job.get("environments", [])]

    for task in job["tasks"]:
        assert ("new_cluster" in task) != (task.get("environment_key") in environments)
        named = re.findall(r"\{\{job\.parameters\.(\w+)\}\}", json.dumps(task))
        assert set(named) == {parameter["name"] for parameter in job["parameters"]}


def test_each_reference_is_to_a_declared_variable_or_to_what_the_command_line_sets():
    given = {"bundle.target", "workspace.artifact_path", "workspace.current_user.short_name"}

    references = set(re.findall(r"\$\{([^}]*)\}", json.dumps(BUNDLE)))

    assert references - given == {f"var.{name}" for name in BUNDLE["variables"]}


def test_the_jar_task_solves_on_local_spark(tmp_path):
    for folder in ("conf", "data-samples"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    job = JOBS["renewal"]
    references = {"{{task.run_id}}": "1234"} | {
        f"{{{{job.parameters.{p['name']}}}}}": p["default"].replace("${var.volume}", str(tmp_path))
        for p in job["parameters"]
    }
    task = job["tasks"][0]["spark_jar_task"]
    arguments = [references.get(word, word) for word in task["parameters"]]

    run(
        *SPARK_SUBMIT,
        *("--master", "local[2]", "--class", task["main_class_name"], JAR, *arguments),
        env=os.environ | {"DATABRICKS_RUNTIME_VERSION": "17.3"},
        cwd=tmp_path,
    )

    result = json.loads((tmp_path / "results/renewal/result.json").read_text())
    assert (result["run_id"], result["input"]["engine"]) == ("1234", "spark")
    assert result["objective"]["value"] == same(launcher_objective(ROOT / "conf/renewal.yaml"))
