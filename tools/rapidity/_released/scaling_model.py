import sys

from rapidity.scaling import model

sys.modules[__name__] = model
