"""Installing from a release tarball and from a clone, with every source then deleted."""
import os
import shlex
import shutil
import subprocess
import sys
from types import SimpleNamespace

import pytest
from PIL import Image
from support import ROOT, Output

pytestmark = pytest.mark.install

BUILD_TIMEOUT = 1200


@pytest.fixture(scope="module")
def repository(module_cli):
    """The working tree as a repository of its own, so that what is not committed counts too."""
    def create():
        folder = module_cli.folder / "repository"
        listed = subprocess.check_output(
            ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"], cwd=ROOT)
        for name in filter(lambda name: (ROOT / name).is_file(), os.fsdecode(listed).split("\0")):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
        for words in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Test"]):
            module_cli.execute(["git", "-C", folder, "-c", "user.name=test",
                                "-c", "user.email=test@example.invalid", *words])
        return folder
    return create


def unpack_tarball(cli, repository, scratch):
    cli.execute(["meson", "setup", scratch / "dist", repository])
    cli.execute(["meson", "dist", "-C", scratch / "dist", "--no-tests"])
    shutil.unpack_archive(next(scratch.glob("dist/meson-dist/*.tar.xz")), scratch)
    return next(scratch.glob("rapidity-*"))


def clone(cli, repository, scratch):
    cli.execute(["git", "clone", repository.as_uri(), scratch / "a clone"])
    return scratch / "a clone"


@pytest.fixture(scope="module", params=[(unpack_tarball, "gcc"), (clone, "clang")],
                ids=["tarball-gcc", "clone-clang"])
def installed(request, module_cli, repository):
    fetch, compiler = request.param
    origin, scratch = repository(), module_cli.folder / "scratch"
    prefix = module_cli.folder / f"installed by {compiler}"
    source = fetch(module_cli, origin, scratch)
    module_cli.execute(["meson", "setup", scratch / "build", source, f"--prefix={prefix}",
                        "-Dwerror=true", "-Dtests=disabled"], env={"CC": compiler})
    module_cli.execute(["meson", "install", "-C", scratch / "build"], timeout=BUILD_TIMEOUT)
    shutil.rmtree(scratch)
    shutil.rmtree(origin)
    env = {"PATH": f"{prefix / 'bin'}{os.pathsep}{os.environ['PATH']}", "PYTHONPATH": "",
           "PKG_CONFIG_PATH": str(next(prefix.rglob("pkgconfig")))}
    return SimpleNamespace(prefix=prefix, compiler=compiler, env=env)


def test_double_mach_runs_and_is_drawn_from_any_folder(cli, installed):
    found = cli.execute(["sh", "-c", "command -v rapidity"], env=installed.env).stdout
    assert found.strip() == str(installed.prefix / "bin/rapidity")
    cli.execute(["mpirun", "-n", "2", "rapidity", "run", "dmr", "mesh.nx=96", "mesh.ny=24"],
                env=installed.env)
    summary = Output(cli.folder / "runs/dmr").summary
    assert (summary["status"], summary["time"], summary["ranks"]) == ("finished", 4, 2)
    picture = cli.execute(["rapidity-plot", "runs/dmr"], env=installed.env).stdout.strip()
    assert len(Image.open(cli.folder / picture).getcolors(1 << 24)) > 200


def test_the_plot_finds_its_package_and_the_program_through_a_link(cli, installed):
    cli.execute(["rapidity", "run", "riemann1"], env=installed.env)
    (cli.folder / "plot").symlink_to(installed.prefix / "bin/rapidity-plot")
    result = cli.execute([cli.folder / "plot", "runs/riemann1", "-o", "tube.svg"],
                         env={"PATH": "/usr/bin:/bin", "PYTHONPATH": ""})
    assert result.stderr == "" and "<!-- exact -->" in (cli.folder / "tube.svg").read_text()


def test_everything_is_in_place(cli, installed):
    share = installed.prefix / "share"
    for folder in ("setups", "jobscripts"):
        assert sorted(os.listdir(share / "rapidity" / folder)) == sorted(
            name for name in os.listdir(ROOT / folder) if not name.endswith((".build", ".py")))
    assert os.access(share / "rapidity/jobscripts/submit.sh", os.X_OK)
    for command in os.listdir(installed.prefix / "bin"):
        assert "usage" in cli.execute([command, "--help"], env=installed.env).stdout.lower()
        assert "double Mach" in cli.execute(["man", "-M", share / "man", command]).stdout
        assert (share / "bash-completion/completions" / command).is_file()
    assert len(os.listdir(installed.prefix / "bin")) == 3


def test_the_example_builds_against_the_installed_library(cli, installed):
    def ask(*words):
        return cli.execute(["pkg-config", *words, "rapidity"], env=installed.env).stdout

    libraries = next(installed.prefix.rglob("librapidity.so")).parent
    cli.execute(["mpicc", "-std=c11", "-Wall", "-Wextra", "-Werror", ROOT / "examples/embed.c",
                 "-o", "embed", *shlex.split(ask("--cflags", "--libs")), f"-Wl,-rpath,{libraries}"],
                env={"OMPI_CC": installed.compiler})
    assert str(libraries) in cli.execute(["ldd", "embed"]).stdout
    assert "greatest rho" in cli.execute(["mpirun", "-n", "2", "./embed"], env=installed.env).stdout


def test_pip_installs_the_package_and_its_commands(cli):
    shutil.copytree(ROOT / "tools", cli.folder / "source")
    cli.execute([sys.executable, "-m", "pip", "install", "--no-index", "--no-deps",
                 "--no-build-isolation", "--target", "site", "./source"], env={"PYTHONPATH": ""})
    shutil.rmtree(cli.folder / "source")
    assert (cli.folder / "site/rapidity/py.typed").is_file()
    for command in ("rapidity-plot", "rapidity-scaling"):
        result = cli.execute([f"site/bin/{command}", "--help"], env={"PYTHONPATH": "site"})
        assert result.stdout.startswith(f"usage: {command}")
