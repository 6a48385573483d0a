"""Read and plot the output of Rapidity.

    run = rapidity.Run("runs/dmr")
    last = run[-1]
    last.x, last.y, last["rho"], last["mach"], run.history["time"]

The drawing functions are in rapidity.figures, so that reading does not import Matplotlib.
"""
import os

from . import requirements

requirements.require("Python", requirements.PYTHON_VERSION)

from .errors import OutputError  # noqa: E402
from .run import Run  # noqa: E402
from .snapshot import Snapshot  # noqa: E402

__all__ = ["OutputError", "Run", "Snapshot"]

__path__.append(os.path.join(__path__[0], "_released"))
