"""Setup files as people save and type them, through the program."""
import pytest
from support import ROOT, assert_same_bits

CLEAN = """\
[mesh]
nx = 24
[eos]
type = tm
[scheme]
weno = z
[time]
end = 0.1
[initial]
rho = 1.5 + sin(x)^2
vx = -0.25
p = x < 0.5 ? 2.5 : 0.001
"""

UNTIDY = f"""\
# Café {"nx = 3 " * 100}
  [ MESH ]\t; cells
\tNX\t=\t"24"
[Eos]
    Type = Taub-Mathews # a fit to the Synge gas
[scheme]
    weno = 'WENO-Z'
[time]
    end = 1/10
[initial]
    rho = 3/2 + SIN (X)**2
      vx = MINUS.25
    p = x<0.5?2.5:1d-3"""


@pytest.fixture(scope="module")
def clean(module_cli):
    return module_cli.run(module_cli.write("clean.ini", CLEAN)).last


@pytest.mark.parametrize("encoding, minus", [("utf-8-sig", "−"), ("utf-16", "−"), ("latin-1", "-")])
def test_an_untidy_file_gives_the_clean_result(cli, clean, encoding, minus):
    path = cli.folder / "my setup.INI"
    path.write_bytes(UNTIDY.replace("MINUS", minus).replace("\n", "\r\n").encode(encoding))
    assert_same_bits(cli.run(path).last, clean)


def test_a_locale_with_a_decimal_comma_changes_nothing(cli, clean):
    sources = ROOT / "tests" / "unit" / "setup"
    cli.execute(["localedef", "-c", "-f", sources / "comma.charmap", "-i", sources / "comma.locale",
                 cli.folder / "comma"], status=None)
    comma = {"LOCPATH": str(cli.folder), "LC_ALL": "comma"}
    assert cli.execute(["printf", "%.1f", "1"], env=comma).stdout == "1,0"
    assert_same_bits(cli.run(cli.write("clean.ini", CLEAN), env=comma).last, clean)


def test_the_stored_text_repeats_the_run(cli):
    first = cli.run("jet_hot_axisymmetric", "mesh.nx=24", "mesh.ny=12", "time.end=2",
                    "constants.v_beam=0.7 + 0.29", "state.beam.rho=0.01*(1 + t)").last
    second = cli.run(cli.write("stored.ini", first["setup"])).last
    assert first["tracers/jet"].max() > 0
    assert_same_bits(first, second, ("rho", "vx", "vy", "p", "tracers/jet"))


def test_all_faults_are_printed_once_and_nothing_is_written(cli):
    cli.write("bad.ini", CLEAN.replace("24", "24.5").replace("weno", "wneo").replace("1.5", "1,5"))
    refused = cli("run", "bad.ini", "scheme.cfl=0.8", ranks=2, status=2)
    lines = [line for line in refused.stderr.splitlines() if "bad.ini" in line or "cfl" in line]
    assert [line.split()[2] for line in lines] == [
        "bad.ini:2:", "bad.ini:6:", "bad.ini:10:", "override:"]
    assert 'did you mean "weno"?' in lines[1]
    assert not (cli.folder / "runs").exists()


@pytest.mark.parametrize("command", ["check", "run"])
def test_a_state_that_is_bad_in_some_cells_is_refused_with_a_position(cli, command):
    cli.write("bad.ini", CLEAN.replace("-0.25", "x > 0.95 ? 1.2 : 0"))
    message = cli(command, "bad.ini", status=2).stderr
    assert "bad.ini:11: initial.vx at x=0.979167, y=0.5 gives |v| = 1.2" in message


def test_a_state_that_doubles_cannot_hold_is_refused(cli):
    message = cli("run", "riemann1", "state.left.ux=1e9", status=2).stderr
    assert "q is lost in the rounding of E" in message


def test_a_directory_or_a_snapshot_is_not_a_setup(cli):
    output = cli.run("riemann1", "time.end=0")
    assert "is a directory" in cli("run", output.folder, status=2).stderr
    assert "binary file" in cli("run", output.snapshots[0], status=2).stderr
