"""The table, the CSV and the figure of a scaling study."""
from __future__ import annotations

import csv
import dataclasses
import math
import statistics
from pathlib import Path
from typing import Sequence

from matplotlib.axes import Axes
from matplotlib.ticker import NullLocator, PercentFormatter

from ..plot.style import COLORS, MARKERS, new_figure, paper_style, save
from ..plot.view import plain
from .study import Cells, Summary, counts_in, named

PHASES = {"kernels": "kernels", "exchange": "halo exchange", "boundaries": "boundaries",
          "reduction": "reduction", "io": "I/O"}


@dataclasses.dataclass
class Work:
    """The work of a step, as the program counts it: of the mean rank and of the busiest."""

    mean: float
    busiest: float
    moves: int

    @classmethod
    def of(cls, counts: Summary) -> Work:
        """From a run's summary, or the `work` of a plan."""
        return cls(counts["mean_work"] / counts["steps"], counts["busiest_work"] / counts["steps"],
                   counts["moves"])


@dataclasses.dataclass
class Row:
    """One rank count. Times are seconds a step; `seconds` leaves out I/O."""

    basis: str  # measured, oversubscribed or model
    cells: Cells
    split: Cells
    seconds: float
    phases: dict[str, float]
    repeats: Sequence[float] = ()
    speedup: float | None = None
    efficiency: float | None = None
    work: Work | None = None
    work_efficiency: float | None = None  # if time went by the busiest rank's work alone
    slowest: float | None = None  # the slowest rank's `busy`

    @property
    def balance(self) -> float | None:
        return self.work.mean / self.work.busiest if self.work else None

    @property
    def busy(self) -> float:
        """The mean rank's time on its own cells."""
        return _busy(self.phases)

    @property
    def ranks(self) -> int:
        return math.prod(self.split)

    @property
    def rate(self) -> float:
        return math.prod(self.cells) / self.seconds


def _busy(phases: dict[str, float]) -> float:
    return phases["kernels"] + phases["boundaries"]


# Rows in order of ranks, by the name of their curve.
Curves = dict[str, list[Row]]


def measured_row(summaries: Sequence[Summary]) -> Row:
    """The median run; of two in the middle, the slower."""
    times = [summary["step_seconds"] / summary["steps"] for summary in summaries]
    seconds = statistics.median_high(times)
    run = summaries[times.index(seconds)]
    crowded = any(summary["oversubscribed"] for summary in summaries)
    row = Row("oversubscribed" if crowded else "measured", counts_in(run, "n"),
              counts_in(run, "ranks_"), seconds,
              {phase: run["phase_seconds"][phase] / run["steps"] for phase in PHASES}, times)
    if "balance" in run:  # the first release did not count work
        row.work = Work.of(run)
        row.slowest = _busy(run["slowest_phase_seconds"]) / run["steps"]
    return row


def compared(rows: list[Row]) -> list[Row]:
    """Sets speed-up, in cell-steps a second, and efficiency against the fewest ranks."""
    sound = [row for row in rows if row.basis != "oversubscribed"]
    for row in sound:
        row.speedup = row.rate / sound[0].rate
        row.efficiency = row.speedup * sound[0].ranks / row.ranks
    # Counts do not depend on having the cores.
    costs = [(row, row.ranks * row.work.busiest / math.prod(row.cells)) for row in rows if row.work]
    for row, cost in costs:
        row.work_efficiency = costs[0][1] / cost
    return rows


def table(rows: Sequence[Row]) -> str:
    lines = [["ranks", "mesh", "split", "Mcell-steps/s", "spread", "speed-up", "efficiency",
              "balance", "by work", "ms/step", *PHASES, "busy", "slowest", "basis"]]
    for row in rows:
        spread = (max(row.repeats) - min(row.repeats)) / row.seconds if row.repeats[1:] else None
        lines.append([
            str(row.ranks), named(row.cells), named(row.split),
            f"{row.rate / 1e6:.2f}",
            *("-" if value is None else format(value, form) for value, form in
              [(spread, ".1%"), (row.speedup, ".2f"), (row.efficiency, ".1%"),
               (row.balance, ".2f"), (row.work_efficiency, ".1%")]),
            *("-" if seconds is None else f"{1e3 * seconds:.3f}"
              for seconds in [row.seconds, *row.phases.values(), row.busy, row.slowest]),
            row.basis])
    widths = [max(map(len, column)) for column in zip(*lines)]
    return "\n".join("  ".join(map(str.rjust, line, widths)) for line in lines)


