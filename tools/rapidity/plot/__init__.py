"""Figures of snapshots and runs, and the command rapidity-plot."""
from .command import main

__all__ = ["main"]
