"""What crosses the sides: diodes, nozzles, and the history's budget of mass and energy."""
import shutil

import h5py
import numpy as np
import pytest
from batch import Batch
from folders import DATA, checkpoints
from problems import INTEGRATORS, cells, full, section, show, sides
from support import Output

# An inlet that moves and pulses, beside every other kind of side, with a blast that leaves by them.
BUSY = (section("mesh", nx=21, ny=18, xmax=1.5) + section("time", end=0.7)
        + section("state.beam", rho=0.3, ux="2 + sin(9*t)", uy=0.5, p=0.05)
        + section("initial", rho="1 + x + y", vx="0.3*sin(7*y)", vy="0.3*cos(5*x)",
                  p="hypot(x - 1, y - 0.5) < 0.3 ? 50 : 0.1")
        + section("boundary", left="abs(y - 0.4 - t/4) < 0.3 ? beam : reflect", right="diode",
                  bottom="outflow", top="x < 0.7 ? reflect : outflow")
        + section("output", history_every=3))


def inflows(history, total):
    return [name for name in history.dtype.names if name.startswith(f"{total}_in_")]


def imbalance(history):
    """The most by which the change in D or E differs from what came in, over that total."""
    return max(np.ptp(history[total] - sum(history[name] for name in inflows(history, total)))
               / history[total].max() for total in "DE")


@pytest.mark.parametrize("integrator", INTEGRATORS)
@pytest.mark.parametrize("mesh, open_sides", [
    ((21, 18), ["left", "right", "bottom", "top"]), ((40, 1), ["left", "right"]),
    ((1, 40), ["bottom", "top"])], ids=["plane", "along_x", "along_y"])
def test_mass_and_energy_balance_to_rounding(batch, integrator, mesh, open_sides):
    history = batch.run(BUSY, *cells(*mesh), f"scheme.integrator={integrator}",
                        "scheme.cfl=0.5").history
    assert inflows(history, "E") == [f"E_in_{side}" for side in open_sides]
    assert all(abs(history[name][-1]) > 1e-3 for name in inflows(history, "D"))
    assert history["retries"][-1] > 0
    assert imbalance(history) < 1e-14


def test_the_budget_is_in_the_units_of_the_setup(batch):
    history = batch.run(BUSY, "initial.rho=1e-24", "initial.p=1e-25", "state.beam.rho=3e-25",
                        "state.beam.p=1e-26").history
    assert imbalance(history) < 1e-14


def test_walls_and_periodic_sides_have_no_columns(batch):
    history = batch.run(BUSY, "boundary.right=reflect", "boundary.bottom=periodic",
                        "boundary.top=periodic", "time.end=0.05").history
    assert history.dtype.names[13:] == ("retries", "cold_cells", "D_in_left", "E_in_left")


def test_a_uniform_flow_crosses_each_side_by_its_area(batch):
    """With rho = 2, W = 5/4 and h = 7/2, D v = 3/2 and the energy flux is 105/16."""
    flow = (section("mesh", nx=8, ny=6, xmin=1, xmax=3, ymax=5) + section("time", end=0.5)
            + section("initial", rho=2, vy=0.6, p=2))
    for geometry, area in ("cartesian", 2), ("axisymmetric", 8 * np.pi):
        last = batch.run(flow, f"mesh.geometry={geometry}").history[-1]
        assert last["D_in_bottom"] == pytest.approx(1.5 * area * 0.5, rel=1e-14)
        assert last["E_in_top"] == pytest.approx(-105 / 16 * area * 0.5, rel=1e-14)
        assert last["D_in_left"] == last["E_in_right"] == 0


def test_a_radial_flow_crosses_each_cylinder_by_its_own_radius(batch):
    last = batch.run(section("mesh", geometry="axisymmetric", nx=8, xmin=1, xmax=3, ymax=5)
                     + section("time", end=1e-9) + section("initial", rho=2, vx=0.6, p=2)
                     ).history[-1]
    assert last["D_in_left"] == pytest.approx(1.5e-9 * 2 * np.pi * 1 * 5, rel=1e-8)
    assert last["D_in_right"] == pytest.approx(-1.5e-9 * 2 * np.pi * 3 * 5, rel=1e-8)


def test_the_budget_has_the_same_bits_on_any_ranks_across_restarts_and_at_any_cadence(batch):
    whole = batch.run(BUSY, folder="whole")
    batch.run(BUSY, "time.max_steps=7", folder="cut")
    with Batch(batch.folder, ranks=4) as four:
        four.run(BUSY, "time.max_steps=20", folder="cut")
    cut = batch.run(BUSY, folder="cut")
    assert (cut.folder / "history.csv").read_text() == (whole.folder / "history.csv").read_text()
    assert batch.run(BUSY, "output.history_every=1000").history[-1] == whole.history[-1]


