"""The commands, their flags, and what they print."""
import contextlib
import csv
import itertools
import json
import os
import pty
import re
import subprocess

import numpy as np
import pytest
from folders import ENDLESS, STIRRED, names, start_endless
from problems import exact_solution, tube, words_of
from support import BUILD, PROGRAM, ROOT, Output, environment, mpirun, read_snapshot


def test_help_and_the_manual_agree_on_every_command_and_flag(cli):
    usages = re.findall(r"^  (?!rapidity)([a-z]+ .*)$", cli("--help").stdout, re.MULTILINE)
    manual = (ROOT / "docs" / "commands.md").read_text()
    assert len(usages) >= 8
    for usage in usages:
        assert f"rapidity {usage}\n" in manual
    assert cli("run", "dmr", "--help").stdout.startswith(f"usage: rapidity {usages[0]}\n")
    assert not names(cli.folder)


def test_a_command_that_needs_no_ranks_prints_once_under_mpirun(cli):
    version = re.search(r"version: '(.*?)'", (ROOT / "meson.build").read_text())[1]
    assert re.fullmatch(
        rf"rapidity {version}\nMPI: .*\d\.\d.*\nHDF5: \d+\.\d+\.\d+\n"
        r"PETSc: 3\.\d+\.\d+, with (32|64)-bit indices\nCompiler: .*\d.*\n"
        r"Instruction sets of this processor: .*baseline scalar\n",
        cli("--version", ranks=2).stdout)
    assert cli("status", "absent", ranks=2, status=2).stderr.count("there is no folder") == 1


def test_an_error_is_printed_once_on_many_ranks(cli):
    refusal = cli("run", "dmr", "eos.gama=1.5", ranks=2, status=2)
    assert refusal.stderr.count('did you mean "gamma"') == 1 and refusal.stdout == ""


def test_setups_lists_and_prints_the_shipped_files(cli):
    listed = [line.split()[0] for line in cli("setups").stdout.splitlines()]
    assert sorted(listed) == sorted(path.stem for path in (ROOT / "setups").glob("*.ini"))
    assert cli("setups", "dmr").stdout == (ROOT / "setups" / "dmr.ini").read_text()


def test_keys_come_plain_or_as_markdown(cli):
    plain, markdown = cli("keys").stdout, cli("keys", "--markdown").stdout
    assert "history_every" in plain and "history_every" in markdown
    assert "|---" in markdown and "|---" not in plain


@pytest.mark.parametrize("words, reason", [
    ([], "usage:"),
    (["rnu"], 'unknown command "rnu"'),
    (["run"], "name a setup"),
    (["run", "dmr", "--resume", "--overwrite"], "pick one"),
    (["run", "dmr", "--mesh.nx=8"], "with no dashes"),
    (["run", "dmr", "--quiet=no"], "takes no value"),
    (["resume"], "name a checkpoint"),
    (["check", "dmr", "--ranks"], "needs a value"),
    (["check", "dmr", "--ranks", "2.5"], "whole number"),
    (["check", "wave", "--ranks=2,50", "--json"], "50"),
    (["check", STIRRED, "initial.rho=1.4 - x"], "x=1.4"),
    (["exact", "dmr"], "no exact solution"),
    (["converge", "wave"], "--cells 24"),
    (["converge", "wave", "--cells", "8,,16"], "whole number"),
    (["converge", "dmr", "--cells", "24,48"], "no exact solution"),
    (["converge", "wave", "--cells", "8,16", "time.max_steps=2"], "stops 8 cells at t = 0."),
    (["converge", "wave", "--cells", "8,16", "time.end=1/mesh.nx"], "0.125 on 8 cells but 0.0625"),
    (["bench", "--eos", "ideal,,tm"], "list of"),
    (["bench", "--weno", "z,js", "scheme.weno=z"], "--weno names js, but scheme.weno=z"),
    (["status"], "one folder"),
    (["status", "."], "holds no run"),
    (["setups", "dmrr"], "no shipped setup"),
    (["keys", "mesh"], "no use for"),
], ids=lambda value: " ".join(map(str, value))[:40] if isinstance(value, list) else "")
def test_bad_usage_is_refused_with_status_2(cli, words, reason):
    refusal = cli(*words, status=2)
    assert reason in refusal.stderr and refusal.stdout == ""
    assert not names(cli.folder)


