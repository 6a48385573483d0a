"""Files, ranks and restarts in three dimensions, and with the third velocity."""
import json
import shutil
import xml.etree.ElementTree as ElementTree

import h5py
import numpy as np
import pytest
from batch import Batch
from folders import DATA, STIRRED, STIRRED_3D, checkpoints, contents
from numpy.testing import assert_allclose
from problems import full, section
from support import FIELDS, Output, read_snapshot

VELOCITIES = ("vx", "vy", "vz")
PERIODIC = tuple(f"boundary.{side}=periodic" for side in ("left", "right", "bottom", "top"))
STRETCHED = ("mesh.x_spacing=1 + x", "mesh.z_spacing=2 + z")
VARIANTS = {
    "plain": (),
    "periodic": (*PERIODIC, "scheme.weno=hybrid", "scheme.integrator=ssprk104", "time.max_dt=0.02"),
    "stretched": (*STRETCHED, "source.gravity_z=-0.1*x", "history.mass=integral(rho*z*vz)"),
    "closed": ("boundary.back=periodic", "boundary.front=periodic", "output.precision=single"),
}
FROM_FILE = section("mesh", nx=12, ny=4) + section("time", end=0.1)


def results(output):
    """The folder's files but the summary, without the folder's name, which the setup holds."""
    files = {path.name: read_snapshot(path) for path in output.snapshots}
    files["checkpoint"] = read_snapshot(checkpoints(output.folder)[-1])
    flat = {(name, key): np.asarray(value).tobytes() for name, file in files.items()
            for key, value in file.items() if not key.startswith("setup")}
    return flat | {name: (output.folder / name).read_bytes()
                   for name in ("history.csv", "snapshots.xmf")}


def assert_same_results(output, expected):
    found, wanted = results(output), results(expected)
    assert found.keys() == wanted.keys()
    assert [key for key in wanted if found[key] != wanted[key]] == []


@pytest.fixture(scope="module")
def unbroken(batch):
    return {name: batch.run(str(STIRRED_3D), *keys, folder=name) for name, keys in VARIANTS.items()}


def test_a_snapshot_holds_the_formulas_at_its_own_coordinates(unbroken):
    for name in "plain", "stretched":
        first = unbroken[name].first
        z, y, x = np.meshgrid(first["z"], first["y"], first["x"], indexing="ij")
        assert first["format_version"] == 3 and first["rho"].shape == (10, 11, 13)
        assert_allclose(first["zf"][[0, -1]], (-0.5, 0.75))
        assert_allclose(first["rho"], 2 + x + 2 * y + z, rtol=1e-12)
        assert_allclose([first[v] for v in VELOCITIES], [0 * x, 0.1 * x, 0.2 * y], rtol=1e-12)


def test_the_series_lists_each_dataset_with_its_shape(unbroken):
    output = unbroken["plain"]
    grid = ElementTree.parse(output.folder / "snapshots.xmf").find(".//Grid/Grid")
    assert grid.find("Topology").attrib == {"TopologyType": "3DRectMesh", "Dimensions": "11 12 14"}
    shapes = {item.text.split(":/")[1]: tuple(map(int, item.get("Dimensions").split()))
              for item in grid.iter("DataItem")}
    assert list(shapes) == ["xf", "yf", "zf", "rho", *VELOCITIES, "p", "lorentz", "tracers/dye"]
    assert shapes == {name: output.first[name].shape for name in shapes}


def test_the_history_holds_the_third_momentum_and_balances_with_six_sides(unbroken):
    output = unbroken["stretched"]
    history, last = output.history, read_snapshot(checkpoints(output.folder)[-1])
    volumes = np.einsum("k,j,i->kji", *(output.last[f"{axis}_weights"] for axis in "zyx"))
    assert history["mz"][-1] == pytest.approx((volumes * last["mz"]).sum(), rel=1e-12)
    assert min(abs(history[name][-1]) for name in ("E_in_back", "D_in_front")) > 1e-4
    for total in "DE":
        come_in = sum(history[name] for name in history.dtype.names if f"{total}_in_" in name)
        assert_allclose(history[total] - come_in, history[total][0], rtol=1e-13)
    assert (output.summary["nz"], output.summary["cells"]) == (10, 1430)


def test_a_run_without_the_third_velocity_shows_no_sign_of_it(batch):
    output = batch.run(str(STIRRED), "time.max_steps=1", folder="plane")
    checkpoint = read_snapshot(checkpoints(output.folder)[-1])
    names = {*output.last, *checkpoint, *output.history.dtype.names, *output.summary}
    assert not names & {"z", "zf", "vz", "mz", "nz", "ranks_z", "D_in_back", "D_in_front"}
    assert output.last["format_version"] == checkpoint["format_version"] == 1


@pytest.mark.parametrize("ranks, names, balances", [
    (3, ["stretched"], ["shuffle"]),
    *(full(ranks, VARIANTS, ["false", "true", "shuffle"]) for ranks in (2, 3, 8, 12))])
