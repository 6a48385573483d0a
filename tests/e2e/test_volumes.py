"""3D files and the third velocity in the Python package and its figures."""
import tracemalloc

import h5py
import numpy as np
import pytest
from made_up import volume_flow, write_run, write_snapshot, write_volume
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image, ImageSequence

import rapidity.snapshot
from rapidity import OutputError, Snapshot
from rapidity.figures import View, draw
from rapidity.plot import main

STRETCHED = [np.geomspace(1, 3, 7), np.linspace(1, 1.4, 5)**2, np.sinh(np.linspace(-1, 2, 10)) / 2]


@pytest.fixture(params=[None, STRETCHED], ids=["uniform", "stretched"])
def volume(request, tmp_path, monkeypatch):
    """Its nine layers make five slabs."""
    monkeypatch.setattr(rapidity.snapshot, "_SLAB_CELLS", 2 * 6 * 4)
    return Snapshot(write_volume(tmp_path / "snapshot_0000.h5", faces=request.param))


@pytest.fixture
def box(tmp_path):
    """Cells of 0.5 x 0.25 x 0.5, from (0, 1, -1) to (3, 2, 3.5)."""
    return Snapshot(write_volume(tmp_path / "snapshot_0000.h5"))


def known(snapshot):
    z, y, x = np.meshgrid(snapshot.z, snapshot.y, snapshot.x, indexing="ij")
    return {"x": x, "y": y, "z": z, **volume_flow(x, y, z, snapshot.time)}


def test_derived_fields_and_formulas_have_the_third_component(volume):
    flow = known(volume)
    lorentz, theta = flow["lorentz"], flow["p"] / flow["rho"]
    expected = {"speed": np.sqrt(1 - lorentz**-2), "four_velocity": np.sqrt(lorentz**2 - 1),
                "uz": lorentz * flow["vz"], "schlieren": 1.3, "z": flow["z"],
                "energy": flow["rho"] * (1 + 2.5 * theta) * lorentz**2 - flow["p"],
                "p - 7*z - 3*y - x": 30, "vz + 0.01*x - 0.05*z": 0.03 * flow["y"]}
    for name, values in expected.items():
        assert volume[name].shape == (9, 4, 6)
        assert_allclose(volume[name], values, rtol=1e-12, err_msg=name)
    for about, curl in {"x": 0.03, "y": -0.01, "z": 0}.items():
        assert_allclose(volume.vorticity(about), curl, atol=1e-14)


def test_a_cut_has_the_values_of_the_whole_even_for_differences(volume):
    with h5py.File(volume.path, "r+") as file:
        file["rho"][...] = np.random.default_rng(1).uniform(1, 2, volume.shape)
    for name in "schlieren", "dye*mach + z":
        for k, axis in enumerate("zyx"):
            for index in 0, 2, -1:
                part = volume.cut(**{axis: volume.centres(axis)[index]})
                assert_allclose(part[name], volume[name].take([index], k), rtol=1e-13)
        line = volume.cut(z=volume.z[3]).cut(x=volume.x[4], z=volume.z[3])
        assert_allclose(line[name][0, :, 0], volume[name][3, :, 4], rtol=1e-13)


def test_projections_are_over_distance(volume):
    """The midpoint rule is exact for the pressure, which is linear."""
    x, y, z = volume.x, volume.y, volume.z
    middle = {axis: volume.faces(axis)[[0, -1]].mean() for axis in "xyz"}
    for along, reduce, expected in [
            ("z", "mean", x + 3 * y[:, None] + 7 * middle["z"]),
            ("y", "mean", x + 3 * middle["y"] + 7 * z[:, None]),
            ("xy", "mean", middle["x"] + 3 * middle["y"] + 7 * z),
            ("zx", "integral",
             (middle["x"] + 3 * y + 7 * middle["z"]) * np.ptp(volume.xf) * np.ptp(volume.zf)),
            ("z", "max", x + 3 * y[:, None] + 7 * z[-1]),
            ("x", "min", x[0] + 3 * y + 7 * z[:, None])]:
        assert_allclose(volume.projection("p - 30", along, reduce), expected, atol=1e-12)


def test_the_energy_of_the_slabs_is_that_of_the_whole(volume):
    flow = known(volume)
    cells = np.einsum("k,j,i", *(np.diff(volume.faces(axis)) for axis in "zyx")).T
    assert_allclose(volume.volumes, cells)
    lorentz = flow["lorentz"]
    free = (flow["rho"] + 2.5 * flow["p"]) * lorentz**2 - flow["p"] - flow["rho"] * lorentz
    assert_allclose(volume.energy_above([0, 0.3]),
                    [(cells * free).sum(), (cells * free)[lorentz**2 > 1.09].sum()])


