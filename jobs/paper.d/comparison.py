"""A Markdown page of the studies' results, beside the numbers printed in the paper.

The paper is Lelong, Maume-Deschamps and Thevenot (2026), doi:10.1007/s10589-026-00767-3.
"""

import math
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

Study = dict[str, Any]  # The content of a study.json.


class Printed(NamedTuple):
    exposures: str
    value: str
    sigma: str = ""


GAUSSIAN = {
    "gaussian-free": Printed("15.113, 12.576, 12.610, 8.702, 3.958", "-52.960", "149.86"),
    "gaussian-bounded": Printed("10, 9.747, 15, 7.867, 6", "-48.970", "226.99"),
    "gaussian-capital-cost": Printed("", ""),
    "gaussian-confidence": Printed("", ""),
}

TABLE_2 = {
    "five-laws-independent-free": Printed("1.407, 7.596, 0.101, 1.196, 4.571", "-14.922"),
    "five-laws-gaussian-free": Printed("0.575, 10.386, 0.0628, 1.131, 5.498", "-17.655"),
    "five-laws-clayton-free": Printed("0.7521, 6.535, 0.0178, 0.656, 3.794", "-11.763"),
    "five-laws-independent-bounded": Printed("2, 5, 0.146, 1.501, 5.343", "-13.987"),
    "five-laws-gaussian-bounded": Printed("2, 5, 0.0333, 1.577, 4.839", "-13.404"),
    "five-laws-clayton-bounded": Printed("2, 5, 2.968, 1, 2.969", "-10.959"),
}

# Each line's sd, VaR and CVaR.
TABLE_1 = (
    "5.75, 12.61, 27.05",
    "1.89, 6.32, 10.53",
    "17.49, 46.94, 80.55",
    "4.89, 17.25, 53.73",
    "6, 12.96, 15.99",
)

FIGURES = {"gaussian-free": "Figures 1 to 5", "gaussian-bounded": "Figures 6 to 9"}


def page(studies: dict[str, Study]) -> str:
    five_laws = [study for name, study in studies.items() if name in TABLE_2]
    sections = {
        "Reports": _reports(studies),
        "The Gaussian optimum": _gaussian(studies),
        "Table 1": _table_1(five_laws[0]) if five_laws else "",
        "Table 2": _table_2(studies),
        "Rates": _rates(studies),
        "Coverage": _coverage(studies),
    }
    body = "".join(f"\n## {title}\n\n{text}" for title, text in sections.items() if text)
    return "# The paper, reproduced\n" + body


def _reports(studies: dict[str, Study]) -> str:
    return _table(
        ["Study", "In the paper", "Seconds"],
        (
            [
                f"[{name}]({name}/report.html)",
                "Tables 1 and 2" if name in TABLE_2 else FIGURES.get(name, ""),
                _number(study["seconds"], 0),
            ]
            for name, study in studies.items()
        ),
    )


def _gaussian(studies: dict[str, Study]) -> str:
    rows = []
    for name, printed in GAUSSIAN.items():
        if truth := studies.get(name, {}).get("truth"):
            figures = [_numbers(truth["exposures"]), _number(truth["value"])]
            rows.append([name, *figures, _number(truth["sigma"], 2)])
            if printed.value:
                rows.append(["printed", *printed])
    return _table(["Study", "Exposures", "v", "sigma"], rows)


def _table_1(study: Study) -> str:
    return _table(
        ["Line", "Law of the loss", "sd, VaR, CVaR", "Printed"],
        (
            [line["name"], line["law"], _numbers([line["sd"], line["var"], line["cvar"]]), printed]
            for line, printed in zip(study["lines"], TABLE_1, strict=False)
        ),
    )


def _table_2(studies: dict[str, Study]) -> str:
    return _table(
        ["Study", "Scenarios", "Exposures", "v", "Std error", "Printed exposures", "Printed v"],
        (
            [
                name,
                _number(truth["rows"], 0),
                _numbers(truth["exposures"]),
                _number(truth["value"]),
                _number(truth["std_error"]),
                printed.exposures,
                printed.value,
            ]
            for name, printed in TABLE_2.items()
            if (truth := studies.get(name, {}).get("truth"))
        ),
    )


def _rates(studies: dict[str, Study]) -> str:
    return _table(
        ["Study", "Slope of v", "Slopes of the exposures"],
        (
            [name, _number(study["slope"]), _numbers(study["exposure_slopes"], 2)]
            for name, study in studies.items()
            if study["slope"] is not None
        ),
    )


def _coverage(studies: dict[str, Study]) -> str:
    header = ["Study", "N", "Runs", "Failed", "Root N × sd", "Intervals", "Covers v"]
    return _table(
        [*header, "Covers each exposure", "True CVaR holds"],
        (
            [
                name,
                *(_number(size[key], 0) for key in ("rows", "runs", "failed")),
                _number(size["sd"] and size["sd"] * math.sqrt(size["rows"]), 1),
                _number(size["intervals"], 0),
                _percent(size["coverage"]),
                ", ".join(_percent(line["coverage"]) for line in size["exposures"]),
                _percent(size["limits"][0]["share"]),
            ]
            for name, study in studies.items()
            for size in study["sizes"]
        ),
    )


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Empty where there are no rows."""
    body = list(rows)
    lines = [header, ["---"] * len(header), *body] if body else []
    return "".join(f"| {' | '.join(cells)} |\n" for cells in lines)


def _number(value: float | None, decimals: int = 3) -> str:
    return "none" if value is None else f"{value:,.{decimals}f}"


def _numbers(values: Iterable[float | None], decimals: int = 3) -> str:
    return ", ".join(_number(value, decimals) for value in values)


def _percent(share: float | None) -> str:
    return "none" if share is None else f"{share:.1%}"
