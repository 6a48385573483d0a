"""Cylinders, spheres and stretched meshes: budgets, orders, and flows with known solutions."""
import numpy as np
import pytest
from batch import Batch
from problems import (assert_admissible, cells, each_scheme, full, orders, section, show, sides,
                      without_gas)
from support import assert_same_bits

DIMENSIONS = {"cartesian": 1, "axisymmetric": 2, "spherical": 3}
SINH = "hypot(1, 2*x)"
each_curved = pytest.mark.parametrize("geometry", ["axisymmetric", "spherical"])
each_spacing = pytest.mark.parametrize("spacing", ["uniform", SINH], ids=["uniform", "sinh"])
MESHES = {
    "stretched": section("mesh", nx=14, ny=12, x_spacing=SINH, y_spacing="1 + y"),
    "cylinder": section("mesh", geometry="axisymmetric", nx=14, ny=12, x_spacing=SINH),
    "pipe": section("mesh", geometry="axisymmetric", nx=14, ny=12, xmin=0.01, y_spacing="1 + y"),
    "ball": section("mesh", geometry="spherical", nx=14, ny=6),
    "wedge": section("mesh", geometry="spherical", nx=14, ny=12, xmin=0.3, x_spacing="log",
                     ymin=0.4, ymax=1.5),
    "line": section("mesh", geometry="spherical", nx=40, xmin=0.02),
}
each_mesh = pytest.mark.parametrize("mesh", MESHES.values(), ids=MESHES)


def stirred(mesh):
    """A blast in a rough wind, with an inlet, a wall and an outlet along the outer side."""
    return (mesh + section("time", end=0.5) + section("output", history_every=1)
            + section("tracers", names="dye") + section("boundary", right=(
                "y < 0.55 ? beam : y < 0.8 ? reflect : outflow"))
            + section("state.beam", rho=0.5, vx=-0.9, p=0.1, **{"tracer.dye": 1})
            + section("initial", rho="1 + 0.5*sin(9*x*y)", vx="0.7*sin(7*x)", vy="0.4*sin(5*y)",
                      p="x < 0.5 ? 30 : 1e-3"))


@each_mesh
@pytest.mark.parametrize("scheme", [(), ("scheme.safeguards=false", "scheme.riemann=hllc",
                                         "scheme.integrator=ssprk104", "eos.type=tm")],
                         ids=["default", "other"])
def test_mass_and_energy_balance_to_rounding(batch, mesh, scheme):
    history = batch.run(stirred(mesh), *scheme).history
    for total in "DE":
        came_in = sum(history[name] for name in history.dtype.names
                      if name.startswith(f"{total}_in_"))
        assert abs(came_in).max() > 1e-3 * history[total][0]
        imbalance = history[total] - history[total][0] - came_in
        assert abs(imbalance).max() < 1e-13 * history[total].max()


@pytest.mark.parametrize("name", ["cylinder", "ball", "wedge"])
def test_other_ranks_and_a_restart_give_the_same_bits(batch, tmp_path, name):
    whole = batch.run(stirred(MESHES[name]))
    with Batch(tmp_path, ranks=4) as parallel:
        parallel.run(stirred(MESHES[name]), "time.max_steps=7", folder="cut")
        cut = parallel.run(stirred(MESHES[name]), folder="cut")
    assert_same_bits(whole.last, cut.last, ("rho", "vx", "vy", "p", "tracers/dye"))
    assert whole.history.tobytes() == cut.history.tobytes()


@each_mesh
@each_scheme
def test_gas_at_rest_stays_at_rest_to_the_bit(batch, mesh, scheme):
    output = batch.run(mesh + section("time", end=1) + section("initial", rho=0.3, p=1.7e-4),
                       *scheme)
    assert not output.last["vx"].any() and not output.last["vy"].any()
    assert_same_bits(output.first, output.last)


@pytest.mark.parametrize("geometry, volume", [("axisymmetric", np.pi * 0.01),
                                              ("spherical", np.pi**1.5 * 0.001)])
@each_spacing
def test_totals_are_integrals_over_the_volume(batch, geometry, volume, spacing):
    history = batch.run(
        section("mesh", geometry=geometry, nx=100, x_spacing=spacing) + section("time", end=0)
        + section("initial", rho="1e-20 + exp(-100*x^2)", p=1)).history
    assert history["D"][0] == pytest.approx(volume, rel=1e-7)


