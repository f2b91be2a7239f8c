"""The README's two commands in a fresh copy of the project, under each current JDK."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from platform_support import (
    EXAMPLE,
    EXAMPLE_TABLE,
    PATIENCE_SECONDS,
    ROOT,
    VENVS,
    example_objective,
    same,
)

pytestmark = pytest.mark.platforms


def find_jdk(major):
    named = os.environ.get("TAILBOUND_JDKS", "").split(os.pathsep)
    for home in [*map(Path, filter(None, named)), *Path("/usr/lib/jvm").glob("*")]:
        release = home / "release"
        if release.exists() and re.search(rf'JAVA_VERSION="{major}\b', release.read_text()):
            return home
    pytest.skip(f"No JDK {major} is in /usr/lib/jvm, or among the homes in TAILBOUND_JDKS.")


@pytest.mark.parametrize("major", [21, 25])
def test_the_launcher_builds_and_solves_and_refuses_only_what_needs_spark(major, tmp_path):
    environment = os.environ | {"JAVA_HOME": str(find_jdk(major))}
    for folder in ("conf", "data-samples", "jobs", "src/main"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    shutil.copy(ROOT / "pom.xml", tmp_path)

    def solve(*more):
        command = [tmp_path / "jobs/tailbound", "solve", EXAMPLE, "--out", tmp_path / "out", *more]
        return subprocess.run(
            command, env=environment, capture_output=True, text=True, timeout=PATIENCE_SECONDS
        )

    def check(run, engine):
        assert run.returncode == 0, run.stderr
        result = json.loads((tmp_path / "out/result.json").read_text())
        assert result["input"]["engine"] == engine
        assert result["objective"]["value"] == same(example_objective())
        assert "WARNING" not in run.stderr

    check(solve(), "local")
    assert (tmp_path / "target/launcher/classes.jsa").exists()
    check(solve("--scenarios", f"{EXAMPLE_TABLE}/*/*.parquet"), "local")
    on_spark = solve("--engine", "spark")
    if major == 21:
        check(on_spark, "spark")
    else:
        assert on_spark.returncode == 2
        assert "cannot run on Java 25. Use Java 17 or 21" in on_spark.stderr


def test_on_jdk_25_the_checks_take_an_earlier_jdk_or_say_which_to_install(tmp_path):
    earlier = find_jdk(21)
    check = shutil.copytree(ROOT / "jobs", tmp_path / "jobs") / "check"
    # The copy sees none of this machine's JDKs, and its Maven only says which one it was given.
    check.write_text(check.read_text().replace("/usr/lib/jvm", str(tmp_path / "none")))
    (tmp_path / "mvn").write_text('#!/bin/sh\necho "Maven: $JAVA_HOME $(command -v java)"\n')
    (tmp_path / "mvn").chmod(0o755)
    settings = {"JAVA_HOME": str(find_jdk(25)), "PATH": f"{tmp_path}:{os.environ['PATH']}"}

    def run_with(homes):
        environment = os.environ | settings | {"TAILBOUND_JDKS": homes}
        return subprocess.run([check, "lint-java"], env=environment, capture_output=True, text=True)

    refused, helped = run_with(""), run_with(f"{find_jdk(25)}:{earlier}")

    assert (refused.returncode, refused.stdout) == (2, "")
    assert "cannot run on Java 25. Install JDK 17 or 21" in refused.stderr
    assert helped.returncode == 0, helped.stderr
    assert f"Maven: {earlier} {earlier}/bin/java" in helped.stdout


@pytest.mark.parametrize("major", [21, 25])
@pytest.mark.parametrize("engine", ["local", "spark"])
def test_the_python_command_solves_with_no_warning_from_java(major, engine, tmp_path):
    settings = {"JAVA_HOME": str(find_jdk(major)), "PYTHONPATH": str(ROOT / "src/main/python")}
    command = [VENVS / "newest/bin/python", "-m", "tailbound", "solve", EXAMPLE, "--engine", engine]

    run = subprocess.run(
        [*command, "--out", tmp_path],
        env=os.environ | settings,
        capture_output=True,
        text=True,
        timeout=PATIENCE_SECONDS,
    )

    assert run.returncode == 0, run.stderr
    assert "WARNING" not in run.stderr
    result = json.loads((tmp_path / "result.json").read_text())
    assert result["objective"]["value"] == same(example_objective())
