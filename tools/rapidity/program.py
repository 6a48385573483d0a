"""Running the program rapidity, which alone knows how it would run a setup."""
from __future__ import annotations

import json
import os
import shlex
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any, Sequence

# What `rapidity check --json` prints for one count of ranks.
Plan = dict[str, Any]


class LaunchError(OSError):
    """A command that the package started has failed."""


def execute(command: Sequence[str], refusals: bool = False) -> str:
    """The command's output. With `refusals`, its status 2 counts as the user's mistake."""
    # Open MPI 4 and 5 would refuse the points that a scaling study marks as oversubscribed.
    defaults = {"OMPI_MCA_rmaps_base_oversubscribe": "1",
                "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe"}
    if os.geteuid() == 0:
        defaults.update(OMPI_ALLOW_RUN_AS_ROOT="1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1")
    done = subprocess.run(command, env={**defaults, **os.environ}, stdin=subprocess.DEVNULL,
                          capture_output=True, encoding="utf-8", errors="replace", check=False)
    if done.returncode == 2 and refusals:
        raise ValueError(done.stderr.strip())
    if done.returncode != 0:
        raise LaunchError(f"{shlex.join(command)} exited with status {done.returncode}\n"
                          f"{done.stderr.strip()}")
    return done.stdout


def program_path() -> str:
    program = shutil.which("rapidity")
    if not program:
        raise LaunchError("the rapidity program is not on PATH")
    return os.path.abspath(program)


def check(words: Sequence[str], ranks: Sequence[int] = (1,),
          launch: Sequence[str] = ()) -> list[Plan]:
    """A plan for each count of ranks, from a setup's name and more arguments of `rapidity check`.

    What the program refuses raises ValueError.
    """
    printed = execute([*launch, program_path(), "check", "--json", "--ranks",
                       ",".join(map(str, ranks)), *words], refusals=True)
    # Some MPI libraries print their own notes among the output.
    plans = [json.loads(line) for line in printed.split("\n") if line.startswith('{"')]
    if len(plans) != len(ranks):
        raise LaunchError(f"{program_path()} check printed no plan; is it of another version?")
    return plans


def plan_of(setup: str, ranks: int = 1) -> Plan:
    """The plan for the text of a setup, whose states are not tried."""
    with tempfile.TemporaryDirectory(prefix="rapidity-") as folder:
        path = Path(folder) / "setup.ini"
        path.write_text(setup, encoding="utf-8")
        return check([str(path), "--plan-only"], [ranks])[0]
