/* Adiabatic changes of state, for any gas. */
#ifndef RAP_PHYSICS_ISENTROPE_H
#define RAP_PHYSICS_ISENTROPE_H

#include "base/error.h"
#include "physics/planar.h"

/* p / rho at a given sound speed. RAP_BAD_INPUT, naming the gas's limit, if it is out of reach. */
rap_status temperature_at_sound_speed(eos gas, double sound_speed, double *theta, rap_error *error);

/* These follow a simple wave that runs along the normal, from `start` to where the logarithm of
 * theta, rho or p has changed by the given amount. The last two stop an expansion where the gas
 * is so cold that its velocity can change only by rounding: -INFINITY gives the edge of a vacuum.
 */
planar_state isentrope_by_temperature(eos gas, planar_state start, double log_ratio);
planar_state isentrope_by_density(eos gas, planar_state start, double log_ratio);
planar_state isentrope_by_pressure(eos gas, planar_state start, double log_ratio);

#endif
