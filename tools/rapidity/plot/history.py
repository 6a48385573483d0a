"""Columns of history.csv against time."""
from __future__ import annotations

from typing import Any, Sequence

import numpy as np
from matplotlib.figure import Figure

from ..errors import check_name
from ..formula import evaluate
from ..gas import Array
from ..run import Run
from .style import DASHES, label_short_log_scale, new_panels, paper_style
from .units import with_unit
from .view import View, given_labels, plain

_SYMBOLS = {
    "dt": r"$\Delta t$", "D": "total $D$", "mx": "total $m_x$", "my": "total $m_y$",
    "E": "total $E$", "min_rho": r"least $\rho$", "min_p": "least $p$",
    "max_lorentz": "greatest $W$", "mz": "total $m_z$",
}
_DEFAULT_COLUMNS = ("D", "E", "dt", "min_rho", "min_p", "max_lorentz")
_LINEAR_SPAN = 100


def _column(table: dict[str, Array], text: str) -> Array:
    """A column, or a formula in the columns."""
    def look_up(name: str, called: bool) -> Any:
        name = "time" if name == "t" else name
        if not called:
            check_name(name, tuple(table), "history column")
        return None if called else table[name]

    return np.broadcast_to(evaluate(text, look_up), table["time"].shape)


@paper_style()
def history(runs: Sequence[Run], view: View = View()) -> Figure:
    """A panel for each column named in view.fields; by default, totals and extremes."""
    tables = [run.history for run in runs]
    units = view.units
    names = view.fields or _DEFAULT_COLUMNS
    labels = given_labels(view, len(runs)) or [plain(str(run.folder)) for run in runs]
    figure, panels = new_panels(len(names), height=1.8)
    for axes, name in zip(panels, names):
        drawn = []
        for k, table in enumerate(tables):
            # The row of the initial state has no step behind it.
            rows = table["step"] >= (1 if name == "dt" else 0)
            drawn.append(_column(table, name)[rows] * (units.time if name == "dt" else 1))
            axes.plot(table["time"][rows] * units.time, drawn[-1], ls=DASHES[k % len(DASHES)])
        values = np.concatenate(drawn)
        values = values[np.isfinite(values)]
        wide = values.size and 0 < _LINEAR_SPAN * values.min() < values.max()
        if (values > 0).any() and (wide if view.log is None else view.log):
            axes.set_yscale("log", nonpositive="mask")
        if view.log_x:
            axes.set_xscale("log", nonpositive="mask")
        axes.margins(x=0)
        label = _SYMBOLS.get(name, plain(name.replace("_", " ")))
        axes.set(xlabel=with_unit("$t$", units.time_name),
                 ylabel=with_unit(label, units.time_name if name == "dt" else ""))
        axes.set(xlim=view.xlim, ylim=view.ranges.get(name, view.ylim))
        label_short_log_scale(axes)
    if len(runs) > 1 or view.labels:
        panels[0].legend(panels[0].lines, labels)
    if view.title:
        figure.suptitle(view.title, fontsize="medium")
    return figure
