"""One snapshot file: its mesh, and its fields whole, in slices or projected."""
from __future__ import annotations

import copy
import functools
import math
import os
from pathlib import Path
from typing import Any, Callable, Iterator

import numpy as np
from numpy.typing import ArrayLike

from .datasets import STORED, Box, Datasets, stored_in, text
from .derived import DERIVED, YIELDING, curl, free_energy
from .errors import OutputError, check_name
from .formula import FormulaError, evaluate, is_name
from .gas import Array
from .names import SnapshotNames
from .resolved import settings

FORMAT_VERSION = 3
REDUCTIONS = ("mean", "integral", "max", "min")
# A volume is worked through in slabs of about this many cells, or of one layer.
_SLAB_CELLS = 1 << 18
# So that a ray at 1.571 or 3.142 finds the equator or the pole at which a wedge ends.
_PI_SLACK = 1e-3


class Snapshot:
    """The flow at one time. Opening reads the mesh; `snapshot[name]` reads one field.

    Every field is an array of doubles of shape (ny, nx), in one dimension too, or (nz, ny, nx) if
    nz > 1. It is checked against the file's checksum as it is read, unless `verify` is false.
    """

    def __init__(self, path: str | os.PathLike[str], verify: bool = True) -> None:
        self.path = Path(path)
        self.verify = verify
        self._datasets = Datasets(self.path)
        # Of a part: the snapshot of the whole mesh, and which of its cells these are.
        self._whole: Snapshot | None = None
        self._box: Box = ()
        with self._datasets.open() as file:
            self._check_format(file)
            self.time: float = float(file.attrs["time"])
            self.step = int(file.attrs["step"])
            self.eos: str = text(file.attrs["eos"])
            self.gamma: float = float(file.attrs["gamma"])
            self.geometry = text(file.attrs["geometry"])
            self.setup: str = text(file.attrs["setup"])
            # The axes of a field's array, in its order.
            self.axes = "zyx" if file["rho"].ndim == 3 else "yx"
            self.x: Array = file["x"][()]
            self.y: Array = file["y"][()]
            self.z: Array = file["z"][()] if "z" in self.axes else np.array([0.5])
            self.xf: Array = file["xf"][()]
            self.yf: Array = file["yf"][()]
            self.zf: Array = file["zf"][()] if "z" in self.axes else np.array([0.0, 1.0])
            self._weights: dict[str, Array] = {
                axis: file[f"{axis}_weights"][()] for axis in self.axes if "x_weights" in file}
            self.stored = stored_in(file)
            self.tracers: tuple[str, ...] = tuple(file.get("tracers", ()))
            if verify and "field_checksums" in file.attrs:
                self._check_mesh()

    def _check_mesh(self) -> None:
        """Coordinates have no checksum, but a block that the disk lost breaks their order."""
        for axis in "xyz":
            centres, faces = self.centres(axis), self.faces(axis)
            if not (faces.size == centres.size + 1 and (faces[:-1] < centres).all()
                    and (centres < faces[1:]).all()):
                raise self._datasets.damaged(
                    f'the centres "{axis}" are not between the faces "{axis}f"')

    def _check_format(self, file: Any) -> None:
        version = int(file.attrs.get("format_version", 0))
        if version > FORMAT_VERSION:
            raise OutputError(f"{self.path} has format version {version}, and this package reads "
                              f"up to {FORMAT_VERSION}; use a newer Rapidity")
        missing = [name for name in (*STORED, "x", "y", "xf", "yf") if name not in file]
        if not missing and file["rho"].ndim == 3:
            missing = [name for name in ("vz", "z", "zf") if name not in file]
        missing += [name for name in ("time", "step", "eos", "gamma", "geometry", "setup")
                    if name not in file.attrs]
        if missing:
            raise OutputError(f'{self.path} is not a snapshot: it has no "{missing[0]}"')

    def __repr__(self) -> str:
        cells = " x ".join(map(str, reversed(self.shape)))
        return f"<Snapshot {self.path}: {cells} at t = {self.time:g}>"

    def centres(self, axis: str) -> Array:
        check_name(axis, ("x", "y", "z"), "axis")
        return np.asarray(getattr(self, axis))

    def faces(self, axis: str) -> Array:
        check_name(axis, ("x", "y", "z"), "axis")
        return np.asarray(getattr(self, f"{axis}f"))

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(self.centres(axis).size for axis in self.axes)

    @property
    def directions(self) -> str:
        """The axes that have more than one cell, such as "xz"."""
        return "".join(axis for axis in "xyz" if self.centres(axis).size > 1)

    @property
    def dimensions(self) -> int:
        return len(self.directions) or 1

    @property
    def velocities(self) -> tuple[str, ...]:
        return tuple(name for name in ("vx", "vy", "vz") if name in self.stored)

    @property
    def whole(self) -> Snapshot:
        """The snapshot of which this is a part, or itself."""
        return self._whole or self

    @property
    def is_wedge(self) -> bool:
        """Whether x and y are the radius and the polar angle."""
        return self.geometry == "spherical" and self.y.size > 1

    def is_stretched(self, axis: str) -> bool:
        """Whether the mesh's cells along "x", "y" or "z" differ in width by more than rounding."""
        faces = self.whole.faces(axis)
        return bool(np.ptp(np.diff(faces)) > 16 * np.spacing(abs(faces).max()))

    def along(self, axis: str, values: Array) -> Array:
        """A value for each cell along that axis, shaped to broadcast against a field."""
        return values.reshape([-1 if other == axis else 1 for other in self.axes])

    def nearest(self, axis: str, position: float) -> int:
        """The index of the cell whose centre is nearest."""
        faces = self.faces(axis)
        slack = _PI_SLACK if axis == "y" and self.is_wedge else 0
        if not faces[0] <= position <= faces[-1] + slack:
            raise OutputError(f"the cut {axis} = {position:g} misses the mesh, "
                              f"which spans {faces[0]:g} to {faces[-1]:g}")
        return int(np.argmin(abs(self.centres(axis) - position)))

    def _weights_along(self, axis: str) -> Array:
        whole = self.whole
        if self._weights:
            weights = self._weights[axis]
        else:
            cells = whole.centres(axis).size
            weights = np.full(cells, np.ptp(whole.faces(axis)) / cells)
            if axis == "x" and self.geometry == "axisymmetric":
                weights *= 2 * np.pi * whole.x
        return weights[self._cells(axis)]

    @property
    def volumes(self) -> Array:
        """The weight of each cell in the history's totals, in the shape of a field.

        It is a whole ring about an axis, and a whole shell on a sphere of one row.
        """
        return functools.reduce(np.multiply.outer, map(self._weights_along, self.axes))

    def _cells(self, axis: str) -> slice:
        """Those of the whole mesh that this part has."""
        return self._box[self.axes.index(axis)] if self._box else slice(0, self.centres(axis).size)

    def _part(self, **cells: slice) -> Snapshot:
        """With these cells of the whole volume along the axes named."""
        part = copy.copy(self)
        part._whole = self.whole
        part._box = tuple(cells.get(axis, self._cells(axis)) for axis in self.axes)
        for axis, kept in cells.items():
            setattr(part, axis, self.whole.centres(axis)[kept])
            setattr(part, f"{axis}f", self.whole.faces(axis)[kept.start:kept.stop + 1])
        return part

    def _require_volume(self) -> None:
        if "z" not in self.axes:
            raise OutputError(f"{self.path} has one cell along z; slices and projections are of "
                              "3D runs")

    def cut(self, **positions: float) -> Snapshot:
        """The cells of a volume nearest to a plane, as in cut(z=0), or to a line.

        Its fields are read for those cells alone, and keep an axis of length 1 for each position.
        """
        self._require_volume()
        indices = {axis: self.nearest(axis, position) + self._cells(axis).start
                   for axis, position in positions.items()}
        return self._part(**{axis: slice(k, k + 1) for axis, k in indices.items()})

    def slabs(self) -> Iterator[Snapshot]:
        """A volume in parts that are small enough for memory, in order of z; else the snapshot."""
        if self.dimensions < 3:
            yield self
            return
        cells, layers = self._cells("z"), max(_SLAB_CELLS // math.prod(self.shape[1:]), 1)
        for first in range(cells.start, cells.stop, layers):
            yield self._part(z=slice(first, min(first + layers, cells.stop)))

    def projection(self, name: str, along: str, reduce: str = "mean") -> Array:
        """A field or formula reduced along one or more axes, such as "z" or "xy", which it loses.

        The mean and the integral are over distance.
        """
        self._require_volume()
        check_name(reduce, REDUCTIONS, "reduction")
        if not along or len(set(along) & set("xyz")) != len(along):
            raise OutputError(f'cannot project along "{along}"; name axes, as in "z" or "xy"')
        join: Any = {"max": np.maximum, "min": np.minimum}.get(reduce, np.add)

        def project(slab: Snapshot) -> Array:
            values = slab[name]
            for axis in along if join is np.add else "":
                length = np.ptp(self.faces(axis)) if reduce == "mean" else 1
                values = values * slab.along(axis, np.diff(slab.faces(axis)) / length)
            return np.asarray(join.reduce(values, tuple(map(self.axes.index, along))))

        shares = map(project, self.slabs())
        return functools.reduce(join, shares) if "z" in along else np.concatenate(list(shares))

    def check(self) -> None:
        """Compares every stored field with its checksum, a slab at a time."""
        for slab in self.whole.slabs():
            for dataset in *self.stored, *(f"tracers/{name}" for name in self.tracers):
                self._datasets.read(dataset, slab._box, verify=True)

    def with_neighbours(self, differences: Callable[[Snapshot], Array]) -> Array:
        """So that differences at the edge of a part are those of the whole."""
        if not self._box:
            return differences(self)
        wider = {axis: slice(max(cells.start - 1, 0), min(cells.stop + 1, size))
                 for axis, cells, size in zip(self.axes, self._box, self.whole.shape)}
        inner = tuple(slice(cells.start - outer.start, cells.stop - outer.start)
                      for cells, outer in zip(self._box, wider.values()))
        return differences(self._part(**wider))[inner]

    def _derivative(self, values: Array, axis: str) -> Array:
        centres = self.centres(axis)
        if centres.size == 1:
            return np.zeros_like(values)
        steps = centres if self.is_stretched(axis) else centres[1] - centres[0]
        slope = np.asarray(np.gradient(values, steps, axis=self.axes.index(axis)))
        return slope / self.x if axis == "y" and self.is_wedge else slope

    def gradient(self, values: Array) -> tuple[Array, ...]:
        """The change of a field's array with distance along x, along y and, in a volume, z."""
        return tuple(self._derivative(values, axis) for axis in reversed(self.axes))

    def vorticity(self, about: str = "z") -> Array:
        """A component of the curl of v. About z, it is positive where the gas turns from x to y."""
        check_name(about, ("x", "y", "z"), "axis")
        return self.with_neighbours(lambda wider: curl(wider, about))

    @property
    def _yielding(self) -> tuple[str, ...]:
        return tuple(name for name in YIELDING if name != "uz" or "vz" in self.stored)

    @property
    def fields(self) -> tuple[str, ...]:
        """Stored fields, derived ones, and tracers; `tracers/NAME` where NAME is taken."""
        flow = (*self.stored, *DERIVED)
        return (*flow,
                *(f"flow.{name}" if name in self.tracers else name for name in self._yielding),
                *(f"tracers/{name}" if name in flow else name for name in self.tracers))

    def __getitem__(self, name: str) -> Array:
        """A field, or a formula in the fields, the position, t and the setup's names."""
        if name in self.fields or name in self.tracers:
            return self.field(name)
        is_defined = name in ("x", "y", "z", "t") or any(
            self.setting(f"{section}.{name}") for section in ("let", "constants"))
        if is_name(name.removeprefix("tracers/")) and not is_defined:
            return self.field(name)  # which knows what may have been meant
        try:
            values = evaluate(name, SnapshotNames(self))
        except FormulaError as error:
            raise OutputError(str(error)) from None
        return np.array(np.broadcast_to(values, self.shape), np.float64)

    def field(self, name: str) -> Array:
        """By its name alone."""
        if name not in self.tracers and name.removeprefix("flow.") in self._yielding:
            return YIELDING[name.removeprefix("flow.")](self)
        if name.removeprefix("flow.") in (*self.stored, *DERIVED):
            name = name.removeprefix("flow.")
        if name in DERIVED:
            return DERIVED[name](self)
        tracer = name.removeprefix("tracers/")
        if tracer not in self.tracers:
            check_name(name, self.fields, "field")
        dataset = name if name in self.stored else f"tracers/{tracer}"
        return self._datasets.read(dataset, self._box, self.verify)

    def energy_above(self, levels: ArrayLike, of: str = "flow.four_velocity",
                     share: str = "1") -> Array:
        """For each level, the energy without rest mass of the cells in which `of` exceeds it.

        `of` and `share` are fields or formulas. A tracer as the share counts its gas alone.
        """
        def in_slab(slab: Snapshot) -> Array:
            values = slab[of].ravel()
            energies = (slab.volumes * free_energy(slab) * slab[share]).ravel()
            falling = np.argsort(-values)[:np.count_nonzero(~np.isnan(values))]
            totals = np.concatenate([[0], np.cumsum(energies[falling])])
            return np.asarray(totals[np.searchsorted(-values[falling], -np.asarray(levels, float))])

        return np.asarray(sum(map(in_slab, self.slabs())))

    def setting(self, key: str) -> str | None:
        """The text of a key such as "scheme.weno" in the run's resolved setup, if it has one."""
        return settings(self.setup).get(key.lower())

    def to_yt(self) -> Any:
        """A yt dataset with each field under ("stream", NAME), in code units where c = 1."""
        from .to_yt import to_yt

        return to_yt(self)
