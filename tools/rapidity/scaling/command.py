"""Strong and weak scaling studies, and a model for more ranks than are at hand."""
from __future__ import annotations

import argparse
import os
import re
import shlex
import sys
from typing import Sequence

from ..arguments import fail, positive
from ..program import check, execute
from . import report
from .model import Model, counted_row, patch_points, stages_of
from .report import Curves
from .study import (Cells, Folder, Point, Study, counts_in, key_of, named, resolve, strong_point,
                    weak_point)

# Uniform regions cost less than the rest, so equal work needs a flow that has none.
_DEFAULT_SETUPS = {"strong": "dmr", "weak": "simple_wave", "model": "simple_wave"}
# By the number of axes.
_DEFAULT_PATCH: dict[int, Cells] = {2: (128, 128), 3: (32, 32, 32)}
_DEFAULT_MESHES: dict[int, list[Cells]] = {2: [(960, 240), (4096, 4096)],
                                           3: [(128, 128, 128), (512, 512, 512)]}


def _count(text: str) -> int:
    if not re.fullmatch(r"\s*0*[1-9][0-9]{0,6}\s*", text):
        raise argparse.ArgumentTypeError(f'"{text}" is not a count from 1 to 9999999')
    return int(text)


def _counts(text: str) -> list[int]:
    return sorted({_count(word) for word in text.split(",")})


def _steps(text: str) -> int:
    return 0 if text == "all" else _count(text)


def _cells(text: str) -> Cells:
    """One count stands for every axis of the setup."""
    return tuple(map(_count, text.lower().split("x", 2)))


def _command(text: str) -> list[str]:
    """A path, whatever it holds, or words as a shell splits them."""
    words = [os.path.abspath(text)] if os.path.isfile(text) else shlex.split(text)
    if not words:
        raise argparse.ArgumentTypeError("the command is empty")
    return words


def _add_launcher(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--launcher", type=_command, default="mpirun", metavar="COMMAND",
                        help='is given "-n RANKS PROGRAM ..." (%(default)s)')


def _add_folder(parser: argparse.ArgumentParser, kind: str) -> None:
    parser.add_argument("-o", "--output", default=f"runs/{kind}_scaling", metavar="FOLDER",
                        help="(%(default)s)")
    again = parser.add_mutually_exclusive_group().add_argument
    again("--resume", action="store_true", help="make only the runs that FOLDER lacks")
    again("--overwrite", action="store_true", help="replace the study in FOLDER")


def _add_network(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--latency", type=positive, default=2e-6, metavar="SECONDS",
                        help="of one message (%(default)g)")
    parser.add_argument("--bandwidth", type=positive, default=1e9, metavar="BYTES_PER_SECOND",
                        help="that each rank gets while all send (%(default)g)")


