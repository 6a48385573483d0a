"""One snapshot file, and the fields that follow from it."""
from __future__ import annotations

import contextlib
import difflib
import os
from pathlib import Path
from typing import Any, Callable, Iterator

import numpy as np
from numpy.typing import ArrayLike

from .checksum import checksum
from .formula import FormulaError, evaluate, is_name
from .gas import Array, excess_enthalpy, sound_speed
from .hdf5 import open_to_read
from .names import SnapshotNames
from .resolved import settings

FORMAT_VERSION = 2
STORED = ("rho", "vx", "vy", "p", "lorentz")


class OutputError(ValueError):
    """A path does not hold what was asked of it."""


def _is_misspelt(typed: str, name: str) -> bool:
    """By case, the order of letters, or about one letter in seven: max_rho is not min_rho."""
    typed = typed.lower()
    return (sorted(typed) == sorted(name.lower())
            or difflib.SequenceMatcher(a=typed, b=name.lower()).ratio() > 0.86)


def check_name(name: str, known: tuple[str, ...], what: str) -> None:
    if name in known:
        return
    hint = "choose from " + ", ".join(known)
    if near := [other for other in known if _is_misspelt(name, other)]:
        hint = "did you mean " + " or ".join(f'"{other}"' for other in near) + "?"
    raise OutputError(f'unknown {what} "{name}"; {hint}')


def _text(value: object) -> str:
    return value.decode(errors="replace") if isinstance(value, bytes) else str(value)


class Snapshot:
    """The flow at one time. Opening reads the mesh; `snapshot[name]` reads one field.

    Every field is an array of doubles of shape (ny, nx), in one dimension too. It is checked
    against the file's checksum as it is read, unless `verify` is false.
    """

    def __init__(self, path: str | os.PathLike[str], verify: bool = True) -> None:
        self.path = Path(path)
        self.verify = verify
        with self._open() as file:
            self._check_format(file)
            self.time: float = float(file.attrs["time"])
            self.step = int(file.attrs["step"])
            self.eos: str = _text(file.attrs["eos"])
            self.gamma: float = float(file.attrs["gamma"])
            self.geometry = _text(file.attrs["geometry"])
            self.setup: str = _text(file.attrs["setup"])
            self.x: Array = file["x"][()]
            self.y: Array = file["y"][()]
            self.xf: Array = file["xf"][()]
            self.yf: Array = file["yf"][()]
            self._weights: tuple[Array, Array] | None = (
                (file["x_weights"][()], file["y_weights"][()]) if "x_weights" in file else None)
            self.tracers: tuple[str, ...] = tuple(file.get("tracers", ()))
            if self._stored_checksums(file):
                self._check_mesh()

    @contextlib.contextmanager
    def _open(self) -> Iterator[Any]:
        if not self.path.is_file():
            raise OutputError(f"{self.path}: no such file")
        try:
            with open_to_read(self.path) as file:
                yield file
        except (OSError, KeyError) as error:  # h5py raises KeyError for a damaged dataset
            raise OutputError(f"{self.path}: not a readable HDF5 file ({error})") from error

    def _stored_checksums(self, file: Any) -> dict[str, int]:
        """Those to verify, by dataset. Tracers are in the order of the setup, not of the file."""
        if not self.verify or "field_checksums" not in file.attrs:
            return {}
        tracers = settings(_text(file.attrs["setup"])).get("tracers.names", "")
        names = (*STORED, *(f"tracers/{name}" for name in tracers.replace(",", " ").split()))
        return dict(zip(names, map(int, file.attrs["field_checksums"])))

    def _damaged(self, fault: str) -> OutputError:
        return OutputError(f"{self.path} is damaged or was edited: {fault}. To read it as it is, "
                           "give verify=False in Python, or --no-verify to rapidity-plot")

    def _check_mesh(self) -> None:
        """Coordinates have no checksum, but a block that the disk lost breaks their order."""
        for axis, centres, faces in ("x", self.x, self.xf), ("y", self.y, self.yf):
            if not (faces.size == centres.size + 1 and (faces[:-1] < centres).all()
                    and (centres < faces[1:]).all()):
                raise self._damaged(f'the centres "{axis}" are not between the faces "{axis}f"')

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
    def is_wedge(self) -> bool:
        """Whether x and y are the radius and the polar angle."""
        return self.geometry == "spherical" and self.y.size > 1

    def is_stretched(self, axis: str) -> bool:
        """Whether the cells along "x" or "y" differ in width by more than rounding."""
        faces = getattr(self, f"{axis}f")
        return bool(np.ptp(np.diff(faces)) > 16 * np.spacing(abs(faces).max()))

    @property
    def volumes(self) -> Array:
        """The weight of each cell in the history's totals, of shape (ny, nx).

        It is a whole ring about an axis, and a whole shell on a sphere of one row.
        """
        if self._weights:
            return np.outer(self._weights[1], self._weights[0])
        area = np.ptp(self.xf) / self.x.size * np.ptp(self.yf) / self.y.size
        ring = 2 * np.pi * self.x if self.geometry == "axisymmetric" else np.ones_like(self.x)
        return np.outer(np.full(self.y.size, area), ring)

    def _derivative(self, values: Array, axis: str) -> Array:
        centres = getattr(self, axis)
        if centres.size == 1:
            return np.zeros_like(values)
        steps = centres if self.is_stretched(axis) else centres[1] - centres[0]
        return np.asarray(np.gradient(values, steps, axis="yx".index(axis)))

    def gradient(self, values: Array) -> tuple[Array, Array]:
        """The change of an (ny, nx) array with distance along x and along y."""
        across = self._derivative(values, "y")
        return self._derivative(values, "x"), across / self.x if self.is_wedge else across

    def vorticity(self) -> Array:
        """The curl of the velocity, positive where the gas turns from x towards y."""
        vy = self["vy"]
        turning = self.gradient(vy)[0] - self.gradient(self["vx"])[1]
        return turning + vy / self.x if self.geometry == "spherical" else turning

    @property
    def fields(self) -> tuple[str, ...]:
        """Stored fields, derived ones, and tracers; `tracers/NAME` where NAME is taken."""
        flow = (*STORED, *_DERIVED)
        return (*flow, *(f"flow.{name}" if name in self.tracers else name for name in _YIELDING),
                *(f"tracers/{name}" if name in flow else name for name in self.tracers))

    def __getitem__(self, name: str) -> Array:
        """A field, or a formula in the fields, x, y, t and the setup's names."""
        if name in self.fields or name in self.tracers:
            return self.field(name)
        is_defined = name in ("x", "y", "t") or any(
            self.setting(f"{section}.{name}") for section in ("let", "constants"))
        if is_name(name.removeprefix("tracers/")) and not is_defined:
            return self.field(name)  # which knows what may have been meant
        try:
            values = evaluate(name, SnapshotNames(self))
        except FormulaError as error:
            raise OutputError(str(error)) from None
        return np.array(np.broadcast_to(values, (self.y.size, self.x.size)), np.float64)

    def field(self, name: str) -> Array:
        """By its name alone."""
        if name not in self.tracers and name.removeprefix("flow.") in _YIELDING:
            return _YIELDING[name.removeprefix("flow.")](self)
        if name.removeprefix("flow.") in (*STORED, *_DERIVED):
            name = name.removeprefix("flow.")
        if name in _DERIVED:
            return _DERIVED[name](self)
        tracer = name.removeprefix("tracers/")
        if tracer not in self.tracers:
            check_name(name, self.fields, "field")
        dataset = name if name in STORED else f"tracers/{tracer}"
        with self._open() as file:
            values, stored = file[dataset][()], self._stored_checksums(file).get(dataset)
        if stored is not None and checksum(values) != stored:
            raise self._damaged(f'"{dataset}" does not match its checksum')
        return np.asarray(values, np.float64)

    def energy_above(self, levels: ArrayLike, of: str = "flow.four_velocity",
                     share: str = "1") -> Array:
        """For each level, the energy without rest mass of the cells in which `of` exceeds it.

        `of` and `share` are fields or formulas. A tracer as the share counts its gas alone.
        """
        values = self[of].ravel()
        energies = (self.volumes * _free_energy(self) * self[share]).ravel()
        falling = np.argsort(-values)[:np.count_nonzero(~np.isnan(values))]
        totals = np.concatenate([[0], np.cumsum(energies[falling])])
        return np.asarray(totals[np.searchsorted(-values[falling], -np.asarray(levels, float))])

    def setting(self, key: str) -> str | None:
        """The text of a key such as "scheme.weno" in the run's resolved setup, if it has one."""
        return settings(self.setup).get(key.lower())

    def to_yt(self) -> Any:
        """A yt dataset with each field under ("stream", NAME), in code units where c = 1."""
        from .to_yt import to_yt

        return to_yt(self)


