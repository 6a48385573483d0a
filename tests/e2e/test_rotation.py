"""Rotation about the axis of a curved mesh. Gas is in equilibrium if grad p = rho h uz^2 / R + E g,
where R is the distance from the axis."""
import random

import numpy as np
import pytest
from problems import assert_admissible, cells, each_scheme, full, orders, section, show, sides
from test_geometry import MESHES, SINH
from test_sides import imbalance
from test_stress import QUADRANTS, blocks, check, random_options, random_state, random_terms

both_schemes = pytest.mark.parametrize("weno", ["aoi", "hybrid"])


def steady(mesh, end, open_sides, theta, **state):
    """Gas of one temperature, in which h = 1 + 5 theta / 2."""
    distance = "x*sin(y)" if "spherical" in mesh else "x"
    return (mesh + section("time", end=end) + section("let", R=distance)
            + section("constants", theta=theta, h=1 + 2.5 * theta)
            + section("state.gas", rho="gas.p/theta", **state) + section("initial", state="gas")
            + section("boundary", **dict.fromkeys(open_sides, "gas"))
            + section("output", history_every=1000))


def drift_orders(batch, text, meshes, *keys):
    """Of the greatest change in any cell of log rho, log p or a velocity."""
    drifts = []
    for mesh in meshes:
        run = batch.run(text, *cells(*mesh), *keys)
        first, last = run.first, run.last
        drifts.append(max(*(abs(np.log(last[name] / first[name])).max() for name in ("rho", "p")),
                          *(abs(last[name] - first[name]).max() for name in ("vx", "vy", "vz"))))
    found = orders(drifts, [mesh[0] for mesh in meshes])
    show("drifts and order", drifts, found)
    return found


@both_schemes
@pytest.mark.parametrize("spacing", ["uniform", SINH], ids=["uniform", "sinh"])
def test_a_vortex_stays_in_equilibrium_to_fifth_order(batch, weno, spacing):
    text = steady(section("mesh", geometry="axisymmetric", x_spacing=spacing), 1, ["right"], 0.5,
                  uz="3*R*exp(-(R/0.3)^2/2)", p="exp(-h/theta*(3*0.3)^2/2*exp(-(R/0.3)^2))")
    assert drift_orders(batch, text, [(64,), (128,)], f"scheme.weno={weno}") > 4.5


@both_schemes
@pytest.mark.parametrize("mesh, size", [
    ({"xmin": 0.5}, (8, 24)), ({"xmin": 0.5, "x_spacing": "log", "ymax": "pi/2"}, (8, 12)),
    full({"xmin": 0.5}, (16, 48)), full({"xmin": 0}, (16, 24))],
    ids=["shell", "half", "fine", "ball"])
def test_a_rigid_rotation_on_a_sphere_stays_to_fifth_order(batch, weno, mesh, size):
    text = steady(section("mesh", geometry="spherical", **mesh), 0.5,
                  ["left", "right"] if mesh["xmin"] else ["right"], 0.5,
                  vz="R/2", p="(1 - R^2/4)^(-h/theta/2)")
    assert drift_orders(batch, text, [size, 2 * np.array(size)], f"scheme.weno={weno}",
                        "boundary.top=reflect") > 4.5


@pytest.mark.parametrize("orbits", [0.1, full(1)])
@pytest.mark.parametrize("mesh, radius, gravity", [
    (section("mesh", geometry="axisymmetric", xmin=1, xmax=2, ymin=-0.4, ymax=0.4), "hypot(x, y)",
     {"gravity_x": "-0.03*x/hypot(x, y)^3", "gravity_y": "-0.03*y/hypot(x, y)^3"}),
    (section("mesh", geometry="spherical", xmin=1, xmax=2, x_spacing="log", ymin=1.2, ymax=1.9),
     "x", {"gravity_x": "-0.03/x^2"})], ids=["cylinder", "sphere"])
def test_a_disc_keeps_its_orbit_to_fifth_order(batch, mesh, radius, gravity, orbits):
    """It has one speed, that of a circular orbit at R = 3/2, which takes t = 67."""
    text = steady(mesh, 1, ["left", "right", "bottom", "top"], 0.001, uz="sqrt(0.02)",
                  p=f"R^(0.02*h/theta)*exp((1.02*h/theta - 1)*(0.03/{radius} - 0.03))")
    assert drift_orders(batch, text + section("source", **gravity), [(16, 16), (32, 32)],
                        f"time.end={67 * orbits}") > 4.5


@each_scheme
@pytest.mark.parametrize("name", ["cylinder", "pipe", "ball", "wedge"])
def test_a_closed_box_keeps_its_angular_momentum_to_rounding(batch, name, scheme):
    """Gravity in the meridional plane has no torque."""
    history = batch.run(
        MESHES[name] + section("time", end=0.05 if name == "ball" else 0.4) + sides("reflect")
        + section("source", gravity_x="-0.1*x") + section("output", history_every=1)
        + section("initial", rho="1 + 0.5*sin(9*x*y)", ux="sin(7*x)", uy="0.4*sin(5*y)",
                  uz="x*(1 + cos(4*y))", p="x < 0.5 ? 3 : 0.1"), *scheme).history
    total = history["angular_momentum"]
    show("angular momentum", np.ptp(total) / total[0])
    assert np.ptp(total) < 1e-14 * total[0] and np.ptp(history["mz"]) > 1e-4 * history["mz"][0]


