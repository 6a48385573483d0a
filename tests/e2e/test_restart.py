"""Stopping, resuming and extending a run."""
import os
import shutil
import signal

import numpy as np
import pytest
from folders import (DATA, ENDLESS, STIRRED, assert_same_run, checkpoints, contents, names,
                     ranks_of, series, start_endless)
from support import Output, assert_same_bits, read_snapshot


@pytest.fixture(scope="module")
def unbroken(module_cli):
    return module_cli.run(STIRRED, "checkpoint.wall_interval=0", "checkpoint.keep=1000")


@pytest.fixture(scope="module")
def cut(module_cli):
    """Cut between the second snapshot and the third."""
    out = module_cli.run(STIRRED, "time.max_steps=21")
    assert 0.2 < out.summary["time"] < 0.4
    return out


def copy(run, cli):
    return Output(shutil.copytree(run.folder, cli.folder / "out"))


@pytest.mark.parametrize("integrator, ranks", [("ssprk3", 3), ("ssprk43", 2), ("ssprk104", 2)])
def test_a_split_run_has_the_bits_and_files_of_an_unbroken_one(cli, integrator, ranks):
    scheme = f"scheme.integrator={integrator}"
    whole = cli.run(STIRRED, scheme)
    at_snapshot = read_snapshot(whole.snapshots[2])["step"]
    out = cli.run(STIRRED, scheme, "time.max_steps=1", folder="out", ranks=ranks - 1)
    cli("resume", "out", f"time.max_steps={at_snapshot}", f"parallel.ranks_y={ranks}", ranks=ranks)
    assert (out.summary["first_step"], out.summary["ranks_y"]) == (1, ranks)
    cli.run(STIRRED, scheme, "--resume", folder="out")
    assert out.summary["first_step"] == at_snapshot
    assert_same_run(out.folder, whole.folder)


def assert_stopped_cleanly(cli, process, reason):
    stderr = process.communicate(timeout=120)[1]
    assert (process.returncode, stderr) == (0, "")
    out = Output(cli.folder / "out")
    assert (out.summary["status"], out.summary["reason"]) == ("stopped", reason)
    assert read_snapshot(checkpoints(out.folder)[-1])["step"] == out.summary["steps"] > 0
    assert len(out.snapshots) == 1
    assert "STOP" not in names(out.folder)


@pytest.mark.parametrize("number, ranks, target", [
    (signal.SIGUSR1, 2, 1), (signal.SIGTERM, 2, 1), (signal.SIGINT, 1, 0), (signal.SIGUSR1, 2, None)
], ids=["USR1", "TERM", "INT", "USR1 to mpirun"])
def test_a_signal_to_any_one_rank_stops_the_run(cli, number, ranks, target):
    process = start_endless(cli, ranks=ranks)
    os.kill(process.pid if target is None else ranks_of(process)[target], number)
    if target is None:  # mpirun says that it forwards the signal
        process.stderr.readline()
    assert_stopped_cleanly(cli, process, "request")


def test_a_stop_file_stops_the_run_and_status_follows_it(cli):
    process = start_endless(cli)
    assert cli("status", "out").stdout == "running\n"
    (cli.folder / "out" / "STOP").touch()
    assert_stopped_cleanly(cli, process, "stop_file")
    assert cli("status", "out").stdout == "stopped\n"


def test_the_wall_limit_stops_the_run(cli):
    process = cli.start("run", STIRRED, "output.dir=out", *ENDLESS, "time.wall_limit=0.2", ranks=2)
    assert_stopped_cleanly(cli, process, "wall_limit")


def test_a_stop_adds_nothing_to_the_output(cli, unbroken):
    out = cli.run(STIRRED, "time.wall_limit=1e-9", "--resume", folder="out")
    assert (out.summary["status"], out.summary["steps"]) == ("stopped", 1)
    cli.run(STIRRED, "--resume", folder="out")
    assert_same_run(out.folder, unbroken.folder)


