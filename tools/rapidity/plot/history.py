"""Columns of history.csv against time."""
from __future__ import annotations

from typing import Sequence

import numpy as np
from matplotlib.figure import Figure

from ..run import Run
from ..snapshot import check_name
from .style import DASHES, label_short_log_scale, new_panels, paper_style
from .view import View, given_labels, plain

_SYMBOLS = {
    "dt": r"$\Delta t$", "D": "total $D$", "mx": "total $m_x$", "my": "total $m_y$",
    "E": "total $E$", "min_rho": r"least $\rho$", "min_p": "least $p$",
    "max_lorentz": "greatest $W$",
}
_DEFAULT_COLUMNS = ("D", "E", "dt", "min_rho", "min_p", "max_lorentz")
_LINEAR_SPAN = 100


@paper_style()
def history(runs: Sequence[Run], view: View = View()) -> Figure:
    """A panel for each column named in view.fields; by default, totals and extremes."""
    tables = [run.history for run in runs]
    names = view.fields or _DEFAULT_COLUMNS
    labels = given_labels(view, len(runs)) or [plain(str(run.folder)) for run in runs]
    figure, panels = new_panels(len(names), height=1.8)
    for axes, name in zip(panels, names):
        drawn = []
        for k, table in enumerate(tables):
            check_name(name, tuple(table), "history column")
            # The row of the initial state has no step behind it.
            rows = table["step"] >= (1 if name == "dt" else 0)
            axes.plot(table["time"][rows], table[name][rows], linestyle=DASHES[k % len(DASHES)])
            drawn.append(table[name][rows])
        values = np.concatenate(drawn)
        wide = values.size and 0 < _LINEAR_SPAN * values.min() < values.max()
        if (values > 0).any() and (wide if view.log is None else view.log):
            axes.set_yscale("log", nonpositive="mask")
        if view.log_x:
            axes.set_xscale("log", nonpositive="mask")
        axes.margins(x=0)
        axes.set(xlabel="$t$", ylabel=_SYMBOLS.get(name, plain(name.replace("_", " "))))
        axes.set(xlim=view.xlim, ylim=view.ranges.get(name, view.ylim))
        label_short_log_scale(axes)
    if len(runs) > 1 or view.labels:
        panels[0].legend(panels[0].lines, labels)
    if view.title:
        figure.suptitle(view.title, fontsize="medium")
    return figure
