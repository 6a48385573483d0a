"""The job scripts on a real Slurm of one node, which listens on loopback alone."""
import contextlib
import getpass
import ipaddress
import os
import shutil
import socket
import subprocess
import tempfile
import time
from pathlib import Path

import pytest

from jobs import AWKWARD, TINY_DMR, Site, read_scaling
from support import TIMEOUT, assert_same_bits

pytestmark = pytest.mark.slurm

CONFIGURATION = """
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser={user}
SlurmdUser={user}
AuthInfo=socket={home}/munge.socket
StateSaveLocation={home}
SlurmdSpoolDir={home}/spool
SlurmctldPidFile={home}/slurmctld.pid
SlurmdPidFile={home}/slurmd.pid
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SlurmdParameters=config_overrides
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
ReturnToService=2
NodeName={host} NodeAddr=127.0.0.1 CPUs=4
PartitionName=main Nodes=ALL Default=YES
PartitionName=other Nodes=ALL
"""


def wait_until(condition):
    deadline = time.monotonic() + TIMEOUT
    while not condition():
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.3)


def free_ports():
    with socket.create_server(("127.0.0.1", 0)) as a, socket.create_server(("127.0.0.1", 0)) as b:
        return a.getsockname()[1], b.getsockname()[1]


@contextlib.contextmanager
def daemon(env, name, *arguments):
    program = shutil.which(name, path=f"{os.environ['PATH']}:/usr/sbin")
    assert program, f"{name} is not installed; tools/test.sh slurm installs it"
    with subprocess.Popen([program, *arguments], env=env, stdin=subprocess.DEVNULL) as process:
        try:
            yield
        finally:
            process.terminate()


@pytest.fixture(scope="module")
def cluster():
    """The variables that point Slurm's commands at the daemons."""
    host = socket.gethostname()
    # Slurm binds to the address of the host's name.
    if not ipaddress.ip_address(socket.gethostbyname(host)).is_loopback:
        pytest.skip(f"{host} does not resolve to a loopback address")
    with contextlib.ExitStack() as stack:
        # A socket's path must be short.
        home = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="slurm")))
        (home / "slurm.conf").write_text(CONFIGURATION.format(
            host=host.partition(".")[0], ports=free_ports(), user=getpass.getuser(), home=home))
        (home / "munge.key").touch(0o600)
        (home / "munge.key").write_bytes(os.urandom(128))
        variables = {"SLURM_CONF": str(home / "slurm.conf")}
        env = {**os.environ, **variables}

        def ask(*command):
            return subprocess.run(command, env=env, capture_output=True, text=True).stdout.strip()

        stack.enter_context(daemon(
            env, "munged", "--foreground", "--force", f"--socket={home}/munge.socket",
            *(f"--{name}-file={home}/munge.{name}" for name in ("key", "pid", "seed"))))
        wait_until((home / "munge.socket").exists)
        stack.enter_context(daemon(env, "slurmctld", "-D"))
        stack.enter_context(daemon(env, "slurmd", "-D"))
        wait_until(lambda: ask("sinfo", "--noheader", "--format=%t") == "idle")
        yield variables
        ask("scancel", "--me")
        wait_until(lambda: not ask("squeue", "--noheader"))


class Slurm(Site):
    def queue(self, *arguments):
        return self.submit("--ranks", "2", *arguments).stdout.split()[-1]

    def show(self, job, field):
        return self.execute(["squeue", "--noheader", "--states=all", f"--jobs={job}",
                             f"--Format={field}"]).stdout.strip()

    def log(self):
        return "".join(path.read_text() for path in self.folder.glob("*.out"))

    def wait_for(self, job, state="COMPLETED", restarts=0):
        def arrived():
            now, count = self.show(job, "State,RestartCnt").split()
            if (now, int(count)) == (state, restarts):
                return True
            assert now in ("PENDING", "RUNNING", "COMPLETING"), f"{now}\n{self.log()}"
            return False
        wait_until(arrived)


@pytest.fixture
def slurm(tmp_path, cluster):
    with contextlib.closing(Slurm(tmp_path, cluster)) as site:
        yield site
        site.execute(["scancel", "--me"])


def test_double_mach_runs_from_plain_sbatch(slurm):
    # Without submit.sh, Slurm would expand the %j in the folder's name.
    slurm.folder = slurm.folder.rename(slurm.folder.with_name(AWKWARD.replace("%", "")))
    job = slurm.execute(["sbatch", "--parsable", "--ntasks=3", "jobscripts/dmr.sh", *TINY_DMR])
    slurm.wait_for(job.stdout.strip())
    assert slurm.output("runs/dmr").summary["ranks"] == 3
    assert "finished" in slurm.log()


def test_the_six_jets_run_under_srun_in_the_partition_of_the_site(slurm):
    slurm.configure("launcher=(srun --mpi=pmix)", "partition=other")
    job = slurm.queue("jets", "mesh.nx=24", "mesh.ny=12", "time.end=1")
    slurm.wait_for(job)
    assert slurm.show(job, "Partition") == "other"
    for name in "jet_hot", "jet_cold":
        for speed in 0.99, 0.999, 0.9999:
            out = slurm.output(f"runs/{name}_{speed}")
            assert (out.summary["ranks"], out.summary["time"]) == (2, 1)
            assert f"v_beam = {speed}\n" in out.last["setup"]


