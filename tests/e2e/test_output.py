"""What a run writes, and the keys and flags that govern it."""
import shutil
import xml.etree.ElementTree as ElementTree

import numpy as np
import pytest
from folders import STIRRED, checkpoints, contents, names, series
from support import FIELDS, Output, assert_same_bits, read_snapshot

X, Y = np.meshgrid((np.arange(22) + 0.5) * 1.5 / 22, (np.arange(14) + 0.5) / 14)


@pytest.fixture(scope="module")
def stirred(module_cli):
    return module_cli.run(STIRRED, ranks=4)


def test_folder_holds_just_the_documented_files(stirred):
    assert names(stirred.folder) == [
        f"checkpoint_{stirred.summary['steps']:08d}.h5", "history.csv",
        *(f"snapshot_000{k}.h5" for k in range(4)), "snapshots.xmf", "summary.json"]


def test_first_snapshot_is_the_initial_formulas_on_the_mesh(stirred):
    first = stirred.first
    expected = {"rho": 1 + X + 2 * Y, "vx": 0 * X, "vy": 0.1 * X, "p": np.where(X < 1, 0.01, 10),
                "lorentz": 1 / np.sqrt(1 - 0.01 * X**2), "tracers/dye": 0 * X, "x": X[0],
                "y": Y[:, 0], "xf": np.linspace(0, 1.5, 23), "yf": np.linspace(0, 1, 15)}
    for name, values in expected.items():
        assert first[name].shape == values.shape
        np.testing.assert_allclose(first[name], values, rtol=1e-12, err_msg=name)
    assert [first[key] for key in ("time", "step", "eos", "gamma", "geometry", "format_version")
            ] == [0, 0, "tm", 5 / 3, "cartesian", 1]


def test_stored_setup_repeats_the_run(stirred, cli):
    again = cli.run(cli.write("stored.ini", stirred.last["setup"]))
    assert_same_bits(again.last, stirred.last, [*FIELDS, "tracers/dye"])


def test_snapshots_land_on_their_times_and_the_series_lists_them(stirred):
    times = [0, 0.2, 0.4, 0.6]
    assert [read_snapshot(path)["time"] for path in stirred.snapshots] == times
    assert series(stirred.folder) == list(zip(times, (path.name for path in stirred.snapshots)))


def assert_series_describes_its_data(folder):
    tree = ElementTree.parse(folder / "snapshots.xmf")
    for data in tree.iter("DataItem"):
        file, name = data.text.split(":")
        values = read_snapshot(folder / file)[name[1:]]
        assert values.shape == tuple(map(int, data.get("Dimensions").split()))
        assert values.itemsize == int(data.get("Precision"))
    assert {item.get("Name") for item in tree.iter("Attribute")} == {
        *FIELDS, "lorentz", "tracer_dye"}


def test_history_has_a_row_every_few_steps_and_at_each_snapshot(stirred):
    history = stirred.history
    snapshots = [read_snapshot(path) for path in stirred.snapshots]
    steps = {*range(0, stirred.summary["steps"], 4), *(each["step"] for each in snapshots)}
    assert list(history["step"]) == sorted(steps)
    for each in snapshots:
        row, = history[history["step"] == each["step"]]
        density = each["rho"] * each["lorentz"]
        expected = {"time": each["time"], "D": 1.5 * density.mean(), "min_p": each["p"].min(),
                    "tracer_dye": 1.5 * (density * each["tracers/dye"]).mean(),
                    "min_rho": each["rho"].min(), "max_lorentz": each["lorentz"].max()}
        for name, value in expected.items():
            assert row[name] == pytest.approx(value, rel=1e-12), name
    assert history["limited_states"][-1] > 0


def test_last_history_row_sums_the_checkpoint(stirred):
    saved = read_snapshot(checkpoints(stirred.folder)[-1])
    for name in ("D", "mx", "my", "E"):
        assert stirred.history[name][-1] == pytest.approx(1.5 * saved[name].mean(), rel=1e-12)


def test_checksums_follow_the_documented_recipe(stirred):
    def checksum(values):
        z = values.view(np.uint64).ravel()
        z = z + np.arange(1, z.size + 1, dtype=np.uint64) * np.uint64(0x9e3779b97f4a7c15)
        z = (z ^ z >> np.uint64(30)) * np.uint64(0xbf58476d1ce4e5b9)
        z = (z ^ z >> np.uint64(27)) * np.uint64(0x94d049bb133111eb)
        return (z ^ z >> np.uint64(31)).sum()

    saved = read_snapshot(checkpoints(stirred.folder)[-1])
    assert list(saved["field_checksums"]) == [
        checksum(saved[name]) for name in ("D", "mx", "my", "E", "tracers/dye")]


def test_summary_describes_the_run(stirred):
    summary = stirred.summary
    expected = {"status": "finished", "reason": "end_time", "time": 0.6, "cells": 308, "nx": 22,
                "ny": 14, "ranks": 4, "steps": stirred.last["step"], "integrator": "ssprk3",
                "version": stirred.last["version"], "retries": stirred.history["retries"][-1]}
    assert {key: summary[key] for key in expected} == expected
    assert summary["ranks_x"] * summary["ranks_y"] == 4
    assert summary["cell_steps_per_second"] == pytest.approx(
        308 * summary["steps"] / summary["step_seconds"])
    phases = summary["phase_seconds"]
    assert list(phases) == ["kernels", "exchange", "boundaries", "reduction", "io"]
    assert min(phases.values()) > 0
    assert "l1_error" not in summary


