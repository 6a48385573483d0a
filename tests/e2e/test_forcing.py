"""What [source] and [interior] promise whatever they hold: the budget, the same bits, no switch
stepped over, and clear errors."""
import numpy as np
import pytest
from batch import Batch
from problems import cells, section, sides
from support import FIELDS, assert_same_bits
from test_sides import imbalance

DYED = (*FIELDS, "tracers/dye")
STATES = (section("tracers", names="dye")
          + section("state.engine", rho=0.3, ux="1 + sin(9*t)", uy=0.5, p=0.5, **{"tracer.dye": 1})
          + section("state.added", rho=2, uy=-1, p=0.1, **{"tracer.dye": "-1 - t"}))

# An engine that moves and stops, with every source, and cooling that must be limited.
BUSY = (section("mesh", nx=37, ny=30, xmax=1.5, ymax=1) + section("time", end=0.25) + STATES
        + section("initial", rho="1 + x", p="hypot(x - 1, y - 0.5) < 0.3 ? 5 : 0.1")
        + section("boundary", left="reflect", bottom="reflect")
        + section("interior",
                  state="hypot(x - 0.4 - t/2, y - 0.5) < 0.2"
                        " ? (t > 0.05 ? (t < 0.2 ? engine : free) : free) : free")
        + section("source", gravity_x="-0.2*x", gravity_y="0.3*cos(5*t)",
                  heating="x > 1.2 ? -300*p : rho", inject="y < 0.8 ? added : free",
                  inject_rate="max(0, 0.1 - (x - 0.9)^2)*20")
        + section("output", history_every=3))
MESHES = {"plane": (), "line": cells(40), "cylinder": ("mesh.geometry=axisymmetric",),
          "stretched": ("mesh.x_spacing=1+x", "mesh.y_spacing=2-y"),
          "sphere": ("mesh.geometry=spherical", "mesh.xmin=0.3", *cells(20, 12))}


@pytest.mark.parametrize("mesh, integrator", [
    *((mesh, "ssprk3") for mesh in MESHES), ("cylinder", "ssprk43"), ("plane", "ssprk104")])
def test_mass_and_energy_balance_to_rounding(batch, mesh, integrator):
    run = batch.run(BUSY, *MESHES[mesh], f"scheme.integrator={integrator}", "scheme.cfl=0.5")
    history, dye = run.history, run.last["tracers/dye"]
    for name in "D_in_interior", "E_in_interior", "D_in_source", "E_in_source", "limited_sources":
        assert history[name][0] == 0 and abs(history[name]).max() > 1e-3, name
    assert imbalance(history) < 1e-14
    assert -1.25 <= dye.min() < -0.1 and 0.5 < dye.max() <= 1


def test_sources_are_in_the_units_of_the_setup(batch):
    def last(unit):
        return batch.run(
            section("mesh", nx=16) + section("time", end=0.5)
            + section("initial", rho=f"{unit}*(1 + x)", p=unit)
            + section("state.a", rho=unit, vx=0.5, p=unit)
            + section("interior", state="x < 0.4 ? a : free")
            + section("source", gravity_x=-0.3, heating="-p", inject="a", inject_rate="x")).last

    np.testing.assert_allclose(last(1e-24)["p"], 1e-24 * last(1)["p"], rtol=1e-11)


@pytest.mark.parametrize("mesh", ["plane", "sphere"])
def test_the_same_bits_on_any_ranks_and_across_restarts(batch, mesh):
    whole = batch.run(BUSY, *MESHES[mesh], folder=f"whole_{mesh}")
    batch.run(BUSY, *MESHES[mesh], "time.max_steps=6", folder=mesh)
    with Batch(batch.folder, ranks=3) as three:
        three.run(BUSY, *MESHES[mesh], "time.max_steps=18", "parallel.balance=shuffle", folder=mesh)
    cut = batch.run(BUSY, *MESHES[mesh], folder=mesh)
    assert whole.history["step"][-1] > 18
    assert_same_bits(cut.last, whole.last, DYED)
    assert (cut.folder / "history.csv").read_text() == (whole.folder / "history.csv").read_text()


@pytest.mark.parametrize("keys", [
    ["source.gravity_A=B > 0.5 ? 0.3 : 0"], ["source.gravity_B=B > 0.3 ? -0.1 : -0.2"],
    ["source.heating=abs(B - 0.5) < 0.2 ? -1e3*p : 0"], ["source.heating=-1e3"],
    ["source.inject=B < 0.4 ? added : free", "source.inject_rate=A < 0.5 ? 1 : 2"],
    ["interior.state=abs(B - 0.5) < 0.2 + t ? added : free"]], ids=lambda keys: keys[0])
