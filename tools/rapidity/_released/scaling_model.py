import sys

from rapidity.scaling import model

# The values of version 0.1. The model itself asks the program.
vars(model).update(STAGES={"ssprk3": 3, "ssprk43": 4, "ssprk104": 10}, GHOSTS=3,
                   BYTES_PER_EDGE_CELL=120)
sys.modules[__name__] = model
