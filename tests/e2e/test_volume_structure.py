"""Symmetry, conservation and the copying of rows, in three dimensions."""
import numpy as np
import pytest
from problems import INTEGRATORS, SCHEMES, cells, each_scheme, full, section, show
from support import assert_same_bits
from test_sides import imbalance, inflows
from volumes import FIELDS, ORDERS, all_sides, centred, cube, laid, moving, spelt, upright

DYED = (*FIELDS, "tracers/dye")
other_schemes_in_full = pytest.mark.parametrize(
    "scheme", [(), *map(full, list(SCHEMES.values())[1:])], ids=SCHEMES)

# A blast in cold gas that is sheared, with no symmetry.
EXPLOSION = (centred(11, 9, 8) + section("time", end=0.2) + section("tracers", names="dye")
             + section("initial", rho="a + 2*b - c < 0.1 ? 1 : 0.01",
                       p="hypot(a - 0.1, b + 0.05, c) < 0.17 ? 100 : 1e-4",
                       **moving("1 + 2*sin(9*b)", "-0.7 + c", "2*cos(7*a)", "u"),
                       **{"tracer.dye": "a*b + c"}))

# Every kind of side, an inlet that sways, a held region and every source.
BUSY = (EXPLOSION + section("output", history_every=3)
        + section("state.beam", rho=0.3, p=0.05, **moving(0.5, "sin(9*t)", 3, "u"),
                  **{"tracer.dye": 1})
        + section("boundary", **{"{c0}": "hypot(a - 0.05, b) < 0.2 ? beam : reflect",
                                 "{c1}": "diode", "{a0}": "b + c < 0.03 ? outflow : reflect",
                                 "{a1}": "outflow", "{b0}": "diode", "{b1}": "beam"})
        + section("interior", state="hypot(a + 0.2, b, c) < 0.1 ? beam : free")
        + section("source", heating="c > 0.1 ? -30*p*lorentz : rho", inject="beam",
                  inject_rate="max(0, 0.02 - (c + 0.1)^2)*20",
                  **moving("-0.2*a", 0.1, "0.3*cos(5*t) + b", "gravity_")))
# The search for the steps that these need runs one way along each axis, and so has no symmetry.
MOVING = ("boundary.back=hypot(a - t/4, b) < 0.2 ? beam : reflect",
          "interior.state=hypot(a + 0.2, b, c - t) < 0.1 ? beam : free")
STRETCH = ("mesh.{a}_spacing=1 + {a}", "mesh.{b}_spacing=exp(-{b})", "mesh.{c}_spacing=2 + {c}")


def run_laid(batch, text, axes, *keys):
    return batch.run(laid(text, axes), *(spelt(key, axes) for key in keys))


def assert_same_in_orientations(batch, text, orientations, *keys, names=DYED):
    expected = upright(run_laid(batch, text, "xyz", *keys).last)
    for axes in orientations:
        assert_same_bits(upright(run_laid(batch, text, axes, *keys).last, axes), expected, names)


@other_schemes_in_full
def test_exchanging_axes_changes_no_bit(batch, scheme):
    assert_same_in_orientations(batch, BUSY, ORDERS[1:], *scheme)


@other_schemes_in_full
def test_exchanging_stretched_axes_changes_no_bit(batch, scheme):
    assert_same_in_orientations(batch, BUSY, ["yzx", "xzy"], *scheme, *STRETCH)


@other_schemes_in_full
def test_a_mirror_changes_no_bit_of_the_flow_and_a_tracer_by_rounding(batch, scheme):
    expected = upright(run_laid(batch, BUSY, "xyz", *scheme).last)
    for axes in "Xyz", "xYz", "xyZ":
        found = upright(run_laid(batch, BUSY, axes, *scheme).last, axes)
        assert_same_bits(found, expected, FIELDS)
        gap = abs(found["tracers/dye"] - expected["tracers/dye"]).max()
        show("mirrored tracer", gap)
        assert gap < 1e-12


