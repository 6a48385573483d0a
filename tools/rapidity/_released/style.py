import sys

from rapidity.plot import style

sys.modules[__name__] = style
