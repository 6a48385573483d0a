"""Setups and choices that the numerical tests share."""
import numpy as np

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
}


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


def order(coarse_error, fine_error, refinement):
    return np.log(coarse_error / fine_error) / np.log(refinement)


def assert_admissible(output):
    """The run reached its end, with rho > 0, p > 0 and a finite W in every row of its history."""
    history = output.history
    assert output.summary["status"] == "finished"
    assert output.summary["time"] == output.summary["end_time"]
    assert history["min_rho"].min() > 0
    assert history["min_p"].min() > 0
    assert np.isfinite(history["max_lorentz"]).all()
