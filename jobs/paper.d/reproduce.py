"""Runs the studies of conf/paper, and sets their figures beside those that the paper prints."""

import argparse
import json
import subprocess
import sys
from pathlib import Path

import comparison

ROOT = Path(__file__).resolve().parents[2]
STUDIES = [*comparison.GAUSSIAN, *comparison.TABLE_2]


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="jobs/paper", description=__doc__, epilog="The studies: " + ", ".join(STUDIES)
    )
    parser.add_argument(
        "parts", nargs="*", metavar="PART", help="a study, or the start of its name; all by default"
    )
    parser.add_argument("--out", type=Path, default=Path("out/paper"), help="default: %(default)s")
    parser.add_argument("--runs", help="the runs at each size, in place of the study's own")
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="KEY=VALUE",
        help="replaces a setting of each study, such as sizes=[1000,10000] or truth_rows=2e7",
    )
    options = parser.parse_args()
    for part in options.parts:
        if not any(study.startswith(part) for study in STUDIES):
            parser.error(f"no study starts with '{part}'. The studies: {', '.join(STUDIES)}")
    return options


def run(study: str, out: Path, settings: list[str]) -> int:
    print(f"== {study}", file=sys.stderr, flush=True)
    command = [f"{ROOT}/jobs/tailbound", "study", f"{ROOT}/conf/paper/{study}.yaml"]
    command += [f"--out={out / study}", *(f"--set={setting}" for setting in settings)]
    return subprocess.run(command, stdout=sys.stderr, check=False).returncode


def main() -> int:
    options = arguments()
    settings = options.set + ([f"runs={options.runs}"] if options.runs else [])
    for study in STUDIES:
        if study.startswith(tuple(options.parts) or ""):
            status = run(study, options.out, settings)
            if status != 0:
                return status
    # Parts that ran earlier count too, so that the whole can be made piece by piece.
    files = {study: options.out / study / "study.json" for study in STUDIES}
    results = {
        study: json.loads(file.read_bytes()) for study, file in files.items() if file.exists()
    }
    page = comparison.page(results)
    (options.out / "README.md").write_text(page, encoding="utf-8")
    print(page, end="")
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
