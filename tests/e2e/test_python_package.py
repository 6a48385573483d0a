"""Reading runs and snapshots through the package `rapidity`."""
import re

import h5py
import mpmath
import numpy as np
import pytest
from made_up import TIMES, flow, write_run, write_snapshot
from numpy.testing import assert_allclose, assert_array_equal
from problems import words_of
from support import ROOT, environment

from rapidity import OutputError, Run, Snapshot

ENTHALPIES = {
    "ideal": lambda t: 1 + 5 * t / 2,
    "tm": lambda t: 5 * t / 2 + mpmath.sqrt(1 + 9 * t**2 / 4),
    "ip": lambda t: 2 * t + mpmath.sqrt(1 + 4 * t**2),
    "rc": lambda t: 2 * (6 * t**2 + 4 * t + 1) / (3 * t + 2),
    "synge": lambda t: mpmath.besselk(3, 1 / t) / mpmath.besselk(2, 1 / t),
}


@pytest.fixture
def run(tmp_path):
    return Run(write_run(tmp_path / "run"))


def test_a_real_run_reads_as_h5py_reads_it(cli):
    output = cli.run("dmr", "mesh.nx=24", "mesh.ny=8", "time.end=0.2", "output.interval=0.1",
                     "eos.type=rc", "scheme.weno=z")
    run = Run(output.folder)
    assert_array_equal(run.times, [0, 0.1, 0.2])
    for name in ("rho", "vx", "vy", "p", "lorentz"):
        assert_array_equal(run[-1][name], output.last[name])
    assert_array_equal(run[-1].yf, output.last["yf"])
    assert (run[-1].eos, run[-1].geometry) == ("rc", "cartesian")
    assert run[-1].setting("scheme.weno") == "z"
    assert run[-1].setting("state.ahead.rho") == "1"
    assert run.summary == output.summary
    for name in output.history.dtype.names:
        assert_array_equal(run.history[name], output.history[name])
    with pytest.raises(OutputError, match="not a snapshot"):
        Snapshot(next(output.folder.glob("checkpoint_*.h5")))


def test_a_run_is_a_sequence_in_time(run):
    assert [snapshot.time for snapshot in run] == list(TIMES)
    assert (run[-1].time, run.at(0.6).time, run.at(99).time) == (1, 0.5, 1)
    with pytest.raises(IndexError, match="0 to 2, not 3"):
        run[3]


def test_a_branch_has_positions_from_zero_and_keeps_its_numbers(run):
    run[0].path.unlink()
    branch = Run(run.folder)
    assert (branch[1].time, branch.numbered(1).time) == (TIMES[2], TIMES[1])
    with pytest.raises(OutputError, match="no snapshot 0; its 2 are numbered from 1 to 2"):
        branch.numbered(0)


def test_snapshots_past_9999_stay_in_order(run):
    for number in (9999, 10000):
        write_snapshot(run.folder / f"snapshot_{number}.h5", time=number / 100)
    (run.folder / "snapshot_10001.h5.tmp").touch()
    assert list(Run(run.folder).times[-2:]) == [99.99, 100]


def test_only_what_is_asked_for_is_read(run):
    run[0].path.write_text("damaged")
    assert Run(run.folder)[-1]["rho"].shape == (5, 12)


def test_a_row_that_is_still_being_written_is_left_out(run):
    with (run.folder / "history.csv").open("a") as file:
        file.write("15,1.5,0.")
    assert list(run.history["max_lorentz"]) == [1, 2, 4]


def test_derived_fields_match_their_closed_forms(run):
    last = run[-1]
    known = flow(last.x, last.y[:, np.newaxis], 1)
    theta = known["p"] / known["rho"]
    speed = np.sqrt(1 - known["lorentz"]**-2)
    sound = np.sqrt(5 / 3 * theta / (1 + 2.5 * theta))
    expected = {"temperature": theta, "speed": speed, "mach": speed / sound, "schlieren": 0.5,
                "proper_mach": np.sinh(np.arctanh(speed)) / np.sinh(np.arctanh(sound)),
                "dye": known["tracers/dye"]}
    for name, values in expected.items():
        assert_allclose(last[name], values, rtol=1e-12, err_msg=name)


@pytest.mark.parametrize("cells, slope", [((12, 1), 0.3), ((1, 5), 0.4)])
def test_schlieren_in_one_dimension(tmp_path, cells, slope):
    snapshot = Snapshot(write_snapshot(tmp_path / "line.h5", cells=cells))
    assert snapshot.dimensions == 1
    assert_allclose(snapshot["schlieren"], slope, rtol=1e-12)


@pytest.mark.parametrize("eos", ENTHALPIES)
def test_sound_speed_follows_from_the_enthalpy(tmp_path, eos):
    thetas = np.geomspace(1e-12, 1e8, 6)
    snapshot = Snapshot(write_snapshot(tmp_path / "gas.h5", cells=(6, 1), eos=eos,
                                       fields={"rho": 1, "p": thetas}))
    with mpmath.workdps(40):
        h, step, expected = ENTHALPIES[eos], mpmath.mpf("1e-10"), []
        for t in map(mpmath.mpf, thetas):
            slope = (h(t * (1 + step)) - h(t * (1 - step))) / (2 * t * step)
            expected.append(float(mpmath.sqrt(t * slope / (h(t) * (slope - 1)))))
        enthalpies = [float(h(mpmath.mpf(t))) for t in thetas]
    assert_allclose(snapshot["sound_speed"][0], expected, rtol=1e-9)
    assert_allclose(snapshot["enthalpy"][0], enthalpies, rtol=1e-9)


