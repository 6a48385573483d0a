"""Fields over the plane, with true aspect."""
from __future__ import annotations

import math
from typing import Any, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LogNorm, Normalize, PowerNorm
from matplotlib.figure import Figure

from ..gas import Array
from ..snapshot import Snapshot
from .layout import lay_out
from .style import label_short_log_scale, new_figure, paper_style
from .view import (View, as_shown, figure_title, is_signed, opposite, snapshot_labels, value_label,
                   value_range, widen_if_uniform)

_COLORMAPS = {"schlieren": "gray_r", "p": "inferno", "temperature": "inferno", "lorentz": "magma"}
# These get a logarithmic scale by default, once they span more than this factor.
_POSITIVE = ("rho", "p", "temperature", "lorentz", "enthalpy", "hw", "energy")
_LINEAR_SPAN = 30
# The text width of a two-column journal, and the height that a figure should stay under; inches.
_WIDTH, _HEIGHT = 6.2, 7.5
# Height over width of a map whose x is logarithmic, and so has no true aspect.
_LOG_ASPECT = 0.65


def map_fields(view: View) -> Sequence[str]:
    return view.fields or ("rho",)


def _scale(snapshots: Sequence[Snapshot], name: str, view: View) -> Normalize:
    signed = is_signed(name, snapshots[0])
    log = False if signed else view.log
    low, high = view.ranges.get(name) or value_range(snapshots, name, log)
    if log or (log is None and name in _POSITIVE and 0 < _LINEAR_SPAN * low < high):
        if low <= 0:
            raise ValueError(f"a logarithmic scale cannot start at {low:g}")
        return LogNorm(*widen_if_uniform(low, high))
    if signed and name not in view.ranges:
        high = max(-low, high)
        low = -high
    low, high = widen_if_uniform(low, high)
    # The root brings out waves that are far weaker than the strongest shock.
    return PowerNorm(0.5, low, high) if name == "schlieren" else Normalize(low, high)


def _contour(axes: Axes, values: Array, *positions: Array, scale: Normalize, count: int,
             **placing: Any) -> None:
    levels = np.asarray(scale.inverse((np.arange(count) + 0.5) / count)) if count else np.empty(0)
    levels = levels[(levels > values.min()) & (levels < values.max())]
    if levels.size:
        axes.contour(*positions, values, levels, colors="black", linewidths=0.25,
                     linestyles="solid", **placing)


def _draw(axes: Axes, snapshot: Snapshot, name: str, scale: Normalize,
          view: View) -> ScalarMappable:
    layout, stored = lay_out(snapshot, view), snapshot[name].squeeze()
    extent = layout.extent
    signed = is_signed(name, snapshot)
    parts = [opposite(snapshot, name).squeeze() if signed and name[-1] in sheet.turns else stored
             for sheet in layout.sheets]
    usual = "RdBu_r" if signed else _COLORMAPS.get(name, "viridis")
    colours = {"norm": scale, "cmap": view.colormap or usual}
    if layout.is_image:
        values = np.hstack([*(image[:, ::-1] for image in parts[1:]), stored])
        # Colours are resampled, not values, whose range may be too wide for Matplotlib's resampler.
        drawn = axes.imshow(values, origin="lower", extent=extent, interpolation_stage="rgba",
                            **colours)
        _contour(axes, values, scale=scale, count=view.contours, origin="lower", extent=extent)
    else:
        for sheet, values in zip(layout.sheets, parts):
            drawn = axes.pcolormesh(*sheet.corners, values, rasterized=True, **colours)
            _contour(axes, values, *sheet.centres, scale=scale, count=view.contours)
    if layout.is_log:
        axes.set_xscale("log")
    axes.set(xlabel=layout.labels[0], ylabel=layout.labels[1], xlim=view.xlim or extent[:2],
             ylim=view.ylim or extent[2:], aspect="auto" if layout.is_log else "equal")
    axes.tick_params(direction="out", top=False, right=False, length=2.5)
    return drawn


