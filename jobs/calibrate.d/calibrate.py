"""Runs studies of catastrophe books, and prints how well the estimates held as a Markdown table.

Each book is studied without and with a confidence, on the same draws. A size that is already in
the output folder with as many runs is not run again, so empty that folder after changing tailbound.
"""

import argparse
import itertools
import json
import subprocess
import sys
from pathlib import Path
from typing import Any, NamedTuple

from population import Population

ROOT = Path(__file__).resolve().parents[2]
CONFIDENCE = 0.95
HEADINGS = [
    "Contracts",
    "Years",
    "Level",
    "Optimum covered",
    "Gain covered",
    "Risk-adjusted gain covered",
    "True use",
    "Estimated use",
    "With confidence: held",
    "With confidence: true use",
]

# An entry of `sizes` in study.json.
Size = dict[str, Any]


class Case(NamedTuple):
    population: Population
    alpha: float
    confidence: float | None
    runs: int

    def folder(self, out: Path) -> Path:
        kind = "plain" if self.confidence is None else "confidence"
        return out / self.population.name / f"{self.alpha}-{kind}-{self.runs}-runs"

    def finished(self, out: Path) -> dict[int, Size]:
        files = sorted(self.folder(out).glob("*/study.json"))
        studies = [json.loads(file.read_text(encoding="utf-8")) for file in files]
        return {size["rows"]: size for study in studies for size in study["sizes"]}

    def run(self, sizes: list[int], out: Path, launcher: str) -> None:
        """Runs the sizes that are missing in one study, so that they share the truth's solve."""
        missing = sorted(set(sizes) - set(self.finished(out)))
        if not missing:
            return
        folder = self.folder(out) / "-".join(map(str, missing))
        folder.parent.mkdir(parents=True, exist_ok=True)
        study = {
            "problem": self.population.problem(self.alpha, self.confidence),
            "sizes": missing,
            "runs": self.runs,
            "seed": self.population.seed,
        }
        file = folder.with_suffix(".json")
        file.write_text(json.dumps(study, indent=2), encoding="utf-8")
        print(f"Running {file}", file=sys.stderr)
        command = [launcher, "study", str(file), "--out", str(folder)]
        if subprocess.run(command, stdout=subprocess.DEVNULL, check=False).returncode:
            sys.exit(f"The study {file} failed.")


def percent(share: float | None) -> str:
    return "" if share is None else f"{share:.1%}"


def coverage(figure: dict[str, Any] | None, runs: int) -> str:
    """Says so where some runs gave no interval, since the share then leaves them out."""
    if figure is None or figure["coverage"] is None:
        return ""
    count = "" if figure["intervals"] == runs else f" of {figure['intervals']}"
    return percent(figure["coverage"]) + count


def plain_cells(size: Size | None) -> list[str]:
    if size is None:
        return [""] * 5
    figures = size, size["gain"], size["risk_adjusted_gain"]
    uses = [percent(size["limits"][0][key]) for key in ("true_use", "estimated_use")]
    return [coverage(figure, size["runs"]) for figure in figures] + uses


def confident_cells(size: Size | None) -> list[str]:
    if size is None:
        return [""] * 2
    count = f" of {size['runs'] - size['failed']}" if size["failed"] else ""
    return [percent(size["limits"][0]["share"]) + count, percent(size["limits"][0]["true_use"])]


def table(populations: list[Population], flags: argparse.Namespace) -> str:
    rows = [HEADINGS, ["---:"] * len(HEADINGS)]
    for population, years, alpha in itertools.product(populations, flags.sizes, flags.alphas):
        plain, confident = (
            Case(population, alpha, confidence, flags.runs).finished(flags.out).get(years)
            for confidence in (None, CONFIDENCE)
        )
        shape = [f"{population.contracts:,}", f"{years:,}", f"{100 * alpha:g}%"]
        rows.append(shape + plain_cells(plain) + confident_cells(confident))
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def count(text: str) -> int:
    number = float(text)
    if number < 1 or not number.is_integer():
        raise argparse.ArgumentTypeError(f"{text} is not a whole number above 0")
    return int(number)


def level(text: str) -> float:
    if not 0 < float(text) < 1:
        raise argparse.ArgumentTypeError(f"{text} is not between 0 and 1, as 0.99 is")
    return float(text)


def folder(text: str) -> Path:
    return Path(text).resolve()


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="jobs/calibrate",
        description=__doc__,
        formatter_class=argparse.ArgumentDefaultsHelpFormatter,
    )
    add = parser.add_argument
    add("--seed", type=count, default=18, help="of the books, and of the draws from them")
    add("--years", type=count, default=1_000_000, help="in each book's population")
    add("--runs", type=count, default=400, help="at each size")
    add("--contracts", type=count, nargs="+", default=[50, 500, 5000], help="one book for each")
    add("--sizes", type=count, nargs="+", default=[10_000, 100_000], help="the years of a run")
    add("--alphas", type=level, nargs="+", default=[0.99, 0.995], help="the limit's levels")
    add("--data", type=folder, default=ROOT / "out/calibration-data", help="keeps the books")
    add("--out", type=folder, default=ROOT / "out/calibration", help="keeps the studies")
    add("--launcher", default=str(ROOT / "jobs/tailbound"), help="the command that runs a study")
    add(
        "--only",
        choices=["books", "plain", "confidence", "table"],
        help="write the books, run one kind of study, or print what is finished",
    )
    return parser.parse_args()


def main() -> None:
    flags = parse()
    populations = [Population(flags.data, flags.seed, flags.years, n) for n in flags.contracts]
    kinds = {"plain": None, "confidence": CONFIDENCE}
    confidences = [kinds[kind] for kind in kinds if flags.only in (None, kind)]
    for population in populations:
        if flags.only != "table" and not population.is_written():
            print(f"Writing {population.folder}", file=sys.stderr)
            population.write()
        for alpha, confidence in itertools.product(flags.alphas, confidences):
            case = Case(population, alpha, confidence, flags.runs)
            case.run(flags.sizes, flags.out, flags.launcher)
    if flags.only != "books":
        print(table(populations, flags))


if __name__ == "__main__":
    main()
