"""What a notebook has at hand gives the answer of the same problem written out in full."""

import json

import numpy as np
import pandas as pd
import pytest

import tailbound
from platform_support import SMALL, SMALL_MIX, same, small_table

pytestmark = pytest.mark.usefixtures("spark")

LIMITS = SMALL["limits"]
PREMIUM = pd.Series({"b": 5, "a": 2})
# The losses that the small table has before these premiums.
LOSSES = pd.DataFrame({"a": [12.0] + [0] * 9, "b": [35.0] + [0] * 9})


@pytest.fixture(scope="module")
def sparse():
    return pytest.importorskip("scipy.sparse")


def mix(scenarios, problem=None, **settings):
    return tailbound.solve(scenarios, problem, **SMALL | settings).exposures.to_dict()


@pytest.mark.parametrize(
    "form",
    [np.asfortranarray, np.ma.asarray, lambda x: x.astype("int8"), lambda x: x.astype(">f4")],
)
def test_an_array_has_a_line_in_each_column(form):
    assert mix(form(small_table().to_numpy()), names=np.array(["a", "b"])) == same(SMALL_MIX)


def test_records_a_series_and_a_vector_are_scenarios():
    assert mix(small_table().to_records(index=False)) == same(SMALL_MIX)
    assert mix(small_table()["b"]) == same({"b": 4 / 3})
    assert mix(small_table()["b"].to_numpy()) == same({"0": 4 / 3})


def test_a_matrix_takes_its_terms_weights_and_mix_in_order():
    terms = {"values": "losses", "premium": np.array([2, 5]), "weight": np.array([1, 9])}
    years = LOSSES.to_numpy()[:2]

    assert mix(years, bounds={"max": [1, 9]}, **terms) == same({"0": 1, "1": 1})
    assert tailbound.evaluate(years, exposures=np.ones(2), **SMALL, **terms).capital == same(40)


@pytest.mark.parametrize("engine", ["local", "spark"])
def test_a_sparse_matrix_keeps_its_order_its_empty_lines_and_its_weights(sparse, engine):
    # The cell of line 10 is stored in two parts, whose sum does not fit their type.
    cells = np.array([48, 70, 70, 0], dtype="int8"), ([0, 0, 0, 1], [2, 10, 10, 3])
    years = sparse.coo_array(cells, shape=(2, 12))
    premium = np.zeros(12)
    premium[[2, 10, 11]] = 8, 20, 1

    result = tailbound.solve(
        years,
        values="losses",
        premium=premium,
        weight=[0.1, 0.9],
        bounds={"max": np.where(premium > 0, 0.5, 0)},
        limits=[{"alpha": 0.9, "max": 39.5}],
        engine=engine,
    )

    expected = dict.fromkeys(map(str, range(12)), 0) | {"2": 0.5, "10": 1 / 6, "11": 0.5}
    assert list(result.exposures.items()) == [(name, same(x)) for name, x in expected.items()]
    assert result.document["input"]["layout"] == "sparse"
    assert years.nnz == 4


def test_a_sparse_matrix_is_refused_where_a_cell_or_a_setting_is_at_fault(sparse):
    years = sparse.csr_matrix([[1, 0], [0, 0], [2, np.nan]])
    with pytest.raises(tailbound.InputError, match=r"scenarios\[2, 1\], in the line 'b', is nan"):
        mix(years, names=["a", "b"])
    with pytest.raises(tailbound.InputError, match="exclude does not apply to a sparse matrix"):
        mix(years, exclude=["1"])


def test_series_are_matched_to_lines_by_name():
    result = tailbound.solve(
        LOSSES,
        values="losses",
        premium=PREMIUM,
        current=pd.Series({"b": 0.25}),
        bounds={"min": 0.125, "max": pd.Series({"b": np.inf, "a": 1})},
        limits=LIMITS,
    )

    assert result.exposures.to_dict() == same({"a": 1, "b": 1})
    assert result.lines[["current", "min"]].to_numpy().tolist() == [[0, 0.125], [0.25, 0.125]]


