"""The command rapidity-plot."""
from __future__ import annotations

import argparse
import re
import shutil
import sys
import warnings
from dataclasses import replace
from pathlib import Path
from typing import Sequence

from ..arguments import fail, finite, positive
from ..formula import split_list
from ..run import Run
from ..snapshot import REDUCTIONS, Snapshot
from . import figures

_EXAMPLES = """\
fields: rho, vx, vy, vz, p, lorentz, speed, temperature, sound_speed, mach, proper_mach, schlieren,
ux, uy, uz, four_velocity, enthalpy, hw, energy, the run's tracers, or a formula in these; with
--history, the columns of history.csv

examples:
  rapidity-plot runs/dmr
  rapidity-plot runs/dmr -f rho,schlieren --xlim 2 3.2 -o stem.pdf
  rapidity-plot runs/js runs/aoi --label WENO-JS --label WENO-AOI
  rapidity-plot runs/jet_hot -f "hw,log10(p/rho)" --length-unit "0.1 pc"
  rapidity-plot runs/jet_hot --movie
  rapidity-plot runs/jet_precessing --slice z=4 -f rho,vz
  rapidity-plot runs/jet_precessing --project y --reduce max -f lorentz
"""


def _cuts(text: str) -> list[tuple[str, float | None]]:
    cuts = []
    for cut in text.replace(" ", "").split(","):
        axis, equals, position = cut.partition("=")
        axis = {"r": "x", "theta": "y"}.get(axis, axis)
        if axis not in ("x", "y", "z"):
            raise argparse.ArgumentTypeError(f'write x=NUMBER, y=NUMBER or z=NUMBER, not "{cut}"')
        cuts.append((axis, finite(position) if equals else None))
    return cuts


def _axes(text: str) -> str:
    axes = text.replace(",", "")
    if not 1 <= len(set(axes) & set("xyz")) == len(axes) <= 2:
        raise argparse.ArgumentTypeError(f'write x, y or z, or two of them, not "{text}"')
    return axes


