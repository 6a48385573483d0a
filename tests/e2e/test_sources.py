"""[source] and [interior] against known solutions."""
import numpy as np
import pytest
from problems import INTEGRATORS, assert_admissible, cells, full, orders, section, show, sides
from support import read_snapshot


def box(end, nx=16, **state):
    """Uniform gas, with nowhere to go."""
    return (section("mesh", nx=nx) + section("time", end=end) + section("initial", **state)
            + sides("periodic") + section("output", history_every=1))


@pytest.mark.parametrize("integrator", INTEGRATORS)
def test_uniform_gravity_boosts_the_gas(batch, integrator):
    """E and m turn hyperbolically, through the angle g t. Here g = 1/2, and E starts at 5/2."""
    history = batch.run(box(2, rho=1, p=1) + section("source", gravity_x=0.3, gravity_y=-0.4),
                        f"scheme.integrator={integrator}").history
    angle = 0.5 * history["time"]
    np.testing.assert_allclose(history["E"], 2.5 * np.cosh(angle), rtol=1e-6)
    np.testing.assert_allclose(history["my"], -0.8 * 2.5 * np.sinh(angle), rtol=2e-6)
    assert history["limited_sources"][-1] == 0


@pytest.mark.parametrize("integrator, max_dt", [*((name, 0) for name in INTEGRATORS),
                                                ("ssprk3", 0.025)])
def test_cold_gas_at_rest_falls_as_dust_does(batch, integrator, max_dt):
    """Its sound would allow one step to the end. The stages heat it to under (g dt)^2, and that
    pushes on a density whose logarithm has a slope under 4 and a curvature under 40."""
    g, end = 0.01, 10
    run = batch.run(box(end, nx=64, rho="2 + sin(2*pi*x)", p=1e-13)
                    + section("source", gravity_x=g), f"scheme.integrator={integrator}",
                    f"time.max_dt={max_dt}")
    last, history = run.last, run.history
    fallen = np.log(np.cosh(g * end)) / g
    rho = (2 + np.sin(2 * np.pi * (last["x"] - fallen))) / np.cosh(g * end)
    heat = (g * history["dt"].max()) ** 2
    show("free fall", abs(last["rho"] / rho - 1).max(), (last["p"] / last["rho"]).max() / heat)
    assert (last["p"] / last["rho"]).max() < heat
    np.testing.assert_allclose(last["vx"], np.tanh(g * end), atol=4 * heat * end, rtol=0)
    np.testing.assert_allclose(last["rho"][0], rho, rtol=min(40 * heat * end**2 / 2, 0.02))
    assert history["limited_sources"][-1] > 0 and (max_dt or history["step"][-1] < 100)


def test_gravity_that_grows_from_nothing_is_followed(batch):
    last = batch.run(box(10, rho=1, p=1e-12) + section("source", gravity_x="t/100")).last
    np.testing.assert_allclose(last["vx"], np.tanh(0.5), rtol=1e-3)


@pytest.mark.parametrize("ux", [0, 0.75])
def test_cold_gas_cools_exponentially_in_its_own_time(batch, ux):
    """At rest its sound would allow one step to the end."""
    history = batch.run(box(5, rho=1, ux=ux, p=1e-7) + section("source", heating="-1.5*p")).history
    exact = 1e-7 * np.exp(-history["time"] / np.hypot(1, ux))
    show("cooling", abs(history["min_p"] / exact - 1).max(), history["step"][-1])
    np.testing.assert_allclose(history["min_p"], exact, rtol=3e-4)
    assert history["limited_sources"][-1] == 0


def test_heating_of_cold_gas_at_rest_sets_it_moving_as_in_short_steps(batch):
    text = (box(3, nx=32, rho=1, p=1e-12) + section("source", heating="0.003*(1 + cos(2*pi*x))"))
    run, careful = batch.run(text), batch.run(text, "time.max_dt=0.004")
    assert np.ptp(careful.last["rho"]) > 0.3 and run.history["step"][-1] < 150
    np.testing.assert_allclose(run.last["rho"], careful.last["rho"], rtol=1e-4)


