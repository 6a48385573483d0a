"""What a figure shows, and the defaults for what the user leaves open."""
from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Iterable, Mapping, Sequence

import numpy as np

from ..errors import check_name
from ..gas import Array
from ..snapshot import Snapshot
from .section import Section, usual_normal, usual_position
from .units import Scaled, Units, units_in, units_of, unscaled, with_unit

Range = tuple[float, float]

_SYMBOLS = {
    "rho": r"$\rho$", "vx": "$v_x$", "vy": "$v_y$", "p": "$p$", "lorentz": "$W$",
    "speed": "$|v|$", "temperature": r"$\Theta = p/\rho$", "sound_speed": "$c_s$",
    "mach": "$|v|/c_s$", "proper_mach": "$W|v|/(W_s c_s)$", "schlieren": r"$|\nabla \ln\rho|$",
    "ux": "$u_x$", "uy": "$u_y$", "four_velocity": "$W|v|$", "enthalpy": "$h$", "hw": "$hW$",
    "energy": "$E$", "x": "$x$", "y": "$y$", "z": "$z$", "vz": "$v_z$", "uz": "$u_z$",
}
_ROTATION = {"vz": r"$v_\phi$", "uz": r"$u_\phi$"}
_SYMBOLS_OF_GEOMETRY = {
    "axisymmetric": {"x": "$r$", "y": "$z$", "vx": "$v_r$", "vy": "$v_z$",
                     "ux": "$u_r$", "uy": "$u_z$", **_ROTATION},
    "spherical": {"x": "$r$", "y": r"$\theta$", "vx": "$v_r$", "vy": r"$v_\theta$",
                  "ux": "$u_r$", "uy": r"$u_\theta$", **_ROTATION},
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
    # ("y", 0.5) or {"y": 0.5, "z": 0}: each position takes a dimension away. None is the usual one.
    cut: tuple[str, float | None] | Mapping[str, float | None] | None = None
    exact: bool = True
    reference: Snapshot | None = None  # drawn in the exact solution's place
    log_x: bool | None = None  # the position in a profile, a map's x or radius, a history's time
    # With these, limits and cuts are in physical units too.
    length_unit: str | None = None  # the setup's unit of length, such as "1e9 cm"
    time_unit: str | None = None  # in which times are shown, such as "yr"
    project: str = ""  # the axes along which a volume is reduced, such as "z" or "xy"
    reduce: str = "mean"  # or "integral", "max" or "min"

    @property
    def cuts(self) -> dict[str, float | None]:
        if isinstance(self.cut, Mapping):
            return dict(self.cut)
        return {self.cut[0]: self.cut[1]} if self.cut else {}

    @property
    def units(self) -> Units:
        return units_of(self.length_unit, self.time_unit)


def in_units(snapshots: Sequence[Snapshot], view: View) -> Sequence[Snapshot]:
    return [s if isinstance(s, Scaled) or not view.length_unit else Scaled(s, view.units)
            for s in snapshots]


def cut_positions(snapshot: Snapshot, view: View) -> dict[str, float]:
    """Those of the view that apply to the snapshot, in its units. A line has none."""
    for axis in view.cuts:
        check_name(axis, ("x", "y", "z"), "axis")
    return {axis: usual_position(snapshot, axis) if position is None else position
            for axis, position in view.cuts.items()
            if snapshot.dimensions > 1 and axis in snapshot.directions}


def _section(snapshot: Snapshot, view: View) -> Snapshot:
    if isinstance(unscaled(snapshot), Section) or (snapshot.z.size == 1 and not view.project):
        return snapshot
    if both := set(view.cuts) & set(view.project):
        raise ValueError(f"{min(both)} cannot be both cut and projected")
    if snapshot.dimensions == 3 and not view.cuts and not view.project:
        view = replace(view, cut=(usual_normal(snapshot), None))
    scaled, = in_units([snapshot], view)
    positions = {}
    for axis, position in cut_positions(scaled, view).items():
        scaled.nearest(axis, position)  # which refuses a miss in the user's units
        faces = snapshot.faces(axis)
        positions[axis] = float(np.clip(position / view.units.length, faces[0], faces[-1]))
    section = Section(snapshot, positions, view.project, view.reduce)
    if snapshot.directions and not section.directions:
        raise ValueError(f"only a point of {snapshot.path} is left to draw; cut or project fewer "
                         "of its axes")
    return section


def as_shown(snapshots: Sequence[Snapshot], view: View) -> Sequence[Snapshot]:
    """In the view's units, and each volume as its slice, line or projection."""
    return in_units([_section(snapshot, view) for snapshot in snapshots], view)


def is_signed(name: str, snapshot: Snapshot) -> bool:
    """Whether the field is a component of a vector."""
    return name in snapshot.velocities or (
        name in ("ux", "uy", "uz") and name not in snapshot.tracers)


def _projects_extreme(snapshot: Snapshot) -> bool:
    section = unscaled(snapshot)
    return (isinstance(section, Section) and bool(section.projected)
            and section.reduce in ("max", "min"))


def opposite(snapshot: Snapshot, name: str) -> Array:
    """A component as a mirror shows it. The greatest of -v is not minus the greatest of v."""
    return snapshot[f"-{name}"] if _projects_extreme(snapshot) else -snapshot[name]


def plain(text: str) -> str:
    """A name that Matplotlib will not take for mathematics, nor hide from a legend."""
    return (" " if text.startswith("_") else "") + text.replace("$", r"\$")


def symbol(name: str, snapshot: Snapshot) -> str:
    symbols = {**_SYMBOLS, **_SYMBOLS_OF_GEOMETRY.get(snapshot.geometry, {})}
    if name in snapshot.tracers and f"flow.{name}" in snapshot.fields:
        return plain(name)
    return symbols.get(name.removeprefix("flow."), plain(name.removeprefix("tracers/")))


def value_label(name: str, snapshot: Snapshot) -> str:
    """The field's symbol, and how it was projected."""
    label, section = symbol(name, snapshot), unscaled(snapshot)
    if not isinstance(section, Section) or not section.projected:
        return label
    axes = section.projected
    if section.reduce == "integral":
        return rf"$\int$ {label} " + " ".join(f"d${axis}$" for axis in axes)
    if section.reduce == "mean":
        return rf"$\langle${label}$\rangle_{{{axes}}}$"
    return rf"$\mathrm{{{section.reduce}}}_{{{axes}}}$ {label}"


def position_unit(axis: str, snapshot: Snapshot) -> str:
    is_angle = axis == "y" and snapshot.geometry == "spherical"
    return "" if is_angle else units_in(snapshot).length_name


def position_label(axis: str, snapshot: Snapshot) -> str:
    return with_unit(symbol(axis, snapshot), position_unit(axis, snapshot))


def has_log_position(snapshot: Snapshot, axis: str, view: View) -> bool:
    """Whether a profile along that axis of the mesh has a logarithmic horizontal axis."""
    if view.log_x is not None:
        return view.log_x
    low, high = view.xlim or snapshot.faces(axis)[[0, -1]]
    return snapshot.is_stretched(axis) and bool(0 < _LINEAR_EXTENT * low < high)


def positive_faces(snapshot: Snapshot, axis: str) -> Array:
    """For a logarithmic axis, on which a first cell that begins at 0 begins at half its centre."""
    faces = snapshot.faces(axis)
    if faces[0] < 0:
        raise ValueError(f"{axis} cannot be logarithmic: {snapshot.path} begins at {faces[0]:g}")
    return np.where(faces > 0, faces, snapshot.centres(axis)[0] / 2)


def time_label(snapshot: Snapshot) -> str:
    units = units_in(snapshot)
    digits = 4 if units.time_name else 6
    return f"$t$ = {snapshot.time * units.time:.{digits}g} {units.time_name}".rstrip()


def _place_label(snapshot: Snapshot, view: View) -> str:
    """Where it is cut."""
    section, length = unscaled(snapshot), units_in(snapshot).length
    positions = ({axis: position * length for axis, position in section.positions.items()}
                 if isinstance(section, Section) else cut_positions(snapshot, view))
    return ", ".join(f"{symbol(axis, snapshot)} = {position:g} {position_unit(axis, snapshot)}"
                     .rstrip() for axis, position in positions.items())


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
    places = dict.fromkeys(filter(None, (_place_label(snapshot, view) for snapshot in snapshots)))
    return ", ".join(filter(None, [times.pop() if len(times) == 1 else "", "; ".join(places)]))


def value_range(snapshots: Iterable[Snapshot], name: str, log: bool | None) -> Range:
    """The least and greatest value; on a logarithmic scale, of those above zero."""
    low, high = np.inf, -np.inf
    for slab in (slab for snapshot in snapshots for slab in snapshot.slabs()):
        values = slab[name]
        if _projects_extreme(slab) and is_signed(name, slab):
            values = np.stack([values, opposite(slab, name)])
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
