import sys

from rapidity.plot import view

sys.modules[__name__] = view
