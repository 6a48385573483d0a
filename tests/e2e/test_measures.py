"""[history]: the user's own columns."""
import math

import numpy as np
import pytest
from batch import Batch
from problems import cells, section

GAS = (section("mesh", nx=70, ny=12, xmax=2) + section("time", end=0.05)
       + section("tracers", names="dye") + section("eos", gamma="4/3")
       + section("initial", rho="2 + sin(3*x + y)", ux="0.3*x", uy="0.2*sin(y)*x", p="1 + x*x")
       + "tracer.dye = x < 1\n")
COLUMNS = section(
    "history", mass="integral(rho*lorentz)", total="integral(energy)",
    dyed="integral(tracer.dye*rho*lorentz)", volume="integral(1)", turn="integral(sin(9*x)*vy)",
    front="largest(tracer.dye > 0.5 ? x : 0)", calm="least(p)", fastest="largest(hypot(ux, uy))",
    gauge="probe(enthalpy + t, 1.51, 0.7)", zero="largest(0*sin(40*x))")
VOLUMES = {"cartesian": 2, "axisymmetric": 4 * math.pi, "spherical": 32 / 3 * math.pi}


@pytest.mark.parametrize("spacing", ["uniform", "hypot(1, x)"])
@pytest.mark.parametrize("geometry", VOLUMES)
def test_columns_agree_with_the_totals_and_the_snapshot(batch, geometry, spacing):
    output = batch.run(GAS + COLUMNS, f"mesh.geometry={geometry}", f"mesh.x_spacing={spacing}")
    history, last = output.history, output.last
    for own, built_in in ("mass", "D"), ("total", "E"), ("dyed", "tracer_dye"), ("calm", "min_p"):
        assert history[own] == pytest.approx(history[built_in], rel=1e-14)
    assert history["volume"] == pytest.approx(VOLUMES[geometry], rel=5e-3)  # of a midpoint sum
    assert history["front"][-1] == last["x"][(last["tracers/dye"] > 0.5).any(axis=0)].max()
    assert history["fastest"][-1] == pytest.approx(np.sqrt(last["lorentz"].max()**2 - 1), rel=1e-13)
    cell = np.searchsorted(last["yf"], 0.7) - 1, np.searchsorted(last["xf"], 1.51) - 1
    assert history["gauge"][-1] == pytest.approx(
        1 + 4 * last["p"][cell] / last["rho"][cell] + 0.05, rel=1e-14)


def test_ranks_and_resumes_change_no_bit(batch, tmp_path):
    words = GAS + COLUMNS, "mesh.geometry=spherical", "output.history_every=1"
    whole = batch.run(*words, "time.max_steps=6")
    with Batch(tmp_path, ranks=3) as many:
        many.run(*words, "time.max_steps=3", folder="parts")
        parts = many.run(*words, "time.max_steps=6", "parallel.ranks_y=3", folder="parts")
    assert (parts.folder / "history.csv").read_text() == (whole.folder / "history.csv").read_text()


def test_a_resume_may_add_and_reorder_columns_but_not_change_them(cli):
    setup = cli.write("a.ini", GAS + section("history", one="least(1)", two="least(2)"))
    output = cli.run(setup, *cells(8, 8), "time.max_steps=1", "time.end=9")
    for change in "history.one=least(5)", "history.one=largest(1)", "history.one=default":
        refusal = cli("resume", output.folder, "time.max_steps=2", change, status=2).stderr
        assert "history.one cannot change on resume" in refusal
    cli("resume", output.folder, "time.max_steps=2", "history.three=least(3)",
        "history.one=least(1)")
    assert [list(output.history[name]) for name in ("one", "two")] == [[1, 1], [2, 2]]
    np.testing.assert_array_equal(output.history["three"], [np.nan, 3])


def test_a_formula_that_fails_gives_nan_and_one_warning(cli):
    output = cli.run("riemann1", "history.bad=largest(log(x - 0.5))", "history.good=least(1)")
    assert np.isnan(output.history["bad"]).all() and (output.history["good"] == 1).all()
    assert output.process.stderr.count("history.bad's formula at x=") == 1


def test_mistakes_are_refused(cli):
    refusal = cli("check", "quadrants1", "history.a=rho", "history.b=least(p) + least(rho)",
                  "history.c=probe(p, x, 0)", "history.f=least(p, rho)", status=2).stderr
    assert refusal.count("must be one of integral(f)") == 3 and "c's x cannot depend" in refusal
    refusal = cli("check", "quadrants1", "history.a=probe(p, 0.5)", "history.b=probe(p, 0.5, 7)",
                  status=2).stderr
    assert "a needs its y" in refusal and "b's y is 7, outside the mesh" in refusal
    assert "of that name already" in cli("check", "wave", "history.E=least(p)", status=2).stderr
