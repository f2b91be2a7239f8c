"""Views of result.json and frontier.json as pandas tables."""

from __future__ import annotations

import html
import json
import math
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from tailbound._errors import TailboundError
from tailbound._folder import Attachments, write_folder
from tailbound._settings import Location

_NOT_AMOUNTS = {"name", "status", "bound", "binding", "breached", "basis", "measure"}
_NESTED = {"exceedance", "driving_events"}
_FRESH = ("objective", "expected_result", "capital", "scenarios_for_small_optimism")
_GAINS = ("objective", "risk_adjusted")
_NO_ESTIMATE = dict.fromkeys(("value", "std_error", "interval"))


class _Answer:
    """What a result and a frontier share.

    Attributes:
        files: each text file that `--out` would hold, by name.
        document: the JSON file among them, parsed.
        warnings: the document's warnings, and those about a pandas DataFrame.
    """

    _DOCUMENT: str

    _attached = Attachments()

    def __init__(self, files: Mapping[str, str], summary: str, notes: Sequence[str]) -> None:
        self.files = dict(files)
        self.document: dict[str, Any] = json.loads(files[self._DOCUMENT])
        self.warnings: list[str] = [*notes, *self.document["warnings"]]
        self._summary = summary

    @property
    def status(self) -> str:
        """One of optimal, feasible, evaluated, infeasible, unbounded and stopped."""
        return str(self.document["status"])

    @property
    def message(self) -> str:
        """How the run ended, in a sentence or two."""
        return str(self.document["message"])

    @property
    def report(self) -> str:
        """The text of report.html."""
        if "report.html" not in self.files:
            raise TailboundError("This result was loaded without its report.html.")
        return self.files["report.html"]

    def save(self, folder: Location) -> Path:
        """Writes the files of `--out` into a folder on this machine, and gives its path.

        They replace an earlier result there. `tailbound.load` reads them again.
        """
        return write_folder(folder, self.files, self._attached)

    def __repr__(self) -> str:
        """The terminal summary is in no file, so a loaded result has only its outline."""
        if self._summary.strip():
            return self._summary.rstrip()
        text = f"{type(self).__name__}, {self.status}: {self.message}"
        fresh = self.document.get("fresh", {})
        if fresh.get("material"):
            text += (
                f" On fresh scenarios, expect a result of {_amount(fresh['expected_result']):,.6g}"
                f" on a capital of {_amount(fresh['capital']):,.6g}."
            )
        return text

    def _repr_html_(self) -> str | None:
        if "report.html" not in self.files:
            return None
        # The frame keeps the report's styles and scripts apart from the notebook's.
        return (
            f'<iframe title="tailbound report" srcdoc="{html.escape(self.report)}" '
            'sandbox="allow-scripts" style="width: 100%; height: 900px; border: 0"></iframe>'
        )


class Result(_Answer):
    """A mix and its figures. Where there is no mix, asking for one raises TailboundError."""

    _DOCUMENT = "result.json"

    @property
    def exposures(self) -> pd.Series[float]:
        """The mix, by line."""
        return self.lines["exposure"]

    @property
    def objective(self) -> float:
        """The value that was minimised: costs less the expected result, by default."""
        return _amount(self._mix["objective"]["value"])

    @property
    def gap(self) -> float:
        """How far the objective may be from the best, as a share of it. NaN if that is unknown."""
        return _amount(self._mix["objective"]["gap"])

    @property
    def interval(self) -> tuple[float, float]:
        """The objective's 95% interval, or NaN. An optimum's is not centred on the objective."""
        low, high = self._mix["objective"]["interval"] or (None, None)
        return _amount(low), _amount(high)

    @property
    def fresh(self) -> pd.Series[float]:
        """What the mix is expected to give on fresh scenarios. NaN where there is no estimate.

        Each limit's figure is the column `fresh` of `limits`.
        """
        fresh = self._mix.get("fresh", {})
        return pd.Series({key: _amount(fresh.get(key)) for key in _FRESH}, name="fresh")

    @property
    def optimistic(self) -> bool | None:
        """Whether the table flatters the objective or a limit by over 1%; None if not known."""
        material = self._mix.get("fresh", {}).get("material")
        return None if material is None else bool(material)

    @property
    def gain(self) -> pd.DataFrame:
        """The gain over the book in force on fresh scenarios, plain and risk-adjusted, or NaN."""
        gain = self._mix.get("gain", {})
        rows = ({"name": key, **gain.get(key, _NO_ESTIMATE)} for key in _GAINS)
        return _table(rows, "name")

    @property
    def finding(self) -> str | None:
        """Whether the gain is real: better, unclear or worse. None where there is no estimate."""
        finding: str | None = self._mix.get("gain", {}).get("finding")
        return finding

    @property
    def expected_result(self) -> float:
        return _amount(self._mix["expected_result"])

    @property
    def capital(self) -> float:
        """The CVaR of the limit that the objective calls the capital."""
        return _amount(self._mix["capital"])

    @property
    def lines(self) -> pd.DataFrame:
        """One row for each line: its exposure, expected result, capital and prices."""
        return _table(self._mix["lines"], "name")

    @property
    def limits(self) -> pd.DataFrame:
        """One row for each limit: its VaR, CVaR, multiplier and figure on fresh scenarios."""
        limits = self._mix["limits"]
        return _table(({**limit, "fresh": limit.get("fresh")} for limit in limits), "name")

    @property
    def driving_events(self) -> pd.DataFrame:
        """One row for each limit and event that drives it: the loss that it adds, and its share."""
        rows = [
            {"limit": limit["name"], **event}
            for limit in self._mix["limits"]
            for event in limit.get("driving_events", [])
        ]
        table = pd.DataFrame(rows, columns=["limit", "event", "loss", "share"])
        return table.astype({"loss": float, "share": float}).set_index(["limit", "event"])

    @property
    def constraints(self) -> pd.DataFrame:
        """One row for each constraint, then turnover, changes and min_result where they apply."""
        mix = self._mix
        rows = [*mix["constraints"], mix["turnover"], mix.get("changes"), mix["min_result"]]
        return _table(filter(None, rows), "name")

    @property
    def breaches(self) -> list[str]:
        """The limits and constraints that the mix breaks, then the lines outside their bounds."""
        tables = (self.limits, self.constraints, self.lines)
        return [name for table in tables if len(table) for name in table.index[table["breached"]]]

    @property
    def conflict(self) -> list[str]:
        """What cannot hold together, or the lines that grow without end."""
        return list(self.document["conflict"])

    @property
    def _mix(self) -> dict[str, Any]:
        if not self.document["lines"]:
            raise TailboundError(f"This result has no mix. {self.message}")
        return self.document


