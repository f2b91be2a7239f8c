"""Installs tailbound with pip, and uses it outside the checkout on the newest Spark and pandas."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import venv
import zipfile
from pathlib import Path

import pytest

from platform_support import (
    EXAMPLE,
    ROOT,
    SMALL,
    SMALL_OBJECTIVE,
    example_objective,
    run,
    same,
    small_table,
)

ON_BOTH_ENGINES = {"local": SMALL_OBJECTIVE, "spark": SMALL_OBJECTIVE}
SCRIPT = f"""
import sys, pandas, tailbound
assert tailbound.__file__.startswith(sys.prefix), tailbound.__file__
years = pandas.read_csv("years.csv").assign(note="text")
for engine in ("auto", "spark"):
    result = tailbound.solve(years, engine=engine, **{SMALL})
    print(result.document["input"]["engine"], result.objective)
"""


def install(requirement, folder):
    """A new environment. It borrows the large dependencies from this one, so pip finds them met."""
    venv.create(folder / "env", symlinks=True)
    packages = next(folder.glob("env/lib/*/site-packages"))
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    run(folder / "env/bin/python", "-m", "pip", "install", requirement, cwd=folder)
    small_table().to_csv(folder / "years.csv", index=False)
    return folder / "env/bin"


def solves_from_python(programs, folder):
    # The session that tailbound starts is the default one, so its web page is turned off here.
    options = {"PYSPARK_SUBMIT_ARGS": "--conf spark.ui.enabled=false pyspark-shell"}
    printed = run(programs / "python", "-c", SCRIPT, cwd=folder, env=os.environ | options)
    return {engine: float(value) for engine, value in map(str.split, printed.splitlines())}


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    """Built from a copy, since other suites may be running the checkout's jar."""
    folder, source = tmp_path_factory.mktemp("wheel"), tmp_path_factory.mktemp("source")
    for part in ("conf", "src/main"):
        shutil.copytree(ROOT / part, source / part)
    for file in (".gitignore", "LICENSE", "pom.xml", "pyproject.toml"):
        shutil.copy(ROOT / file, source)
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", folder, source)
    return next(folder.glob("tailbound-*-py3-none-any.whl"))


@pytest.fixture(scope="module")
def programs(wheel):
    return install(wheel, wheel.parent)


def test_the_wheel_has_the_jar_and_the_types(wheel):
    with zipfile.ZipFile(wheel) as archive:
        assert {"tailbound/tailbound.jar", "tailbound/py.typed"} <= set(archive.namelist())


def test_the_wheel_solves_from_python(programs, wheel):
    assert solves_from_python(programs, wheel.parent) == same(ON_BOTH_ENGINES)


@pytest.mark.parametrize(("choice", "engine"), [("auto", "local"), ("spark", "spark")])
def test_the_command_agrees_with_highs(choice, engine, programs, tmp_path):
    arguments = ["solve", EXAMPLE, "--engine", choice, "--out", "my result"]
    run(programs / "tailbound", *arguments, cwd=tmp_path)
    result = json.loads(Path(tmp_path, "my result/result.json").read_text())
    assert result["input"]["engine"] == engine
    assert result["objective"]["value"] == same(example_objective())


def test_the_command_keeps_the_exit_code(programs, wheel):
    problem = json.dumps(SMALL | {"bounds": {"min": 2}})
    command = [programs / "tailbound", "solve", problem, "--scenarios", "years.csv"]
    assert subprocess.run(command, cwd=wheel.parent, capture_output=True).returncode == 3


def test_a_missing_java_is_one_message(programs, wheel):
    bare = {"PATH": str(programs)}
    options = {"cwd": wheel.parent, "env": bare, "capture_output": True, "text": True}
    command = subprocess.run([programs / "tailbound", "--version"], **options)
    library = subprocess.run([programs / "python", "-c", SCRIPT], **options)

    assert command.returncode == 2
    assert command.stderr.startswith("tailbound: Java was not found. Install Java 17")
    assert "InputError: Java was not found" in library.stderr


@pytest.mark.platforms
@pytest.mark.skipif(not (shutil.which("git") and (ROOT / ".git").exists()), reason="not a clone")
def test_the_git_url_builds_the_jar_and_solves(tmp_path):
    commit = run("git", "rev-parse", "HEAD", cwd=ROOT).strip()
    programs = install(f"git+{ROOT.as_uri()}@{commit}", tmp_path)
    assert solves_from_python(programs, tmp_path) == same(ON_BOTH_ENGINES)
