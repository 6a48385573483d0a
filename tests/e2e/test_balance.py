"""The cuts between patches move to share the work, and no bit of the output changes."""
import json
import os
import signal

import pytest
from batch import Batch
from folders import STIRRED, assert_same_run, checkpoints, ranks_of, wait_for
from problems import cells, full, section
from support import PROGRAM, Output, mpirun

SHUFFLE = "parallel.balance=shuffle"
JET = (*cells(23, 29), "mesh.xmax=3", "mesh.ymax=4", "time.max_steps=12")
SHELL = """
[mesh]
nx = 25
ny = 19
xmin = 1
xmax = 4
ymax = pi
geometry = spherical
x_spacing = log
[time]
end = 0.4
[state.wind]
rho = 1
vx = 0.5
p = 0.1
[initial]
rho = 1
p = y < 1 ? 1 : 0.1
[boundary]
left = wind
right = diode
"""
PROBLEMS = {
    "a tracer and an inlet that varies": (str(STIRRED), "time.end=0.25"),
    "a front along a side": ("dmr", *cells(53, 19), "time.max_steps=12"),
    "periodic": ("kelvin_helmholtz", *cells(23, 25), "time.max_steps=8", "tracers.names=dye",
                 "initial.tracer.dye=abs(x) < 0.25 ? 1 : 0", "scheme.integrator=ssprk104"),
    "retries, in another unit": ("jet_cold", *JET, "scheme.cfl=0.5", "state.ambient.rho=1e6"),
    "stretched, about an axis": ("jet_hot_axisymmetric", *JET, "mesh.x_spacing=hypot(1, x)",
                                 "mesh.y_spacing=hypot(1, y)"),
    "spherical": (SHELL, "history.moment=integral(x*rho)",
                  "history.gauge=probe(p, mesh.xmax, 0.5)"),
    "one dimension": ("riemann1", "mesh.nx=50", "time.max_steps=8"),
}
# Long enough for moves to pay. The beam disturbs the bottom of the mesh alone.
UNEVEN = ("jet_hot", *cells(48, 360), "mesh.xmax=2.4", "mesh.ymax=18", "time.end=8",
          "output.interval=0")


@pytest.mark.parametrize("ranks", [4, full(2), full(6), full(12)])
def test_a_move_before_every_step_changes_no_bit(batch, tmp_path, ranks):
    with Batch(tmp_path, ranks) as parallel:
        outputs = {name: parallel.run(*problem, SHUFFLE, folder=name)
                   for name, problem in PROBLEMS.items()}
    for name, output in outputs.items():
        assert output.summary["moves"] == output.summary["steps"] - 1 > 4, name
        assert_same_run(output.folder, batch.run(*PROBLEMS[name], folder=name).folder)


def test_a_run_that_is_killed_among_moves_resumes_to_the_same_bits(cli, batch):
    out = Output(cli.folder / "out")
    process = cli.start("run", STIRRED, "output.dir=out", SHUFFLE, "checkpoint.wall_interval=0",
                        ranks=2)
    wait_for(lambda: any(path.name > "checkpoint_00000003.h5" for path in checkpoints(out.folder)),
             process)
    for pid in ranks_of(process):
        os.kill(pid, signal.SIGKILL)
    process.communicate()
    cli("resume", "out", SHUFFLE, "checkpoint.wall_interval=1000", ranks=3)
    assert out.summary["first_step"] > 3 and out.summary["moves"] > 0
    assert_same_run(out.folder, batch.run(str(STIRRED), folder="unbroken").folder)


@pytest.fixture(scope="module")
def uneven(tmp_path_factory):
    """Through the library, on two ranks, one above the other."""
    with Batch(tmp_path_factory.mktemp("uneven"), 2) as parallel:
        return [parallel.run(*UNEVEN, "parallel.ranks_x=1", *more, folder=name)
                for name, more in {"fixed": (), "moved": ("parallel.balance=true",)}.items()]


def test_the_library_moves_patches_only_if_asked_and_then_shares_the_work(uneven):
    fixed, moved = (output.summary for output in uneven)
    assert fixed["moves"] == 0 and fixed["balance"] < 0.8
    assert moved["moves"] > 0 and moved["balance"] > 0.9
    assert moved["busiest_work"] < 0.85 * fixed["busiest_work"]
    assert (moved["ranks_x"], moved["ranks_y"]) == (1, 2)
    assert_same_run(uneven[1].folder, uneven[0].folder)


def test_the_program_balances_by_default_also_on_resume(cli):
    out = cli.run(*UNEVEN, "time.wall_limit=1e-9", ranks=2)
    cli("resume", out.folder, "time.wall_limit=0", ranks=2)
    assert out.summary["moves"] > 0
    assert cli.run(*UNEVEN, ranks=2).summary["moves"] > 0


@pytest.mark.parametrize("index, balance", [(0, "false"), (1, "true")])
def test_one_rank_foretells_what_two_count(cli, uneven, index, balance):
    plan = json.loads(cli("check", *UNEVEN, "parallel.ranks_x=1", f"parallel.balance={balance}",
                          "--ranks", "2", "--work", "--json").stdout)
    counted = uneven[index].summary
    assert plan["work"]["steps"] == counted["steps"]
    for name in "mean_work", "busiest_work":
        assert plan["work"][name] == pytest.approx(counted[name], rel=0.05)
    assert (plan["most_bytes_per_rank"] > plan["bytes_per_rank"]) == (balance == "true")


@pytest.mark.parametrize("counts", [(48, 1, 40), full((1, 24, 24)), full((1, 1, 200)),
                                    full((200, 1, 1)), full((24, 20, 20))], ids=str)
def test_the_foretold_work_is_that_of_the_axes_that_a_mesh_has(cli, batch, counts):
    setup = cli.folder / "blast.ini"
    setup.write_text(section("mesh", **dict(zip(("nx", "ny", "nz"), counts)))
                     + section("time", end=1, max_steps=8)
                     + section("initial", rho=1, p="x + y + z < 1.2 ? 10 : 1"))
    plan = json.loads(cli("check", setup, "--ranks", "1", "--work", "--json").stdout)
    counted = batch.run(str(setup)).summary
    assert plan["work"]["mean_work"] == pytest.approx(counted["mean_work"], rel=0.05)


@pytest.mark.full
def test_a_job_that_fits_only_with_equal_patches_keeps_them(cli):
    """Each rank needs 0.96 GB of the 2.5 that it may have, and could not double that and grow."""
    done = cli.execute([*mpirun(2), "prlimit", "--data=2500000000", PROGRAM, "run", "quadrants2",
                        *cells(4000, 4000), "time.max_steps=2", "output.snapshots=false",
                        "checkpoint.enabled=false"])
    assert "the patches stay equal" in done.stdout