def _grid(fields: int, snapshots: int, aspect: float) -> tuple[int, int]:
    """Rows and columns, for panels whose height is `aspect` times their width."""
    if fields > 1 and snapshots > 1:
        return fields, snapshots
    count = fields * snapshots
    most = 1 if aspect < 0.6 else 4 if aspect > 1.5 else 2 if count == 4 else 3
    rows = math.ceil(count / most)
    return rows, math.ceil(count / rows)


def _new_grid(snapshots: Sequence[Snapshot], fields: int, view: View) -> tuple[Figure, list[Axes]]:
    layout = lay_out(snapshots[0], view)
    extent = layout.extent
    (left, right), (bottom, top) = view.xlim or extent[:2], view.ylim or extent[2:]
    aspect = _LOG_ASPECT if layout.is_log else (top - bottom) / (right - left)
    rows, columns = _grid(fields, len(snapshots), aspect)
    width = min(_WIDTH / columns, min(3.2, _HEIGHT / rows) / aspect)
    bars = 1 if len(snapshots) == 1 or view.own_scales else 1 / columns
    return new_figure(rows, columns, (width + 0.2 + 0.9 * bars + 0.3 / columns,
                                      width * aspect + 0.3 + 0.5 / rows), layout="compressed")


def _add_colorbar(figure: Figure, image: ScalarMappable, panels: Sequence[Axes],
                  label: str) -> None:
    boxes = [axes.get_position() for axes in panels]
    height = (max(box.y1 for box in boxes) - min(box.y0 for box in boxes)) * figure.get_figheight()
    bar = figure.colorbar(image, ax=panels, aspect=max(height, 0.5) / 0.11, pad=0.02)
    # Beside the bar, a label would stand just where the next panel's axis has its own.
    if len(panels) < panels[0].get_subplotspec().get_gridspec().ncols:
        bar.ax.set_title(label, loc="right" if len(label) > 6 else "center")
    else:
        bar.set_label(label)
    bar.ax.tick_params(direction="out", which="both")
    label_short_log_scale(bar.ax)


@paper_style()
def draw_map(axes: Axes, snapshot: Snapshot, view: View) -> None:
    """The view's first field with its colour bar, in a panel of the caller's figure."""
    shown, = as_shown([snapshot], view)
    name = map_fields(view)[0]
    image = _draw(axes, shown, name, _scale([shown], name, view), view)
    _add_colorbar(axes.figure, image, [axes], value_label(name, shown))


def _drop_inner_labels(panels: Sequence[Axes]) -> None:
    columns = panels[0].get_subplotspec().get_gridspec().ncols
    for k, axes in enumerate(panels):
        if k + columns < len(panels):
            axes.set_xlabel("")
            axes.tick_params(labelbottom=False)
        if k % columns:
            axes.set_ylabel("")
            axes.tick_params(labelleft=False)


@paper_style()
def maps(snapshots: Sequence[Snapshot], view: View = View()) -> Figure:
    """A panel for each field of each snapshot."""
    snapshots = as_shown(snapshots, view)
    names, count = map_fields(view), len(snapshots)
    labels = snapshot_labels(snapshots, view)
    figure, panels = _new_grid(snapshots, len(names), view)
    used = len(names) * count
    sharing = 1 if view.own_scales else count
    for first in range(0, used, sharing):
        name, group = names[first // count], panels[first:first + sharing]
        shown = snapshots[first % count:][:sharing]
        scale = _scale(shown, name, view)
        for axes, snapshot in zip(group, shown):
            image = _draw(axes, snapshot, name, scale, view)
        _add_colorbar(figure, image, group, value_label(name, shown[0]))
    if count > 1 or view.labels:
        for axes, label in zip(panels, labels):
            axes.set_title(label)
    if len({(s.directions, lay_out(s, view).extent) for s in snapshots}) == 1:
        _drop_inner_labels(panels[:used])
    for axes in panels[used:]:
        axes.remove()
    if title := figure_title(snapshots, view):
        if used == 1 and not view.labels:
            panels[0].set_title(title)
        else:
            figure.suptitle(title, fontsize="medium")
    return figure
