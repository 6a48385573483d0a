"""Projections to many ranks: from the time of one rank on small patches, or from counted work.

Both are models.
"""
from __future__ import annotations

import dataclasses
import math
from typing import Sequence

import numpy as np

from ..program import Plan, check, plan_of
from .report import PHASES, Curves, Row, Work, compared
from .study import Cells, Point, counts_in, mesh_overrides, named, tiling

SIDES = (8, 16, 32, 64, 128, 256, 512)
CUBE_SIDES = (4, 8, 16, 32, 64)


def stages_of(point: Point) -> int:
    return int(plan_of(point.resolved, point.ranks)["stages"])


def patch_points(steps: int, axes: int = 2) -> list[Point]:
    """Squares or cubes on one rank, each with about the work of `steps` steps on 4096 cells.

    The small CFL number keeps the coarse ones from reaching the setup's end in a few steps.
    """
    return [Point(f"patch{side}", 1,
                  [f"time.max_steps={max(steps * 4096 // side**axes, math.ceil(steps / 10))}",
                   "scheme.cfl=1e-3", *mesh_overrides((side,) * axes)])
            for side in (CUBE_SIDES if axes == 3 else SIDES)]


def _network_phases(stages: int, ranks: int, messages: float, halo_bytes: float, latency: float,
                    bandwidth: float) -> dict[str, float]:
    """A step's, with nothing overlapped. The reduction goes up and down a binary tree."""
    return {**dict.fromkeys(PHASES, 0.0),
            "exchange": stages * (messages * latency + halo_bytes / bandwidth),
            "reduction": stages * 2 * math.ceil(math.log2(ranks)) * latency}


def counted_row(plan: Plan, unit: float, latency: float, bandwidth: float) -> Row:
    """From a plan of `rapidity check --work`, and the seconds that a unit of work takes.

    Waiting for the busiest rank counts as reduction, as it does in a run, and moves as exchange.
    """
    counts, work = plan["work"], Work.of(plan["work"])
    phases = _network_phases(plan["stages"], plan["ranks"], 2 * counts["split_axes"],
                             counts["halo_cells"] * plan["halo_cell_bytes"], latency, bandwidth)
    phases["kernels"] = unit * work.mean
    phases["reduction"] += unit * (work.busiest - work.mean)
    phases["exchange"] += unit * counts["move_work"] / counts["steps"]
    return Row("model", counts_in(plan, "n"), counts_in(counts, "ranks_"), sum(phases.values()),
               phases, work=work)


@dataclasses.dataclass
class Model:
    patches: Sequence[Row]  # measured, smallest first
    stages: int
    latency: float  # seconds
    bandwidth: float  # bytes a second, for each rank
    setup: Sequence[str] = ("simple_wave",)  # and its overrides

    def _compute_seconds(self, cells: int) -> float:
        """The cost of a cell is interpolated in log(cells), and constant past the largest patch."""
        sizes = [math.log(math.prod(row.cells)) for row in self.patches]
        return cells * float(np.interp(math.log(cells), sizes,
                                       [1 / row.rate for row in self.patches]))

    def _plans(self, cells: Cells, counts: Sequence[int]) -> list[Plan]:
        """The program's plans, less those for counts of ranks among which it cannot split."""
        try:
            return check([*self.setup, *mesh_overrides(cells), "--plan-only"], counts)
        except ValueError as refusal:
            if "would fit" not in str(refusal):
                raise
        half = len(counts) // 2
        return self._plans(cells, counts[:half]) + self._plans(cells, counts[half:]) if half else []

    def _strong(self, cells: Cells, counts: Sequence[int]) -> list[Row | None]:
        return [self._row(plan, cells, counts_in(plan, "ranks_"))
                for plan in self._plans(cells, counts)]

    def _weak(self, patch: Cells, counts: Sequence[int]) -> list[Row | None]:
        """A weak study dictates its decomposition, so only the halo is asked for."""
        return [self._row(plan, *tiling(patch, count))
                for plan in self._plans(patch, [1]) for count in counts]

    def _row(self, plan: Plan, cells: Cells, split: Cells) -> Row | None:
        """For the busiest rank, with nothing overlapped. None for patches under those measured."""
        patch = [math.ceil(count / ranks) for count, ranks in zip(cells, split)]
        if math.prod(patch) < math.prod(self.patches[0].cells):
            return None
        sides = [math.prod(patch) // depth for ranks, depth in zip(split, patch) if ranks > 1]
        halo_bytes = 2 * sum(sides) * plan["halo_width"] * plan["halo_cell_bytes"]
        phases = _network_phases(self.stages, math.prod(split), 2 * len(sides), halo_bytes,
                                 self.latency, self.bandwidth)
        phases["kernels"] = self._compute_seconds(math.prod(patch))
        return Row("model", cells, split, sum(phases.values()), phases)

    def project(self, meshes: Sequence[Cells], patch: Cells, counts: Sequence[int]) -> Curves:
        cases = {f"strong, {named(mesh)}": self._strong(mesh, counts) for mesh in meshes}
        cases[f"weak, {named(patch)} a rank"] = self._weak(patch, counts)
        curves = {name: compared([row for row in rows if row]) for name, rows in cases.items()}
        for name, rows in curves.items():
            if not rows:
                raise ValueError(f"{name}: the patches are smaller than any that was measured")
        return curves
