"""A result is saved as the command line's files, and either's files are loaded again."""

import json
import shutil
import subprocess
import zipfile

import pytest

import tailbound
from platform_support import QUICK_JVM, ROOT, SMALL, SMALL_MIX, same, small_table
from tailbound import _folder
from tailbound._java import java_command

RELEASED = ROOT / "src/test/resources/release/outputs"


@pytest.fixture(autouse=True, scope="module")
def quick():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TAILBOUND_JAVA_OPTS", QUICK_JVM)
        yield


@pytest.fixture(scope="module")
def result(quick):
    return tailbound.solve(small_table().rename(columns={"a": "tempête"}), engine="local", **SMALL)


@pytest.fixture(scope="module")
def saved(result, tmp_path_factory):
    return result.save(tmp_path_factory.mktemp("saved"))


def contents_of(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


def names_in(folder):
    return {file.name for file in folder.iterdir()}


def test_the_files_are_those_of_the_command_and_both_load(result, tmp_path):
    years, ours, theirs = tmp_path / "years.csv", tmp_path / "new/ours", tmp_path / "theirs"
    small_table().rename(columns={"a": "tempête"}).to_csv(years, index=False)
    arguments = ["solve", json.dumps(SMALL), "--scenarios", years, "--out", theirs]
    subprocess.run([*java_command("io.tailbound.cli.Main"), *arguments], check=True)

    assert result.save(ours) == ours

    assert names_in(ours) == names_in(theirs)
    assert (ours / "lines.csv").read_bytes() == (theirs / "lines.csv").read_bytes()
    run, their_run = (json.loads((folder / "run.json").read_text()) for folder in (ours, theirs))
    assert list(run) == list(their_run)
    assert (run["run_id"], run["exit_code"]) == (result.document["run_id"], 0)
    with zipfile.ZipFile(ours / "result.xlsx") as workbook:
        assert any("tempête".encode() in workbook.read(part) for part in workbook.namelist())
    copy = tailbound.load(ours).save(tmp_path / "copy")
    assert contents_of(copy) == contents_of(ours)
    assert tailbound.load(str(theirs / "result.json")).lines.equals(result.lines)
    assert result.exposures["b"] == same(SMALL_MIX["b"])


def test_a_frontier_replaces_a_result_whole_but_no_file_of_the_user(result, tmp_path):
    (tmp_path / "lines.csv").write_text("name,premium\n")
    with pytest.raises(tailbound.InputError, match=r"lines\.csv was not written by tailbound"):
        result.save(tmp_path)
    (tmp_path / "lines.csv").rename(tmp_path / "terms.csv")
    result.save(tmp_path)
    frontier = tailbound.frontier(
        small_table(), start=10, stop=20, points=2, engine="local", **SMALL
    )

    frontier.save(tmp_path)

    assert names_in(tmp_path) == {*frontier.files, "run.json", "terms.csv"}
    assert list(tailbound.load(tmp_path).points["expected_result"]) == same([0.8, 1.6])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_renamed_result_of_the_release_loads_alone(encoding, tmp_path):
    text = (RELEASED / "solve/result.json").read_text()
    (tmp_path / "2026.json").write_text(text, encoding=encoding, newline="\r\n")

    loaded = tailbound.load(tmp_path / "2026.json")

    assert loaded.capital == json.loads(text)["capital"]
    assert loaded.message in repr(loaded)
    assert loaded._repr_html_() is None
    assert (loaded.optimistic, loaded.finding) == (None, None)
    for absent in (loaded.fresh, loaded.gain, loaded.limits["fresh"]):
        assert absent.isna().all(axis=None)


def test_the_figures_on_fresh_scenarios_are_loaded(result, tmp_path):
    document = json.loads(result.files["result.json"])
    document["fresh"].update(expected_result=2.5, capital=44.8, material=True)
    document["limits"][0]["fresh"] = 44.8
    document["gain"]["objective"].update(value=1, std_error=0.25, interval=[0.51, 1.49])
    document["gain"]["finding"] = "better"
    document["objective"]["interval"] = [-2.55, -2.4]
    (tmp_path / "result.json").write_text(json.dumps(document))

    loaded = tailbound.load(tmp_path)

    assert loaded.fresh["capital"] == loaded.limits.loc["capital", "fresh"] == 44.8
    assert list(loaded.gain.loc["objective"]) == [1, 0.25, 0.51, 1.49]
    assert loaded.gain.loc["risk_adjusted"].isna().all()
    assert (loaded.optimistic, loaded.finding, loaded.interval) == (True, "better", (-2.55, -2.4))
    assert "expect a result of 2.5 on a capital of 44.8" in repr(loaded)


def test_a_result_that_a_later_run_failed_to_replace_is_warned_of(tmp_path):
    shutil.copy(RELEASED / "solve/result.json", tmp_path)
    (tmp_path / "run.json").write_text('{"run_id": "later", "message": "No such table."}')

    with pytest.warns(tailbound.TailboundWarning, match="not from the latest run.*No such table"):
        tailbound.load(tmp_path)


@pytest.mark.parametrize("renames", range(1, 8))
def test_a_run_killed_between_its_renames_leaves_the_earlier_result_to_load(
    renames, saved, result, tmp_path
):
    out = shutil.copytree(saved, tmp_path / "out")
    names = ["result.json", "lines.csv", "report.html", "result.xlsx"]
    (out / ".tailbound-swap/earlier").mkdir(parents=True)
    (out / ".tailbound-swap/leaving").write_text("\n".join(names))
    (out / "run.json").write_text('{"run_id": "killed", "message": "Running."}')
    for name in names[:renames]:
        (out / name).rename(out / ".tailbound-swap/earlier" / name)
    for name in names[1 : max(1, renames - 3)]:
        (out / name).write_text("of the killed run")

    for path in (out, out / "result.json"):
        with pytest.warns(tailbound.TailboundWarning, match="not from the latest run"):
            loaded = tailbound.load(path)
        assert loaded.files == result.files
        assert loaded._attached.workbook == (saved / "result.xlsx").read_bytes()


def test_a_result_that_is_replaced_while_it_loads_is_refused(saved, tmp_path, monkeypatch):
    out = shutil.copytree(saved, tmp_path / "out")
    read = _folder._read_bytes

    def read_as_a_run_ends(file):
        if file.name == "lines.csv":
            shutil.copytree(RELEASED / "solve", out, dirs_exist_ok=True)
        return read(file)

    monkeypatch.setattr(_folder, "_read_bytes", read_as_a_run_ends)
    with pytest.raises(tailbound.InputError, match="while it was being read"):
        tailbound.load(out)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (None, r"has no result\.json or frontier\.json"),
        ('{"format_version": 1, "lin', "cut short"),
        ("[]", "not a result"),
        ('{"format_version": 1, "lines": {}, "limits": []}', "not a result"),
        ('{"format_version": 2, "run_id": "x", "lines": []}', "Use a newer tailbound"),
    ],
)
def test_what_is_no_result_is_refused(text, message, tmp_path):
    if text is not None:
        (tmp_path / "result.json").write_text(text)
    with pytest.raises(tailbound.InputError, match=message):
        tailbound.load(tmp_path)


def test_a_uri_is_not_taken_for_a_relative_path(result):
    with pytest.raises(tailbound.InputError, match="not a path on this machine"):
        result.save("s3a://bucket/result")
