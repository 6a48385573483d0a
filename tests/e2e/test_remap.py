"""initial.remap, against the formulas from which the first mesh was filled."""
import re

import h5py
import numpy as np
import pytest
from batch import Batch
from problems import cells, section
from support import FIELDS, assert_same_bits

FRAME = section("mesh", nx=16, ny=12) + section("time", end=0) + section("tracers", names="dye")
# Bilinear in what is interpolated, and at W up to 30.
PLANE = (FRAME + section("initial", rho="1 + x + 2*x*y", ux="30*x - 9", uy="y", p="3 - y")
         + "tracer.dye = x*y\n")
BARE = FRAME + section("initial", remap="true")
ALL = (*FIELDS, "tracers/dye")


def remap(output):
    return f"initial.file={output.snapshots[-1]}", "initial.remap=true"


@pytest.mark.parametrize("mesh", [
    (),
    (*cells(41, 7), "mesh.xmin=0.1", "mesh.xmax=0.9", "mesh.ymin=0.1", "mesh.ymax=0.9",
     "mesh.x_spacing=log")])
def test_a_bilinear_flow_is_carried_over_to_rounding(batch, mesh):
    moved = batch.run(BARE, *mesh, *remap(batch.run(PLANE))).first
    expected = batch.run(PLANE, *mesh).first
    for name in ALL:
        assert moved[name] == pytest.approx(expected[name], rel=1e-11), name


def test_cells_beyond_the_file_take_the_initial_state_on_any_ranks(batch, tmp_path):
    source = batch.run(PLANE)
    words = (PLANE, *cells(30, 30), "mesh.xmax=3", "initial.rho=x > 1 ? 7 : sqrt(-1)",
             *remap(source))
    first = batch.run(*words).first
    assert (first["rho"][:, 10:] == pytest.approx(7)) and first["rho"][:, :10].max() < 4
    with Batch(tmp_path, ranks=3) as many:  # two of them need nothing of the file
        assert_same_bits(first, many.run(*words, "parallel.ranks_x=3").first, ALL)


def test_ranks_that_need_the_same_cells_of_the_file_all_get_them(batch, tmp_path):
    """Open MPI 4.1 loses some in a collective read."""
    plain = batch.run(PLANE, *cells(12, 4), "mesh.geometry=axisymmetric").snapshots[-1]
    with h5py.File(plain) as old, h5py.File(tmp_path / "packed.h5", "w") as new:
        new.attrs["geometry"] = np.bytes_("axisymmetric")
        for name in *ALL, "x", "y":
            new.create_dataset(name, data=old[name], compression="gzip",
                               chunks=(2,) * old[name].ndim)
    with Batch(tmp_path, ranks=4) as many:
        for file in plain, tmp_path / "packed.h5":
            words = (BARE, *cells(12, 9), "mesh.geometry=spherical", f"initial.file={file}")
            assert_same_bits(batch.run(*words).first, many.run(*words).first, ALL)


def explosion(geometry, *mesh):
    radius, direction = (("x", ("1", "0")) if geometry == "spherical"
                         else ("hypot(x, y)", ("x/r", "y/r")))
    return (FRAME + section("let", r=radius, u="3*r*exp(-r*r)")
            + section("initial", rho="1 + exp(-4*r*r)", p="2 + cos(r)", ux=f"u*{direction[0]}",
                      uy=f"u*{direction[1]}"), f"mesh.geometry={geometry}", *mesh)


def test_a_sphere_goes_onto_a_cylinder_and_back_at_second_order(batch):
    def errors(n):
        line = explosion("spherical", *cells(3 * n, 1), "mesh.xmax=3")
        plane = explosion("axisymmetric", *cells(2 * n, 4 * n), "mesh.xmax=2", "mesh.ymin=-2",
                          "mesh.ymax=2")
        fan = explosion("spherical", *cells(23, 17), "mesh.xmax=1.9")
        for old, new in (line, plane), (plane, fan):
            moved, expected = batch.run(*new, *remap(batch.run(*old))).first, batch.run(*new).first
            yield max(np.abs(moved[name] - expected[name]).mean() for name in FIELDS)

    for coarse, fine in zip(errors(24), errors(48)):
        assert fine < coarse / 3.5 and fine < 0.001


def test_a_jet_goes_on_and_the_change_in_its_totals_is_reported(cli, batch):
    old = batch.run("jet_cold_axisymmetric", *cells(12, 24), "time.end=4", "output.interval=0")
    new = cli.run("jet_cold_axisymmetric", *cells(25, 37), "time.start=4", "time.end=4.2",
                  *remap(old))
    said = new.process.stdout + new.process.stderr
    for name in "DE":
        before, after = re.search(rf"{name} (?:goes )?from (\S+) to (\S+)", said).groups()
        assert float(before) == pytest.approx(old.history[name][-1], rel=1e-8)
        assert float(after) == pytest.approx(new.history[name][0], rel=1e-8)
    for name in "rho", "p":
        assert new.first[name].min() >= old.last[name].min() * (1 - 1e-9)
    assert new.summary["status"] == "finished" and "time.start" not in said


def test_what_is_added_is_reported_apart(cli, batch):
    old = batch.run("jet_cold_axisymmetric", *cells(8, 8), "mesh.ymax=8", "time.end=0")
    new = cli.run("jet_cold_axisymmetric", *cells(8, 24), "mesh.ymax=24", "time.end=0", *remap(old))
    said = new.process.stdout + new.process.stderr
    change = re.search(r"\(\+200%\); without the 128 cells .* D changes by (\S+)%", said)[1]
    assert abs(float(change)) < 1e-11 and "ambient is never chosen" not in said