class Frontier(_Answer):
    """The best mixes along a range of the capital limit. A point without a mix holds NaN."""

    _DOCUMENT = "frontier.json"

    @property
    def points(self) -> pd.DataFrame:
        """One row for each value of the limit: its status, capital, result and multiplier."""
        return _table(map(self._figures, self.document["points"]), "max")

    @property
    def exposures(self) -> pd.DataFrame:
        """One row for each value of the limit, and one column for each line."""
        points = self.document["points"]
        maxes = pd.Index([point["max"] for point in points], dtype=float, name="max")
        return self._exposures(points, maxes)

    @property
    def matches(self) -> pd.DataFrame:
        """The two mixes that match the book in force, with the columns of `points`.

        `same_capital` has the most result for its capital, and `same_result` the least capital for
        its result. There are no rows without a book in force.
        """
        matches = self._matches.items()
        return _table(({"name": name, **self._figures(point)} for name, point in matches), "name")

    @property
    def match_exposures(self) -> pd.DataFrame:
        """One row for each of the `matches`, and one column for each line."""
        return self._exposures(self._matches.values(), pd.Index(list(self._matches), name="name"))

    @property
    def _matches(self) -> dict[str, Any]:
        names = ("same_capital", "same_result")
        return {name: self.document[name] for name in names if self.document.get(name)}

    def _exposures(self, points: Iterable[Mapping[str, Any]], index: pd.Index[Any]) -> pd.DataFrame:
        return pd.DataFrame(
            [{line["name"]: line["exposure"] for line in point["lines"]} for point in points],
            index=index,
            columns=[line["name"] for line in self.document["problem"]["lines"]],
            dtype=float,
        )

    def _figures(self, point: Mapping[str, Any]) -> dict[str, Any]:
        keys = ("max", "status", "capital", "expected_result", "costs", "return_on_capital")
        multipliers = {limit["name"]: limit["multiplier"] for limit in point["limits"]}
        return {
            **{key: point[key] for key in keys},
            "multiplier": multipliers.get(self.document["limit"]),
            "objective": point["objective"]["value"],
            "gap": point["objective"]["gap"],
            "std_error": point["objective"]["std_error"],
            "interval": point["objective"].get("interval"),
            "fresh_capital": point.get("fresh", {}).get("capital"),
            "fresh_expected_result": point.get("fresh", {}).get("expected_result"),
        }


def _amount(value: float | None) -> float:
    return math.nan if value is None else float(value)


def _table(rows: Iterable[Mapping[str, Any]], index: str) -> pd.DataFrame:
    """Every amount is a float, so that a figure that does not apply is NaN."""
    records = [_flat(row) for row in rows]
    if not records:
        return pd.DataFrame(index=pd.Index([], name=index))
    table = pd.DataFrame(records)
    words = {key for row in records for key, value in row.items() if isinstance(value, str | bool)}
    amounts = set(table.columns) - words - _NOT_AMOUNTS
    return table.astype(dict.fromkeys(amounts, float)).set_index(index)


def _flat(row: Mapping[str, Any]) -> dict[str, Any]:
    """Other lists and sections, such as a limit's curve, stay in the document."""
    flat: dict[str, Any] = {}
    for key, value in row.items():
        if key == "interval":
            flat["interval_low"], flat["interval_high"] = value or (None, None)
        elif key not in _NESTED and not isinstance(value, list | dict):
            flat[key] = value
    return flat
