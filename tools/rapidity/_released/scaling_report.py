import sys

from rapidity.scaling import report

sys.modules[__name__] = report
