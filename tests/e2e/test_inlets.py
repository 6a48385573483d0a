"""A prescribed side delivers the flux of its Riemann problem, whatever waves that has."""
import pytest
from problems import section, show, tube

# The prescribed state, the gas inside, a time before any wave returns, and the tolerance. A strong
# rarefaction is taken along the shock adiabat, which is off by a few percent.
INLETS = {
    "slow beam": ({"rho": 0.01, "vx": 0.3, "p": 1e-4}, {"rho": 1, "p": 1e-4}, 16, 0.02),
    "light beam": ({"rho": 1e-4, "vx": 0.99, "p": 1e-2}, {"rho": 10, "p": 1e-2}, 2, 0.02),
    "pushed back": ({"rho": 1, "vx": 0.1, "p": 1}, {"rho": 1, "p": 3}, 2, 0.02),
    "reservoir": ({"rho": 1, "p": 10}, {"rho": 1, "p": 1}, 2, 0.04),
    "choked": ({"rho": 1, "p": 0.01}, {"rho": 0.01, "p": 1e-5}, 8, 0.04),
}


@pytest.mark.parametrize("name", INLETS)
@pytest.mark.parametrize("options", [("eos.type=ideal",), ("eos.type=rc", "scheme.weno=hybrid")],
                         ids=["default", "hybrid"])
def test_the_mass_that_enters_is_that_of_the_exact_solution(batch, name, options):
    outside, inside, end, tolerance = INLETS[name]
    exact = batch.exact(tube(outside, inside, nx=1001), options[0])
    flux = (exact["rho"] * exact["lorentz"] * exact["vx"])[0, 500]
    history = batch.run(
        section("mesh", nx=200, xmax=4) + section("time", end=end) + section("initial", **inside)
        + section("state.outside", **outside) + section("boundary", left="outside"),
        *options).history
    show("mass over the exact one", history["D_in_left"][-1] / (flux * end))
    assert history["D_in_left"][-1] == pytest.approx(flux * end, rel=tolerance)
