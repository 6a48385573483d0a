"""What tracers, sharper fluxes, primitive variables and the Synge gas each promise."""
import numpy as np
import pytest
from problems import GASES, cells, each_scheme, l1_error, orders, section, show, sides, tube
from support import assert_same_bits

STIRRED = (section("mesh", nx=22, ny=19) + section("time", end=0.5) + sides("periodic")
           + section("initial", rho="x < 0.4 ? 1 : 1e-3", ux="3*sin(2*pi*y)", uy=0.5,
                     p="hypot(x - 0.5, y - 0.5) < 0.2 ? 10 : 1e-3"))
DYES = ("tracers.names=patch,ramp,even", "initial.tracer.patch=x + y < 0.8 ? 1 : 0",
        "initial.tracer.ramp=5*y - 2", "initial.tracer.even=0.3")


@each_scheme
def test_tracers_are_conserved_bounded_and_passive(batch, scheme):
    dyed = batch.run(STIRRED, *scheme, *DYES)
    assert_same_bits(dyed.last, batch.run(STIRRED, *scheme).last)
    for name in "patch", "ramp", "even":
        first, last = dyed.first[f"tracers/{name}"], dyed.last[f"tracers/{name}"]
        assert first.min() <= last.min() and last.max() <= first.max()
        assert name == "even" or abs(last - first).max() > 0.5
        assert np.ptp(dyed.history[f"tracer_{name}"]) < 1e-14 * dyed.history["D"][0]


def test_a_tracer_that_enters_only_through_a_boundary_keeps_to_its_range(batch):
    jet = batch.run("jet_cold_axisymmetric", *cells(16, 24), "mesh.xmax=2", "mesh.ymax=3",
                    "time.end=3").last["tracers/jet"]
    assert 0 <= jet.min() < 1e-9 and 0.999 < jet.max() <= 1


def test_a_smooth_tracer_converges_at_fifth_order(batch):
    """A block that the wave never reaches widens the range, so that no crest touches a bound."""
    errors = []
    for n in 32, 64:
        last = batch.run("wave", *cells(2 * n), "mesh.xmax=2", "time.end=0.2", "tracers.names=dye",
                         "initial.tracer.dye=x < 1.7 ? cos(2*pi*x) : x < 1.8 ? 2 : -2").last
        error = abs(last["tracers/dye"][0] - np.cos(2 * np.pi * (last["x"] - 0.1)))
        errors.append(error[(last["x"] > 0.45) & (last["x"] < 1.45)].mean())
    show("L1 errors, order", errors, orders(errors, (1, 2)))
    assert orders(errors, (1, 2))[0] > 4.7


@pytest.mark.parametrize("variables", ["conserved", "primitive"])
@pytest.mark.parametrize("gas", GASES)
def test_hllc_keeps_a_contact_at_rest_sharp(batch, gas, variables):
    contact = tube({"rho": 1, "p": 1}, {"rho": 10, "vy": 0.6, "p": 1}, nx=40)
    output = batch.run(contact, f"eos.type={gas}", f"scheme.variables={variables}",
                       "scheme.riemann=hllc")
    show("largest error", output.summary["linf_error"])
    assert output.summary["linf_error"] < 1e-12


@pytest.mark.parametrize("flux", ["llf", "hll", "hllc"])
@pytest.mark.parametrize("variables", ["conserved", "primitive"])
def test_cold_gas_far_ahead_of_a_shock_keeps_its_bits(batch, flux, variables):
    """Light gets no further than x = 0.7; noise that moves with the stencil would fill the mesh."""
    output = batch.run(tube({"rho": 1, "p": 1}, {"rho": 1, "p": 1e-5}, nx=400, end=0.2),
                       f"scheme.riemann={flux}", f"scheme.variables={variables}")
    ahead = output.last["x"] > 0.8
    for name in "rho", "vx", "p":
        np.testing.assert_array_equal(output.last[name][:, ahead], output.first[name][:, ahead])


def test_each_flux_is_sharper_than_the_last(batch):
    """On a slow contact, which LLF smears with the speed of the fastest wave."""
    contact = tube({"rho": 1, "vx": 0.2, "p": 1}, {"rho": 10, "vx": 0.2, "p": 1}, nx=100)
    llf, hll, hllc = (l1_error(batch.run(contact, f"scheme.riemann={flux}"))
                      for flux in ("llf", "hll", "hllc"))
    show("L1 errors", llf, hll, hllc)
    assert hllc < hll < llf


@pytest.mark.parametrize("projection", ["characteristic", "none"])
@pytest.mark.parametrize("gas", GASES[1:])
def test_primitive_variables_keep_p_and_v_flatter_across_a_density_wave(batch, gas, projection):
    def ripples(*overrides):
        last = batch.run("wave", *cells(32), "time.dt_power=1", f"eos.type={gas}", *overrides).last
        return np.array([abs(last["p"] - 1).max(), abs(last["vx"] - 0.5).max()])

    conserved = ripples()
    primitive = ripples("scheme.variables=primitive", f"scheme.projection={projection}")
    show("ripples of p and v", conserved, primitive)
    assert (primitive < conserved / 10).all()


def test_the_synge_gas_is_nearer_to_its_approximations_than_to_an_ideal_gas(batch):
    rho = {gas: batch.run("riemann3", f"eos.type={gas}").last["rho"] for gas in GASES}
    distances = {gas: abs(rho[gas] - rho["synge"]).mean() for gas in GASES[:4]}
    show("L1 distances from ideal, tm, ip, rc", list(distances.values()))
    assert 0 < distances["rc"] < distances["tm"] < distances["ip"] < distances["ideal"]
