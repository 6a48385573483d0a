"""The look that every figure shares. Nothing here needs a display or touches pyplot."""
from __future__ import annotations

import contextlib
import os
from pathlib import Path
from typing import Iterator

import matplotlib
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator

# Okabe and Ito's colours, which readers with colour blindness can tell apart.
COLORS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")
MARKERS = ("o", "s", "^", "v", "D", "P", "X")
DASHES = ("-", "--", "-.", ":")

_SETTINGS = {
    "font.family": "STIXGeneral",
    "font.size": 10,
    "mathtext.fontset": "stix",
    "axes.titlesize": "medium",
    "axes.linewidth": 0.6,
    "axes.formatter.use_mathtext": True,
    "axes.formatter.limits": (-3, 4),
    "axes.prop_cycle": matplotlib.cycler(color=COLORS),
    "lines.linewidth": 1.1,
    "lines.markersize": 4,
    "legend.frameon": False,
    "legend.fontsize": "small",
    "xtick.direction": "in",
    "ytick.direction": "in",
    "xtick.top": True,
    "ytick.right": True,
    "pdf.fonttype": 42,  # journals refuse Type 3 fonts
}


@contextlib.contextmanager
def paper_style() -> Iterator[None]:
    """A context, or a decorator, that styles what is drawn and leaves the caller's rcParams."""
    with matplotlib.rc_context(_SETTINGS):
        yield


@paper_style()
def new_figure(rows: int = 1, columns: int = 1, panel: tuple[float, float] = (3.4, 2.7),
               layout: str = "constrained") -> tuple[Figure, list[Axes]]:
    """A grid of panels, row by row. Their default size in inches is a journal's column."""
    figure = Figure(figsize=(columns * panel[0], rows * panel[1]), layout=layout)
    FigureCanvasAgg(figure)
    return figure, list(figure.subplots(rows, columns, squeeze=False).flat)


def new_panels(count: int, height: float = 2.5) -> tuple[Figure, list[Axes]]:
    """Any number of panels, in rows that fit a page's width."""
    columns = 2 if count == 4 else min(count, 3)
    figure, panels = new_figure(-(-count // columns), columns, (min(3.4, 7.5 / columns), height))
    for spare in panels[count:]:
        spare.remove()
    return figure, panels[:count]


def label_short_log_scale(axes: Axes) -> None:
    """Plain numbers on a vertical axis that has too few powers of ten to be read by."""
    low, high = axes.get_ylim()
    if axes.get_yscale() == "log" and high < 200 * low:
        locator = LogLocator(subs=(1, 2, 5)) if high > 10 * low else MaxNLocator(5)
        axes.yaxis.set(major_locator=locator, major_formatter="{x:g}", minor_locator=NullLocator())


@paper_style()
def save(figure: Figure, path: str | os.PathLike[str], dpi: float = 300) -> None:
    """Writes the format that the path's suffix names."""
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=dpi, bbox_inches="tight", pad_inches=0.04)