def _proper_mach(snapshot: Snapshot) -> Array:
    sound = snapshot["sound_speed"]
    return snapshot["lorentz"] * snapshot["speed"] * np.sqrt(1 - sound**2) / sound


def _schlieren(snapshot: Snapshot) -> Array:
    """|grad ln rho|, which shows weak waves in thin gas as well as in dense."""
    return np.hypot(*snapshot.gradient(np.log(snapshot["rho"])))


def _excess_enthalpy(snapshot: Snapshot) -> Array:
    return excess_enthalpy(snapshot.eos, snapshot.gamma, snapshot["temperature"])


def _free_energy(snapshot: Snapshot) -> Array:
    """E - D, without the cancellation of that difference in a cold, slow gas."""
    lorentz = snapshot["lorentz"]
    excess = _excess_enthalpy(snapshot) * lorentz + (lorentz * snapshot["speed"])**2 / (lorentz + 1)
    return snapshot["rho"] * lorentz * excess - snapshot["p"]


_DERIVED: dict[str, Callable[[Snapshot], Array]] = {
    "speed": lambda s: np.hypot(s["vx"], s["vy"]),
    "temperature": lambda s: s["p"] / s["rho"],
    "sound_speed": lambda s: sound_speed(s.eos, s.gamma, s["temperature"]),
    "mach": lambda s: s["speed"] / s["sound_speed"],
    "proper_mach": _proper_mach,
    "schlieren": _schlieren,
}
# A tracer of the same name hides one of these, which is then flow.NAME.
_YIELDING: dict[str, Callable[[Snapshot], Array]] = {
    "ux": lambda s: s["lorentz"] * s["vx"],
    "uy": lambda s: s["lorentz"] * s["vy"],
    "four_velocity": lambda s: s["lorentz"] * s["speed"],
    "enthalpy": lambda s: 1 + _excess_enthalpy(s),
    "hw": lambda s: (1 + _excess_enthalpy(s)) * s["lorentz"],
    "energy": lambda s: _free_energy(s) + s["rho"] * s["lorentz"],
}