def test_any_ranks_and_cuts_give_the_bits_of_one(unbroken, tmp_path, ranks, names, balances):
    with Batch(tmp_path, ranks) as parallel:
        outputs = [(name, parallel.run(str(STIRRED_3D), *VARIANTS[name],
                                       f"parallel.balance={balance}", folder=f"{name}_{balance}"))
                   for name in names for balance in balances]
    for name, output in outputs:
        assert np.prod([output.summary[f"ranks_{axis}"] for axis in "xyz"]) == ranks
        assert_same_results(output, unbroken[name])


@pytest.mark.parametrize("axis, ranks", [("x", 2), full("y", 3), full("x", 8), full("z", 12)])
def test_fields_large_enough_to_be_written_collectively_are_the_same(batch, tmp_path, axis, ranks):
    large = (str(STIRRED_3D), "mesh.nx=25", "mesh.ny=10", "mesh.nz=37", "time.max_steps=1")
    with Batch(tmp_path, ranks) as parallel:
        output = parallel.run(*large, f"parallel.ranks_{axis}={ranks}", folder="large")
    assert_same_results(output, batch.run(*large, folder=f"large{ranks}"))


@pytest.mark.parametrize("layout", [(1, 1, 2), full((2, 2, 2)), full((2, 3, 2))])
def test_a_restart_on_other_ranks_gives_the_bits_of_an_unbroken_run(batch, unbroken, tmp_path,
                                                                    layout):
    split = [f"parallel.ranks_{axis}={count}" for axis, count in zip("xyz", layout)]
    for name, keys in VARIANTS.items():
        batch.run(str(STIRRED_3D), *keys, "time.max_steps=1", folder=tmp_path / name)
    with Batch(tmp_path, np.prod(layout)) as parallel:
        for name, keys in VARIANTS.items():
            parallel.run(str(STIRRED_3D), *keys, *split, "time.max_steps=3", folder=name)
    for name, keys in VARIANTS.items():
        resumed = batch.run(str(STIRRED_3D), *keys, folder=tmp_path / name)
        assert resumed.summary["first_step"] == 3 < resumed.summary["steps"]
        assert_same_results(resumed, unbroken[name])


@pytest.mark.full
def test_rotation_and_remapped_volumes_keep_their_bits_on_other_ranks(batch, unbroken, tmp_path):
    problems = [
        (str(DATA / "rotating.ini"), "mesh.ny=7", "state.column.vz=0.8*x*sin(2*pi*y)"),
        (FROM_FILE, "mesh.geometry=spherical", "mesh.ny=9", "initial.remap=true",
         f"initial.file={DATA / 'format_3_rotating' / 'snapshot_0001.h5'}"),
        (str(STIRRED_3D), "mesh.nz=17", "mesh.zmax=1", "initial.remap=true",
         f"initial.file={unbroken['plain'].snapshots[-1]}")]
    with Batch(tmp_path, ranks=4) as parallel:
        for k, problem in enumerate(problems):
            parallel.run(*problem, "time.max_steps=2", "parallel.balance=shuffle", folder=f"cut{k}")
    for k, problem in enumerate(problems):
        resumed = batch.run(*problem, folder=tmp_path / f"cut{k}")
        assert resumed.summary["first_step"] == 2 and resumed.last["vz"].any()
        assert_same_results(resumed, batch.run(*problem, folder=f"whole{k}"))


def write_start(path, shape=(4, 12), **fields):
    with h5py.File(path, "w") as file:
        for name, value in {"rho": 1, "vx": 0.1, "vy": 0, "p": 1, **fields}.items():
            file[name] = np.broadcast_to(value, shape)
    return f"initial.file={path}"


def test_the_vz_of_an_initial_file_is_kept_and_a_resume_needs_no_file(cli, batch):
    setup, start = cli.write("own.ini", FROM_FILE), cli.folder / "start.h5"
    keys = write_start(start, vz=np.linspace(0, 0.9, 12)),
    whole = batch.run(str(setup), *keys, folder=cli.folder / "whole")
    assert_allclose(whole.first["vz"][0], np.linspace(0, 0.9, 12), atol=1e-14)
    cut = batch.run(str(setup), *keys, "time.max_steps=1", folder=cli.folder / "cut")
    start.unlink()
    batch.run(str(setup), *keys, "time.max_steps=2", folder=cut.folder)
    cli("resume", cut.folder, "time.max_steps=0")
    assert_same_results(cut, whole)


def test_a_run_goes_on_without_vz_though_its_initial_file_has_gained_one(batch, tmp_path):
    start = write_start(tmp_path / "start.h5")
    batch.run(FROM_FILE, start, "time.max_steps=1", folder="gained")
    write_start(tmp_path / "start.h5", vz=0.5)
    resumed = batch.run(FROM_FILE, start, folder="gained")
    assert resumed.summary["first_step"] == 1 and "vz" not in resumed.last


