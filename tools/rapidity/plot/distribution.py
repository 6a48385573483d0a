"""The energy above each four-velocity."""
from __future__ import annotations

from typing import Sequence

import numpy as np
from matplotlib.figure import Figure

from ..snapshot import Snapshot
from .style import DASHES, label_short_log_scale, new_panels, paper_style
from .view import View, figure_title, in_units, snapshot_labels, symbol, value_range

# By default the axes reach this far below their greatest values.
_LEVEL_SPAN, _ENERGY_SPAN = 1e3, 1e6


@paper_style()
def distribution(snapshots: Sequence[Snapshot], view: View = View()) -> Figure:
    """The energy without rest mass of the gas in which a field exceeds each value."""
    names = view.fields or ("flow.four_velocity",)
    scaled = in_units(snapshots, view)
    labels = snapshot_labels(scaled, view)
    figure, panels = new_panels(len(names))
    for axes, name in zip(panels, names):
        least, greatest = value_range(snapshots, name, log=True)
        low, high = view.xlim or (max(least / 1.5, greatest / _LEVEL_SPAN), 1.5 * greatest)
        if low <= 0:
            raise ValueError(f"a logarithmic scale cannot start at {low:g}")
        levels = np.geomspace(low, high, 400)
        for k, snapshot in enumerate(snapshots):
            axes.plot(levels, snapshot.energy_above(levels, name), DASHES[k % len(DASHES)])
        axes.set_yscale("log", nonpositive="mask")
        bottom, top = axes.get_ylim()
        axes.set(xscale="log", xlim=(low, high), xlabel=symbol(name, snapshots[0]),
                 ylim=view.ylim or (max(bottom, top / _ENERGY_SPAN), top),
                 ylabel="$E - D$ above it")
        label_short_log_scale(axes)
    if len(snapshots) > 1 or view.labels:
        panels[0].legend(panels[0].lines, labels)
    if title := figure_title(scaled, view):
        figure.suptitle(title, fontsize="medium")
    return figure
