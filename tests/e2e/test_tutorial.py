"""The tutorial and the examples of the setup reference, run as they are written."""
import re
import sys

import numpy as np
import pytest
from support import BUILD, ROOT, Output, environment

# The folder that the tutorial puts on PATH.
COMMANDS = {"PATH": f"{BUILD / 'tools'}:{environment()['PATH']}"}


def blocks(page, language):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```$", text, re.MULTILINE | re.DOTALL)


def shell(cli, script, **options):
    return cli.execute(["bash", "-e", "-c", script], env=COMMANDS, **options)


@pytest.fixture(scope="module")
def tutorial(module_cli):
    texts = *blocks("tutorial.md", "ini"), *blocks("tutorial.md", "csv")
    for name, text in zip(("cloud.ini", "star.ini", "star.csv"), texts):
        module_cli.write(name, text)
    for script in blocks("tutorial.md", "sh"):
        shell(module_cli, script)
    return module_cli


def test_the_commands_leave_the_figures(tutorial):
    assert (tutorial.folder / "cloud.pdf").read_bytes().startswith(b"%PDF")
    assert (tutorial.folder / "axis.png").read_bytes().startswith(b"\x89PNG")
    assert list((tutorial.folder / "runs" / "cloud").glob("*.png"))
    assert Output(tutorial.folder / "runs" / "cloud").last["time"] == 24


def test_the_mistake_is_reported_as_shown(tutorial):
    (session,) = blocks("tutorial.md", "console")
    command, shown = session.removeprefix("$ ").split("\n", 1)
    assert shell(tutorial, command, status=2).stderr == shown


def test_ny_follows_an_odd_nx(tutorial):
    assert "at most 51 x 128 cells" in tutorial("check", "cloud.ini", "mesh.nx=51").stdout


def test_the_script_shows_the_cloud_slowing_the_jet(tutorial):
    (script,) = blocks("tutorial.md", "python")
    lines = tutorial.execute([sys.executable, "-c", script]).stdout.splitlines()
    head = [float(line.split()[-1]) for line in lines]
    assert len(head) == 13 and head == sorted(head)
    # Momentum balance gives 0.61 c in the ambient gas, and 0.26 c in the densest part of the cloud.
    assert (head[4] - head[0]) / 8 == pytest.approx(0.61, rel=0.15)
    assert (head[12] - head[8]) / 8 < 0.45


def test_the_jet_leaves_the_star_somewhat_sooner_than_ram_pressure_says(tutorial):
    history = Output(tutorial.folder / "runs" / "star").history
    power = 3e51 / (1e18 * 2.998e10**3)
    assert history["E_in_left"][-1] == pytest.approx(17 * power, rel=0.02)
    table = np.loadtxt(tutorial.folder / "star.csv", delimiter=",", skiprows=1)
    r, v = np.linspace(1, 5, 400), 5 / np.sqrt(26)
    inertia = power / (2 * np.pi * (1 - np.cos(0.25)) * v * r**2)
    slowness = (1 + np.sqrt(np.exp(np.interp(np.log(r), *np.log(table.T))) / inertia)) / v
    seconds = 1e9 / 2.998e10
    assert 4 * slowness.mean() * seconds == pytest.approx(0.6, abs=0.05)
    breakout = history["time"][history["head"] > 5][0]
    assert breakout * seconds == pytest.approx(0.47, abs=0.03)
    assert (tutorial.folder / "head.png").is_file()


def test_the_examples_of_the_reference_work(cli):
    (setup,) = blocks("setup.md", "ini")
    assert cli.run(cli.write("tube.ini", setup)).summary["l1_error"] < 0.1
    (script,) = blocks("setup.md", "sh")
    assert "rho = 0.01*(1 + t)" in shell(cli, script).stdout
