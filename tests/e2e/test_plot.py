"""rapidity-plot, and what its figures hold."""
import subprocess

import matplotlib
import numpy as np
import pytest
from made_up import write_run, write_snapshot
from matplotlib.colors import LogNorm
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image, ImageSequence
from support import BUILD, environment

from rapidity import Run, Snapshot
from rapidity.figures import View, draw, history
from rapidity.plot import main

JET = "[boundary]\nleft = reflect\nright = outflow\n"
PULSE = """
[mesh]
n{axis} = 32
{other}
[time]
end = 12.8/Mesh.n{axis}
[output]
interval = time.end/2
[constants]
width = 3/mesh.n{axis}
[initial]
rho = 1 + exp(-(({axis} - time.end - 0.5*t)/width)^2)
v{axis} = 0.5
p = 1
[exact]
type = initial
"""


@pytest.fixture
def plane(tmp_path):
    return write_run(tmp_path / "plane")


@pytest.fixture
def line(tmp_path):
    return write_run(tmp_path / "line", cells=(12, 1))


@pytest.fixture
def program_on_path(monkeypatch):
    for name, value in environment().items():
        monkeypatch.setenv(name, value)


@pytest.fixture
def tube(cli, program_on_path):
    return Run(cli.run("riemann3", "mesh.nx=100", "output.interval=0.2").folder)


def plot(*arguments):
    return main([*map(str, arguments), "--dpi", "40"])


def test_a_folder_name_is_enough_and_no_display_is_needed(cli, plane):
    result = cli.execute([BUILD / "tools/rapidity-plot", "plane"],
                         env={"DISPLAY": "", "MPLBACKEND": "TkAgg", "PYTHONPATH": ""})
    assert (result.stdout, result.stderr) == ("plane/plot_0002.png\n", "")
    assert len(Image.open(plane / "plot_0002.png").getcolors(1 << 24)) > 50


def test_a_map_shows_each_value_at_its_place_with_true_aspect(plane):
    snapshot = Run(plane)[-1]
    figure = draw([snapshot])
    figure.canvas.draw()
    axes, pixels = figure.axes[0], np.asarray(figure.canvas.buffer_rgba())
    assert axes.bbox.width / axes.bbox.height == pytest.approx(3)
    rho = snapshot["rho"]
    for j, i in ((0, 0), (1, 10), (4, 2)):
        across, up = axes.transData.transform((snapshot.x[i], snapshot.y[j])).astype(int)
        shade = matplotlib.colormaps["viridis"]((rho[j, i] - rho.min()) / np.ptp(rho), bytes=True)
        assert_allclose(pixels[-up, across], shade, atol=3)


def test_the_scale_is_logarithmic_for_a_wide_range_unless_told(tmp_path):
    wide = Snapshot(write_snapshot(tmp_path / "a.h5", fields={"rho": np.geomspace(1e-4, 1, 12)}))
    narrow = Snapshot(write_snapshot(tmp_path / "b.h5"))
    for snapshot, log, expected in ((wide, None, True), (wide, False, False),
                                    (narrow, None, False), (narrow, True, True)):
        scale = draw([snapshot], View(log=log)).axes[0].images[0].norm
        assert isinstance(scale, LogNorm) == expected


def test_contours_lie_where_the_field_has_their_value(plane):
    axes = draw([Run(plane)[0]], View(fields=["p"], contours=2, ranges={"p": (5, 9)})).axes[0]
    for level, lines in zip((6, 8), axes.collections, strict=True):
        x, y = lines.get_paths()[0].vertices.T
        assert_allclose(1 + x + 3 * y, level)


@pytest.mark.parametrize("options, mirror, mirrored", [
    ({"setup": JET}, None, True), ({"geometry": "axisymmetric"}, None, True),
    ({"setup": JET}, False, False), ({}, None, False), ({}, True, True),
    ({"setup": JET.replace("outflow", "reflect")}, None, False)])
def test_jets_are_mirrored_and_their_radial_velocity_changes_sign(tmp_path, options, mirror,
                                                                  mirrored):
    snapshot = Snapshot(write_snapshot(tmp_path / "jet.h5", **options))
    axes = draw([snapshot], View(fields=["vx"], mirror=mirror)).axes[0]
    assert axes.get_xlim() == (-3 if mirrored else 0, 3)
    assert axes.get_xlabel() == ("$r$" if "geometry" in options else "$x$")
    shown = axes.images[0].get_array()
    assert_array_equal(shown[:, -12:], snapshot["vx"])
    assert not mirrored or (shown == -shown[:, ::-1]).all()


