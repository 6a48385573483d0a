"""Neither the number of ranks nor a restart changes a bit, whatever the options."""
import pytest
from batch import Batch
from problems import SCHEMES, cells, full
from support import FIELDS, assert_same_bits

# No rank count divides these meshes evenly.
DYED = ("tracers.names=dye", "initial.tracer.dye=abs(x) < 0.25 ? 1 : 0")
SMALL = {
    "dmr": ("dmr", *cells(53, 13), "time.end=0.4"),
    "jet": ("jet_cold", *cells(23, 29), "constants.v_beam=0.9999", "mesh.xmax=3", "mesh.ymax=4",
            "time.end=1"),
    "periodic": ("kelvin_helmholtz", *cells(23, 25), "time.end=0.15", *DYED),
}
OPTIONS = {name: ("jet_hot_axisymmetric", *cells(13, 23), "mesh.xmax=2", "mesh.ymax=3",
                  "time.end=1", *scheme) for name, scheme in SCHEMES.items()}
LARGE = {
    "dmr": ("dmr", *cells(241, 61)),
    "jet": ("jet_cold", *cells(61, 127), "constants.v_beam=0.9999", "time.end=23"),
    "periodic": ("kelvin_helmholtz", *cells(61, 127), *DYED),
}


def assert_same_run(output, expected):
    last = expected.last
    assert_same_bits(output.last, last, [*FIELDS, *(name for name in last if "tracers/" in name)])
    assert output.history.tobytes() == expected.history.tobytes()


@pytest.mark.parametrize("problems, ranks", [
    (SMALL, 2), (SMALL, 3), (SMALL | OPTIONS, 4), (SMALL, 7),
    *(full(OPTIONS | LARGE, ranks) for ranks in (2, 3, 4, 7))])
def test_any_number_of_ranks_gives_the_bits_of_one(batch, tmp_path, problems, ranks):
    with Batch(tmp_path, ranks) as parallel:
        outputs = [parallel.run(*problem) for problem in problems.values()]
    for problem, output in zip(problems.values(), outputs):
        assert output.summary["ranks"] == ranks
        assert_same_run(output, batch.run(*problem))


def test_a_restart_on_other_ranks_gives_the_bits_of_an_unbroken_run(batch, tmp_path):
    with Batch(tmp_path, ranks=2) as parallel:
        for name, problem in OPTIONS.items():
            parallel.run(*problem, "time.max_steps=2", folder=name)
    for name, problem in OPTIONS.items():
        resumed = batch.run(*problem, folder=tmp_path / name)
        assert resumed.summary["first_step"] == 2 < resumed.summary["steps"]
        assert_same_run(resumed, batch.run(*problem))
