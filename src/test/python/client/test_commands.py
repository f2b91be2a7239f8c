import html
import json
import math
import pickle
import signal
from statistics import NormalDist

import numpy as np
import pandas as pd
import pytest
from py4j.clientserver import ClientServerConnection
from py4j.protocol import Py4JError

import tailbound
from platform_support import (
    EXAMPLE,
    PATIENCE_SECONDS,
    SMALL,
    SMALL_MIX,
    SMALL_OBJECTIVE,
    endless_table,
    example_objective,
    interrupted_when,
    same,
    small_table,
    stalled_table,
    wait_for,
)

pytestmark = pytest.mark.usefixtures("spark")

NORMAL = {"lines": {"x": {"law": "normal", "sd": 1, "expected_result": 1}}}


def test_solve_gives_the_closed_form_as_tables():
    result = tailbound.solve(small_table(), **SMALL)

    assert result.status == "optimal"
    assert result.exposures.to_dict() == same(SMALL_MIX)
    assert (result.objective, result.expected_result, result.capital) == same((-2.6, 2.6, 40))
    assert result.lines["capital"].tolist() == same([20, 20])
    assert result.limits.loc["capital", "multiplier"] == pytest.approx(0.05, rel=1e-5)
    assert result.lines["current"].isna().all()
    assert result.constraints.empty
    assert result.breaches == []
    assert pickle.loads(pickle.dumps(result)).lines.equals(result.lines)


def test_a_problem_file_agrees_with_highs():
    assert tailbound.solve(EXAMPLE).objective == same(example_objective())


def test_paths_follow_pythons_working_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    small_table().to_csv("my years.csv", index=False)
    (tmp_path / "terms.csv").write_text("name,max\na,1\nb,2\n")
    (tmp_path / "conf").mkdir()
    (tmp_path / "conf/p.json").write_text(json.dumps(SMALL))
    in_dict = {**SMALL, "scenarios": {"path": "my years.csv"}, "lines": "terms.csv"}

    for result in (
        tailbound.solve("my years.csv", lines="terms.csv", **SMALL),
        tailbound.solve("my years.csv", "conf/p.json", lines="terms.csv"),
        tailbound.solve(problem=in_dict),
    ):
        assert result.exposures.to_dict() == same({"a": 1, "b": 1})


def test_where_chooses_rows_and_terms_keep_their_headings(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "t.csv").write_text("basis,a\nnet,1\nnet,3\ngross,50\n")
    (tmp_path / "terms.csv").write_text("name,EPI\na,5\n")
    result = tailbound.solve(
        "t.csv",
        values="losses",
        where={"basis": "net"},
        bounds={"max": 1},
        lines={"path": "terms.csv", "columns": {"EPI": "premium"}},
        limits=[{"name": "capital", "alpha": 0.5}],
    )
    assert result.expected_result == pytest.approx(5 - 2)


def test_settings_and_overrides_replace_those_of_a_file(tmp_path):
    problem = tmp_path / "problem.yaml"
    problem.write_text(json.dumps(SMALL))
    result = tailbound.solve(
        small_table(),
        problem,
        bounds={"max": math.inf},
        overrides={"limits.capital.max": np.int64(50)},
    )
    assert result.exposures.to_dict() == same({"a": 5, "b": 0})


def test_a_catalog_table_is_read_by_name(spark):
    rows = ", ".join(f"({a}D, {b}D)" for a, b in small_table().to_numpy())
    spark.sql(f"CREATE TEMP VIEW years AS SELECT * FROM VALUES {rows} AS t(a, b)")
    assert tailbound.solve(table="years", **SMALL).objective == same(SMALL_OBJECTIVE)


def test_evaluate_takes_a_result_or_a_series_and_names_breaches():
    best = tailbound.solve(small_table(), **SMALL)
    again = tailbound.evaluate(small_table(), exposures=best, **SMALL)
    over = tailbound.evaluate(small_table(), exposures=pd.Series({"b": 3, "a": 1}), **SMALL)

    assert (again.status, again.capital, again.breaches) == ("evaluated", same(40), [])
    assert (over.capital, over.breaches) == (same(100), ["capital", "b"])


def test_frontier_follows_the_closed_form():
    curve = tailbound.frontier(small_table(), start=10, stop=70, points=3, **SMALL)

    assert curve.points.index.tolist() == same([10, 40, 70])
    assert curve.points["expected_result"].tolist() == same([0.8, 2.6, 4.1])
    assert curve.points["multiplier"].tolist() == pytest.approx([0.08, 0.05, 0.05], rel=1e-5)
    assert curve.exposures["b"].tolist() == same([0, 2 / 3, 5 / 3])


def test_a_frontier_point_without_a_mix_holds_no_figures():
    settings = SMALL | {"bounds": {"min": 1, "max": 2}}
    curve = tailbound.frontier(small_table(), start=10, stop=50, points=2, **settings)

    assert curve.points["status"].tolist() == ["infeasible", "optimal"]
    assert curve.points.iloc[0].drop("status").isna().all()
    assert curve.exposures.iloc[0].isna().all()