def test_rows_that_repeat_are_copied_only_where_their_terms_repeat(batch, keys):
    """The sweep copies along y alone, and swapping the axes changes no bit."""
    def run(a, b):
        text = (section("mesh", nx=24, ny=24) + section("time", end=0.05) + sides("periodic")
                + section("tracers", names="dye") + section("initial", rho=1, p=1)
                + section("state.added", rho=2, p=3, **{"tracer.dye": 1}))
        return batch.run(text, *(key.replace("A", a).replace("B", b) for key in keys))

    one, other = run("x", "y"), run("y", "x")
    swapped = {name: other.last[name].T.copy() for name in DYED}
    swapped["vx"], swapped["vy"] = swapped["vy"], swapped["vx"]
    assert_same_bits(one.last, swapped, DYED)
    for name in one.history.dtype.names:
        if "_in_" in name or name == "limited_sources":
            assert one.history[name][-1] == other.history[name][-1], name


QUIET = (section("mesh", nx=10) + section("time", end=1000) + sides("periodic")
         + section("initial", rho=1, p=1e-12) + section("state.dense", rho=3, p=1e-12))
BLINK = "abs(t - 700) < 1e-3"


@pytest.mark.parametrize("keys, column, expected", [
    ([f"source.gravity_x={BLINK} ? 1e-3 : 0"], "mx", 2e-6),
    ([f"source.heating={BLINK} ? 1e-6 : 0"], "E_in_source", 2e-9),
    ([f"source.heating=p > 1e-20*t ? ({BLINK} ? 1e-6*rho : 0) : 0"], "E_in_source", 2e-9),
    (["source.inject=dense", f"source.inject_rate={BLINK}"], "D_in_source", 6e-3),
    ([f"source.inject={BLINK} ? dense : free", "source.inject_rate=1"], "D_in_source", 6e-3),
    (["source.inject=dense", "source.inject_rate=exp(-((t - 700)/0.01)^2)"], "D_in_source",
     0.03 * np.sqrt(np.pi)),
    ([f"interior.state={BLINK} ? dense : free"], "D_in_interior", 2),
    (["interior.state=abs(x - (t - 700)) < 0.01 ? dense : free"], "D_in_interior", 2),
], ids=lambda value: value[-1] if isinstance(value, list) else "")
def test_no_pulse_is_stepped_over(batch, keys, column, expected):
    """The gas alone would allow one step to the end."""
    last = batch.run(QUIET, *keys).history[-1]
    assert last[column] == pytest.approx(expected, rel=1e-3)
    assert last["step"] < 200


@pytest.mark.parametrize("on", ["t >= 0.25", "t > 0.25"])
def test_a_cell_is_held_from_its_switch_on_until_its_switch_off(batch, on):
    """Being released at the very end, it has had no time to change."""
    text = (section("mesh", nx=20) + section("time", end=0.5) + section("output", times=0.25)
            + section("initial", rho=1, p=1) + section("state.hot", rho=2, vx=0.5, p=9)
            + section("interior",
                      state=f"abs(x - 0.5) < 0.2 ? ({on} ? (t < 0.5 ? hot : free) : free) : free"))
    late = batch.run(text)
    from_start = batch.run(text, "time.start=0.25", "output.times=none",
                           "interior.state=abs(x - 0.5) < 0.2 ? hot : free")
    np.testing.assert_allclose(late.last["p"].ravel()[6:14], 9, rtol=1e-14)
    np.testing.assert_allclose(late.last["rho"], from_start.last["rho"], rtol=1e-9)


def test_a_moving_region_does_not_collapse_the_step(batch):
    text = (section("mesh", nx=32, ny=32) + section("time", end=0.5)
            + section("initial", rho=1, p=1) + section("state.ball", rho=5, vx=0.4, vy=0.3, p=1))
    run = batch.run(text,
                    "interior.state=hypot(x - 0.3 - 0.4*t, y - 0.3 - 0.3*t) < 0.15 ? ball : free")
    last = run.last
    inside = np.hypot(*np.meshgrid(last["x"] - 0.5, last["y"] - 0.45)) < 0.15
    np.testing.assert_allclose(last["rho"][inside], 5, rtol=1e-14)
    assert run.history["step"][-1] < 100  # light would take 80


def test_a_term_that_changes_acts_wherever_one_that_does_not_would(batch):
    """Only the first is searched for by bounds over boxes of cells."""
    def last(always):
        return batch.run(QUIET, *cells(70, 50), "time.end=0.003", "time.max_dt=0.001",
                         "state.dense.vx=x/2", "source.inject=dense",
                         f"source.inject_rate=({always})*(random(1) < 0.01)",
                         f"interior.state=({always})*dense.ux > 0.5 ? dense : free").last

    assert_same_bits(last("t < 5"), last("1"))


