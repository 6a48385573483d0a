"""Flows on a mesh whose x is the radius."""
import shutil

import numpy as np
import pytest
from folders import DATA
from problems import assert_admissible, cells, each_scheme, full, orders, section, show, without_gas
from support import Output, read_snapshot

CYLINDER = section("mesh", geometry="axisymmetric", nx=12, ny=10) + section("time", end=0.1)

# A free spherical expansion, v = r / age, in which volumes grow as the proper time cubed. The
# pressure depends on the proper time alone, so no force acts. An ideal gas may have any density
# on each world line.
EXPANSION = (
    CYLINDER + section("let", age="t + 2", thinning="(2/sqrt(age^2 - x^2 - y^2))^3")
    + section("state.flow", rho="(1 + 0.3*(cos(16*x/age) + sin(12*y/age + 1)))*thinning",
              vx="x/age", vy="y/age", p="thinning^(5/3)")
    + section("initial", state="flow") + section("exact", type="initial")
    + section("boundary", left="reflect", right="flow", bottom="flow", top="flow"))


@each_scheme
@pytest.mark.parametrize("meshes", [(32, 48), full((32, 64, 128))])
def test_a_smooth_expansion_converges_at_fifth_order_on_the_axis_too(batch, scheme, meshes):
    everywhere, on_axis = [], []
    for n in meshes:
        output = batch.run(EXPANSION, *cells(n, n // 2), "mesh.ymax=0.5", "time.dt_power=5/3",
                           *without_gas(scheme))
        x, y = np.meshgrid(output.last["x"], output.last["y"])
        exact = ((1 + 0.3 * (np.cos(16 * x / 2.1) + np.sin(12 * y / 2.1 + 1)))
                 * (2 / np.sqrt(2.1**2 - x**2 - y**2))**3)
        error = abs(output.last["rho"] - exact)
        everywhere.append(error.mean())
        on_axis.append(error[:, 0].mean())
    # HLLC does not damp the density of gas that stays on the axis.
    for errors, order in (everywhere, 5), (on_axis, 4 if "scheme.riemann=hllc" in scheme else 5):
        show("L1 errors, orders", errors, orders(errors, meshes))
        assert orders(errors, meshes).mean() > order - 0.4


def shock_radii(snapshot):
    """Where ln p falls through a level between the shock's two sides, along rows and columns."""
    radii = []
    for pressure in snapshot["p"], snapshot["p"].T:
        for across, line in zip(snapshot["y"], np.log(pressure / 0.1)):
            last = np.flatnonzero(line > 0).max(initial=0)
            along = np.interp(0, -line[last:last + 2], snapshot["x"][last:last + 2])
            if across <= along:
                radii.append(np.hypot(along, across))
    return np.array(radii)


@each_scheme
@pytest.mark.parametrize("n", [48, full(200)])
def test_a_spherical_blast_stays_round_to_one_cell(batch, scheme, n):
    radii = shock_radii(batch.run("blast_spherical", *cells(n, n), *scheme).last)
    show("mean radius, spread in cells", radii.mean(), np.ptp(radii) * n)
    assert radii.min() > 0.65 and len(radii) > 0.9 * n
    assert np.ptp(radii) * n < 1


@pytest.mark.parametrize("hot_cells, pressure", [(3, 1), (1, 1), (1, 100)])
def test_an_explosion_on_the_axis_keeps_its_energy(batch, hot_cells, pressure):
    history = batch.run(
        section("mesh", geometry="axisymmetric", nx=200) + section("time", end=0.8)
        + section("initial", rho=1, p=f"x < {hot_cells}/200 ? {pressure} : 1e-6")).history
    energy = history["E"] - history["D"]
    show("drift of E - D, over itself", np.ptp(energy) / energy[0])
    assert history["min_rho"][-1] < 0.5
    assert np.ptp(energy) < 1e-14 * history["E"][0]


def test_a_folder_of_the_first_release_keeps_its_history_and_conserves_from_the_resume(cli):
    """A blast in a closed cylinder, cut at t = 0.25 after it had lost 6e-5 of its mass.

    Its totals were midpoint sums, too large by dr^2 / 12 = 6e-4, or tenfold for the narrow dye.
    """
    out = Output(shutil.copytree(DATA / "format_1_axisymmetric", cli.folder / "out"))
    before = (out.folder / "history.csv").read_text().splitlines()
    cli("resume", "out", "time.end=1")
    assert_admissible(out)
    after = (out.folder / "history.csv").read_text().splitlines()
    assert all(new.startswith(old + ",") for old, new in zip(before, after))
    at_cut, since = out.history[len(before) - 2], out.history[len(before) - 1:]
    assert len(since) > 5 and since["time"][0] > at_cut["time"] == 0.25
    for total, step in ("D", 1e-3), ("E", 1e-3), ("tracer_dye", 1e-2):
        assert since[total][0] == pytest.approx(at_cut[total], rel=step)
        assert np.ptp(since[total]) < 1e-14 * since[total][0]


def momentum_balance(rho_beam, v_beam, p):
    """The speed at which the ram pressures of beam and ambient gas are equal, for the RC gas."""
    def inertia(rho):
        theta = p / rho
        return rho * 2 * (6 * theta**2 + 4 * theta + 1) / (3 * theta + 2)

    ratio = np.sqrt(inertia(rho_beam) / (1 - v_beam**2) / inertia(1))
    return v_beam * ratio / (1 + ratio)


@pytest.mark.parametrize("setup, rho_beam", [("jet_hot_axisymmetric", 0.01),
                                             ("jet_cold_axisymmetric", 0.1)])
@pytest.mark.parametrize("size", [(*cells(24, 64), "mesh.xmax=3", "mesh.ymax=8", "time.end=8"),
                                  full((*cells(160, 400), "mesh.xmax=8", "mesh.ymax=20",
                                        "time.end=20"))])
def test_the_head_of_a_jet_moves_as_momentum_balance_says(batch, setup, rho_beam, size):
    output = batch.run(setup, *size, "output.interval=1")
    assert_admissible(output)
    snapshots = [read_snapshot(path) for path in output.snapshots[2:]]
    heads = [s["y"][s["tracers/jet"][:, 0] > 0.5].max() for s in snapshots]
    speed = np.polyfit([s["time"] for s in snapshots], heads, 1)[0]
    estimate = momentum_balance(rho_beam, 0.99, output.first["p"][0, 0])
    show("speed, estimate", speed, estimate)
    assert speed == pytest.approx(estimate, rel=0.1)
