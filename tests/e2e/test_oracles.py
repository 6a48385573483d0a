"""Random problems, under random options, are right: against the exact solution, a finer mesh, or
the same problem in another frame, in other units, or with other output settings.

A tube's error is counted in cells: its L1 norm over that of the solution moved by one cell. A
smeared jump gives about one, and a shell that the mesh cannot resolve several.
"""
import random
import shutil

import numpy as np
import pytest
from problems import cells, orders, section, show, sides, tube
from support import assert_same_bits
from test_stress import blocks, random_options

END = 0.4
# No error may be as if the solution had moved by this share of the mesh.
TENTH = 0.1


def last_of(batch, text, *overrides):
    output = batch.run(text, *overrides)
    last = output.last
    shutil.rmtree(output.folder)
    return last


def moderate_state(draw):
    """W to 10, rho from 1e-3 to 1e3, and p from 1e-6 to 1e3. One in three has shear."""
    return {"rho": 10 ** draw.uniform(-3, 3), "p": 10 ** draw.uniform(-6, 3),
            "ux": draw.choice([0, 1, -1]) * 10 ** draw.uniform(-1.5, 1),
            "uy": draw.choice([0, 0, 1]) * 10 ** draw.uniform(-1.5, 0)}


class Tube:
    def __init__(self, seed):
        self.draw = random.Random(seed)
        self.states = moderate_state(self.draw), moderate_state(self.draw)
        self.options = random_options(self.draw)

    def text(self, change=dict, nx=100, end=END):
        return tube(*map(change, self.states), nx=nx, end=end) + self.options


def variation(snapshot):
    return abs(np.diff(snapshot["rho"][0])).sum()


def cells_apart(rho, other, total_variation):
    return abs(rho - other).sum() / total_variation


