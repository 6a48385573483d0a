"""The man page and bash completion keep up with the program."""
import re

import pytest
from support import BUILD, ROOT

COMPLETE = """
source "$1"
shift
COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
read -ra specification < <(complete -p "${1##*/}")
"${specification[-2]}" "$1" "${COMP_WORDS[-1]}"
printf '%s\\n' "${COMPREPLY[@]}"
"""


def test_the_man_page_has_every_command_and_flag(cli):
    page = cli.execute(["man", "--warnings", "--nh", "-l", ROOT / "tools/shell/rapidity.1"],
                       env={"LC_ALL": "C"})
    assert page.stderr == ""
    commands = set(re.findall(r"^  ([a-z]+) ", cli("--help").stdout, re.M)) - {"rapidity"}
    assert {"run", "keys", "bench"} <= commands
    for command in commands:
        entry = re.search(rf"^ {{7}}{command}\b.*?\n\n", page.stdout, re.M | re.S)[0]
        flags = r"--[a-z-]+"
        assert set(re.findall(flags, entry)) == set(
            re.findall(flags, cli(command, "--help").stdout)), command


@pytest.mark.parametrize("line, expected", [
    ("rapidity r", ["resume", "run"]),
    ("rapidity run bubble_", ["bubble_heavy", "bubble_light", "bubble_mine.ini"]),
    ("rapidity run dmr --o", ["--overwrite"]),
    ("rapidity check dmr mesh.n", ["mesh.nx=", "mesh.ny=", "mesh.nz="]),
    ("rapidity run dmr scheme.weno =", ["ao", "aoi", "hybrid", "js", "z"]),
    ("rapidity run dmr eos.type = i", ["ideal", "ip"]),
    ("rapidity run dmr output.dir = b", []),
    ("rapidity status b", []),
    ("rapidity-scaling m", ["measure", "model"]),
    ("rapidity-scaling strong --ran", ["--ranks"]),
    ("rapidity-plot --m", ["--mirror", "--movie"])])
def test_completion_offers_what_fits(cli, line, expected):
    cli.write("bubble_mine.ini", "")
    program, *words = line.split()
    offered = cli.execute(["bash", "-c", COMPLETE, "bash", ROOT / "tools/shell/completion.bash",
                           BUILD / "tools" / program, *words]).stdout
    assert sorted(offered.split()) == expected
