"""Setups and choices that the numerical tests share."""
import re

import numpy as np
import pytest
from support import ROOT, read_snapshot

GASES = ("ideal", "tm", "ip", "rc", "synge")
PAPER_GASES = GASES[:4]
INTERPOLATIONS = ("js", "z", "ao", "aoi")
INTEGRATORS = ("ssprk3", "ssprk43", "ssprk104")

# The default scheme, and others that take every option between them.
SCHEMES = {
    "default": (),
    "hll": ("scheme.riemann=hll", "scheme.weno=z", "scheme.projection=none", "eos.type=tm"),
    "hllc": ("scheme.riemann=hllc", "scheme.integrator=ssprk43", "eos.type=synge"),
    "primitive": ("scheme.variables=primitive", "scheme.riemann=hllc", "scheme.weno=js",
                  "scheme.integrator=ssprk104", "eos.type=rc"),
    "components": ("scheme.variables=primitive", "scheme.projection=none", "scheme.weno=ao",
                   "eos.type=ip"),
    "hybrid": ("scheme.weno=hybrid",),
}
each_scheme = pytest.mark.parametrize("scheme", SCHEMES.values(), ids=SCHEMES)

# The default scheme, and each that differs from it in one key.
OPTIONS = ("eos.type=ideal", *(f"eos.type={gas}" for gas in GASES[1:]),
           *(f"scheme.weno={weno}" for weno in (*INTERPOLATIONS[:-1], "hybrid")),
           *(f"scheme.integrator={integrator}" for integrator in INTEGRATORS[1:]),
           "scheme.riemann=hll", "scheme.riemann=hllc", "scheme.variables=primitive",
           "scheme.projection=none")
each_option = pytest.mark.parametrize("option", OPTIONS)
PAPER_SCHEME = "scheme.safeguards=false"


def full(*values):
    """Parameters that only the full suite takes."""
    return pytest.param(*values, marks=pytest.mark.full)


def table(name):
    return np.genfromtxt(ROOT / "tests" / "e2e" / "data" / f"{name}.csv", delimiter=",",
                         names=True, dtype=None, encoding="utf-8")


def words_of(cli, key):
    """The words that the program lists for a key such as "eos.type"."""
    row = r"`\[{}\]`.*?\| `{}` \|.*?\| (.*?) \|".format(*key.split("."))
    return re.split(", | or ", re.search(row, cli("keys", "--markdown").stdout, re.S)[1])


def without_gas(scheme):
    return [key for key in scheme if not key.startswith("eos.")]


def cells(nx, ny=1):
    return f"mesh.nx={nx}", f"mesh.ny={ny}"


def section(name, **keys):
    return f"[{name}]\n" + "".join(f"{key} = {value}\n" for key, value in keys.items())


def sides(kind):
    return section("boundary", left=kind, right=kind, bottom=kind, top=kind)


def tube(left, right, nx=200, end=0.4):
    """A Riemann problem on the unit interval, with its exact solution."""
    return (section("mesh", nx=nx) + section("time", end=end) + section("exact", type="riemann")
            + section("state.left", **left) + section("state.right", **right)
            + section("initial", state="x < 0.5 ? left : right"))


def l1_error(output):
    return output.summary["l1_error"]


def orders(errors, resolutions):
    return -np.diff(np.log(errors)) / np.diff(np.log(resolutions))


def exact_solution(cli, text, *overrides):
    cli("exact", cli.write("exact.ini", text), "output.dir=exact", *overrides)
    return read_snapshot(cli.folder / "exact" / "exact.h5")


def show(label, *figures):
    """Prints measured figures, for pytest -s."""
    print(f"\n{label}:", *(f"{value:.4g}" for value in np.hstack(figures)), end=" ")


def assert_admissible(output):
    """The run reached its end, with rho > 0, p > 0 and a finite W in every row of its history."""
    history = output.history
    assert output.summary["status"] == "finished"
    assert output.summary["time"] == output.summary["end_time"]
    assert history["min_rho"].min() > 0
    assert history["min_p"].min() > 0
    assert np.isfinite(history["max_lorentz"]).all()


def slope_3d(x, y, z):
    """The initial state of SLOPE_3D, which no exchange or reflection of axes leaves alike."""
    return {"rho": 1 + x + 10 * y + 100 * z, "vx": 0.1 * x, "vy": -0.2 * y, "vz": 0.05 * z,
            "p": 2 + x * y + z}


SLOPE_3D = (section("mesh", nx=8, ny=5, nz=7, xmin=1, xmax=3, ymin=1, ymax=2, zmin=2, zmax=6)
            + section("time", end=0.2) + section("output", interval=0.1)
            + section("tracers", names="dye")
            + section("initial", rho="1 + x + 10*y + 100*z", vx="0.1*x", vy="-0.2*y", vz="0.05*z",
                      p="2 + x*y + z") + "tracer.dye = z/6\n")
STRETCHED_3D = ("mesh.x_spacing=log", "mesh.z_spacing=log")
