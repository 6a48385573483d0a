"""A projection to many ranks from the time of one rank on small patches. It is a model."""
from __future__ import annotations

import dataclasses
import math
from typing import Sequence

import numpy as np

from ..resolved import settings
from .report import PHASES, Curves, Row, compared
from .study import Cells, Point, mesh_overrides, squarest_split, tiling

SIDES = (8, 16, 32, 64, 128, 256, 512)
STAGES = {"ssprk3": 3, "ssprk43": 4, "ssprk104": 10}
GHOSTS = 3
# A ghost cell holds five doubles.
BYTES_PER_EDGE_CELL = GHOSTS * 5 * 8


def stages_of(point: Point) -> int:
    integrator = settings(point.resolved)["scheme.integrator"]
    if integrator not in STAGES:
        raise ValueError(f"the model does not know the stages of {integrator}; add them to STAGES "
                         f"in {__file__}")
    return STAGES[integrator]


def patch_points(steps: int) -> list[Point]:
    """Square patches on one rank, each with about the work of `steps` steps at 64 x 64.

    The small CFL number keeps the coarse ones from reaching the setup's end in a few steps.
    """
    return [Point(f"patch{side}", 1,
                  [f"time.max_steps={max(steps * 64**2 // side**2, math.ceil(steps / 10))}",
                   "scheme.cfl=1e-3", *mesh_overrides((side, side))])
            for side in SIDES]


@dataclasses.dataclass
class Model:
    patches: Sequence[Row]  # measured, smallest first
    stages: int
    latency: float  # seconds
    bandwidth: float  # bytes a second, for each rank

    def _compute_seconds(self, cells: int) -> float:
        """The cost of a cell is interpolated in log(cells), and constant past the largest patch."""
        sizes = [math.log(math.prod(row.cells)) for row in self.patches]
        return cells * float(np.interp(math.log(cells), sizes,
                                       [1 / row.rate for row in self.patches]))

    def _row(self, cells: Cells, split: Cells) -> Row | None:
        """For the busiest rank, with nothing overlapped. None for patches under those measured."""
        patch = [math.ceil(count / ranks) for count, ranks in zip(cells, split)]
        if math.prod(patch) < math.prod(self.patches[0].cells) or min(patch) < GHOSTS:
            return None
        exchange = sum(2 * (self.latency + BYTES_PER_EDGE_CELL * edge / self.bandwidth)
                       for ranks, edge in zip(split, reversed(patch)) if ranks > 1)
        # Up and down a binary tree.
        reduction = 2 * math.ceil(math.log2(math.prod(split))) * self.latency
        phases = {**dict.fromkeys(PHASES, 0.0), "kernels": self._compute_seconds(math.prod(patch)),
                  "exchange": self.stages * exchange, "reduction": self.stages * reduction}
        return Row("model", cells, split, sum(phases.values()), phases)

    def project(self, meshes: Sequence[Cells], patch: Cells, counts: Sequence[int]) -> Curves:
        plans = {"strong, {}x{}".format(*mesh): [(mesh, squarest_split(mesh, n)) for n in counts]
                 for mesh in meshes}
        plans["weak, {}x{} a rank".format(*patch)] = [tiling(patch, n) for n in counts]
        curves = {name: compared([row for row in (self._row(*one) for one in plan) if row])
                  for name, plan in plans.items()}
        for name, rows in curves.items():
            if not rows:
                raise ValueError(f"{name}: the patches are smaller than any that was measured")
        return curves
