"""Flows at the edge of what doubles can hold finish, and are right."""
import functools
from types import SimpleNamespace

import numpy as np
import pytest
from problems import (GASES, PAPER_GASES, SCHEMES, assert_admissible, cells, each_scheme,
                      exact_solution, full, l1_error, section, show, table, tube, without_gas)

EVERY_STEP = "output.history_every=1"
TUBES = {
    "pressures": tube({"rho": 1, "p": 1e10}, {"rho": 1, "p": 1e-10}),
    "colliding": tube({"rho": 1, "vx": 0.999999, "p": 1e-6},
                      {"rho": 1, "vx": -0.999999, "p": 1e-6}),
    "receding": tube({"rho": 1, "vx": -0.999, "p": 1e-2}, {"rho": 1, "vx": 0.999, "p": 1e-2}),
    "thin": tube({"rho": 1, "p": 1e-2}, {"rho": 1e-4, "p": 1e-8}),
    "sheared": tube({"rho": 1, "vy": 0.5, "p": 10}, {"rho": 1, "vy": -0.9, "p": 1}),
}


@pytest.mark.parametrize("gas", PAPER_GASES)
@pytest.mark.parametrize("mesh", [(48, 12), full((960, 240))])
def test_double_mach_finishes_from_the_states_of_the_paper(batch, gas, mesh):
    output = batch.run("dmr", *cells(*mesh), f"eos.type={gas}", EVERY_STEP)
    assert_admissible(output)
    paper = table("dmr_post_shock")
    for name in "rho", "p", "vx", "vy":
        np.testing.assert_allclose(output.first[name][-1, 0], paper[paper["eos"] == gas][name][0],
                                   rtol=1e-13)
    # The Mach stem runs ahead of where the incident shock would meet the wall.
    last = output.last
    assert last["x"][last["rho"][0] > 2].max() > 1 / 6 + 4 / np.sqrt(3) + 0.1


@pytest.mark.parametrize("mesh", [(24, 50), full((240, 500))])
def test_the_cold_jet_at_lorentz_71_finishes(batch, mesh):
    output = batch.run("jet_cold", *cells(*mesh), "constants.v_beam=0.9999", "time.end=23",
                       EVERY_STEP)
    assert_admissible(output)
    show("least rho, least p", output.history["min_rho"].min(), output.history["min_p"].min())
    assert output.last["lorentz"][0, 0] == pytest.approx(70.71, rel=0.02)


@pytest.fixture(scope="module")
def wall_heating(batch):
    """For a scheme's name, the place of the shock and rho behind it over the exact value.

    The shock leaves the wall at v = 1/3. The cells that touch the wall are overheated.
    """
    @functools.cache
    def run(name):
        output = batch.run(
            section("mesh", nx=200) + section("time", end=2) + section("eos", gamma="4/3")
            + section("state.stream", rho=1, vx="1 - 1e-10", p="1e-4/3")
            + section("initial", state="stream")
            + section("boundary", left="stream", right="reflect"),
            EVERY_STEP, *without_gas(SCHEMES[name]))
        x, rho = output.last["x"], output.last["rho"][0] / 282_845
        return SimpleNamespace(output=output, shock=x[rho > 0.5].min(),
                               plateau=rho[(x > 0.4) & (x < 0.95)])
    return run


@pytest.mark.parametrize("name", SCHEMES)
def test_wall_heating_at_lorentz_7e4_stays_admissible(wall_heating, name):
    assert_admissible(wall_heating(name).output)


@pytest.mark.parametrize("name", SCHEMES)
def test_wall_heating_gives_the_exact_shock_and_mean_compression(wall_heating, name):
    """A captured shock is within two cells of its place, which is 1.5% of the gas behind it."""
    result = wall_heating(name)
    show("shock, mean error", result.shock, result.plateau.mean() - 1)
    assert result.shock == pytest.approx(1 / 3, abs=2 / 200)
    assert result.plateau.mean() == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize("name", SCHEMES)
def test_wall_heating_gives_the_exact_compression_in_each_cell(wall_heating, name):
    largest = abs(wall_heating(name).plateau - 1).max()
    show("largest error", largest)
    assert largest < 0.01


@pytest.mark.parametrize("name", TUBES)
def test_extreme_tubes_approach_the_exact_solution(cli, batch, name):
    """The pressure is compared too, since no mesh resolves the shell at W = 300."""
    exact = exact_solution(cli, TUBES[name], *cells(800))
    errors = []
    for nx in 200, 800:
        output = batch.run(TUBES[name], *cells(nx), EVERY_STEP)
        assert_admissible(output)
        errors.append([abs(output.last[field] - exact[field].reshape(nx, -1).mean(axis=1)).mean()
                       / exact[field].mean() for field in ("rho", "p")])
    coarse, fine = np.array(errors)
    show("relative L1 errors of rho and p", coarse, fine)
    assert (fine < 0.75 * coarse).all()
    assert fine[0] < (0.15 if name == "pressures" else 0.05) and fine[1] < 0.05


@pytest.mark.parametrize("gas", GASES)
def test_extreme_tubes_finish_with_every_gas(batch, gas):
    for text in TUBES.values():
        assert_admissible(batch.run(text, *cells(100), f"eos.type={gas}", EVERY_STEP))


def test_receding_streams_leave_a_vacuum_with_no_floor(batch):
    assert 0 < batch.run(TUBES["receding"]).last["rho"].min() < 1e-15


def test_a_standing_shock_at_lorentz_10_stays_uniform_along_its_front(batch):
    """A ripple of 1e-6 would grow into a carbuncle if the front were unstable."""
    stream = {"ux": "sqrt(99)", "p": 0.01}
    text = (section("mesh", nx=40, ny=12, ymax=0.3) + section("time", end=4)
            + section("constants", ripple=0) + section("state.ahead", rho=1, **stream)
            + section("state.rough", rho="1 + ripple*sin(12345*x*y)", **stream)
            + section("state.behind", shock_into="ahead", shock_speed=0, shock_angle=180)
            + section("initial", state="x < 0.5 ? rough : behind")
            + section("boundary", left="ahead", right="behind", bottom="periodic", top="periodic"))
    for ripple in 0, 1e-6:
        output = batch.run(text, f"constants.ripple={ripple}")
        rho, behind = output.last["rho"], output.first["rho"][0, -1]
        spread = (np.ptp(rho, axis=0) / rho.mean(axis=0)).max()
        show("spread along the front", spread)
        assert spread <= ripple
        np.testing.assert_allclose(rho[:, :14], 1, rtol=1e-3)
        np.testing.assert_allclose(rho[:, 26:], behind, rtol=1e-3)


@each_scheme
def test_the_unit_of_density_does_not_change_the_error(batch, scheme):
    """A power of two changes only exponents. Any other factor also changes the rounding."""
    def run(unit):
        return batch.run(tube({"rho": unit, "p": 1e3 * unit}, {"rho": unit, "p": 1e-2 * unit}),
                         *scheme)

    plain = run(1)
    for unit in 2.0**-80, 2.0**80:
        np.testing.assert_array_equal(run(unit).last["rho"] / unit, plain.last["rho"])
    changes = [l1_error(run(unit)) / unit / l1_error(plain) - 1 for unit in (1e-24, 31, 32.1, 1e24)]
    show("relative changes", changes)
    assert max(map(abs, changes)) < 1e-9
