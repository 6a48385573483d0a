"""Spherical and stretched meshes in the Python package and its figures."""
import numpy as np
import pytest
from made_up import flow, write_snapshot
from numpy.testing import assert_allclose, assert_array_equal

from rapidity import Snapshot
from rapidity.figures import View, draw
from rapidity.plot import main

RADII, ANGLES = np.geomspace(0.01, 1, 41), np.linspace(0, np.pi / 2, 33)


def stretched(folder, geometry="spherical", faces=(RADII, ANGLES), **options):
    return Snapshot(write_snapshot(folder / "snapshot_0000.h5", faces=faces, geometry=geometry,
                                   format_version=2, **options))


def drawn(axes):
    """For each sheet, the corners of its cells as complex numbers, and its values."""
    return [(mesh.get_coordinates() @ (1, 1j), mesh.get_array().ravel())
            for mesh in axes.collections]


@pytest.mark.parametrize("log_x, radii", [(None, RADII), (True, np.linspace(0, 2, 41))])
def test_a_wedge_is_drawn_about_its_axis(tmp_path, log_x, radii):
    snapshot = stretched(tmp_path)
    axes = draw([snapshot], View(fields=["vx"], log_x=log_x)).axes[0]
    for (corners, values), sign in zip(drawn(axes), (1, -1), strict=True):
        assert_allclose(corners, np.outer(1j * np.exp(-1j * sign * ANGLES), radii), atol=1e-14)
        assert_array_equal(values, snapshot["vx"].ravel())
    assert_allclose([*axes.get_xlim(), *axes.get_ylim()], radii[-1] * np.array([-1, 1, 0, 1]),
                    atol=1e-14)


def test_a_stretched_plane_keeps_its_faces_in_a_mirror_and_on_a_log_axis(tmp_path):
    faces = np.sinh(np.linspace(0, 1, 9)), ANGLES
    snapshot = stretched(tmp_path, "axisymmetric", faces)
    sheets = drawn(draw([snapshot], View(fields=["vx"])).axes[0])
    for (corners, values), sign in zip(sheets, (1, -1), strict=True):
        assert_allclose(corners, sign * faces[0] + 1j * ANGLES[:, np.newaxis])
        assert_array_equal(values, sign * snapshot["vx"].ravel())
    axes = draw([snapshot], View(log_x=True, contours=3)).axes[0]
    assert axes.get_xscale() == "log" and 0 < axes.get_xlim()[0] < snapshot.x[0]


@pytest.mark.parametrize("log_x, scale", [(None, "log"), (False, "linear")])
def test_a_cut_goes_along_a_ray_and_is_logarithmic_over_decades(tmp_path, log_x, scale):
    snapshot = stretched(tmp_path)
    axes = draw([snapshot], View(fields=["p"], cut=("y", 1.571), log_x=log_x)).axes[0]
    assert (axes.get_xlabel(), axes.get_xscale()) == ("$r$", scale)
    assert_allclose(axes.lines[0].get_ydata(), 1 + snapshot.x + 3 * snapshot.y[-1])


def test_the_command_draws_wedges_and_rays(tmp_path):
    stretched(tmp_path)
    for options in ["--log-x", "--contours", "4"], ["--cut", "theta=0"]:
        assert main([str(tmp_path), "--dpi", "30", *options]) == 0
    assert len(list(tmp_path.glob("*.png"))) == 2


@pytest.mark.parametrize("geometry", ["cartesian", "spherical"])
def test_schlieren_uses_true_distances(tmp_path, geometry):
    """ln rho = 0.3 x + 0.4 y, whose differences are exact."""
    snapshot = stretched(tmp_path, geometry, (RADII, ANGLES**2 / 2))
    across = 0.4 / snapshot.x if geometry == "spherical" else 0.4 + 0 * snapshot.x
    assert_allclose(snapshot["schlieren"], np.tile(np.hypot(0.3, across), (32, 1)), rtol=1e-10)


def test_vorticity_is_twice_a_rigid_rotation_and_none_in_a_parallel_flow(tmp_path):
    mesh = stretched(tmp_path)
    x, y = np.meshgrid(mesh.x, mesh.y)
    for geometry, vx, vy, curl in (("cartesian", -y, x, 2), ("spherical", 0 * x, x, 2),
                                   ("spherical", np.cos(y), -np.sin(y), 0)):
        found = stretched(tmp_path, geometry, fields={"vx": vx, "vy": vy}).vorticity()
        # A central difference of the cosine errs by a sixth of the step's square.
        assert_allclose((x * (found - curl))[1:-1], 0, atol=ANGLES[1]**2 / 6)


@pytest.mark.viewers
@pytest.mark.parametrize("geometry, faces, axes, volume", [
    ("spherical", (RADII, ANGLES), ("r", "theta"), 2 / 3 * np.pi),
    ("spherical", (np.linspace(0, 1, 41), ANGLES), ("r", "theta"), 2 / 3 * np.pi),
    ("spherical", (RADII, np.array([0, np.pi])), ("r", "theta"), 4 / 3 * np.pi),
    ("axisymmetric", (RADII, ANGLES), "rz", np.pi**2 / 2),
    ("cartesian", (RADII, ANGLES), "xy", 0.99 * np.pi / 2)])
def test_yt_finds_each_value_at_its_place(tmp_path, geometry, faces, axes, volume):
    dataset = stretched(tmp_path, geometry, faces).to_yt()
    cells = dataset.all_data()
    known = flow(*(cells["index", axis].d for axis in axes), 0)
    assert_allclose(cells["index", "cell_volume"].d.sum(), volume, rtol=2e-3)
    for field, name in (("density", "rho"), (f"velocity_{axes[0]}", "vx"),
                        (f"velocity_{axes[1]}", "vy")):
        assert_allclose(cells["gas", field].d, known[name], atol=1e-13, err_msg=name)
    assert ("gas", "vorticity_z") not in dataset.derived_field_list
