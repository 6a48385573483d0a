"""The gallery's cases. Meshes and end times are those of the shipped setups unless given here."""
from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Iterator, Mapping, Sequence

Cells = Sequence[int]

GASES = {"ideal": "ideal gas", "ip": "IP", "rc": "RC", "tm": "TM"}
WENOS = {"js": "WENO-JS", "z": "WENO-Z", "ao": "WENO-AO", "aoi": "WENO-AOI"}

WAVES = ("wave", "wave_low_density")
WAVE_CELLS = (8, 24, 40, 56, 72)
TUBES = ("riemann1", "riemann2", "riemann3", "riemann4", "riemann5", "shu_osher", "blast")
# Problems without an exact solution are drawn over a run with this many cells.
REFERENCE_CELLS = {"shu_osher": 6400, "blast": 12000}
# Each 2D problem, with its mesh at the quick size.
PLANES: dict[str, Cells] = {
    **{f"quadrants{k}": (24, 24) for k in range(1, 6)},
    "bubble_light": (39, 12), "bubble_heavy": (39, 12), "dmr": (48, 12),
    "kelvin_helmholtz": (16, 32),
}
# The beam's speed, its Mach number and the end time.
JETS = {
    "jet_hot": ((0.99, 1.72, 30), (0.999, 1.74, 30), (0.9999, 1.74, 30)),
    "jet_cold": ((0.99, 50, 30), (0.999, 50, 25), (0.9999, 50, 23)),
}
_QUICK_JET: Cells = (24, 50)
# Problems on spherical meshes, which are not in the paper, with their cells at the quick size.
SPHERES: dict[str, Cells] = {"sedov": (50, 1), "noh": (50, 1), "fireball": (40, 1),
                             "blandford_mckee": (600, 1), "jet_breakout": (32, 16)}
# Nor are these, which have the third velocity.
TURNING_JETS: dict[str, Cells] = {"jet_rotating": (20, 50), "jet_precessing": (16, 16, 24)}

Overrides = dict[str, object]
PAPER_SCHEME: Overrides = {"scheme.safeguards": "false"}


@dataclass(frozen=True)
class Case:
    setup: str
    variant: str
    overrides: Overrides

    @property
    def name(self) -> str:
        return f"{self.setup}/{self.variant}"

    @property
    def dimensions(self) -> int:
        cells: dict[str, Cells] = {
            **PLANES, **dict.fromkeys(JETS, _QUICK_JET), **SPHERES, **TURNING_JETS}
        return sum(count > 1 for count in cells.get(self.setup, ())) or 1


def _mesh(cells: Cells, quick: bool) -> Overrides:
    return {f"mesh.n{axis}": count for axis, count in zip("xyz", cells) if quick}


def _lines(quick: bool) -> Iterator[Case]:
    for setup in (*WAVES, *TUBES):
        for gas in GASES:
            for weno in WENOS:
                scheme: Overrides = {"eos.type": gas, "scheme.weno": weno}
                if setup in TUBES:
                    yield Case(setup, f"{gas}-{weno}", {**scheme, **_mesh([50], quick)})
                    continue
                for cells in WAVE_CELLS[:2 if quick else None]:
                    yield Case(setup, f"{gas}-{weno}-{cells}", {**scheme, "mesh.nx": cells})
            if setup in REFERENCE_CELLS:
                yield Case(setup, f"{gas}-reference",
                           {"eos.type": gas, "mesh.nx": 200 if quick else REFERENCE_CELLS[setup]})


def _planes(quick: bool) -> Iterator[Case]:
    for setup, cells in PLANES.items():
        for gas in GASES:
            yield Case(setup, gas, {"eos.type": gas, **_mesh(cells, quick)})
    for setup, beams in JETS.items():
        for speed, mach, end in beams:
            yield Case(setup, str(speed), {"constants.v_beam": speed, "constants.mach": mach,
                                           "time.end": end, **_mesh(_QUICK_JET, quick)})


def all_cases(quick: bool) -> list[Case]:
    """Those of the paper, with its scheme."""
    return [replace(case, overrides={**PAPER_SCHEME, **case.overrides})
            for case in (*_lines(quick), *_planes(quick))]


def as_shipped(problems: Mapping[str, Cells], quick: bool) -> list[Case]:
    return [Case(setup, "default", _mesh(cells, quick)) for setup, cells in problems.items()]
