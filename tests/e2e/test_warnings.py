"""What the program warns of. The cases for the check of a setup are in test_review.c."""
from problems import cells, section


def spot(where, **sides):
    return (section("mesh", nx=20, ny=20) + section("time", end=0.05)
            + section("state.beam", rho=0.1, vy=0.9, p=1) + section("state.ambient", rho=1, p=1)
            + section("initial", state=f"{where} ? beam : ambient") + section("boundary", **sides))


def warnings(process):
    return [line.removeprefix("rapidity: warning: ") for line in process.stderr.splitlines()]


def test_a_large_mesh_is_judged_on_its_own_cells(cli):
    text = spot("hypot(x, y) < 3/mesh.nx", bottom="x < 3/mesh.nx ? thin : x < 4/mesh.nx ? lip "
                ": reflect") + section("state.thin", rho=1, p=1) + section("state.lip", rho=1, p=1)
    warning, = warnings(cli("check", cli.write("large.ini", text), *cells(8192, 4096)))
    assert "state lip is only 1 cell wide" in warning


def test_a_run_warns_as_check_does_on_any_ranks(cli):
    path = cli.write("two.ini", spot("abs(x - 0.5) < 0.1", top="x < 0 ? lost : outflow")
                     + section("state.lost", rho=1, p=1))
    expected = warnings(cli("check", path))
    assert len(expected) == 2
    assert warnings(cli.run(path, "time.max_steps=1", ranks=4).process) == expected


def test_cold_cells_are_counted_and_explained_once(cli, batch):
    """Across a cell v changes by 0.01, whose square lies far between the two temperatures."""
    text = (section("mesh", nx=40, xmin=0.5, xmax=0.9) + section("time", end=0.1)
            + section("initial", rho=1, vx="x", p=1e-10) + section("output", history_every=1))
    cold = cli.run(cli.write("cold.ini", text), ranks=2)
    warning, = warnings(cold.process)
    assert "too cold" in warning and "refine the mesh" in warning
    assert 30 < cold.history["cold_cells"][0] <= 40
    assert list(cold.history["cold_cells"]) == list(batch.run(text).history["cold_cells"])
    assert not batch.run(text, "initial.p=1").history["cold_cells"].any()


def test_many_retries_are_reported_with_a_cure_that_works(cli):
    def complaints(cfl):
        output = cli.run("quadrants2", *cells(64, 64), f"scheme.cfl={cfl}")
        return [line for line in warnings(output.process) if "retries" in line]

    warning, = complaints(0.5)
    assert "scheme.cfl, such as 0.4," in warning
    assert complaints(0.4) == []


def test_gas_that_outflow_feeds_beside_a_nozzle_is_reported_unless_the_setup_means_it(cli):
    def complaints(*more):
        output = cli.run("jet_hot_axisymmetric", *cells(40, 40), "mesh.xmax=2", "mesh.ymax=2",
                         "time.end=1.5", *more)
        return [line for line in warnings(output.process) if "outflow" in line]

    outflow = "boundary.bottom=x < 0.5 ? beam : outflow"
    warning, = complaints(outflow)
    assert "boundary.bottom" in warning and "diode" in warning
    assert complaints() == complaints(outflow, "state.ambient.vy=0.3") == []


def test_a_nozzle_is_measured_along_z_and_on_the_back(cli):
    text = spot("x > 2", left="abs(z - 0.5) < 0.1 ? beam : reflect",
                back="abs(y - 0.5) < 0.05 ? slot : reflect") + section("state.slot", rho=1, p=1)
    beam, slot = warnings(cli("check", cli.write("slots.ini", text), "mesh.nz=20"))
    assert "state beam is only 4 cells wide in boundary.left" in beam
    assert "state slot is only 2 cells wide in boundary.back" in slot