@pytest.mark.parametrize("where", ["dict", "frame", "terms file", "problem", "problem file"])
def test_a_series_is_laid_over_the_other_terms(where, tmp_path):
    terms = {"a.1": {"max": 1, "premium": 99}, "b": {"max": 9, "premium": 99}}
    frame = pd.DataFrame(terms).T.rename(columns=str.title)
    frame.to_csv(tmp_path / "terms.csv", index_label="name")
    (tmp_path / "problem.json").write_text(json.dumps({"lines": terms}))
    given = {
        "dict": {"lines": terms},
        "frame": {"lines": frame},
        "terms file": {"lines": tmp_path / "terms.csv"},
        "problem": {"problem": {"lines": terms}},
        "problem file": {"problem": tmp_path / "problem.json"},
    }[where]
    dotted = {"a": "a.1"}

    found = mix(
        LOSSES.rename(columns=dotted), values="losses", premium=PREMIUM.rename(dotted), **given
    )

    assert found == same({"a.1": 1, "b": 1})
    assert terms["b"]["premium"] == frame.loc["b", "Premium"] == 99


def test_lines_takes_a_series_for_a_setting_and_still_a_line_of_that_name():
    assert mix(LOSSES, values="losses", lines={"premium": PREMIUM}) == same(SMALL_MIX)
    table = small_table().rename(columns={"a": "premium"})
    assert mix(table, lines={"premium": pd.Series({"max": 1})}) == same({"premium": 1, "b": 1})


def test_a_line_that_a_series_leaves_out_is_warned_of():
    with pytest.warns(tailbound.TailboundWarning, match="The max by line leaves out 'b'"):
        assert mix(small_table(), bounds={"max": pd.Series({"a": 2})}) == same(SMALL_MIX)


def test_numpy_scalars_are_the_numbers_that_they_print_as():
    limits = [{"alpha": np.float32(0.9), "max": np.array(40), "above_mean": np.False_}]
    bounds = {"min": np.int8(0), "max": pd.Series({"a": 1.1, "b": 2}, dtype="float32")}

    result = tailbound.solve(small_table(), limits=limits, bounds=bounds)

    assert result.limits["alpha"].tolist() == [0.9]
    assert result.lines["max"].tolist() == [1.1, 2]
    assert result.capital == same(40)


ARRAY = small_table().to_numpy()


@pytest.mark.parametrize(
    ("scenarios", "settings", "message"),
    [
        (np.zeros((2, 2, 2)), {}, r"shape \(2, 2, 2\)"),
        (np.zeros((0, 2)), {}, "empty"),
        (ARRAY * 1j, {}, "holds complex128"),
        (np.ma.masked_less(ARRAY, -20), {}, "column '1' is null"),
        (ARRAY.T, {"names": ["a", "b"]}, r"pass scenarios\.T"),
        (ARRAY, {"names": ["a", "a"]}, "'a' twice"),
        (ARRAY, {"columns": ["a", "b"]}, "use names"),
        (ARRAY, {"premium": [1, 2, 3]}, "3 values, and there are 2 lines"),
        (ARRAY, {"weight": np.ones(9)}, "have 10 rows"),
        (ARRAY, {"constraints": [{"name": "x", "sum": np.array([1, 0])}]}, "lines or coefficients"),
        (small_table(), {"names": ["x", "y"]}, "names is for the columns of an array"),
        (small_table(), {"premium": np.ones(2)}, "premium has no names"),
        (small_table(), {"premium": PREMIUM.reindex(["a", "c"])}, r"premium\.c is NaN"),
        (small_table(), {"premium": {"a": None}}, r"premium\.a is None"),
        (small_table(), {"premium": PREMIUM.rename({"b": "c"})}, "'c'"),
        (small_table(), {"premium": PREMIUM, "lines": {"premium": PREMIUM}}, "a second time"),
        (small_table(), {"premium": PREMIUM, "lines": pd.DataFrame({"name": ["a"]})}, "has 'b'"),
        (small_table(), {"weight": pd.Series(1, index=range(1, 11))}, "another index"),
        (small_table(), {"premiums": PREMIUM}, "Did you mean 'premium'"),
        (small_table(), {"overide": {}}, "Did you mean 'overrides'"),
        (small_table(), {"alpha": 0.99}, r"Write limits=\[\{'alpha'"),
    ],
)
def test_doubtful_input_is_refused_with_its_cause(scenarios, settings, message):
    with pytest.raises(tailbound.InputError, match=message):
        mix(scenarios, **settings)


def test_each_function_knows_its_own_keywords():
    with pytest.raises(tailbound.InputError, match="Did you mean 'exposures'"):
        tailbound.evaluate(small_table(), exposure=SMALL_MIX, **SMALL)
    with pytest.raises(tailbound.InputError, match="Did you mean 'points'"):
        tailbound.frontier(small_table(), n_points=3, **SMALL)
    with pytest.raises(tailbound.InputError, match="Did you mean 'seed'"):
        tailbound.simulate({}, 10, seeds=2)
