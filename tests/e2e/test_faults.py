"""Killed runs, damaged files, full disks and bad cells."""
import contextlib
import os
import random
import re
import shutil
import signal
import subprocess
import time

import h5py
import numpy as np
import pytest
from folders import (DATA, ENDLESS, STIRRED, STIRRED_3D, assert_same_run, checkpoints, contents,
                     names, ranks_of, start_endless, wait_for)
from problems import full
from support import PROGRAM, Output, asan_option, assert_same_bits, mpirun, read_snapshot

EVERY_STEP = "checkpoint.wall_interval=0"


@pytest.fixture(scope="module")
def unbroken(module_cli):
    return module_cli.run(STIRRED, EVERY_STEP)


@pytest.fixture
def out(cli, unbroken):
    return Output(shutil.copytree(unbroken.folder, cli.folder / "out"))


def errors(process):
    return re.findall(r"^rapidity: error: (.*)", process.stderr, re.MULTILINE)


def assert_files_are_whole(folder):
    for path in [*Output(folder).snapshots, *checkpoints(folder)]:
        content = read_snapshot(path)
        assert content["rho" if "rho" in content else "D"].min() > 0
    assert not [name for name in names(folder) if ".tmp" in name]


def kill_in_flight(cli, setup, folder, chance):
    """Kills a launch at a random moment; returns whether it was then writing, or None if done."""
    process = cli.start("run", setup, EVERY_STEP, "--resume", f"output.dir={folder}",
                        ranks=chance.choice([1, 1, 2, 3]))
    lock = folder / ".rapidity.lock"
    lock_was_left = lock.exists()
    if lock_was_left:
        process.stdout.readline()
    wait_for(lambda: lock_was_left or lock.exists() or process.poll() is not None, process)
    victims = []
    with contextlib.suppress(OSError, IndexError):
        victims = ranks_of(process)
    time.sleep(chance.uniform(0, 0.06))
    for pid in victims if process.poll() is None else []:
        with contextlib.suppress(ProcessLookupError):
            os.kill(pid, signal.SIGKILL)
    stderr = process.communicate(timeout=120)[1]
    assert "rapidity:" not in stderr
    if process.returncode == 0:
        return None
    assert process.returncode in (-signal.SIGKILL, 128 + signal.SIGKILL), stderr
    return any(".tmp" in name for name in names(folder))


@pytest.mark.parametrize("setup, kills", [(STIRRED, 4), full(STIRRED, 100), full(STIRRED_3D, 20)])
def test_every_resume_after_sigkill_ends_with_the_unbroken_bits(cli, setup, kills):
    unbroken = cli.run(setup, EVERY_STEP)
    chance = random.Random(kills)
    writing = []
    while len(writing) < kills or not any(writing):
        folder = cli.folder / "out"
        # Up to three kills in a row, so that resumes are killed too.
        for _ in range(chance.randint(1, 3)):
            outcome = kill_in_flight(cli, setup, folder, chance)
            if outcome is None:
                break
            writing.append(outcome)
        cli.run(setup, "--resume", folder="out")
        assert_same_run(folder, unbroken.folder)
        shutil.rmtree(folder)
    print(f"{len(writing)} kills, {sum(writing)} of them in the middle of a write")


def test_a_run_killed_just_before_its_summary_is_finished_by_a_resume(cli, out, unbroken):
    (out.folder / "summary.json").unlink()
    assert cli("status", "out").stdout == "failed\n"
    cli("resume", "out")
    assert_same_run(out.folder, unbroken.folder)


def test_two_runs_cannot_share_a_folder_and_a_killed_one_leaves_no_lock(cli):
    first = start_endless(cli)
    for flag in ("--overwrite", "--resume"):
        assert "another run is writing" in cli.run(STIRRED, flag, folder="out",
                                                   status=2).process.stderr
    assert first.poll() is None
    first.kill()
    first.communicate()
    assert cli("status", "out").stdout == "failed\n"
    assert cli.run(STIRRED, "--resume", folder="out").summary["status"] == "finished"


def test_a_run_whose_folder_is_moved_away_leaves_the_next_run_there_alone(cli):
    first = start_endless(cli)
    first.send_signal(signal.SIGSTOP)
    (cli.folder / "out").rename(cli.folder / "old")
    second = cli.run("riemann1", folder="out")
    before = contents(second.folder)
    first.terminate()
    first.send_signal(signal.SIGCONT)
    assert "out was moved or removed" in first.communicate(timeout=120)[1]
    assert (first.returncode, contents(second.folder)) == (1, before)


