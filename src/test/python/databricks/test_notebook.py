"""Runs the notebook's Python cells in order, on a local session that is already running."""

import ast

import pytest

from platform_support import ROOT, launcher_objective, same, start_spark

NOTEBOOK = ROOT / "jobs/databricks/renewal.py"


@pytest.fixture
def spark():
    session = start_spark("local[2]")
    yield session
    session.stop()


def run_cell(cell, names):
    """Gives the HTML of the cell's last expression, if it ends with one."""
    tree = ast.parse(cell)
    last = tree.body.pop() if tree.body and isinstance(tree.body[-1], ast.Expr) else None
    exec(compile(tree, NOTEBOOK, "exec"), names)
    return last and eval(compile(ast.Expression(last.value), NOTEBOOK, "eval"), names)._repr_html_()


def test_the_notebook_walks_through_the_renewal(spark, monkeypatch, capsys):
    monkeypatch.chdir(NOTEBOOK.parent)
    source = NOTEBOOK.read_text()
    names = {}

    shown = [run_cell(cell, names) for cell in source.split("# COMMAND ----------")]

    assert source.startswith("# Databricks notebook source\n")
    assert names["spark"] is spark
    assert names["best"].objective == same(launcher_objective(ROOT / "conf/renewal.yaml"))
    assert names["best"].breaches == []
    assert (names["curve"].points["status"] == "optimal").all()
    assert "capital" in capsys.readouterr().out  # The reason why a tenth is too little.
    halves = [names[half].document["scenarios"] for half in ("trial", "held_out")]
    assert sum(halves) == names["best"].document["scenarios"]
    assert [html.split()[0][:7] for html in shown if html].count("<iframe") == 1
    assert spark.range(3).count() == 3