def test_a_long_run_requeues_itself_before_the_limit_and_ends_with_the_unbroken_bits(slurm):
    text = ("[mesh]\nnx = 64\n[initial]\nrho = 2 + sin(2*pi*x)\nvx = 0.5\np = 1\n[boundary]\n"
            "left = periodic\nright = periodic\n[output]\nhistory_every = 1000\n"
            "[time]\nend = 1e9\n")
    setup = slurm.write(f"{AWKWARD}.ini", text)
    # Slurm's shortest limit is a minute, of which the first launch sleeps away most.
    slurm.load_modules(then="[[ -n $SLURM_RESTART_COUNT ]] || sleep 45")
    job = slurm.queue("--time", "00:01:00", "long_run", setup.name, AWKWARD)
    slurm.wait_for(job, "PENDING", restarts=1)
    out = slurm.output(AWKWARD)
    assert out.summary["reason"] == "wall_limit"
    stopped_at = out.summary["steps"]

    slurm.write(setup.name, f"{text}max_steps = {stopped_at + 50}\n")
    # Slurm would hold the job for two minutes. It refuses a start in the second of the requeue.
    time.sleep(2)
    slurm.execute(["scontrol", "update", f"JobId={job}", "StartTime=now"])
    slurm.wait_for(job, restarts=1)
    assert (out.summary["status"], out.summary["first_step"]) == ("finished", stopped_at)
    assert_same_bits(out.last, slurm.run(setup).last)
    assert "requeueing" in slurm.log() and "finished" in slurm.log()


def test_each_task_of_an_array_knows_its_limit_and_requeues_only_itself(slurm):
    """Slurm gives the array's own number to its last task, which here is the one out of time."""
    slurm.write("array.sh", (slurm.scripts / "long_run.sh").read_text().replace(
        'simulate "$@"', '''set -- "$1" "$2$SLURM_ARRAY_TASK_ID" "${@:3}"
        if ((SLURM_ARRAY_TASK_ID == 2)); then
            until [[ -e out1/history.csv ]]; do sleep 0.1; done
            simulate "$@" time.wall_limit=1e-9
        fi
        simulate "$@"
        '''))
    slurm.configure("submit_options=(--array=1-2)")
    array = slurm.queue("--ranks", "1", "./array.sh", "wave", "out", "time.end=1e9")
    slurm.wait_for(f"{array}_2", "PENDING", restarts=1)
    (slurm.folder / "out1/STOP").touch()
    slurm.wait_for(f"{array}_1", restarts=0)
    assert "time limit is unknown" not in slurm.log()


@pytest.mark.parametrize("how", ["STOP", "USR1", "scancel"])
def test_a_run_that_the_user_stops_has_a_checkpoint_and_stays_stopped(slurm, how):
    slurm.configure("launcher=(srun --mpi=pmix)" if how == "scancel" else "")
    job = slurm.queue("long_run", "wave", "out", "time.end=1e9")
    wait_until((slurm.folder / "out/history.csv").exists)
    slurm.execute({"STOP": ["touch", "out/STOP"], "scancel": ["scancel", job],
                   "USR1": ["scancel", "--batch", "--signal=USR1", job]}[how])
    slurm.wait_for(job, "CANCELLED" if how == "scancel" else "COMPLETED")
    assert slurm.output("out").summary["status"] == "stopped"
    assert list(slurm.folder.glob("out/checkpoint_*.h5"))


def test_bad_input_fails_the_job(slurm):
    slurm.wait_for(slurm.queue("dmr", "eos.gama=1.4"), "FAILED")
    assert "gama" in slurm.log()


@pytest.mark.parametrize("kind, size", [("strong", TINY_DMR[:2]), ("weak", ("--patch", "8"))])
def test_a_study_runs_inside_one_job(slurm, kind, size):
    job = slurm.queue("--ranks", "3", f"{kind}_scaling", *size, "--steps", "3", "--repeats", "1")
    slurm.wait_for(job)
    rows = read_scaling(slurm.folder / f"runs/{kind}-{job}")
    assert [row["ranks"] for row in rows] == ["1", "2", "3"]


def test_a_study_submits_its_points(slurm):
    slurm.configure("launcher=(srun --mpi=pmix)")
    sent = slurm.tool("scaling", "weak", "--ranks", "1,2", "--patch", "8", "--repeats", "2",
                      "--steps", "3", "--submit", "jobscripts/submit.sh --time 00:05:00").stdout
    for line in sent.splitlines()[:2]:
        slurm.wait_for(line.split()[-1])
    slurm.tool("scaling", "report", "runs/weak_scaling")
    rows = read_scaling(slurm.folder / "runs/weak_scaling")
    assert [(row["ranks"], row["repeats"]) for row in rows] == [("1", "2"), ("2", "2")]
