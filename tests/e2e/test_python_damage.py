"""The Python reader on damaged files, and on disks without locks."""
import re
import shutil
import sys

import h5py
import numpy as np
import pytest
from made_up import write_snapshot
from numpy.testing import assert_array_equal
from support import ROOT, read_snapshot

from rapidity import OutputError, Run, Snapshot
from rapidity.plot import main

DATASETS = ("rho", "vx", "vy", "p", "lorentz", "tracers/zinc", "tracers/ash")
READ = [sys.executable, "-c", "import rapidity; print(rapidity.Snapshot('s.h5')['p'].shape)"]


@pytest.fixture(scope="module", params=["double", "single"])
def written(request, module_cli):
    """It has more cells than are hashed at a time, and tracers out of alphabetical order."""
    return module_cli.run(
        "wave", "mesh.nx=150", "mesh.ny=120", "time.end=0", "tracers.names=zinc,ash",
        "initial.tracer.zinc=x", "initial.tracer.ash=y", f"output.precision={request.param}",
        ranks=2).snapshots[0]


@pytest.fixture
def path(written, tmp_path):
    return shutil.copy(written, tmp_path / written.name)


def overwrite(path, dataset, change):
    """Changes the bytes of a dataset behind HDF5's back, as a disk would."""
    with h5py.File(path) as file:
        start, size = file[dataset].id.get_offset(), file[dataset].nbytes
    content = bytearray(path.read_bytes())
    content[start:start + size] = change(content[start:start + size])
    path.write_bytes(content)


@pytest.mark.parametrize("dataset", DATASETS)
def test_one_flipped_bit_is_found_in_its_field_alone(path, dataset):
    overwrite(path, dataset, lambda old: old[:-8] + bytes([old[-8] ^ 1]) + old[-7:])
    stored = read_snapshot(path)
    with pytest.raises(OutputError, match=f'{re.escape(str(path))} is damaged.*"{dataset}"'):
        Snapshot(path)[dataset]
    for other in set(DATASETS) - {dataset}:
        assert_array_equal(Snapshot(path)[other], stored[other])
    assert_array_equal(Snapshot(path, verify=False)[dataset], stored[dataset])


@pytest.mark.parametrize("dataset", ["rho", "x", "yf"])
def test_a_lost_block_stops_a_plot_unless_it_is_asked_for(path, dataset, capsys):
    overwrite(path, dataset, lambda old: old[:-64] + bytes(64))
    command = [str(path.parent), "--cut", "y=0", "-f", "mach", "--no-exact", "--dpi", "30"]
    assert main(command) == 2
    assert re.search(f'"{dataset}".*--no-verify', capsys.readouterr().err)
    assert [snapshot.time for snapshot in Run(path.parent, verify=False)] == [0]
    if dataset == "rho":
        assert main([*command, "--no-verify"]) == 0


def test_checksums_follow_the_values_through_rearranged_files(path):
    with h5py.File(path, "r+") as file:
        p = file["p"][()]
        del file["p"], file["tracers/zinc"]
        file.create_dataset("p", data=p.astype(p.dtype.newbyteorder(">")), compression="gzip")
        file["tracers/added"] = p
    snapshot = Snapshot(path)
    assert_array_equal(snapshot["p"], snapshot["added"])
    assert np.ptp(snapshot["ash"]) > 0.9


def test_an_edited_file_opens_once_its_checksums_are_removed(path):
    with h5py.File(path, "r+") as file:
        file["rho"][0, 0] = 9
        del file.attrs["field_checksums"]
    assert Snapshot(path)["rho"][0, 0] == 9


def test_a_snapshot_of_the_first_release_passes():
    snapshot = Snapshot(ROOT / "tests/e2e/data/format_1/snapshot_0001.h5")
    assert all(np.isfinite(snapshot[name]).all() for name in snapshot.fields)


@pytest.mark.parametrize("error, status", [("ENOLCK", 0), ("524", 0), ("EWOULDBLOCK", 1)])
def test_a_disk_without_locks_is_read_but_a_file_that_is_locked_is_not(cli, error, status):
    write_snapshot(cli.folder / "s.h5")
    source = cli.write("flock.c", "#include <errno.h>\n"
                       f"int flock(int file, int how) {{ errno = {error}; return -1; }}\n")
    cli.execute(["cc", "-shared", "-fPIC", "-o", "flock.so", source])
    result = cli.execute(READ, status=status, env={"LD_PRELOAD": str(cli.folder / "flock.so"),
                                                   "HDF5_USE_FILE_LOCKING": "TRUE"})
    assert "unable to lock" in result.stderr if status else result.stdout == "(5, 12)\n"
