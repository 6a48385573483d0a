/* The exact solution of a Riemann problem along x, for any gas and any velocities along y and z.
 * For a problem along another axis, swap ux with that component on the way in and out. */
#ifndef RAP_PHYSICS_EXACT_RIEMANN_H
#define RAP_PHYSICS_EXACT_RIEMANN_H

#include "physics/planar.h"

enum { FAN_INTERVALS = 128 };

/* The shock or rarefaction fan on one side of the contact. */
typedef struct {
    primitive outer, star; /* the gas that it runs into, and the gas that it leaves */
    double head, tail;     /* the speeds of its outer and inner edges; equal for a shock */
    /* For sampling a fan: states from head to tail, mirrored if it runs to the left. */
    planar_state fan[FAN_INTERVALS + 1];
} riemann_wave;

/* Owns no memory. */
typedef struct {
    eos gas;
    riemann_wave left, right;
    bool vacuum;    /* whether the two sides part, leaving nothing between their tails */
    double contact; /* its speed; the middle of a vacuum */
} riemann_solution;

/* Both states must be physical, and then there is always a solution. */
void exact_riemann_solve(eos gas, primitive left, primitive right, riemann_solution *solution);

/* The state at x / t = speed, which may be infinite. Vacuum has rho = p = 0 and vx = speed. */
primitive exact_riemann_state(const riemann_solution *solution, double speed);

#endif