def milne(geometry, spacing):
    """Free expansion, v = r / t, in which a volume grows as the proper time to a power."""
    thinning = f"(2/sqrt(t^2 - x^2))^{DIMENSIONS[geometry]}"
    return (section("mesh", geometry=geometry, nx=8, x_spacing=spacing)
            + section("time", start=2, end=3, dt_power="5/3") + section("exact", type="initial")
            + section("state.flow", rho=thinning, vx="x/t", p=f"({thinning})^(5/3)")
            + section("initial", state="flow") + section("boundary", left="reflect", right="flow"))


@pytest.mark.parametrize("geometry", DIMENSIONS)
@each_spacing
def test_milne_flow_converges_at_fifth_order_in_the_first_cell_too(batch, geometry, spacing):
    errors = []
    for nx in 32, 64:
        last = batch.run(milne(geometry, spacing), *cells(nx)).last
        error = abs(last["rho"][0] - (2 / np.sqrt(9 - last["x"]**2))**DIMENSIONS[geometry])
        errors.append([error.mean(), error[0]])
    found = np.log2(np.divide(*errors))
    show("L1 and first cell, their orders", errors[1], found)
    assert (found > 4.7).all()


@each_curved
@each_spacing
def test_a_pulse_passes_through_the_centre_at_fifth_order(batch, geometry, spacing):
    """Every third cell of a mesh three times as fine has the same centre."""
    text = (section("mesh", geometry=geometry, nx=8, x_spacing=spacing, xmax=1.5)
            + section("time", end=0.7, dt_power="5/4") + section("scheme", integrator="ssprk104")
            + section("let", bump="1 + 0.02*(exp(-40*(x - 0.4)^2) + exp(-40*(x + 0.4)^2))")
            + section("initial", rho="bump", p="bump^(5/3)") + section("boundary", right="reflect"))
    rho = [batch.run(text, *cells(nx)).last["rho"][0] for nx in (50, 150, 450)]
    errors = [abs(coarse - fine[1::3]).mean() for coarse, fine in zip(rho, rho[1:])]
    show("differences, order", errors, orders(errors, [1, 3]))
    assert orders(errors, [1, 3]) > 4.7


