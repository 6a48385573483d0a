"""A snapshot as a yt dataset."""
from __future__ import annotations

import warnings
from typing import Any

import numpy as np
import yt

from .program import LaunchError, plan_of
from .snapshot import STORED, Snapshot

_GEOMETRIES = {"cartesian": "cartesian", "axisymmetric": "cylindrical", "spherical": "spherical"}


def _is_periodic(snapshot: Snapshot, axis: str, side: str) -> bool:
    """Nothing varies along an axis of one cell, and yt takes derivatives only across a period."""
    boundary = snapshot.setting(f"boundary.{side}") or ""
    if getattr(snapshot, axis).size == 1 or boundary.strip("() ") == "periodic":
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
    tracers = snapshot.fields[len(snapshot.fields) - len(snapshot.tracers):]
    data = {name.replace("/", "_"): (snapshot[name].T[:, :, np.newaxis], "dimensionless")
            for name in (*STORED, *tracers)}
    data["density"] = (data["rho"][0], "code_mass/code_length**3")
    data["pressure"] = (data["p"][0], "code_pressure")
    # Given all three, yt renames the components after the axes of the geometry.
    for axis, values in zip("xyz", (data["vx"][0], data["vy"][0], 0 * data["vx"][0])):
        data[f"velocity_{axis}"] = (values, "code_velocity")
    geometry = _GEOMETRIES[snapshot.geometry]
    depth = 1.0 if geometry == "cartesian" else 2 * np.pi
    faces = [snapshot.xf, snapshot.yf, np.array([0, depth])]
    if geometry == "spherical" and not snapshot.is_wedge:
        faces[1] = np.array([0, np.pi])
    stretched = snapshot.is_stretched("x") or snapshot.is_stretched("y")
    widths = {"cell_widths": [np.diff(along) for along in faces]} if stretched else {}
    periodic = (_is_periodic(snapshot, "x", "left"), _is_periodic(snapshot, "y", "bottom"), True)
    dataset = yt.load_uniform_grid(
        data, (snapshot.x.size, snapshot.y.size, 1), sim_time=snapshot.time, geometry=geometry,
        bbox=np.array([along[[0, -1]] for along in faces]), periodicity=periodic, **widths)
    if stretched:
        _drop_derivatives(dataset)
    return dataset
