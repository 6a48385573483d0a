/* The Rankine-Hugoniot conditions, for any gas. */
#ifndef RAP_PHYSICS_JUMP_H
#define RAP_PHYSICS_JUMP_H

#include "base/error.h"
#include "physics/planar.h"

/* The state behind a shock that runs into `ahead` at `speed` in the lab frame, along `normal`.
 * RAP_BAD_INPUT, with the speeds that would do, if the shock is
 * not supersonic or not slower than light. */
rap_status state_behind_shock(eos gas, primitive ahead, double speed, unit_vector normal,
                              primitive *behind, rap_error *error);

/* A shock that runs along the normal. */
typedef struct {
    planar_state behind;
    double rapidity; /* atanh of its speed */
} shock;

/* The shock that raises the logarithm of the pressure by log_ratio >= 0. */
shock shock_by_pressure(eos gas, planar_state ahead, double log_ratio);

#endif
