/* The Rankine-Hugoniot conditions, for any gas. */
#ifndef RAP_PHYSICS_JUMP_H
#define RAP_PHYSICS_JUMP_H

#include "base/error.h"
#include "physics/state.h"

/* The state behind a shock that runs into `ahead` at `speed` in the lab frame, along the direction
 * `angle` (radians from the x axis). RAP_BAD_INPUT, with the speeds that would do, if the shock is
 * not supersonic or not slower than light. */
rap_status state_behind_shock(eos gas, primitive ahead, double speed, double angle,
                              primitive *behind, rap_error *error);

#endif
