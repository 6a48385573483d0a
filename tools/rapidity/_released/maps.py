import sys

from rapidity.plot import maps

sys.modules[__name__] = maps
