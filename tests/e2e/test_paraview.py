"""The XDMF series in ParaView itself."""
import pickle
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from problems import SLOPE_3D, STRETCHED_3D, slope_3d
from support import read_snapshot

pytestmark = pytest.mark.paraview

SLOPE = """
[mesh]
nx = 12
ny = 7
xmin = 0
xmax = 3
ymin = 1
ymax = 2

[time]
end = 0.2

[output]
interval = 0.1

[initial]
rho = 1 + x + 10*y
vx = 0.1*x
vy = -0.2*y
p = 2 + x*y
"""


def read_series(cli, output):
    result = cli.folder / "found.pickle"
    cli.execute(["pvpython", "--force-offscreen-rendering",
                 Path(__file__).with_name("paraview_reader.py"), output.folder / "snapshots.xmf",
                 result])
    found = pickle.loads(result.read_bytes())
    assert len(found) == 3
    return found


def check_series(cli, output, times, tracers=()):
    """Every reader finds the times, the formulas above at t = 0, and the files' values later."""
    for reader, frames in read_series(cli, output).items():
        assert_allclose([frame["time"] for frame in frames], times, rtol=1e-14, err_msg=reader)
        x, y, _ = frames[0]["centres"].T
        for name, values in {"rho": 1 + x + 10 * y, "vx": 0.1 * x, "vy": -0.2 * y,
                             "p": 2 + x * y}.items():
            assert_allclose(frames[0][name], values, rtol=1e-6, err_msg=f"{reader} {name}")
        for frame, path in zip(frames, output.snapshots, strict=True):
            stored = read_snapshot(path)
            assert_allclose(frame["bounds"], (0, 3, 1, 2, 0, 0), err_msg=reader)
            for name in ("rho", "vx", "vy", "p", "lorentz"):
                assert_array_equal(frame[name], stored[name].ravel(), f"{reader} {name}")
            for name in tracers:
                assert_array_equal(frame[f"tracer_{name}"], stored[f"tracers/{name}"].ravel())
        assert not np.array_equal(frames[0]["rho"], frames[-1]["rho"])


@pytest.mark.parametrize("overrides", [
    [], ["mesh.ny=1"], ["mesh.nx=1"], ["output.precision=single"], ["mesh.geometry=axisymmetric"]],
    ids=lambda overrides: " ".join(overrides) or "plain")
def test_values_axes_and_times_are_right(cli, overrides):
    output = cli.run(cli.write("slope.ini", SLOPE), *overrides, ranks=2)
    check_series(cli, output, [0, 0.1, 0.2])


def test_the_series_goes_on_after_a_resume_in_a_moved_folder(cli):
    output = cli.run(cli.write("slope.ini", SLOPE), ranks=2)
    output.folder = output.folder.rename(cli.folder / "moved & <renamed> é")
    cli("resume", output.folder, "time.end=0.4", ranks=3)
    check_series(cli, output, [0, 0.1, 0.2, 0.3, 0.4])


def test_tracers_are_in_the_series(cli):
    output = cli.run(cli.write("slope.ini", SLOPE + "tracer.dye = x/3\n[tracers]\nnames = dye\n"))
    check_series(cli, output, [0, 0.1, 0.2], tracers=["dye"])


@pytest.mark.parametrize("geometry", ["spherical", "cartesian"])
def test_wedges_and_stretched_cells_lie_where_they_are(cli, geometry):
    output = cli.run(cli.write("slope.ini", SLOPE), f"mesh.geometry={geometry}", "mesh.xmin=1",
                     "mesh.x_spacing=log", ranks=2)
    x, y = np.meshgrid(np.geomspace(1, 3, 13), np.linspace(1, 2, 8))
    corners = np.dstack([x * np.sin(y), x * np.cos(y)] if geometry == "spherical" else [x, y])
    middles = (corners[1:, 1:] + corners[1:, :-1] + corners[:-1, 1:] + corners[:-1, :-1]) / 4
    for reader, frames in read_series(cli, output).items():
        for frame, path in zip(frames, output.snapshots, strict=True):
            assert_allclose(frame["centres"][:, :2], middles.reshape(-1, 2), atol=1e-6,
                            err_msg=reader)
            assert_array_equal(frame["rho"], read_snapshot(path)["rho"].ravel(), reader)


@pytest.mark.parametrize("spacing, overrides", [(np.linspace, ()), (np.geomspace, STRETCHED_3D)],
                         ids=["uniform", "stretched"])
def test_a_volume_lies_where_it_is(cli, spacing, overrides):
    output = cli.run(cli.write("slope.ini", SLOPE_3D), *overrides, ranks=2)

    def grid(x, y, z):
        return [along.ravel() for along in np.meshgrid(z, y, x, indexing="ij")[::-1]]

    faces = spacing(1, 3, 9), np.linspace(1, 2, 6), spacing(2, 6, 8)
    middles = grid(*((along[1:] + along[:-1]) / 2 for along in faces))
    known = slope_3d(*grid(spacing(1, 3, 17)[1::2], np.linspace(1, 2, 11)[1::2],
                           spacing(2, 6, 15)[1::2]))
    for reader, frames in read_series(cli, output).items():
        for name, values in known.items():
            assert_allclose(frames[0][name], values, rtol=1e-6, err_msg=f"{reader} {name}")
        for frame, path in zip(frames, output.snapshots, strict=True):
            assert_allclose(frame["centres"].T, middles, rtol=1e-6, err_msg=reader)
            assert_array_equal(frame["tracer_dye"], read_snapshot(path)["tracers/dye"].ravel())


def test_the_rotation_of_a_round_flow_is_in_the_series(cli):
    output = cli.run(cli.write("slope.ini", SLOPE), "mesh.geometry=axisymmetric",
                     "initial.vz=0.05*x*y")
    for reader, frames in read_series(cli, output).items():
        x, y, _ = frames[0]["centres"].T
        assert_allclose(frames[0]["vz"], 0.05 * x * y, rtol=1e-6, err_msg=reader)