def test_the_package_knows_every_gas_of_the_program_and_no_other(cli, tmp_path):
    """A new gas joins ENTHALPIES, whose test then needs its formulas in tools/rapidity/gas.py."""
    assert words_of(cli, "eos.type") == list(ENTHALPIES)
    snapshot = Snapshot(write_snapshot(tmp_path / "gas.h5", eos="quarks"))
    assert snapshot["temperature"].min() > 0
    with pytest.raises(ValueError, match='gas "quarks" is not known.* ideal, tm'):
        snapshot["mach"]


@pytest.mark.parametrize("name, hint", [
    ("RHO", 'did you mean "rho"'), ("temprature", 'did you mean "temperature"'),
    ("p/temprature", 'did you mean "temperature"'),
    ("log_rho", "; choose from"), ("vz", "; choose from"),
    ("tracers/ink", "; choose from .* dye")])
def test_only_a_slip_of_the_pen_gets_a_guess(run, name, hint):
    with pytest.raises(OutputError, match=hint):
        run[0][name]


def test_single_precision_is_read_as_double(tmp_path):
    snapshot = Snapshot(write_snapshot(tmp_path / "single.h5", dtype=np.float32))
    assert snapshot["rho"].dtype == np.float64


def test_a_tracer_may_share_the_name_of_a_field(tmp_path):
    snapshot = Snapshot(write_snapshot(tmp_path / "clash.h5", fields={"tracers/mach": 7}))
    assert snapshot.fields[-2:] == ("dye", "tracers/mach")
    assert (snapshot["tracers/mach"] == 7).all() and (snapshot["mach"] < 7).all()


def test_wrong_files_and_names_are_explained(run, tmp_path):
    (tmp_path / "text.h5").write_text("words")
    h5py.File(tmp_path / "foreign.h5", "w").close()
    write_snapshot(tmp_path / "newer.h5", format_version=4)
    for name, cause in (("text.h5", "not a readable HDF5"), ("foreign.h5", "not a snapshot"),
                        ("newer.h5", "format version 4"), ("absent.h5", "no such file")):
        with pytest.raises(OutputError, match=cause):
            Snapshot(tmp_path / name)
    with pytest.raises(OutputError, match='did you mean "lorentz"'):
        run[0]["lorenz"]
    with pytest.raises(OutputError, match="no snapshots"):
        Run(tmp_path).at(1)


def run_example_of_the_manual(cli, count):
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs/plotting.md").read_text(), re.S)
    cli.run("dmr", "mesh.nx=24", "mesh.ny=8", "time.end=0.5", folder="runs/dmr")
    return cli.execute([ROOT / "tools/python.sh", "-c", "".join(blocks[:count])]).stdout


def test_the_example_of_the_manual_works(cli):
    assert run_example_of_the_manual(cli, 1).startswith("0.5 ")
    assert (cli.folder / "pressure.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.viewers
def test_the_yt_example_of_the_manual_works(cli):
    run_example_of_the_manual(cli, 2)
    assert len(list(cli.folder.glob("*Slice_z_density.png"))) == 1


def test_every_file_states_the_same_version(cli):
    version = re.search(r"\d+\.\d+\.\d+", cli("--version").stdout)[0]
    assert f'\nversion = "{version}"\n' in (ROOT / "tools/pyproject.toml").read_text()
    assert f"\nversion: {version}\n" in (ROOT / "CITATION.cff").read_text()


@pytest.mark.viewers
@pytest.mark.parametrize("geometry, axes, volume",
                         [("cartesian", "xy", 3), ("axisymmetric", "rz", 9 * np.pi)])
def test_yt_finds_each_value_at_its_place(tmp_path, geometry, axes, volume):
    dataset = Snapshot(write_snapshot(tmp_path / "s.h5", time=0.5, geometry=geometry)).to_yt()
    cells = dataset.all_data()
    known = flow(*(cells["index", axis].d for axis in axes), 0.5)
    assert dataset.current_time == 0.5
    assert_allclose(cells["index", "cell_volume"].d.sum(), volume)
    for field, name in ((("gas", "density"), "rho"), (("gas", "pressure"), "p"),
                        (("gas", f"velocity_{axes[1]}"), "vy"), (("stream", "dye"), "tracers/dye"),
                        (("stream", "lorentz"), "lorentz")):
        assert_allclose(cells[field].d, known[name], atol=1e-14, err_msg=name)


@pytest.mark.viewers
@pytest.mark.parametrize("bottom, periodic", [
    ("periodic", True), ("2 > 1 ? periodic : reflect", True), ("2 < 1 ? periodic : reflect", False),
    ("outflow", False)])
def test_yt_knows_the_periodic_axes_and_so_finds_the_vorticity(cli, monkeypatch, bottom, periodic):
    for name, value in environment().items():
        monkeypatch.setenv(name, value)
    cells = 16
    output = cli.run("wave", f"mesh.nx={cells}", f"mesh.ny={cells}", "time.end=0",
                     "initial.vx=0.1*sin(2*pi*y)", "initial.vy=0.3*sin(2*pi*x)",
                     f"boundary.bottom={bottom}", f"boundary.top={bottom}")
    dataset = Run(output.folder)[0].to_yt()
    assert dataset.periodicity == (True, periodic, True)
    if periodic:
        data = dataset.all_data()
        x, y = (2 * np.pi * data["index", axis].d for axis in "xy")
        # The central difference of a sine, in closed form.
        expected = cells * np.sin(2 * np.pi / cells) * (0.3 * np.cos(x) - 0.1 * np.cos(y))
        assert_allclose(data["gas", "vorticity_z"].d, expected, atol=1e-13)
