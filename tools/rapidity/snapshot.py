"""One snapshot file, and the fields that follow from it."""
from __future__ import annotations

import difflib
import os
from pathlib import Path
from typing import Any, Callable

import h5py
import numpy as np

from .gas import Array, sound_speed
from .resolved import settings

FORMAT_VERSION = 1
STORED = ("rho", "vx", "vy", "p", "lorentz")


class OutputError(ValueError):
    """A path does not hold what was asked of it."""


def check_name(name: str, known: tuple[str, ...], what: str) -> None:
    if name not in known:
        near = difflib.get_close_matches(name, known, n=1)
        hint = f'did you mean "{near[0]}"?' if near else "choose from " + ", ".join(known)
        raise OutputError(f'unknown {what} "{name}"; {hint}')


def _text(value: object) -> str:
    return value.decode(errors="replace") if isinstance(value, bytes) else str(value)


class Snapshot:
    """The flow at one time. Opening reads the mesh; `snapshot[name]` reads one field.

    Every field is an array of doubles of shape (ny, nx), in one dimension too.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path)
        with self._open() as file:
            self._check_format(file)
            self.time = float(file.attrs["time"])
            self.step = int(file.attrs["step"])
            self.eos = _text(file.attrs["eos"])
            self.gamma = float(file.attrs["gamma"])
            self.geometry = _text(file.attrs["geometry"])
            self.setup = _text(file.attrs["setup"])
            self.x: Array = file["x"][()]
            self.y: Array = file["y"][()]
            self.xf: Array = file["xf"][()]
            self.yf: Array = file["yf"][()]
            self.tracers: tuple[str, ...] = tuple(file.get("tracers", ()))

    def _open(self) -> Any:
        if not self.path.is_file():
            raise OutputError(f"{self.path}: no such file")
        try:
            return h5py.File(self.path, "r")
        except OSError as error:
            raise OutputError(f"{self.path}: not a readable HDF5 file ({error})") from error

    def _check_format(self, file: Any) -> None:
        version = int(file.attrs.get("format_version", 0))
        if version > FORMAT_VERSION:
            raise OutputError(f"{self.path} has format version {version}, and this package reads "
                              f"up to {FORMAT_VERSION}; use a newer Rapidity")
        missing = [name for name in (*STORED, "x", "y", "xf", "yf") if name not in file]
        missing += [name for name in ("time", "step", "eos", "gamma", "geometry", "setup")
                    if name not in file.attrs]
        if missing:
            raise OutputError(f'{self.path} is not a snapshot: it has no "{missing[0]}"')

    def __repr__(self) -> str:
        return f"<Snapshot {self.path}: {self.x.size} x {self.y.size} at t = {self.time:g}>"

    @property
    def dimensions(self) -> int:
        return 2 if self.x.size > 1 and self.y.size > 1 else 1

    @property
    def fields(self) -> tuple[str, ...]:
        """Stored fields, derived ones, and tracers; `tracers/NAME` where NAME is taken."""
        flow = (*STORED, *_DERIVED)
        return (*flow, *(f"tracers/{name}" if name in flow else name for name in self.tracers))

    def __getitem__(self, name: str) -> Array:
        if name in _DERIVED:
            return _DERIVED[name](self)
        tracer = name.removeprefix("tracers/")
        if tracer not in self.tracers:
            check_name(name, self.fields, "field")
        with self._open() as file:
            return np.asarray(file[name if name in STORED else f"tracers/{tracer}"], np.float64)

    def setting(self, key: str) -> str | None:
        """The text of a key such as "scheme.weno" in the run's resolved setup, if it has one."""
        return settings(self.setup).get(key.lower())

    def to_yt(self) -> Any:
        """A yt dataset with each field under ("stream", NAME), in code units where c = 1."""
        import yt

        data = {name.replace("/", "_"): (self[name].T[:, :, np.newaxis], "dimensionless")
                for name in self.fields if name not in _DERIVED}
        data["density"] = (data["rho"][0], "code_mass/code_length**3")
        data["pressure"] = (data["p"][0], "code_pressure")
        # Given all three, yt renames the components after the axes of the geometry.
        for axis, values in zip("xyz", (data["vx"][0], data["vy"][0], 0 * data["vx"][0])):
            data[f"velocity_{axis}"] = (values, "code_velocity")
        round_ = self.geometry == "axisymmetric"
        box = [self.xf[[0, -1]], self.yf[[0, -1]], [0, 2 * np.pi if round_ else 1]]
        return yt.load_uniform_grid(
            data, (self.x.size, self.y.size, 1), bbox=np.array(box), sim_time=self.time,
            geometry="cylindrical" if round_ else "cartesian", periodicity=(False, False, False))


def _proper_mach(snapshot: Snapshot) -> Array:
    sound = snapshot["sound_speed"]
    return snapshot["lorentz"] * snapshot["speed"] * np.sqrt(1 - sound**2) / sound


def _schlieren(snapshot: Snapshot) -> Array:
    """|grad ln rho|, which shows weak waves in thin gas as well as in dense."""
    log_rho = np.log(snapshot["rho"])
    slopes = [np.gradient(log_rho, centres[1] - centres[0], axis=axis)
              for axis, centres in enumerate((snapshot.y, snapshot.x)) if centres.size > 1]
    return np.sqrt(sum((slope**2 for slope in slopes), np.zeros_like(log_rho)))


_DERIVED: dict[str, Callable[[Snapshot], Array]] = {
    "speed": lambda s: np.hypot(s["vx"], s["vy"]),
    "temperature": lambda s: s["p"] / s["rho"],
    "sound_speed": lambda s: sound_speed(s.eos, s.gamma, s["temperature"]),
    "mach": lambda s: s["speed"] / s["sound_speed"],
    "proper_mach": _proper_mach,
    "schlieren": _schlieren,
}
