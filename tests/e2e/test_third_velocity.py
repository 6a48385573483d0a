"""The third velocity in one and two dimensions, which on a curved mesh is rotation."""
import random

import numpy as np
import pytest
from problems import cells, full, l1_error, orders, section, show, sides
from support import FIELDS
from test_sides import imbalance
from test_stress import QUADRANTS, blocks, check, random_problem

# With rho h = 5 everywhere, dp/dR = rho h u^2 / R holds the gas on its circles.
VORTEX = (section("time", end=0.5) + section("exact", type="initial")
          + section("state.vortex", uz="0.6*r*exp(-r^2/2)", p="0.1 + 0.9*(1 - exp(-r^2))",
                    rho="5 - 2.5*vortex.p")
          + section("initial", state="vortex") + section("boundary", right="vortex"))
SHAPES = {"cylinder": ("mesh.geometry=axisymmetric", "let.r=x"),
          "sinh": ("mesh.geometry=axisymmetric", "let.r=x", "mesh.x_spacing=hypot(1, x)"),
          "sphere": ("mesh.geometry=spherical", "let.r=x*sin(y)", "mesh.xmin=0.5",
                     "boundary.left=vortex")}


@pytest.mark.parametrize("scheme", ["scheme.weno=aoi", "scheme.weno=hybrid"])
@pytest.mark.parametrize("shape", ["cylinder", "sinh", full("sphere")])
def test_a_vortex_stays_in_equilibrium_to_fifth_order(batch, scheme, shape):
    sizes = 32, 64, 128
    errors = [l1_error(batch.run(VORTEX, "mesh.xmax=3", *SHAPES[shape], scheme,
                                 *cells(n, 2 * n if shape == "sphere" else 1))) for n in sizes]
    show(f"vortex, {shape}, {scheme}", errors, orders(errors, sizes))
    assert orders(errors, sizes)[-1] > 4.7


@pytest.mark.parametrize("geometry", ["axisymmetric", "spherical"])
def test_a_blast_in_rotating_gas_keeps_its_angular_momentum(batch, geometry):
    history = batch.run(
        section("mesh", geometry=geometry, nx=16, ny=14, ymax=1) + section("time", end=0.15)
        + section("initial", rho=1, uz="x*(1 + y)*sin(y)",
                  p="hypot(x - 0.7, y - 0.8) < 0.25 ? 10 : 0.1") + sides("reflect")).history
    drifts = [np.ptp(history[name]) / history[name][0] for name in ("angular_momentum", "mz")]
    show("drifts", drifts)
    assert drifts[0] < 1e-14 and drifts[1] > 1e-4


@pytest.mark.parametrize("setup", ["quadrants2", "jet_hot_axisymmetric"])
def test_a_third_velocity_of_zero_stays_zero_and_leaves_the_flow_alone(batch, setup):
    keys = setup, *cells(20, 24), "time.max_steps=15"
    without = batch.run(*keys).last
    found = batch.run(*keys, "source.heating=0*still.p", "state.still.rho=1", "state.still.p=1",
                      "state.still.vz=0").last
    assert not found["vz"].any()
    for name in FIELDS:
        assert abs(found[name] - without[name]).max() < 1e-12 * abs(without[name]).max()


def spun(seed, text, dyes):
    """Turns each state of a random problem about the x axis, which keeps its Lorentz factor."""
    draw = random.Random(-seed)
    lines = []
    for line in text.splitlines():
        if line.startswith("uy = "):
            degrees = draw.choice([draw.uniform(0, 360), 90])
            line = f"{line}*cos({degrees}*pi/180)\nuz = {line[5:]}*sin({degrees}*pi/180)"
        lines.append(line)
    return "\n".join(lines) + "\n", dyes


@pytest.mark.parametrize("seeds", blocks(10, 1500))
def test_random_tubes_with_three_velocities_stay_admissible_and_balance(batch, seeds):
    for seed in seeds:
        problem = random_problem(seed, {"nx": 60}, "x < 0.5 ? a : b", "ab")
        assert imbalance(check(batch, *spun(seed, *problem))) < 1e-12, f"seed {seed}"


@pytest.mark.parametrize("seeds", blocks(4, 400))
def test_random_closed_boxes_conserve_mass_energy_and_spin(batch, seeds):
    """A clip of the momentum may take angular momentum, and is counted."""
    for seed in seeds:
        box = random_problem(seed, {"nx": 14, "ny": 12}, QUADRANTS, "abcd", closed=True)
        history = check(batch, *spun(seed, *box))
        spin = "angular_momentum" if "angular_momentum" in history.dtype.names else "mz"
        clips = history["clipped_momenta"][-1] if spin != "mz" else 0
        show(f"{spin} of seed {seed}", clips, np.ptp(history[spin]) / history["E"][0])
        for name, scale in ("D", "D"), ("E", "E"), *([] if clips else [(spin, "E")]):
            assert np.ptp(history[name]) < 1e-13 * history[scale][0], f"{name} of seed {seed}"
