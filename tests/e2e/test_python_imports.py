"""What scripts import: the names of every release, and the versions that the package needs."""
import functools
import importlib
import inspect
import sys

import pytest
from support import ROOT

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
