"""What must hold as the ranks grow in number."""
import json
import sys

import pytest

from support import PROGRAM, asan_option, assert_same_bits, mpirun

# Runs a command, and writes its peak memory in KiB to a file of its own.
MEASURE = """
import os, resource, subprocess, sys
subprocess.run(sys.argv[2:], check=True, close_fds=False)
with open(f"{sys.argv[1]}.{os.getpid()}.peak", "w") as file:
    print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss, file=file)
"""


@pytest.mark.full
@pytest.mark.parametrize("setup", ["dmr", "kelvin_helmholtz", "jet_cold"])
def test_64_ranks_give_the_bits_of_one(cli, setup):
    # Patches of 3 to 5 cells a side, of uneven sizes.
    small = ("mesh.nx=35", "mesh.ny=26", "time.max_steps=12")
    one, many = (cli.run(setup, *small, ranks=ranks) for ranks in (1, 64))
    assert (many.summary["ranks_x"], many.summary["ranks_y"]) == (8, 8)
    assert_same_bits(one.last, many.last)
    assert (one.folder / "history.csv").read_text() == (many.folder / "history.csv").read_text()


def peak_bytes(cli, ranks, cells, *overrides):
    """Of the hungriest rank, through a start, a step, snapshots and a checkpoint."""
    name = f"{ranks}_{cells}"
    cli.execute([*mpirun(ranks), sys.executable, "-S", "-c", MEASURE, name, PROGRAM, "run",
                 "quadrants2", f"mesh.nx={cells}", f"mesh.ny={cells}",
                 *(overrides or ["time.max_steps=1"]),
                 f"output.dir={name}"],
                # MPI-IO's own buffer has a fixed size, by default more than a field of this mesh.
                env={"OMPI_MCA_io_ompio_bytes_per_agg": str(2**19),
                     # The quarantine would hold on to what was freed.
                     **asan_option("quarantine_size_mb=0")})
    return 1024 * max(int(path.read_text()) for path in cli.folder.glob(f"{name}.*.peak"))


def test_memory_of_a_rank_follows_its_patch(cli):
    side = 300
    alone = peak_bytes(cli, 1, side) - peak_bytes(cli, 1, 12)
    among_nine = peak_bytes(cli, 9, 3 * side) - peak_bytes(cli, 9, 36)
    whole_field = 8 * (3 * side)**2
    assert alone > 8 * 5 * side**2
    assert among_nine < alone + whole_field / 2


@pytest.mark.full
def test_memory_stays_within_the_reported_bound_as_the_cuts_move(cli):
    moving = ("time.max_steps=12", "parallel.balance=shuffle")
    plan = json.loads(cli("check", "quadrants2", "mesh.nx=900", "mesh.ny=900", *moving,
                          "--ranks", "6", "--plan-only", "--json").stdout)
    used = peak_bytes(cli, 6, 900, *moving) - peak_bytes(cli, 6, 36, *moving)
    assert 1.5 * plan["bytes_per_rank"] < used < plan["most_bytes_per_rank"]


@pytest.mark.full
@pytest.mark.parametrize("ranks, layers, integrator", [
    (1, 90, "ssprk3"), (1, 90, "ssprk104"), (1, 4, "ssprk3"), (2, 12, "ssprk3")])
def test_a_volume_takes_the_memory_that_check_reports(cli, ranks, layers, integrator):
    def planned_and_used(side):
        keys = (f"mesh.nz={layers}", f"scheme.integrator={integrator}", "time.max_steps=1",
                f"parallel.ranks_z={ranks}", "parallel.balance=false")
        plan = cli("check", "quadrants2", f"mesh.nx={side}", f"mesh.ny={side}", *keys,
                   f"--ranks={ranks}", "--plan-only", "--json")
        return json.loads(plan.stdout)["bytes_per_rank"], peak_bytes(cli, ranks, side, *keys)

    large, small = planned_and_used(round((5e5 / layers)**0.5)), planned_and_used(6)
    assert large[1] - small[1] == pytest.approx(large[0] - small[0], rel=0.1)