def test_a_finished_run_is_left_alone_and_can_be_extended(cli, unbroken):
    out = cli.run(STIRRED, "time.end=0.4", folder="out")
    before = contents(out.folder)
    assert "nothing to do" in cli("resume", "out").stdout
    assert "nothing to do" in cli.run(STIRRED, "time.end=0.1", "--resume",
                                      folder="out").process.stdout
    assert contents(out.folder) == before
    assert cli("status", "out").stdout == "finished\n"
    cli("resume", "out", "time.end=0.6")
    assert_same_run(out.folder, unbroken.folder)


def test_an_extension_that_is_killed_early_is_still_an_extension(cli, cut):
    out = copy(cut, cli)
    process = cli.start("resume", "out", "time.max_steps=0", *ENDLESS)
    assert "resuming" in process.stdout.readline() and "cells" in process.stdout.readline()
    process.kill()
    process.communicate()
    cli("resume", "out", "time.wall_limit=1e-9")
    assert (out.summary["status"], out.summary["end_time"]) == ("stopped", 1e7)


def test_new_output_and_checkpoint_settings_take_effect(cli, cut):
    out = copy(cut, cli)
    earlier = [path.read_bytes() for path in out.snapshots[:2]]
    cli("resume", "out", "time.max_steps=0", "time.end=0.7", "output.interval=0.25",
        "output.precision=single", "output.history_every=1", "checkpoint.wall_interval=0",
        "checkpoint.keep=4")
    later = [time for time in (0.25, 0.5, 0.7) if time > cut.summary["time"]]
    assert [time for time, _ in series(out.folder)] == [0, 0.2, *later]
    assert [path.read_bytes() for path in out.snapshots[:2]] == earlier
    assert out.last["rho"].dtype == np.float32
    steps = out.history["step"]
    assert list(steps[steps > 21]) == list(range(22, out.summary["steps"] + 1))
    assert len(checkpoints(out.folder)) == 4


def test_a_change_of_mesh_or_gas_is_refused_by_name(cli, cut):
    out = copy(cut, cli)
    refusal = cli("resume", "out", "mesh.nx=30", "eos.type=rc", "time.max_steps=0", status=2).stderr
    assert "mesh.nx cannot change" in refusal and "eos.type cannot change" in refusal
    refusal = cli.run(STIRRED, "mesh.ny=10", "--resume", folder="out", status=2).process.stderr
    assert "mesh.ny cannot change" in refusal
    assert contents(out.folder) == contents(cut.folder)


def test_a_checkpoint_alone_is_enough(cli, cut, unbroken):
    out = Output(cli.folder / '"elsewhere"')
    out.folder.mkdir()
    shutil.copy(checkpoints(cut.folder)[-1], out.folder / "saved.h5")
    cli("resume", '"elsewhere"/saved.h5', "time.max_steps=0")
    assert_same_bits(out.last, unbroken.last)
    assert series(out.folder) == series(unbroken.folder)[2:]
    assert np.array_equal(out.history, unbroken.history[unbroken.history["step"] > 21])


def test_a_branch_into_another_folder_leaves_the_first_alone(cli, cut, unbroken):
    out = copy(cut, cli)
    cli("resume", "out", "time.max_steps=0", "output.dir=branch")
    assert_same_bits(Output(cli.folder / "branch").last, unbroken.last)
    assert contents(out.folder) == contents(cut.folder)
    assert "already holds a run" in cli("resume", "out", "time.max_steps=0", "output.dir=branch",
                                        status=2).stderr


def test_going_back_to_an_old_checkpoint_keeps_what_came_after_it(cli, unbroken):
    out = copy(unbroken, cli)
    warning = cli("resume", checkpoints(out.folder)[20], "time.end=0.4").stderr
    assert "superseded_1" in warning
    aside, before = contents(out.folder / "superseded_1"), contents(unbroken.folder)
    assert {"history.csv", "snapshot_0003.h5", checkpoints(unbroken.folder)[-1].name} <= {*aside}
    assert all(before[name] == aside[name] for name in aside)
    assert series(out.folder) == series(unbroken.folder)[:3]


