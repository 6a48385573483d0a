"""The fields that follow from the stored ones."""
from __future__ import annotations

import functools
from typing import TYPE_CHECKING, Callable, Iterable

import numpy as np

from .gas import Array, excess_enthalpy, sound_speed

if TYPE_CHECKING:
    from .snapshot import Snapshot


def _length(components: Iterable[Array]) -> Array:
    return functools.reduce(np.hypot, components)


def _proper_mach(snapshot: Snapshot) -> Array:
    sound = snapshot["sound_speed"]
    return snapshot["lorentz"] * snapshot["speed"] * np.sqrt(1 - sound**2) / sound


def _schlieren(snapshot: Snapshot) -> Array:
    """|grad ln rho|, which shows weak waves in thin gas as well as in dense."""
    return _length(snapshot.gradient(np.log(snapshot["rho"])))


def _excess_enthalpy(snapshot: Snapshot) -> Array:
    return excess_enthalpy(snapshot.eos, snapshot.gamma, snapshot["temperature"])


def free_energy(snapshot: Snapshot) -> Array:
    """E - D, without the cancellation of that difference in a cold, slow gas."""
    lorentz = snapshot["lorentz"]
    excess = _excess_enthalpy(snapshot) * lorentz + (lorentz * snapshot["speed"])**2 / (lorentz + 1)
    return snapshot["rho"] * lorentz * excess - snapshot["p"]


def curl(snapshot: Snapshot, about: str) -> Array:
    """One component of the curl of the velocity."""
    def slope(component: str, axis: str) -> Array:
        if component not in snapshot.velocities or axis == "z" and snapshot.z.size == 1:
            return np.zeros(snapshot.shape)
        return snapshot.gradient(snapshot[component])["xyz".index(axis)]

    first, second = {"x": ("y", "z"), "y": ("z", "x"), "z": ("x", "y")}[about]
    turning = slope(f"v{second}", first) - slope(f"v{first}", second)
    if about == "z":
        is_round = snapshot.geometry == "spherical"
        return turning + snapshot["vy"] / snapshot.x if is_round else turning
    if snapshot.geometry == "cartesian" or "vz" not in snapshot.velocities:
        return turning
    if about == "y":
        turning -= snapshot["vz"] / snapshot.x
    elif snapshot.is_wedge:
        turning += snapshot["vz"] / np.outer(np.tan(snapshot.y), snapshot.x)
    # The radius, the axis and the angle about it are a left-handed set.
    return -turning if snapshot.geometry == "axisymmetric" else turning


DERIVED: dict[str, Callable[[Snapshot], Array]] = {
    "speed": lambda s: _length(s[name] for name in s.velocities),
    "temperature": lambda s: s["p"] / s["rho"],
    "sound_speed": lambda s: sound_speed(s.eos, s.gamma, s["temperature"]),
    "mach": lambda s: s["speed"] / s["sound_speed"],
    "proper_mach": _proper_mach,
    "schlieren": lambda s: s.with_neighbours(_schlieren),
}
# A tracer of the same name hides one of these, which is then flow.NAME.
YIELDING: dict[str, Callable[[Snapshot], Array]] = {
    "ux": lambda s: s["lorentz"] * s["vx"],
    "uy": lambda s: s["lorentz"] * s["vy"],
    "uz": lambda s: s["lorentz"] * s["vz"],
    "four_velocity": lambda s: s["lorentz"] * s["speed"],
    "enthalpy": lambda s: 1 + _excess_enthalpy(s),
    "hw": lambda s: (1 + _excess_enthalpy(s)) * s["lorentz"],
    "energy": lambda s: free_energy(s) + s["rho"] * s["lorentz"],
}
