"""The drawing functions, by the short name that the manual gives them."""
import sys

from .plot import figures
from .plot.figures import *  # noqa: F401, F403 (type checkers do not follow sys.modules)

sys.modules[__name__] = figures
