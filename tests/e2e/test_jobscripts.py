"""The job scripts under a mock PBS, and what submit.sh asks of a mock sbatch."""
import contextlib
import os
import re
import signal
import time

import pytest

from jobs import AWKWARD, TINY_DMR, Site, read_scaling
from support import ROOT, assert_same_bits, environment

MOCKS = {
    "qsub": """
        job=$(($(ls "$SPOOL" | grep -c '.options$') + 1))
        printf '%s\\n' "$@" >"$SPOOL/$job.options"
        if [[ -f ${*: -1} && ${*: -1} != /bin/bash ]]; then cat "${*: -1}"; else cat; fi \\
            >"$SPOOL/$job.script"
        echo "$job.server" """,
    "sbatch": 'exec qsub "$@"',
    "qstat": 'printf "%s    Resource_List.walltime = %s\\n" "$ATTRIBUTES" "$WALLTIME"',
    "script-mpirun": 'mpirun "$@"; exit',
    "careless-mpirun": 'mpirun "$@"; exit 0',
    "logged-mpirun": 'printf "%s\\n" "$@" >"$SPOOL/launched"; exec mpirun "$@"',
}


class MockPbs(Site):
    def __init__(self, parent):
        self.spool = parent / "spool"
        self.spool.mkdir()
        for name, text in MOCKS.items():
            (self.spool / name).write_text(f"#!/bin/bash\n{text}\n")
            (self.spool / name).chmod(0o755)
        super().__init__(parent, {"PATH": f"{self.spool}{os.pathsep}{environment()['PATH']}",
                                  "SPOOL": str(self.spool), "WALLTIME": "01:00:00"})
        self.configure("scheduler=pbs")

    @property
    def submitted(self):
        return len(list(self.spool.glob("*.script")))

    def options(self, job):
        return (self.spool / f"{job}.options").read_text().splitlines()

    def job(self, job, ranks=1):
        """The command that runs a job as PBS does: a copy of its script, from another folder."""
        nodes = self.spool / "nodes"
        nodes.write_text("localhost\n" * ranks)
        return ["env", "-C", "/", "-u", "SLURM_JOB_ID", f"PBS_JOBID={job}.server",
                f"PBS_NODEFILE={nodes}", f"PBS_O_WORKDIR={self.folder}",
                "bash", self.spool / f"{job}.script"]


@pytest.fixture
def pbs(tmp_path):
    with contextlib.closing(MockPbs(tmp_path)) as site:
        yield site


def test_site_settings_reach_either_scheduler(pbs):
    pbs.configure("account=astro partition=long cores_per_node=48", "submit_options=(-x 'a b')")
    pbs.submit("--ranks", "100", "--time=12:00:00", "dmr")
    assert pbs.options(1) == [
        "-V", "-S", "/bin/bash", "-A", "astro", "-q", "long", "-l", "walltime=12:00:00", "-l",
        "select=2:ncpus=48:mpiprocs=48+1:ncpus=4:mpiprocs=4", "-x", "a b"]
    pbs.configure("scheduler=")
    pbs.submit("--ranks", "100", "--time", "12:00:00", "dmr")
    assert pbs.options(2) == [
        "--account=astro", "--partition=long", "--ntasks=100", "--time=12:00:00",
        f"--output={str(pbs.folder).replace('%', '%%')}/%x-%j.out", "-x", "a b"]


@pytest.mark.parametrize("arguments, words", [
    ((), "which job"), (("dnr",), 'no job "dnr"'), (("site",), 'no job "site"'),
    (("--ranks",), "needs a count"), (("--ranks", "0", "dmr"), "needs a count"),
    (("--time", "60", "dmr"), "HH:MM:SS"), (("--nodes", "2", "dmr"), "unknown option"),
])
def test_mistakes_are_refused_before_the_queue(pbs, arguments, words):
    assert words in pbs.submit(*arguments, status=2).stderr
    assert pbs.submitted == 0


def test_double_mach_runs_from_plain_qsub_and_stops_before_the_limit(pbs):
    with (pbs.scripts / "dmr.sh").open("r+") as file:
        text = file.read().replace('"$@"', " ".join(TINY_DMR))
        file.seek(0)
        file.write(text)
    pbs.configure("launcher=(logged-mpirun)")
    pbs.execute(["qsub", "jobscripts/dmr.sh"])
    pbs.execute(pbs.job(1, ranks=2), env={"WALLTIME": "108:09:00"})
    assert pbs.output("runs/dmr").summary["ranks"] == 2
    limit = (pbs.spool / "launched").read_text().partition("time.wall_limit=")[2].split()[0]
    assert 0 <= 108 * 3600 + 9 * 60 - 300 - int(limit) < 200
    assert pbs.submitted == 1


def test_the_two_variants_of_the_manual_run_side_by_side(pbs):
    manual = (ROOT / "docs/clusters.md").read_text(encoding="utf-8")
    for job, line in enumerate(re.findall(r"^jobscripts/submit.sh (dmr.*)", manual, re.M), 1):
        pbs.submit(*line.split(), *TINY_DMR)
        pbs.execute(pbs.job(job))
    assert [pbs.output(f"runs/{name}").last["eos"] for name in ("dmr", "dmr_rc")] == ["ideal", "rc"]


