"""Nothing dips ahead of a shock, and HLLC grows no carbuncle on one."""
import numpy as np
import pytest
from problems import PAPER_SCHEME, cells, each_scheme, full, section, show

HLLC = "scheme.riemann=hllc"


def round_jet(per_unit, end):
    return ("jet_cold_axisymmetric", *cells(round(0.4 * end * per_unit), end * per_unit),
            f"mesh.xmax={0.4 * end}", f"mesh.ymax={end}", f"time.end={end}")


def deepest_dip(batch, *problem):
    """The least pressure at any step, over the least at the start."""
    least = batch.run(*problem, "output.history_every=1").history["min_p"]
    return least.min() / least[0]


@each_scheme
@pytest.mark.parametrize("problem", [
    ("dmr", *cells(64, 16)), round_jet(10, 5), full(("dmr", *cells(240, 60))),
    full(round_jet(20, 10))], ids=lambda problem: problem[0])
def test_the_pressure_does_not_dip_ahead_of_a_shock(batch, problem, scheme):
    dip = deepest_dip(batch, *problem, *scheme)
    show("least p over the ambient", dip)
    assert dip > 0.9


def test_it_dips_without_the_safeguards(batch):
    assert deepest_dip(batch, "dmr", *cells(64, 16), PAPER_SCHEME) < 0.5
    assert deepest_dip(batch, *round_jet(10, 5), PAPER_SCHEME) < 0.5


# The four-velocity of the gas ahead towards the shock, its p, the shock's speed, and a time.
SHOCKS = {"standing": (10, 1e-2, 0, 3), "standing_cold": (1, 1e-4, 0, 3),
          "slow": (3, 1e-3, 0.05, 6), "running": (0, 1e-4, 0.5, 1.6)}


def ripple_left(batch, name, *overrides):
    """The spread of rho along a plane shock that meets ripples of 1e-6."""
    u, p, speed, end = SHOCKS[name]
    nx = 200 if name == "running" else 60
    rho = batch.run(section("mesh", nx=nx, ny=16, ymax=16 / nx) + section("time", end=end)
                    + section("state.ahead", rho=1, ux=-u, p=p)
                    + section("state.rough", rho="1 + 1e-6*sin(12345*y^2 + 777*x)", ux=-u, p=p)
                    + section("state.behind", shock_into="ahead", shock_speed=speed)
                    + section("initial", state=f"x < {0.1 if speed else 0.5} ? behind : rough")
                    + section("boundary", right="rough", bottom="periodic", top="periodic"),
                    *overrides).last["rho"]
    return (np.ptp(rho, axis=0) / rho.mean(axis=0)).max()


@pytest.mark.parametrize("name", ["standing_cold", "slow", full("running")])
def test_hllc_grows_a_carbuncle_on_a_plane_shock_only_without_the_safeguards(batch, name):
    guarded, plain = ripple_left(batch, name, HLLC), ripple_left(batch, name, HLLC, PAPER_SCHEME)
    show("spread along the front", guarded, plain)
    assert guarded < 3e-3 and plain > 3e-2


@pytest.mark.parametrize("name", ["standing_cold", *map(full, ("standing", "slow", "running"))])
@pytest.mark.parametrize("others", [
    ("eos.type=ip",),
    ("scheme.variables=primitive", "scheme.weno=js", "scheme.integrator=ssprk104", "eos.type=rc"),
    ("scheme.projection=none", "scheme.weno=z", "scheme.integrator=ssprk43", "eos.type=tm"),
    ("scheme.variables=primitive", "scheme.projection=none", "scheme.weno=ao", "eos.type=synge")])
def test_hllc_grows_none_with_the_other_options(batch, name, others):
    spread = ripple_left(batch, name, HLLC, *others)
    show("spread along the front", spread)
    assert spread < 3e-3


def nose(batch, *problem):
    """How many cells the bow shock on the axis is ahead of the parabola through the rest of it."""
    output = batch.run(*problem, "eos.type=tm", "scheme.integrator=ssprk104")
    last = output.last
    pressure = last["p"][:, :last["x"].size // 8]
    front = []
    for column in pressure.T:
        level = column.max() / 4
        j = np.flatnonzero(column > level).max()
        front.append(j + (column[j] - level) / (column[j] - column[j + 1]))
    squares = last["x"][:len(front)]**2
    outer = slice(len(front) // 2, None)
    return front[0] - np.polyval(np.polyfit(squares[outer], front[outer], 1), squares[0])


@pytest.mark.full
def test_hllc_grows_a_nose_on_the_axis_only_without_the_safeguards(batch):
    guarded, plain = (nose(batch, *round_jet(40, 10), HLLC, *more) for more in ([], [PAPER_SCHEME]))
    show("cells ahead", guarded, plain)
    assert abs(guarded) < 1 and plain > 2