def test_maps_of_several_snapshots_share_one_scale_unless_told(plane):
    first, last = Run(plane)[0], Run(plane)[-1]
    panels = draw([first, last]).axes[:2]
    assert [axes.get_title() for axes in panels] == ["$t$ = 0", "$t$ = 1"]
    for axes in panels:
        assert axes.images[0].get_clim() == (first["rho"].min(), last["rho"].max())
    panels = draw([first, last], View(["rho", "p"], own_scales=True)).axes[:4]
    assert [axes.images[0].get_clim()[1] for axes in panels] == [
        snapshot[name].max() for name in ("rho", "p") for snapshot in (first, last)]


def test_several_runs_share_a_profile(line, tmp_path):
    other = write_run(tmp_path / "_a $b$ & é", cells=(20, 1))
    figure = draw([Run(line)[-1], Run(other)[-1]])
    figure.canvas.draw()
    assert [axes.get_ylabel() for axes in figure.axes] == [r"$\rho$", "$v_x$", "$p$"]
    labels = [text.get_text().strip() for text in figure.axes[0].get_legend().texts]
    assert labels == ["line", r"_a \$b\$ & é"]
    for curve in figure.axes[2].lines:
        assert_allclose(curve.get_ydata(), 5.5 + curve.get_xdata())


@pytest.mark.parametrize("cut, pressure", [(("y", 1.32), lambda x: 4.9 + x),
                                           (("x", 0.1), lambda y: 1.125 + 3 * y)])
def test_a_cut_takes_the_nearest_cells(plane, cut, pressure):
    position, values = draw([Run(plane)[0]], View(["p"], cut=cut)).axes[0].lines[0].get_data()
    assert_allclose(values, pressure(position))


@pytest.mark.parametrize("index", [1, 2])
def test_a_profile_lies_over_the_exact_solution_of_its_time(tube, index):
    exact, computed = draw([tube[index]]).axes[0].lines
    x, rho = exact.get_data()
    # The head of the rarefaction moves into (rho, p) = (10, 40/3) at the speed of sound.
    sound = np.sqrt(5 / 3 * (4 / 3) / (1 + 2.5 * 4 / 3))
    assert x[rho < 10][0] == pytest.approx(0.5 - sound * 0.2 * index, abs=1e-3)
    assert_array_equal(computed.get_ydata(), tube[index]["rho"][0])


@pytest.mark.parametrize("axis, other", [("x", ""), ("y", "nx = 1")])
def test_formulas_of_the_exact_solution_keep_the_runs_mesh_and_end(cli, program_on_path, axis,
                                                                   other):
    run = Run(cli.run(cli.write("pulse.ini", PULSE.format(axis=axis, other=other))).folder)
    position, rho = draw([run[1]]).axes[0].lines[0].get_data()
    assert position.size > 1000
    assert_allclose(rho, 1 + np.exp(-((position - 0.4 - 0.5 * 0.2) / (3 / 32))**2))


def test_an_exact_file_of_another_problem_does_not_serve(cli, monkeypatch):
    setup = cli.write("pulse.ini", PULSE.format(axis="x", other=""))
    run = Run(cli.run(setup, "time.end=0.1").folder)
    cli("exact", setup, "time.end=0.1", "mesh.nx=400", f"output.dir={run.folder}")
    monkeypatch.setenv("PATH", "")
    with pytest.warns(UserWarning, match="left out"):
        assert len(draw([run[-1]]).axes[0].lines) == 1


def test_a_reference_is_taken_at_the_time_drawn(line, tmp_path, capsys):
    finer = write_run(tmp_path / "finer", cells=(24, 1))
    write_snapshot(finer / "snapshot_0003.h5", 1.5, cells=(24, 1))
    assert plot(line, "--reference", finer) == 0
    assert capsys.readouterr().err == ""
    (finer / "snapshot_0002.h5").unlink()
    assert plot(line, "--reference", finer) == 0
    assert "snapshot_0001.h5 is at t = 0.5, but" in capsys.readouterr().err


def test_the_legend_gives_the_time_of_a_reference_from_another(line):
    with pytest.warns(UserWarning, match="is at t = 0.5"):
        figure = draw([Run(line)[2]], View(reference=Run(line)[1]))
    assert figure.axes[0].get_legend().texts[0].get_text() == "reference, $t$ = 0.5"


def test_without_the_program_only_a_matching_exact_file_serves(cli, tube, monkeypatch):
    cli("exact", "riemann3", "mesh.nx=100", f"output.dir={tube.folder}")
    monkeypatch.setenv("PATH", "")
    assert len(draw([tube[2]]).axes[0].lines) == 2
    with pytest.warns(UserWarning, match="not on PATH"):
        assert len(draw([tube[1]]).axes[0].lines) == 1


