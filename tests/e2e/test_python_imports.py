"""What scripts import: the names of every release, and the versions that the package needs."""
import functools
import importlib
import inspect
import os
import sys

import pytest
from support import BUILD, ROOT

from rapidity.requirements import OLDEST

RELEASED = {module: names for module, *names in map(
    str.split, (ROOT / "tests/e2e/data/released_python_names.txt").read_text().splitlines()[1:])}


@pytest.mark.parametrize("module", RELEASED)
def test_released_names_remain_and_take_the_same_arguments(module):
    for entry in RELEASED[module]:
        name, called, arguments = entry.rstrip(")").partition("(")
        found = functools.reduce(getattr, name.split("."), importlib.import_module(module))
        if called:
            signature, old = inspect.signature(found), arguments.replace(",", " ").split()
            assert list(signature.parameters)[:len(old)] == old, entry
            signature.bind(*old)


def test_each_way_to_import_a_moved_module_gives_the_one_module(cli):
    cli.execute([sys.executable, "-W", "error::ImportWarning", "-c", """
import sys
import rapidity
assert "matplotlib" not in sys.modules
import rapidity.view
from rapidity import figures, style
from rapidity.scaling_study import Study
assert rapidity.view.View is figures.View and style is rapidity.plot.style
assert Study is rapidity.scaling.study.Study
"""])


@pytest.mark.parametrize("name", ["plot", "scaling"])
def test_the_commands_run_as_modules(cli, name):
    assert cli.tool(name, "--help").stdout.startswith(f"usage: rapidity-{name}")


def test_the_manual_and_pip_ask_for_the_versions_that_are_checked():
    project = (ROOT / "tools/pyproject.toml").read_text()
    assert f'requires-python = ">={OLDEST["Python"]}"' in project
    assert f'"matplotlib>={OLDEST["Matplotlib"]}"' in project
    for name, version in OLDEST.items():
        assert f"{name} {version}" in (ROOT / "docs/plotting.md").read_text()


@pytest.mark.parametrize("module, text, words", [
    ("sitecustomize", "import sys; sys.version_info = (3, 8, 10)", "need Python 3.9 or later"),
    ("matplotlib", "__version__ = '3.5.1'", "need Matplotlib 3.6 or later")])
def test_an_old_version_is_named_without_a_traceback(cli, module, text, words):
    cli.write(f"{module}.py", text)
    for command in "rapidity-plot", "rapidity-scaling":
        result = cli.execute([BUILD / "tools" / command, "--help"], status=1,
                             env={"PYTHONPATH": str(cli.folder)})
        assert words in result.stderr and result.stderr.count("\n") == 1
    script = cli.execute([sys.executable, "-c", "from rapidity import figures"], status=1,
                         env={"PYTHONPATH": f"{cli.folder}{os.pathsep}{ROOT / 'tools'}"})
    assert "ImportError" in script.stderr and words in script.stderr


def test_an_old_python_early_on_the_path_is_passed_over(cli):
    (cli.folder / "old").mkdir()
    cli.write("old/sitecustomize.py", "import sys; sys.version_info = (3, 6, 8)")
    cli.write("python3", f'#!/bin/sh\nPYTHONPATH=old exec "{sys.executable}" "$@"\n').chmod(0o755)
    path = os.pathsep.join([str(cli.folder), os.path.dirname(sys.executable), os.environ["PATH"]])
    cli.execute([ROOT / "tools/python.sh", "-c", "import sys; assert sys.version_info > (3, 9)"],
                env={"PATH": path, "RAPIDITY_PYTHON": ""})
