"""With no session, a path or a pandas DataFrame is solved on the local engine."""

import json
import os
import subprocess

import numpy as np
import pandas as pd
import pytest
from pyspark import SparkContext
from pyspark.sql import SparkSession

import tailbound
from platform_support import (
    EXAMPLE,
    QUICK_JVM,
    SETTINGS,
    SMALL,
    SMALL_MIX,
    example_objective,
    interrupted_when,
    same,
    small_table,
)
from tailbound._local import is_meant_for_spark


@pytest.fixture(autouse=True)
def no_session(monkeypatch):
    assert SparkContext._active_spark_context is None
    monkeypatch.setenv("TAILBOUND_JAVA_OPTS", QUICK_JVM)


def test_a_problem_file_agrees_with_highs_and_starts_no_session():
    result = tailbound.solve(EXAMPLE)

    assert result.objective == same(example_objective())
    assert result.document["input"]["engine"] == "local"
    assert SparkContext._active_spark_context is None


def test_a_frame_is_solved_and_is_named_as_on_spark():
    table = small_table().rename(columns={"a": "tempête"}).assign(note="text")

    with pytest.warns(tailbound.TailboundWarning, match="note"):
        result = tailbound.solve(table, **SMALL)

    assert result.exposures.to_dict() == same({"tempête": 2, "b": SMALL_MIX["b"]})
    read = result.document["input"]
    assert (read["engine"], read["format"]) == ("local", "dataset")
    assert not any("scenarios.parquet" in text for text in result.files.values())


def test_evaluate_and_frontier_run_locally():
    measured = tailbound.evaluate(small_table(), exposures={"a": 2, "b": 1}, **SMALL)
    frontier = tailbound.frontier(small_table(), start=10, stop=20, points=2, **SMALL)

    assert (measured.capital, measured.breaches) == (same(50), ["capital"])
    assert list(frontier.points["expected_result"]) == same([0.8, 1.6])
    assert frontier.matches.empty
    assert frontier.match_exposures.empty


def test_a_frontier_matches_the_book_in_force():
    # In force, b earns 1.5 on a capital of 30. One unit of a earns 0.8 on 10, up to two units.
    lines = {"a": {"current": 0}, "b": {"current": 1}}
    frontier = tailbound.frontier(small_table(), points=2, lines=lines, **SMALL)

    assert frontier.matches["capital"].to_dict() == same({"same_capital": 30, "same_result": 18.75})
    assert list(frontier.matches["expected_result"]) == same([2.1, 1.5])
    assert list(frontier.match_exposures.loc["same_capital"]) == same([2, 1 / 3])
    assert SparkContext._active_spark_context is None


@pytest.mark.parametrize("in_a_file", [False, True])
@pytest.mark.parametrize("section", ["bounds", "lines"])
def test_a_series_by_line_keeps_the_problems_other_settings(section, in_a_file, tmp_path):
    problem = SMALL | {"bounds": {"min": 1}, "lines": {"a": {"premium": 1}}}
    if in_a_file:
        (tmp_path / "problem.json").write_text(json.dumps(problem))
        problem = tmp_path / "problem.json"
    by_line = {section: {"max": pd.Series({"a": 3, "b": 2})}}

    result = tailbound.solve(small_table(), problem, **by_line)

    # b stays on its min, and takes 30 of the 40. With its premium, a unit of a takes 9.
    assert result.exposures.to_dict() == same({"a": 10 / 9, "b": 1})


def test_signed_shares_come_from_a_series_of_steps():
    bounds = {"max": 2, "step": pd.Series({"a": 1, "b": 0.1}, dtype="float32")}
    changes = {"current": {"a": 1}, "turnover": {"max_changes": np.int64(1)}}

    signed = tailbound.solve(small_table(), **SMALL | {"bounds": bounds})
    one_change = tailbound.solve(small_table(), **SMALL | {"bounds": bounds} | changes)

    assert (signed.status, signed.exposures.to_dict()) == ("optimal", {"a": 2, "b": 0.6})
    assert signed.gap <= 1e-4
    assert one_change.exposures.to_dict() == {"a": 1, "b": 1}
    assert one_change.constraints["value"].iloc[-1] == 1


def test_a_limit_on_events_finds_its_labels_in_the_index():
    rows = [(1, 7, "FL", "a", 10.0), (1, 8, "GA", "a", 4.0), (1, 8, "GA", "b", 6.0)]
    losses = pd.DataFrame(rows, columns=["year", "event", "zone", "contract", "loss"])
    long = {"scenario": ["year"], "event": ["event"], "line": "contract", "value": "loss"}
    largest = {"return_period": 10, "basis": "occurrence"}

    result = tailbound.solve(
        losses.set_index(["year", "event", "zone"]),
        values="losses",
        long=long | {"count": 10},
        premium={"a": 3, "b": 2},
        limits=[
            {"name": "any", "max": 10, **largest},
            {"name": "florida", "max": 5, "events": {"where": {"zone": "FL"}}, **largest},
        ],
    )

    # Florida holds 10 a to 5, and the other event holds 4 a + 6 b to 10.
    assert result.exposures.to_dict() == same({"a": 0.5, "b": 4 / 3})
    assert result.limits["basis"].tolist() == ["occurrence"] * 2
    assert result.driving_events.loc["florida", "loss"].tolist() == same([5])