def write_csv(curves: Curves, path: Path) -> None:
    axes = "xyz"[:max((len(row.cells) for rows in curves.values() for row in rows), default=2)]
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["study", "basis", "ranks", *(f"ranks_{axis}" for axis in axes),
                         *(f"n{axis}" for axis in axes), "repeats",
                         "cell_steps_per_second", "speedup", "efficiency", "step_seconds",
                         "step_seconds_min", "step_seconds_max",
                         *(f"{phase}_seconds" for phase in PHASES),
                         "busy_seconds", "slowest_busy_seconds", "balance", "work_efficiency",
                         "moves"])
        writer.writerows(
            [name, row.basis, row.ranks, *row.split, *row.cells, len(row.repeats), row.rate,
             row.speedup, row.efficiency, row.seconds, min(row.repeats, default=None),
             max(row.repeats, default=None), *row.phases.values(), row.busy, row.slowest,
             row.balance, row.work_efficiency, row.work and row.work.moves]
            for name, rows in curves.items() for row in rows)


def _draw_curve(axes: Axes, rows: Sequence[Row], values: Sequence[float], index: int,
                name: str) -> None:
    """Bars span the repeats. A model has none, and is drawn dashed with open markers."""
    ends = [[abs(value * row.seconds / pick(row.repeats, default=row.seconds) - value)
             for row, value in zip(rows, values)] for pick in (max, min)]
    model = rows[0].basis == "model"
    axes.errorbar([row.ranks for row in rows], values, None if model else ends,
                  color=COLORS[index % len(COLORS)], marker=MARKERS[index % len(MARKERS)],
                  linestyle="--" if model else "-", fillstyle="none" if model else "full",
                  capsize=2, label=plain(name))


def _draw_scaling(speedup: Axes, efficiency: Axes, curves: Curves) -> None:
    counts: set[int] = set()
    for index, (name, rows) in enumerate(curves.items()):
        sound = [row for row in rows if row.speedup is not None]
        if sound:
            _draw_curve(speedup, sound, [row.speedup or 0 for row in sound], index, name)
            _draw_curve(efficiency, sound, [row.efficiency or 0 for row in sound], index, name)
            counts.update(row.ranks for row in sound)
    ticks = sorted(counts)
    if ticks:
        speedup.plot(ticks, [count / ticks[0] for count in ticks], "k:", label="ideal")
        speedup.legend()
    counted = [row for row in next(iter(curves.values())) if row.balance]
    if counted:
        efficiency.plot([row.ranks for row in counted], [row.balance or 0 for row in counted],
                        color="0.5", linestyle="-.", marker="x", label="counted balance")
        efficiency.legend(handles=efficiency.lines[-1:], loc="lower left")
        ticks = sorted(counts | {row.ranks for row in counted})
    efficiency.axhline(1, color="k", linestyle=":")
    efficiency.set_ylim(bottom=0, top=max(1.05, efficiency.get_ylim()[1]))
    efficiency.yaxis.set_major_formatter(PercentFormatter(1))
    speedup.set_yscale("log", base=2)
    speedup.yaxis.set_major_formatter("{x:g}")
    ticks = ticks[::1 + len(ticks) // 8]
    for axes, label in (speedup, "speed-up"), (efficiency, "efficiency"):
        axes.set_xscale("log")
        axes.set_xticks(ticks, map(str, ticks))
        axes.xaxis.set_minor_locator(NullLocator())
        axes.set(xlabel="ranks", ylabel=label)


def _draw_phases(axes: Axes, name: str, rows: Sequence[Row]) -> None:
    crowded = [row.basis == "oversubscribed" for row in rows]
    below = [0.0] * len(rows)
    for phase, label in PHASES.items():
        shares = [row.phases[phase] / sum(row.phases.values()) for row in rows]
        axes.bar(range(len(rows)), shares, bottom=below, label=label if any(shares) else None)
        below = [low + share for low, share in zip(below, shares)]
    if any(crowded):
        axes.bar([k for k, mark in enumerate(crowded) if mark], 1, color=(1, 1, 1, 0.6),
                 edgecolor="k", linewidth=0, hatch="///", label="oversubscribed")
    shown = range(0, len(rows), 1 + len(rows) // 8)
    axes.set_xticks(shown, [str(rows[k].ranks) for k in shown])
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.set(xlabel="ranks", ylabel=plain(f"share of time: {name}"), ylim=(0, 1))
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), handlelength=1)


@paper_style()
def write_figure(curves: Curves, title: str, path: Path) -> None:
    """Speed-up and efficiency of every curve, and the phases of the first."""
    figure, (speedup, efficiency, phases) = new_figure(columns=3)
    _draw_scaling(speedup, efficiency, curves)
    _draw_phases(phases, *next(iter(curves.items())))
    figure.suptitle(plain(title))
    save(figure, path, dpi=150)
