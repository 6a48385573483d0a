import contextlib

import pytest

pytest.register_assert_rewrite("support")

from batch import Batch  # noqa: E402
from support import Cli  # noqa: E402


@pytest.fixture
def cli(tmp_path):
    """Launches the built program in the test's own folder."""
    with contextlib.closing(Cli(tmp_path)) as launcher:
        yield launcher


@pytest.fixture(scope="module")
def module_cli(tmp_path_factory):
    """The same, for runs that the tests of a file share."""
    with contextlib.closing(Cli(tmp_path_factory.mktemp("shared"))) as launcher:
        yield launcher


@pytest.fixture(scope="module")
def batch(tmp_path_factory):
    """Makes a file's small runs in one launch."""
    with Batch(tmp_path_factory.mktemp("batch")) as launch:
        yield launch
