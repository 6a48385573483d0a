import json
import os

import pytest

from jobs import AWKWARD, TINY_DMR, read_scaling
from made_up import write_snapshot
from problems import INTEGRATORS
from rapidity import program, scaling
from rapidity.scaling.cores import MARK, oversubscribed
from rapidity.scaling.model import SIDES, Model
from rapidity.scaling.report import PHASES, Row
from rapidity.scaling.study import Folder, Point, Study, tiling
from support import environment

QUICK = ("--steps", "2", "--repeats", "1")
BOX = "[mesh]\nnx = 12\nny = 24\n[time]\nend = 0.01\n[initial]\n"
GAS = "rho = 1 + x\np = 1\nvx = 10*time.end\n"


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """rapidity-scaling in this process, which spares the imports; gives what it printed."""
    def run(*arguments, status=0):
        assert scaling.main(arguments) == status
        return "".join(capsys.readouterr())

    monkeypatch.chdir(tmp_path)
    for name, value in environment().items():
        monkeypatch.setenv(name, value)
    return run


def column(rows, name):
    return [float(row[name]) if row[name] else None for row in rows]


def test_ranks_that_share_a_core_are_marked_and_get_no_speed_up(command, tmp_path):
    one_core = f"taskset -c {min(os.sched_getaffinity(0))} mpirun"
    study = ["strong", *TINY_DMR[:2], "--ranks", "2,1", *QUICK, "-o", AWKWARD]
    assert "say nothing about scaling" in command(*study, "--launcher", one_core)
    rows = read_scaling(tmp_path / AWKWARD)
    assert [(row["ranks"], row["basis"], row["nx"]) for row in rows] == [
        ("1", "measured", "24"), ("2", "oversubscribed", "24")]
    assert column(rows, "speedup") == column(rows, "efficiency") == [1, None]
    assert all(column(rows, f"{phase}_seconds")[1] > 0 for phase in PHASES)
    # Counts hold without the cores. A second patch adds work, so balance is the kinder figure.
    assert column(rows, "balance")[0] == column(rows, "work_efficiency")[0] == 1
    assert 0.5 < column(rows, "work_efficiency")[1] < column(rows, "balance")[1] <= 1
    assert column(rows, "slowest_busy_seconds")[1] >= column(rows, "busy_seconds")[1]
    assert sorted(path.name for path in (tmp_path / AWKWARD).iterdir()) == [
        "ranks1_1.json", "ranks2_1.json", "scaling.csv", "scaling.png", "study.json"]

    assert "--overwrite" in command(*study, status=2)
    assert "different study" in command(*study, "eos.type=rc", "--resume", status=2)
    assert "run 1 of 1" not in command(*study, "--resume")
    assert "exited with status 1" in command(*study, "--overwrite", "--launcher", "false", status=1)
    assert "has finished yet" in command("report", AWKWARD, status=2)


def test_weak_scaling_gives_every_rank_the_same_patch_and_steps(command, tmp_path):
    command("weak", "--ranks", "1,6", "--patch", "8x6", *QUICK)
    folder = tmp_path / "runs/weak_scaling"
    for ranks in 1, 6:
        run = json.loads((folder / f"ranks{ranks}_1.json").read_text())
        assert (run["nx"] / run["ranks_x"], run["ny"] / run["ranks_y"]) == (8, 6)
        assert (run["ranks"], run["steps"]) == (ranks, 2)
    assert tiling((100, 1), 6) == ((600, 1), (6, 1))