@pytest.mark.parametrize("tau", [0.1, 1e-9])
def test_heating_comes_to_its_equilibrium_however_fast_it_is(batch, tau):
    run = batch.run(box(4, rho=1, p=3e-6) + section("source", heating=f"1.5*(1e-6 - p)/{tau}"))
    np.testing.assert_allclose(run.last["p"], 1e-6, rtol=1e-8)
    assert run.history["step"][-1] <= 161  # the steps of light
    assert (run.history["limited_sources"][-1] > 0) == (tau < 0.025)


def test_cooling_takes_all_the_heat_and_no_more(cli):
    run = cli.run(cli.write("a.ini", box(2, rho=1, p=1) + section("source", heating=-1e6)))
    assert_admissible(run)
    last = run.history[-1]
    assert last["E_in_source"] == pytest.approx(-1.5, abs=1e-12) and last["step"] <= 81
    assert "a source has been limited" in run.process.stderr


def test_heating_may_use_a_tracer(batch):
    text = (box(1, rho=1, p=1, **{"tracer.metal": 0.25}) + section("tracers", names="metal")
            + section("source", heating="6*rho*tracer.metal"))
    np.testing.assert_allclose(batch.run(text).last["p"], 2, rtol=1e-13)


ATMOSPHERES = {
    "cartesian": section("mesh", xmin=1, xmax=2),
    "stretched": section("mesh", xmin=1, xmax=2, x_spacing="log"),
    "axisymmetric": section("mesh", geometry="axisymmetric", xmin=1, xmax=2),
    "spherical": section("mesh", geometry="spherical", xmin=1, xmax=2, x_spacing="log"),
}


@pytest.mark.parametrize("mesh", ATMOSPHERES.values(), ids=ATMOSPHERES)
def test_an_atmosphere_stays_at_rest_to_fifth_order(batch, mesh):
    """dp/dx = E g, with p = rho / 100 and E = 1.015 rho."""
    text = (mesh + section("time", end=20) + section("source", gravity_x="-0.05/x^2")
            + section("state.air", rho="exp(101.5*0.05*(1/x - 1))", p="air.rho/100")
            + section("initial", state="air") + section("boundary", left="air", right="air"))
    speeds = [abs(batch.run(text, *cells(n)).last["vx"]).max() for n in (32, 64)]
    show("atmosphere", speeds)
    assert orders(speeds, (32, 64))[0] > 4.5 and speeds[1] < 1e-7