@each_scheme
@pytest.mark.parametrize("meshes", [(24, 36), full((64, 96, 128))])
def test_a_cloud_crosses_both_poles_at_fifth_order(batch, scheme, meshes):
    """A uniform wind along the polar axis carries any density with it.

    HLLC does not damp the density of gas that stays at a pole, so there it is of fourth order.
    With WENO-Z the error at the poles times n^5 levels off only near n = 96.
    """
    text = (section("mesh", geometry="spherical", nx=8, ny=8, xmin=1, xmax=2, x_spacing="log")
            + section("time", end=0.1, dt_power="5/3") + section("exact", type="initial")
            + section("state.wind", rho="2 + sin(2*(x*cos(y) - 0.5*t))*cos(x*sin(y))",
                      vx="0.5*cos(y)", vy="-0.5*sin(y)", p=1)
            + section("initial", state="wind") + section("boundary", left="wind", right="wind"))
    errors = []
    for n in meshes:
        last = batch.run(text, *cells(n // 2, 2 * n), *without_gas(scheme)).last
        r, angle = np.meshgrid(last["x"], last["y"])
        exact = 2 + np.sin(2 * r * np.cos(angle) - 0.1) * np.cos(r * np.sin(angle))
        error = abs(last["rho"] - exact)
        errors.append([error.mean(), error[[0, -1]].mean()])
    at_poles = 4 if "scheme.riemann=hllc" in scheme else 5
    for found, order in zip(np.transpose(errors), (5, at_poles)):
        show("errors, orders", found, orders(found, meshes))
        assert orders(found, meshes).mean() > order - 0.5


@each_scheme
def test_a_spherical_blast_stays_spherical_to_the_bit(batch, scheme):
    last = batch.run(
        section("mesh", geometry="spherical", nx=24, ny=6) + section("time", end=0.3)
        + section("initial", rho=1, p="x < 0.3 ? 10 : 1e-9", vx="0.3*x"), *scheme).last
    assert not last["vy"].any()
    for name in "rho", "vx", "p":
        assert (last[name] == last[name][0]).all()


def test_tangential_flow_on_a_sphere_of_one_row_moves_in_straight_lines(batch):
    """Dust that starts at r0 with a tangential speed v is at hypot(r0, v t)."""
    last = batch.run(
        section("mesh", geometry="spherical", nx=200, xmin=1, xmax=3) + section("time", end=1)
        + section("initial", rho=1, p=1e-9, vy=0.5)).last
    r = last["x"][50:]
    np.testing.assert_allclose(last["vx"][0, 50:], 0.25 / r, rtol=2e-3)
    np.testing.assert_allclose(last["vy"][0, 50:], 0.5 * np.sqrt(1 - 0.25 / r**2), rtol=2e-3)


@pytest.mark.parametrize("geometry, constant", [("axisymmetric", 1.1535), ("spherical", 1.1517)])
@pytest.mark.parametrize("hot_cells", [1, 3, 10])
def test_an_explosion_has_the_radius_of_sedov(batch, geometry, constant, hot_cells):
    """R = constant (E t^2 / rho)^(1 / (d + 2)) for gamma = 5/3; here it is 0.8."""
    text = (section("mesh", geometry=geometry, nx=200) + section("time", end=0)
            + section("scheme", integrator="ssprk43") + sides("reflect")
            + section("initial", rho=1, p=f"x < {hot_cells}/200 ? 0.01 : 1e-14"))
    start = batch.run(text).history
    energy = start["E"][0] - start["D"][0]
    end = np.sqrt((0.8 / constant)**(DIMENSIONS[geometry] + 2) / energy)
    output = batch.run(text, f"time.end={end}", "output.history_every=1000")
    x, rho = output.last["x"], output.last["rho"][0]
    front = np.flatnonzero(rho > 2.5).max()
    radius = np.interp(2.5, rho[[front + 1, front]], x[[front + 1, front]])
    show("radius over Sedov's", radius / 0.8)
    assert radius == pytest.approx(0.8, rel=0.01)
    assert np.ptp(output.history["E"]) < 1e-13 * start["E"][0]


@pytest.mark.parametrize("geometry, tolerance", [("axisymmetric", 0.02), ("spherical", 0.05)])
@pytest.mark.parametrize("speed", [0.1, 0.9, 0.99999])
def test_an_implosion_has_the_plateau_of_noh(batch, geometry, tolerance, speed):
    lorentz, power = 1 / np.sqrt(1 - speed**2), DIMENSIONS[geometry] - 1
    shock = lorentz * speed / (3 * (lorentz + 1))
    last = batch.run(
        section("mesh", geometry=geometry, nx=200) + section("eos", gamma="4/3")
        + section("time", end=0.5 / shock) + section("initial", state="inflow")
        + section("state.inflow", rho=f"(1 + {speed}*t/x)^{power}", vx=-speed, p=1e-6 * speed**2)
        + section("boundary", right="inflow")).last
    plateau = last["rho"][0, 30:90].mean() / ((1 + speed / shock)**power * (4 * lorentz + 3))
    show("plateau over the exact one", plateau)
    assert plateau == pytest.approx(1, abs=tolerance)


@each_curved
def test_cold_gas_takes_the_steps_of_its_wave_speeds(batch, geometry):
    """They are 1e-3, on cells of 0.01, so the Cartesian step is 4."""
    output = batch.run(section("mesh", geometry=geometry, nx=100) + section("time", end=10)
                       + section("initial", rho=1, vx="1e-3*x", p=1e-13))
    assert output.summary["steps"] == (3 if geometry == "axisymmetric" else 5)
    np.testing.assert_allclose(output.last["rho"][0, :90], 1.01**-DIMENSIONS[geometry], rtol=1e-4)


@each_curved
def test_gas_that_leaves_the_centre_empty_is_clipped_and_finishes(batch, geometry):
    output = batch.run(section("mesh", geometry=geometry, nx=100) + section("time", end=10)
                       + section("initial", rho=1, vx=0.99, p=1e-3))
    assert_admissible(output)
    assert output.history["clipped_momenta"][-1] > 0


@each_curved
def test_smooth_flow_is_never_clipped(batch, geometry):
    text = (section("mesh", geometry=geometry, nx=40) + section("time", end=1) + sides("reflect")
            + section("initial", rho=1, p="1 + exp(-20*x^2)"))
    assert batch.run(text).history["clipped_momenta"][-1] == 0
