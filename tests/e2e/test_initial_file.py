"""Starting from an HDF5 file."""
import h5py
import numpy as np
import pytest
from folders import STIRRED, contents
from support import FIELDS, assert_same_bits

SETUP = "[mesh]\nnx = 11\nny = 7\n[time]\nend = 0.05\n[initial]\nfile = start.h5\n"


def arrays(shape=(7, 11)):
    chance = np.random.default_rng(1)
    return {name: chance.uniform(*((1, 2) if name in ("rho", "p") else (-0.5, 0.5)), shape)
            for name in FIELDS}


def run_from(cli, fields, *overrides, storage=None, **options):
    with h5py.File(cli.folder / "start.h5", "w") as file:
        for name, values in fields.items():
            file.create_dataset(name, data=values, **(storage or {}))
    return cli.run(cli.write("own.ini", SETUP), *overrides, **options)


def assert_starts_with(out, fields):
    for name, values in fields.items():
        np.testing.assert_allclose(out.first[name].ravel(), values.ravel(), rtol=1e-12,
                                   atol=1e-14, err_msg=name)


@pytest.mark.parametrize("kind, ranks, storage", [
    ("f8", 1, None), ("f4", 2, None), (">f8", 2, {"compression": "gzip", "chunks": (3, 4)})])
def test_own_arrays_become_the_first_snapshot(cli, kind, ranks, storage):
    fields = {name: values.astype(kind) for name, values in arrays().items()}
    assert_starts_with(run_from(cli, fields, ranks=ranks, storage=storage), fields)


@pytest.mark.parametrize("flat", ["mesh.ny=1", "mesh.nx=1"])
def test_a_line_may_be_a_flat_array_and_hold_integers(cli, flat):
    cells = 11 if "ny" in flat else 7
    fields = {**arrays(cells), "rho": np.arange(1, cells + 1)}
    assert_starts_with(run_from(cli, fields, flat, ranks=2), fields)


def test_the_run_has_the_same_bits_on_any_ranks_and_resumes_without_the_file(cli):
    fields = {**arrays(), "tracers/dye": np.linspace(0, 1, 77).reshape(7, 11)}
    whole = run_from(cli, fields, "tracers.names=dye")
    assert_starts_with(whole, fields)
    split = run_from(cli, fields, "tracers.names=dye", "time.max_steps=1", ranks=3)
    (cli.folder / "start.h5").unlink()
    cli("resume", split.folder, "time.max_steps=0")
    assert_same_bits(split.last, whole.last, fields)


def test_a_snapshot_starts_a_run_and_is_safe_from_overwrite(cli):
    earlier = cli.run(STIRRED, folder="out")
    start = f"initial.file={earlier.snapshots[-1]}"
    out = cli.run(STIRRED, start, "time.end=0")
    for name in (*FIELDS, "tracers/dye"):
        np.testing.assert_allclose(out.first[name], earlier.last[name], rtol=1e-9, atol=1e-14)
    before = contents(earlier.folder)
    refusal = cli.run(STIRRED, start, "--overwrite", folder="out", status=2).process.stderr
    assert "would remove initial.file" in refusal
    assert contents(earlier.folder) == before


@pytest.mark.parametrize("precision", ["single", "double"])
def test_a_snapshot_that_fails_its_checksums_is_used_with_a_warning(cli, precision):
    file = cli.run(STIRRED, "time.end=0", f"output.precision={precision}").snapshots[0]
    start = (STIRRED, f"initial.file={file}", "time.end=0")
    assert "checksum" not in cli.run(*start).process.stderr
    with h5py.File(file, "r+") as edited:
        edited["vx"][-1, -1] = 0.015625
        edited["tracers/dye"][0, 0] = 0.125
    out = cli.run(*start, ranks=2)
    assert out.process.stderr.count("fail their checksums: vx tracers/dye\n") == 1
    assert out.first["vx"][-1, -1] == pytest.approx(0.015625)
    with h5py.File(file, "r+") as edited:
        del edited.attrs["field_checksums"]
    assert "checksum" not in cli.run(*start).process.stderr


def test_every_wrong_field_is_named_at_once(cli):
    fields = {"rho": np.ones((11, 7)), "vx": np.zeros((2, 7, 11)), "p": np.full((7, 11), b"1")}
    refusal = run_from(cli, fields, "tracers.names=dye", status=2).process.stderr
    assert [line.removeprefix("rapidity: error: start.h5: ") for line in refusal.splitlines()] == [
        '"rho" has shape (11, 7), but the mesh needs (ny, nx) = (7, 11); the array is transposed',
        '"vx" has shape (2, 7, 11), but the mesh needs (ny, nx) = (7, 11)',
        'the dataset "vy" is missing',
        '"p" does not hold real numbers',
        'the dataset "tracers/dye" is missing']


@pytest.mark.parametrize("name, value, ranks, words", [
    ("vx", 1.5, 2, "below 1"), ("p", np.nan, 1, "positive and finite")])
def test_an_unphysical_cell_is_named(cli, name, value, ranks, words):
    fields = arrays()
    fields[name][5, 9] = value
    refusal = run_from(cli, fields, ranks=ranks, status=2).process.stderr
    assert refusal.count("start.h5: cell (9, 5) at x=0.863636, y=0.785714") == 1
    assert words in refusal


@pytest.mark.parametrize("file, words", [
    ("absent.h5", "No such file"), ("own.ini", "not an HDF5 file"), (".", "a folder")])
def test_check_names_a_file_that_is_not_hdf5(cli, file, words):
    assert words in cli("check", cli.write("own.ini", SETUP), f"initial.file={file}",
                        status=2).stderr
