"""The shipped jets that rotate and precess."""
import numpy as np
import pytest
from support import BUILD, ROOT


def test_the_rotating_jet_gains_the_angular_momentum_of_its_header(batch):
    history = batch.run("jet_rotating", "mesh.nx=24", "mesh.ny=24", "mesh.xmax=3", "mesh.ymax=3",
                        "time.end=2").history
    # The midpoint rule for x^3 over the nozzle's 8 cells is low by 1 / (2 * 8^2).
    assert history["angular_momentum"][-1] == pytest.approx(
        2 * np.pi / 2 * 0.1 * 3 * 0.35, rel=1 / 64)


def test_the_precessing_beam_points_where_its_nozzle_does(batch):
    last = batch.run("jet_precessing", "mesh.nx=12", "mesh.ny=12", "mesh.nz=8", "mesh.zmax=1.6",
                     *(f"mesh.{axis}{end}" for axis in "xy" for end in ("min=-2", "max=2")),
                     "time.end=4").last
    vx, vy, vz = (last[name][0, 5:7, 5:7].mean() for name in ("vx", "vy", "vz"))
    # The gas of the first layer left the nozzle half a cell ago, and is right to a cell.
    turned = 2 * np.pi / 10 * 0.2 / vz
    assert np.arctan2(vy, vx) == pytest.approx(2 * np.pi * 0.4 - turned / 2, abs=turned)
    assert np.hypot(vx, vy) / vz == pytest.approx(np.tan(0.2), rel=turned)


@pytest.mark.full
def test_the_gallery_draws_both(cli):
    cli.execute([ROOT / "tools/paper.sh", "--quick", "-o", "out", "jet_rotating", "3d"],
                env={"RAPIDITY_BUILD": str(BUILD)})
    assert sorted(path.stem for path in (cli.folder / "out/figures").iterdir()) == [
        "jet_precessing", "jet_rotating"]