def test_smooth_sources_of_every_kind_keep_the_order(batch):
    """Each mesh has three times the cells of the last, and so shares centres with it."""
    text = (box(0.3, rho="2 + sin(2*pi*x)", vx=0.3, p=1)
            + section("state.added", rho=1, vx=-0.5, p=2)
            + section("source", gravity_x="0.3*cos(2*pi*x - t)", heating="-rho*p*(1 + t)/4",
                      inject="added", inject_rate="0.2*(1.5 + sin(2*pi*x + 3*t))"))
    rho = [batch.run(text, *cells(20 * 3**k), "scheme.integrator=ssprk104", "scheme.cfl=0.1",
                     "output.history_every=1000").last["rho"].ravel()[3**k // 2::3**k]
           for k in range(3)]
    errors = abs(np.diff(rho, axis=0)).mean(axis=1)
    show("order", orders(errors, (1, 3)))
    assert orders(errors, (1, 3))[0] > 4.5


@pytest.mark.parametrize("nx", [48, full(192)])
def test_bondi_accretion_has_its_rate(batch, nx):
    """In units of G M / c^2, with c the sound speed far away, the sonic point is at r = 1/5. For
    gamma = 7/5 the rate is 4 pi (5/8) (G M)^2 rho / c^3. The gas starts at rest."""
    c = 0.01
    history = batch.run(
        section("mesh", geometry="spherical", nx=nx, xmin=0.1, xmax=40, x_spacing="log")
        + section("eos", gamma=1.4) + section("time", end=20 / c)
        + section("state.gas", rho="(1 + 0.4/hypot(x, 0.3))^2.5", p=f"{c * c}/1.4*gas.rho^1.4")
        + section("initial", state="gas") + section("boundary", left="diode", right="gas")
        + section("source", gravity_x=f"-{c * c}/x^2") + section("output", history_every=500)
    ).history
    rate = -np.diff(history["D_in_left"][-3:])[0] / np.diff(history["time"][-3:])[0]
    show("Bondi", rate / (2.5 * np.pi * c))
    assert rate == pytest.approx(2.5 * np.pi * c, rel=0.01)


def rayleigh_taylor_rate(rho_of, g, k, height):
    """The greatest s of Rayleigh's equation, s^2 (k^2 rho w - (rho w')') = g k^2 rho' w."""
    y, dy = np.linspace(-height, height, 401, retstep=True)
    rho = rho_of((y[1:] + y[:-1]) / 2)
    inertia = (np.diag(k**2 * rho_of(y[1:-1]) * dy**2 + rho[1:] + rho[:-1])
               - np.diag(rho[1:-1], 1) - np.diag(rho[1:-1], -1))
    buoyancy, w = g * k**2 * np.diff(rho) * dy, np.ones(len(y) - 2)
    for _ in range(20):
        w = np.linalg.solve(inertia, buoyancy * w / w.max())
    return np.sqrt(w.max())


@pytest.mark.parametrize("nx", [12, full(48)])
def test_rayleigh_taylor_grows_at_the_linear_rate(batch, nx):
    """Rayleigh's fluid is incompressible, and has the inertia rho + 5 p / 2."""
    g, p, thickness = 0.001, 0.01, 0.05
    expected = rayleigh_taylor_rate(lambda y: 2 + np.tanh(y / thickness) + 2.5 * p, g, 2 * np.pi,
                                    0.75)
    run = batch.run("rayleigh_taylor", *cells(nx, 3 * nx), "mesh.xmin=0", "mesh.ymin=-0.75",
                    "mesh.ymax=0.75", f"constants.g={g}", f"constants.p0={p}",
                    f"constants.thickness={thickness}", "constants.kick=1e-6",
                    "boundary.left=reflect", "boundary.right=reflect", f"time.end={5 / expected}",
                    f"output.interval={1 / expected}")
    before, after = (np.sqrt((read_snapshot(file)["vx"] ** 2).mean())
                     for file in run.snapshots[-2:])
    show("Rayleigh-Taylor", np.log(after / before))
    assert np.log(after / before) == pytest.approx(1, rel=0.05)


@pytest.mark.parametrize("nx", [80, full(400)])
def test_a_wind_thins_as_the_square_of_the_radius_up_to_its_termination_shock(batch, nx):
    """Behind a cold wind with W >> 1, v = 1/3 and p = 2 rho W^2 / 3. From there p^(1/4) W and
    p^(3/4) W v r^2 stay the same. The gas held outside is that of a shock at r = 1/2."""
    u, shock, outside = 20, 0.5, 1.0
    v = np.roots([-1, 0, 1, -8 / 27 * (shock / outside) ** 2]).real
    v = v[v > 0].min()
    p = 2 / 3 * u**2 / shock**2 * (9 / 8 * (1 - v * v)) ** 2
    run = batch.run(
        section("mesh", geometry="spherical", nx=nx, xmin=0.1, xmax=1.2, x_spacing="log")
        + section("eos", gamma="4/3") + section("time", end=12)
        + section("state.wind", rho="1/x^2", ux=u, p="1e-5*wind.rho^(4/3)")
        + section("state.nebula", rho=p / 24, vx=f"{v}/x^2", p=p)
        + section("initial", state="x < 0.3 ? wind : nebula") + section("output", history_every=999)
        + section("interior", state=f"x < 0.13 ? wind : x > {outside} ? nebula : free"))
    r, rho, vx = (run.last[name].ravel() for name in ("x", "rho", "vx"))
    found = r[np.argmax(vx < 2 / 3)]
    show("wind", abs(rho * r**2 - 1)[r < 0.4].max(), found / shock)
    np.testing.assert_allclose(rho[r < 0.4], r[r < 0.4] ** -2, rtol=1e-3)
    assert found == pytest.approx(shock, rel=0.03)


ENGINE_ON = "abs(t - 0.35) < 0.25"


def engine(nx):
    return (section("mesh", geometry="axisymmetric", nx=nx, ny=2 * nx, xmax=0.5)
            + section("time", end=0.7) + section("initial", rho=10, p=1e-6)
            + section("boundary", bottom="reflect")
            + section("state.jet", rho=0.1, uy=np.sqrt(24), p=0.01))


@pytest.mark.parametrize("nx", [24, full(96)])
def test_an_injecting_engine_delivers_its_nominal_energy(batch, nx):
    """The jet's E is 3.115, and the rate integrates to (pi / 100)^(3/2) in space."""
    history = batch.run(engine(nx) + section(
        "source", inject="jet",
        inject_rate=f"{ENGINE_ON} ? 10*exp(-100*(x^2 + (y - 0.4)^2)) : 0")).history
    nominal = 3.115 * 10 * 0.5 * (np.pi / 100) ** 1.5
    show("injection", history["E_in_source"][-1] / nominal)
    assert history["E_in_source"][-1] == pytest.approx(nominal, rel=1e-4)


@pytest.mark.parametrize("mesh, radius", [
    (("mesh.geometry=spherical", "mesh.xmin=0.05", "mesh.ymax=pi/2", *cells(48, 4)), "x"),
    ((), "hypot(x, y)"), full(cells(96, 192), "hypot(x, y)")], ids=["sphere", "cylinder", "fine"])
def test_a_held_wind_delivers_its_nominal_energy(batch, mesh, radius):
    """Half a sphere has the luminosity 2 pi rho h W^2 v r^2. The first filling is left out."""
    across = "0" if radius == "x" else "y"
    history = batch.run(
        engine(24) + section("let", r=radius) + section("output", times=0.1001)
        + section("state.wind", rho="0.1/r^2", ux="sqrt(24)*x/r", uy=f"sqrt(24)*{across}/r",
                  p="0.01*wind.rho")
        + section("interior", state=f"r < 0.2 ? ({ENGINE_ON} ? wind : free) : free"),
        "boundary.left=reflect", *mesh).history
    energy = history["E_in_interior"]
    power = (energy[-1] - energy[history["time"] == 0.1001][0]) / 0.4999
    nominal = 2 * np.pi * 0.1 * 1.025 * 5 * np.sqrt(24)
    show("held wind", power / nominal)
    assert power == pytest.approx(nominal, rel=0.02)


def beam_power(batch, column, *keys):
    """Over the nominal rho h W^2 v pi R^2. The radius R = 1/8 is 6 cells."""
    history = batch.run(engine(24), *keys).history
    ratio = history[column][-1] / (0.7 * 0.125 * 5 * np.sqrt(24) * np.pi / 64)
    show("beam", ratio)
    return ratio


@pytest.mark.parametrize("rho", [0.1, 1000])
def test_an_injected_cylinder_delivers_the_power_of_its_beam_into_any_gas(batch, rho):
    ratio = beam_power(batch, "E_in_source", f"initial.rho={rho}", "source.inject=jet",
                       "source.inject_rate=(x < 1/8)*(y < 1/8)*jet.vy*8")
    assert ratio == pytest.approx(1, rel=0.01)


def test_a_held_beam_delivers_its_power_if_nothing_crosses_its_flank(batch):
    """At equal pressures the flank is a slip line, which HLLC holds."""
    ratio = beam_power(batch, "E_in_interior", "initial.rho=0.01", "initial.p=0.01",
                       "scheme.riemann=hllc", "interior.state=max(x, y) < 1/8 ? jet : free")
    assert ratio == pytest.approx(1, rel=0.02)


@pytest.mark.parametrize("size", [(*cells(56, 8), "time.end=3.6"), full(())])
def test_the_pulsar_gives_its_luminosity_with_no_warning(cli, size):
    run = cli.run("pulsar_wind_nebula", *size)
    history, last = run.history, run.last
    ratio = history["E_in_interior"][-1] / ((last["time"] - 3) / 2)
    show("pulsar", ratio)
    assert run.process.stderr == "" and history["cold_cells"].max() == 0
    assert ratio == pytest.approx(1, rel=0.02)
