"""Runs tailbound and its peers on the same Parquet, each from process start to answer."""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import books
import numpy as np
import psutil
from judge import judge
from outcomes import BOOK_PEER, ENGINES, LABELS, Outcome, append, latest, publish
from tables import Array, Size, generate

HERE = Path(__file__).resolve().parent
LAUNCHER = HERE.parent / "tailbound"
OUT = HERE.parent.parent / "out"
SIZES = [Size.parse(size) for size in ("1e5x5", "1e6x5", "1e6x50", "1e7x50", "1e5x500")]
BOOKS = [Size.parse(f"cat-{size}") for size in ("1e4x1000", "1e5x2000", "1e5x5000", "1e4x50000")]
POLL_SECONDS = 0.01
# A longer run is not repeated: its noise is small beside its time.
REPEAT_BELOW_SECONDS = 20


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="jobs/peers", description=__doc__)
    add = parser.add_argument
    add("--tables", nargs="*", type=Size.parse, default=SIZES + BOOKS, metavar="[cat-]ROWSxLINES")
    add("--books", dest="tables", action="store_const", const=BOOKS, help="only the cat- tables")
    add("--solvers", nargs="*", choices=list(LABELS), default=list(LABELS))
    add("--time-limit", type=float, default=600, help="seconds for each run (default: 600)")
    add("--memory-limit", type=float, default=16, help="resident GB for each run (default: 16)")
    add("--heap", default="2g", help="tailbound's heap (default: 2g)")
    add("--repeats", type=int, default=3, help="a short run is the median of these (default: 3)")
    add("--retry", action="store_true", help="run a peer that had no answer on a smaller table")
    add("--data", type=Path, default=OUT / "benchmark-data", help="keeps the tables for reuse")
    add("--out", type=Path, default=OUT / "peers", help="gets peers.jsonl, peers.md and peers.svg")
    return parser.parse_args()


def watch(process: subprocess.Popen[bytes], options: argparse.Namespace) -> tuple[int, str]:
    """Waits for a process. Returns its peak memory, and the limit that ended it, if one did."""
    deadline = time.monotonic() + options.time_limit
    peak, watched = 0, psutil.Process(process.pid)
    while process.poll() is None:
        with suppress(psutil.NoSuchProcess):
            peak = max(peak, watched.memory_info().rss)
        if peak > options.memory_limit * 1e9:
            return peak, f"no answer within {options.memory_limit:g} GB"
        if time.monotonic() > deadline:
            return peak, f"no answer within {options.time_limit:g} s"
        time.sleep(POLL_SECONDS)
    return peak, ""


def run_once(
    solver: str, size: Size, folder: Path, options: argparse.Namespace
) -> tuple[Outcome, Array | None]:
    with tempfile.TemporaryDirectory() as out, tempfile.TemporaryFile() as log:
        if solver in ENGINES:
            engine = ["--engine", ENGINES[solver]]
            command = [LAUNCHER, "solve", folder / "problem.json", *engine, "--out", out]
        elif size.book:
            command = [sys.executable, HERE / "books.py", folder, out]
        else:
            command = [sys.executable, HERE / "solvers.py", solver, folder, options.time_limit, out]
        environment = {**os.environ, "TAILBOUND_MEMORY": options.heap}
        started = time.monotonic()
        process = subprocess.Popen(list(map(str, command)), stdout=log, stderr=log, env=environment)
        try:
            peak, note = watch(process, options)
            seconds = time.monotonic() - started
        finally:
            process.kill()
            process.wait()
        outcome = Outcome(size.rows, size.lines, solver, seconds, peak, note=note, book=size.book)
        if note:
            return outcome, None
        if process.returncode:
            log.seek(0)
            print(log.read().decode(errors="replace")[-1000:], file=sys.stderr)
            return replace(outcome, note=f"failed with exit code {process.returncode}"), None
        answer = json.loads(Path(out, "result.json").read_text(encoding="utf-8"))
    if answer["status"] == "stopped":
        outcome = replace(outcome, note="its latest mix when the time was up")
    return outcome, np.array([line["exposure"] for line in answer["lines"]])


def read_through(folder: Path) -> None:
    """Brings a table into the page cache, or the first solver to read it would be timed on disk."""
    for file in folder.rglob("*.parquet"):
        with file.open("rb") as stream:
            while stream.read(1 << 24):
                pass


def run(solver: str, size: Size, folder: Path, options: argparse.Namespace) -> Outcome:
    read_through(folder)
    outcome, mix = run_once(solver, size, folder, options)
    if mix is None:
        return outcome
    if not outcome.note and (outcome.seconds or 0) < REPEAT_BELOW_SECONDS:
        again = [run_once(solver, size, folder, options)[0] for _ in range(options.repeats - 1)]
        times = [one.seconds for one in (outcome, *again) if one.seconds]
        outcome = replace(outcome, seconds=statistics.median(times))
    error, breach = (books.judge if size.book else judge)(folder, mix)
    return replace(outcome, error=error, breach=breach)


def hopeless(solver: str, size: Size, options: argparse.Namespace) -> Outcome | None:
    """Stands in for a run of a peer that had as long on a smaller table, and ran out."""
    if options.retry or solver in ENGINES:
        return None
    for one in latest(options.out):
        smaller = one.size != size and one.rows <= size.rows and one.lines <= size.lines
        ran_out = one.note.startswith("no answer") and (one.seconds or 0) >= options.time_limit
        if one.solver == solver and smaller and ran_out:
            note = f"not run: {one.note} on {one.rows:,} × {one.lines}"
            return Outcome(size.rows, size.lines, solver, note=note, book=size.book)
    return None


def main() -> None:
    options = arguments()
    options.out.mkdir(parents=True, exist_ok=True)
    if options.tables and ENGINES.keys() & options.solvers:
        subprocess.run([LAUNCHER, "--version"], check=True)  # Builds it, outside the timing.
    for size in options.tables:
        folder = options.data.resolve() / f"peers-{size}"
        (books.generate if size.book else generate)(size, folder)
        for solver in options.solvers:
            if solver not in ENGINES and (solver == BOOK_PEER) != size.book:
                continue
            outcome = hopeless(solver, size, options) or run(solver, size, folder, options)
            print(outcome.row(), flush=True)
            append(outcome, options.out)
    publish(options.out)
    print(f"The table and the chart are in {options.out}", file=sys.stderr)


if __name__ == "__main__":
    main()
