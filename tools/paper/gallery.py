"""A figure for each of the paper's problems, from whichever of its cases have finished."""
from __future__ import annotations

import io
from dataclasses import replace
from pathlib import Path

from matplotlib.figure import Figure
from PIL import Image

from rapidity import Run, Snapshot
from rapidity.exact import exact_solution
from rapidity.figures import View, draw, new_figure, paper_style
from rapidity.profiles import draw_profile
from rapidity.style import MARKERS

from .cases import GASES, JETS, TUBES, WAVE_CELLS, WAVES, WENOS
from .runner import is_finished

# The whole of what is drawn of each tube, and the part that is enlarged below it.
_WINDOWS = {
    "riemann1": (None, (0.3, 0.6)), "riemann2": (None, (0.85, 0.93)),
    "riemann3": (None, (0.74, 0.88)), "riemann4": (None, (0.42, 0.8)),
    "riemann5": (None, (0.91, 0.98)), "shu_osher": (None, (0.6, 0.82)),
    "blast": (None, (0.49, 0.54)),
}
_VIEWS = {
    **{f"quadrants{k}": View(log=True) for k in range(1, 6)},
    "bubble_light": View(log=False), "bubble_heavy": View(log=False),
    "dmr": View(log=False, contours=20), "kelvin_helmholtz": View(log=False),
    "jet_hot": View(log=True), "jet_cold": View(log=True),
}


def _finished(folder: Path, labels: dict[str, str]) -> dict[str, Snapshot]:
    """The last snapshot of each finished variant, by its label."""
    return {label: Run(folder / variant)[-1] for variant, label in labels.items()
            if is_finished(folder / variant)}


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
    figure.axes[0].legend()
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
            for axes, window in zip(panels[column::len(by_gas)], _WINDOWS[folder.name]):
                draw_profile(axes, snapshots, "rho", replace(view, xlim=window))
                if column:
                    axes.set_ylabel("")
        panels[column].set(title=GASES[gas], xlabel="")
    panels[0].legend(markerscale=1.5)
    return figure


def _plane(folder: Path) -> Figure | None:
    labels = GASES
    if folder.name in JETS:
        labels = {str(v): f"$v_b$ = {v}, $t$ = {end}" for v, _, end in JETS[folder.name]}
    runs = _finished(folder, labels)
    if not runs:
        return None
    return draw(list(runs.values()), replace(_VIEWS[folder.name], labels=list(runs), title=""))


def _save_compact(figure: Figure, path: Path, dpi: float, colors: int) -> None:
    """A PNG with a palette, at about a third of the size."""
    buffer = io.BytesIO()
    figure.savefig(buffer, format="png", dpi=dpi, bbox_inches="tight", pad_inches=0.04)
    path.parent.mkdir(parents=True, exist_ok=True)
    Image.open(buffer).convert("RGB").quantize(colors).save(path, optimize=True)


@paper_style()
def draw_problem(folder: Path, path: Path) -> bool:
    """Draws the runs under a problem's folder. False if none has finished."""
    is_line = folder.name in (*WAVES, *TUBES)
    figure = (_convergence if folder.name in WAVES else _tube if is_line else _plane)(folder)
    if figure is not None:
        _save_compact(figure, path, dpi=130 if is_line else 150, colors=64 if is_line else 256)
    return figure is not None
