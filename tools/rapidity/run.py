"""The output folder of a run."""
from __future__ import annotations

import json
import os
import re
from pathlib import Path
from typing import Any, Iterator

import numpy as np

from .errors import OutputError
from .gas import Array
from .snapshot import Snapshot


class Run:
    """A sequence of snapshots, each opened only when asked for. The run may still be going.

    `verify` is passed on to each Snapshot.
    """

    def __init__(self, folder: str | os.PathLike[str], verify: bool = True) -> None:
        self.folder = Path(folder)
        self.verify = verify
        if not self.folder.is_dir():
            raise OutputError(f"{self.folder}: no such folder")
        matches = (re.fullmatch(r"snapshot_(\d+)\.h5", name) for name in os.listdir(self.folder))
        numbered = sorted((int(match[1]), match[0]) for match in matches if match)
        self._numbers = [number for number, _ in numbered]
        self._paths = [self.folder / name for _, name in numbered]

    def __repr__(self) -> str:
        return f"<Run {self.folder}: {len(self)} snapshots>"

    def __len__(self) -> int:
        return len(self._paths)

    def __iter__(self) -> Iterator[Snapshot]:
        return (Snapshot(path, self.verify) for path in self._paths)

    def __getitem__(self, index: int) -> Snapshot:
        if not self._paths:
            raise OutputError(f"{self.folder} holds no snapshots")
        if not -len(self) <= index < len(self):
            raise IndexError(f"{self.folder} holds {len(self)} snapshots, at positions 0 to "
                             f"{len(self) - 1}, not {index}")
        return Snapshot(self._paths[index], self.verify)

    def numbered(self, number: int) -> Snapshot:
        """The snapshot with this number in its file's name. A branch does not begin at 0."""
        if self._numbers and number not in self._numbers:
            raise OutputError(f"{self.folder} has no snapshot {number}; its {len(self)} are "
                              f"numbered from {self._numbers[0]} to {self._numbers[-1]}")
        return self[self._numbers.index(number) if self._numbers else 0]

    @property
    def times(self) -> Array:
        return np.array([snapshot.time for snapshot in self])

    def at(self, time: float) -> Snapshot:
        """The snapshot nearest to a time."""
        return self[int(np.argmin(abs(self.times - time))) if self._paths else 0]

    @property
    def history(self) -> dict[str, Array]:
        """The columns of history.csv by name."""
        # What follows the last newline is a row that is still being written.
        lines = self._read("history.csv").split("\n")[:-1]
        if len(lines) < 2:
            raise OutputError(f"{self.folder / 'history.csv'} has no rows")
        try:
            columns = np.loadtxt(lines[1:], delimiter=",", ndmin=2).T
        except ValueError as error:
            raise OutputError(f"{self.folder / 'history.csv'}: {error}") from error
        return dict(zip(lines[0].strip().split(","), columns))

    @property
    def summary(self) -> dict[str, Any]:
        try:
            return dict(json.loads(self._read("summary.json")))
        except json.JSONDecodeError as error:
            raise OutputError(f"{self.folder / 'summary.json'}: {error}") from error

    def _read(self, name: str) -> str:
        try:
            return (self.folder / name).read_text(encoding="utf-8", errors="replace")
        except OSError as error:
            raise OutputError(f"{self.folder / name}: {error.strerror}") from error