def test_simulated_scenarios_have_the_laws_cvar():
    years = tailbound.simulate(NORMAL, 2e5, seed=7)
    result = tailbound.evaluate(years, exposures={"x": 1}, limits=[{"name": "c", "alpha": 0.95}])

    normal = NormalDist()
    assert result.capital == pytest.approx(normal.pdf(normal.inv_cdf(0.95)) / 0.05 - 1, abs=0.03)
    assert result.document["scenarios"] == 200_000
    assert tailbound.simulate(NORMAL, 5, as_float=True).dtypes == [("x", "float")]


def test_an_infeasible_problem_raises_and_has_no_mix():
    with pytest.raises(tailbound.InfeasibleError, match="capital") as caught:
        tailbound.solve(small_table(), **SMALL | {"bounds": {"min": 2}})

    error = pickle.loads(pickle.dumps(caught.value))
    assert str(error) == error.result.message
    assert "capital" in error.result.conflict
    for figure in ("exposures", "objective", "lines", "breaches"):
        with pytest.raises(tailbound.TailboundError, match="no mix"):
            getattr(error.result, figure)


def test_an_unbounded_problem_raises_and_names_the_line():
    with pytest.raises(tailbound.UnboundedError) as caught:
        tailbound.solve(small_table().assign(gift=1.0), limits=SMALL["limits"])
    assert "gift" in caught.value.result.conflict


def test_a_stopped_run_raises():
    years = tailbound.simulate(NORMAL, 3_000_000)
    limits = [{"name": "capital", "alpha": 0.99, "max": 1}]
    with pytest.raises(tailbound.StoppedError) as caught:
        tailbound.solve(years, limits=limits, solver={"max_scans": 1, "time_limit": "0.001s"})
    assert caught.value.result.status == "stopped"


def jobs_from_now(spark):
    """The tracker hears late that an earlier job has ended."""
    spark.sparkContext._jsc.sc().listenerBus().waitUntilEmpty(1000 * PATIENCE_SECONDS)
    return spark.sparkContext.statusTracker().getActiveJobsIds


def time_out(*_):
    raise SystemExit


@pytest.mark.parametrize(
    ("table", "handler", "error"),
    [
        (endless_table, signal.default_int_handler, KeyboardInterrupt),
        (stalled_table, signal.default_int_handler, KeyboardInterrupt),
        (stalled_table, time_out, SystemExit),
        (stalled_table, "PySpark's", (KeyboardInterrupt, Py4JError)),
    ],
)
def test_an_interrupt_cancels_the_job_and_keeps_the_session(spark, table, handler, error):
    active_jobs = jobs_from_now(spark)
    handler = handler if callable(handler) else signal.getsignal(signal.SIGINT)

    with interrupted_when(active_jobs, handler, error):
        tailbound.solve(table(spark), **SMALL)

    wait_for(lambda: not active_jobs(), "the job to be cancelled")
    assert tailbound.solve(small_table(), **SMALL).objective == same(SMALL_OBJECTIVE)


def test_a_request_to_interrupt_that_is_lost_is_sent_again(spark, monkeypatch):
    active_jobs, lost = jobs_from_now(spark), []
    send = ClientServerConnection.send_command

    def lossy(connection, command):
        if "\ninterrupt\n" in command and not lost:
            lost.append(command)
            raise ConnectionResetError
        return send(connection, command)

    monkeypatch.setattr(ClientServerConnection, "send_command", lossy)

    with interrupted_when(active_jobs, time_out, SystemExit):
        tailbound.solve(stalled_table(spark), **SMALL)

    assert lost
    wait_for(lambda: not active_jobs(), "the job to be cancelled")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"limits": [{"alpha": 99.5, "max": 1}]}, "0.995"),
        ({"lines": {"c": {"max": 1}}}, "'c'"),
        ({"weights": "a"}, "Did you mean 'weight'"),
        ({"limits": [{"alpha": 0.9, "max": math.nan}]}, r"limits\[0\].max is NaN"),
        ({"lines": {"a": {"premium": pd.NA}}}, "lines.a.premium is NaN"),
        ({"scenarios": "no-such-table.csv"}, "no-such-table.csv"),
        ({"scenarios": [[1, 2], [3, 4]]}, "builtins.list"),
    ],
)
def test_bad_input_is_a_plain_error(change, message):
    with pytest.raises(tailbound.InputError, match=message) as caught:
        tailbound.solve(**{"scenarios": small_table()} | SMALL | change)
    assert "io.tailbound" not in str(caught.value)


def test_bad_models_and_mixes_are_plain_errors():
    with pytest.raises(tailbound.InputError, match="lognormal"):
        tailbound.simulate({"lines": {"x": {"law": "lognormol"}}}, 10)
    with pytest.raises(tailbound.InputError, match="whole number"):
        tailbound.simulate(NORMAL, 10.5)
    with pytest.raises(tailbound.InputError, match="no names"):
        tailbound.evaluate(small_table(), exposures=[1, 2], **SMALL)
    with pytest.raises(tailbound.InputError, match="'a' twice"):
        tailbound.evaluate(small_table(), exposures=pd.Series([1, 2], ["a", "a"]), **SMALL)


def test_a_notebook_shows_the_report_and_names_stay_text():
    names = ['"><b>x</b>', "=1+1"]
    result = tailbound.solve(small_table().set_axis(names, axis="columns"), **SMALL)

    assert result.exposures.index.tolist() == names
    assert html.unescape(result._repr_html_().split('srcdoc="')[1].split('"')[0]) == result.report
    assert "<b>x</b>" not in result.report
    assert "=1+1" in repr(result)