def test_history_draws_columns_against_time(plane):
    pressure, step = history([Run(plane)], View(["min_p", "dt"])).axes
    assert_array_equal(pressure.lines[0].get_xydata(), [[0, 1], [0.5, 1e-3], [1, 1e-6]])
    assert (pressure.get_yscale(), list(step.lines[0].get_ydata())) == ("log", [0.1, 0.1])


def test_drawing_leaves_the_callers_style_alone(plane):
    before = dict(matplotlib.rcParams.items())
    draw([Run(plane)[0]])
    assert dict(matplotlib.rcParams.items()) == before


@pytest.mark.parametrize("arguments, name, magic", [
    ("plane -f dye --time 0.4 --xlim -1e-3 2", "plane/plot_0001_dye.png", b"\x89PNG"),
    ("plane/snapshot_0000.h5 -o new/map.pdf", "new/map.pdf", b"%PDF"),
    ("plane line --cut y=1.5 -f p --log", "comparison_p.png", b"\x89PNG"),
    ("plane --history", "plane/history.png", b"\x89PNG")])
def test_files_are_named_after_what_they_show(plane, line, monkeypatch, capsys, arguments, name,
                                              magic):
    monkeypatch.chdir(plane.parent)
    assert plot(*arguments.split()) == 0
    assert capsys.readouterr().out == name + "\n"
    assert (plane.parent / name).read_bytes().startswith(magic)


@pytest.mark.parametrize("index, name", [(1, "plot_0001.png"), (2, "plot_0002.png"),
                                         (-2, "plot_0001.png")])
def test_an_index_is_the_number_in_the_files_name(plane, index, name):
    (plane / "snapshot_0000.h5").unlink()
    assert plot(plane, "--index", index) == 0
    assert [path.name for path in plane.glob("*.png")] == [name]


def test_rounding_errors_of_a_uniform_field_are_not_magnified(tmp_path):
    fields = {"rho": 2 + 1e-15 * np.arange(12), "vx": 0}
    rest = Snapshot(write_snapshot(tmp_path / "rest.h5", fields=fields))
    panels = draw([rest], View(["rho", "vx"], contours=5)).axes[:2]
    assert_allclose([axes.images[0].get_clim() for axes in panels], [(1.8, 2.2), (-1, 1)])
    assert_allclose(draw([rest], View(["rho"], cut=("y", 1))).axes[0].get_ylim(), (1.8, 2.2))


@pytest.mark.parametrize("arguments, cause", [
    ("absent", "no such folder"), (".", "holds no snapshots"), ("plane --index 7", "0 to 2"),
    ("plane -f roh", 'did you mean "rho"'), ("plane --cut y=5", "misses the mesh"),
    ("plane line", "needs a cut"), ("plane --label a --label b", "one label for each"),
    ("plane --log --range 0 1", "cannot start at 0"), ("plane -o a.doc", "not supported"),
    ("plane --movie -o a.png", ".mp4 or .gif"), ("plane --history -f min_rh", '"min_rho"'),
    ("plane --history --range 0 1", "--range needs the columns"),
    ("plane --reference plane", "give a cut"),
    ("plane --colormap plaid", "plaid"), ("line --title $\\wrong$", "wrong")])
def test_bad_input_gets_status_2_and_its_cause(plane, line, monkeypatch, capsys, arguments, cause):
    monkeypatch.chdir(plane.parent)
    assert plot(*arguments.split()) == 2
    assert cause in capsys.readouterr().err
    assert not list(plane.parent.rglob("*.png"))


def test_a_movie_has_a_frame_for_each_snapshot_on_one_scale(plane):
    assert plot(plane, "--movie", "-o", plane / "a.gif") == 0
    frames = [np.array(frame.convert("L"), float)
              for frame in ImageSequence.Iterator(Image.open(plane / "a.gif"))]
    # The density grows by the same factor everywhere, which a scale for each frame would hide.
    centre = [frame[frame.shape[0] // 2, frame.shape[1] // 2] for frame in frames]
    assert len(centre) == 3 and (np.diff(centre) > 15).all()


@pytest.mark.viewers
@pytest.mark.parametrize("run", ["plane", "line"])
def test_with_ffmpeg_a_movie_is_an_mp4(run, request):
    folder = request.getfixturevalue(run)
    assert plot(folder, "--movie") == 0
    facts = subprocess.check_output(
        ["ffprobe", "-v", "error", "-count_frames", "-show_entries",
         "stream=codec_name,pix_fmt,nb_read_frames", "-of", "csv=p=0", folder / "movie.mp4"])
    assert facts.split() == [b"h264,yuv420p,3"]
