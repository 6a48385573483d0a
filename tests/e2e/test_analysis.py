"""Formulas as fields, the distribution of energy, and physical units."""
import numpy as np
import pytest
from made_up import write_run, write_snapshot
from numpy.testing import assert_allclose
from problems import section

from rapidity import OutputError, Run, Snapshot
from rapidity.figures import View, distribution, draw, history
from rapidity.plot import main

# The program works each out as a column of the history, and the package as a field.
FORMULAS = [
    "energy", "enthalpy*lorentz", "hypot(ux, uy)", "-x^2 + 2^-y**2", "1d-1*tracer.dye/2/rho",
    "not x < 0.5 or y > 0.7 and p != 1", "x < 0.3 ? 1 : y < 0.5 ? 2 : sqrt(x - 0.3)",
    "min(x, y, 0.4) + mod(-5*x, 2) + round(2.5) + round(-3*y) + erf(x) + atan2(y, -x)",
    "scale*wave + mesh.nx + t + PI", "star.rho(1 + x) + line.f(y)", "flow.p + constants.scale"]
SETUP = (section("mesh", nx=9, ny=7, geometry="axisymmetric") + section("time", end=0.1)
         + section("tracers", names="dye") + section("constants", scale="1/3")
         + section("let", wave="sin(x/scale)*rho")
         + section("table.star", data="r rho|1 1|1.5 4|3 2", log="true")
         + section("table.line", data="s f|0 1|0.4 -1|1 0")
         + section("initial", rho="1 + x", ux="2*x", uy="y", p="1 + y") + "tracer.dye = x\n"
         + section("history", fast="integral(hypot(ux, uy) > 1 ? energy - rho*lorentz : 0)",
                   **{f"f{k}": f"integral({text})" for k, text in enumerate(FORMULAS)}))


@pytest.mark.parametrize("eos", ["ideal", "tm", "ip", "rc", "synge"])
def test_the_package_and_the_program_agree(batch, eos):
    run = Run(batch.run(SETUP, f"eos.type={eos}").folder)
    last, columns = run[-1], run.history
    tolerance = 1e-8 if eos == "synge" else 1e-12  # the package's quadrature is good to 1e-9
    for k, text in enumerate(FORMULAS):
        assert_allclose((last.volumes * last[text]).sum(), columns[f"f{k}"][-1], tolerance, 0, text)
    assert_allclose(last.energy_above([0, 1, 99]),
                    [columns["E"][-1] - columns["D"][-1], columns["fast"][-1], 0], tolerance)


def test_a_slow_cold_gas_keeps_its_energy(tmp_path):
    fields = {"rho": 2, "p": 1e-20, "vx": 1e-10, "vy": 0, "lorentz": 1, "tracers/dye": 0.25}
    snapshot = Snapshot(write_snapshot(tmp_path / "a.h5", fields=fields))
    assert_allclose(snapshot.energy_above(0, share="dye"), 0.25 * 3 * (1e-20 + 1.5e-20), 1e-14)


def test_a_tracer_hides_a_later_field_and_a_field_a_constant(tmp_path):
    snapshot = Snapshot(write_snapshot(tmp_path / "a.h5", fields={"tracers/energy": 7, "p": 3},
                                       setup="[constants]\np = 5\ntwice = 2*p\n"))
    assert (snapshot["energy"] == 7).all() and (snapshot["flow.energy"] != 7).all()
    assert (snapshot["p + twice + constants.p"] == 3 + 10 + 5).all()


@pytest.mark.parametrize("text, fault", [
    ("2x", 'found "x"'), ("(p", "ends where"), ("0 < x < 1", "chained"), ("f(p)", "function"),
    ("sin(p, p)", "one argument"), ("p.__class__", "unknown field"), ("", "ends where")])
def test_a_bad_formula_is_explained(tmp_path, text, fault):
    with pytest.raises(OutputError, match=fault):
        Snapshot(write_snapshot(tmp_path / "a.h5"))[text]


def test_axes_and_times_are_physical(tmp_path):
    run = Run(write_run(tmp_path / "run"))
    view = View(length_unit="2 ly", fields=["x"])
    axes = draw([run[-1]], view).axes[0]
    assert axes.get_xlim() == (0, 6) and axes.get_ylim() == (2, 4)
    assert axes.get_xlabel() == "$x$ [ly]" and axes.get_title() == "$t$ = 2 yr"
    axes = draw([run[-1]], View(length_unit="2 ly", fields=["y"], cut=("y", 3))).axes[0]
    assert_allclose(axes.lines[0].get_xydata()[0], [0.25, 1.5])
    axes = history([run], View(length_unit="1 au", time_unit="s", fields=["E - D"])).axes[0]
    assert_allclose(axes.lines[0].get_xydata()[-1], [499.00478, 1])
    assert main([str(run.folder), "--length-unit", "2ly", "--time", "1", "--dpi", "20",
                 "-f", "max(p, 2),p/rho"]) == 0
    assert (run.folder / "plot_0001_max_p_2__p_rho.png").is_file()
    assert main([str(run.folder), "--length-unit", "2 feet"]) == 2


def test_the_distribution_falls_from_the_whole_energy_to_none(tmp_path):
    snapshot = Snapshot(write_snapshot(tmp_path / "a.h5"))
    drawn = distribution([snapshot]).axes[0].lines[0].get_ydata()
    whole = (snapshot.volumes * snapshot["rho*lorentz*(hw - 1) - p"]).sum()
    assert drawn[0] == pytest.approx(whole) and drawn[-1] == 0 and (np.diff(drawn) <= 0).all()


def test_side_by_side_a_label_stands_over_its_own_colour_bar(tmp_path):
    tall = Snapshot(write_snapshot(tmp_path / "a.h5", faces=(np.arange(3) / 2, np.arange(5) / 2)))
    bars = draw([tall], View(fields=["rho", "p"])).axes[2:]
    assert [(bar.get_title(), bar.get_ylabel()) for bar in bars] == [(r"$\rho$", ""), ("$p$", "")]