def test_files_are_the_same_bytes_on_any_number_of_ranks(stirred, cli):
    cli("run", cli.write("same.ini", stirred.last["setup"]), "output.dir=a")
    alone = contents(cli.folder / "a")
    cli("run", "same.ini", "output.dir=a", "--overwrite", ranks=3)
    shared = contents(cli.folder / "a")
    assert {name for name in alone if alone[name] != shared[name]} == {"summary.json"}


def test_single_precision_rounds_the_fields_and_nothing_else(stirred, cli):
    single = cli.run(STIRRED, "output.precision=single", ranks=2)
    for name in (*FIELDS, "lorentz", "tracers/dye"):
        assert single.last[name].dtype == np.float32
        assert np.array_equal(single.last[name], stirred.last[name].astype(np.float32))
    assert_same_bits(single.last, stirred.last, ["x", "yf"])
    assert_series_describes_its_data(single.folder)
    assert_series_describes_its_data(stirred.folder)


@pytest.mark.parametrize("unit", [1e-50, 1e40])
def test_fields_beyond_single_precision_are_written_as_doubles(cli, unit):
    out = cli.run("wave", f"initial.rho={unit}", f"initial.p={unit}", "time.max_steps=1",
                  "tracers.names=dye", "initial.tracer.dye=0",
                  "output.precision=single", ranks=2)
    assert out.process.stderr.count("holds doubles") == 2
    np.testing.assert_allclose(out.last["rho"], unit, rtol=1e-12)
    assert_series_describes_its_data(out.folder)


def test_switching_off_files_changes_no_step(stirred, cli):
    bare = cli.run(STIRRED, "output.snapshots=false", "checkpoint.enabled=false", "--quiet")
    assert names(bare.folder) == ["history.csv", "summary.json"]
    assert np.array_equal(bare.history, stirred.history)
    assert bare.process.stdout == bare.process.stderr == ""


def test_checkpoints_at_every_step_change_no_step_and_only_the_newest_stay(stirred, cli):
    busy = cli.run(STIRRED, "checkpoint.wall_interval=0", "checkpoint.keep=3")
    assert np.array_equal(busy.history, stirred.history)
    last = busy.summary["steps"]
    assert [read_snapshot(path)["step"] for path in checkpoints(busy.folder)] == [
        last - 2, last - 1, last]


@pytest.mark.parametrize("overrides, times", [
    (["time.end=0.3", "output.interval=0.1"], [0, 0.1, 0.2, 0.3]),
    (["time.end=0.9", "output.interval=0.3"], [0, 0.3, 0.6, 0.9]),
    (["time.end=0.25"], [0, 0.2, 0.25]),
    (["output.interval=0"], [0, 0.6]),
    (["time.end=0"], [0])])
def test_the_end_gets_exactly_one_snapshot(cli, overrides, times):
    assert [time for time, _ in series(cli.run(STIRRED, *overrides).folder)] == times


def test_max_steps_finishes_with_a_last_snapshot_and_row(cli):
    out = cli.run(STIRRED, "time.max_steps=3")
    assert (out.summary["status"], out.summary["reason"]) == ("finished", "max_steps")
    assert out.last["step"] == out.history["step"][-1] == out.summary["steps"] == 3


def test_default_folder_is_named_after_the_setup_and_errors_are_reported(cli):
    printed = cli("run", "wave", "mesh.nx=16", "time.end=0.25").stdout
    out = Output(cli.folder / "runs" / "wave")
    error = np.abs(out.last["rho"] - 2 - np.sin(2 * np.pi * (out.last["x"] - 0.125)))
    assert out.summary["l1_error"] == pytest.approx(error.mean(), rel=1e-9)
    assert out.summary["linf_error"] == pytest.approx(error.max(), rel=1e-9)
    assert f"L1 {error.mean():.6e}" in printed


def test_an_earlier_run_goes_only_when_asked_and_takes_nothing_else_along(stirred, cli):
    folder = shutil.copytree(stirred.folder, cli.folder / "out")
    own = ["notes.txt", "snapshot_0001.h5.bak", "snapshot_1.h5", "checkpoint_best.h5", "exact.h5"]
    for name in own:
        (folder / name).write_text("mine")
    before = contents(folder)
    refusal = cli.run(STIRRED, folder="out", status=2).process.stderr
    assert "--resume" in refusal and "--overwrite" in refusal
    cli.run(STIRRED, "initial.rho=x - 1", "--overwrite", folder="out", status=2)
    assert contents(folder) == before
    cli.run(STIRRED, "time.end=0", "--overwrite", folder="out")
    assert names(folder) == sorted([*own, "checkpoint_00000000.h5", "history.csv",
                                    "snapshot_0000.h5", "snapshots.xmf", "summary.json"])


def test_bad_input_leaves_no_folder(cli):
    assert not cli.run(STIRRED, "initial.rho=x - 1", status=2).folder.exists()


@pytest.mark.parametrize("name", ["a b/\"it's\" & <100%s> #1; é:x", "/".join(["deep" * 40] * 4)],
                         ids=["punctuation", "long"])
def test_odd_paths_stay_text(cli, name):
    # A boundary that turns unphysical puts the setup's name and the folder into the summary.
    setup = cli.write("my \"jet\" & <é> 5%d.ini",
                      STIRRED.read_text().replace("rho = 0.1", "rho = 0.3 - t"))
    out = cli.run(setup, "time.max_steps=2", folder=name)
    cli("resume", name, "time.max_steps=0", status=1)
    assert name in out.summary["error"] and name in out.last["setup"].replace('""', '"')
    assert_series_describes_its_data(out.folder)
    assert setup.name in cli.run(setup, status=1).summary["error"]
