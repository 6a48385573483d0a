"""tools/quickstart.sh, tools/paper.sh and the installing of packages that they share."""
import csv
import os
import shutil
import signal
import time

import pytest
from PIL import Image
from support import BUILD, ROOT, Output, assert_same_bits

QUICKSTART, PAPER = ROOT / "tools/quickstart.sh", ROOT / "tools/paper.sh"
ENV = {"RAPIDITY_BUILD": str(BUILD)}


def test_quickstart_runs_double_mach_on_two_ranks_and_draws_it(cli):
    result = cli.execute([QUICKSTART, "mesh.nx=48", "mesh.ny=12"], env=ENV)
    summary = Output(cli.folder / "runs/dmr").summary
    assert (summary["status"], summary["time"], summary["ranks"]) == ("finished", 4, 2)
    assert result.stdout.endswith("runs/dmr/density.png\n")
    assert len(Image.open(cli.folder / "runs/dmr/density.png").getcolors(1 << 24)) > 200


def quickstart_on_a_bare_machine(cli, **stubs):
    """Runs it with a PATH of basic tools and of stand-ins, which record how they were called."""
    folder = cli.folder / "bin"
    folder.mkdir()
    for name in ("bash", "env", "dirname", "realpath", "sed"):
        (folder / name).symlink_to(shutil.which(name))
    for name, body in stubs.items():
        stub = folder / name.replace("_", "-")
        stub.write_text(f'#!/bin/sh\necho "{stub.name} $*" >> calls\n{body}\n')
        stub.chmod(0o755)
    result = cli.execute([QUICKSTART], env={"PATH": str(folder), "RAPIDITY_BUILD": "new"}, status=1)
    return (cli.folder / "calls").read_text().splitlines(), result.stderr


@pytest.mark.parametrize("user, command", [(0, "apt-get "), (1000, "sudo ")])
def test_only_missing_packages_are_installed(cli, user, command):
    calls, _ = quickstart_on_a_bare_machine(
        cli, id=f"echo {user}", apt_get="", sudo="",
        dpkg_query='case $4 in meson|python3-h5py) exit 1;; esac; echo installed')
    update, install = (call for call in calls if "apt-get" in call)
    assert update.startswith(command) and update.endswith(" update")
    assert install.startswith(command) and install.endswith("recommends meson python3-h5py")


def test_without_the_right_to_install_the_command_for_root_is_given(cli):
    _, message = quickstart_on_a_bare_machine(cli, id="echo 1000", apt_get="", dpkg_query="exit 1")
    assert "As root, run: apt-get install" in message and "libpetsc-real-dev" in message


def test_elsewhere_it_says_what_to_install(cli):
    _, message = quickstart_on_a_bare_machine(cli, id="echo 0")
    assert "not Debian" in message and "parallel HDF5" in message


@pytest.mark.parametrize("command", [[QUICKSTART, "-n", "0"], [QUICKSTART, "dmr"],
                                     [ROOT / "tools/test.sh", "unti"], [PAPER, "--list", "dnr"]])
def test_unknown_arguments_are_refused(cli, command):
    assert "--" in cli.execute(command, env=ENV, status=2).stderr


def test_the_paper_has_every_case(cli):
    names = [line.split()[0] for line in cli.execute([PAPER, "--list"]).stdout.splitlines()]
    gases, wenos, meshes = 4, 4, 5
    assert len(set(names)) == gases * (wenos * (2 * meshes + 7) + 2 + 9) + 6
    shipped = {path.stem for path in (ROOT / "setups").glob("*.ini")}
    assert {name.split("/")[0] for name in names} <= shipped


def test_each_kind_of_case_runs_and_is_drawn(cli):
    cli.execute([PAPER, "--quick", "-j", "2", "-o", "out", "wave/ideal-js-*", "riemann1/tm-z",
                 "jet_cold/0.9999"], env=ENV)
    assert sorted(os.listdir(cli.folder / "out/figures")) == [
        "jet_cold.png", "riemann1.png", "wave.png"]
    with open(cli.folder / "out/errors.csv") as file:
        errors = {row["case"]: float(row["l1"]) for row in csv.DictReader(file)}
    assert errors["wave/ideal-js-24"] == pytest.approx(7.5593e-4, rel=2e-3)  # the paper's table
    assert "safeguards = false" in Output(cli.folder / "out/riemann1/tm-z").last["setup"]
    jet = Output(cli.folder / "out/jet_cold/0.9999").last
    assert (jet["time"], jet["eos"]) == (23, "rc") and jet["lorentz"].max() > 50


def test_an_interrupted_set_continues_to_the_same_bits(cli):
    mesh = ["mesh.nx=120", "mesh.ny=30"]
    command = [PAPER, "-n", "2", "-o", "out", "dmr/tm", *mesh]
    output, process = Output(cli.folder / "out/dmr/tm"), cli.spawn(command, env=ENV)
    while not output.snapshots and process.poll() is None:
        time.sleep(0.005)
    os.killpg(process.pid, signal.SIGINT)
    assert "same command continues" in process.communicate(timeout=60)[0]
    assert (process.returncode, output.summary["status"]) == (130, "stopped")

    cli.execute(command, env=ENV)
    assert output.summary["first_step"] > 0
    assert_same_bits(output.last, cli.run("dmr", "eos.type=tm", "scheme.safeguards=false",
                                          *mesh).last)


def test_a_failed_case_is_named_with_its_cause(cli):
    result = cli.execute([PAPER, "--quick", "dmr/rc", "scheme.cfl=9"], env=ENV, status=1)
    assert "dmr/rc: FAILED" in result.stderr and "cfl" in result.stderr


@pytest.mark.full
def test_the_whole_paper_runs_at_the_quick_size(cli):
    cli.execute([PAPER, "--quick", "-j", "2", "-o", "out"], env=ENV, timeout=1200)
    assert len(os.listdir(cli.folder / "out/figures")) == 20