def test_the_jets_go_into_the_folder_named(pbs):
    quoted = AWKWARD.replace("'", "''")
    pbs.submit("jets", f"Output.Dir='~/{quoted}'", *TINY_DMR)
    pbs.execute(pbs.job(1), env={"HOME": str(pbs.folder)})
    assert len(list((pbs.folder / AWKWARD).glob("jet_*/summary.json"))) == 6
    assert not (pbs.folder / "runs").exists()


def test_a_long_run_submits_itself_until_it_ends_with_the_unbroken_bits(pbs):
    setup = pbs.write(f"{AWKWARD}.ini", pbs("setups", "dmr").stdout)
    # So short a limit allows one step a job.
    pbs.submit("--ranks", "2", "long_run", setup.name, AWKWARD, *TINY_DMR, "time.wall_limit=1e-9")
    for job in 1, 2, 3:
        pbs.execute(pbs.job(job, ranks=1 + job % 2))
        assert pbs.output(AWKWARD).summary["steps"] == job
    assert pbs.submitted == 3
    assert pbs.options(3)[:-1] == pbs.options(1)
    assert_same_bits(pbs.output(AWKWARD).last, pbs.run("dmr", *TINY_DMR).last)


def test_a_job_from_plain_qsub_comes_back_with_its_account_queue_and_resources(pbs):
    script = pbs.scripts / "dmr.sh"
    overrides = " ".join([*TINY_DMR, "time.wall_limit=1e-9"])
    script.write_text(script.read_text().replace('"$@"', overrides))
    pbs.execute(["qsub", "-A", "astro", "jobscripts/dmr.sh"])
    pbs.execute(pbs.job(1), env={"PBS_O_QUEUE": "route", "ATTRIBUTES": """Job Id: 1.server
    Job_Name = mine
    Account_Name = astro
    queue = exec
    project = _pbs_project_default
    Resource_List.filesystems = home:scratch
    Resource_List.mpiprocs = 96
    Resource_List.ncpus = 96
    Resource_List.nodect = 2
    Resource_List.place = scatter
    Resource_List.select = 2:ncpus=48:mpi
\tprocs=48
"""})
    assert " ".join(pbs.options(2)[:-1]) == (
        "-V -N mine -A astro -q route -l filesystems=home:scratch -l place=scatter "
        "-l select=2:ncpus=48:mpiprocs=48 -l walltime=01:00:00")


def test_a_failure_that_the_launcher_hides_still_fails_the_job(pbs):
    pbs.configure("launcher=(careless-mpirun)")
    (pbs.folder / "out/history.csv").mkdir(parents=True)
    pbs.submit("long_run", "dmr", "out", *TINY_DMR)
    assert "although the launcher reported success" in pbs.execute(pbs.job(1), status=1).stderr
    assert pbs.submitted == 1


@pytest.mark.parametrize("launcher, number", [("mpirun", signal.SIGTERM),
                                              ("script-mpirun", signal.SIGUSR1)])
def test_a_signal_to_the_job_stops_it_with_a_checkpoint_and_for_good(pbs, launcher, number):
    pbs.configure(f"launcher=({launcher})")
    pbs.submit("long_run", "wave", "out", "time.end=1e9")
    job = pbs.spawn(pbs.job(1))
    while not (pbs.folder / "out/history.csv").exists():
        assert job.poll() is None, job.communicate()
        time.sleep(0.05)
    job.send_signal(number)
    assert "stopped on request; submit" in job.communicate(timeout=120)[0]
    assert list(pbs.folder.glob("out/checkpoint_*.h5"))
    assert (job.returncode, pbs.submitted) == (0, 1)


@pytest.mark.parametrize("arguments, words", [
    (("dmr", "mesh.nx=24"), "usage: long_run"),
    (("dmr", "out", "output.dir=other"), "in place of output.dir"),
    (("dmr", "out", *TINY_DMR, "time.wall_limit=1e-9", "checkpoint.enabled=false"),
     "no checkpoint"),
])
def test_a_job_that_cannot_go_on_fails_and_does_not_come_back(pbs, arguments, words):
    pbs.submit("long_run", *arguments)
    assert words in pbs.execute(pbs.job(1), status=1).stderr
    assert pbs.submitted == 1


def test_a_job_whose_checkpoint_has_not_advanced_does_not_come_back(pbs):
    pbs.run("dmr", *TINY_DMR, "time.wall_limit=1e-9", folder="out")
    pbs.submit("long_run", "dmr", "out", *TINY_DMR, "time.wall_limit=1e-9",
               "checkpoint.enabled=false")
    assert "no checkpoint of step 2" in pbs.execute(pbs.job(1), status=1).stderr
    assert pbs.submitted == 1


def test_a_study_submits_a_job_for_each_rank_count(pbs):
    study = ["strong", "--ranks", "1,2", "--steps", "2", "--repeats", "1", "-o", AWKWARD,
             *TINY_DMR[:2], "--submit", pbs.scripts / "submit.sh"]
    pbs.tool("scaling", *study)
    assert [pbs.options(job)[-1] for job in (1, 2)] == [
        "select=1:ncpus=1:mpiprocs=1", "select=1:ncpus=2:mpiprocs=2"]
    pbs.execute(pbs.job(2, ranks=2))
    assert "1 rank(s) are still missing" in pbs.tool("scaling", "report", AWKWARD).stderr
    assert [row["ranks"] for row in read_scaling(pbs.folder / AWKWARD)] == ["2"]