def test_an_unknown_instruction_set_is_refused(cli):
    assert "baseline" in cli.run(STIRRED, env={"RAPIDITY_SIMD": "mmx"}, status=2).process.stderr


def test_output_that_cannot_be_written_is_a_failure(cli):
    assert "standard output" in cli.execute(["sh", "-c", "rapidity keys >/dev/full"],
                                            status=1).stderr


def test_check_prints_a_setup_file_with_the_plan_and_writes_nothing(cli):
    printed = cli("check", STIRRED, "mesh.nx=2*20", "parallel.ranks_x=2", ranks=2).stdout
    assert printed.count("# decomposition: 2 x 1 ranks, each with at most 20 x 14 cells") == 1
    assert not names(cli.folder)
    again = cli("check", "--", cli.write("-resolved.ini", printed).name).stdout
    assert again.split("# decomposition")[0] == printed.split("# decomposition")[0]


def test_check_plans_a_mesh_that_this_machine_need_not_hold(cli):
    printed = cli("check", "quadrants1", "mesh.nx=20000", "mesh.ny=20000", "--ranks", "400").stdout
    ranks_x, ranks_y, total = re.search(r"(\d+) x (\d+) ranks.*\n.* ([\d.]+) GB in all",
                                        printed).groups()
    assert int(ranks_x) * int(ranks_y) == 400
    assert 64 < float(total) * 1e9 / 20000**2 < 200


def test_check_gives_programs_what_a_run_then_does(cli):
    problem = ["wave", "mesh.nx=13", "mesh.ny=25", "time.end=1/64", "scheme.integrator=ssprk43",
               "tracers.names=a,b", 'output.dir=a "\\é']
    plan = json.loads(cli("check", *problem, "--json", ranks=2).stdout)
    cli("run", *problem, ranks=2)
    run = Output(cli.folder / 'a "\\é')
    for key in "version", "end_time", "nx", "ny", "ranks", "ranks_x", "ranks_y", "integrator":
        assert plan[key] == run.summary[key], key
    assert plan["setup"] == run.last["setup"]
    # Fifth order takes three cells beyond a face; each has D, m, E, p / rho and two tracers.
    expected = {"patch_nx": 13, "patch_ny": 13, "periodic_x": True, "periodic_y": False,
                "stages": 4, "halo_width": 3, "halo_cell_bytes": 7 * 8}
    assert {key: plan[key] for key in expected} == expected
    assert plan["bytes"] == 2 * plan["bytes_per_rank"] > 13 * 25 * 7 * 8


def test_check_can_plan_several_jobs_without_trying_the_states(cli):
    words = ["check", STIRRED, "initial.rho=1.4 - x", "--ranks", "1,4", "--plan-only"]
    plans = [json.loads(line) for line in cli(*words, "--json").stdout.splitlines()]
    assert [plan["ranks_x"] * plan["ranks_y"] for plan in plans] == [1, 4]
    assert re.findall(r"decomposition: (\d+) x (\d+)", cli(*words).stdout) == [
        (str(plan["ranks_x"]), str(plan["ranks_y"])) for plan in plans]