def test_studies_of_a_volume_have_a_count_for_each_axis(command, tmp_path):
    (tmp_path / "box.ini").write_text(BOX.replace("ny = 24", "ny = 6\nnz = 8") + GAS
                                      + "[parallel]\nranks_z = 2\n")
    assert "12x6x8  1x1x2" in command("strong", "box.ini", "--ranks", "2", *QUICK)
    command("weak", "box.ini", "--ranks", "2", "--patch", "6", *QUICK, "-o", "out")
    row, = read_scaling(tmp_path / "out")
    assert [int(row[f"n{axis}"]) / int(row[f"ranks_{axis}"]) for axis in "xyz"] == [6, 6, 6]
    assert float(row["cell_steps_per_second"]) * float(row["step_seconds"]) == pytest.approx(432)
    assert "8x8 is flat" in command("weak", "box.ini", "--ranks", "2", "--patch", "8x8", status=2)
    assert tiling((8, 8, 4), 12) == ((16, 16, 12), (2, 2, 3))
    assert tiling((8, 1, 4), 6) == ((16, 1, 12), (2, 1, 3))


def test_the_model_of_a_volume_sends_its_six_sides(command):
    """A cell of the halo has six doubles, one more than in a plane."""
    model = Model([Row("measured", (4, 4, 4), (1, 1, 1), 1, {})], 1, 0, 1)
    row, = model.project([(64, 64, 64)], (8, 16, 32), [8])["weak, 8x16x32 a rank"]
    assert (row.cells, row.split) == ((16, 32, 64), (2, 2, 2))
    assert row.phases["exchange"] == 2 * (8 * 16 + 16 * 32 + 8 * 32) * 3 * 48


@pytest.mark.parametrize("setup", ["simple_wave", "box.ini"])
def test_weak_scaling_takes_its_steps_past_the_end_of_the_setup(command, tmp_path, setup):
    (tmp_path / "box.ini").write_text(BOX + GAS + "[output]\ninterval = time.end*100\n")
    command("weak", setup, "--ranks", "1", "--patch", "8", "--repeats", "1", "-o", "out")
    assert json.loads((tmp_path / "out/ranks1_1.json").read_text())["steps"] == 100


def test_a_study_keeps_the_setup_that_it_began_with(command, tmp_path):
    text = BOX + GAS + "[parallel]\nranks_y = 1\n"
    study = ("strong", "box.ini", "--ranks", "2", *QUICK, "-o", "out")
    (tmp_path / "box.ini").write_text(text)
    command(*study, "--submit", "true")
    (tmp_path / "box.ini").write_text(text.replace("nx = 12", "nx = 16"))
    assert "mesh.nx was 12, and is 16" in command(*study, "--resume", status=2)
    command("measure", "out", "--ranks", "2")
    run = json.loads((tmp_path / "out/ranks2_1.json").read_text())
    assert (run["nx"], run["ranks_x"]) == (12, 2)
    (tmp_path / "box.ini").write_text("# A comment changes nothing.\n" + text)
    assert "run 1 of 1" not in command(*study, "--resume")


def test_a_study_goes_on_after_the_program_has_gained_a_key(command, tmp_path):
    study = ("strong", *TINY_DMR[:2], "--ranks", "1", *QUICK, "-o", ".", "--submit", "true")
    command(*study)
    plan = tmp_path / "study.json"
    before, key, after = plan.read_text().partition(r"max_dt = 0\n")
    assert key
    plan.write_text(before + after)
    command(*study, "--resume")


def test_only_a_study_of_the_first_release_fixes_its_layout(command, tmp_path):
    study = ("strong", *TINY_DMR[:2], "--ranks", "1", *QUICK, "-o", ".", "--submit", "true")
    command(*study)
    plan = tmp_path / "study.json"
    fixed = r"ranks_x = 1\nranks_y = 1\n"
    before, free, after = plan.read_text().partition(r"ranks_x = 0\nranks_y = 0\nbalance = true\n")
    assert free
    plan.write_text(before + fixed + after)
    command(*study, "--resume")
    assert fixed in plan.read_text()