def test_terms_that_do_nothing_are_absent(batch):
    plain = batch.run(QUIET, "initial.vx=0.1*sin(2*pi*x)", "time.end=1")
    idle = batch.run(QUIET, "initial.vx=0.1*sin(2*pi*x)", "time.end=1", "interior.state=free",
                     "source.gravity_x=0", "source.heating=0", "source.inject=dense",
                     "source.inject_rate=0")
    assert (plain.folder / "history.csv").read_text() == (idle.folder / "history.csv").read_text()


def test_a_name_of_the_setup_hides_the_word_free(batch):
    text = QUIET.replace("state.dense", "state.free")
    assert batch.run(text, "boundary.left=free", "boundary.right=outflow",
                     "interior.state=free").last["rho"].min() == 3
    text = QUIET + section("constants", free=7)
    assert batch.run(text, "initial.rho=free").last["rho"].min() == 7


def test_an_injected_state_need_be_physical_only_where_it_has_a_rate(batch):
    last = batch.run(QUIET, "time.end=1", "state.dense.rho=x - 0.5", "source.inject=dense",
                     "source.inject_rate=x > 0.5").history[-1]
    assert last["D_in_source"] == pytest.approx(0.125, rel=1e-13)


@pytest.mark.parametrize("keys, message", [
    (["interior.state=reflect"], "are boundaries; this takes states and free"),
    (["boundary.bottom=free"], "boundary.bottom cannot be free"),
    (["source.inject=dense"], "source.inject needs source.inject_rate"),
    (["source.inject_rate=1"], "source.inject_rate needs source.inject"),
    (["source.inject=dense", "source.inject_rate=x - 0.5"], "source.inject_rate at x=0.05"),
    (["source.gravity_x=rho"], "source.gravity_x cannot use"),
    (["source.heating=sqrt(p - 1)"], "source.heating at x=0.05"),
    (["interior.state=dense", "state.dense.p=x - 0.5"], "state.dense.p at x=0.05"),
], ids=lambda value: value[-1] if isinstance(value, list) else "")
def test_bad_input_is_refused_by_name(batch, keys, message):
    with pytest.raises(AssertionError, match=message):
        batch.run(QUIET, *keys)


def test_a_formula_that_fails_later_stops_the_run_and_is_named(batch):
    with pytest.raises(AssertionError, match=r"state.dense.rho at x=0.05.*t=0\.[5-9]"):
        batch.run(QUIET, "time.end=0.9", "state.dense.rho=t < 0.5 ? 1 : -1", "interior.state=dense")


def test_a_resumed_run_may_not_gain_a_source(batch):
    batch.run(QUIET, "time.end=1", folder="plain")
    with pytest.raises(AssertionError, match="source.heating cannot change on resume"):
        batch.run(QUIET, "source.heating=1", folder="plain")


@pytest.mark.parametrize("keys, warning", [
    (["interior.state=x < 0.5 ? (abs(t - 701) < 1e-6 ? dense : free) : free"], None),
    (["source.inject=dense", "source.inject_rate=abs(t - 701) < 1e-6"], None),
    (["interior.state=x < 0.01 ? dense : free"], "never chosen: interior.state picks it"),
    (["source.inject=dense", "source.inject_rate=x > 2 + t"], "never chosen: source.inject picks"),
    (["interior.state=abs(x - 0.5) < 0.1 ? dense : free"], "only 2 cells wide in interior.state"),
], ids=lambda value: value[-1] if isinstance(value, list) else "")
def test_the_review_of_states_knows_the_interior_and_the_injection(cli, keys, warning):
    said = cli("check", cli.write("quiet.ini", QUIET), *keys).stderr
    assert warning in said if warning else said == ""


@pytest.mark.parametrize("region, keys, share", [
    ("max(x, y/2) < 0.25", ("state.jet.uy=5",), 67),
    ("(max(x, y) < 0.25)*(t > 0.5)", ("state.jet.uy=5",), 50),
    ("max(x, y) < 0.25", ("state.jet.uy=0.01",), None),
    ("y < 0.25", ("state.jet.uy=5",), None),
    ("hypot(x, y) < 0.25", ("state.jet.ux=20*x", "state.jet.uy=20*y"), None),
], ids=["beam", "late", "subsonic", "slab", "wind"])
def test_a_held_beam_is_warned_of_its_flanks(cli, region, keys, share):
    text = (section("mesh", geometry="axisymmetric", nx=24, ny=24) + section("time", end=1)
            + section("initial", rho=1, p=0.01) + section("state.jet", rho=1, p=0.01)
            + section("interior", state=f"{region} ? jet : free"))
    said = cli("check", cli.write("jet.ini", text), *keys, ranks=2 if share == 67 else 1).stderr
    assert f"jet slides along {share}% of the surface" in said if share else said == ""
