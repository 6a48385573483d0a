"""A snapshot as a yt dataset."""
from __future__ import annotations

import warnings
from typing import Any

import numpy as np
import yt

from .program import LaunchError, plan_of
from .resolved import SIDES
from .snapshot import Snapshot

_GEOMETRIES = {"cartesian": "cartesian", "axisymmetric": "cylindrical", "spherical": "spherical"}


def _is_periodic(snapshot: Snapshot, axis: str) -> bool:
    """Nothing varies along an axis of one cell, and yt takes derivatives only across a period."""
    boundary = snapshot.setting(f"boundary.{SIDES[axis][0]}") or ""
    if snapshot.centres(axis).size == 1 or boundary.strip("() ") == "periodic":
        return True
    if "periodic" not in boundary:
        return False
    try:  # a choice such as `wrap ? periodic : reflect`
        return bool(plan_of(snapshot.setup)[f"periodic_{axis}"])
    except (LaunchError, ValueError) as error:
        warnings.warn(f"{axis} is taken not to be periodic, since {boundary} cannot be evaluated: "
                      f"{error}")
        return False


def _drop_derivatives(dataset: Any) -> None:
    """yt forms them on equal cells, and on a stretched mesh gives wrong values without a word."""
    for name in list(dataset.derived_field_list):
        if any(getattr(check, "ghost_zones", 0) for check in dataset.field_info[name].validators):
            del dataset.field_info[name]
            dataset.derived_field_list.remove(name)


def to_yt(snapshot: Snapshot) -> Any:
    cells = tuple(snapshot.centres(axis).size for axis in "xyz")
    tracers = snapshot.fields[len(snapshot.fields) - len(snapshot.tracers):]
    data = {name.replace("/", "_"): (snapshot[name].T.reshape(cells), "dimensionless")
            for name in (*snapshot.stored, *tracers)}
    data["density"] = (data["rho"][0], "code_mass/code_length**3")
    data["pressure"] = (data["p"][0], "code_pressure")
    # Given all three, yt renames the components after the axes of the geometry.
    for axis in "xyz":
        values = data[f"v{axis}"][0] if f"v{axis}" in snapshot.stored else np.zeros(cells)
        data[f"velocity_{axis}"] = (values, "code_velocity")
    geometry = _GEOMETRIES[snapshot.geometry]
    faces = [snapshot.faces(axis) for axis in "xyz"]
    if geometry != "cartesian":
        faces[2] = np.array([0, 2 * np.pi])
    if geometry == "spherical" and not snapshot.is_wedge:
        faces[1] = np.array([0, np.pi])
    stretched = any(map(snapshot.is_stretched, "xyz"))
    widths = {"cell_widths": [np.diff(along) for along in faces]} if stretched else {}
    dataset = yt.load_uniform_grid(
        data, cells, sim_time=snapshot.time, geometry=geometry,
        bbox=np.array([along[[0, -1]] for along in faces]),
        periodicity=tuple(_is_periodic(snapshot, axis) for axis in "xyz"), **widths)
    if stretched:
        _drop_derivatives(dataset)
    return dataset