@other_schemes_in_full
def test_walls_stand_for_the_mirrored_whole_to_the_bit(batch, scheme):
    text = section("time", end=0.4) + section(
        "initial", rho="1 + x^2 + 2*z^2", p="hypot(x, y/2, z) < 0.4 ? 30 : 0.01", ux="x*(1 + y^2)",
        uy="-y/2", uz="z*abs(x)")
    whole = batch.run(text, *cube(16), *(f"mesh.{axis}min=-1" for axis in "xyz"), *scheme).last
    part = batch.run(text + section("boundary", left="reflect", bottom="reflect", back="reflect"),
                     *cube(8), *scheme).last
    assert_same_bits(part, {name: whole[name][8:, 8:, 8:] for name in FIELDS}, FIELDS)


@each_scheme
@pytest.mark.parametrize("counts", [(45, 1, 1), full((21, 4, 1)), full((21, 3, 4))], ids=str)
def test_a_tube_has_the_same_bits_along_x_y_and_z(batch, scheme, counts):
    text = (centred(*counts) + section("time", end=0.5)
            + section("initial", state="a < 0 ? hot : cold")
            + section("state.hot", rho=1, p=1e3, **moving(0.2, 0.5, -0.3))
            + section("state.cold", rho=2, p=1e-6, **moving(0, 0, 0.8)))
    assert_same_in_orientations(batch, text, ORDERS[1:], *scheme, names=FIELDS)


@other_schemes_in_full
def test_a_smooth_plane_flow_extended_along_z_is_that_of_two_dimensions(batch, scheme):
    keys = ("simple_wave", *cells(20, 24), "time.dt_power=1", "time.max_dt=0.004", *scheme)
    flat, deep = batch.run(*keys), batch.run(*keys, "mesh.nz=4")
    assert deep.summary["steps"] == flat.summary["steps"]
    assert not deep.last["vz"].any() and not np.ptp(deep.last["rho"], axis=0).any()
    gaps = [abs(deep.last[name] - flat.last[name]).max() for name in ("rho", "vx", "vy", "p")]
    show("extended along z", gaps)
    assert max(gaps) < 1e-13


@other_schemes_in_full
@pytest.mark.parametrize("setup", ["quadrants1", full("quadrants2"), full("quadrants3")])
def test_shocks_extended_along_z_are_those_of_two_dimensions(batch, scheme, setup):
    """The limiters share a step out among the axes, so z must be too deep to take a share."""
    keys = (setup, *cells(24, 24), "time.max_dt=0.004", "time.end=0.2", *scheme)
    flat, deep = batch.run(*keys), batch.run(*keys, "mesh.nz=2", "mesh.zmax=1e20")
    assert deep.summary["steps"] == flat.summary["steps"]
    gaps = [abs(deep.last[name] - flat.last[name]).max() / abs(flat.last[name]).max()
            for name in ("rho", "vx", "vy", "p")]
    show("shocks extended along z", gaps)
    assert max(gaps) < 1e-10


@other_schemes_in_full
@pytest.mark.parametrize("kind, totals", [("periodic", ("D", "mx", "my", "mz", "E", "tracer_dye")),
                                          ("reflect", ("D", "E", "tracer_dye"))])
def test_boxes_conserve_to_rounding_while_the_limiters_work(batch, scheme, kind, totals):
    run = batch.run(laid(EXPLOSION) + all_sides(kind), *scheme)
    history, before, after = run.history, run.first["tracers/dye"], run.last["tracers/dye"]
    drifts = [np.ptp(history[name]) / history["E" if name[0] in "mE" else "D"][0]
              for name in totals]
    show("drifts", drifts)
    assert history["limited_states"][-1] + history["limited_fluxes"][-1] > 0
    assert max(drifts) < 1e-14
    assert before.min() <= after.min() and after.max() <= before.max()


