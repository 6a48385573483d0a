"""The fields of a snapshot file, read a box of cells at a time and checked against damage."""
from __future__ import annotations

import contextlib
from pathlib import Path
from typing import Any, Iterator

import numpy as np

from .checksum import checksum
from .errors import OutputError
from .gas import Array
from .hdf5 import open_to_read
from .resolved import settings

STORED = ("rho", "vx", "vy", "p", "lorentz")
_POSITIVE = ("rho", "p", "lorentz")

# The cells along each axis, in the order of a dataset's indices.
Box = tuple[slice, ...]


def text(attribute: object) -> str:
    return attribute.decode(errors="replace") if isinstance(attribute, bytes) else str(attribute)


def stored_in(file: Any) -> tuple[str, ...]:
    """The fields of the flow, in the order of their checksums."""
    return (*STORED[:3], "vz", *STORED[3:]) if "vz" in file else STORED


class Datasets:
    """A checksum covers a whole field, so it is compared once all layers in z were read in turn."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._summed: dict[str, tuple[int, int]] = {}  # the first so many cells, and their checksum

    @contextlib.contextmanager
    def open(self) -> Iterator[Any]:
        if not self.path.is_file():
            raise OutputError(f"{self.path}: no such file")
        try:
            with open_to_read(self.path) as file:
                yield file
        except (OSError, KeyError) as error:  # h5py raises KeyError for a damaged dataset
            raise OutputError(f"{self.path}: not a readable HDF5 file ({error})") from error

    def damaged(self, fault: str) -> OutputError:
        return OutputError(f"{self.path} is damaged or was edited: {fault}. To read it as it is, "
                           "give verify=False in Python, or --no-verify to rapidity-plot")

    def read(self, name: str, box: Box, verify: bool) -> Array:
        with self.open() as file:
            shape, values = file[name].shape, file[name][box]
            stored = _stored_checksums(file).get(name) if verify else None
        if stored is not None:
            if values.shape[1:] == shape[1:]:
                self._add_layers(name, values, box[0].start if box else 0, shape[0], stored)
            # What a disk loses reads as zeros, which show without the rest of the field.
            if values.shape != shape and name in _POSITIVE and not (values > 0).all():
                raise self.damaged(f'"{name}" is not positive everywhere')
        return np.asarray(values, np.float64)

    def _add_layers(self, name: str, values: Array, first: int, layers: int, stored: int) -> None:
        layer = values[0].size
        done, total = self._summed.get(name, (0, 0)) if first else (0, 0)
        if not first * layer <= done < first * layer + values.size:
            return
        total = (total + checksum(values.ravel()[done - first * layer:], done)) % 2**64
        if first + len(values) == layers and total != stored:
            raise self.damaged(f'"{name}" does not match its checksum')
        self._summed[name] = first * layer + values.size, total


def _stored_checksums(file: Any) -> dict[str, int]:
    """By dataset. Tracers are in the order of the setup, not of the file."""
    if "field_checksums" not in file.attrs:
        return {}
    tracers = settings(text(file.attrs["setup"])).get("tracers.names", "")
    names = (*stored_in(file), *(f"tracers/{name}" for name in tracers.replace(",", " ").split()))
    return dict(zip(names, map(int, file.attrs["field_checksums"])))
