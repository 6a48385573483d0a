"""The exact solution that belongs to a snapshot."""
from __future__ import annotations

import contextlib
import shutil
import subprocess
import tempfile
import warnings
from pathlib import Path
from typing import Iterator

from .resolved import pinned, settings
from .snapshot import Snapshot

# Enough points for a jump to look vertical in print.
_CELLS = 4000
# These say where and when the solution is sampled, but a formula may name them too.
_SAMPLING = ("mesh.nx", "mesh.ny", "mesh.nz", "time.end")
_SECTIONS_OF_THE_METHOD = ("scheme.", "time.", "output.", "checkpoint.")


def _problem(snapshot: Snapshot) -> dict[str, str]:
    """The settings that decide the exact solution."""
    return {key: value for key, value in settings(pinned(snapshot.setup, _SAMPLING)).items()
            if key not in _SAMPLING and not key.startswith(_SECTIONS_OF_THE_METHOD)
            or key == "time.start"}


def _stored(snapshot: Snapshot) -> Snapshot | None:
    path = snapshot.path.with_name("exact.h5")
    if not path.is_file():
        return None
    exact = Snapshot(path, snapshot.verify)
    same = exact.time == snapshot.time and _problem(exact) == _problem(snapshot)
    return exact if same else None


def _computed(snapshot: Snapshot, folder: Path) -> Snapshot | str:
    """The solution, or why there is none."""
    if not shutil.which("rapidity"):
        return "the program rapidity is not on PATH"
    (folder / "setup.ini").write_text(pinned(snapshot.setup, _SAMPLING), encoding="utf-8")
    axis = snapshot.directions or "y"
    result = subprocess.run(
        ["rapidity", "exact", "setup.ini", "output.dir=.", f"time.end={snapshot.time!r}",
         f"mesh.n{axis}={max(snapshot.centres(axis).size, _CELLS)}"],
        cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=False)
    return result.stderr.strip() if result.returncode else Snapshot(folder / "exact.h5")


@contextlib.contextmanager
def exact_solution(snapshot: Snapshot) -> Iterator[Snapshot | None]:
    """The exact solution of a 1D run at the snapshot's time, or None if its setup has none.

    `rapidity exact` computes it on a fine mesh. Failing that, the run's exact.h5 serves.
    """
    if (snapshot.dimensions > 1 or snapshot.step == 0
            or snapshot.setting("exact.type") in (None, "", "none")):
        yield None
        return
    with tempfile.TemporaryDirectory(prefix="rapidity-") as folder:
        computed = _computed(snapshot, Path(folder))
        exact = computed if isinstance(computed, Snapshot) else _stored(snapshot)
        if exact is None:
            warnings.warn(f"the exact solution is left out: {computed}")
        yield exact
