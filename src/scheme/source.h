/* The geometric source of axisymmetry, -(vx / r) (u + (0, 0, 0, p)).
 *
 * With `spreading` = vx / r, a step dt scales u by 1 - dt spreading, and the pressure's work takes
 * dt spreading p more from E, and so from q. */
#ifndef RAP_SCHEME_SOURCE_H
#define RAP_SCHEME_SOURCE_H

#include "base/mesh.h"
#include "physics/state.h"

/* The fastest source that the time step follows. A flow that changes 32 times faster than light
 * crosses a cell is not resolved, and following it would stall the run. */
INLINE double fastest_source(const mesh *m) {
    return 32 / mesh_spacing(m, AXIS_X);
}

/* Where the flow is smooth nothing mixes heat back in, and the rounding of E moves q at random. The
 * reserve outlasts a million steps of that. The half keeps a step at the very bound clear of it. */
INLINE real spendable_q(conserved u) {
    return 0.5 * greater(q_function(u) - 1024 * DBL_EPSILON * u.E, splat(0));
}

/* A step of the source alone is admissible while dt times this is at most 1. */
INLINE real source_rate(conserved u, real p, real spreading, double fastest) {
    return lesser(spreading * (1 + p / spendable_q(u)), splat(fastest));
}

/* What the source takes from u in unit time. Where its rate would pass `fastest`, the work is cut
 * to fit, as the flux limiter cuts a flux. */
INLINE conserved source_loss(conserved u, real p, real spreading, double fastest) {
    conserved loss = scaled(spreading, u);
    loss.E += lesser(spreading * p, (fastest - spreading) * spendable_q(u));
    return loss;
}

#endif
