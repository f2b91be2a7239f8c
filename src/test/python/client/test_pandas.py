"""A pandas DataFrame gives the clean table's answer, or an error that names the cause."""

from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

import tailbound
from platform_support import QUICK_JVM, SMALL, SMALL_MIX, same, small_table


@pytest.fixture(autouse=True, params=["spark", "local"])
def engine(request, spark, monkeypatch):
    """Runs each test on both engines. Beside the session, the local one is taken when it can be."""
    monkeypatch.setenv("TAILBOUND_JAVA_OPTS", QUICK_JVM)
    monkeypatch.setattr("tailbound._api.is_meant_for_spark", lambda: request.param == "spark")


def mix(table, **settings):
    return tailbound.solve(table, **SMALL | settings).exposures.to_dict()


@pytest.mark.parametrize("dtype", ["float16", "float32", "Float64", "Int8", "object", "Sparse"])
def test_every_numeric_type_is_read(dtype):
    assert mix(small_table().astype(dtype)) == same(SMALL_MIX)


def test_unsigned_integers_and_decimals_are_read():
    table = small_table()
    losses = pd.DataFrame(
        {"a": (2 - table["a"]).astype("uint64"), "b": (5 - table["b"]).map(Decimal)}
    )
    premiums = {"a": {"premium": 2}, "b": {"premium": 5}}
    assert mix(losses, values="losses", lines=premiums) == same(SMALL_MIX)


@pytest.mark.parametrize(
    ("cell", "dtype"),
    [(np.nan, "float64"), (np.inf, "float64"), (pd.NA, "Int64"), (None, object), ("n/a", object)],
)
def test_a_missing_loss_is_refused(cell, dtype):
    table = small_table().assign(b=pd.Series([cell] + [5] * 9, dtype=dtype))
    with pytest.raises(tailbound.InputError, match="'b'"):
        mix(table)
    assert mix(table, exclude=["b"]) == same({"a": 2})


def test_a_column_with_no_values_is_refused():
    with pytest.raises(tailbound.InputError, match="'b'"):
        mix(small_table().assign(b=None))


def test_times_and_categories_never_become_lines():
    table = small_table().assign(
        when=pd.date_range("2026-01-01", periods=10),
        wait=pd.to_timedelta(range(10), unit="D"),
        cover=pd.period_range("2001-01", periods=10, freq="M"),
        zone=pd.Categorical(["north", "south"] * 5),
    )
    with pytest.warns(tailbound.TailboundWarning) as warnings:
        assert mix(table) == same(SMALL_MIX)
    said = " ".join(str(warning.message) for warning in warnings)
    assert all(name in said for name in ("when", "wait", "cover", "zone"))


@pytest.mark.parametrize(
    "labels", [pd.period_range("2001", periods=10, freq="Y"), pd.Categorical([1, 2] * 5)]
)
def test_labels_that_look_like_numbers_must_be_named_or_excluded(labels):
    table = small_table().assign(label=labels)
    with pytest.raises(tailbound.InputError, match="'label' is stored as text"):
        mix(table)
    assert mix(table, exclude=["label"]) == same(SMALL_MIX)


def test_the_index_is_never_a_line():
    shuffled = small_table().sample(frac=1, random_state=1)
    assert mix(shuffled) == same(SMALL_MIX)
    with pytest.warns(tailbound.TailboundWarning, match="index 'size' was left out"):
        assert mix(shuffled.rename_axis("size")) == same(SMALL_MIX)


def test_the_index_may_hold_weights_and_keys():
    weighted = small_table().head(2).set_axis(pd.Index([0.1, 0.9], name="p"))
    assert mix(weighted, weight="p") == same(SMALL_MIX)

    long = small_table().rename_axis(index="year", columns="contract").stack().to_frame("result")
    keys = {"scenario": ["year"], "line": "contract", "value": "result", "count": 10}
    assert mix(long, long=keys) == same(SMALL_MIX)


def test_columns_named_by_numbers_are_lines():
    assert mix(pd.DataFrame(small_table().to_numpy())) == same({"0": 2, "1": 2 / 3})


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (small_table().set_axis(["a", "a"], axis="columns"), "two columns named 'a'"),
        (small_table().set_axis([1, "1"], axis="columns"), "two columns named '1'"),
        (pd.concat({"loss": small_table()}, axis="columns"), "several levels"),
        (small_table().rename(index={9: "Total"}), "row 'Total' looks like totals"),
        (small_table().assign(All=lambda t: t["a"] + t["b"]), "column 'All' looks like totals"),
        (small_table().head(0), "no (rows|scenarios)|empty"),
        (pd.DataFrame(), "no columns"),
    ],
)
def test_a_doubtful_frame_is_refused(table, message):
    with pytest.raises(tailbound.InputError, match=message):
        mix(table)


def test_terms_come_from_a_frame_and_its_columns_select_lines():
    terms = pd.DataFrame({"max": [np.inf, 0.125], "region": ["US", "EU"]}, index=["a", "b"])
    cap = [{"name": "us", "sum": {"where": {"region": "US"}}, "max": 3}]
    assert mix(small_table(), lines=terms, constraints=cap) == same({"a": 3, "b": 0.125})


def test_terms_with_nan_or_without_names_are_refused():
    with pytest.raises(tailbound.InputError, match="NaN in the column 'premium'"):
        mix(small_table(), lines=pd.DataFrame({"name": ["a", "b"], "premium": [1, np.nan]}))
    with pytest.raises(tailbound.InputError, match=r"NaN in the column 'step'.*'none'"):
        mix(small_table(), lines=pd.DataFrame({"name": ["a", "b"], "step": [1, np.nan]}))
    with pytest.raises(tailbound.InputError, match="no column 'name'"):
        mix(small_table(), lines=pd.DataFrame({"premium": [1, 2]}))
