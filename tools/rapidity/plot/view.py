"""What a figure shows, and the defaults for what the user leaves open."""
from __future__ import annotations

from dataclasses import dataclass, field
from typing import Iterable, Mapping, Sequence

import numpy as np

from ..gas import Array
from ..snapshot import Snapshot
from .units import Scaled, Units, units_in, units_of, with_unit

Range = tuple[float, float]

_SYMBOLS = {
    "rho": r"$\rho$", "vx": "$v_x$", "vy": "$v_y$", "p": "$p$", "lorentz": "$W$",
    "speed": "$|v|$", "temperature": r"$\Theta = p/\rho$", "sound_speed": "$c_s$",
    "mach": "$|v|/c_s$", "proper_mach": "$W|v|/(W_s c_s)$", "schlieren": r"$|\nabla \ln\rho|$",
    "ux": "$u_x$", "uy": "$u_y$", "four_velocity": "$W|v|$", "enthalpy": "$h$", "hw": "$hW$",
    "energy": "$E$", "x": "$x$", "y": "$y$",
}
_SYMBOLS_OF_GEOMETRY = {
    "axisymmetric": {"x": "$r$", "y": "$z$", "vx": "$v_r$", "vy": "$v_z$",
                     "ux": "$u_r$", "uy": "$u_z$"},
    "spherical": {"x": "$r$", "y": r"$\theta$", "vx": "$v_r$", "vy": r"$v_\theta$",
                  "ux": "$u_r$", "uy": r"$u_\theta$"},
}
# A profile on a stretched axis is logarithmic by default if its ends differ by more than this.
_LINEAR_EXTENT = 30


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
    log_x: bool | None = None  # the position in a profile, a map's x or radius, a history's time
    # With these, limits and cuts are in physical units too.
    length_unit: str | None = None  # the setup's unit of length, such as "1e9 cm"
    time_unit: str | None = None  # in which times are shown, such as "yr"

    @property
    def units(self) -> Units:
        return units_of(self.length_unit, self.time_unit)


def in_units(snapshots: Sequence[Snapshot], view: View) -> Sequence[Snapshot]:
    return [s if isinstance(s, Scaled) or not view.length_unit else Scaled(s, view.units)
            for s in snapshots]


def is_signed(name: str, snapshot: Snapshot) -> bool:
    """Whether the field is a component of a vector."""
    return name in ("vx", "vy") or (name in ("ux", "uy") and name not in snapshot.tracers)


def plain(text: str) -> str:
    """A name that Matplotlib will not take for mathematics, nor hide from a legend."""
    return (" " if text.startswith("_") else "") + text.replace("$", r"\$")


def symbol(name: str, snapshot: Snapshot) -> str:
    symbols = {**_SYMBOLS, **_SYMBOLS_OF_GEOMETRY.get(snapshot.geometry, {})}
    if name in snapshot.tracers and f"flow.{name}" in snapshot.fields:
        return plain(name)
    return symbols.get(name.removeprefix("flow."), plain(name.removeprefix("tracers/")))


def position_unit(axis: str, snapshot: Snapshot) -> str:
    is_angle = axis == "y" and snapshot.geometry == "spherical"
    return "" if is_angle else units_in(snapshot).length_name


def position_label(axis: str, snapshot: Snapshot) -> str:
    return with_unit(symbol(axis, snapshot), position_unit(axis, snapshot))


def has_log_position(snapshot: Snapshot, axis: str, view: View) -> bool:
    """Whether a profile along that axis of the mesh has a logarithmic horizontal axis."""
    if view.log_x is not None:
        return view.log_x
    faces = getattr(snapshot, f"{axis}f")
    low, high = view.xlim or faces[[0, -1]]
    return snapshot.is_stretched(axis) and bool(0 < _LINEAR_EXTENT * low < high)


def positive_faces(snapshot: Snapshot, axis: str) -> Array:
    """For a logarithmic axis, on which a first cell that begins at 0 begins at half its centre."""
    faces: Array = getattr(snapshot, f"{axis}f")
    if faces[0] < 0:
        raise ValueError(f"{axis} cannot be logarithmic: {snapshot.path} begins at {faces[0]:g}")
    return np.where(faces > 0, faces, getattr(snapshot, axis)[0] / 2)


def time_label(snapshot: Snapshot) -> str:
    units = units_in(snapshot)
    digits = 4 if units.time_name else 6
    return f"$t$ = {snapshot.time * units.time:.{digits}g} {units.time_name}".rstrip()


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
