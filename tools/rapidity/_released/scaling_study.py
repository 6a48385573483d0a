import sys

from rapidity.scaling import study

sys.modules[__name__] = study