@pytest.mark.parametrize("left, right, ranks, size", [
    ({"rho": 1e-30, "p": 1e-30}, {"rho": 1e-30, "p": 1e-40}, 2, 8),
    ({"rho": 1e50, "p": 1e50}, {"rho": 1e50, "p": 1e49}, 1, 8),
    ({"rho": 1, "vx": -0.9, "p": 1e-3}, {"rho": 1, "vx": 0.9, "p": 1e-3}, 1, 4),
], ids=["thin", "dense", "vacuum"])
def test_exact_falls_back_on_doubles_where_floats_cannot_hold_it(cli, left, right, ranks, size):
    """The zeros of a true vacuum are no reason to."""
    doubles = exact_solution(cli, tube(left, right, nx=20, end=0.1))
    process = cli("exact", "exact.ini", "output.precision=single", "output.dir=.", ranks=ranks)
    written = read_snapshot(cli.folder / "exact.h5")
    assert process.stderr.count("exact.h5 holds doubles") == (size == 8)
    assert (doubles["rho"].min() == 0) == (size == 4)
    for name in "rho", "p":
        assert written[name].itemsize == size
        np.testing.assert_allclose(written[name], doubles[name], rtol=2.0**-24)


@pytest.mark.parametrize("tracer, size", [("-1e40*x", 8), ("1e-50*x", 8), ("exp(-200*x)", 4)])
def test_a_snapshot_falls_back_on_doubles_for_a_tracer_too(cli, tracer, size):
    output = cli.run("wave", "time.end=0", "output.precision=single", "tracers.names=dye",
                     f"initial.tracer.dye={tracer}")
    assert output.last["tracers/dye"].itemsize == size
    assert ("a tracer is beyond" in output.process.stderr) == (size == 8)


def test_exact_writes_a_snapshot_that_does_not_block_a_run(cli):
    cli("exact", "wave", "mesh.nx=20", "time.end=0.5", "output.dir=out", ranks=2)
    exact = read_snapshot(cli.folder / "out" / "exact.h5")
    expected = {"rho": 2 + np.sin(2 * np.pi * ((np.arange(20) + 0.5) / 20 - 0.25)), "vx": 0.5,
                "vy": 0, "p": 1, "lorentz": 0.75**-0.5, "time": 0.5}
    for name, values in expected.items():
        np.testing.assert_allclose(np.squeeze(exact[name]), values, rtol=1e-14)
    assert exact.keys() == cli.run("wave", "time.end=0", folder="out").last.keys()


def test_converge_gives_the_errors_of_runs_as_a_table_or_csv(cli):
    problem = ["wave", "time.end=0.1", "mesh.nx=16", "mesh.ny=8"]
    rows = list(csv.DictReader(cli("converge", *problem, "--cells=16,24", "--csv",
                                   ranks=2).stdout.splitlines()))
    table = cli("converge", "--cells", "16,24", *problem).stdout.splitlines()
    assert not names(cli.folder)
    fine = cli.run("wave", "time.end=0.1", "mesh.nx=24", "mesh.ny=12").summary
    assert [float(rows[1][key]) for key in ("l1_error", "linf_error")] == [
        fine["l1_error"], fine["linf_error"]]
    order = np.log(float(rows[0]["l1_error"]) / fine["l1_error"]) / np.log(1.5)
    assert rows[0]["l1_order"] == "" and float(rows[1]["l1_order"]) == pytest.approx(order)
    assert table[2].split()[:3] == ["24", f"{fine['l1_error']:.5e}", f"{order:.2f}"]


def test_converge_takes_a_limit_on_steps_that_spoils_no_order(cli):
    study = ["converge", "wave", "time.end=0.1", "--cells"]
    assert cli(*study, "8,16", "time.max_steps=999").stdout == cli(*study, "8,16").stdout
    assert len(cli(*study, "16", "time.max_steps=1").stdout.splitlines()) == 2


TINY_BENCH = ["bench", "--cells=8", "--steps=1", "--repeats=1", "--simd=scalar", "--json",
              "--problem=quadrants2"]


def test_bench_takes_every_gas_and_interpolation_that_the_keys_list(cli):
    cases = json.loads(cli(*TINY_BENCH).stdout)["cases"]
    assert [(case["eos"], case["weno"]) for case in cases] == list(
        itertools.product(words_of(cli, "eos.type"), words_of(cli, "scheme.weno")))


