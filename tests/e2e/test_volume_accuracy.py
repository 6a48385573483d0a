"""Three dimensions and three velocities against exact solutions, and against one dimension."""
import numpy as np
import pytest
from problems import GASES, PAPER_SCHEME, full, l1_error, orders, section, show, tube
from volumes import all_sides, cube

HYBRID = "scheme.weno=hybrid"
DIAGONAL_WAVE = (
    section("time", end=0.1, dt_power="5/4") + section("scheme", integrator="ssprk104")
    + section("state.background", rho=1, vx=0.3, vy=-0.2, vz=0.1, p=1)
    + section("initial", wave_on="background", wave_amplitude=0.2, wave_length="1/sqrt(3)",
              wave_angle=45, wave_elevation="atan(sqrt(1/2))*180/pi")
    + all_sides("periodic") + section("exact", type="simple_wave"))
STRETCH = tuple(f"mesh.{axis}_spacing=1 + 0.2*cos(2*pi*{axis} + {phase})"
                for phase, axis in enumerate("xyz"))


@pytest.mark.parametrize("scheme, stretch, sizes, least", [
    (PAPER_SCHEME, STRETCH, (14, 20), 4), (HYBRID, (), (16, 20), 4),
    *(full(scheme, stretch, (24, 48, 72), 4.7)
      for scheme in (PAPER_SCHEME, HYBRID) for stretch in ((), STRETCH))])
def test_a_nonlinear_wave_along_the_diagonal_has_fifth_order(batch, scheme, stretch, sizes, least):
    errors = [l1_error(batch.run(DIAGONAL_WAVE, *cube(n), scheme, *stretch)) for n in sizes]
    show(f"diagonal wave, {scheme}", errors, orders(errors, sizes))
    assert orders(errors, sizes)[-1] > least


@pytest.mark.parametrize("gas", [GASES[0], *map(full, GASES[1:])])
@pytest.mark.parametrize("scheme", [full("scheme.weno=aoi"), HYBRID])
@pytest.mark.parametrize("left, right", [
    ({"rho": 1, "vx": 0.5, "vy": 0.3, "vz": -0.4, "p": 1},
     {"rho": 0.125, "vy": -0.2, "vz": 0.6, "p": 0.1}),
    ({"rho": 1, "vx": 0.5, "vy": 0.6, "p": 1}, {"rho": 2, "vx": -0.4, "vz": 0.7, "p": 1}),
    ({"rho": 1, "vx": -0.3, "vy": 0.4, "vz": 0.5, "p": 10},
     {"rho": 10, "vx": 0.4, "vy": 0.5, "vz": -0.4, "p": 20}),
], ids=["blast", "collision", "parting"])
def test_tubes_with_both_tangential_velocities_converge(batch, gas, scheme, left, right):
    """Shocks converge at first order, and contacts at about 5/6."""
    errors = []
    for nx in 100, 900:
        keys = (tube(left, right, nx), f"eos.type={gas}", scheme)
        found, exact = batch.run(*keys).last, batch.exact(*keys)
        errors.append([abs(found[name] - exact[name]).mean() / np.ptp(exact[name])
                       for name in ("rho", "vx", "vy", "vz", "p")])
    show(f"tangential tube, {gas}, {scheme}", *errors)
    assert max(errors[1]) < 0.005
    assert (np.divide(*errors) > 9 ** 0.6).all()


BLAST = (section("time", end=0.4) + section("initial", rho=1, p="0.1 + 5*(1 - tanh((r - 0.4)*N))"))


def front(radii, p):
    """Where the pressure last falls through 0.5, which is within the shock."""
    last = np.flatnonzero(p > 0.5)[-1]
    return np.interp(0.5, p[[last + 1, last]], radii[[last + 1, last]])


@pytest.mark.parametrize("scheme", ["scheme.weno=aoi", full(HYBRID)])
@pytest.mark.parametrize("n", [20, full(64)])
def test_a_blast_stays_round_and_matches_the_spherical_run(batch, scheme, n):
    """The ball's edge is a cell wide, so that it is round to begin with."""
    text = BLAST.replace("N", str(n))
    walls = section("boundary", left="reflect", bottom="reflect", back="reflect")
    octant = batch.run(text + walls, "let.r=hypot(x, y, z)", *cube(n), scheme).last
    fine, coarse = (batch.run(text, "let.r=x", "mesh.geometry=spherical", "mesh.xmax=2",
                              f"mesh.nx={2 * cells}", scheme).last for cells in (10 * n, n))
    along, x = np.arange(n), octant["x"]
    rays = [(0, 0, along), (0, along, along), (along, along, along)]
    fronts = [front(np.sqrt(x[k] ** 2 + x[j] ** 2 + x[i] ** 2), octant["p"][k, j, i])
              for k, j, i in rays]
    expected = front(fine["x"], fine["p"].ravel())

    def error(radii, rho):
        """The mean over the shells inside radius 1."""
        weights = (radii < 1) * (radii ** 2 if rho.ndim == 1 else 1)
        return np.average(abs(rho - np.interp(radii, fine["x"], fine["rho"].ravel())),
                          weights=weights)

    radii = np.sqrt(sum(np.meshgrid(x ** 2, x ** 2, x ** 2)))
    errors = error(radii, octant["rho"]), error(coarse["x"], coarse["rho"].ravel())
    show(f"blast on {n}, {scheme}", n * (np.array(fronts) - expected), errors)
    assert n * np.ptp(fronts) < 1
    assert n * abs(np.array(fronts) - expected).max() < 1
    assert errors[0] < 1.5 * errors[1]
