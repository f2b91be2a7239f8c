"""What one solver did on one table, and the table and chart that show these."""

import json
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from pathlib import Path

from matplotlib import rc_context
from matplotlib.figure import Figure
from tables import Size

ACCURATE = 1e-6
# Our own entries, with the engine that each runs on.
ENGINES = {"tailbound": "local", "tailbound-spark": "spark"}
LABELS = {
    "tailbound": "tailbound, local",
    "tailbound-spark": "tailbound on Spark",
    "highs": "HiGHS",
    "skfolio": "skfolio",
    "cvqp": "cvqp",
    "slsqp": "SLSQP",
    "cutting-plane": "cutting plane",
    "row-generation": "row generation",
}
# The one peer that takes the catastrophe books. It takes no other table.
BOOK_PEER = "row-generation"


@dataclass(frozen=True)
class Outcome:
    rows: int
    lines: int
    solver: str
    seconds: float | None = None
    peak_bytes: int | None = None
    error: float | None = None
    breach: float | None = None
    note: str = ""
    book: bool = False

    @property
    def size(self) -> Size:
        return Size(self.rows, self.lines, self.book)

    @property
    def accurate(self) -> bool:
        if self.error is None or self.breach is None:
            return False
        return max(self.error, self.breach) <= ACCURATE

    def row(self) -> str:
        cells = [
            self.size.label(),
            LABELS[self.solver],
            "" if self.seconds is None else f"{self.seconds:.2f}",
            "" if self.peak_bytes is None else f"{self.peak_bytes / 1e9:.2f}",
            "" if self.error is None else f"{self.error:.1e}",
            "" if self.breach is None else f"{self.breach:.1e}",
            self.note,
        ]
        return f"| {' | '.join(cells)} |"


def append(outcome: Outcome, folder: Path) -> None:
    with (folder / "peers.jsonl").open("a", encoding="utf-8") as log:
        print(json.dumps(asdict(outcome)), file=log)


def latest(folder: Path) -> list[Outcome]:
    """The last outcome of each solver on each table."""
    log = folder / "peers.jsonl"
    lines = log.read_text(encoding="utf-8").splitlines() if log.exists() else []
    outcomes = (Outcome(**json.loads(line)) for line in lines)
    order = list(LABELS)
    last = {(one.book, one.lines, one.rows, order.index(one.solver)): one for one in outcomes}
    return [last[key] for key in sorted(last)]


def ratios(outcomes: list[Outcome]) -> Iterator[str]:
    """For each table, each engine's time over that of the fastest peer with an accurate answer."""
    for size in dict.fromkeys(one.size for one in outcomes):
        times = {
            one.solver: one.seconds
            for one in outcomes
            if one.size == size and one.accurate and one.seconds
        }
        best = min(times.keys() - ENGINES.keys(), key=times.__getitem__, default=None)
        if best is not None:
            ours = [f"{times[name] / times[best]:.2f}" if name in times else "" for name in ENGINES]
            cells = [size.label(), LABELS[best], f"{times[best]:.2f}", *ours]
            yield f"| {' | '.join(cells)} |"


def publish(folder: Path) -> None:
    outcomes = latest(folder)
    if not outcomes:
        return
    table = [
        "| Table | Solver | Seconds | Peak GB | Objective's error | Limit's breach | Note |",
        "| --- | --- | ---: | ---: | ---: | ---: | --- |",
        *(outcome.row() for outcome in outcomes),
        "",
        "| Table | Best peer | Its seconds | Local ÷ that | On Spark ÷ that |",
        "| --- | --- | ---: | ---: | ---: |",
        *ratios(outcomes),
    ]
    (folder / "peers.md").write_text("\n".join(table) + "\n", encoding="utf-8")
    if wide := [outcome for outcome in outcomes if not outcome.book]:
        with rc_context({"svg.fonttype": "none", "svg.hashsalt": "peers"}):
            chart(wide).savefig(folder / "peers.svg", metadata={"Date": None})


def chart(outcomes: list[Outcome]) -> Figure:
    """Time against rows, with a panel for each number of lines."""
    widths = sorted({outcome.lines for outcome in outcomes})
    figure = Figure(figsize=(max(8, 3.4 * len(widths)), 4.2), layout="constrained")
    panels = figure.subplots(1, len(widths), sharex=True, sharey=True, squeeze=False)[0]
    for panel, lines in zip(panels, widths, strict=True):
        panel.set(xscale="log", yscale="log", xlabel="Rows", title=f"{lines} lines")
        panel.grid(alpha=0.3)
        for position, (solver, label) in enumerate(LABELS.items()):
            colour = f"C{position}"
            runs = [
                one
                for one in outcomes
                if (one.lines, one.solver) == (lines, solver) and one.seconds
            ]
            answers = [one for one in runs if one.error is not None]
            panel.plot(
                [one.rows for one in answers],
                [one.seconds for one in answers],
                color=colour,
                linewidth=3 if solver in ENGINES else 1.2,
                label=label if lines == widths[0] and solver != BOOK_PEER else None,
            )
            for one in runs:
                marker = "x" if one.error is None else "o"
                fill = colour if one.accurate else "white"
                panel.plot(one.rows, one.seconds, marker, color=colour, markerfacecolor=fill)
    panels[0].set_ylabel("Seconds from process start to answer")
    figure.legend(loc="outside right center", frameon=False)
    figure.supxlabel(
        "Filled: within 1e-6.  Hollow: a worse answer.  Cross: ended here with none.", fontsize=9
    )
    return figure
