"""Positions and times in physical units. With c = 1, the unit of length sets that of time."""
from __future__ import annotations

import re
from dataclasses import dataclass

from ..gas import Array
from ..snapshot import Snapshot

_LIGHT = 2.99792458e10  # cm / s
_DAY, _YEAR = 86400, 365.25 * 86400
_AU = 1.495978707e13
_PARSEC = _AU * 648000 / 3.141592653589793
_SECONDS = {"ns": 1e-9, "us": 1e-6, "ms": 1e-3, "s": 1, "min": 60, "h": 3600, "d": _DAY,
            "yr": _YEAR, "kyr": 1e3 * _YEAR, "Myr": 1e6 * _YEAR, "Gyr": 1e9 * _YEAR,
            "fm/c": 1e-13 / _LIGHT}
# Each in cm, with the unit of time that goes with it.
_LENGTHS = {"fm": (1e-13, "fm/c"), "cm": (1, "s"), "m": (100, "s"), "km": (1e5, "ms"),
            "Rsun": (6.957e10, "s"), "au": (_AU, "h"), "ly": (_LIGHT * _YEAR, "yr"),
            "pc": (_PARSEC, "yr"), "kpc": (1e3 * _PARSEC, "kyr"), "Mpc": (1e6 * _PARSEC, "Myr")}


@dataclass(frozen=True)
class Units:
    """One unit of the setup's length and of its time, as so many of the named units."""

    length: float = 1
    length_name: str = ""
    time: float = 1
    time_name: str = ""


def units_of(length: str | None, time: str | None) -> Units:
    """From a length such as "1e9 cm", and the name of the unit in which to show times."""
    if not length:
        if time:
            raise ValueError('a unit of time needs the unit of length, such as "1e9 cm"')
        return Units()
    parts = re.fullmatch(r"\s*((?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)?\s*([A-Za-z]+)\s*", length)
    name = {"AU": "au", "rsun": "Rsun"}.get(parts[2], parts[2]) if parts else ""
    size = float(parts[1] or 1) if parts else 0
    if name not in _LENGTHS or not 0 < size < 1e100:
        raise ValueError(f'the unit of length "{length}" must be a positive number and one of '
                         + ", ".join(_LENGTHS))
    centimetres, usual = _LENGTHS[name]
    time = time or usual
    if time not in _SECONDS:
        raise ValueError(f'the unit of time "{time}" must be one of ' + ", ".join(_SECONDS))
    return Units(size, r"$R_\odot$" if name == "Rsun" else name,
                 size * centimetres / _LIGHT / _SECONDS[time], time)


def with_unit(label: str, unit: str) -> str:
    return f"{label} [{unit}]" if unit else label


class Scaled(Snapshot):
    """A snapshot with lengths in those units, for drawing. Its fields and time are unchanged."""

    def __init__(self, original: Snapshot, units: Units) -> None:
        vars(self).update(vars(original))
        self.original, self.units = original, units
        self.x, self.xf = units.length * self.x, units.length * self.xf
        self.z, self.zf = units.length * self.z, units.length * self.zf
        if self.geometry != "spherical":
            self.y, self.yf = units.length * self.y, units.length * self.yf

    def __getitem__(self, name: str) -> Array:
        return self.original[name]

    def is_stretched(self, axis: str) -> bool:
        return self.original.is_stretched(axis)


def unscaled(snapshot: Snapshot) -> Snapshot:
    return snapshot.original if isinstance(snapshot, Scaled) else snapshot


def units_in(snapshot: Snapshot) -> Units:
    return snapshot.units if isinstance(snapshot, Scaled) else Units()