def test_a_var_limit_caps_the_var_and_not_the_cvar():
    years = pd.DataFrame({"a": [-10.0, -4] + [2] * 8})
    limit = {"alpha": 0.9, "measure": "var", "max": 6}

    with pytest.warns(tailbound.TailboundWarning, match="caps the VaR"):
        result = tailbound.solve(years, bounds={"max": 2}, limits=[limit])

    assert result.exposures.to_dict() == pytest.approx({"a": 1.5})
    assert result.limits.loc["capital", ["var", "cvar"]].tolist() == pytest.approx([6, 15])
    assert result.breaches == []


def test_bad_input_and_no_optimum_are_the_usual_errors():
    with pytest.raises(tailbound.InputError, match="row 1: column 'b' is null"):
        tailbound.solve(small_table().assign(b=[np.nan] + [5] * 9), **SMALL)
    with pytest.raises(tailbound.InfeasibleError):
        tailbound.solve(small_table(), **SMALL | {"bounds": {"min": 2}})
    with pytest.raises(tailbound.InputError, match="engine is 'lokal'"):
        tailbound.solve(small_table(), engine="lokal", **SMALL)


def test_a_jvm_that_fails_is_one_error(monkeypatch):
    monkeypatch.setenv("TAILBOUND_MEMORY", "lots")
    with pytest.raises(tailbound.TailboundError, match="-Xmxlots"):
        tailbound.solve(small_table(), **SMALL)


def test_classes_are_archived_once_and_a_bad_archive_does_no_harm(tmp_path, monkeypatch):
    log = tmp_path / "classes.log"
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.setenv("TAILBOUND_JAVA_OPTS", f"{QUICK_JVM} -Xlog:class+load:{log}:none")
    archived = "io.tailbound.solver.Solver source: shared objects file"

    tailbound.solve(small_table(), **SMALL)
    assert archived in log.read_text()

    [archive] = (tmp_path / "tailbound").iterdir()
    archive.unlink()
    archive.write_text("not an archive")
    assert tailbound.solve(small_table(), **SMALL).exposures.to_dict() == same(SMALL_MIX)
    assert archived not in log.read_text()


def test_a_cache_that_cannot_be_written_does_no_harm(tmp_path, monkeypatch):
    (tmp_path / "a file").touch()
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "a file"))

    assert tailbound.solve(small_table(), **SMALL).exposures.to_dict() == same(SMALL_MIX)


def test_an_interrupt_ends_the_jvm(tmp_path, monkeypatch):
    started = []

    class Watched(subprocess.Popen):
        def communicate(self, *arguments, **options):
            if "io.tailbound.Bridge" in self.args:
                started.append(self)
            return super().communicate(*arguments, **options)

    monkeypatch.setattr(subprocess, "Popen", Watched)
    os.mkfifo(tmp_path / "never.yaml")  # Reading it waits for a writer.

    with interrupted_when(lambda: started):
        tailbound.solve(small_table(), tmp_path / "never.yaml")

    assert started[0].wait(timeout=60) != 0


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("SPARK_REMOTE", "sc://127.0.0.1"),
        ("PYSPARK_SUBMIT_ARGS", "--master yarn pyspark-shell"),
        ("HADOOP_CONF_DIR", "/etc/hadoop"),
    ],
)
def test_a_process_that_is_told_of_a_cluster_keeps_to_spark(name, value, monkeypatch):
    assert not is_meant_for_spark()
    monkeypatch.setenv(name, value)
    assert is_meant_for_spark()


def test_a_filter_starts_a_session_which_later_calls_use(monkeypatch):
    options = "".join(f'--conf "{key}={value}" ' for key, value in SETTINGS.items())
    monkeypatch.setenv("PYSPARK_SUBMIT_ARGS", options + "pyspark-shell")
    with pytest.raises(tailbound.InputError, match=r"scenarios\.filter is Spark SQL"):
        tailbound.solve(small_table(), filter="a < 100", engine="local", **SMALL)

    try:
        results = [
            tailbound.solve(small_table(), filter="a < 100", **SMALL),
            tailbound.solve(small_table(), **SMALL),
            tailbound.solve(small_table(), engine="local", **SMALL),
        ]
    finally:
        if session := SparkSession.getActiveSession():
            session.stop()

    assert [each.document["input"]["engine"] for each in results] == ["spark", "spark", "local"]
    assert [each.exposures.to_dict() for each in results] == [same(SMALL_MIX)] * 3
