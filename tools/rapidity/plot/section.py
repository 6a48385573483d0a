"""The plane or the line that a figure shows of a volume."""
from __future__ import annotations

import numpy as np

from ..gas import Array
from ..resolved import SIDES
from ..snapshot import Snapshot


def begins_at_only_wall(snapshot: Snapshot, axis: str) -> bool:
    """As a mesh does that holds half of a symmetric flow."""
    lower, upper = (snapshot.setting(f"boundary.{side}") for side in SIDES[axis])
    return lower == "reflect" and upper != "reflect"


def usual_position(snapshot: Snapshot, axis: str) -> float:
    """Where the centre of a flow tends to be: on its wall, at 0, or in the middle of the mesh."""
    low, high = snapshot.faces(axis)[[0, -1]]
    if begins_at_only_wall(snapshot, axis):
        return float(low)
    return 0.0 if low < 0 < high else float(low + high) / 2


def usual_normal(snapshot: Snapshot) -> str:
    """The plane across it has the most cells, and so holds a jet's axis."""
    return min("zyx", key=lambda axis: snapshot.centres(axis).size)


class Section(Snapshot):
    """A volume that is cut at some positions and then projected, for drawing.

    It has one cell along each of those axes.
    """

    def __init__(self, volume: Snapshot, positions: dict[str, float], projected: str,
                 reduce: str) -> None:
        self.part = volume.cut(**positions)
        vars(self).update(vars(self.part))
        self.positions, self.projected, self.reduce = positions, projected, reduce
        self._values: dict[str, Array] = {}
        for axis in projected:
            ends = self.part.faces(axis)[[0, -1]]
            vars(self).update({axis: ends.mean(keepdims=True), f"{axis}f": ends})

    def __getitem__(self, name: str) -> Array:
        if name not in self._values:
            values = (self.part.projection(name, self.projected, self.reduce) if self.projected
                      else self.part[name])
            self._values[name] = np.reshape(values, self.shape)
        return self._values[name]
