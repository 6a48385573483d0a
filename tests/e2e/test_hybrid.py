"""What the hybrid scheme promises beyond the tests that every scheme takes."""
import numpy as np
import pytest
from problems import PAPER_SCHEME, cells, exact_solution, l1_error, orders, section, show, tube
from test_oracles import Tube

HYBRID = "scheme.weno=hybrid"

# The least L1 error of rho among eight configurations of PLUTO 4.4 and Athena++ v24.0.
BEST_OF_PEERS = {1: 1.40e-2, 2: 8.26e-2, 3: 1.75e-2, 4: 1.06e-2, 5: 1.04e-1}


@pytest.mark.parametrize("number", BEST_OF_PEERS)
def test_each_tube_has_less_error_than_in_the_other_codes(batch, number):
    error = l1_error(batch.run(f"riemann{number}", *cells(800 if number == 5 else 400), HYBRID))
    show("error, over the best peer's", error, error / BEST_OF_PEERS[number])
    assert error < BEST_OF_PEERS[number]


def test_random_tubes_have_well_under_the_error_of_the_papers_scheme(batch):
    ratios = []
    for seed in range(1000, 1100):
        text = tube(*Tube(seed).states)
        hybrid, paper = (l1_error(batch.run(text, key, "output.snapshots=false"))
                         for key in (HYBRID, PAPER_SCHEME))
        ratios.append(hybrid / paper)
    mean = np.exp(np.log(ratios).mean())
    show("geometric mean, worst", mean, max(ratios))
    assert mean < 0.72


def test_the_flux_is_hllc_unless_another_is_named(cli):
    assert "riemann = hllc" in cli("check", "riemann1", HYBRID).stdout
    assert "riemann = llf" in cli("check", "riemann1", HYBRID, "scheme.riemann=llf").stdout


def test_a_nonlinear_wave_converges_at_fifth_order(batch):
    meshes = 64, 128
    errors = [l1_error(batch.run("simple_wave", *cells(n, n), HYBRID, "time.dt_power=5/4",
                                 "scheme.integrator=ssprk104")) for n in meshes]
    show("errors, order", errors, orders(errors, meshes))
    assert orders(errors, meshes) > 4.7


def test_a_tracer_is_as_sharp_as_a_contact_and_both_stay_sharp(batch):
    """Cells between 5% and 95% of a jump, after crossing the mesh twice."""
    def widths(*scheme):
        last = batch.run(
            section("mesh", nx=100) + section("time", end=4) + section("tracers", names="dye")
            + section("let", slab="abs(x - 0.5) < 0.25")
            + section("initial", rho="1 + slab", vx=0.5, p=1, **{"tracer.dye": "slab"})
            + section("boundary", left="periodic", right="periodic"), *scheme).last
        return [(abs(share - 0.5) < 0.45).sum() / 2 for share in (last["rho"] - 1,
                                                                  last["tracers/dye"])]

    (contact, tracer), (default, _) = widths(HYBRID), widths()
    show("contact, tracer, the default's contact", contact, tracer, default)
    assert tracer <= contact + 1 and contact < 0.75 * default


@pytest.mark.parametrize("speed", [0, 0.9])
def test_a_fast_fan_has_no_rarefaction_shock_at_a_small_cfl_number(cli, batch, speed):
    """The flux limiter would hide one at the usual CFL number."""
    text = tube({"rho": 1, "vx": -speed, "p": 1000}, {"rho": 1, "p": 0.01}, nx=400)
    exact = exact_solution(cli, text)["p"][0]
    errors = [abs(batch.run(text, "scheme.cfl=0.1", *scheme).last["p"][0] - exact).mean()
              for scheme in ([HYBRID], [])]
    show("errors of p", errors)
    assert errors[0] < errors[1]
