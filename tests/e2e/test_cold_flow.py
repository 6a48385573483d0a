"""Hypersonic flow with no shock has the density of its exact solution, however cold it is."""
import numpy as np
import pytest
from problems import (PAPER_SCHEME, cells, each_option, each_scheme, full, orders, section, show,
                      sides)
from support import ROOT

# Ballistic ejecta, v = r / t, stay so at any temperature. Here they are 2 old at the start.
EJECTA = (section("mesh", nx=100) + section("eos", gamma="4/3") + section("time", end=4)
          + section("constants", theta=1e-8, axes=1, age=2)
          + section("let", now="age + t", across="axes > 1 ? y : 0",
                    thinned="(age/sqrt(now^2 - x^2 - across^2))^axes")
          + section("state.ejecta", rho="thinned", p="theta*thinned^(4/3)", vx="x/now",
                    vy="across/now")
          + section("initial", state="ejecta") + section("exact", type="initial")
          + section("boundary", left="reflect", bottom="reflect", right="ejecta", top="ejecta"))


def largest_error(batch, *overrides):
    return batch.run(EJECTA, *overrides).summary["linf_error"]


@pytest.mark.parametrize("theta", [1e-14, 1e-12, 1e-10, 1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 1e-2])
def test_ejecta_are_right_at_every_temperature_and_converge(batch, theta):
    errors = [largest_error(batch, *cells(n), f"constants.theta={theta}") for n in (100, 200)]
    show("largest errors", errors)
    assert errors[0] < 1.5e-4 and errors[1] < errors[0] / 2


@each_option
def test_ejecta_are_right_with_every_option(batch, option):
    assert largest_error(batch, option) < 1.5e-4


def test_ejecta_are_wrong_without_the_safeguards(batch):
    assert largest_error(batch, PAPER_SCHEME) > 1e-2


@each_scheme
def test_ejecta_are_right_in_two_dimensions(batch, scheme):
    """The bound of one dimension, at second order."""
    error = largest_error(batch, *cells(20, 20), "constants.axes=2", "constants.theta=1e-12",
                          "time.end=2", *scheme)
    show("largest error", error)
    assert error < 1.5e-4 * (100 / 20)**2


def drift(speed, end, theta=1e-10):
    """Gas with D = 1 on a periodic line."""
    return (section("mesh", nx=100) + section("time", end=end) + sides("periodic")
            + section("let", speed=speed)
            + section("initial", rho="sqrt(1 - speed^2)", vx="speed", p=theta))


def drift_errors(output):
    """Without pressure, gas from a goes to a + t v(a), and its D falls as that map stretches."""
    first, last = output.first, output.last
    spectrum = np.fft.rfft(first["vx"][0])
    a = first["x"][0] + np.arange(2**14) / 2**14
    v, slope = (np.fft.irfft(spectrum * factor, a.size) * a.size / first["x"].size
                for factor in (1, 2j * np.pi * np.arange(spectrum.size)))
    stretch = np.interp(last["x"], a + last["time"] * v, 1 + last["time"] * slope, period=1)
    return abs(last["rho"][0] * last["lorentz"][0] * stretch - 1)


WAVE = drift("0.5 + 0.1*sin(2*pi*x)", end=0.8)


@each_option
def test_a_steepening_wave_is_right_with_every_option(batch, option):
    errors = [drift_errors(batch.run(WAVE, *cells(n), option)).max() for n in (100, 200)]
    show("largest errors", errors)
    assert errors[0] < 5e-3 and errors[1] < errors[0] / 2


@pytest.mark.parametrize("meshes", [(50, 100, 200), full((100, 200, 400, 800, 1600))])
@pytest.mark.parametrize("flow", [
    WAVE, drift("0.1*sin(2*pi*x)", 0.8), drift("2e-3 + 1e-3*sin(2*pi*x)", 80, theta=1e-14),
    drift("0.98 + 0.015*sin(2*pi*x)", 4)], ids=["wave", "stagnant", "slow", "fast"])
def test_waves_converge_at_second_order_and_in_every_cell(batch, flow, meshes):
    """The spike where v peaks grows for one refinement, as the gas there ceases to be heated."""
    errors = [drift_errors(batch.run(flow, *cells(n))) for n in meshes]
    mean, largest = np.array([(error.mean(), error.max()) for error in errors]).T
    show("mean and largest errors", mean, largest)
    assert orders(mean, meshes).mean() > 1.5 and (mean[1:] < mean[:-1]).all()
    apart = 1 if flow == WAVE else 2
    assert (largest[apart:] < largest[:-apart]).all()


