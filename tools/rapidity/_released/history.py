import sys

from rapidity.plot import history

sys.modules[__name__] = history
