"""Scaling studies and their model: the command rapidity-scaling."""
from .. import plot  # noqa: F401 (first, since it checks the version of Matplotlib)
from .command import main

__all__ = ["main"]