@pytest.mark.parametrize("integrator", [INTEGRATORS[0], *map(full, INTEGRATORS[1:])])
@pytest.mark.parametrize("keys", [(), STRETCH], ids=["uniform", "stretched"])
def test_mass_and_energy_balance_to_rounding(batch, integrator, keys):
    history = run_laid(batch, BUSY, "xyz", f"scheme.integrator={integrator}", *MOVING,
                       *keys).history
    assert len(inflows(history, "E")) == 8
    assert all(abs(history[name][-1]) > 1e-5 for name in inflows(history, "E"))
    assert imbalance(history) < 1e-14


@other_schemes_in_full
@pytest.mark.parametrize("state", [
    {"rho": 0.7, "vx": 0.3, "vy": 0.6, "vz": 0.5, "p": 1.3},
    {"rho": 1e-3, "ux": 70, "uy": 30, "uz": 50, "p": 1e-8}], ids=["warm", "cold"])
def test_a_uniform_flow_and_an_inlet_equal_to_it_stay_uniform_to_the_bit(batch, scheme, state):
    run = batch.run(section("time", end=0.8) + section("state.gas", **state)
                    + section("initial", state="gas")
                    + section("boundary", left="gas", back="x < y ? gas : outflow"),
                    *cube(7), "mesh.z_spacing=1+z", *scheme)
    assert run.summary["steps"] > 3
    assert all(np.ptp(run.last[name]) == 0 for name in FIELDS)
    assert_same_bits(run.first, run.last, FIELDS)


QUIET = (section("mesh", nx=10, ny=14, nz=15) + section("time", end=0.05)
         + section("tracers", names="dye, noise") + section("initial", rho=1, p=1)
         + section("state.added", rho=2, vz=0.2, p=3, **{"tracer.dye": 1}))


@pytest.mark.parametrize("keys", [
    ["initial.p=hypot(x, A - 0.5) < 0.3 ? 9 : 1"], ["initial.vz=A < 0.5 && x < 0.5 ? 0.3 : 0"],
    ["initial.p=y < 0.5 && z < 0.5 ? 9 : 1", "mesh.A_spacing=1 + A"],
    ["initial.p=B < 0.5 ? 9 : 1", "initial.tracer.dye=A < 0.5", "mesh.A_spacing=1 + A"],
    ["boundary.left=A < 0.5 ? added : reflect"], ["boundary.SIDE=A > 0.5 ? added : outflow"],
    ["initial.vB=-0.5", "boundary.SIDE=A > 0.5 ? reflect : diode"],
    ["source.gravity_B=A > 0.5 ? 0.3 : 0"], ["source.gravity_A=A > 0.3 ? -0.1 : -0.2"],
    ["source.heating=abs(A - 0.5) < 0.2 ? -1e3*p : 0"],
    ["source.inject=A < 0.4 ? added : free", "source.inject_rate=B < 0.5 ? 1 : 2"],
    ["interior.state=abs(A - 0.5) < 0.2 + t ? added : free"]], ids=lambda keys: keys[-1])
@pytest.mark.parametrize("scheme", [pytest.param((), id="default"),
                                    full(SCHEMES["primitive"]), full(SCHEMES["hybrid"])])
def test_copying_rows_changes_no_bit(batch, keys, scheme):
    """A tracer of noise makes every row differ, and changes nothing in the flow."""
    for a, b, side in ("y", "z", "back"), ("z", "y", "bottom"):
        own = [key.replace("SIDE", side).replace("A", a).replace("B", b) for key in keys]
        copied = batch.run(QUIET, *own, *scheme)
        computed = batch.run(QUIET, *own, *scheme, "initial.tracer.noise=random(1)",
                             "state.added.tracer.noise=random(2)")
        assert np.ptp(copied.last["p"]) > 0
        assert_same_bits(copied.last, computed.last, DYED)
        for name in set(copied.history.dtype.names) - {"tracer_noise"}:
            assert copied.history[name][-1] == computed.history[name][-1], name
