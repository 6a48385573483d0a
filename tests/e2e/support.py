"""Runs the built program, and reads what it wrote with h5py and the standard library alone."""
import contextlib
import json
import os
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

import h5py
import numpy as np

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("RAPIDITY_BUILD", ROOT / "build")).resolve()
PROGRAM = BUILD / "src" / "cli" / "rapidity"
FIELDS = ("rho", "vx", "vy", "p")
TIMEOUT = 300

# Open MPI on one shared machine: a quick start, and ranks that may outnumber the cores.
QUICK_MPI = {
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_mpi_yield_when_idle": "1",
    "OMPI_MCA_hwloc_base_binding_policy": "none",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_ess_singleton_isolated": "1",
    "OMPI_MCA_odls_base_sigkill_timeout": "0",
    "OPENBLAS_NUM_THREADS": "1",
}
MPI_AS_ROOT = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}
# Isolated singletons all pick the same session folder, and the first to end removes it.
SESSIONS = tempfile.TemporaryDirectory(prefix="rapidity-", ignore_cleanup_errors=True)


def environment(extra=None):
    """The environment of a launch: the built program on PATH, and the package importable."""
    return {
        **os.environ,
        **QUICK_MPI,
        **(MPI_AS_ROOT if os.geteuid() == 0 else {}),
        "OMPI_MCA_orte_tmpdir_base": tempfile.mkdtemp(dir=SESSIONS.name),
        "PATH": f"{PROGRAM.parent}{os.pathsep}{os.environ['PATH']}",
        "PYTHONPATH": str(ROOT / "tools"),
        **(extra or {}),
    }


def asan_option(option):
    """Environment that adds an option for AddressSanitizer, in case it is built in."""
    return {"ASAN_OPTIONS": f"{os.environ.get('ASAN_OPTIONS', '')}:{option}"}


def mpirun(ranks):
    return ["mpirun", "-n", str(ranks)] if ranks > 1 else []


def read_snapshot(path):
    """Attributes and datasets in one dictionary; a tracer's key is "tracers/NAME"."""
    def keep(name, item):
        if isinstance(item, h5py.Dataset):
            content[name] = item[()]

    with h5py.File(path, "r") as file:
        content = {key: value.decode() if isinstance(value, bytes) else value
                   for key, value in file.attrs.items()}
        file.visititems(keep)
    return content


def assert_same_bits(first, second, names=FIELDS):
    for name in names:
        assert first[name].shape == second[name].shape, name
        assert first[name].tobytes() == second[name].tobytes(), f"{name} differs"


class Output:
    """An output folder, read afresh at each access. `process` is the launch that wrote it."""

    def __init__(self, folder, process=None):
        self.folder = Path(folder)
        self.process = process

    @property
    def snapshots(self):
        return sorted(self.folder.glob("snapshot_*.h5"))

    @property
    def first(self):
        return read_snapshot(self.snapshots[0])

    @property
    def last(self):
        return read_snapshot(self.snapshots[-1])

    @property
    def summary(self):
        return json.loads((self.folder / "summary.json").read_text())

    @property
    def history(self):
        """A record array: history["time"] is a column."""
        return np.genfromtxt(self.folder / "history.csv", delimiter=",", names=True, ndmin=1)


class Cli:
    """Launches programs in one folder. `status` is the exit status required; None takes any."""

    def __init__(self, folder):
        self.folder = folder
        self.runs = 0
        self.started = []

    def __call__(self, *arguments, ranks=1, **options):
        """`rapidity ARGUMENTS`, as a CompletedProcess with text output."""
        return self.execute([*mpirun(ranks), PROGRAM, *arguments], **options)

    def run(self, setup, *overrides, folder=None, **options):
        """`rapidity run` into `folder`, by default a new one."""
        self.runs += 1
        folder = self.folder / (folder or f"run{self.runs}")
        return Output(folder, self("run", setup, f"output.dir={folder}", *overrides, **options))

    def tool(self, name, *arguments, **options):
        """The Python command `rapidity-NAME`."""
        return self.execute([sys.executable, "-m", f"rapidity.{name}", *arguments], **options)

    def write(self, name, text):
        path = self.folder / name
        path.write_text(text, encoding="utf-8")
        return path

    def start(self, *arguments, ranks=1, env=None):
        """`rapidity ARGUMENTS` in the background, as a Popen that leads its process group."""
        return self.spawn([*mpirun(ranks), PROGRAM, *arguments], env=env)

    def spawn(self, command, env=None):
        """Ctrl-C works as at a terminal, even if the tests run in the background and ignore it."""
        process = subprocess.Popen(
            [str(word) for word in command], cwd=self.folder, env=environment(env),
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
            encoding="utf-8", errors="replace", start_new_session=True,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
        self.started.append(process)
        return process

    def execute(self, command, status=0, env=None, timeout=TIMEOUT):
        process = self.spawn(command, env=env)
        stdout, stderr = process.communicate(timeout=timeout)
        assert status in (None, process.returncode), (
            f"{' '.join(process.args)} exited with {process.returncode}\n{stdout}\n{stderr}")
        return subprocess.CompletedProcess(process.args, process.returncode, stdout, stderr)

    def close(self):
        """Ends what still runs; TERM comes first, so that mpirun takes its ranks with it."""
        for process in self.started:
            for stop in (signal.SIGTERM, signal.SIGKILL):
                if process.poll() is None:
                    os.killpg(process.pid, stop)
                    with contextlib.suppress(subprocess.TimeoutExpired):
                        process.communicate(timeout=5)
