"""Where the cells of a snapshot lie in a map."""
from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..gas import Array
from ..snapshot import Snapshot
from .section import begins_at_only_wall
from .units import with_unit
from .view import View, position_label, position_unit, positive_faces

Points = tuple[Array, Array]


@dataclass(frozen=True)
class Sheet:
    """The mesh or its mirror image, as horizontal and vertical positions."""

    corners: Points
    centres: Points
    turns: str = ""  # the axes along which it changes the sign of a vector's component


@dataclass(frozen=True)
class Layout:
    sheets: tuple[Sheet, ...]
    labels: tuple[str, str]
    is_image: bool = False  # of equal rectangles
    is_log: bool = False  # the horizontal axis

    @property
    def extent(self) -> tuple[float, float, float, float]:
        across, up = (np.array([sheet.corners[k] for sheet in self.sheets]) for k in (0, 1))
        return float(across.min()), float(across.max()), float(up.min()), float(up.max())


def _mirrored(snapshot: Snapshot, view: View) -> bool:
    """By default, about a round flow's axis, or a left edge at 0 if that is the only wall."""
    if view.mirror is not None:
        return view.mirror
    if snapshot.is_wedge:
        return bool(snapshot.yf[0] == 0 or snapshot.yf[-1] == np.pi)
    across = snapshot.directions[0]
    half = snapshot.geometry == "axisymmetric" or begins_at_only_wall(snapshot, across)
    return half and bool(snapshot.faces(across)[0] == 0)


def _section(radii: Array, angles: Array, sign: int) -> Points:
    return np.outer(sign * np.sin(angles), radii), np.outer(np.cos(angles), radii)


def _wedge(snapshot: Snapshot, view: View) -> Layout:
    """A section through the poles. Beyond the axis, only the rotation changes its sign."""
    faces, centres, radius = snapshot.xf, snapshot.x, "r"
    unit = "" if view.log_x else position_unit("x", snapshot)
    if view.log_x:
        faces = positive_faces(snapshot, "x")
        radius = rf"\log_{{10}}(r/{faces[0]:.3g})"
        faces, centres = np.log10(faces / faces[0]), np.log10(centres / faces[0])
    sheets = tuple(Sheet(_section(faces, snapshot.yf, sign), _section(centres, snapshot.y, sign),
                         "z" if sign < 0 else "")
                   for sign in ((1, -1) if _mirrored(snapshot, view) else (1,)))
    return Layout(sheets, (with_unit(rf"${radius}\,\sin\theta$", unit),
                           with_unit(rf"${radius}\,\cos\theta$", unit)))


def lay_out(snapshot: Snapshot, view: View) -> Layout:
    if snapshot.is_wedge:
        return _wedge(snapshot, view)
    across, up = list(snapshot.directions)
    labels = position_label(across, snapshot), position_label(up, snapshot)
    centres = snapshot.centres(across), snapshot.centres(up)
    faces = snapshot.faces(across), snapshot.faces(up)
    if view.log_x:
        if view.mirror:
            raise ValueError("a map with a logarithmic x cannot be mirrored")
        return Layout((Sheet((positive_faces(snapshot, across), faces[1]), centres),), labels,
                      is_log=True)
    sheets = [Sheet(faces, centres)]
    if _mirrored(snapshot, view):
        twice = 2 * faces[0][0]
        # Gas that turns into the page on one side of an axis comes out of it on the other.
        is_axis = snapshot.geometry == "axisymmetric" and twice == 0
        sheets.append(Sheet((twice - faces[0], faces[1]), (twice - centres[0], centres[1]),
                            "xz" if is_axis else across))
    stretched = snapshot.is_stretched(across) or snapshot.is_stretched(up)
    return Layout(tuple(sheets), labels, is_image=not stretched)
