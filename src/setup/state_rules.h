/* The physics that derives one quantity of a state from others. The context of each node is its
 * named_state, and the comments list the inputs, with u for ux, uy and uz. */
#ifndef RAP_SETUP_STATE_RULES_H
#define RAP_SETUP_STATE_RULES_H

#include "setup/states.h"

node_rule rule_copy;          /* the value */
node_rule rule_four_velocity; /* this component of v, the other two */
node_rule rule_velocity;      /* this component of u, the other two */
node_rule rule_pressure;      /* gamma, rho, sound speed */
node_rule rule_sound_speed;   /* gamma, rho, p */

/* These fill the state's `flow` or `wave`. */
node_rule rule_shock;      /* gamma, rho, u, p ahead, speed, angle, elevation */
node_rule rule_wave_shape; /* gamma, rho, u, p unperturbed, amplitude, length, angle, elevation */
node_rule rule_wave;       /* x, y, z, t, the shape */
/* The node's own quantity out of `flow`. */
node_rule rule_from_flow; /* the shock or wave */

node_rule rule_whole; /* gamma, rho, u, p, the tracers */

#endif
