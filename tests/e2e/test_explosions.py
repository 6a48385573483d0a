"""The shipped problems on spherical meshes, against their known solutions."""
import numpy as np
import pytest
from problems import assert_admissible, cells, full, show
from support import BUILD, ROOT, read_snapshot


@pytest.fixture
def run(cli):
    """A run that must finish without a warning."""
    def run_quietly(setup, *overrides):
        output = cli.run(setup, *overrides, timeout=1800)
        assert_admissible(output)
        assert "warning" not in output.process.stderr + output.process.stdout
        return output

    return run_quietly


def front(snapshot, name, level):
    """The outermost radius, along the first row, at which a field falls through a level."""
    values = snapshot[name][0]
    last = np.flatnonzero(values > level).max()
    return np.interp(level, values[[last + 1, last]], snapshot["x"][[last + 1, last]])


def taub_mathews(theta):
    """The enthalpy, and the density along an isentrope."""
    root = np.hypot(1, 1.5 * theta)
    return 2.5 * theta + root, (theta * (1.5 * theta + root))**1.5


@pytest.mark.parametrize("size, tolerance", [(cells(200), 0.01), full((), 0.004)])
def test_sedov_has_the_radius_and_central_pressure_of_its_energy(run, size, tolerance):
    """The tolerance is about one cell at the first snapshot."""
    output = run("sedov", *size)
    np.testing.assert_allclose(output.history["E"] - output.history["D"], 1e-6, rtol=1e-4)
    for snapshot in map(read_snapshot, output.snapshots[1:]):
        radius = 1.1517 * (1e-6 * snapshot["time"]**2)**0.2
        centre = 0.3062 * 0.75 * (0.4 * radius / snapshot["time"])**2
        ratios = front(snapshot, "rho", 2.5) / radius, snapshot["p"][0, 0] / centre
        show("radius and central pressure over Sedov's", ratios)
        assert ratios[0] == pytest.approx(1, abs=tolerance)
        assert ratios[1] == pytest.approx(1, abs=3 * tolerance)


@pytest.mark.parametrize("nx, tolerance", [(200, 0.03), full(800, 0.0075)])
def test_noh_has_the_plateau_and_the_speed_of_the_jump_conditions(run, nx, tolerance):
    """The shock forms within a cell, which leaves an error of first order."""
    output = run("noh", *cells(nx))
    last = output.last
    plateau = (0.2 < last["x"]) & (last["x"] < 0.55)
    ratios = last["rho"][0, plateau].mean() / 343.0, last["p"][0, plateau].mean() / 148.0
    show("density and pressure over Noh's", ratios)
    assert ratios == pytest.approx((1, 1), abs=tolerance)
    assert front(last, "rho", 185) == pytest.approx(3 * 0.20893, abs=1 / nx)
    assert output.summary["l1_error"] < 343 * 1.5 * tolerance


@pytest.mark.parametrize("size, tolerance", [((*cells(60), "mesh.xmax=1e3"), 0.01),
                                             full((), 0.002)])
def test_the_fireball_becomes_the_steady_wind_that_coasts_at_100(run, size, tolerance):
    """The outflow side copies the last cell into a wind that thins, so three cells feel it."""
    last = run("fireball", *size).last
    theta = np.geomspace(12, 1e-5, 100000)
    enthalpy, rho = taub_mathews(theta)
    lorentz = 100 / enthalpy
    flux = rho * np.sqrt(lorentz**2 - 1)
    radius = np.sqrt(np.interp(np.sqrt(5), lorentz, flux) / flux)
    error = abs(last["lorentz"][0] / np.interp(last["x"], radius, lorentz) - 1)
    heat = abs(last["p"][0] / last["rho"][0] / np.interp(last["x"], radius, theta) - 1)
    show("greatest errors of W, and of p / rho inside and at the side", error.max(),
         heat[:-3].max(), heat.max())
    assert error.max() < tolerance
    assert heat[:-3].max() < tolerance and heat.max() < 0.05
    assert last["lorentz"][0, -1] > 99


@pytest.mark.parametrize("size, first", [((*cells(1800), "constants.first=10"), 10), full((), 20)])
def test_the_blast_wave_of_blandford_and_mckee_slows_as_t_to_the_minus_three_halves(run, size,
                                                                                    first):
    """The solution leaves out terms of relative size 1 / W^2, which is 0.08 at the end.

    The peak lies up to three cells behind the shock, where chi = 4/3.
    """
    output = run("blandford_mckee", *size)
    times, means = [], []
    for snapshot in map(read_snapshot, output.snapshots):
        time, lorentz, p = snapshot["time"], snapshot["lorentz"][0], snapshot["p"][0]
        shock = first / time**1.5
        energy = p * (4 * lorentz**2 - 1) * np.diff(snapshot["xf"]**3)
        times.append(time)
        means.append(np.average(lorentz, weights=energy))
        chi = 8 * shock**2 * (1 - front(snapshot, "p", shock**2 / 3) / time)
        ratios = means[-1] / (17 / 23 * shock / np.sqrt(2)), lorentz.max() / (shock / np.sqrt(2))
        show("G; mean and greatest W over the solution's; chi of the shock", shock, ratios, chi)
        assert ratios[0] == pytest.approx(1, abs=0.08)
        assert (4 / 3)**-0.5 < ratios[1] < 1.01
        assert chi == pytest.approx(1, abs=0.2)
    slope = np.polyfit(np.log(times), np.log(means), 1)[0]
    show("slope", slope)
    assert shock == pytest.approx(5)
    assert slope == pytest.approx(-1.5, abs=0.1)


@pytest.mark.parametrize("size", [(*cells(72, 32), "mesh.xmax=22", "time.end=24"), full(())])
def test_a_conical_jet_crosses_its_star_as_momentum_balance_says_and_breaks_out(run, size):
    output = run("jet_breakout", *size)
    inertia = 0.01 * taub_mathews(0.01)[0] * 101
    speed = 10 / np.sqrt(101)
    power = 2 * np.pi * (1 - np.cos(0.25)) * inertia * speed
    snapshots = [read_snapshot(path) for path in output.snapshots[1:]]
    times = np.array([snapshot["time"] for snapshot in snapshots])
    heads = np.array([front(snapshot, "tracers/jet", 0.5) for snapshot in snapshots])
    inside, outside = (np.polyfit(times[part], heads[part], 1)[0]
                       for part in (heads < 9, heads > 11))
    gained = output.history["E"][-1] - output.history["E"][0]
    show("head's speed inside and outside, energy over nominal", inside, outside,
         gained / (power * times[-1]))
    assert inside == pytest.approx(speed / (1 + inertia**-0.5), rel=0.1)
    assert outside > 1.1 * inside
    assert gained == pytest.approx(power * times[-1], rel=0.01)
    last = output.last
    beam = last["x"] < 8
    bernoulli = taub_mathews(last["p"] / last["rho"])[0] * last["lorentz"]
    np.testing.assert_allclose(bernoulli[0, beam], 10.3026, rtol=1e-3)


def test_the_gallery_runs_and_draws_them_with_the_default_scheme(cli):
    cli.execute([ROOT / "tools/paper.sh", "--spherical", "--quick", "-o", "out", "noh"],
                env={"RAPIDITY_BUILD": str(BUILD)})
    assert (cli.folder / "out/figures/noh.png").is_file()
    assert "safeguards = true" in read_snapshot(
        cli.folder / "out/noh/default/snapshot_0001.h5")["setup"]