def test_bench_obeys_an_override_or_says_that_it_does_not(cli):
    idle = ["time.max_steps=7", "output.interval=1"]
    process = cli(*TINY_BENCH, "EOS.type=Taub", "--weno=z", "scheme.weno=weno-z", *idle)
    assert [(case["eos"], case["weno"]) for case in json.loads(process.stdout)["cases"]] == [
        ("tm", "z")]
    assert re.findall(r"warning: bench .* whatever (.*) asks", process.stderr) == idle


def test_bench_reports_each_case_as_json_or_a_table(cli):
    small = ["--cells=12", "--steps", "2", "--repeats", "2", "--eos", "ideal,rc", "--weno=z",
             "--simd", "baseline,scalar"]
    report = json.loads(cli("bench", *small, "mesh.ny=8", "--json", ranks=2).stdout)
    assert [report[key] for key in ("nx", "ny", "steps", "repeats", "ranks")] == [12, 8, 2, 2, 2]
    cases = [[case[key] for key in ("problem", "eos", "weno", "simd")] for case in report["cases"]]
    assert cases == [[problem, eos, "z", simd] for problem in ("quadrants2", "simple_wave")
                     for eos in ("ideal", "rc") for simd in ("baseline", "scalar")]
    for case in report["cases"]:
        assert 0 < case["min"] <= case["cell_steps_per_second"] <= case["max"]
        assert list(case["phase_seconds"]) == ["kernels", "exchange", "boundaries", "reduction"]
    table = cli("bench", *small, "--problem", "simple_wave").stdout.splitlines()
    assert [line.split()[:4] for line in table[3:]] == cases[4:]
    assert not names(cli.folder)


def test_a_log_gets_plain_lines_with_the_time_remaining(cli):
    """mpirun gives its ranks a terminal, which must not be taken for the user's."""
    process = cli.start("run", STIRRED, *ENDLESS, ranks=2)
    assert b"on 2 ranks" in process.stdout.buffer.readline()
    assert re.fullmatch(rb" +0%  t = .* step .* \d+:\d\d:\d\d remaining\n",
                        process.stdout.buffer.readline())


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_terminal_gets_one_line_that_updates(cli, ranks):
    screen, terminal = pty.openpty()
    process = subprocess.Popen(
        [*mpirun(ranks), PROGRAM, "run", STIRRED, "output.dir=out", *ENDLESS], cwd=cli.folder,
        env=environment({"TERM": "xterm"}), stdin=subprocess.DEVNULL, stdout=terminal,
        start_new_session=True)
    cli.started.append(process)
    os.close(terminal)
    shown = b""
    with contextlib.suppress(OSError), open(screen, "rb", buffering=0) as display:
        while shown.count(b"remaining") < 2:
            shown += display.read(4096)
        (cli.folder / "out" / "STOP").touch()
        while chunk := display.read(4096):
            shown += chunk
    assert process.wait() == 0
    assert shown.count(b"\n") == 2 and b"remaining\r\x1b[Kstopped" in shown


def test_a_closed_pipe_does_not_end_a_run(cli):
    process = start_endless(cli)
    process.stdout.close()
    process.terminate()
    assert process.wait() == 0


def test_the_library_exports_its_header_and_nothing_else(cli):
    symbols = cli.execute(["nm", "--dynamic", "--defined-only", "--format=just-symbols",
                           BUILD / "src" / "run" / "librapidity.so"]).stdout.split()
    header = (ROOT / "include" / "rapidity" / "rapidity.h").read_text()
    assert set(symbols) == set(re.findall(r"\b(rap_\w+)\(", header)) - {"rap_observer"}
    manual = (ROOT / "docs" / "api.md").read_text()
    assert [name for name in symbols if name not in manual] == []