@pytest.mark.parametrize("view, labels, title, pressure", [
    (View(), "xz", "$y$ = 1.5", lambda x, z: x + 3 * 1.375 + 7 * z),
    (View(cut=("z", None)), "xy", "$z$ = 0", lambda x, y: x + 3 * y - 7 * 0.25),
    (View(cut=("x", 2.8)), "yz", "$x$ = 2.8", lambda y, z: 2.75 + 3 * y + 7 * z),
    (View(project="x"), "yz", "$t$ = 0", lambda y, z: 1.5 + 3 * y + 7 * z)])
def test_a_map_shows_its_plane_the_right_way_up(box, view, labels, title, pressure):
    axes = draw([box], View(**{**vars(view), "fields": ["p"]})).axes[0]
    across, up = labels
    assert (axes.get_xlabel(), axes.get_ylabel()) == (f"${across}$", f"${up}$")
    assert axes.get_title().endswith(title) and axes.images[0].origin == "lower"
    assert_allclose(axes.images[0].get_extent(),
                    [*box.faces(across)[[0, -1]], *box.faces(up)[[0, -1]]])
    assert_allclose(axes.images[0].get_array(),
                    30 + pressure(box.centres(across), box.centres(up)[:, None]))


def test_a_line_of_a_volume_joins_runs_of_fewer_dimensions_in_physical_units(box, tmp_path):
    plane = Snapshot(write_snapshot(tmp_path / "plane.h5"))
    view = View(fields=["p"], cut={"y": 2.25, "z": 6.5}, length_unit="2 ly")
    first, second = draw([box, plane], view).axes[0].lines
    assert_allclose(first.get_data(), [2 * box.x, 30 + box.x + 3 * 1.125 + 7 * 3.25])
    assert_allclose(second.get_ydata(), 1 + plane.x + 3 * 1.1)
    panels = draw([box], View(cut=("x", 0), project="y")).axes
    assert (panels[1].get_xlabel(), panels[1].get_ylabel()) == (
        "$z$", r"$\langle$$v_z$$\rangle_{y}$")
    assert_allclose(panels[1].lines[0].get_ydata(), 0.05 * box.z + 0.045 - 0.0025)


@pytest.mark.parametrize("cells, labels", [
    ((1, 1, 9), ("$z$", "$p$")), ((1, 4, 9), ("$y$", "$z$"))])
def test_a_tube_or_a_sheet_along_z_needs_no_cut(tmp_path, cells, labels):
    snapshot = Snapshot(write_volume(tmp_path / "a.h5", cells=cells))
    axes = draw([snapshot], View(fields=["p"])).axes[0]
    assert (axes.get_xlabel(), axes.get_ylabel()) == labels


def test_an_octant_is_cut_at_its_wall_and_mirrored_about_the_other(tmp_path):
    faces = [np.linspace(0, 1, count + 1) for count in (3, 4, 5)]
    octant = Snapshot(write_volume(tmp_path / "a.h5", faces=faces,
                                   setup="[boundary]\nleft = reflect\nbottom = reflect\n"))
    for name, sign in ("vx", 1), ("vy", -1), ("vz", 1):
        drawn = draw([octant], View(fields=[name])).axes[0].images[0].get_array()
        values = known(octant)[name][:, :, 0]
        assert_allclose(drawn, np.hstack([sign * values[:, ::-1], values]))
    image = draw([octant], View(fields=["vx"], project="z", reduce="min")).axes[0].images[0]
    vx = known(octant)["vx"]
    assert_allclose(image.get_array(), np.concatenate([-vx[..., ::-1], vx], 2).min(0))
    assert image.get_clim() == pytest.approx((-vx.max(), vx.max()))


def rotating(folder, geometry, vz, faces=(np.linspace(0, 1, 9), np.linspace(0, 1.5, 31))):
    return Snapshot(write_snapshot(folder / "a.h5", faces=faces, geometry=geometry,
                                   fields={"vz": vz}, format_version=3))


@pytest.mark.parametrize("geometry, sign, label", [
    ("axisymmetric", -1, r"$u_\phi$"), ("spherical", -1, r"$u_\phi$"), ("cartesian", 1, "$u_z$")])
