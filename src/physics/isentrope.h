/* Adiabatic changes of state, for any gas. */
#ifndef RAP_PHYSICS_ISENTROPE_H
#define RAP_PHYSICS_ISENTROPE_H

#include "base/error.h"
#include "physics/state.h"

/* p / rho at a given sound speed. RAP_BAD_INPUT, naming the gas's limit, if it is out of reach. */
rap_status temperature_at_sound_speed(eos gas, double sound_speed, double *theta, rap_error *error);

#endif
