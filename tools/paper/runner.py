"""Runs cases, several at a time, and stops them at a checkpoint on an interrupt."""
from __future__ import annotations

import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Sequence

from rapidity import OutputError, Run

from .cases import Case, Overrides


def is_finished(folder: Path) -> bool:
    try:
        return bool(Run(folder).summary["status"] == "finished")
    except OutputError:
        return False


class Runner:
    def __init__(self, folder: Path, ranks: int, jobs: int, overrides: dict[str, str]) -> None:
        self.folder, self.ranks, self.jobs, self.overrides = folder, ranks, jobs, overrides
        self.interrupted = False
        self._running: set[subprocess.Popen[bytes]] = set()
        self._lock = threading.RLock()

    def run(self, cases: Sequence[Case]) -> list[Case]:
        """Returns the cases that did not finish."""
        handlers = {number: signal.signal(number, lambda *_: self._interrupt())
                    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
                    if signal.getsignal(number) != signal.SIG_IGN}
        with ThreadPoolExecutor(self.jobs) as pool:
            finished = list(pool.map(self._finish, cases))
        for number, handler in handlers.items():
            signal.signal(number, handler)
        return [case for case, done in zip(cases, finished) if not done]

    def _interrupt(self) -> None:
        # mpirun passes USR1 on and waits, where after INT or TERM it soon kills its ranks.
        with self._lock:
            self.interrupted = True
            for process in self._running:
                process.send_signal(signal.SIGUSR1)

    def _finish(self, case: Case) -> bool:
        folder = self.folder / case.name
        overrides: Overrides = {"checkpoint.wall_interval": 120, **case.overrides}
        overrides.update(self.overrides)
        arguments = [f"{key}={value}" for key, value in overrides.items()]
        # The record spares a launch for each finished case, unless its settings have changed.
        record, log = (folder.with_name(case.variant + end) for end in (".done", ".log"))
        if record.is_file() and record.read_text() == " ".join(arguments) and is_finished(folder):
            return True
        start = time.monotonic()
        with tempfile.TemporaryDirectory(prefix="mpi-") as session:
            status = self._launch(case, [*arguments, f"output.dir={case.variant}"], log, session)
        if status == 0 and is_finished(folder):
            record.write_text(" ".join(arguments))
            print(f"{case.name}: finished in {time.monotonic() - start:.1f} s", flush=True)
            return True
        if status and not self.interrupted:
            tail = log.read_text(errors="replace").splitlines()[-8:]
            print(f"{case.name}: FAILED; the end of {log}:", *tail, sep="\n  ", file=sys.stderr)
        elif status is not None:
            print(f"{case.name}: stopped", flush=True)
        return False

    def _launch(self, case: Case, arguments: list[str], log: Path, session: str) -> int | None:
        """The exit status, or None if an interrupt came first. 1D cases take one rank."""
        command = ["rapidity", "run", case.setup, *arguments, "--resume"]
        if self.ranks > 1 and case.dimensions > 1:
            command = ["mpirun", "-n", str(self.ranks), *command]
        environment = dict(os.environ)
        if self.jobs > 1:
            # Launches would otherwise bind to the same cores, and race for one session folder.
            environment.update(OMPI_MCA_hwloc_base_binding_policy="none",
                               OMPI_MCA_orte_tmpdir_base=session)
        with self._lock:
            if self.interrupted:
                return None
            log.parent.mkdir(parents=True, exist_ok=True)
            with log.open("ab") as file:
                # A session of its own keeps the terminal's Ctrl-C from reaching mpirun.
                process = subprocess.Popen(command, cwd=log.parent, env=environment, stdout=file,
                                           stderr=file, stdin=subprocess.DEVNULL,
                                           start_new_session=True)
            self._running.add(process)
        status = process.wait()
        with self._lock:
            self._running.remove(process)
        return status
