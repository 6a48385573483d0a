"""Building against a site's own MPICH, HDF5 and PETSc, while the system has Open MPI's."""
import os
import re
import shutil
from types import SimpleNamespace

import pytest
from folders import STIRRED, assert_same_run
from support import BUILD, ROOT, Output

pytestmark = pytest.mark.libraries

STACK = BUILD / "stack"
MPICC = STACK / "mpich/bin/mpicc"
LONG = 3600


@pytest.fixture(scope="module", autouse=True)
def stack(module_cli):
    module_cli.execute([ROOT / "tests/sites/stack.sh", STACK], timeout=LONG)


def modules(packages=(), programs=(), **variables):
    """The environment after loading modules as Spack makes them, with no LD_LIBRARY_PATH."""
    folders = [f"{STACK}/{name}/lib/pkgconfig" for name in packages]
    return {"PKG_CONFIG_PATH": os.pathsep.join(folders),
            "PATH": os.pathsep.join([*(f"{STACK / name}/bin" for name in programs),
                                     os.environ["PATH"]]),
            "LD_LIBRARY_PATH": "", **{name: str(value) for name, value in variables.items()}}


def configure(cli, env, *options, status=0):
    return cli.execute(["meson", "setup", "build", ROOT, "-Dtests=disabled", *options], env=env,
                       status=status).stdout


def origins(log):
    return dict(re.findall(r"^    (MPI|HDF5|PETSc) *: (.*)", log, re.MULTILINE))


def script(cli, name, text):
    (cli.folder / "bin").mkdir(exist_ok=True)
    path = cli.write(f"bin/{name}", f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)
    return path


def test_the_wrapper_on_the_path_and_h5pcc_beat_the_system_and_a_serial_h5cc(cli):
    script(cli, "h5cc", "echo gcc -lm")
    found = origins(configure(cli, modules(["petsc"], [cli.folder, "mpich", "hdf5"])))
    assert str(STACK / "hdf5/bin/h5pcc") in found["HDF5"]
    links = (cli.folder / "build/build.ninja").read_text()
    assert "-lmpich" in links and "openmpi" not in links


def test_a_compiler_that_links_everything_itself_is_taken_at_its_word(cli):
    """As Cray's cc, which has no -show."""
    compiler = script(cli, "cc", 'exec gcc "$@" ' + " ".join(
        f"-I{STACK}/{name}/include -L{STACK}/{name}/lib -l{name}"
        for name in ("petsc", "hdf5", "mpich")))
    assert set(origins(configure(cli, modules(CC=compiler))).values()) == {"the compiler"}


@pytest.mark.parametrize("env, odd, its_mpi, in_use", [
    (modules(["hdf5"], CC=MPICC), "PETSc", "Open MPI", "MPICH"),
    (modules(["petsc"], CC=MPICC), "HDF5", "Open MPI", "MPICH"),
    (modules(["hdf5"]), "HDF5", "MPICH", "Open MPI"),
    (modules(["petsc"], CC="mpicc"), "PETSc", "MPICH", "Open MPI")])
def test_a_mix_of_mpis_is_refused_by_name(cli, env, odd, its_mpi, in_use):
    assert re.search(f"A mix of MPIs: {odd} .* built with {its_mpi}.* this build uses {in_use}",
                     configure(cli, env, status=1))


@pytest.fixture(scope="module")
def installed(module_cli):
    """Optimised, with the flags that a site's defaults may hold, and its build folder deleted."""
    prefix = module_cli.folder / "prefix"
    env = modules(["hdf5", "petsc"], CC=MPICC,
                  CFLAGS="-Ofast -ffast-math -funsafe-math-optimizations")
    configure(module_cli, env, f"--prefix={prefix}", "-Dwerror=true")
    module_cli.execute(["meson", "install", "-C", "build"], env=env, timeout=LONG)
    shutil.rmtree(module_cli.folder / "build")
    # MPICH's launcher listens on every interface, so it gets a network of its own.
    alone = ["unshare", "--map-root-user", "--net", "sh", "-c", 'ip link set lo up; exec "$@"',
             "sh", "env", "-u", "LD_LIBRARY_PATH", "UCX_TLS=self,sm"]
    program = prefix / "bin/rapidity"
    return SimpleNamespace(program=program, on=lambda ranks: [
        *alone, STACK / "mpich/bin/mpiexec", "-hosts", "localhost", "-n", ranks, program])


def test_the_installed_program_finds_the_libraries_of_the_site_and_names_them(cli, installed):
    loaded = cli.execute(["env", "-u", "LD_LIBRARY_PATH", "ldd", installed.program]).stdout
    assert all(f"=> {STACK}/{name}/lib/" in loaded for name in ("mpich", "hdf5", "petsc"))
    assert "libmpi.so" not in loaded
    version = cli.execute([*installed.on(1), "--version"]).stdout
    assert re.search(r"^MPI: MPICH.*\d\nHDF5: .*\nPETSc: .* 64-bit indices$", version, re.MULTILINE)


def test_it_has_the_bits_of_the_usual_build_on_any_ranks_and_across_a_restart(cli, installed):
    """`assert_same_run` includes the history, whose exact sums fast maths would undo."""
    cli.execute([*installed.on(4), "run", STIRRED, "output.dir=12:00", "time.max_steps=5"])
    cli.execute([*installed.on(3), "resume", "12:00", "time.max_steps=0"])
    assert_same_run(cli.folder / "12:00", cli.run(STIRRED).folder)


def test_it_still_sees_nan_and_subnormal_numbers(cli, installed):
    tube = [*installed.on(1), "run", "riemann1", "exact.type=none", "time.end=0", "--overwrite"]
    assert "nan" in cli.execute([*tube, "state.left.p=sqrt(-x)"], status=2).stderr.lower()
    cli.execute([*tube, "state.left.rho=(1e-300 * 1e-10) * 1e300 * 1e10"])
    assert Output(cli.folder / "runs/riemann1").first["rho"][0, 0] == pytest.approx(1)


def test_every_failed_run_exits_with_status_1_and_its_cause(cli, installed):
    """Without an abort, MPICH's launcher loses the status in some launches, but not in all."""
    cli.write("taken", "")
    said = [cli.execute([*installed.on(3), "run", STIRRED, "output.dir=taken"], status=1).stderr
            for _ in range(10)]
    assert all("taken: Not a directory" in text for text in said)
    assert any("MPI_Abort" in text for text in said)