def ring(theta, end):
    """Uniform gas on circular orbits, of which the innermost takes t = 63. The fall across a cell,
    g dx, is 3e-4 there."""
    return (section("mesh", geometry="axisymmetric", nx=32, xmin=1, xmax=2)
            + section("time", end=end) + section("source", gravity_x="-0.01/x^2")
            + section("state.gas", rho=1, p=theta,
                      uz=f"sqrt((1 + 1.5*{theta})/(1 + 2.5*{theta})*0.01/(x - 0.01))")
            + section("initial", state="gas") + section("boundary", left="gas", right="gas"))


def test_a_ring_that_is_warm_enough_keeps_its_orbit_with_no_warning(cli):
    run = cli.run(cli.write("ring.ini", ring(1e-4, 315)))
    show("warm ring", abs(run.last["rho"] - 1).max())
    assert abs(run.last["rho"] - 1).max() < 1e-4 and run.process.stderr == ""


def test_a_cold_ring_is_warned_of_but_does_not_fall(cli):
    """A stage of its rotation alone, or of its gravity alone, would take 1000 times its heat."""
    run = cli.run(cli.write("ring.ini", ring(1e-9, 31)))
    show("cold ring", abs(run.last["rho"] - 1).max())
    assert abs(run.last["rho"] - 1).max() < 1e-4 and run.history["clipped_momenta"][-1] == 0
    assert "the rotating gas in 32 cells is too cold" in run.process.stderr


@pytest.mark.parametrize("is_sphere", [False, True], ids=["cylinder", "sphere"])
def test_a_cold_vortex_flies_apart_as_dust_does(batch, is_sphere):
    """Its sound would allow one step to the end. Each particle keeps to a straight line, so at the
    angle a = Omega t all distances from the axis have grown by sqrt(1 + a^2). The clip holds the
    gas back until the stages have warmed it, which is an error of first order."""
    across, along = ("sin(y)", "cos(y)") if is_sphere else (1, 0)
    text = (section("time", end=100) + section("let", a="0.01*t", v=f"0.01*x*{across}/(1 + a^2)")
            + section("state.dust", rho="1/(1 + a^2)", vx=f"a*v*{across}", vy=f"a*v*{along}",
                      vz="v", p=1e-14)
            + section("initial", state="dust") + section("boundary", right="dust", top="reflect"))
    shape = (("mesh.geometry=spherical", "mesh.xmin=0.5", "mesh.ymax=pi/2", "boundary.left=dust")
             if is_sphere else ("mesh.geometry=axisymmetric",))
    sizes = (12, 24) if is_sphere else (32, 128)
    errors = []
    for n in sizes:
        run = batch.run(text, *shape, *cells(n, n if is_sphere else 1), "output.history_every=50")
        assert_admissible(run)
        errors.append(abs(2 * run.last["rho"] - 1).mean())
    show("cold vortex", errors, orders(errors, sizes), run.summary["steps"])
    assert errors[-1] < 1 / sizes[-1] and orders(errors, sizes) > 0.5


def rotating_state(draw):
    """A random state's velocity, turned by any angle towards the rotation, or wholly."""
    state = random_state(draw)
    angle = draw.choice([draw.uniform(-np.pi, np.pi), np.pi / 2])
    return {**state, "ux": f"{state['ux']}*{np.cos(angle)}", "uy": f"{state['uy']}*{np.cos(angle)}",
            "uz": f"hypot({state['ux']}, {state['uy']})*{np.sin(angle)}"}


def rotating_problem(seed, is_tube):
    """Every mesh touches the axis."""
    draw = random.Random(seed)
    states = {name: rotating_state(draw) for name in ("ab" if is_tube else "abcd")}
    shapes = [{"geometry": "axisymmetric"}, {"geometry": "axisymmetric", "x_spacing": SINH}]
    if not is_tube:
        shapes.append({"geometry": "spherical", "xmin": 0.2, "ymax": 1})
    size = {"nx": 60} if is_tube else {"nx": 14, "ny": 12}
    text = (section("mesh", **size, **draw.choice(shapes)) + random_options(draw)
            + section("time", end=0.4) + section("tracers", names="dye")
            + section("initial", state="x < 0.2 ? a : b" if is_tube else QUADRANTS)
            + section("output", history_every=1) + (sides("reflect") if seed % 2 else "")
            + "".join(section(f"state.{name}", **state) for name, state in states.items()))
    return text, [state["tracer.dye"] for state in states.values()]


@pytest.mark.parametrize("seeds", blocks(12, 1800))
def test_random_rotating_flows_beside_the_axis_stay_admissible_and_balance(batch, seeds):
    for seed in seeds:
        text, dyes = rotating_problem(seed, is_tube=seed % 3 > 0)
        history = check(batch, text + (random_terms(seed) if seed % 4 < 2 else ""), dyes)
        assert imbalance(history) < 1e-12, f"seed {seed}"
