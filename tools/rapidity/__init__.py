"""Read and plot the output of Rapidity.

    run = rapidity.Run("runs/dmr")
    last = run[-1]
    last.x, last.y, last["rho"], last["mach"], run.history["time"]

The drawing functions are in rapidity.figures, so that reading does not import Matplotlib.
"""
import os

from .run import Run
from .snapshot import OutputError, Snapshot

__all__ = ["OutputError", "Run", "Snapshot"]

__path__.append(os.path.join(__path__[0], "_released"))
