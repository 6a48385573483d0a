/* A state as a plane wave sees it.
 *
 * Across shocks and simple waves alike the tangential momentum per unit mass h u_t is constant,
 * and boosts along the normal add to the rapidity atanh(v_n). In these variables no formula loses
 * precision as v approaches 1. */
#ifndef RAP_PHYSICS_PLANAR_H
#define RAP_PHYSICS_PLANAR_H

#include "physics/state.h"

typedef struct {
    double rho, theta;
    double rapidity;   /* atanh of the normal velocity */
    double tangential; /* h u_t */
} planar_state;

typedef struct {
    double x, y;
} unit_vector;

/* Radians from the x axis. Along the axes and diagonals the result is exactly symmetric. */
unit_vector unit_vector_at(double angle);

planar_state primitive_to_planar(eos gas, primitive w, unit_vector normal);
primitive planar_to_primitive(eos gas, planar_state s, unit_vector normal);

/* sqrt(1 + u_t^2), the Lorentz factor in the frame where the normal velocity is zero. */
double tangential_lorentz(thermal t, double tangential);

/* The four-velocity c / sqrt(1 - c^2) of sound in the gas's rest frame. */
double sound_four_velocity(thermal t);

/* atanh of the speed of sound waves that run along the normal. */
double sound_wave_rapidity(eos gas, planar_state s);

#endif
