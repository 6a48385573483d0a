"""Errors and orders on smooth flows and shock tubes."""
import io

import numpy as np
import pytest
from problems import (GASES, INTERPOLATIONS, PAPER_SCHEME, assert_admissible, cells, each_option,
                      each_scheme, exact_solution, full, l1_error, orders, show, table)
from support import ROOT

# Fourth order in time, with dt ~ dx^(5/4), keeps pace with fifth order in space in few steps.
FEW_STEPS = ("scheme.integrator=ssprk104", "time.dt_power=5/4")
each_interpolation = pytest.mark.parametrize("weno", INTERPOLATIONS)

# The paper prints five digits, and does not say how it lands on the end time.
TABLE_TOLERANCE = 1e-3
# wave_low_density ends within one step on up to 56 cells. A step of ssprk3 damps a unit sine that
# moves on by the phase z by z^4 / 24, and the mean of |sin| is 2 / pi.
ONE_STEP_LINF = (0.99 * 0.01)**4 / 24
ONE_STEP_L1 = ONE_STEP_LINF * 2 / np.pi


def ours_and_the_papers(cli, case, setup, weno):
    paper = table("accuracy_tables")
    paper = paper[(paper["case"] == case) & (paper["weno"] == weno)]
    text = cli("converge", setup, PAPER_SCHEME, f"scheme.weno={weno}", "--cells", "8,24,40,56,72",
               "--csv").stdout
    ours = np.genfromtxt(io.StringIO(text), delimiter=",", names=True)
    assert list(ours["cells"]) == list(paper["n"])
    for norm in "l1", "linf":
        show(f"{norm}, % from the paper", 100 * (ours[f"{norm}_error"] / paper[norm] - 1))
        np.testing.assert_allclose(ours[f"{norm}_order"][1:],
                                   orders(ours[f"{norm}_error"], paper["n"]), atol=1e-5)
    return ours, paper


@each_interpolation
def test_converge_reproduces_the_first_table_of_the_paper(cli, weno):
    ours, paper = ours_and_the_papers(cli, 1, "wave", weno)
    for norm in "l1", "linf":
        np.testing.assert_allclose(ours[f"{norm}_error"], paper[norm], rtol=TABLE_TOLERANCE)


@each_interpolation
def test_the_second_table_differs_only_by_the_error_in_time(cli, batch, weno):
    """On 56 and 72 cells the paper lies between our errors with and without that of the steps."""
    ours, paper = ours_and_the_papers(cli, 2, "wave_low_density", weno)
    np.testing.assert_allclose(ours["l1_error"][:3], paper["l1"][:3], rtol=TABLE_TOLERANCE)
    np.testing.assert_allclose(ours["linf_error"], paper["linf"], rtol=TABLE_TOLERANCE,
                               atol=ONE_STEP_LINF)
    short = [batch.run("wave_low_density", *cells(n), PAPER_SCHEME, f"scheme.weno={weno}",
                       "scheme.cfl=0.02") for n in (56, 72)]
    in_space = np.array([l1_error(output) for output in short])
    show("L1 errors with short steps, order", in_space, orders(in_space, (56, 72)))
    assert (in_space < paper["l1"][3:]).all() and (paper["l1"][3:] < ours["l1_error"][3:]).all()
    assert orders(in_space, (56, 72))[0] > 4.95
    single = batch.run("wave_low_density", *cells(56), PAPER_SCHEME, f"scheme.weno={weno}")
    assert single.summary["steps"] == 1
    assert abs(single.last["rho"] - short[0].last["rho"]).mean() == pytest.approx(ONE_STEP_L1,
                                                                                  rel=0.02)


@pytest.mark.parametrize("safeguards", ["true", "false"])
@pytest.mark.parametrize("weno, power, order", [
    *((weno, 6, 4.7) for weno in INTERPOLATIONS), ("aoi", 2, 2)])
def test_the_order_holds_while_both_limiters_act(batch, weno, power, order, safeguards):
    """A trough that touches vacuum as x^power. A limiter there moves a state or flux by no more
    than the density of the cells around, dx^power: so a sixth power costs no order, and a parabola
    leaves two.
    """
    meshes = (32, 128)
    outputs = [batch.run("wave", *cells(n), f"initial.rho=1e-12 + sin(pi*(x - 0.5*t))^{power}",
                         "time.end=0.1", *FEW_STEPS, f"scheme.weno={weno}",
                         f"scheme.safeguards={safeguards}") for n in meshes]
    errors = [l1_error(output) for output in outputs]
    show("L1 errors, order", errors, orders(errors, meshes))
    for output in outputs:
        assert_admissible(output)
        assert output.history["limited_fluxes"][-1] > 0
        assert output.history["limited_states"][-1] > 0 or power == 2
    assert orders(errors, meshes)[0] > order


@pytest.mark.parametrize("gas", GASES)
@pytest.mark.parametrize("meshes, overrides", [
    ((24, 48), ("constants.ky=-1", "time.end=0.1")), full((32, 64, 128, 256), ())])
