"""What the names in a formula stand for, in a snapshot."""
from __future__ import annotations

from typing import TYPE_CHECKING, Any, Callable

import numpy as np

from .formula import evaluate
from .resolved import settings

if TYPE_CHECKING:
    from .snapshot import Snapshot


class SnapshotNames:
    """A field comes before a name of the setup, except within the setup's own formulas."""

    def __init__(self, snapshot: Snapshot) -> None:
        self.snapshot = snapshot
        self.settings = settings(snapshot.setup)
        self.known: dict[str, Any] = {
            **{axis: snapshot.along(axis, snapshot.centres(axis)) for axis in "xy"},
            "t": snapshot.time}

    def __call__(self, name: str, called: bool) -> Any:
        name = name.lower()
        if not called and name in self.snapshot.fields:
            return self.field(name)
        return self.as_in_setup(name, called)

    def field(self, name: str) -> Any:
        if name not in self.known:
            self.known[name] = self.snapshot.field(name.replace("tracer.", "tracers/", 1))
        return self.known[name]

    def as_in_setup(self, name: str, called: bool) -> Any:
        if called:
            return self.column(name)
        for key in f"constants.{name}", f"let.{name}", f"state.{name}", name:
            if key in self.settings:
                if key not in self.known:
                    self.known[key] = evaluate(self.settings[key], self.as_in_setup)
                return self.known[key]
        if name not in self.snapshot.tracers:
            if name == "z" and "z" in self.snapshot.axes:
                return self.snapshot.along(name, self.snapshot.z)
            if name == "z" and "mesh.nz" in self.settings:  # a layer, whose file has no z
                ends = self.settings.get("mesh.zmin", 0), self.settings.get("mesh.zmax", 1)
                return evaluate("(({}) + ({}))/2".format(*ends), self.as_in_setup)
            if name.removeprefix("flow.") in ("vz", "uz") and "vz" not in self.snapshot.stored:
                return np.float64(0)
        is_of_flow = f"flow.{name}" in self.snapshot.fields
        return self.field(f"flow.{name}" if is_of_flow else name)

    def column(self, name: str) -> Callable[[Any], Any] | None:
        """Of a table. It is NaN beyond the first and the last row."""
        table, _, column = name.partition(".")
        header, *rows = (row.split() for row in
                         self.settings.get(f"table.{table}.data", "").split("|"))
        if column not in header:
            return None
        first, values = np.array(rows, float).T[[0, header.index(column)]]
        if self.settings.get(f"table.{table}.log") == "true":
            first, values = np.log(first), np.log(values)
            return lambda s: np.exp(np.interp(np.log(s), first, values, np.nan, np.nan))
        return lambda s: np.interp(s, first, values, np.nan, np.nan)