@pytest.mark.parametrize("theta", [1e-5, 3e-5])
def test_gas_that_is_only_just_warm_enough_has_no_spike_where_v_peaks(batch, theta):
    """It needs no heating, so it must do ten times better than a cold wave may on this mesh."""
    coarse, fine = (batch.run(WAVE, *cells(n), f"initial.p={theta}").last["rho"][0]
                    for n in (200, 600))
    assert abs(coarse / fine[1::3] - 1).max() < 5e-3 / 4 / 10


@pytest.mark.parametrize("speed, inside, rho_outside", [
    ("0.2 + max(0, min(x - 0.2, 0.3))", (0.3, 0.75, 1 / 1.5), 1),
    ("max(0, min(x - 0.2, 0.3))", (0.2, 0.65, 1 / 1.5), 1),
    ("0.5 - max(0, min(x - 0.2, 0.3))", (0.45, 0.6, 2), 1),
    ("abs(x - 0.35) < 0.15 ? x : 0", (0.3, 0.75, 1 / 1.5), 1e-12),
], ids=["expanding", "from_rest", "compressing", "into_vacuum"])
def test_kinks_and_edges_spoil_only_the_cells_beside_them(batch, speed, inside, rho_outside):
    """The gas from 0.2 < x < 0.5 has a linear v, so its D stays even between two contacts."""
    start, end, density = inside
    last = batch.run(section("mesh", nx=400) + section("time", end=0.5)
                     + section("let", speed=speed, mass=f"abs(x - 0.35) < 0.15 ? 1 : {rho_outside}")
                     + section("initial", rho="mass*sqrt(1 - speed^2)", vx="speed", p="1e-10*mass")
                     ).last
    x = last["x"]
    error = last["rho"][0] * last["lorentz"][0] - np.where((start < x) & (x < end), density,
                                                           rho_outside)
    away = np.minimum(abs(x - start), abs(x - end)) > 20 / 400
    show("largest error", abs(error[away]).max())
    assert abs(error[away]).max() < 5e-3


@pytest.mark.parametrize("n, bound", [(40, 0.02), full(80, 0.002)])
def test_spherical_inflow_is_right(batch, n, bound):
    """Gas that falls in at one speed v piles up as (1 + v t / r)^2."""
    last = batch.run(section("mesh", geometry="axisymmetric", nx=n, ny=n, xmin=0.2, ymin=0.2)
                     + section("eos", gamma="4/3") + section("time", end=2) + sides("falling")
                     + section("let", r="hypot(x, y)", piled="(1 + 0.9*t/r)^2")
                     + section("state.falling", rho="piled", vx="-0.9*x/r", vy="-0.9*y/r",
                               p="7.63e-6*piled^(4/3)")
                     + section("initial", state="falling")).last
    error = abs(last["rho"] / (1 + 1.8 / np.hypot(last["x"], last["y"][:, None]))**2 - 1).max()
    show("largest error", error)
    assert error < bound


def test_most_cells_are_counted_as_cold_until_the_pressure_is_right(batch):
    for text in EJECTA, WAVE:
        assert batch.run(text).history["cold_cells"].min() > 80
    warm = batch.run(EJECTA, "constants.theta=1e-4")
    assert not warm.history["cold_cells"].any()
    np.testing.assert_allclose(warm.last["p"], 1e-4 * warm.last["rho"]**(4 / 3), rtol=0.01)


@pytest.mark.parametrize("setup", [
    *((f"riemann{number}",) for number in range(1, 6)), ("blast", *cells(250)),
    (str(ROOT / "tests" / "e2e" / "data" / "stirred.ini"),), ("dmr", *cells(48, 12)),
    ("jet_cold", *cells(24, 50)), full(("jet_cold", *cells(120, 250))),
    full(("jet_cold_axisymmetric", *cells(120, 250), "constants.v_beam=0.999", "time.end=25"))],
    ids=lambda setup: setup[0].rpartition("/")[2])
def test_cold_gas_that_is_uniform_or_shocked_is_not_counted(batch, setup):
    assert not batch.run(*setup, "output.history_every=4").history["cold_cells"].any()
