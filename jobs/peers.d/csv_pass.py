"""Times tailbound's whole solve of one large CSV file against DuckDB summing its columns."""

import argparse
import json
import math
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pyarrow.csv
import pyarrow.dataset
from tables import Size, generate

ROOT = Path(__file__).resolve().parents[2]
SUM = """
import duckdb, json, sys
duckdb.execute("set enable_progress_bar = false")
query = "select count(*), sum(columns(*)) from read_csv(?)"
print(json.dumps(duckdb.execute(query, [sys.argv[1]]).fetchone()))
"""


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="jobs/peers csv", description=__doc__)
    add = parser.add_argument
    add("--table", type=Size.parse, default="5.5e6x10", help="ROWSxLINES (default: 5.5e6x10, 1 GB)")
    add("--heap", default="2g", help="tailbound's heap (default: 2g)")
    add("--repeats", type=int, default=3, help="each time is the median of these (default: 3)")
    add("--data", type=Path, default=ROOT / "out/benchmark-data", help="keeps the table for reuse")
    return parser.parse_args()


def write_csv(size: Size, folder: Path) -> Path:
    """Writes the table that the other peers solve, with every digit, unless it is there."""
    generate(size, folder)
    file, draft = folder / "scenarios.csv", folder / "scenarios.draft"
    if not file.exists():
        table = pyarrow.dataset.dataset(folder / "scenarios")
        with pyarrow.csv.CSVWriter(draft, table.schema) as writer:
            for batch in table.to_batches():
                writer.write(batch)
        draft.replace(file)
    return file


def timed(command: list[str | Path], heap: str) -> tuple[float, str]:
    started = time.monotonic()
    environment = {**os.environ, "TAILBOUND_MEMORY": heap}
    ran = subprocess.run(command, env=environment, stdout=subprocess.PIPE, text=True, check=True)
    return time.monotonic() - started, ran.stdout


def require_same_means(result: Path, sums: str) -> None:
    """The mix's expected result must be the one that DuckDB's sums give."""
    answer = json.loads(result.read_text(encoding="utf-8"))
    rows, *totals = json.loads(sums)
    mix = [line["exposure"] for line in answer["lines"]]
    expected = sum(exposure * total for exposure, total in zip(mix, totals, strict=True)) / rows
    if answer["scenarios"] != rows or not math.isclose(answer["expected_result"], expected):
        sys.exit(f"tailbound expects {answer['expected_result']}, but DuckDB {expected}.")


def main() -> None:
    options = arguments()
    folder = options.data / f"peers-{options.table}"
    file = write_csv(options.table, folder)
    with tempfile.TemporaryDirectory() as out:
        solve: list[str | Path] = [ROOT / "jobs/tailbound", "solve", folder / "problem.json"]
        solve += ["--scenarios", file, "--engine", "local", "--out", out]
        add_up: list[str | Path] = [sys.executable, "-c", SUM, file]
        # The first round builds tailbound and brings the file into memory, so it does not count.
        rounds = [
            (timed(solve, options.heap), timed(add_up, options.heap))
            for _ in range(options.repeats + 1)
        ][1:]
        require_same_means(Path(out, "result.json"), rounds[-1][1][1])
    ours, theirs = (statistics.median(run[0] for run in runs) for runs in zip(*rounds, strict=True))
    print(
        f"{file.stat().st_size / 1e9:.2f} GB of CSV: tailbound solves it in {ours:.1f} s, and "
        f"DuckDB sums it in {theirs:.1f} s. The ratio is {ours / theirs:.2f}."
    )


if __name__ == "__main__":
    main()