@pytest.mark.parametrize("seeds", blocks(16, 800))
def test_random_tubes_approach_the_exact_solution(batch, seeds):
    """The exact solution is taken at cell centres, and on a fine mesh for its variation."""
    errors = []
    for seed in seeds:
        problem = Tube(seed)
        exact = batch.exact(problem.text(nx=2700))
        errors.append([cells_apart(last_of(batch, problem.text(nx=n))["rho"],
                                   exact["rho"][:, 1350 // n::2700 // n], variation(exact))
                       for n in (100, 300)])
        assert errors[-1][0] < TENTH * 100 and errors[-1][1] < TENTH * 300, f"seed {seed}"
    show("median and largest errors in cells", np.median(errors, axis=0), np.max(errors, axis=0))
    assert np.median(errors, axis=0).max() < 2


def boosted(state, u):
    """The state as seen by an observer with the four-velocity -u along x."""
    lorentz = np.hypot(1, np.hypot(state["ux"], state["uy"]))
    return {**state, "ux": np.hypot(1, u) * state["ux"] + u * lorentz}


def frames_apart(batch, seed, nx):
    """rho depends on x / t alone, which changes as a velocity does."""
    problem = Tube(seed)
    u = problem.draw.uniform(-0.75, 0.75)
    still = last_of(batch, problem.text(nx=nx))
    moving = last_of(batch, problem.text(lambda state: boosted(state, u), nx=nx))
    speed, v = np.clip((moving["x"] - 0.5) / END, -1, 1), u / np.hypot(1, u)
    speed = (speed - v) / (1 - speed * v)
    expected = np.interp(0.5 + END * speed, still["x"], still["rho"][0])
    return cells_apart(moving["rho"], expected, max(variation(still), variation(moving)))


@pytest.mark.parametrize("seeds", blocks(8, 400))
def test_random_tubes_are_the_same_in_a_moving_frame(batch, seeds):
    differences = [frames_apart(batch, seed, 200) for seed in seeds]
    assert max(differences) < TENTH * 200, f"seed {seeds[np.argmax(differences)]}"
    show("median and largest differences in cells", np.median(differences), max(differences))
    assert np.median(differences) < 2 + 2


@pytest.mark.parametrize("seeds", blocks(8, 400))
def test_random_tubes_are_the_same_in_any_units(batch, seeds):
    """Only rounding differs, though a flow that rings amplifies it."""
    differences = []
    for seed in seeds:
        problem = Tube(seed)
        unit, length = (10 ** problem.draw.uniform(-25, 25) for _ in range(2))
        plain = last_of(batch, problem.text())
        scaled = last_of(batch, problem.text(
            lambda state: {**state, "rho": unit * state["rho"], "p": unit * state["p"]},
            end=END * length), f"mesh.xmax={length}",
            f"initial.state=x < {length}/2 ? left : right")
        differences.append(cells_apart(scaled["rho"] / unit, plain["rho"], variation(plain)))
        assert differences[-1] < 0.01, f"seed {seed}"
    show("median and largest differences in cells", np.median(differences), max(differences))
    assert np.median(differences) < 1e-8


@pytest.mark.parametrize("seeds", blocks(8, 400))
def test_random_tubes_are_the_same_with_any_output_settings(batch, seeds):
    """Only a snapshot's time shortens a step, which may change less than the mesh's own error."""
    for seed in seeds:
        problem = Tube(seed)
        plain = last_of(batch, problem.text())
        assert_same_bits(plain, last_of(batch, problem.text(), "output.history_every=1"))
        often = last_of(batch, problem.text(), f"output.interval={problem.draw.uniform(0.05, 0.3)}")
        assert cells_apart(often["rho"], plain["rho"], variation(plain)) < 0.5, f"seed {seed}"


def smooth_flow(seed, coldest, warmest):
    """Sines in rho, p, the rapidity and the shear, on a stream with W to 20. None breaks yet."""
    draw = random.Random(seed)

    def sine(amplitude):
        return f"{amplitude}*sin(2*pi*x + {draw.uniform(0, 2 * np.pi)})"

    stream = draw.choice([0, 1, -1]) * 10 ** draw.uniform(-2, 1.3)
    theta = 10 ** draw.uniform(np.log10(coldest), np.log10(warmest))
    return (section("mesh", nx=30) + section("time", end=0.6) + sides("periodic")
            + random_options(draw) + section(
                "initial", rho=f"exp({sine(draw.uniform(0, 1))})",
                p=f"{theta}*exp({sine(draw.uniform(0, 0.2))})",
                ux=f"sinh(asinh({stream}) + {sine(10 ** draw.uniform(-3, -1))})",
                uy=sine(draw.choice([0, 10 ** draw.uniform(-3, -0.7)]))))


def smooth_errors(batch, text):
    """Of rho on 30 and 90 cells, against meshes three times finer, which share their centres."""
    rho = [last_of(batch, text, *cells(n))["rho"][0] for n in (30, 90, 270)]
    return [abs(coarse / fine[1::3] - 1) for coarse, fine in zip(rho, rho[1:])]


@pytest.mark.parametrize("seeds", blocks(8, 160))
def test_random_warm_flows_converge_at_least_at_the_third_order_of_their_steps(batch, seeds):
    for seed in seeds:
        coarse, fine = smooth_errors(batch, smooth_flow(seed, 1e-3, 10))
        assert orders([coarse.mean(), fine.mean()], (30, 90))[0] > 2.7, f"seed {seed}"


@pytest.mark.parametrize("seeds", blocks(8, 400))
def test_random_cold_flows_converge(batch, seeds):
    """The order of one flow depends on where the mesh ceases to heat it, so a median is taken."""
    found = []
    for seed in seeds:
        coarse, fine = smooth_errors(batch, smooth_flow(seed, 1e-11, 1e-3))
        assert fine.mean() < 2e-3 and fine.max() < 2e-2, f"seed {seed}"
        found.append(orders([coarse.mean(), fine.mean()], (30, 90))[0])
    show("median order", np.median(found))
    assert np.median(found) > 1
