"""A scaling study: the runs that it consists of, their launch, and the folder that keeps them."""
from __future__ import annotations

import dataclasses
import hashlib
import json
import math
import os
import shlex
import shutil
import sys
from pathlib import Path
from typing import Any, Iterable, Iterator, Sequence

from ..program import LaunchError, Plan, check, execute, plan_of, program_path
from ..resolved import pinned, settings
from ..run import Run
from . import cores

# A count for x and y, and in 3D for z.
Cells = tuple[int, ...]
Summary = dict[str, Any]

# A coarse mesh would reach the setup's end in fewer steps than a fine one. An exact solution may
# not last beyond that end.
_NO_END = ("time.end=1e100", "exact.type=none")


@dataclasses.dataclass
class Point:
    """A run, to be repeated."""

    name: str
    ranks: int
    overrides: list[str]
    resolved: str = ""  # the whole setup, with all overrides, as it was when the study began


@dataclasses.dataclass
class Study:
    kind: str
    setup: str
    overrides: list[str]
    repeats: int
    points: list[Point]
    initial_checksum: str = ""  # of initial.file, if there is one


def counts_in(record: Summary, prefix: str) -> Cells:
    """From a summary or a plan, such as nx, ny and in 3D nz for the prefix "n"."""
    return tuple(record[prefix + axis] for axis in "xyz" if prefix + axis in record)


def named(cells: Cells) -> str:
    return "x".join(map(str, cells))


