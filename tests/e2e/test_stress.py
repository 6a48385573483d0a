"""Random Riemann and quadrant problems, under random options, stay admissible."""
import random
import shutil

import numpy as np
import pytest
from problems import GASES, INTEGRATORS, INTERPOLATIONS, assert_admissible, section, sides
from test_sides import imbalance

QUADRANTS = "y < 0.5 ? (x < 0.5 ? a : b) : (x < 0.5 ? c : d)"
BEYOND_DOUBLES = (7565, 12990)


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
        "scheme", weno=draw.choice([*INTERPOLATIONS, "hybrid"]),
        integrator=draw.choice(INTEGRATORS),
        variables=draw.choice(["conserved", "primitive"]),
        projection=draw.choice(["characteristic", "none"]),
        riemann=draw.choice(["llf", "hll", "hllc"]), cfl=draw.choice([0.4, 0.5]))


def random_shape(draw, has_rows):
    """Half are planar. A sphere of many rows starts off its origin, whose cells are very narrow."""
    geometry = draw.choice(["cartesian", "cartesian", "axisymmetric", "spherical"])
    spacings = [{"xmin": 0.2}, {"xmin": 0.2, "x_spacing": "log"}]
    if geometry != "spherical" or not has_rows:
        spacings += [{}, {}, {}, {"x_spacing": "hypot(1, 2*x)"}]
    return {"geometry": geometry, **draw.choice(spacings)}


def random_problem(seed, mesh, initial, names, closed=False):
    draw = random.Random(seed)
    states = {name: random_state(draw) for name in names}
    shape = random_shape(draw, "ny" in mesh)
    boundary = ""
    if closed:
        is_plain = shape == {"geometry": "cartesian"}
        boundary = sides(draw.choice(["reflect", "periodic"]) if is_plain else "reflect")
    text = (section("mesh", **mesh, **shape) + random_options(draw)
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


def blocks(size, total):
    """The first block of seeds by default, and all of them in the full suite."""
    return [pytest.param(range(first, first + size), id=f"seeds{first}",
                         marks=[pytest.mark.full] if first else [])
            for first in range(0, total, size)]


@pytest.mark.parametrize("seeds", blocks(50, 13_400))
def test_random_riemann_problems_stay_admissible(batch, seeds):
    for seed in seeds:
        if seed not in BEYOND_DOUBLES:
            check(batch, *random_tube(seed))


@pytest.mark.parametrize("seed", BEYOND_DOUBLES)
def test_a_tube_that_leaves_the_range_of_doubles_stops_and_says_so(batch, seed):
    """With gamma = 2, q is E / (8 W^4), and the exact solutions take the gas past W = 4e5."""
    with pytest.raises(AssertionError, match=r"cell \(\d+, 0\).* too fast for doubles"):
        batch.run(random_tube(seed)[0])


@pytest.mark.parametrize("geometry", ["axisymmetric", "spherical"])
def test_a_stiff_hot_gas_that_leaves_the_centre_stays_admissible(batch, geometry):
    """With gamma = 2, q falls as 1 / W^4 of E, and the gas speeds up within a cell."""
    for u in 1, 30:
        check(batch, section("mesh", geometry=geometry, nx=100) + section("eos", gamma=2)
              + section("time", end=0.4) + section("tracers", names="dye")
              + section("initial", rho=1e-3, p=1e3, ux=u), [0])


@pytest.mark.parametrize("seeds", blocks(10, 680))
def test_random_quadrant_problems_stay_admissible(batch, seeds):
    for seed in seeds:
        check(batch, *random_problem(seed, {"nx": 40, "ny": 40}, QUADRANTS, "abcd"))


@pytest.mark.parametrize("seeds", blocks(20, 500))
def test_random_closed_boxes_conserve_to_rounding(batch, seeds):
    for seed in seeds:
        box = random_problem(seed, {"nx": 14, "ny": 12}, QUADRANTS, "abcd", closed=True)
        history = check(batch, *box)
        for name, scale in ("D", "D"), ("tracer_dye", "D"), ("E", "E"):
            assert np.ptp(history[name]) < 1e-13 * history[scale][0], f"{name} of seed {seed}"


def random_terms(seed):
    """Sources from the negligible to the absurd, and a region that moves and switches."""
    draw = random.Random(-1 - seed)

    def size(low, high):
        return draw.choice([-1, 1]) * 10 ** draw.uniform(low, high)

    terms = [
        section("source", gravity_x=f"{size(-3, 0.5)}*cos(9*x)", gravity_y=size(-3, 0.5)),
        section("source", heating=draw.choice([f"{size(-6, 9)}", f"{size(-2, 1)}*p", "-1e9*p",
                                               f"-{abs(size(-3, 6))}*rho^2*sqrt(p/rho)"])),
        section("source", inject="a", inject_rate=f"x < 0.7 - t ? {abs(size(-3, 4))} : 0"),
        section("interior", state=f"abs(x - 0.3 - t) < 0.1 ? (t < {draw.random()} ? b : a) : free")]
    chosen = draw.sample(terms, draw.randint(1, 4))
    sources = "".join(term[len("[source]\n"):] for term in chosen if term.startswith("[source]"))
    return "[source]\n" + sources + "".join(term for term in chosen if "[source]" not in term)


@pytest.mark.parametrize("seeds", blocks(20, 3000))
def test_random_sources_and_held_cells_stay_admissible_and_balance(batch, seeds):
    for seed in seeds:
        text, dyes = (random_tube(seed) if seed % 5 else
                      random_problem(seed, {"nx": 14, "ny": 12}, QUADRANTS, "abcd"))
        history = check(batch, text + random_terms(seed), dyes)
        # Light takes up to 311 steps, but a flow that turns near a sphere's origin takes more.
        assert history["step"][-1] < 400 or "spherical" in text, f"seed {seed}"
        assert imbalance(history) < 1e-12, f"seed {seed}"
