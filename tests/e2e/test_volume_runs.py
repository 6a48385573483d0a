"""The Python package and yt on what 3D and rotating runs write."""
import shutil

import h5py
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from problems import SLOPE_3D, STRETCHED_3D, section, slope_3d
from support import environment

import rapidity.snapshot
from rapidity import OutputError, Run, Snapshot
from rapidity.figures import View, draw

FORMULAS = ["energy", "hypot(ux, uy, uz)", "x*vz - z*tracer.dye", "enthalpy*lorentz"]
MEASURED = SLOPE_3D + section("history", **{f"f{k}": f"integral({text})"
                                            for k, text in enumerate(FORMULAS)})


@pytest.fixture(scope="module", params=[(), (*STRETCHED_3D, "output.precision=single")],
                ids=["uniform", "stretched"])
def run(request, batch):
    return Run(batch.run(MEASURED, *request.param).folder)


@pytest.fixture(autouse=True)
def thin_slabs(monkeypatch):
    monkeypatch.setattr(rapidity.snapshot, "_SLAB_CELLS", 1)


def test_the_package_and_the_program_agree_in_a_volume(run):
    last, columns = run[-1], run.history
    tolerance = 1e-12 if last.setting("output.precision") == "double" else 1e-6
    last.check()
    for column, text in {"D": "rho*lorentz", "mz": "rho*hw*uz",
                         **{f"f{k}": text for k, text in enumerate(FORMULAS)}}.items():
        total = sum((slab.volumes * slab[text]).sum() for slab in last.slabs())
        assert_allclose(total, columns[column][-1], tolerance, 0, text)
    assert_allclose(last.energy_above(0), columns["E"][-1] - columns["D"][-1], tolerance)


def test_damage_shows_in_a_whole_field_and_a_lost_block_in_a_slice_too(run, tmp_path):
    path = shutil.copy(run[-1].path, tmp_path)
    with h5py.File(path, "r+") as file:
        file["vz"][1, 2, 3] *= 1.001
        file["p"][2] = 0
    snapshot = Snapshot(path)
    for read in (lambda: snapshot["vz"], lambda: snapshot.projection("uz", "z"),
                 lambda: snapshot.projection("speed", "x", "max"), snapshot.check):
        with pytest.raises(OutputError, match='damaged.*"(vz|p)"'):
            read()
    with pytest.raises(OutputError, match='"p" is not positive'):
        snapshot.cut(x=2)["p"]
    assert_array_equal(snapshot.projection("schlieren*dye", "y"),
                       run[-1].projection("schlieren*dye", "y"))


def test_z_in_a_single_layer_is_the_programs(batch):
    output = batch.run("wave", "mesh.nz=1", "mesh.zmax=5", "initial.p=z", "time.end=0")
    first = Run(output.folder)[0]
    assert_allclose([first["z"], first["p"]], 2.5)


def test_a_tube_along_z_is_drawn_over_its_exact_solution(batch, monkeypatch):
    for name, value in environment().items():
        monkeypatch.setenv(name, value)
    tube = (section("mesh", nx=1, nz=40) + section("time", end=0.3)
            + section("state.a", rho=1, p=1) + section("state.b", rho=0.1, p=0.1)
            + section("initial", state="z < 0.5 ? a : b") + section("exact", type="riemann"))
    exact, found = draw([Run(batch.run(tube).folder)[-1]], View(fields=["vz"])).axes[0].lines
    assert exact.get_xdata().size == 4000
    assert abs(np.interp(found.get_xdata(), *exact.get_data()) - found.get_ydata()).mean() < 0.02


@pytest.mark.viewers
def test_yt_finds_each_value_of_a_volume_at_its_place(run):
    first = run[0]
    dataset = first.to_yt()
    cells = dataset.all_data()
    assert_allclose([dataset.domain_left_edge, dataset.domain_right_edge], [(1, 1, 2), (3, 2, 6)])
    assert_allclose(cells["index", "cell_volume"].d.sum(), 8)
    # yt puts a value midway between its faces, which a stretched cell's centre is not.
    centres = [first.centres(axis)[np.searchsorted(first.faces(axis), cells["index", axis].d) - 1]
               for axis in "xyz"]
    known = slope_3d(*centres)
    for field, name in {"density": "rho", "pressure": "p", "velocity_x": "vx", "velocity_y": "vy",
                        "velocity_z": "vz"}.items():
        assert_allclose(cells["gas", field].d, known[name], rtol=1e-6, err_msg=name)
    layer = dataset.slice("y", 1.9).to_frb(((4, "code_length"), (2, "code_length")), (64, 32))
    # Its picture has z across and x upwards.
    density = layer["gas", "density"].d
    assert_allclose(density[[0, 0, -1], [0, -1, 0]],
                    first["rho"][[0, -1, 0], first.nearest("y", 1.9), [0, 0, -1]])


@pytest.mark.viewers
@pytest.mark.parametrize("geometry, angle", [("axisymmetric", "theta"), ("spherical", "phi")])
def test_yt_takes_the_third_velocity_for_the_rotation(batch, geometry, angle):
    output = batch.run(section("mesh", nx=6, ny=4, geometry=geometry, ymax=1)
                       + section("time", end=0) + section("initial", rho=1, p=1, vz="x/4"))
    dataset = Run(output.folder)[0].to_yt()
    cells = dataset.all_data()
    assert_allclose(cells["gas", f"velocity_{angle}"].d, cells["index", "r"].d / 4)
