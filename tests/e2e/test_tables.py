"""Tables and random numbers in runs. The unit tests hold the ways to write a table."""
import numpy as np
import pytest
from problems import section
from support import assert_same_bits
from test_boundaries_in_time import run_engine

STAR = (section("mesh", nx=24, ny=8) + section("time", end=0.2)
        + section("table.star", file="s.csv")
        + section("initial", rho="star.rho(x)*(1 + random(1))", p="star.p(x)")
        + section("state.wind", rho="star.rho(t)*(1 + random(2))", vx=0.5, p=1)
        + section("boundary", left="wind"))


def test_a_resume_needs_no_table_and_refuses_another(cli):
    table = cli.write("s.csv", "r,rho,p\n0,3,2\n0.1,2,1.5\n1,1,1\n")
    setup = cli.write("s.ini", STAR)
    whole = cli.run(setup, "output.interval=0.1")
    parts = cli.run(setup, "output.interval=0.1", "time.end=0.1", ranks=2)
    table.write_text("r,rho,p\n0,3,2\n0.1,2,1.6\n1,1,1\n")
    refusal = cli("run", setup, "--resume", f"output.dir={parts.folder}", status=2).stderr
    assert "table.star.data cannot change on resume" in refusal
    table.unlink()
    cli("resume", parts.folder, "time.end=0.2")
    assert_same_bits(whole.last, parts.last)


def test_rank_0_alone_reads_the_file(cli):
    (cli.folder / "root").mkdir()
    cli.write("root/s.csv", "r,rho,p\n0,3,2\n1,1,1\n")
    check = "rapidity", "check", cli.write("s.ini", STAR)
    printed = cli.execute(["mpirun", "-n", "1", "-wdir", cli.folder / "root", *check, ":",
                           "-n", "1", *check]).stdout
    assert "data = r rho p | 0 3 2 | 1 1 1" in printed


def test_a_pulse_between_two_steps_is_delivered(batch):
    delivered, _ = run_engine(batch, "engine.power(t)",
                              "table.engine.data=t power|0 0|2 0|2.01 3|2.05 0|200 0")
    assert delivered == pytest.approx(3 * 0.05 / 2, rel=1e-3)


def test_random_is_uniform_uncorrelated_and_belongs_to_the_cell(batch):
    box = (section("mesh", nx=128, ny=128) + section("time", end=0)
           + section("initial", rho="1 + random(1)", p="1 + random(2)"))
    first = batch.run(box).first
    one, other = first["rho"] - 1, first["p"] - 1
    # Kolmogorov's bound at 0.1%, and four standard deviations of a correlation.
    assert np.abs(np.sort(one.ravel()) - np.linspace(0, 1, one.size)).max() < 1.95 / 128
    for partner in other, np.roll(one, 1, 0), np.roll(one, 1, 1), one.T:
        assert abs(np.corrcoef(one.ravel(), partner.ravel())[0, 1]) < 4 / 128
    part = batch.run(box, "mesh.nx=20", "mesh.xmax=7", "mesh.y_spacing=1 + y").first
    assert part["rho"] == pytest.approx(first["rho"][:, :20], rel=1e-14)
    # Cell (0, 0) hashes to 0, so its number is two rounds of SplitMix64 on the seed's bits.
    bits = 0x3FF0000000000000
    for _ in range(2):
        bits = (bits + 0x9E3779B97F4A7C15) % 2**64
        bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9 % 2**64
        bits = (bits ^ bits >> 27) * 0x94D049BB133111EB % 2**64
        bits ^= bits >> 31
    assert one[0, 0] == pytest.approx(bits / 2**64, abs=1e-14)
