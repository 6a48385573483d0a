"""Random problems of eight octants, under random options, stay admissible."""
import random

import numpy as np
import pytest
from problems import section
from test_sides import imbalance
from test_stress import blocks, check, random_options, random_state, random_terms
from volumes import SIDES

OCTANTS = ("z < 0.5 ? (y < 0.5 ? (x < 0.5 ? a : b) : (x < 0.5 ? c : d))"
           " : (y < 0.5 ? (x < 0.5 ? e : f) : (x < 0.5 ? g : h))")


def tilted_state(draw):
    """A random state of the plane, turned about the x axis; often into another plane of axes."""
    state = random_state(draw)
    degrees = draw.choice([draw.uniform(0, 360), draw.randrange(0, 360, 90)])
    across = state["uy"]
    return state | {"uy": f"{across}*cos({degrees}*pi/180)",
                    "uz": f"{across}*sin({degrees}*pi/180)"}


def random_octants(seed, counts, kinds=("outflow",)):
    draw = random.Random(seed)
    states = {name: tilted_state(draw) for name in "abcdefgh"}
    mesh, boundary = {}, {}
    for (axis, pair), n in zip(SIDES.items(), counts):
        kind = draw.choice(kinds)
        boundary |= dict.fromkeys(pair, kind)
        mesh[f"n{axis}"] = n
        if kind != "periodic" and draw.random() < 0.2:
            mesh[f"{axis}_spacing"] = f"1 + {axis}"
    text = (section("mesh", **mesh) + random_options(draw) + section("boundary", **boundary)
            + section("time", end=0.4) + section("initial", state=OCTANTS)
            + section("output", history_every=1) + section("tracers", names="dye")
            + "".join(section(f"state.{name}", **state) for name, state in states.items()))
    return text, [state["tracer.dye"] for state in states.values()]


@pytest.mark.full
@pytest.mark.parametrize("seeds", blocks(10, 200))
def test_random_octant_problems_stay_admissible(batch, seeds):
    for seed in seeds:
        assert imbalance(check(batch, *random_octants(seed, (20, 20, 20)))) < 1e-12, f"seed {seed}"


@pytest.mark.parametrize("seeds", blocks(4, 400))
def test_random_closed_boxes_conserve_to_rounding(batch, seeds):
    for seed in seeds:
        history = check(batch, *random_octants(1000 + seed, (8, 7, 6), ("reflect", "periodic")))
        for name, scale in ("D", "D"), ("tracer_dye", "D"), ("E", "E"):
            assert np.ptp(history[name]) < 1e-13 * history[scale][0], f"{name} of seed {seed}"


@pytest.mark.parametrize("seeds", blocks(4, 400))
def test_random_sources_and_sides_stay_admissible_and_balance(batch, seeds):
    for seed in seeds:
        text, dyes = random_octants(2000 + seed, (8, 6, 7), ("outflow", "diode", "reflect", "a"))
        terms = random_terms(seed).replace("gravity_y", "gravity_z").replace("(x -", "(z -")
        assert imbalance(check(batch, text + terms, dyes)) < 1e-12, f"seed {seed}"
