"""The files of spherical and stretched meshes, and runs that start late."""
import json
import shutil

import h5py
import numpy as np
import pytest
from folders import DATA, assert_same_run, checkpoints, contents, names, series
from numpy.testing import assert_allclose
from support import Output, read_snapshot

from rapidity import Run, Snapshot

WEDGE = DATA / "wedge.ini"
TIMES = ("output.times=1.01, 1.05", "output.ratio=1.05", "output.interval=0.125")
# Volumes add up as the midpoint rule does, which misses by (3 ln(5) / 12)^2 / 24 along the radius.
MIDPOINT_ERROR = 0.01
UNIFORM = ("mesh.x_spacing=uniform", "mesh.y_spacing=uniform")


@pytest.fixture(scope="module")
def wedge(module_cli):
    return module_cli.run(WEDGE, *TIMES)


def test_a_run_starts_late_and_writes_at_each_time_asked_for(wedge):
    assert_allclose([time for time, _ in series(wedge.folder)],
                    [1, 1.01, 1.05, 1.05**2, 1.125, 1.05**3, 1.2], rtol=1e-15)
    assert wedge.history["time"][0] == wedge.summary["inflow_since"] == 1
    for snapshot, error in (wedge.first, 1e-14), (wedge.last, 1e-3):
        assert_allclose(snapshot["rho"][0], (snapshot["time"]**2 - snapshot["x"]**2)**-1.5, error)


def test_a_resumed_run_on_other_ranks_writes_the_same_files(cli, wedge):
    out = cli.run(WEDGE, *TIMES, "time.max_steps=15", "parallel.ranks_y=2", ranks=4)
    assert 1.05 < out.summary["time"] < 1.15
    corners = (out.folder / "snapshots_mesh.h5").read_bytes()
    assert corners == (wedge.folder / "snapshots_mesh.h5").read_bytes()
    cli("resume", out.folder, "time.max_steps=0")
    assert_same_run(out.folder, wedge.folder)
    cli.run(WEDGE, "mesh.ny=1", "time.end=1", "--overwrite", folder=out.folder)
    assert "snapshots_mesh.h5" not in names(out.folder)


def test_a_wedge_is_stored_with_its_positions_and_corners(wedge):
    first, corners = wedge.first, read_snapshot(wedge.folder / "snapshots_mesh.h5")
    assert_allclose(first["xf"], np.geomspace(0.1, 0.5, 13), rtol=1e-15)
    assert_allclose(first["x"], np.geomspace(0.1, 0.5, 25)[1::2], rtol=1e-15)
    assert_allclose(corners["corners"] @ (1j, 1),
                    np.outer(np.exp(1j * first["yf"]), first["xf"]), rtol=1e-15)


@pytest.mark.parametrize("overrides, version, volume", [
    ([], 2, 2 / 3 * np.pi * 0.124), (["mesh.ny=1"], 2, 4 / 3 * np.pi * 0.124),
    (["mesh.geometry=cartesian"], 2, 0.2 * np.pi),
    (["mesh.geometry=cartesian", *UNIFORM], 1, 0.2 * np.pi),
    (["mesh.geometry=axisymmetric", "mesh.xmin=0", "boundary.left=reflect", *UNIFORM], 1,
     np.pi**2 / 8)])
def test_volumes_give_the_totals_and_only_new_meshes_a_new_version(cli, overrides, version, volume):
    out = cli.run(WEDGE, "time.max_steps=1", *overrides)
    last = Run(out.folder)[-1]
    mass = last.volumes * last["rho"] * last["lorentz"]
    assert_allclose([mass.sum(), (mass * last["dye"]).sum()],
                    [out.history["D"][-1], out.history["tracer_dye"][-1]], rtol=1e-14)
    assert_allclose(last.volumes.sum(), volume, rtol=MIDPOINT_ERROR)
    assert out.last["format_version"] == version
    assert read_snapshot(checkpoints(out.folder)[-1])["format_version"] == version


def test_an_initial_file_of_another_mesh_is_noticed(cli, wedge):
    file = shutil.copy(wedge.snapshots[0], cli.folder / "start.h5")
    start = ("check", WEDGE, f"initial.file={file}")
    assert "another mesh" not in cli(*start).stderr
    assert 'another mesh: its dataset "x" puts cell 0 at 0.106936, and the setup at 0.116667' in (
        cli(*start, UNIFORM[0], status=2).stderr)
    assert '"geometry" is spherical' in cli(*start, "mesh.geometry=cartesian", status=2).stderr
    with h5py.File(file, "r+") as edited:
        del edited.attrs["geometry"], edited.attrs["format_version"]
    assert "warning: " + str(file) + " is of another mesh" in (
        cli(*start, "mesh.geometry=cartesian", *UNIFORM).stderr)


def test_check_tries_a_stretched_mesh_that_is_too_large_to_hold(cli):
    large = (WEDGE, "mesh.nx=30001", "mesh.ny=30001")
    plan = json.loads(cli("check", *large, "--json", "--plan-only").stdout)
    assert (plan["start_time"], plan["geometry"]) == (1, "spherical")
    refusal = cli("check", *large, "state.milne.p=x - 0.1001", status=2).stderr
    assert "state.milne.p at x=0.1000" in refusal


def test_files_of_format_version_2_still_open_and_resume(cli):
    """They are of wedge.ini, cut at t = 1.1."""
    folder = shutil.copytree(DATA / "format_2", cli.folder / "out")
    before = contents(folder)
    cli("resume", "out", "time.end=1.2")
    assert contents(folder)["snapshot_0001.h5"] == before["snapshot_0001.h5"]
    for path, time in zip(Output(folder).snapshots, (1.1, 1.2), strict=True):
        snapshot = Snapshot(path)
        assert_allclose(snapshot["rho"][-1], (time**2 - snapshot.x**2)**-1.5, rtol=1e-3)
        assert_allclose(snapshot.volumes.sum(), 2 / 3 * np.pi * 0.124, rtol=MIDPOINT_ERROR)
