"""Contacts keep their pressure, inlets deliver, and distant gas changes nothing."""
import numpy as np
import pytest
from problems import (GASES, OPTIONS, PAPER_SCHEME, cells, each_option, section, show, sides, tube)

# Only in the ideal gas does a mixture of two states at one pressure have that pressure.
UNPROJECTED = "scheme.projection=none"
each_ideal_option = pytest.mark.parametrize("option", [
    (), *((key,) for key in OPTIONS if key.startswith("scheme.") and key != UNPROJECTED),
    ("scheme.variables=primitive", UNPROJECTED)], ids=" ".join)

SLOW = (tube({"rho": 1, "vx": 0.01, "p": 1}, {"rho": 1e6, "vx": 0.01, "p": 1}, nx=100, end=2.5)
        + section("eos", gamma="4/3") + section("scheme", riemann="hllc"))
FAST = (section("mesh", nx=100) + section("time", end="2/0.9") + sides("periodic")
        + section("initial", rho="abs(x - 0.5) < 0.25 ? 1000 : 1", vx=0.9, p=1))


def pressure_error(output):
    return abs(output.last["p"] - 1).max()


@each_ideal_option
def test_a_slow_contact_with_dense_gas_grows_no_hole(batch, option):
    output = batch.run(SLOW, *option, "output.history_every=10")
    show("least rho, error of p", output.history["min_rho"].min(), pressure_error(output))
    assert output.history["min_rho"].min() > 0.99 and pressure_error(output) < 1e-5


@each_ideal_option
def test_a_fast_contact_keeps_its_pressure(batch, option):
    error = pressure_error(batch.run(FAST, *option))
    show("error of p", error)
    assert error < 1e-6


def test_conserved_variables_without_projection_ring_far_less_with_the_safeguards(batch):
    guarded, plain = (pressure_error(batch.run(FAST, UNPROJECTED, *more))
                      for more in ([], [PAPER_SCHEME]))
    show("errors of p", guarded, plain)
    assert guarded < plain / 10


def test_both_contacts_are_wrong_without_the_safeguards(batch):
    assert batch.run(SLOW, PAPER_SCHEME, "output.history_every=1").history["min_rho"].min() < 0.1
    assert pressure_error(batch.run(FAST, PAPER_SCHEME)) > 0.01


@pytest.mark.parametrize("gas", GASES[1:])
def test_in_other_gases_a_contact_has_no_hole_and_its_error_in_pressure_falls(batch, gas):
    contact = tube({"rho": 1, "vx": 0.5, "p": 1}, {"rho": 1000, "vx": 0.5, "p": 1})
    outputs = [batch.run(contact, *cells(n), f"eos.type={gas}") for n in (100, 400)]
    coarse, fine = (abs(output.last["p"] - 1).mean() for output in outputs)
    show("mean and largest errors of p", coarse, fine, *map(pressure_error, outputs))
    assert fine < coarse / 2 and min(output.last["rho"].min() for output in outputs) > 0.9


@each_option
def test_a_dense_slab_that_no_wave_reaches_changes_nothing(batch, option):
    def tube_beside(slab):
        return batch.run(section("mesh", nx=400, xmax=2) + section("time", end=0.4)
                         + section("initial", rho=f"x < 0.5 ? 10 : x > 1.9 ? {slab} : 1",
                                   p="x < 0.5 ? 40/3 : 1e-2"), option).last["rho"][0, :350]

    np.testing.assert_allclose(tube_beside(1e5), tube_beside(1), rtol=1e-3)


NOZZLE = (section("mesh", nx=100, xmax=4) + section("time", end=4) + section("tracers", names="jet")
          + section("state.beam", rho=0.01, vx=0.3, p=1e-4, **{"tracer.jet": 1})
          + section("state.heavy", rho=1, p=1e-4) + section("initial", state="heavy")
          + section("boundary", left="beam", right="reflect"))


@each_option
def test_a_slow_light_beam_delivers_the_flux_of_its_riemann_problem(batch, option):
    """Its shock runs back into the nozzle, so a jump stays at that face, where HLLC is not exact.

    LLF there would drain 13 times as much as should enter.
    """
    exact = batch.exact(tube({"rho": 0.01, "vx": 0.3, "p": 1e-4}, {"rho": 1, "p": 1e-4}, nx=101),
                        option)
    rho, v = exact["rho"][0, 50], exact["vx"][0, 50]
    history = batch.run(NOZZLE, option).history
    for name in "D", "tracer_jet":
        gain = history[name][-1] - history[name][0]
        assert gain == pytest.approx(4 * rho * v / np.sqrt(1 - v * v), rel=0.15)


@pytest.mark.parametrize("option", ["scheme.riemann=hllc", "scheme.weno=hybrid"])
def test_filaments_of_light_gas_in_a_shear_layer_grow_no_holes(batch, option):
    """The light gas starts at 0.01. Expansion and the heat of mixing thin it, but not tenfold."""
    history = batch.run("kelvin_helmholtz", "mesh.nx=64", "mesh.ny=128", option,
                        "scheme.integrator=ssprk104", "output.history_every=1").history
    assert history["min_rho"].min() > 1e-3
