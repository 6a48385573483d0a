"""A boundary that changes in time is followed, whatever the steps and outputs would have been.

The beams are cold and outrun every wave, so the mass gained is the time integral of rho W v.
"""
import math

import numpy as np
import pytest
from batch import Batch
from problems import cells, section
from support import assert_same_bits

FLUX = 0.9 / math.sqrt(1 - 0.9**2)
INTEGRATORS = ["ssprk3", "ssprk43", "ssprk104"]
BOX = (section("mesh", nx=50, xmax=20) + section("time", end=10)
       + section("state.beam", rho=1, vx=0.9, p=1e-6) + section("state.ambient", rho=1, p=1e-6)
       + section("initial", state="ambient") + section("boundary", right="reflect"))
# A slow stream whose density the engine varies until t = 4. By the end all that it has added is
# well inside the mesh, where the total no longer depends on the stencils at the side.
STREAM = (section("mesh", nx=100, xmax=40) + section("time", end=120)
          + section("initial", rho=1, ux="u", p=1e-5) + section("constants", u=0.05)
          + section("state.beam", rho=1, ux="u", p=1e-5) + section("boundary", left="beam"))
SHEET = (*cells(12, 24), "mesh.xmax=1.2", "mesh.ymax=2.4", "time.end=0.6", "boundary.top=reflect",
         "boundary.bottom=reflect")


def gained(output, column="D"):
    return output.history[column][-1] - output.history[column][0]


@pytest.mark.parametrize("integrator", INTEGRATORS)
@pytest.mark.parametrize("interval", [0, 0.5, 0.1, 0.37])
def test_a_late_pulse_delivers_its_mass_whatever_the_outputs(batch, interval, integrator):
    output = batch.run(BOX, "boundary.left=t > 1 && t < 2 ? beam : reflect", "mesh.nx=200",
                       f"output.interval={interval}", f"scheme.integrator={integrator}",
                       "output.history_every=1", "output.snapshots=false")
    assert gained(output) == pytest.approx(FLUX, rel=0.03)
    assert output.history["dt"][1:].min() > 1e-6


def test_a_pulse_far_shorter_than_a_step_takes_three_steps(batch):
    output = batch.run(BOX, "boundary.left=t > 1 && t < 1 + 1e-7 ? beam : reflect")
    assert gained(output) == pytest.approx(1e-7 * FLUX, rel=0.03)
    assert output.summary["steps"] == 3


def run_engine(batch, shape, *overrides):
    """The time integral of the shape, as the run measures it."""
    output = batch.run(STREAM, f"let.shape={shape}", "state.beam.rho=1 + 0.01*shape*(t < 4)",
                       *overrides)
    return gained(output) / (0.05 * 0.01), output