def _add_choice_of_data(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("paths", nargs="+", type=Path, metavar="PATH",
                        help="a run's folder, or a snapshot")
    parser.add_argument("-f", "--field", action="append", default=[], metavar="NAME[,NAME]",
                        help="what to draw (a map: rho; a profile: rho, velocity and p)")
    which = parser.add_mutually_exclusive_group()
    which.add_argument("--time", type=finite, metavar="T", help="the snapshot nearest to T")
    which.add_argument("--index", type=int, default=-1, metavar="N",
                       help="the snapshot with N in its name; below 0, counted from the end (-1)")
    which.add_argument("--movie", action="store_true", help="every snapshot, as a movie")
    which.add_argument("--history", action="store_true", help="history.csv against time")
    parser.add_argument("--distribution", action="store_true",
                        help="the energy above each four-velocity, or each value of the fields")
    parser.add_argument("--cut", "--slice", type=_cuts, default=[],
                        metavar="y=Y[,z=Z]",
                        help="a profile through a 2D run, or a plane or line of a 3D one; an axis "
                             "alone cuts at the centre; theta=ANGLE is a ray of a sphere")
    parser.add_argument("--project", type=_axes, metavar="AXIS",
                        help="a 3D run as seen along x, y or z; two axes give a profile")
    parser.add_argument("--reduce", choices=REDUCTIONS,
                        help="what a projection takes along each line of sight (mean)")
    parser.add_argument("--no-exact", action="store_true", help="leave the exact solution out")
    parser.add_argument("--reference", type=Path, metavar="PATH",
                        help="a finer run to draw in the exact solution's place, at the same time")
    parser.add_argument("--no-verify", dest="verify", action="store_false",
                        help="draw files that are damaged or were edited, despite their checksums")


def _add_look(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--log", action=argparse.BooleanOptionalAction,
                        help="logarithmic values (in maps, if they span a wide range)")
    parser.add_argument("--log-x", action=argparse.BooleanOptionalAction,
                        help="a logarithmic position, radius or time (in profiles over decades)")
    parser.add_argument("--mirror", action=argparse.BooleanOptionalAction,
                        help="reflect a map about its left edge, or a wedge about its axis")
    parser.add_argument("--own-scales", action="store_true",
                        help="give each of several maps its own colour scale")
    parser.add_argument("--contours", type=int, default=0, metavar="N", help="N contour lines")
    for name, what in (("range", "values"), ("xlim", "horizontal axis"), ("ylim", "vertical axis")):
        parser.add_argument(f"--{name}", type=finite, nargs=2, metavar=("LOW", "HIGH"),
                            help=f"limits of the {what}")
    parser.add_argument("--length-unit", metavar="LENGTH",
                        help='the setup\'s unit of length, such as "1e9 cm"; positions and times '
                             "are then physical, in the options too")
    parser.add_argument("--time-unit", metavar="NAME", help="s, d, yr, kyr... (to suit the length)")
    parser.add_argument("--colormap", metavar="NAME", help="one of Matplotlib's")
    parser.add_argument("--label", action="append", default=[], metavar="TEXT",
                        help="once for each PATH (its folder's name)")
    parser.add_argument("--title", metavar="TEXT", help="(the time)")


def _parse(arguments: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="rapidity-plot", description="Draws runs of Rapidity, and prints the file's name.",
        epilog=_EXAMPLES, formatter_class=argparse.RawDescriptionHelpFormatter, allow_abbrev=False)
    # By itself argparse takes -1e-3 for an option.
    setattr(parser, "_negative_number_matcher", re.compile(r"-\.?\d"))
    _add_choice_of_data(parser)
    _add_look(parser)
    parser.add_argument("-o", "--output", type=Path, metavar="FILE",
                        help=".png, .pdf or .svg; .mp4 or .gif for a movie (in the run's folder)")
    parser.add_argument("--dpi", type=positive, help="dots per inch (300; 150 for a movie)")
    parser.add_argument("--fps", type=positive, default=10, help="frames per second (10)")
    options = parser.parse_args(arguments)
    options.field = [name for names in options.field for name in split_list(names)]
    for name in ("range", "xlim", "ylim"):
        if (limits := getattr(options, name)) and limits[0] >= limits[1]:
            parser.error(f"--{name}: LOW must be below HIGH")
    if options.distribution and (options.movie or options.history or options.cut or options.range
                                 or options.project or options.reference):
        parser.error("--distribution cannot go with --movie, --history, --cut, --project, --range "
                     "or --reference")
    if options.reduce and not options.project:
        parser.error("--reduce needs --project AXIS")
    if options.history and options.project:
        parser.error("--history cannot go with --project")
    if options.contours < 0:
        parser.error("--contours: N cannot be negative")
    if options.range and not options.field and not options.history:
        options.field = ["rho"]
    return options


def _snapshot(path: Path, verify: bool, time: float | None, index: int = -1) -> Snapshot:
    if not path.exists():
        raise ValueError(f"{path}: no such folder or file")
    if not path.is_dir():
        return Snapshot(path, verify)
    run = Run(path, verify)
    if time is not None:
        return run.at(time)
    return run[index] if index < 0 else run.numbered(index)


def _view(options: argparse.Namespace) -> figures.View:
    if options.reference and (options.movie or options.history):
        raise ValueError("--reference is for a profile at one time; name the run as another PATH")
    if options.range and not options.field:
        raise ValueError("with --history, --range needs the columns that it is for, as in -f min_p")
    return figures.View(
        fields=options.field, labels=options.label, title=options.title, log=options.log,
        ranges={name: options.range for name in options.field if options.range},
        xlim=options.xlim, ylim=options.ylim, contours=options.contours,
        colormap=options.colormap, mirror=options.mirror, cut=dict(options.cut) or None,
        exact=not options.no_exact, own_scales=options.own_scales, log_x=options.log_x,
        length_unit=options.length_unit, time_unit=options.time_unit,
        project=options.project or "", reduce=options.reduce or "mean")


def _output(options: argparse.Namespace, stem: str, suffix: str = ".png") -> Path:
    """By default beside a lone input, and in the working folder for several."""
    first: Path = options.paths[0]
    name = re.sub(r"[^\w.-]+", "_", "_".join([stem, *options.field]))[:200] + suffix
    if options.output is None:
        beside = first if first.is_dir() else first.parent
        return beside / name if len(options.paths) == 1 else Path(name)
    output: Path = options.output
    if output.is_dir():
        return output / name
    return output if output.suffix else output.with_suffix(suffix)


def _kind(options: argparse.Namespace, snapshot: Snapshot) -> str:
    """The start of a figure's name, which differs for the views of a volume from each side."""
    if options.distribution:
        return "distribution"
    if options.project:
        return f"{options.reduce or 'mean'}_{options.project}"
    if options.cut and snapshot.dimensions == 3:
        return "cut_" + "".join(sorted(dict(options.cut)))
    return "cut" if options.cut else "plot"


def _plot(options: argparse.Namespace) -> Path:
    view = _view(options)
    time_unit = view.units.time
    if options.movie:
        output = _output(options, "movie", ".mp4" if shutil.which("ffmpeg") else ".gif")
        figures.movie([Run(path, options.verify) for path in options.paths], output, view,
                      options.fps, options.dpi or 150)
        return output
    if options.history:
        figure = figures.history([Run(path) for path in options.paths], view)
        output = _output(options, "history")
    else:
        time = None if options.time is None else options.time / time_unit
        snapshots = [_snapshot(path, options.verify, time, options.index) for path in options.paths]
        if options.reference:
            reference = _snapshot(options.reference, options.verify, snapshots[0].time)
            view = replace(view, reference=reference)
        figure = (figures.distribution if options.distribution else figures.draw)(snapshots, view)
        stem = snapshots[0].path.stem if len(snapshots) == 1 else "comparison"
        output = _output(options, stem.replace("snapshot", _kind(options, snapshots[0])))
    figures.save(figure, output, options.dpi or 300)
    return output


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parse(arguments)
    try:
        with warnings.catch_warnings(record=True) as caught:
            output = _plot(options)
    except (ValueError, IndexError, OSError) as error:
        return fail("rapidity-plot", error)
    for message in dict.fromkeys(str(warning.message) for warning in caught):
        print(f"rapidity-plot: warning: {message}", file=sys.stderr)
    print(output)
    return 0
