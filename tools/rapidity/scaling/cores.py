"""Whether each rank of a launch has a core to itself.

Run as a script on every rank, this file prints where that rank may run. So that thousands of
copies start quickly, it imports nothing of the package.
"""
from __future__ import annotations

import json
import os
import socket
from pathlib import Path

MARK = "rapidity-cores "


def _read(path: str) -> str:
    try:
        return Path(path).read_text(encoding="ascii").strip()
    except OSError:
        return ""


def _quota() -> float | None:
    """The cores' worth of time that a container allows, under control groups 2 or 1."""
    words = _read("/sys/fs/cgroup/cpu.max").split() or [
        _read(f"/sys/fs/cgroup/cpu/cpu.cfs_{name}_us") for name in ("quota", "period")]
    return int(words[0]) / int(words[1]) if words[0].isdigit() else None


def _describe_this_rank() -> str:
    # The hardware threads of a core list the same siblings, and so count once.
    cores = {_read(f"/sys/devices/system/cpu/cpu{cpu}/topology/thread_siblings_list") or str(cpu)
             for cpu in os.sched_getaffinity(0)}
    return MARK + json.dumps([socket.gethostname(), sorted(cores), _quota()]) + "\n"


def oversubscribed(output: str, ranks: int) -> bool:
    """From what all ranks printed: whether some set of cores has more ranks confined to it."""
    lines = [line.partition(MARK)[2] for line in output.splitlines() if MARK in line]
    if len(lines) != ranks:
        raise ValueError(f"the launcher started {len(lines)} of {ranks} ranks")
    nodes: dict[str, list[frozenset[str]]] = {}
    for host, cores, quota in map(json.loads, lines):
        nodes.setdefault(host, []).append(frozenset(cores))
        if quota is not None and len(nodes[host]) > max(quota, 1):
            return True
    return any(sum(own <= cores for own in allowed) > len(cores)
               for allowed in nodes.values()
               for cores in {*allowed, frozenset().union(*allowed)})


if __name__ == "__main__":
    # One write, so that the lines of different ranks do not mix.
    os.write(1, _describe_this_rank().encode())
