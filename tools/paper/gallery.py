"""A figure for each of the gallery's problems, from whichever of its cases have finished."""
from __future__ import annotations

import io
from dataclasses import replace
from pathlib import Path

import numpy as np
from matplotlib.collections import QuadMesh
from matplotlib.figure import Figure
from PIL import Image

from rapidity import Run, Snapshot
from rapidity.exact import exact_solution
from rapidity.figures import View, draw, new_figure, paper_style
from rapidity.plot.profiles import draw_profile
from rapidity.plot.style import MARKERS

from .cases import GASES, JETS, TUBES, WAVE_CELLS, WAVES, WENOS
from .others import FIGURES
from .runner import is_finished

# The part of each tube that is enlarged below the whole.
_WINDOWS = {
    "riemann1": (0.37, 0.5), "riemann2": (0.85, 0.93), "riemann3": (0.75, 0.87),
    "riemann4": (0.53, 0.65), "riemann5": (0.92, 1), "shu_osher": (0.64, 0.83),
    "blast": (0.503, 0.53),
}
_VIEWS = {
    **{f"quadrants{k}": View(log=True) for k in range(1, 6)},
    "bubble_light": View(log=False), "bubble_heavy": View(log=False),
    "dmr": View(log=False, contours=20, own_scales=True), "kelvin_helmholtz": View(log=False),
    "jet_hot": View(log=True), "jet_cold": View(log=True),
}


def _finished(folder: Path, labels: dict[str, str]) -> dict[str, Snapshot]:
    """The last snapshot of each finished variant, by its label."""
    return {label: Run(folder / variant)[-1] for variant, label in labels.items()
            if is_finished(folder / variant)}


def _add_legend(figure: Figure) -> None:
    lines = figure.axes[0].lines
    figure.legend(handles=list(lines), ncols=len(lines), loc="upper center",
                  bbox_to_anchor=(0.5, 0), fontsize="medium", markerscale=1.5)


def _convergence(folder: Path) -> Figure | None:
    figure, panels = new_figure(1, len(GASES), (2.3, 2.5))
    for axes, (gas, title) in zip(panels, GASES.items()):
        for marker, (weno, label) in zip(MARKERS, WENOS.items()):
            runs = {cells: folder / f"{gas}-{weno}-{cells}" for cells in WAVE_CELLS}
            errors = {cells: Run(run).summary["l1_error"] for cells, run in runs.items()
                      if is_finished(run)}
            if errors:
                axes.loglog(errors.keys(), errors.values(), marker=marker, fillstyle="none",
                            lw=0.7, label=label)
        if not axes.lines:
            axes.remove()
            continue
        cells, error = axes.lines[-1].get_xydata()[-1]
        axes.loglog([cells / 3, cells], [3**5 * error / 4, error / 4], "k--", lw=0.7,
                    label="fifth order")
        axes.set_xticks(WAVE_CELLS, map(str, WAVE_CELLS))
        axes.set_xticks([], minor=True)
        axes.set(title=title, xlabel="cells")
    if not figure.axes:
        return None
    figure.axes[0].set_ylabel(r"$L_1$ error of $\rho$")
    _add_legend(figure)
    return figure


def _tube(folder: Path) -> Figure | None:
    by_gas = {gas: _finished(folder, {f"{gas}-{weno}": label for weno, label in WENOS.items()})
              for gas in GASES}
    by_gas = {gas: runs for gas, runs in by_gas.items() if runs}
    if not by_gas:
        return None
    figure, panels = new_figure(2, len(by_gas), (2.4, 2.1))
    for column, (gas, runs) in enumerate(by_gas.items()):
        snapshots = list(runs.values())
        fine = _finished(folder, {f"{gas}-reference": "fine"}).get("fine")
        with exact_solution(snapshots[0]) as exact:
            view = View(labels=list(runs), reference=exact or fine)
            for axes, window in zip(panels[column::len(by_gas)], (None, _WINDOWS[folder.name])):
                draw_profile(axes, snapshots, "rho", replace(view, xlim=window))
                if column:
                    axes.set_ylabel("")
        panels[column].set(title=GASES[gas], xlabel="")
    _add_legend(figure)
    return figure


def _plane(folder: Path) -> Figure | None:
    labels = GASES
    if folder.name in JETS:
        labels = {str(v): f"$v_b$ = {v}, $t$ = {end}" for v, _, end in JETS[folder.name]}
    runs = _finished(folder, labels)
    if not runs:
        return None
    return draw(list(runs.values()), replace(_VIEWS[folder.name], labels=list(runs), title=""))


def _other(folder: Path) -> Figure | None:
    run = folder / "default"
    return FIGURES[folder.name](Run(run)) if is_finished(run) else None


def _save_compact(figure: Figure, path: Path) -> None:
    """A PNG with a palette, at about a third of the size."""
    buffer = io.BytesIO()
    figure.savefig(buffer, format="png", dpi=150, bbox_inches="tight", pad_inches=0.04)
    picture = Image.open(buffer).convert("RGB")
    if maps := {drawn.cmap.name: drawn.cmap for axes in figure.axes
                for drawn in (*axes.images, *axes.findobj(QuadMesh))}:
        # A palette fitted to the pixels would leave bands in the rarer part of the scale.
        steps = np.linspace(0, 1, 192 // len(maps))
        scale = np.vstack([colours(steps, bytes=True)[:, :3] for colours in maps.values()])
        under_contours = (scale[::6, :] * 0.45).astype(np.uint8)
        greys = np.linspace(0, 255, 32).astype(np.uint8).repeat(3).reshape(-1, 3)
        palette = Image.new("P", (1, 1))
        palette.putpalette(np.vstack([greys[::-1], scale, under_contours]).tobytes())
        picture = picture.quantize(palette=palette, dither=Image.Dither.NONE)
    else:
        picture = picture.quantize(128)
    path.parent.mkdir(parents=True, exist_ok=True)
    picture.save(path, optimize=True)


@paper_style()
def draw_problem(folder: Path, path: Path) -> bool:
    """Draws the runs under a problem's folder. False if none has finished."""
    setup = folder.name
    figure = (_convergence if setup in WAVES else _tube if setup in TUBES
              else _other if setup in FIGURES else _plane)(folder)
    if figure is not None:
        _save_compact(figure, path)
    return figure is not None
