"""Fields along a line."""
from __future__ import annotations

import contextlib
import warnings
from dataclasses import replace
from typing import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..exact import exact_solution
from ..gas import Array
from ..snapshot import Snapshot
from .style import COLORS, DASHES, MARKERS, label_short_log_scale, new_panels, paper_style
from .view import (View, as_shown, cut_positions, figure_title, has_log_position, is_signed,
                   position_label, positive_faces, snapshot_labels, time_label, value_label,
                   widen_if_uniform)

# With more cells in view than this, markers would merge into a thick line.
_MOST_MARKERS = 250


def _direction(snapshot: Snapshot, view: View) -> str:
    cuts = cut_positions(snapshot, view)
    left = [axis for axis in snapshot.directions or "x" if axis not in cuts]
    if len(left) > 1:
        raise ValueError(f"{snapshot.path} is two-dimensional as drawn: a profile needs a cut")
    if not left:
        raise ValueError(f"only a point of {snapshot.path} is left to draw; give one cut")
    return left[0]


def _line(snapshot: Snapshot, name: str, view: View) -> tuple[Array, Array]:
    """Positions and values, in the row or column of cells nearest to the cut."""
    along = _direction(snapshot, view)
    cell = {axis: snapshot.nearest(axis, position)
            for axis, position in cut_positions(snapshot, view).items()}
    index = tuple(slice(None) if axis == along else cell.get(axis, 0) for axis in snapshot.axes)
    return snapshot.centres(along), snapshot[name][index]


def _visible(line: tuple[Array, Array], view: View) -> tuple[Array, Array]:
    """Drops what lies beyond the limits, so that the vertical scale fits the rest."""
    if view.xlim is None:
        return line
    first, last = np.searchsorted(line[0], view.xlim)
    part = slice(max(first - 1, 0), last + 1)
    return line[0][part], line[1][part]


def profile_fields(snapshot: Snapshot, view: View) -> Sequence[str]:
    return view.fields or ("rho", "v" + _direction(as_shown([snapshot], view)[0], view), "p")


def _reference_label(reference: Snapshot, snapshots: Sequence[Snapshot]) -> str:
    """With its time, unless all that it is compared with share it."""
    name = "exact" if reference.path.name == "exact.h5" else "reference"
    if all(time_label(snapshot) == time_label(reference) for snapshot in snapshots):
        return name
    return f"{name}, {time_label(reference)}"


@paper_style()
def draw_profile(axes: Axes, snapshots: Sequence[Snapshot], name: str, view: View) -> None:
    """One field of several snapshots, over view.reference."""
    snapshots = as_shown(snapshots, view)
    for reference in as_shown([view.reference] if view.reference else [], view):
        axes.plot(*_visible(_line(reference, name, view), view), color="black", lw=0.7,
                  zorder=3, label=_reference_label(reference, snapshots))
    for k, (snapshot, label) in enumerate(zip(snapshots, snapshot_labels(snapshots, view))):
        position, values = _visible(_line(snapshot, name, view), view)
        look = {"color": COLORS[k % len(COLORS)], "linestyle": DASHES[k % len(DASHES)]}
        if view.reference and position.size <= _MOST_MARKERS:
            look.update(linestyle="none", marker=MARKERS[k % len(MARKERS)], fillstyle="none")
        axes.plot(position, values, label=label, markersize=2.4 if position.size > 60 else 3.6,
                  markeredgewidth=0.5, **look)
    direction = _direction(snapshots[0], view)
    log = has_log_position(snapshots[0], direction, view)
    faces = [positive_faces(s, _direction(s, view)) if log
             else s.faces(_direction(s, view)) for s in snapshots]
    if log:
        axes.set_xscale("log")
    axes.set(xlabel=position_label(direction, snapshots[0]), ylabel=value_label(name, snapshots[0]),
             xlim=view.xlim or (min(f[0] for f in faces), max(f[-1] for f in faces)))
    if view.log and not is_signed(name, snapshots[0]):
        axes.set_yscale("log", nonpositive="mask")
    spread = tuple(axes.dataLim.intervaly)
    if (widened := widen_if_uniform(*spread)) != spread and np.isfinite(widened).all():
        axes.set_ylim(widened)
    axes.set_ylim(view.ranges.get(name, view.ylim))
    label_short_log_scale(axes)


@paper_style()
def profiles(snapshots: Sequence[Snapshot], view: View = View()) -> Figure:
    """A panel for each field, with every snapshot in it, over the first one's exact solution."""
    names = profile_fields(snapshots[0], view)
    if view.reference and time_label(view.reference) != time_label(snapshots[0]):
        warnings.warn(f"the reference {view.reference.path} is at t = {view.reference.time:g}, "
                      f"but {snapshots[0].path} is at t = {snapshots[0].time:g}")
    figure, panels = new_panels(len(names))
    with contextlib.ExitStack() as stack:
        if view.exact and not view.reference:
            view = replace(view, reference=stack.enter_context(exact_solution(snapshots[0].whole)))
        for axes, name in zip(panels, names):
            draw_profile(axes, snapshots, name, view)
    if len(panels[0].lines) > 1:
        panels[0].legend(panels[0].lines, [line.get_label() for line in panels[0].lines],
                         markerscale=1.5)
    if title := figure_title(as_shown(snapshots, view), view):
        figure.suptitle(title, fontsize="medium")
    return figure
