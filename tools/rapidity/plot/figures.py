"""Figures of snapshots and runs. Each is a Matplotlib Figure, to adjust and then `save`."""
from __future__ import annotations

import os
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Any, Sequence

from matplotlib.animation import FFMpegWriter, PillowWriter
from matplotlib.figure import Figure

from ..errors import OutputError
from ..run import Run
from ..snapshot import Snapshot
from .distribution import distribution
from .history import history
from .maps import map_fields, maps
from .profiles import profile_fields, profiles
from .style import new_figure, paper_style, save
from .view import View, as_shown, cut_positions, is_signed, value_range, widen_if_uniform

__all__ = ["View", "distribution", "draw", "history", "movie", "new_figure",
           "paper_style", "save"]


def _is_map(snapshots: Sequence[Snapshot], view: View) -> bool:
    return all(shown.dimensions == 2 and not cut_positions(shown, view)
               for shown in as_shown(snapshots, view))


def draw(snapshots: Sequence[Snapshot], view: View = View()) -> Figure:
    """Maps or profiles, by the dimensions that view.cut and view.project leave."""
    if "z" in view.cuts and all(snapshot.z.size == 1 for snapshot in snapshots):
        raise ValueError(f"{snapshots[0].path} has one cell along z; cut at x or y")
    if not _is_map(snapshots, view):
        return profiles(snapshots, view)
    if view.reference:
        raise ValueError("a reference is drawn in profiles, not in maps; give a cut")
    return maps(snapshots, view)


def _steady(frames: Sequence[Sequence[Snapshot]], view: View) -> View:
    """A view whose scales hold every frame, so that they do not flicker."""
    is_map = _is_map(frames[0], view)
    ranges = dict(view.ranges)
    for name in map_fields(view) if is_map else profile_fields(frames[0][0], view):
        if name in ranges or (view.ylim and not is_map):
            continue
        signed = is_signed(name, frames[0][0])
        log = bool(view.log) and not signed
        low, high = value_range((s for frame in frames for s in as_shown(frame, view)), name, log)
        low, high = widen_if_uniform(low, high)
        if is_map:
            ranges[name] = (-max(-low, high), max(-low, high)) if signed else (low, high)
        elif log:
            ranges[name] = (low / 1.5, high * 1.5)
        else:
            margin = 0.05 * (high - low)
            ranges[name] = (low - margin, high + margin)
    return replace(view, ranges=ranges)


def _writer(path: Path, fps: float) -> Any:
    if path.suffix.lower() == ".gif":
        return PillowWriter(fps=fps)
    if path.suffix.lower() != ".mp4":
        raise ValueError(f"{path}: a movie's name must end in .mp4 or .gif")
    if not FFMpegWriter.isAvailable():
        raise ValueError(f"{path}: MP4 needs ffmpeg; install it, or name a .gif file")
    return FFMpegWriter(fps=fps, codec="h264")


@paper_style()
def movie(runs: Sequence[Run], path: str | os.PathLike[str], view: View = View(),
          fps: float = 10, dpi: float = 150) -> None:
    """A frame for each snapshot of the first run, with the nearest of each other run beside it."""
    path = Path(path)
    writer = _writer(path, fps)
    series = [list(run) for run in runs]
    for run, snapshots in zip(runs, series):
        if not snapshots:
            raise OutputError(f"{run.folder} holds no snapshots")
    frames = [[min(snapshots, key=lambda s: abs(s.time - first.time)) for snapshots in series]
              for first in series[0]]
    view = _steady(frames, view)
    screen = Figure(figsize=draw(frames[0], replace(view, exact=False)).get_size_inches())
    path.parent.mkdir(parents=True, exist_ok=True)
    # An earlier movie of this name stays until the new one is whole.
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        partial = Path(folder).resolve() / f"movie{path.suffix}"
        with writer.saving(screen, str(partial), dpi):
            for frame in frames:
                writer.fig = draw(frame, view)
                writer.fig.set_size_inches(screen.get_size_inches())
                writer.grab_frame()
        partial.replace(path)
