"""Figures of the problems that are not in the paper, over any solution in the setup's header."""
from __future__ import annotations

from typing import Callable

import numpy as np
from matplotlib.figure import Figure

from rapidity import Run
from rapidity.figures import View, draw, new_figure
from rapidity.plot.maps import draw_map

_KNOWN = {"color": "black", "lw": 0.7, "zorder": 3}


def _sedov(run: Run) -> Figure:
    figure = draw(list(run)[1:], View(title=""))
    for axes in figure.axes:
        for time in run.times[1:]:
            axes.axvline(1.1517 * (time / 1000)**0.4, ls=":", **_KNOWN)
    figure.axes[-1].set_yscale("log")
    figure.axes[-1].set_ylim(3e-8, 1e-6)
    return figure


def _noh(run: Run) -> Figure:
    return draw([run[-1]], View(title="", labels=["Rapidity"]))


def _fireball(run: Run) -> Figure:
    last = run[-1]
    theta = np.geomspace(last["temperature"].max(), 1e-4, 200)
    root = np.hypot(1, 1.5 * theta)
    lorentz = 100 / (2.5 * theta + root)
    flux = (theta * (1.5 * theta + root))**1.5 * np.sqrt(lorentz**2 - 1)
    radius = last.x[0] * np.sqrt(flux[0] / flux)
    figure = draw([last], View(fields=["lorentz", "temperature"], log=True, title=""))
    for axes, values in zip(figure.axes, (lorentz, theta)):
        axes.lines[0].set(linestyle="none", marker="o", fillstyle="none", markevery=2)
        axes.plot(radius, values, **_KNOWN)
    figure.axes[0].legend(["Rapidity", "steady wind"])
    return figure


def _blandford_mckee(run: Run) -> Figure:
    figure, (left, right, decline) = new_figure(1, 3, (2.9, 2.5))
    shocks = 20 / np.array(run.times)**1.5
    for snapshot, shock in zip(list(run)[1:], shocks[1:]):
        chi = 8 * shock**2 * (1 - snapshot.x / snapshot.time)
        label = rf"$\Gamma$ = {shock:.3g}"
        left.plot(chi, snapshot["lorentz"][0] * snapshot["vx"][0] / shock, label=label)
        right.plot(chi, snapshot["p"][0] / shock**2)
    chi = np.r_[1, np.linspace(1, 6)]
    left.plot(chi, np.r_[0, (2 * chi[1:])**-0.5], label="self-similar", **_KNOWN)
    right.plot(chi, np.r_[0, 2 / 3 * chi[1:]**(-17 / 12)], **_KNOWN)
    for axes, name in (left, r"$W v / \Gamma$"), (right, r"$p / \Gamma^2$"):
        axes.set(xlabel=r"$\chi$", ylabel=name, xlim=(6, 0), ylim=(0, 0.75))
    left.legend(ncols=2)
    decline.plot(run.history["time"], run.history["max_lorentz"], label="greatest $W$")
    time = np.linspace(run.times[0], run.times[-1])
    decline.plot(time, 20 / np.sqrt(2 * time**3), label=r"$\Gamma / \sqrt{2}$", **_KNOWN)
    decline.set(xlabel="$t$", ylabel="$W$")
    decline.legend()
    return figure


def _jet_breakout(run: Run) -> Figure:
    return draw([run.at(time) for time in (12, 24, 40)],
                View(log=True, xlim=(-20, 20), ylim=(0, 35), title=""))


def _jet_rotating(run: Run) -> Figure:
    return draw([run[-1]], View(fields=["rho", "vz"], title=""))


def _jet_precessing(run: Run) -> Figure:
    views = {"$y$ = 0": View(["rho"], cut=("y", 0)), "$z$ = 8": View(["rho"], cut=("z", 8)),
             "seen along $y$": View(["lorentz"], project="y", reduce="max")}
    figure, panels = new_figure(1, 3, (3.2, 2.8))
    for axes, (title, view) in zip(panels, views.items()):
        draw_map(axes, run[-1], view)
        axes.set_title(title)
    return figure


FIGURES: dict[str, Callable[[Run], Figure]] = {
    "sedov": _sedov, "noh": _noh, "fireball": _fireball, "blandford_mckee": _blandford_mckee,
    "jet_breakout": _jet_breakout, "jet_rotating": _jet_rotating,
    "jet_precessing": _jet_precessing,
}