def test_an_edited_budget_counts_as_damage(cli, batch):
    file = checkpoints(batch.run(BUSY, "time.max_steps=2", folder="edited").folder)[-1]
    with h5py.File(file, "r+") as checkpoint:
        checkpoint.attrs.modify("E_in_top", np.zeros(68, np.int64))
    assert '"inflow_checksum"' in cli("resume", file, "time.max_steps=3", status=2).stderr


def test_a_folder_of_the_first_release_keeps_its_history_and_counts_from_the_resume(cli):
    """It was cut at t = 0.25, with a beam that brings in D at the rate 8/3."""
    out = Output(shutil.copytree(DATA / "format_1_inlet", cli.folder / "out"))
    before = (out.folder / "history.csv").read_text().splitlines()
    notes = cli("resume", "out", "time.end=0.375").stdout
    assert "count from t = 0.25" in notes and "scheme.safeguards=false" in notes
    notes = cli("resume", "out", "time.end=0.5").stdout
    assert "count from" not in notes and "safeguards" not in notes
    after = (out.folder / "history.csv").read_text().splitlines()
    assert after[0] == before[0] + ",cold_cells,D_in_left,E_in_left,D_in_right,E_in_right"
    assert after[1:len(before)] == [row + 5 * ",nan" for row in before[1:]]
    assert out.summary["inflow_since"] == 0.25
    at_cut, last = out.history[len(before) - 2], out.history[-1]
    assert last["D_in_left"] == pytest.approx(8 / 3 * 0.25, rel=0.01)
    assert last["D"] - at_cut["D"] == pytest.approx(last["D_in_left"] + last["D_in_right"],
                                                    abs=1e-14)


def test_the_scheme_of_the_first_release_resumes_without_a_note_on_it(cli):
    shutil.copytree(DATA / "format_1", cli.folder / "out")
    notes = cli("resume", "out", "time.end=0.13", "scheme.safeguards=false").stdout
    assert "safeguards" not in notes and "count from" not in notes


def test_a_diode_lets_gas_out_as_outflow_does_and_stops_it_as_a_wall_does(batch):
    def run(left, right):
        return batch.run(section("mesh", nx=50) + section("time", end=0.2)
                         + section("initial", rho="1 + x", vx=0.6, p=1)
                         + section("boundary", left=left, right=right))

    diodes, expected = run("diode", "diode"), run("reflect", "outflow")
    assert abs(diodes.history["D_in_left"][-1]) < 1e-4
    np.testing.assert_allclose(diodes.last["rho"], expected.last["rho"], rtol=0.02)


def test_nothing_comes_in_through_a_diode(batch):
    history = batch.run(BUSY.split("[boundary]")[0] + sides("diode"), "output.history_every=1",
                        "time.end=2").history
    for name in inflows(history, "D"):
        assert np.diff(history[name]).max() <= 0 and history[name][-1] < -1e-3, name


def nozzle_power(rho, mach):
    """rho h W^2 v through a circle of radius 1/2, for the RC gas at v = 0.99."""
    theta = np.logspace(-6, 2, 400001)
    h = 2 * (6 * theta**2 + 4 * theta + 1) / (3 * theta + 2)
    slope = np.gradient(h, theta)
    sound_speed = np.sqrt(theta * slope / (h * (slope - 1)))
    return rho * np.interp(0.99 / mach, sound_speed, h) * 0.99 / (1 - 0.99**2) * np.pi / 4


SMALL = ("mesh.nx=40", "mesh.xmax=2", "mesh.ny=60", "mesh.ymax=3", "time.end=2.5")


@pytest.mark.parametrize("size", [SMALL, (*SMALL, "boundary.bottom=x < 0.5 ? beam : diode"),
                                  full(())], ids=["small", "diode", "shipped"])
@pytest.mark.parametrize("jet, rho, mach", [("cold", 0.1, 50), ("hot", 0.01, 1.72)])
def test_a_round_jet_delivers_the_energy_of_its_nozzle(batch, jet, rho, mach, size):
    first, last = batch.run(f"jet_{jet}_axisymmetric", *size).history[[0, -1]]
    came_in = sum(last[f"E_in_{side}"] for side in ("bottom", "right", "top"))
    assert last["E"] - first["E"] == pytest.approx(came_in, abs=1e-12 * last["E"])
    share = last["E_in_bottom"] / (nozzle_power(rho, mach) * last["time"])
    show("energy over nominal", share)
    assert share == pytest.approx(1, abs=0.03)