# Each adds well over the 1e-7 of D that the stencils at the side may add to any disturbance.
SHAPES = {
    "t > 1 && t < 1.1": 0.1,
    "t > 0 && t <= 0.25": 0.25,
    "mod(t, 0.1) < 0.02": 0.8,
    "sin(20*pi*t)^2": 2,
    "exp(-((t - 2.2)/0.05)^2)": 0.05 * math.sqrt(math.pi),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_a_weak_pulse_inside_a_state_delivers_its_integral(batch, shape):
    """The flow alone would take steps of about 3, or more."""
    for integrator in INTEGRATORS:
        integral, output = run_engine(batch, shape, f"scheme.integrator={integrator}")
        assert integral == pytest.approx(SHAPES[shape], rel=0.01)
        assert output.summary["steps"] < 1000


@pytest.mark.parametrize("integrator", INTEGRATORS)
def test_no_stage_sees_the_far_side_of_a_switch(batch, integrator):
    """Nothing may cross a wall, and an open side lets a uniform stream pass at its exact flux."""
    output = batch.run(STREAM, "boundary.left=reflect", "initial.p=1e-3", "time.end=2",
                       "boundary.right=t < 1.25 ? outflow : reflect", "output.history_every=1",
                       f"scheme.integrator={integrator}")
    assert gained(output) == pytest.approx(-0.05 * 1.25, rel=1e-10)
    assert abs(output.history["time"] - 1.25).min() < 1e-14


def test_a_strong_smooth_pulse_gives_what_short_steps_give(batch):
    pulse = (BOX, "boundary.left=beam", "state.beam.vx=0.9*exp(-((t - 5)/0.3)^2)")
    expected = gained(batch.run(*pulse, "time.max_dt=0.005"))
    for interval in 0, 1, 0.13:
        output = batch.run(*pulse, f"output.interval={interval}", "output.snapshots=false")
        assert gained(output) == pytest.approx(expected, rel=0.01)


def test_a_pulse_is_seen_through_a_derived_quantity(batch):
    direct, _ = run_engine(batch, "abs(t - 2) < 0.01")
    derived, _ = run_engine(batch, "clock.p > 0.011", "state.clock.sound_speed=0.1",
                            "state.clock.rho=1 + 9*(abs(t - 2) < 0.01)")
    assert derived == pytest.approx(direct, rel=1e-6)


@pytest.mark.parametrize("window", ["t > 0.1 + y/100 && t < 0.105 + y/100",
                                    "abs(t - 0.1 - y/8) < 0.0025",
                                    "(t - 0.1 - y/8)^2 < 0.0025^2",
                                    "abs(y - 1.25) < 0.05 && t > 0.1 && t < 0.22"])
def test_a_short_pulse_that_moves_along_a_side_is_no_sliding_front(batch, window):
    pulse = (BOX, *SHEET, f"boundary.left={window} ? beam : reflect")
    output = batch.run(*pulse)
    assert gained(output) > 0.5 * FLUX * 2.4 * 0.005
    assert gained(output) == pytest.approx(gained(batch.run(*pulse, "time.max_dt=1e-3")), rel=0.01)


@pytest.mark.parametrize("integrator", INTEGRATORS)
def test_a_slowly_sliding_front_shortens_no_step(batch, integrator):
    history = batch.run("dmr", *cells(60, 15), "time.end=2", "output.history_every=1",
                        f"scheme.integrator={integrator}").history
    steps = history["dt"][1:-1]
    assert (steps[1:] / steps[:-1]).min() > 0.75


def test_ranks_and_restarts_give_the_same_bits(batch, tmp_path):
    engine = (BOX, *cells(6, 600), "mesh.xmax=0.6", "mesh.ymax=60", "time.end=0.3",
              "boundary.left=t > 0.1 && mod(t, 0.07) < 0.02 + floor(y/20)/100 ? beam : reflect",
              "state.beam.rho=2 + sin(40*t*(1 + y/60))", "output.interval=0.1")
    whole = batch.run(*engine)
    with Batch(tmp_path, ranks=3) as parallel:
        assert_same_bits(whole.last, parallel.run(*engine).last)
    for steps in 1, 2, 5, 9, 10, 11, 0:
        pieces = batch.run(*engine, f"time.max_steps={steps}", folder="pieces")
    assert_same_bits(whole.last, pieces.last)
    assert pieces.last["step"] == whole.last["step"] > 11


@pytest.mark.parametrize("condition", ["sin(1/(t - 0.5001)) > 0", "t*t - t*t > 0"])
def test_a_boundary_that_cannot_be_followed_is_sampled_with_a_warning(cli, condition):
    output = cli.run(cli.write("box.ini", BOX), "mesh.nx=8", "time.end=1",
                     "output.history_every=9999", f"boundary.left={condition} ? beam : reflect")
    assert output.process.stderr.count("is only sampled") == 1
    assert output.summary["steps"] < 21000


def test_no_step_is_longer_than_max_dt(batch):
    history = batch.run(BOX, "time.max_dt=0.1", "output.history_every=1").history
    assert np.allclose(history["dt"][1:], np.full(100, 0.1), rtol=1e-9, atol=0)
    assert history["dt"].max() <= 0.1
