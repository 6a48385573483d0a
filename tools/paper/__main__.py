"""The command line of tools/paper.sh."""
from __future__ import annotations

import argparse
import csv
import fnmatch
import sys
from pathlib import Path

from rapidity import Run

from .cases import SPHERES, TURNING_JETS, Case, all_cases, as_shipped
from .runner import Runner, is_finished


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="tools/paper.sh", allow_abbrev=False,
        description="Runs the paper's cases and draws them. After an interrupt, the same command "
                    "continues where it stopped.")
    parser.add_argument("words", nargs="*", metavar="CASE | section.key=value",
                        help="the cases, in order: dmr, dmr/tm, 'quadrants*/rc', 1d or 2d (all "
                             "of the paper's); and overrides for each")
    parser.add_argument("-o", "--output", type=Path, metavar="FOLDER",
                        help="for the runs (runs/paper, or runs/paper-quick)")
    parser.add_argument("--figures", type=Path, metavar="FOLDER",
                        help="for the figures (figures/ in the output folder)")
    parser.add_argument("-j", "--jobs", type=int, default=1, metavar="K",
                        help="cases side by side (1)")
    parser.add_argument("-n", "--ranks", type=int, default=1, metavar="N",
                        help="MPI ranks for each 2D or 3D case (1)")
    parser.add_argument("--quick", action="store_true", help="tiny meshes, to try the command")
    parser.add_argument("--spherical", action="store_true",
                        help="the gallery's explosions and jet, in place of the paper's cases")
    only = parser.add_mutually_exclusive_group()
    only.add_argument("--draw", action="store_true", help="only draw what has finished")
    only.add_argument("--list", action="store_true", help="only list the cases and their state")
    return parser


def _select(cases: list[Case], pattern: str) -> list[Case]:
    return [case for case in cases
            if pattern == f"{case.dimensions}d"
            or any(fnmatch.fnmatchcase(name, pattern) for name in (case.name, case.setup))]


def _write_errors(folder: Path, cases: list[Case], path: Path) -> None:
    summaries = {case.name: Run(folder / case.name).summary for case in cases
                 if is_finished(folder / case.name)}
    rows = [(name, summary["l1_error"], summary["linf_error"])
            for name, summary in summaries.items() if summary.get("l1_error") is not None]
    if rows:
        with path.open("w", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows([("case", "l1", "linf"), *rows])
        print(path)


def _draw(folder: Path, cases: list[Case], figures: Path) -> bool:
    from .gallery import draw_problem  # Matplotlib is slow to import, and --list has no use for it

    drawn = False
    for setup in dict.fromkeys(case.setup for case in cases):
        if draw_problem(folder / setup, figures / f"{setup}.png"):
            print(figures / f"{setup}.png", flush=True)
            drawn = True
    return drawn


def main() -> int:
    parser = _parser()
    options = parser.parse_intermixed_args()
    if min(options.jobs, options.ranks) < 1:
        parser.error("--jobs and --ranks must be at least 1")
    overrides = dict(word.split("=", 1) for word in options.words if "=" in word)
    folder = options.output or Path("runs/paper-quick" if options.quick else "runs/paper")
    paper, spheres = all_cases(options.quick), as_shipped(SPHERES, options.quick)
    every, chosen = paper + spheres + as_shipped(TURNING_JETS, options.quick), {}
    for pattern in [word for word in options.words if "=" not in word] or ["*"]:
        preferred = spheres if options.spherical else paper
        if not (matches := _select(preferred, pattern) or _select(every, pattern)):
            parser.error(f'no case matches "{pattern}"; --list names them')
        chosen.update({case.name: case for case in matches})
    cases = list(chosen.values())

    if options.list:
        for case in cases:
            print(case.name, "finished" if is_finished(folder / case.name) else "pending")
        return 0
    runner = Runner(folder, options.ranks, options.jobs, overrides)
    unfinished = [] if options.draw else runner.run(cases)
    if runner.interrupted:
        print(f"Interrupted with {len(unfinished)} cases to go; the same command continues.")
        return 130
    drawn = _draw(folder, cases, options.figures or folder / "figures")
    _write_errors(folder, every, folder / "errors.csv")
    if unfinished:
        print("Not finished:", *(case.name for case in unfinished), file=sys.stderr)
    elif not drawn:
        print(f"None of these cases has finished in {folder}", file=sys.stderr)
    return 0 if drawn and not unfinished else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except OSError as error:
        sys.exit(f"paper.sh: {error}")
