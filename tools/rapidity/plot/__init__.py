"""Figures of snapshots and runs, and the command rapidity-plot."""
import matplotlib

from ..requirements import require

require("Matplotlib", matplotlib.__version__)

from .command import main  # noqa: E402

__all__ = ["main"]
