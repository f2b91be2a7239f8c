"""The archive of parsed and verified classes from which a JVM starts sooner.

Without it a run only starts more slowly, so every failure here is passed over.
"""

import contextlib
import hashlib
import os
import random
import subprocess
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path

_KEPT = 4  # Each installation has its own, of about 20 MB.
_PROBLEM = """
scenarios: {path: years.parquet}
bounds: {min: 0, max: 2}
limits: [{name: capital, alpha: 0.99, max: 3}]
"""


def find_archive(jvm: Sequence[str], made_from: Iterable[Path]) -> Path | None:
    """The archive for this command, which is made anew when it or one of these files changes."""
    try:
        stamps = [(file, file.stat().st_size, file.stat().st_mtime_ns) for file in made_from]
        name = hashlib.sha256(repr((jvm, stamps)).encode()).hexdigest()[:16]
        folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "tailbound")
        archive = folder / f"{name}.jsa"
        if not archive.exists():
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            _make(jvm, archive)
            _remove_older(folder)
        return archive if archive.stat().st_size else None
    except (OSError, RuntimeError):  # Path.home() raises the latter for a user with no home.
        return None


def _make(jvm: Sequence[str], archive: Path) -> None:
    """Archives the classes of a small solve. An empty file records that this Java cannot."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    draw = random.Random(1)
    years = {line: [draw.gauss(1, 2) for _ in range(5000)] for line in ("wind", "quake", "flood")}
    with tempfile.TemporaryDirectory(dir=archive.parent) as folder:
        pq.write_table(pa.table(years), Path(folder, "years.parquet"))
        Path(folder, "problem.yaml").write_text(_PROBLEM, encoding="utf-8")
        made = Path(folder, "classes.jsa")
        solve = ["io.tailbound.cli.Main", "solve", "problem.yaml", "--out", "result"]
        ran = subprocess.run(
            [*jvm, "-XX:TieredStopAtLevel=1", f"-XX:ArchiveClassesAtExit={made}", *solve],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
        )
        if ran.returncode == 0 and made.exists():
            made.replace(archive)
        else:
            archive.touch()


def _remove_older(folder: Path) -> None:
    for old in sorted(folder.glob("*.jsa"), key=lambda file: file.stat().st_mtime)[:-_KEPT]:
        with contextlib.suppress(OSError):
            old.unlink()
