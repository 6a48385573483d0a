"""Conservation, uniformity and symmetry."""
import numpy as np
import pytest
from problems import cells, each_scheme, full, section, show, sides
from support import FIELDS, assert_same_bits

BOX = section("mesh", nx=21, ny=18) + section("time", end=0.6)
EXPLOSION = section("initial", rho="x + 2*y < 1.4 ? 1 : 0.01", ux="1 + 2*sin(2*pi*y)", uy=-0.7,
                    p="hypot(x - 0.3, y - 0.6) < 0.2 ? 100 : 1e-4")


def transposed(snapshot):
    return {"rho": snapshot["rho"].T, "p": snapshot["p"].T,
            "vx": snapshot["vy"].T, "vy": snapshot["vx"].T}


@each_scheme
@pytest.mark.parametrize("kind, totals", [("periodic", ("D", "mx", "my", "E")),
                                          ("reflect", ("D", "E"))])
def test_boxes_conserve_to_rounding_while_the_limiters_work(batch, scheme, kind, totals):
    history = batch.run(BOX + EXPLOSION + sides(kind), *scheme).history
    drifts = [np.ptp(history[name]) / history["D" if name == "D" else "E"][0] for name in totals]
    show("drifts", drifts)
    assert history["limited_states"][-1] + history["limited_fluxes"][-1] > 0
    assert max(drifts) < 1e-14


@each_scheme
@pytest.mark.parametrize("state", [
    {"rho": 0.7, "vx": 0.3, "vy": 0.6, "p": 1.3}, {"rho": 1e-3, "ux": 70, "uy": 30, "p": 1e-8},
], ids=["warm", "cold"])
def test_a_uniform_flow_and_an_inlet_equal_to_it_stay_uniform_to_the_bit(batch, scheme, state):
    output = batch.run(
        BOX + section("state.gas", **state) + section("initial", state="gas")
        + section("boundary", left="gas", bottom="abs(x - 0.5) < 0.2 ? gas : outflow"), *scheme)
    assert output.summary["steps"] > 3
    assert all(np.ptp(output.last[name]) == 0 for name in FIELDS)
    assert_same_bits(output.first, output.last)


@each_scheme
@pytest.mark.parametrize("n", [26, full(100)])
def test_symmetry_about_the_diagonal_holds_to_the_bit(batch, scheme, n):
    for number in 2, 3, 4, 5:
        last = batch.run(f"quadrants{number}", *cells(n, n), *scheme).last
        assert_same_bits(last, transposed(last))


@each_scheme
def test_a_tube_is_the_same_along_x_and_along_y(batch, scheme):
    def run(along, across, mesh):
        return batch.run(
            section("time", end=0.4) + section("initial", state=f"{along} < 0.5 ? a : b")
            + section("state.a", rho=1, p=1e3, **{f"v{along}": 0.2, f"v{across}": 0.5})
            + section("state.b", rho=2, p=1e-6), *cells(*mesh), *scheme).last

    assert_same_bits(run("x", "y", (75, 1)), transposed(run("y", "x", (1, 75))))
    assert_same_bits(run("x", "y", (45, 5)), transposed(run("y", "x", (5, 45))))


@each_scheme
def test_walls_stand_for_the_mirrored_whole_to_the_bit(batch, scheme):
    text = section("time", end=0.2) + section(
        "initial", rho="1 + 0.3*cos(pi*x)*cos(pi*y)", p="1 + 0.2*cos(pi*x) + 0.1*cos(pi*y)",
        vx="0.2*sin(pi*x)*(2 + cos(pi*y))", vy="-0.3*sin(pi*y)*cos(pi*x)")
    whole = batch.run(text + sides("periodic"), *cells(32, 32), "mesh.xmin=-1", "mesh.ymin=-1",
                      *scheme).last
    part = batch.run(text + sides("reflect"), *cells(16, 16), *scheme).last
    assert_same_bits(part, {name: whole[name][16:, 16:] for name in FIELDS})