def test_an_oblique_nonlinear_wave_converges_at_fifth_order(batch, gas, meshes, overrides):
    errors = [l1_error(batch.run("simple_wave", *cells(n, n), f"eos.type={gas}", *FEW_STEPS,
                                 *overrides)) for n in meshes]
    show("L1 errors, orders", errors, orders(errors, meshes))
    assert orders(errors, meshes)[-1] > 4.7


@each_scheme
@pytest.mark.parametrize("safeguards", ["true", "false"])
def test_every_option_keeps_fifth_order_on_a_nonlinear_wave(batch, scheme, safeguards):
    meshes = (32, 128)
    errors = [l1_error(batch.run("simple_wave", *cells(n), "constants.ky=0", *scheme,
                                 f"scheme.safeguards={safeguards}")) for n in meshes]
    show("L1 errors, order", errors, orders(errors, meshes))
    assert orders(errors, meshes)[0] > 4.7


@pytest.mark.parametrize("boundary", ["periodic", "wave"])
@pytest.mark.parametrize("integrator, expected", [("ssprk3", 3), ("ssprk43", 3), ("ssprk104", 4)])
def test_integrators_have_their_order_in_time(batch, integrator, expected, boundary):
    """On one mesh, against a far smaller step. The `wave` boundary changes at every stage.

    WENO-JS alone has weights that are smooth functions of the data, as an order in time assumes.
    """
    *coarse, reference = [
        batch.run("simple_wave", *cells(32), "constants.ky=0", "time.dt_power=1", "scheme.weno=js",
                  f"scheme.integrator={integrator}", f"scheme.cfl={cfl}",
                  f"boundary.left={boundary}", f"boundary.right={boundary}").last["rho"]
        for cfl in (0.1, 0.05, 0.01)]
    errors = [abs(rho - reference).mean() for rho in coarse]
    show("errors, order", errors, orders(errors, (1, 2)))
    assert orders(errors, (1, 2))[0] == pytest.approx(expected, abs=0.25)


def test_exact_writes_the_star_states_of_a_tube(cli):
    """The expected values, for tube 1 with the RC gas, come from a Riemann solver that a model
    wrote outside this repository.
    """
    exact = exact_solution(cli, (ROOT / "setups" / "riemann1.ini").read_text(), "eos.type=rc")
    for cell, rho in (60, 0.43363113006), (120, 2.6175645879):
        assert [exact[name][0, cell] for name in ("rho", "vx", "p")] == pytest.approx(
            [rho, -0.20799982673, 3.279819265], rel=1e-9)


@pytest.mark.parametrize("number, nx, expected", [
    (1, 400, 2.62e-2), (2, 400, 7.48e-2), (3, 400, 2.78e-2), (4, 400, 1.54e-2), (5, 800, 7.57e-2)])
def test_shock_tubes_are_as_accurate_as_an_independent_code(batch, number, nx, expected):
    """The expected errors come from a model's separate code for the paper's scheme."""
    error = l1_error(batch.run(f"riemann{number}", *cells(nx), PAPER_SCHEME))
    show("L1 error", error)
    assert error == pytest.approx(expected, rel=0.05)


@each_option
@pytest.mark.parametrize("n", [200, full(400)])
def test_the_safeguards_add_no_more_than_3_percent_to_the_error_of_a_tube(batch, option, n):
    for number in range(1, 6):
        guarded, plain = (l1_error(batch.run(f"riemann{number}", *cells(n), option, *more))
                          for more in ([], [PAPER_SCHEME]))
        assert guarded < 1.03 * plain, f"riemann{number}"


@pytest.mark.parametrize("gas", GASES)
@pytest.mark.parametrize("meshes", [(100, 300), full((200, 400, 800, 1600))])
def test_shock_tubes_approach_the_exact_solution(batch, gas, meshes):
    """Contacts allow order 5/6 at best, and the error at a shock varies with its place in a cell.

    No mesh here resolves the shells of tubes 2 and 5.
    """
    for number in range(1, 6):
        errors = [l1_error(batch.run(f"riemann{number}", *cells(n), f"eos.type={gas}"))
                  for n in meshes]
        show(f"riemann{number}", errors)
        assert orders(errors, meshes).mean() > (0.3 if number in (2, 5) else 0.6)


@pytest.mark.parametrize("setup, meshes, fine, share", [
    ("shu_osher", (100, 400), 1200, 0.005), ("blast", (250, 1000), 2000, 0.2),
    full("shu_osher", (200, 800), 8000, 0.003), full("blast", (500, 2000), 16000, 0.1)])
def test_problems_with_no_exact_solution_approach_a_fine_run(batch, setup, meshes, fine, share):
    reference = batch.run(setup, *cells(fine), "scheme.integrator=ssprk104").last["rho"]
    errors = []
    for n in meshes:
        output = batch.run(setup, *cells(n))
        assert_admissible(output)
        errors.append(abs(output.last["rho"] - reference.reshape(n, -1).mean(axis=1)).mean())
    show("L1 differences, mean rho", errors, reference.mean())
    assert errors[1] < min(errors[0] / 2, share * reference.mean())