def test_a_study_refuses_an_initial_file_that_has_changed(command, tmp_path):
    (tmp_path / "box.ini").write_text(BOX + "file = start.h5\n")
    study = ("strong", "box.ini", "--ranks", "1", *QUICK, "-o", "out")
    write_snapshot(tmp_path / "start.h5", cells=(12, 24))
    command(*study, "--submit", "true")
    write_snapshot(tmp_path / "start.h5", time=1, cells=(12, 24))
    for again in (*study, "--resume"), ("measure", "out", "--ranks", "1"):
        assert "initial.file has changed" in command(*again, status=2)


def test_the_program_gives_the_stages_of_each_integrator(command):
    assert [program.check(["wave", f"scheme.integrator={name}"])[0]["stages"]
            for name in INTEGRATORS] == [3, 4, 10]


@pytest.mark.parametrize("overrides, split, strip_bytes", [
    ((), (4, 4), 2 * (240 + 60) * 3 * 40),
    (("parallel.ranks_x=1", "tracers.names=dye"), (1, 16), 2 * 960 * 3 * 48)])
def test_the_model_takes_the_layout_and_halo_of_the_program(command, overrides, split, strip_bytes):
    """8 x 2 patches would be the squarest. No layout fits 331 ranks, which are a prime."""
    model = Model([Row("measured", (8, 8), (1, 1), 1, {})], 1, 0, 1, ("simple_wave", *overrides))
    row, = model.project([(960, 240)], (8, 8), [16, 331])["strong, 960x240"]
    assert (row.split, row.phases["exchange"]) == (split, strip_bytes)


@pytest.mark.parametrize("arguments, words", [
    (("strong", "--ranks", "1,7", "mesh.nx=12", "mesh.ny=12"), "6 or 8 would fit"),
    (("weak", "--ranks", "1", "mesh.nx=12"), "sets this key itself"),
    (("strong", "--ranks", "1", "dmr", "nx=12"), "section.key=value"),
    (("report", "."), "holds no scaling study"),
])
def test_a_study_that_cannot_run_is_refused_before_any_run(command, tmp_path, arguments, words):
    assert words in command(*arguments, status=2)
    assert not list(tmp_path.iterdir())


def write_study(path, kind, runs):
    """A finished study. `runs` maps each point to its mesh, split and seconds for 10 steps."""
    points = [Point(name, split[0] * split[1], [])
              for name, (_, split, _) in runs.items()]
    Folder(path).begin(Study(kind, "$a^$", [], 3, points), False, False)
    write_summaries(path, runs)


def write_summaries(path, runs):
    for name, (cells, split, times) in runs.items():
        for repeat, seconds in enumerate(times, 1):
            (path / f"{name}_{repeat}.json").write_text(json.dumps({
                "nx": cells[0], "ny": cells[1], "ranks_x": split[0], "ranks_y": split[1],
                "steps": 10, "step_seconds": seconds, "oversubscribed": False, "simd": "avx2",
                "integrator": "ssprk3", "version": "1.0.0",
                "phase_seconds": dict.fromkeys(PHASES, seconds / 4)}))


@pytest.mark.parametrize("kind, mesh, times, speedup", [
    ("strong", (100, 100), (2.5, 2.4, 9), 3.2), ("weak", (200, 200), (10, 11, 9), 3.2)])
def test_efficiency_compares_medians_with_the_fewest_ranks(command, tmp_path, kind, mesh, times,
                                                           speedup):
    write_study(tmp_path, kind, {"few": ((100, 100), (1, 2), (7, 20, 8)),
                                 "many": (mesh, (2, 4), times)})
    assert "80.0%" in command("report", ".")
    rows = read_scaling(tmp_path)
    assert column(rows, "speedup") == pytest.approx([1, speedup])
    assert column(rows, "efficiency") == pytest.approx([1, 0.8])
    assert [float(rows[0][name]) for name in (
        "step_seconds_min", "step_seconds", "step_seconds_max", "exchange_seconds")
    ] == pytest.approx([0.7, 0.8, 2, 0.2])


