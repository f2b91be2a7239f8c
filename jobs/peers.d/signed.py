"""Times tailbound against HiGHS's mixed-integer solver, on shares that can be signed.

Both solve the problem of books.py under one further rule, from process start to answer, and stop at
the same gap. Each mix is then checked on the whole table.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, NamedTuple

import books
import highspy
import numpy as np
from scipy import sparse
from tables import Array, Size, tail_rows

ROOT = Path(__file__).resolve().parents[2]
STEP = 0.005
MIN_LINE = 0.025
IN_FORCE = 0.2
GAPS = {"steps": 1e-4, "count": 1e-3, "changes": 1e-3}
# Both solvers' whole numbers and limits are trusted to this, which is HiGHS's own tolerance.
ROUNDING = 1e-6


class Rule(NamedTuple):
    """Steps with a minimum line, or a cap on the shares that differ from 0 or from IN_FORCE."""

    name: str
    lines: int

    def resting(self) -> float:
        return IN_FORCE if self.name == "changes" else 0.0

    def most(self) -> int:
        return self.lines if self.name == "steps" else self.lines // 5

    def settings(self) -> dict[str, Any]:
        if self.name == "steps":
            return {"bounds": {"max": 1, "step": STEP, "min_line": MIN_LINE}}
        if self.name == "count":
            return {"constraints": [{"name": "panel", "count": "all", "max": self.most()}]}
        return {"turnover": {"max_changes": self.most()}}

    def allows(self, mix: Array) -> bool:
        moved = mix[abs(mix - self.resting()) > ROUNDING]
        if self.name != "steps":
            return len(moved) <= self.most()
        whole = abs(moved - STEP * np.round(moved / STEP)) <= ROUNDING
        return bool(np.all(whole & (moved >= MIN_LINE - ROUNDING)))


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="jobs/peers signed", description=__doc__)
    add = parser.add_argument
    add("--table", type=Size.parse, default="cat-5e3x100", help="(default: cat-5e3x100)")
    add("--rules", nargs="*", choices=list(GAPS), default=list(GAPS))
    add("--time-limit", type=float, default=600, help="seconds for each search (default: 600)")
    add("--heap", default="2g", help="tailbound's heap (default: 2g)")
    add("--data", type=Path, default=ROOT / "out/benchmark-data", help="keeps the table for reuse")
    add("--peer-out", type=Path, help=argparse.SUPPRESS)  # Runs only HiGHS, on the first rule.
    return parser.parse_args()


def add_rows(highs: highspy.Highs, rows: sparse.csr_array, most: float) -> None:
    count = rows.shape[0]
    sides = np.full(count, -np.inf), np.full(count, most)
    highs.addRows(count, *sides, rows.nnz, rows.indptr, rows.indices, rows.data)


def mixed_integer(book: books.Loaded, rule: Rule, seconds: float) -> dict[str, Any]:
    """Rockafellar and Uryasev's program on the years that have a loss, with a switch per share."""
    years, lines = book.losses.shape
    scale = books.SCALED_LIMIT / book.limit
    # With steps, a variable counts them. Otherwise it is the share.
    unit = STEP if rule.name == "steps" else 1.0
    highs = books.without_years(book, unit)
    highs.setOptionValue("mip_rel_gap", GAPS[rule.name])
    highs.setOptionValue("time_limit", seconds)
    hit = np.flatnonzero(np.diff(book.losses.indptr))
    books.add_years(highs, scale * unit * book.losses[hit], 1 / tail_rows(years))

    first = highs.getNumCol()
    highs.addVars(lines, np.zeros(lines), np.ones(lines))
    whole = np.arange(first, first + lines)
    if rule.name == "steps":
        whole = np.append(np.arange(lines), whole)
    highs.changeColsIntegrality(len(whole), whole, np.ones(len(whole), dtype=np.uint8))
    shares = unit * sparse.eye_array(lines, first + lines, format="csr")
    switches = sparse.eye_array(lines, first + lines, k=first, format="csr")
    rest = rule.resting()
    least = MIN_LINE if rule.name == "steps" else 0.0
    add_rows(highs, shares - (1 - rest) * switches, rest)
    add_rows(highs, (least - rest) * switches - shares, -rest)
    add_rows(highs, sparse.csr_array(switches.sum(axis=0)[None, :]), rule.most())

    highs.run()
    mix = unit * np.array(highs.getSolution().col_value[:lines])
    status = highs.modelStatusToString(highs.getModelStatus()).lower()
    return {"status": status, "lines": [{"exposure": share} for share in mix.tolist()]}


def write_problem(folder: Path, rule: Rule, seconds: float) -> Path:
    problem = json.loads((folder / "problem.json").read_text(encoding="utf-8")) | rule.settings()
    problem["solver"] = {"mip_gap": GAPS[rule.name], "time_limit": seconds}
    if rule.name == "changes":
        header, *rows = (folder / "terms.csv").read_text(encoding="utf-8").splitlines()
        problem["lines"] = "terms-in-force.csv"
        in_force = [f"{header},current", *(f"{row},{IN_FORCE}" for row in rows)]
        (folder / problem["lines"]).write_text("\n".join(in_force) + "\n", encoding="utf-8")
    file = folder / f"{rule.name}.json"
    file.write_text(json.dumps(problem))
    return file


def timed(command: list[object], heap: str, book: books.Loaded, rule: Rule) -> tuple[float, str]:
    """Runs a command whose last argument is to be a folder for result.json, and judges its mix."""
    with tempfile.TemporaryDirectory() as out:
        started = time.monotonic()
        environment = {**os.environ, "TAILBOUND_MEMORY": heap}
        ran = subprocess.run(
            [*map(str, command), out], env=environment, capture_output=True, text=True, check=False
        )
        seconds = time.monotonic() - started
        if ran.returncode:
            sys.exit(f"{command[0]} ended with exit code {ran.returncode}:\n{ran.stderr[-1000:]}")
        answer = json.loads(Path(out, "result.json").read_text(encoding="utf-8"))
    mix = np.array([line["exposure"] for line in answer["lines"]])
    sound = rule.allows(mix) and book.cvar(mix) <= book.limit * (1 + ROUNDING)
    figures = f"{answer['status']}, expected result {book.means() @ mix:,.0f}"
    return seconds, f"{seconds:.1f} s ({figures}{'' if sound else ', BREAKS A RULE'})"


def main() -> None:
    options = arguments()
    size = options.table
    folder = options.data.resolve() / f"peers-cat-{size.rows}x{size.lines}"
    books.generate(size, folder)
    book = books.load(folder)
    rules = [Rule(name, size.lines) for name in options.rules]
    if options.peer_out:
        answer = mixed_integer(book, rules[0], options.time_limit)
        (options.peer_out / "result.json").write_text(json.dumps(answer))
        return
    launcher = ROOT / "jobs/tailbound"
    subprocess.run([launcher, "--version"], check=True)  # Builds it, outside the timing.
    for rule in rules:
        problem = write_problem(folder, rule, options.time_limit)
        solve: list[object] = [launcher, "solve", problem, "--engine", "local", "--out"]
        peer: list[object] = [sys.executable, __file__, *sys.argv[1:], "--rules", rule.name]
        ours = timed(solve, options.heap, book, rule)
        theirs = timed([*peer, "--peer-out"], options.heap, book, rule)
        print(
            f"{size.label()}, {rule.name}, to a gap of {GAPS[rule.name]:g}: tailbound {ours[1]}, "
            f"HiGHS {theirs[1]}. The ratio is {ours[0] / theirs[0]:.2f}.",
            flush=True,
        )


if __name__ == "__main__":
    main()
