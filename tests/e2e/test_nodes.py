"""Open MPI over TCP, between nodes that are network namespaces."""
import contextlib
import os
import platform
import signal
import time

import pytest
from folders import ENDLESS, STIRRED, assert_same_run, checkpoints, wait_for
from nodes import Cluster
from support import PROGRAM, Output, assert_same_bits

pytestmark = [pytest.mark.nodes,
              pytest.mark.skipif(os.geteuid() != 0, reason="only root can make the namespaces")]

NODES = ("node1", "node2", "node3")


@pytest.fixture
def cluster(cli):
    with contextlib.closing(Cluster(cli)) as nodes:
        yield nodes


@pytest.mark.parametrize("mpi_io", ["ompio", "^ompio"])
def test_three_nodes_write_the_files_of_one_rank(cli, cluster, mpi_io):
    """Only rank 0's node has the hints, and its ~ leads to the shared folder by another way."""
    hosts = cli.execute(cluster.mpirun(NODES, "hostname")).stdout.split()
    assert sorted(set(hosts)) == list(NODES)
    start = cli.write("start", """if [ "$OMPI_COMM_WORLD_RANK" = 0 ]; then
        export HOME=$PWD RAPIDITY_MPIIO_HINTS="cb_nodes=3 cb_buffer_size=16384"
        fi; exec "$@" """)
    mesh = ("mesh.nx=120", "mesh.ny=75", "time.end=0.1", "output.interval=0.025")
    cli.execute(cluster.mpirun(NODES, "--mca", "io", mpi_io, "sh", start, PROGRAM, "run", STIRRED,
                               *mesh, "output.dir=~/out"))
    assert Output(cli.folder / "out").summary["ranks"] == 6
    assert_same_run(cli.folder / "out", cli.run(STIRRED, *mesh).folder)


@pytest.mark.skipif(platform.machine() != "x86_64", reason="the emulated processors are x86")
@pytest.mark.parametrize("hosts, agreed", [(NODES[:2], "avx2"), (NODES, "baseline")])
def test_nodes_of_different_generations_agree_on_an_instruction_set(cli, cluster, hosts, agreed):
    start = cli.write("start", """case $(hostname) in
        node1) exec "$@" ;;
        node2) exec qemu-x86_64 -cpu Haswell "$@" ;;
        node3) exec qemu-x86_64 -cpu Nehalem "$@" ;;
        esac""")
    cli.execute(cluster.mpirun(hosts, "sh", start, PROGRAM, "run", STIRRED, "output.dir=out"))
    assert Output(cli.folder / "out").summary["simd"] == agreed
    assert_same_run(cli.folder / "out", cli.run(STIRRED, env={"RAPIDITY_SIMD": agreed}).folder)


@pytest.mark.parametrize("victim", ["node1", "node3"])
def test_a_run_that_loses_a_node_resumes_on_the_others_with_the_unbroken_bits(cli, victim):
    """node1 holds rank 0, and with it the folder's lock."""
    out = Output(cli.folder / "out")
    run = (PROGRAM, "run", STIRRED, "output.dir=out", *ENDLESS, "--resume")
    with contextlib.closing(Cluster(cli)) as cluster:
        launch = cli.spawn(cluster.mpirun(NODES, *run, "checkpoint.wall_interval=0.2"))
        wait_for(lambda: len(checkpoints(out.folder)) >= 2, launch)
        assert cli.execute(cluster.on("node2", PROGRAM, "status", "out")).stdout == "running\n"
        cluster.cut_power(victim)
        # mpirun waits minutes for a silent node. The scheduler notices first, and kills the job.
        time.sleep(2)
        os.killpg(launch.pid, signal.SIGKILL)

    saved = int(checkpoints(out.folder)[-1].stem.partition("_")[2])
    end = f"time.max_steps={saved + 20}"
    with contextlib.closing(Cluster(cli)) as cluster:
        cli.execute(cluster.mpirun([host for host in NODES if host != victim], *run, end))
    assert (out.summary["first_step"], out.summary["ranks"]) == (saved, 4)
    assert_same_bits(out.last, cli.run(STIRRED, *ENDLESS, end).last)