def test_a_report_warns_of_runs_on_different_instruction_sets(command, tmp_path):
    write_study(tmp_path, "strong", {"few": ((8, 8), (1, 1), (1, 1, 1))})
    path = tmp_path / "few_2.json"
    path.write_text(path.read_text().replace("avx2", "scalar"))
    assert "not alike: 1.0.0 with avx2, 1.0.0 with scalar" in command("report", ".")


def test_the_model_follows_its_formula_and_says_that_it_is_one(command, tmp_path):
    model = ("model", "--steps", "1", "--repeats", "1", "-o", ".", "--mesh", "2048", "--mesh", "64",
             "--latency", "1e-6", "--bandwidth", "1e8", "--ranks", "1,64,256,4096", "--resume")
    # A microsecond a cell-step, but twice that on the 32 x 32 patch.
    write_summaries(tmp_path, {
        f"patch{side}": ((side, side), (1, 1), [1e-5 * side**2 * (2 if side == 32 else 1)])
        for side in SIDES[1:]})
    printed = command(*model)
    assert "patch8, run 1 of 1" in printed
    assert "A model, not a measurement: latency 1 microseconds, bandwidth 0.1 GB/s" in printed
    rows = read_scaling(tmp_path)
    assert {row["basis"] for row in rows} == {"model"}
    last = {row["study"]: row for row in rows}
    assert last["strong, 64x64"]["ranks"] == "64"
    assert last["weak, 128x128 a rank"]["nx"] == "8192"
    # 4096 patches of 64 x 16. Each of 3 stages sends 4 strips of 120 bytes an edge cell, and its
    # reduction takes 24 hops.
    assert (last["strong, 2048x2048"]["ranks_x"], last["strong, 2048x2048"]["ranks_y"]) == (
        "32", "128")
    step = 2048e-6 + 3 * (4e-6 + 2 * (64 + 16) * 1.2e-6 + 24e-6)
    assert float(last["strong, 2048x2048"]["step_seconds"]) == pytest.approx(step)
    assert float(last["strong, 2048x2048"]["speedup"]) == pytest.approx(2048**2 * 1e-6 / step)


def test_counted_work_is_projected_by_its_formula_and_kept(command, tmp_path):
    study = ("counted", "dmr", "mesh.nx=48", "mesh.ny=24", "time.max_steps=4", "parallel.ranks_x=1",
             "--ranks", "1,4", "--latency", "1e-6", "--bandwidth", "1e8", "-o", ".")
    assert "A model, not a measurement" in command(*study)
    kept = tmp_path / "ranks4_1.json"
    plan = json.loads(kept.read_text())
    assert (plan["work"]["halo_cells"], plan["work"]["split_axes"]) == (2 * 3 * 48, 1)
    plan["work"].update(mean_work=3000, busiest_work=4000, move_work=400)
    kept.write_text(json.dumps(plan))
    command(*study, "--unit", "1e-7", "--resume")
    row = read_scaling(tmp_path)[1]
    assert (row["basis"], row["ranks_y"], float(row["balance"])) == ("model", "4", 0.75)
    # Each of 3 stages sends 2 messages of 144 cells of 40 bytes, and its reduction takes 4 hops.
    assert float(row["step_seconds"]) == pytest.approx(1100e-7 + 3 * (6e-6 + 288 * 40e-8))


@pytest.mark.parametrize("ranks, expected", [
    ([("a", "01", None)] * 2, False),
    ([("a", "01", None)] * 3, True),
    ([("a", "0", None), ("b", "0", None)], False),
    ([("a", "0", None), ("a", "0", None), ("a", "123", None)], True),
    ([("a", "0123", 2.0)] * 3, True),
])
def test_oversubscription_counts_cores_by_node_binding_and_quota(ranks, expected):
    output = "".join(f"0: {MARK}{json.dumps([host, list(cores), quota])}\n"
                     for host, cores, quota in ranks)
    assert oversubscribed("a banner\n" + output, len(ranks)) == expected