def truncate(path):
    os.truncate(path, path.stat().st_size // 2)


def flip_a_bit(path):
    with h5py.File(path) as file:
        place = file["E"].id.get_offset() + 8 * 300
    data = bytearray(path.read_bytes())
    data[place] ^= 1
    path.write_bytes(data)


def fill_with_zeros(path):
    path.write_bytes(bytes(path.stat().st_size))


@pytest.mark.parametrize("damage, ranks", [(truncate, 1), (flip_a_bit, 2), (fill_with_zeros, 1)])
def test_a_damaged_checkpoint_is_named_and_the_one_before_it_used(cli, out, unbroken, damage,
                                                                  ranks):
    older, newest = checkpoints(out.folder)
    damage(newest)
    process = cli("resume", "out", ranks=ranks)
    assert re.fullmatch(f"rapidity: warning: out/{newest.name} is .*\n", process.stderr)
    assert f"resuming from out/{older.name}" in process.stdout
    assert_same_run(out.folder, unbroken.folder)


def test_a_run_with_no_good_checkpoint_is_not_thrown_away(cli, out):
    for path in checkpoints(out.folder):
        flip_a_bit(path)
    before = contents(out.folder)
    process = cli.run(STIRRED, "--resume", folder="out", status=2).process
    assert process.stderr.count("is damaged") == 2 and "no checkpoint in" in errors(process)[0]
    assert contents(out.folder) == before


def test_other_files_given_as_a_checkpoint_are_told_apart(cli, out):
    with h5py.File(cli.folder / "foreign.h5", "w") as file:
        file["D"] = np.ones((14, 22))
    with h5py.File(checkpoints(out.folder)[-1], "r+") as file:
        file.attrs["format_version"] = 99
    for given, words in [("foreign.h5", "an HDF5 file, but not a Rapidity checkpoint"),
                         (out.snapshots[0], "is a snapshot, not a checkpoint"),
                         (STIRRED, "is not an HDF5 file"),
                         ("absent.h5", "No such file"),
                         ("out", "format version 99, newer than")]:
        message, = errors(cli("resume", given, status=2))
        assert words in message


@pytest.fixture
def small_disk(cli):
    disk = cli.folder / "disk"
    disk.mkdir()
    mount = subprocess.run(["mount", "-t", "tmpfs", "-o", "size=160k", "tmpfs", disk],
                           capture_output=True, text=True)
    if mount.returncode != 0:
        pytest.skip(f"a small tmpfs cannot be mounted here: {mount.stderr.strip()}")
    yield disk
    subprocess.run(["umount", "--lazy", disk], check=True)


@pytest.fixture(scope="module")
def faulty_disk(module_cli):
    """Makes the environment in which the disk has the faults named."""
    library = module_cli.folder / "faulty_disk.so"
    module_cli.execute(["cc", "-shared", "-fPIC", "-o", library, DATA / "faulty_disk.c"])
    return lambda faults: {
        "LD_PRELOAD": str(library), "FAULTY_DISK": faults,
        **asan_option("verify_asan_link_order=0")}


@pytest.mark.parametrize("ranks, faults", [
    (1, ""), (2, ""), (4, ""), (2, "no-claims"),
    pytest.param(4, "no-claims", marks=pytest.mark.full)])
def test_a_full_disk_fails_cleanly_and_the_run_goes_on_when_there_is_room(
        cli, small_disk, faulty_disk, unbroken, ranks, faults):
    full = cli.run(STIRRED, EVERY_STEP, folder="disk/out", ranks=ranks, status=1,
                   env=faulty_disk(faults))
    message, = errors(full.process)
    assert re.fullmatch(r"cannot write .*_\d+\.h5: No space left on device", message)
    assert len(full.snapshots) >= 2 and len(checkpoints(full.folder)) == 2
    assert_files_are_whole(full.folder)
    assert full.summary["status"] == "failed"
    cli("resume", shutil.copytree(full.folder, cli.folder / "roomy"), "checkpoint.wall_interval=9")
    assert_same_run(cli.folder / "roomy", unbroken.folder)


ROMIO = {"OMPI_MCA_io": "^ompio"}


@pytest.mark.parametrize("faults, mpi_io", [
    ("no-claims,no-locks", {}), ("no-claims,no-locks", ROMIO), ("dvs", {})],
    ids=["noflock", "noflock-romio", "dvs"])
def test_a_disk_without_claims_or_locks_serves(cli, faulty_disk, unbroken, faults, mpi_io):
    env = {**faulty_disk(faults), **mpi_io}
    out = cli.run(STIRRED, "parallel.ranks_x=2", "time.max_steps=5", ranks=2, env=env)
    assert cli("status", out.folder, env=env).stdout == "finished\n"
    assert cli("resume", out.folder, "time.max_steps=0", env=env).stderr == out.process.stderr == ""
    assert_same_run(out.folder, unbroken.folder)


@pytest.mark.parametrize("faults", [
    "local-locks", pytest.param("no-locks", marks=pytest.mark.full)])
def test_a_run_on_another_node_keeps_its_folder_without_help_from_locks(cli, faulty_disk, faults):
    first = cli.start("run", STIRRED, "output.dir=out", *ENDLESS, env=faulty_disk(faults))
    wait_for((cli.folder / "out/history.csv").exists, first)
    elsewhere = {**faulty_disk(faults), "NODE": "elsewhere"}
    status = cli.start("status", "out", env=elsewhere)
    second = cli.run(STIRRED, "--overwrite", folder="out", status=2, env=elsewhere)
    assert "another run is writing" in second.process.stderr
    assert (status.communicate(timeout=120)[0], first.poll()) == ("running\n", None)


def test_colons_in_paths_are_not_taken_for_a_file_system(cli, unbroken):
    start = shutil.copy(unbroken.snapshots[0], cli.folder / "t:0.h5")
    out = cli.run(STIRRED, f"initial.file={start}", "time.end=0", folder="12:00", ranks=2,
                  env=ROMIO)
    np.testing.assert_allclose(out.first["rho"], unbroken.first["rho"], rtol=1e-12)


def test_malformed_hints_are_refused_before_anything_is_overwritten(cli, out, unbroken):
    refused = cli.run(STIRRED, "--overwrite", folder="out", status=2,
                      env={"RAPIDITY_MPIIO_HINTS": "cb_nodes=2,striping_factor=4"})
    assert "is not NAME=VALUE" in errors(refused.process)[0]
    assert contents(out.folder) == contents(unbroken.folder)


def test_the_home_of_rank_0_counts_for_all(cli, unbroken):
    def with_two_homes(*words):
        cli.execute(["mpirun", "-n", "1", "env", f"HOME={cli.folder}", PROGRAM, *words, ":",
                     "-n", "1", "env", f"HOME={cli.folder}/another/home", PROGRAM, *words])

    shutil.copy(unbroken.snapshots[0], cli.folder / "start.h5")
    with_two_homes("run", STIRRED, "initial.file=~/start.h5", "output.dir=~/one", "time.end=0.1")
    with_two_homes("resume", "one", "output.dir=~/two", "time.end=0.2")
    assert Output(cli.folder / "two").last["time"] == 0.2
    assert not (cli.folder / "another").exists()


def test_a_disk_filled_by_the_history_keeps_whole_rows(cli, small_disk):
    full = cli.run(STIRRED, "time.end=1e7", "output.snapshots=false", "output.history_every=1",
                   folder="disk/out", status=1)
    assert errors(full.process) == [
        f"cannot write {full.folder}/history.csv: No space left on device"]
    assert list(full.history["step"]) == list(range(len(full.history)))
    assert (full.folder / "history.csv").read_text().endswith("\n")
    assert cli("status", full.folder).stdout == "failed\n"


@pytest.mark.parametrize("faults, ranks, words", [
    ("forgetful", 1, "does not read back as written"),
    ("broken", 1, "cannot write"),
    pytest.param("broken", 2, "cannot write", marks=pytest.mark.full),
    pytest.param("broken", 4, "cannot write", marks=pytest.mark.full)])
def test_an_old_checkpoint_stays_when_the_disk_loses_the_new_one(cli, out, faulty_disk, faults,
                                                                 ranks, words):
    before = {path: path.read_bytes() for path in checkpoints(out.folder)}
    process = cli("resume", "out", "time.end=0.61", "checkpoint.keep=1", ranks=ranks, status=1,
                  env=faulty_disk(faults))
    assert words in errors(process)[0]
    assert {path: path.read_bytes() for path in checkpoints(out.folder)} == before


@pytest.mark.parametrize("command, file", [("run", "snapshot_0001.h5"), ("exact", "exact.h5")])
def test_a_snapshot_that_the_disk_loses_is_an_error(cli, faulty_disk, command, file):
    process = cli(command, "riemann1", "mesh.nx=20", "output.dir=out", status=1,
                  env={**faulty_disk("forgetful"), "FAULTY_FILE": file})
    assert re.match(f"cannot write out/{file}: .* does not read back", errors(process)[0])
    assert not [name for name in names(cli.folder / "out") if file in name]


def test_two_aggregators_that_sieve_lose_nothing(cli, faulty_disk):
    """Sieving is left on, as in a program that starts MPI itself and then calls the library."""
    tube = ("riemann1", "mesh.nx=200", "output.interval=0.04")
    alone = contents(cli.run(*tube, folder="out").folder)
    raced = cli.run(*tube, "--overwrite", folder="out", ranks=4, env={
        **faulty_disk("slow"), "FAULTY_FILE": "/snapshot_",
        "OMPI_MCA_io_ompio_num_aggregators": "2", "OMPI_MCA_fbtl_posix_write_datasieving": "1"})
    assert len(raced.snapshots) == 11
    assert [path.name for path in raced.snapshots if path.read_bytes() != alone[path.name]] == []


def test_an_unwritable_folder_fails_with_the_cause(cli, out, unbroken):
    # Without its capabilities, root is bound by permissions like any user.
    user = ["setpriv", "--bounding-set=-all", "--inh-caps=-all"] if os.geteuid() == 0 else []
    if user and cli.execute([*user, "true"], status=None).returncode != 0:
        pytest.skip("root cannot give up its capabilities here")
    out.folder.chmod(0o555)
    for ranks, words in [(1, ["run", STIRRED, "output.dir=out/inner"]),
                         (2, ["resume", "out", "time.end=1"])]:
        message, = errors(cli.execute([*user, *mpirun(ranks), PROGRAM, *words], status=1))
        assert "out" in message and message.endswith("Permission denied")
    out.folder.chmod(0o755)
    assert contents(out.folder) == contents(unbroken.folder)


def test_a_file_in_the_place_of_the_folder_is_named(cli):
    cli.write("taken", "mine")
    assert "taken: Not a directory" in cli.run(STIRRED, folder="taken", status=1).process.stderr


@pytest.mark.parametrize("cells, words", [(100_000, "index"), (20_000, "memory")])
def test_a_mesh_too_large_is_refused_before_it_is_allocated(cli, cells, words):
    if os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") > 100 * cells**2:
        pytest.skip("this machine could hold the mesh")
    refused = cli.run(STIRRED, f"mesh.nx={cells}", f"mesh.ny={cells}", status=2)
    assert words in refused.process.stderr.replace("indices", "index")
    assert not refused.folder.exists()


def test_a_bad_cell_stops_all_ranks_and_the_last_good_state_is_saved(cli):
    """Streams recede until the density between them is too small for its square to be a double."""
    thin = ["mesh.nx=32", "time.end=9", "exact.type=none", "state.left.vx=-0.999",
            "state.right.vx=0.999", *(f"state.{side}.{key}=1e-149" for side in ("left", "right")
                                      for key in ("rho", "p"))]
    failed = cli.run("riemann1", *thin, ranks=3, status=1)
    cell, saved = errors(failed.process)
    index, x, when = re.match(r"cell \((\d+), 0\) at x=([\d.]+), .* t=([\d.]+): D=.* E=", cell
                              ).groups()
    assert float(x) == pytest.approx((int(index) + 0.5) / 32)
    assert "last_good.h5" in saved
    assert (failed.summary["status"], failed.summary["error"]) == ("failed", f"{cell}\n{saved}")
    good = read_snapshot(failed.folder / "last_good.h5")
    assert good["time"] < float(when)
    assert read_snapshot(checkpoints(failed.folder)[-1])["step"] == good["step"]
    assert_same_bits(good, cli.run("riemann1", *thin, f"time.max_steps={good['step']}").last)
