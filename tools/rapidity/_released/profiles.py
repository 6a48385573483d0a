import sys

from rapidity.plot import profiles

sys.modules[__name__] = profiles