def test_a_snapshot_starts_a_run_with_or_without_its_vz(cli, batch, unbroken):
    volume = unbroken["plain"]
    again = cli.run(STIRRED_3D, f"initial.file={volume.snapshots[-1]}", "time.end=0")
    for name in *FIELDS, "vz", "tracers/dye":
        assert_allclose(again.first[name], volume.last[name], rtol=1e-10, atol=1e-14)
    plane = batch.run(str(STIRRED), "time.end=0")
    spun = cli.run(STIRRED, f"initial.file={plane.snapshots[0]}", "state.beam.uz=1", "time.end=0")
    assert not spun.first["vz"].any()
    assert "checksums" not in again.process.stderr + spun.process.stderr


def test_a_tube_along_z_starts_from_flat_arrays(batch, tmp_path):
    start = write_start(tmp_path / "start.h5", shape=(8,), rho=np.arange(1, 9), vz=0.5)
    first = batch.run(FROM_FILE, "mesh.nx=1", "mesh.ny=1", "mesh.nz=8", start).first
    assert_allclose(first["rho"], np.arange(1, 9).reshape(8, 1, 1))


def test_a_volume_that_is_misshapen_or_lacks_vz_is_refused(cli):
    start = write_start(cli.folder / "start.h5", shape=(12, 4, 6))
    said = cli("check", cli.write("own.ini", FROM_FILE), "mesh.nz=6", start, status=2).stderr
    assert "(nz, ny, nx) = (6, 4, 12); the array is transposed" in said
    assert '"vz" is missing' in said


def test_check_plans_a_volume(cli):
    plan = json.loads(cli("check", STIRRED_3D, "--ranks=12", "--work", "--json").stdout)
    assert (plan["nz"], plan["velocities"], plan["periodic_z"]) == (10, 3, False)
    for layout in plan, plan["work"]:
        assert layout["ranks_x"] * layout["ranks_y"] * layout["ranks_z"] == 12
    assert plan["patch_nz"] == -(-10 // plan["ranks_z"])
    assert plan["halo_cell_bytes"] == 8 * len(["D", "mx", "my", "mz", "E", "theta", "dye"])


def test_bench_times_a_cube(cli):
    shutil.copy(STIRRED_3D, cli.folder / "cube")
    one = ("--cells=6", "--steps=1", "--repeats=1", "--eos=tm", "--weno=z", "--simd=baseline")
    report = json.loads(cli("bench", "--problem=cube", *one, "--json").stdout)
    assert (report["nx"], report["ny"], report["nz"]) == (6, 6, 6)
    assert "time them apart" in cli("bench", "--problem=cube,wave", *one, status=2).stderr


def test_exact_and_converge_follow_a_wave_along_z(cli, batch):
    wave = (section("mesh", nx=1, ny=1, nz=16) + section("time", end=0.25, dt_power="5/3")
            + section("initial", rho="2 + sin(2*pi*(z - t/2))", vz=0.5, p=1)
            + section("boundary", back="periodic", front="periodic")
            + section("exact", type="initial"))
    exact = batch.exact(wave)
    assert_allclose(exact["rho"][:, 0, 0], 2 + np.sin(2 * np.pi * (exact["z"] - 0.125)))
    assert_allclose(exact["vz"], 0.5)
    table = cli("converge", cli.write("wave.ini", wave), "--cells=16,32", "--csv").stdout
    assert float(table.split()[-1].split(",")[2]) == pytest.approx(5, abs=0.3)


def test_kept_files_of_a_rotating_run_still_open_and_resume(cli):
    """They are of rotating.ini, cut at t = 0.1."""
    output = Output(shutil.copytree(DATA / "format_3_rotating", cli.folder / "out"))
    before = contents(output.folder)
    cli("resume", "out", "time.end=0.2")
    assert contents(output.folder)["snapshot_0001.h5"] == before["snapshot_0001.h5"]
    assert [output.first["time"], output.last["time"]] == [0.1, 0.2]
    for snapshot in output.first, output.last:
        assert_allclose(snapshot["vz"][-1], 0.3 * snapshot["x"], rtol=1e-4)
    radius = np.linspace(0, 1, 1001)
    density = 2 * np.pi * radius**2 * 3.5 * 0.3 * radius * (1 - (0.3 * radius)**2)**-2.75
    assert_allclose(output.history["angular_momentum"], density.mean(), rtol=0.01)


def test_kept_files_of_a_volume_still_open_and_resume(cli):
    """They are of a wave that crosses a periodic cube, cut at t = 0.05."""
    output = Output(shutil.copytree(DATA / "format_3", cli.folder / "out"))
    cli("resume", "out", "time.end=0.1")
    assert [output.first["time"], output.last["time"]] == [0.05, 0.1]
    for snapshot in output.first, output.last:
        z, _, x = np.meshgrid(snapshot["z"], snapshot["y"], snapshot["x"], indexing="ij")
        wave = 2 + 0.1 * np.sin(2 * np.pi * (x + z - 0.6 * snapshot["time"]))
        assert_allclose(snapshot["rho"], wave, atol=2e-3)
