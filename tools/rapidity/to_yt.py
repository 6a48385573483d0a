"""A snapshot as a yt dataset."""
from __future__ import annotations

import warnings
from typing import Any

import numpy as np
import yt

from .program import LaunchError, plan_of
from .snapshot import STORED, Snapshot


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


def to_yt(snapshot: Snapshot) -> Any:
    tracers = snapshot.fields[len(snapshot.fields) - len(snapshot.tracers):]
    data = {name.replace("/", "_"): (snapshot[name].T[:, :, np.newaxis], "dimensionless")
            for name in (*STORED, *tracers)}
    data["density"] = (data["rho"][0], "code_mass/code_length**3")
    data["pressure"] = (data["p"][0], "code_pressure")
    # Given all three, yt renames the components after the axes of the geometry.
    for axis, values in zip("xyz", (data["vx"][0], data["vy"][0], 0 * data["vx"][0])):
        data[f"velocity_{axis}"] = (values, "code_velocity")
    round_ = snapshot.geometry == "axisymmetric"
    box = [snapshot.xf[[0, -1]], snapshot.yf[[0, -1]], [0, 2 * np.pi if round_ else 1]]
    periodic = (_is_periodic(snapshot, "x", "left"), _is_periodic(snapshot, "y", "bottom"), True)
    return yt.load_uniform_grid(
        data, (snapshot.x.size, snapshot.y.size, 1), bbox=np.array(box), sim_time=snapshot.time,
        geometry="cylindrical" if round_ else "cartesian", periodicity=periodic)
