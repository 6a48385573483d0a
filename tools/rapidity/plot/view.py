"""What a figure shows, and the defaults for what the user leaves open."""
from __future__ import annotations

from dataclasses import dataclass, field
from typing import Iterable, Mapping, Sequence

import numpy as np

from ..snapshot import Snapshot

Range = tuple[float, float]

_SYMBOLS = {
    "rho": r"$\rho$", "vx": "$v_x$", "vy": "$v_y$", "p": "$p$", "lorentz": "$W$",
    "speed": "$|v|$", "temperature": r"$\Theta = p/\rho$", "sound_speed": "$c_s$",
    "mach": "$|v|/c_s$", "proper_mach": "$W|v|/(W_s c_s)$", "schlieren": r"$|\nabla \ln\rho|$",
    "x": "$x$", "y": "$y$",
}
_ROUND_SYMBOLS = {**_SYMBOLS, "x": "$r$", "y": "$z$", "vx": "$v_r$", "vy": "$v_z$"}


@dataclass(frozen=True)
class View:
    """None, or an empty value, leaves a choice to the data."""

    fields: Sequence[str] = ()
    labels: Sequence[str] = ()  # one for each snapshot or run
    title: str | None = None
    log: bool | None = None
    ranges: Mapping[str, Range] = field(default_factory=dict)  # of the values, by field
    xlim: Range | None = None
    ylim: Range | None = None
    own_scales: bool = False  # a colour scale for each map, not for each field
    contours: int = 0
    colormap: str | None = None
    mirror: bool | None = None
    cut: tuple[str, float] | None = None  # ("y", 0.5) is the profile along x at y = 0.5
    exact: bool = True
    reference: Snapshot | None = None  # drawn in the exact solution's place


def plain(text: str) -> str:
    """A name that Matplotlib will not take for mathematics, nor hide from a legend."""
    return (" " if text.startswith("_") else "") + text.replace("$", r"\$")


def symbol(name: str, snapshot: Snapshot) -> str:
    symbols = _ROUND_SYMBOLS if snapshot.geometry == "axisymmetric" else _SYMBOLS
    return symbols.get(name, plain(name.removeprefix("tracers/")))


def time_label(snapshot: Snapshot) -> str:
    return f"$t$ = {snapshot.time:.6g}"


def given_labels(view: View, inputs: int) -> Sequence[str]:
    if view.labels and len(view.labels) != inputs:
        raise ValueError(f"give one label for each input: {inputs}, not {len(view.labels)}")
    return view.labels


def snapshot_labels(snapshots: Sequence[Snapshot], view: View) -> Sequence[str]:
    """The first of folder, time and path that tells the snapshots apart."""
    if given_labels(view, len(snapshots)):
        return view.labels
    folders = [plain(snapshot.path.resolve().parent.name) for snapshot in snapshots]
    times = [time_label(snapshot) for snapshot in snapshots]
    if len(set(folders)) == len(snapshots):
        return folders if len(set(times)) == 1 else [f"{a}, {b}" for a, b in zip(folders, times)]
    if len(set(times)) == len(snapshots):
        return times
    return [plain(str(snapshot.path)) for snapshot in snapshots]


def figure_title(snapshots: Sequence[Snapshot], view: View) -> str:
    if view.title is not None:
        return view.title
    times = {time_label(snapshot) for snapshot in snapshots}
    return times.pop() if len(times) == 1 else ""


def value_range(snapshots: Iterable[Snapshot], name: str, log: bool | None) -> Range:
    """The least and greatest value; on a logarithmic scale, of those above zero."""
    low, high = np.inf, -np.inf
    for snapshot in snapshots:
        values = snapshot[name]
        shown = np.isfinite(values) & ((values > 0) | (not log))
        low = min(low, values.min(initial=np.inf, where=shown))
        high = max(high, values.max(initial=-np.inf, where=shown))
    if low > high:
        raise ValueError(f"{name} has no {'positive' if log else 'finite'} values to draw")
    return float(low), float(high)


def widen_if_uniform(low: float, high: float) -> Range:
    """Keeps a scale from magnifying the rounding errors of a uniform field."""
    if high - low > 1e-10 * abs(high):
        return low, high
    margin = 0.1 * abs(high) or 1
    return low - margin, high + margin
