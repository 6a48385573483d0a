import sys

from rapidity.scaling import cores

sys.modules[__name__] = cores
