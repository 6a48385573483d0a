"""What the tests of runs, restarts and faults share."""
import time
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import numpy as np
from support import Output, assert_same_bits, read_snapshot

DATA = Path(__file__).parent / "data"
STIRRED = DATA / "stirred.ini"
STIRRED_3D = DATA / "stirred_3d.ini"
# Would step for hours, writing next to nothing.
ENDLESS = ("time.end=1e7", "output.interval=0", "output.history_every=1000")


def names(folder):
    return sorted(path.name for path in Path(folder).iterdir())


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir() if path.is_file()}


def checkpoints(folder):
    return sorted(Path(folder).glob("checkpoint_*.h5"))


def series(folder):
    """The time and the file of each entry of the XDMF series."""
    grids = ElementTree.parse(Path(folder) / "snapshots.xmf").iterfind(".//Grid/Grid")
    return [(float(grid.find("Time").get("Value")), grid.find("Attribute/*").text.split(":")[0])
            for grid in grids]


def assert_same_run(folder, unbroken):
    """The same snapshots, series, history and last checkpoint, to the bit."""
    ours, theirs = Output(folder), Output(unbroken)
    assert [path.name for path in ours.snapshots] == [path.name for path in theirs.snapshots]
    pairs = [*zip(ours.snapshots, theirs.snapshots),
             (checkpoints(folder)[-1], checkpoints(unbroken)[-1])]
    for pair in pairs:
        first, second = map(read_snapshot, pair)
        assert (first["time"], first["step"]) == (second["time"], second["step"])
        assert_same_bits(first, second, [key for key in second if np.ndim(second[key]) > 1])
    for name in ("history.csv", "snapshots.xmf"):
        assert (ours.folder / name).read_text() == (theirs.folder / name).read_text(), name
    assert ours.summary["status"] == "finished"
    assert not [name for name in names(folder) if ".tmp" in name or "lock" in name]


def wait_for(condition, process):
    deadline = time.monotonic() + 120
    while not condition():
        assert process.poll() is None or condition(), process.communicate()
        assert time.monotonic() < deadline
        time.sleep(0.001)


def start_endless(cli, *overrides, ranks=1):
    """A run in the folder `out`, which has begun to step."""
    process = cli.start("run", STIRRED, "output.dir=out", *ENDLESS, *overrides, ranks=ranks)
    wait_for((cli.folder / "out" / "history.csv").exists, process)
    return process


def ranks_of(process):
    """The process ids of a launch's ranks, in the order of the ranks."""
    if process.args[0] != "mpirun":
        return [process.pid]
    tasks = Path(f"/proc/{process.pid}/task").iterdir()
    children = [int(pid) for task in tasks for pid in (task / "children").read_text().split()]
    variable = b"OMPI_COMM_WORLD_RANK="
    return sorted(children, key=lambda pid: int(
        Path(f"/proc/{pid}/environ").read_bytes().split(variable)[1].split(b"\0")[0]))