def test_a_file_of_ones_own_is_checked(cli):
    def check(status=2, **changes):
        with h5py.File(cli.folder / "own.h5", "w") as file:
            file.attrs["time"] = 3.0
            for name, values in {"x": [0.1, 0.3], "rho": [1, 2], "vx": [0, 0], "vy": [0, 0],
                                 "p": [1, 1], **changes}.items():
                file[name] = values
        setup = cli.write("own.ini", BARE.replace("names = dye", ""))
        return cli("check", setup, "initial.file=own.h5", status=status).stderr

    doubts = check(status=0)
    assert "120 cells lie beyond" in doubts and "is from t = 3" in doubts
    assert "must rise" in check(x=[0.3, 0.1])
    assert "is unphysical" in check(p=[1, -1])


def volume(n, half=1):
    return [f"mesh.{key}" for axis in "xyz"
            for key in (f"n{axis}={n}", f"{axis}min={-half}", f"{axis}max={half}")]


def test_a_trilinear_flow_is_carried_over_to_rounding_and_a_plane_is_extended(batch):
    solid = (PLANE, "mesh.nz=9", "initial.rho=1 + x + 2*x*y*z", "initial.uz=4*z - x")
    inner = (*(f"mesh.{axis}{end}" for axis in "xyz" for end in ("min=0.1", "max=0.9")),
             "mesh.nz=14", "mesh.z_spacing=log")
    for old in solid, (PLANE, "initial.uz=y - x"), (PLANE,):
        moved = batch.run(BARE, *inner, *remap(batch.run(*old))).first
        expected = batch.run(*(word for word in old if "nz" not in word), *inner).first
        for name in *ALL, "vz":
            assert moved[name] == pytest.approx(expected[name], rel=1e-11, abs=1e-14), name


def whirl(geometry, spin):
    """Gas that expands, drifts along the axis and turns about it, in any geometry."""
    place, u = {
        "cartesian": (("hypot(x, y)", "z"), ("f*(x - spin*y)", "f*(y + spin*x)", "f*(h + h*h)")),
        "axisymmetric": (("x", "y"), ("f*R", "f*(h + h*h)", "f*spin*R")),
        "spherical": (("x*sin(y)", "x*cos(y)"),
                      ("f*(x + h*h*cos(y))", "-f*h*h*sin(y)", "f*spin*R")),
    }[geometry]
    given = dict(zip(("ux", "uy", "uz"), u if spin or geometry == "cartesian" else u[:2]))
    return (FRAME + section("constants", spin=spin)
            + section("let", R=place[0], h=place[1], f="2*exp(-R*R - h*h)")
            + section("initial", rho="1 + f*(2 + h)", p="2 + h", **given)
            + "tracer.dye = f\n", f"mesh.geometry={geometry}")


def about_the_axis(geometry, n):
    if geometry == "spherical":
        return *cells(n, 2 * n), "mesh.xmax=1.9"
    return *cells(n, 2 * n), "mesh.xmax=1.9", "mesh.ymin=-1.9", "mesh.ymax=1.9"


@pytest.mark.parametrize("geometry", ["axisymmetric", "spherical"])
@pytest.mark.parametrize("spin", [0, 2])
def test_a_flow_about_an_axis_fills_a_volume_at_second_order(batch, geometry, spin):
    new = (*whirl("cartesian", spin), *volume(11))  # a column of cells lies on the axis
    expected = batch.run(*new).first

    def errors(n):
        old = batch.run(*whirl(geometry, spin), *about_the_axis(geometry, n))
        moved = batch.run(*new, *remap(old)).first
        assert not moved["vx"][:, 5, 5].any() and not moved["vy"][:, 5, 5].any()
        return np.array([np.abs(moved[name] - expected[name]).mean() for name in (*ALL, "vz")])

    coarse, fine = errors(20), errors(80)
    assert (fine < coarse / 10 + 1e-13).all() and fine.max() < 0.001


def test_rotation_goes_from_a_sphere_onto_a_cylinder(batch):
    old = batch.run(*whirl("spherical", 2), *about_the_axis("spherical", 80))
    new = (*whirl("axisymmetric", 2), *cells(200, 8), "mesh.ymin=-1")
    moved, expected = batch.run(*new, *remap(old)).first, batch.run(*new).first
    assert moved["vz"] == pytest.approx(expected["vz"], rel=0.01)


def test_a_volume_gets_the_totals_of_a_whirl_and_the_same_bits_on_any_ranks(cli, batch):
    old = batch.run(*whirl("axisymmetric", 2), *about_the_axis("axisymmetric", 40))
    text, _ = whirl("cartesian", 2)
    words = (cli.write("whirl.ini", text), *volume(24, half=1.9), *remap(old))
    new = cli.run(*words, "parallel.ranks_x=2", "parallel.ranks_z=2", ranks=4)
    assert_same_bits(new.first, batch.run(*map(str, words)).first, (*ALL, "vz"))
    said = new.process.stdout
    before, after = map(float, re.search(r"momentum goes from (\S+) to (\S+)", said).groups())
    assert before == pytest.approx(old.history["angular_momentum"][0], rel=1e-8)
    assert after == pytest.approx(before, rel=0.02)
    changes = re.search(r"D changes by (\S+)% and E by (\S+)%", said).groups()
    assert max(abs(float(change)) for change in changes) < 2


def test_a_volume_is_not_sliced_and_a_geometry_is_not_guessed(cli, batch):
    setup, old = cli.write("bare.ini", BARE), batch.run(PLANE, "mesh.nz=4")
    assert "takes no slice" in cli("check", setup, *remap(old), status=2).stderr
    with h5py.File(old.snapshots[-1], "r+") as file:
        file.attrs["geometry"] = "axisymmetric"
    assert "fixed length" in cli("check", setup, "mesh.nz=4", *remap(old), status=2).stderr