@pytest.mark.parametrize("ending, steps", [("finished", 0), ("stopped", 0), ("killed", 22)])
def test_results_that_no_checkpoint_covers_are_kept(cli, cut, ending, steps):
    out = copy(cut, cli)
    cli("resume", "out", "time.max_steps=0", "checkpoint.enabled=false")
    summary = out.folder / "summary.json"
    summary.write_text(summary.read_text().replace("finished", ending))
    if ending == "killed":
        summary.unlink()
    last = out.snapshots[-1].read_bytes()
    cli("resume", "out", f"time.max_steps={steps}", "output.interval=0.5")
    assert (out.folder / "superseded_1" / "snapshot_0003.h5").read_bytes() == last


@pytest.mark.parametrize("edit", [lambda text: "# a note\n" + text,
                                  lambda text: text.replace(",", ";")], ids=["note", "semicolons"])
def test_a_history_that_was_edited_by_hand_is_kept(cli, cut, unbroken, edit):
    out = copy(cut, cli)
    history = out.folder / "history.csv"
    edited = edit(history.read_text())
    history.write_text(edited)
    assert "history.csv is not as" in cli("resume", "out", "time.max_steps=0").stderr
    assert (out.folder / "superseded_1" / "history.csv").read_text() == edited
    assert np.array_equal(out.history, unbroken.history[unbroken.history["step"] > 21])


def test_an_end_that_is_already_past_does_not_finish_a_stopped_run(cli):
    out = cli.run(STIRRED, "time.wall_limit=1e-9", folder="out")
    before = contents(out.folder)
    assert "nothing to do" in cli("resume", "out", "time.end=1e-6").stdout
    assert contents(out.folder) == before


def test_resuming_without_a_checkpoint_starts_only_the_same_problem_again(cli, unbroken):
    bare = ("checkpoint.enabled=false", "--resume")
    out = cli.run(STIRRED, "time.end=0.1", *bare, folder="out")
    before = contents(out.folder)
    assert "nothing to do" in cli.run(STIRRED, "time.end=0.1", *bare, folder="out").process.stdout
    assert "eos.type" in cli.run(STIRRED, "eos.type=ip", *bare, folder="out",
                                 status=2).process.stderr
    assert "holds no checkpoint" in cli("resume", "out", status=2).stderr
    assert contents(out.folder) == before
    assert "superseded_1" in cli.run(STIRRED, "--resume", folder="out").process.stderr
    assert_same_run(out.folder, unbroken.folder)
    assert contents(out.folder / "superseded_1") == before


def test_a_summary_alone_does_not_pass_for_another_problem(cli):
    out = cli.run(STIRRED, "checkpoint.enabled=false", "output.snapshots=false", folder="out")
    before = contents(out.folder)
    assert cli.run("riemann1", "--resume", folder="out").summary["ny"] == 1
    assert contents(out.folder / "superseded_1") == before


def test_a_resume_on_another_instruction_set_says_so(cli, cut):
    out = copy(cut, cli)
    warning = cli("resume", "out", "time.max_steps=22", "--quiet", env={"RAPIDITY_SIMD": "scalar"})
    assert f"written with {cut.summary['simd']} and this run uses scalar" in warning.stderr
    assert (warning.stdout, out.summary["simd"]) == ("", "scalar")


def test_files_of_format_version_1_still_open_and_resume(cli):
    """They hold a uniform flow at 0.5 c that carries a sine wave of density, cut at t = 0.125."""
    folder = shutil.copytree(DATA / "format_1", cli.folder / "out")
    cli("resume", "out", "time.end=0.25")
    started = cli.run(cli.write("old.ini", Output(folder).first["setup"]), "time.end=0.125",
                      f"initial.file={folder}/snapshot_0001.h5")
    assert [time for time, _ in series(folder)] == [0.125, 0.25]
    for last in (Output(folder).last, started.last):
        wave = np.sin(2 * np.pi * (last["x"] - 0.125))
        np.testing.assert_allclose(last["rho"][0], 2 + wave, atol=5e-3)
        np.testing.assert_allclose(last["tracers/dye"], 0.25, atol=1e-12)