def test_the_third_velocity_turns_beyond_an_axis_but_not_beyond_a_wall(tmp_path, geometry, sign,
                                                                       label):
    snapshot = rotating(tmp_path, geometry, 0.25, (np.linspace(0, 1, 4)**2, np.linspace(0, 1, 3)))
    axes, bar = draw([snapshot], View(fields=["uz"], mirror=True)).axes
    given, mirrored = (sheet.get_array().ravel() for sheet in axes.collections)
    assert_array_equal(given, 0.25 * snapshot["lorentz"].ravel())
    assert_array_equal(mirrored, sign * given)
    assert bar.get_ylabel() == label


def test_a_rigid_rotation_has_twice_its_rate_as_vorticity_along_the_axis(tmp_path):
    mesh = rotating(tmp_path, "cartesian", 0)
    r, angle = np.meshgrid(mesh.x, mesh.y)
    disk = rotating(tmp_path, "axisymmetric", r * angle)  # whose rate is its height
    assert_allclose([disk.vorticity("x"), disk.vorticity("y")], [-r, 2 * angle], atol=1e-13)
    ball = rotating(tmp_path, "spherical", r * np.sin(angle))
    # A central difference of the sine errs by a sixth of the step's square.
    assert_allclose(ball.vorticity("x")[1:-1], 2 * np.cos(angle)[1:-1], atol=0.05**2 / 6)
    assert_allclose(ball.vorticity("y"), -2 * np.sin(angle), atol=1e-13)


def test_the_new_names_give_way_to_those_of_a_released_setup(tmp_path):
    snapshot = Snapshot(write_snapshot(tmp_path / "a.h5", fields={"tracers/vz": 7},
                                       setup="[constants]\nz = 5\n"))
    assert (snapshot["vz + z + uz"] == 12).all() and (snapshot["z"] == 5).all()
    assert_allclose(snapshot["speed"], np.sqrt(1 - snapshot["lorentz"]**-2))


def test_figures_of_a_volume_hold_a_small_part_of_it(tmp_path, monkeypatch):
    monkeypatch.setattr(rapidity.snapshot, "_SLAB_CELLS", 1)
    volume = Snapshot(write_volume(tmp_path / "a.h5", cells=(160, 160, 80)))
    views = [View(fields=["schlieren"], cut=("x", 1)), View(project="z"), View(project="y")]
    draw([volume], views[0])  # Matplotlib loads its fonts
    tracemalloc.start()
    for view in views:
        draw([volume], view)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 8 * np.prod(volume.shape) / 2


def test_the_command_names_each_view_apart_and_makes_movies(tmp_path):
    run = write_run(tmp_path / "run", write_volume)
    for options in ("--slice z=1", "--cut x,y=2", "--project z --reduce integral",
                    "--distribution", "--history -f E", "--movie --project y -o " + f"{run}/a.gif"):
        assert main([str(run), "--dpi", "25", *options.split()]) == 0
    assert sorted(path.stem for path in run.glob("*.png")) == [
        "cut_xy_0002", "cut_z_0002", "distribution_0002", "history_E", "integral_z_0002"]
    assert len(list(ImageSequence.Iterator(Image.open(run / "a.gif")))) == 3


@pytest.mark.parametrize("arguments, cause", [
    ("box.h5 --slice z=4", "misses the mesh, which spans -1 to 3.5"),
    ("box.h5 --slice z=8 --length-unit 2ly", "spans -2 to 7"),
    ("box.h5 --cut x,y,z", "only a point"), ("plane.h5 --cut x,y", "only a point"),
    ("box.h5 --cut z --project z", "both cut and projected"),
    ("plane.h5 --slice z=0.5", "one cell along z"), ("plane.h5 --project x", "of 3D runs"),
    ("plane.h5 -f vz", 'unknown field "vz"'), ("plane.h5 -f 2*z", 'unknown field "z"')])
def test_a_view_that_cannot_be_had_is_refused(tmp_path, monkeypatch, capsys, arguments, cause):
    monkeypatch.chdir(tmp_path)
    write_volume("box.h5"), write_snapshot("plane.h5")
    assert main(arguments.split()) == 2
    assert cause in capsys.readouterr().err


def test_an_unknown_axis_or_reduction_is_refused(box):
    for ask in (lambda: box.cut(r=1), lambda: box.projection("p", "zz"),
                lambda: box.projection("p", "z", "sum"), lambda: box.vorticity("phi")):
        with pytest.raises(OutputError):
            ask()
