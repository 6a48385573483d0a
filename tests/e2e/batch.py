"""Makes many small runs through one launch of batch.c."""
import itertools
import shlex
import signal
import subprocess
import threading
from pathlib import Path

from support import BUILD, Output, environment, mpirun, read_snapshot

TIMEOUT = 3600
RUN_NUMBERS = itertools.count(1)


class Batch:
    """A context whose `run` is like `Cli.run`. Idle ranks spin, so close a parallel one soon."""

    def __init__(self, folder, ranks=1):
        self.folder = Path(folder)
        self.process = subprocess.Popen(
            [*mpirun(ranks), BUILD / "tests" / "e2e" / "batch"],
            env=environment(),
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8")

    def __enter__(self):
        return self

    def __exit__(self, failure, *_):
        if failure:
            self.process.terminate()
        self.process.communicate(timeout=60)
        assert failure or self.process.returncode == 0

    def run(self, setup, *overrides, folder=None):
        """`setup` is a shipped name or a file's text. A `folder` gets checkpoints, and resumes."""
        return self.submit([], setup, overrides, folder)

    def exact(self, setup, *overrides):
        """The exact solution at the end, as a snapshot."""
        return read_snapshot(self.submit(["exact"], setup, overrides).folder / "exact.h5")

    def submit(self, command, setup, overrides, folder=None):
        name = self.folder / f"run{next(RUN_NUMBERS)}"
        if "\n" in setup:
            name.with_suffix(".ini").write_text(setup)
            setup = str(name.with_suffix(".ini"))
        output = Output(self.folder / (folder or name))
        extras = [f"output.dir={output.folder}", f"checkpoint.enabled={bool(folder)}"]
        answer = self.ask([*command, setup, *overrides, *extras])
        assert answer == "ok", f"rapidity run {shlex.join([setup, *overrides])}\n{answer}"
        return output

    def ask(self, words):
        watchdog = threading.Timer(TIMEOUT, self.process.send_signal, [signal.SIGTERM])
        watchdog.start()
        try:
            print(*words, sep="\t", file=self.process.stdin, flush=True)
            return "".join(itertools.takewhile(str.strip, self.process.stdout)).strip()
        finally:
            watchdog.cancel()
