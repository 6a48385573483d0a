"""Scaling studies and their model: the command rapidity-scaling."""
from .command import main

__all__ = ["main"]
