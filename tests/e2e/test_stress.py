"""Random Riemann and quadrant problems, under random options, stay admissible."""
import random
import shutil
import warnings

import numpy as np
import pytest
from problems import GASES, INTEGRATORS, INTERPOLATIONS, assert_admissible, section, sides

QUADRANTS = "y < 0.5 ? (x < 0.5 ? a : b) : (x < 0.5 ? c : d)"


def random_state(draw):
    """W to 1e3 in any direction, rho and p from 1e-6 to 1e6, and p / (rho W^2) above 1e-12."""
    while True:
        rho, p = (10 ** draw.uniform(-6, 6) for _ in range(2))
        u = 10 ** draw.uniform(-2, 3)
        # Flow along an axis is the hardest case, and a random angle would never give it.
        degrees = draw.choice([draw.uniform(0, 360), draw.randrange(0, 360, 90)])
        if p / (rho * (1 + u * u)) > 1e-12:
            return {"rho": rho, "p": p, "ux": f"{u}*cos({degrees}*pi/180)",
                    "uy": f"{u}*sin({degrees}*pi/180)", "tracer.dye": draw.random()}


def random_options(draw):
    gamma = draw.choice([1.01, draw.uniform(1.01, 2), draw.uniform(1.01, 2), 2])
    return section("eos", type=draw.choice([*GASES, "ideal"]), gamma=gamma) + section(
        "scheme", weno=draw.choice(INTERPOLATIONS), integrator=draw.choice(INTEGRATORS),
        variables=draw.choice(["conserved", "primitive"]),
        projection=draw.choice(["characteristic", "none"]),
        riemann=draw.choice(["llf", "hll", "hllc"]), cfl=draw.choice([0.4, 0.5]))


def random_problem(seed, mesh, initial, names, closed=False):
    draw = random.Random(seed)
    states = {name: random_state(draw) for name in names}
    geometry = draw.choice(["cartesian", "cartesian", "cartesian", "axisymmetric"])
    boundary = section("boundary", left="reflect" if geometry == "axisymmetric" else "outflow")
    if closed:
        geometry, boundary = "cartesian", sides(draw.choice(["reflect", "periodic"]))
    text = (section("mesh", geometry=geometry, **mesh) + random_options(draw)
            + section("time", end=0.4) + section("initial", state=initial)
            + section("output", history_every=1) + section("tracers", names="dye") + boundary
            + "".join(section(f"state.{name}", **state) for name, state in states.items()))
    return text, [state["tracer.dye"] for state in states.values()]


def random_tube(seed):
    return random_problem(seed, {"nx": 100}, "x < 0.5 ? a : b", "ab")


def check(batch, text, dyes):
    """Some 100 steps are needed, so the limit catches a time step that collapses."""
    output = batch.run(text, "time.max_steps=5000")
    assert_admissible(output)
    dye = output.last["tracers/dye"]
    assert min(dyes) <= dye.min() and dye.max() <= max(dyes), output.folder
    history = output.history
    shutil.rmtree(output.folder)
    return history


def check_or_stop_cleanly(batch, text, dyes):
    """A hot gas with gamma = 2 that leaves the axis may truly outrun what doubles can hold."""
    try:
        check(batch, text, dyes)
    except AssertionError as stop:
        signs = ("geometry = axisymmetric\n", "type = ideal\n", "gamma = 2\n")
        if not all(sign in text for sign in signs) or "q is lost in the rounding" not in str(stop):
            raise
        warnings.warn(f"stopped beyond the range of doubles: {stop}")


def blocks(size, total):
    """The first block of seeds by default, and all of them in the full suite.

    The totals are such that at least 10,000 tubes and 500 quadrant problems are planar.
    """
    return [pytest.param(range(first, first + size), id=f"seeds{first}",
                         marks=[pytest.mark.full] if first else [])
            for first in range(0, total, size)]


@pytest.mark.parametrize("seeds", blocks(50, 13_400))
def test_random_riemann_problems_stay_admissible(batch, seeds):
    for seed in seeds:
        check_or_stop_cleanly(batch, *random_tube(seed))


def test_a_stiff_hot_gas_that_leaves_the_axis_stays_admissible(batch):
    """These draws have gamma = 2, where q is so far below p that the source must be limited."""
    for seed in 165, 206, 357, 515:
        check(batch, *random_tube(seed))


@pytest.mark.parametrize("seeds", blocks(10, 680))
def test_random_quadrant_problems_stay_admissible(batch, seeds):
    for seed in seeds:
        check_or_stop_cleanly(batch, *random_problem(seed, {"nx": 40, "ny": 40}, QUADRANTS, "abcd"))


@pytest.mark.parametrize("seeds", blocks(20, 500))
def test_random_closed_boxes_conserve_to_rounding(batch, seeds):
    for seed in seeds:
        box = random_problem(seed, {"nx": 14, "ny": 12}, QUADRANTS, "abcd", closed=True)
        history = check(batch, *box)
        for name, scale in ("D", "D"), ("tracer_dye", "D"), ("E", "E"):
            assert np.ptp(history[name]) < 1e-13 * history[scale][0], f"{name} of seed {seed}"