def _splits(ranks: int, axes: int) -> Iterator[Cells]:
    if axes == 1:
        yield (ranks,)
        return
    for first in range(1, ranks + 1):
        if ranks % first == 0:
            yield from ((first, *rest) for rest in _splits(ranks // first, axes - 1))


def squarest_split(cells: Cells, ranks: int) -> Cells:
    """The ranks along each axis that give a mesh's patches the least halo."""
    return min(_splits(ranks, len(cells)), key=lambda split: sum(
        parts * math.prod(cells) // count for parts, count in zip(split, cells)))


def tiling(patch: Cells, ranks: int) -> tuple[Cells, Cells]:
    """The mesh that gives every rank this patch, and its split. An axis of one cell stays so."""
    long = [axis for axis, count in enumerate(patch) if count > 1] or [0]
    parts = dict(zip(long, squarest_split((1,) * len(long), ranks)))
    split = tuple(parts.get(axis, 1) for axis in range(len(patch)))
    return tuple(count * ranks for count, ranks in zip(patch, split)), split


def key_of(override: str) -> str:
    return override.partition("=")[0].strip().lower()


def mesh_overrides(cells: Cells) -> list[str]:
    return [f"mesh.n{axis}={count}" for axis, count in zip("xyz", cells)]


def strong_point(ranks: int, steps: int) -> Point:
    return Point(f"ranks{ranks}", ranks, [f"time.max_steps={steps}"])


def weak_point(ranks: int, steps: int, patch: Cells) -> Point:
    """Every rank gets the same patch and the same number of steps, on a finer mesh."""
    cells, split = tiling(patch, ranks)
    point = strong_point(ranks, steps)
    point.overrides += mesh_overrides(cells)
    point.overrides += [f"parallel.ranks_{axis}={count}" for axis, count in zip("xyz", split)]
    return point


def _initial_checksum(point: Point) -> str:
    quoted = settings(point.resolved).get("initial.file")
    if not quoted:
        return ""
    checksum = hashlib.sha256()
    with open(os.path.expanduser(quoted[1:-1].replace('""', '"')), "rb") as file:
        while block := file.read(1 << 20):
            checksum.update(block)
    return checksum.hexdigest()


def _with_layout(plan: Plan, prefix: str) -> str:
    return f"{plan['setup']}\n[parallel]\n" + "".join(
        f"ranks_{axis} = {count}\n" for axis, count in zip("xyz", counts_in(plan, prefix)))


def _with_parallel(plan: Plan) -> str:
    """The program leaves [parallel] out of the setup. A layout that is left open may change."""
    return _with_layout(plan, "given_ranks_") + f"balance = {plan['balance']}\n"


def _has_fixed_patches(point: Point) -> bool:
    """A study that the first release began names its layout, and has no parallel.balance."""
    return "parallel.balance" not in settings(point.resolved)


def _up_to_date(points: Sequence[Point], fixed: bool) -> list[Point]:
    """With the defaults of any keys that the program has gained since they were resolved."""
    def text_of(plan: Plan) -> str:
        return _with_layout(plan, "ranks_") if fixed else _with_parallel(plan)

    return [dataclasses.replace(point, resolved=text_of(plan_of(point.resolved, point.ranks)))
            for point in points]


def resolve(study: Study) -> None:
    """Gives each point its whole setup, so that later edits of the file cannot reach it.

    Refuses, before anything has run or waited in a queue, a point that cannot run.
    """
    for point in study.points:
        own = {"output.dir", *map(key_of, point.overrides)}
        for override in study.overrides:
            if key_of(override) in own:
                raise ValueError(f"{override}: a {study.kind} study sets this key itself; see "
                                 "--help for its options")
        plan, = check([study.setup, *study.overrides, *point.overrides], [point.ranks])
        point.resolved = _with_parallel(plan)
    study.initial_checksum = _initial_checksum(study.points[0])


def _difference(old: Study, new: Study) -> str:
    """The first thing that tells two studies apart."""
    if [point.name for point in old.points] == [point.name for point in new.points]:
        for before, after in zip(old.points, new.points):
            was, now = settings(before.resolved), settings(after.resolved)
            for key in {**was, **now}:
                if was.get(key) != now.get(key):
                    return f"{key} was {was.get(key, 'not set')}, and is {now.get(key, 'not set')}"
        if old.initial_checksum != new.initial_checksum:
            return "initial.file has changed"
    return "its arguments were others"


def _write_json(path: Path, content: object) -> None:
    temporary = path.with_suffix(".tmp")
    temporary.write_text(json.dumps(content, indent=2) + "\n", encoding="utf-8")
    temporary.replace(path)


class Folder:
    """Holds study.json, and for each finished run POINT_REPEAT.json, a copy of its summary."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path)
        self._plan = self.path / "study.json"

    def study(self) -> Study:
        if not self._plan.is_file():
            raise ValueError(f"{self.path} holds no scaling study")
        try:
            content = json.loads(self._plan.read_text(encoding="utf-8"))
            content["points"] = [Point(**point) for point in content["points"]]
            return Study(**content)
        except (ValueError, KeyError, TypeError) as error:
            raise ValueError(f"{self._plan} is damaged: {error}") from error

    def begin(self, study: Study, resume: bool, overwrite: bool) -> None:
        if self._plan.exists():
            old = self.study()
            if overwrite:
                for point, repeat in self._runs(old, old.points):
                    self._result(point, repeat).unlink(missing_ok=True)
            elif not resume:
                raise ValueError(f"{self.path} already holds a study; go on with --resume, "
                                 "replace it with --overwrite, or choose another --output")
            elif old != study:
                self._require_same(old, study)
        self.path.mkdir(parents=True, exist_ok=True)
        _write_json(self._plan, dataclasses.asdict(study))

    def _require_same(self, old: Study, study: Study) -> None:
        fixed = all(map(_has_fixed_patches, old.points))
        old.points = _up_to_date(old.points, fixed)
        if fixed:
            study.points = _up_to_date(study.points, fixed)
        if old != study:
            raise ValueError(f"{self.path} holds a different study: {_difference(old, study)}; "
                             "replace it with --overwrite, or choose another --output")

    def summaries(self, study: Study, point: Point) -> list[Summary]:
        paths = (self._result(*run) for run in self._runs(study, [point]))
        return [json.loads(path.read_text(encoding="utf-8")) for path in paths if path.exists()]

    def keep(self, point: Point, result: Summary) -> None:
        """For a point that is not repeated."""
        _write_json(self._result(point, 1), result)

    def unfinished(self, study: Study) -> list[Point]:
        return [point for point in study.points
                if len(self.summaries(study, point)) < study.repeats]

    def measure(self, study: Study, points: Sequence[Point], launcher: Sequence[str]) -> None:
        """Makes the runs that are missing."""
        crowded = {}
        for point, repeat in self._runs(study, points):
            result = self._result(point, repeat)
            if result.exists():
                continue
            if _initial_checksum(point) != study.initial_checksum:
                raise ValueError(f"initial.file has changed since the study in {self.path} began; "
                                 "put it back, or begin again with --overwrite")
            print(f"{point.name}, run {repeat} of {study.repeats}", file=sys.stderr, flush=True)
            launch = [*launcher, "-n", str(point.ranks)]
            if point.ranks not in crowded:
                places = execute([*launch, sys.executable, "-I", "-S", cores.__file__])
                crowded[point.ranks] = cores.oversubscribed(places, point.ranks)
            summary = self._run(launch, study, point)
            _write_json(result, {**summary, "oversubscribed": crowded[point.ranks]})

    def _run(self, launch: Sequence[str], study: Study, point: Point) -> Summary:
        output = self.path / f"{point.name}.run"
        setup = output.absolute() / "setup.ini"
        output.mkdir(exist_ok=True)
        setup.write_text(pinned(point.resolved, ["time.end"]), encoding="utf-8")
        execute([*launch, program_path(), "run", str(setup),
                 *(_NO_END if study.kind == "weak" else ()),
                 *(["parallel.balance=false"] if _has_fixed_patches(point) else ()),
                 f"output.dir={output.absolute()}", "--overwrite", "--quiet"])
        summary = Run(output).summary
        if summary["ranks"] != point.ranks:
            raise LaunchError(f"{shlex.join(launch)} gave rapidity {summary['ranks']} rank(s); "
                              "the launcher must belong to the MPI that it was built with")
        if summary["status"] != "finished" or not 0 < summary["step_seconds"] < math.inf:
            raise LaunchError(f"the run in {output} {summary['status']} after {summary['steps']} "
                              "steps, and cannot be counted")
        shutil.rmtree(output)
        return summary

    def _result(self, point: Point, repeat: int) -> Path:
        return self.path / f"{point.name}_{repeat}.json"

    @staticmethod
    def _runs(study: Study, points: Sequence[Point]) -> Iterable[tuple[Point, int]]:
        """The points take turns, so that a slow spell of the machine falls on them all."""
        return ((point, repeat) for repeat in range(1, study.repeats + 1) for point in points)