def _add_counted(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("words", nargs="*", metavar="SETUP section.key=value", help="as for rapidity run (dmr)")
    add("--ranks", type=_counts, metavar="N,N,...", default=[2**power for power in range(9)],
        help="rank counts to project to (1,2,4,...,256)")
    add("--on", type=_count, default=1, metavar="N", help="ranks that make the one run (1)")
    add("--unit", type=positive, default=6e-8, metavar="SECONDS",
        help="that a unit of work takes: step_seconds over mean_work, in the summary of a run on "
             "one rank (%(default)g)")
    _add_network(parser)
    _add_folder(parser, "counted")
    _add_launcher(parser)


def _add_study(parser: argparse.ArgumentParser, kind: str) -> None:
    add = parser.add_argument
    add("words", nargs="*", metavar="SETUP section.key=value",
        help=f"as for rapidity run ({_DEFAULT_SETUPS[kind]})")
    add("--ranks", type=_counts, metavar="N,N,...", required=kind != "model",
        default=[2**power for power in range(13)],
        help="rank counts" + (" to project to (1,2,4,...,4096)" if kind == "model" else ""))
    add("--steps", type=_steps if kind == "strong" else _count, default=100, metavar="N",
        help={"strong": 'the most steps in each run, or "all" (100)',
              "weak": "steps in each run, whatever time.end is (100)",
              "model": "steps on 4096 cells; other patches get about the same work (100)"}[kind])
    add("--repeats", type=_count, default=3, metavar="N", help="runs of each point (3)")
    _add_folder(parser, kind)
    _add_launcher(parser)
    if kind != "strong":
        add("--patch", type=_cells, metavar="NX[xNY[xNZ]]",
            help="cells of each rank in weak scaling (128x128; in 3D, 32x32x32)")
    if kind == "model":
        add("--mesh", type=_cells, action="append", metavar="NX[xNY[xNZ]]",
            help="a mesh for strong scaling; may be repeated (960x240 and 4096x4096; in 3D, cubes "
                 "of 128 and 512)")
        _add_network(parser)
    else:
        add("--submit", type=_command, metavar="COMMAND",
            help="send a job for each rank count through jobscripts/submit.sh, instead of running")


def _parse(arguments: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="rapidity-scaling", description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    parsers = {name: commands.add_parser(name, help=text, description=text, allow_abbrev=False)
               for name, text in {
                   "strong": "time one mesh on several rank counts",
                   "weak": "time the same patch per rank on several rank counts",
                   "model": "time small patches on one rank, and project to many",
                   "counted": "run once, count the work that many ranks would do, and project",
                   "measure": "make the missing runs of a study, as its jobs do",
                   "report": "write the table, CSV and figure of the runs made so far"}.items()}
    for kind in _DEFAULT_SETUPS:
        _add_study(parsers[kind], kind)
    _add_counted(parsers["counted"])
    for name in "measure", "report":
        parsers[name].add_argument("output", metavar="FOLDER")
    parsers["measure"].add_argument("--ranks", type=_counts, required=True, metavar="N,N,...")
    _add_launcher(parsers["measure"])

    # Subcommands cannot mix options with positional arguments, but their own parsers can.
    words = list(sys.argv[1:] if arguments is None else arguments)
    if not words or words[0] not in parsers:
        return parser.parse_args(words)
    return parsers[words[0]].parse_intermixed_args(words[1:], argparse.Namespace(command=words[0]))


def _setup_and_overrides(options: argparse.Namespace) -> tuple[str, list[str]]:
    overrides = [word for word in options.words if re.match(r"[\w.]+\.\w+\s*=", word)]
    setups = [word for word in options.words if word not in overrides]
    if len(setups) > 1:
        raise ValueError(f'"{setups[1]}" is not an override of the form section.key=value')
    return setups[0] if setups else _DEFAULT_SETUPS.get(options.command, "dmr"), overrides


def _complete_sizes(options: argparse.Namespace) -> None:
    """Gives --patch and --mesh a count for each axis: three, if they or the setup have a z."""
    setup, overrides = _setup_and_overrides(options)
    given = [cells for cells in (options.patch, *(getattr(options, "mesh", None) or ())) if cells]
    # The study sets these keys itself, so the setup's own need not fit one rank, or exist.
    own = {"mesh.nx": 16, **{f"parallel.ranks_{axis}": 0 for axis in "xyz"}}
    plan, = check([setup, *(word for word in overrides if key_of(word) not in own),
                   *(f"{key}={value}" for key, value in own.items()), "--plan-only"])
    axes = max(map(len, [counts_in(plan, "n"), *given]))

    def complete(cells: Cells) -> Cells:
        if axes == 3 and len(cells) != 1 and min(cells[2:], default=1) == 1:
            raise ValueError(f"{named(cells)} is flat, but the study is in 3D; write NXxNYxNZ with "
                             "NZ above 1, or one count for a cube")
        return cells * axes if len(cells) == 1 else cells

    options.patch = complete(options.patch or _DEFAULT_PATCH[axes])
    options.mesh = list(map(complete, getattr(options, "mesh", None) or _DEFAULT_MESHES[axes]))


def _plan(options: argparse.Namespace) -> Study:
    kind = options.command
    if kind in ("weak", "model"):
        _complete_sizes(options)
    if kind == "strong":
        points = [strong_point(n, options.steps) for n in options.ranks]
    elif kind == "weak":
        points = [weak_point(n, options.steps, options.patch) for n in options.ranks]
    elif kind == "model":
        points = patch_points(options.steps, len(options.patch))
    else:
        points = [Point(f"ranks{n}", n, []) for n in options.ranks]
    return Study(kind, *_setup_and_overrides(options), getattr(options, "repeats", 1), points)


def _publish(folder: Folder, curves: Curves, title: str) -> None:
    for name, rows in curves.items():
        print(f"\n{name}\n{report.table(rows)}")
    if any(row.basis == "oversubscribed" for rows in curves.values() for row in rows):
        print("\nOversubscribed ranks shared cores, so their times say nothing about scaling. "
              "Their balance and efficiency by work are counted, and hold.")
    table, figure = folder.path / "scaling.csv", folder.path / "scaling.png"
    report.write_csv(curves, table)
    report.write_figure(curves, title, figure)
    print(f"\nWrote {table} and {figure}")


def _report(folder: Folder) -> None:
    study = folder.study()
    if study.kind in ("model", "counted"):
        raise ValueError(f"{folder.path} holds a model; draw it again with {study.kind} --resume")
    runs = [found for point in study.points if (found := folder.summaries(study, point))]
    if not runs:
        raise ValueError(f"no run of the study in {folder.path} has finished yet")
    for point in folder.unfinished(study):
        print(f"rapidity-scaling: warning: runs on {point.ranks} rank(s) are still missing",
              file=sys.stderr)
    builds = sorted({f"{run['version']} with {run['simd']}" for found in runs for run in found})
    if len(builds) > 1:
        print(f"rapidity-scaling: warning: the runs are not alike: {', '.join(builds)}",
              file=sys.stderr)
    title = (f"{study.kind.capitalize()} scaling of {os.path.basename(study.setup)} "
             f"({runs[0][0]['integrator']}, {runs[0][0]['simd']})")
    print(f"{title}. Median runs; phases are in ms a step, and ms/step leaves out io.")
    rows = report.compared([report.measured_row(found) for found in runs])
    _publish(folder, {study.kind: rows}, title)


def _publish_model(folder: Folder, curves: Curves, options: argparse.Namespace, more: str) -> None:
    title = (f"A model, not a measurement: latency {options.latency * 1e6:g} microseconds, "
             f"bandwidth {options.bandwidth / 1e9:g} GB/s a rank, {more}")
    print(title)
    _publish(folder, curves, title)


def _project(folder: Folder, study: Study, options: argparse.Namespace) -> None:
    runs = [folder.summaries(study, point) for point in study.points]
    patches = [report.measured_row(found) for found in runs]
    integrator = runs[0][0]["integrator"]
    model = Model(patches, stages_of(study.points[0]), options.latency, options.bandwidth,
                  (study.setup, *study.overrides))
    curves = model.project(options.mesh, options.patch, options.ranks)
    print(f"Measured on one rank ({integrator}, {runs[0][0]['simd']})\n"
          f"{report.table(patches)}\n")
    _publish_model(folder, curves, options, integrator)


def _project_counts(folder: Folder, study: Study, options: argparse.Namespace) -> None:
    if folder.unfinished(study):
        launch = [*options.launcher, "-n", str(options.on)] if options.on > 1 else []
        plans = check([study.setup, *study.overrides, "--work"], options.ranks, launch)
        for point, plan in zip(study.points, plans):
            folder.keep(point, plan)
    plans = [folder.summaries(study, point)[0] for point in study.points]
    rows = [counted_row(plan, options.unit, options.latency, options.bandwidth) for plan in plans]
    _publish_model(folder, {os.path.basename(study.setup): report.compared(rows)}, options,
                   f"{options.unit * 1e9:g} ns a unit of work, {plans[0]['integrator']}")


def _submit(folder: Folder, study: Study, submit: Sequence[str]) -> None:
    for point in folder.unfinished(study):
        command = [*submit, "--ranks", str(point.ranks), "scaling_point",
                   os.path.abspath(folder.path)]
        print(f"{point.name}: {execute(command).strip()}", flush=True)
    print(f"When the jobs are done: rapidity-scaling report {shlex.quote(str(folder.path))}")


def _conduct(folder: Folder, options: argparse.Namespace) -> None:
    study = _plan(options)
    resolve(study)
    folder.begin(study, options.resume, options.overwrite)
    if getattr(options, "submit", None):
        _submit(folder, study, options.submit)
        return
    if study.kind == "counted":
        _project_counts(folder, study, options)
        return
    folder.measure(study, study.points, options.launcher)
    if study.kind == "model":
        _project(folder, study, options)
    else:
        _report(folder)


def _measure(folder: Folder, options: argparse.Namespace) -> None:
    study = folder.study()
    if study.kind == "counted":
        raise ValueError(f"{folder.path} holds a model; go on with counted --resume")
    if unknown := set(options.ranks) - {point.ranks for point in study.points}:
        raise ValueError(f"the study in {folder.path} has no point on {min(unknown)} rank(s)")
    folder.measure(study, [point for point in study.points if point.ranks in options.ranks],
                   options.launcher)


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parse(arguments)
    folder = Folder(options.output)
    try:
        if options.command == "report":
            _report(folder)
        elif options.command == "measure":
            _measure(folder, options)
        else:
            _conduct(folder, options)
    except (ValueError, OSError) as error:
        return fail("rapidity-scaling", error)
    except KeyboardInterrupt:
        print("rapidity-scaling: interrupted; --resume goes on from here", file=sys.stderr)
        return 1
    return 0
