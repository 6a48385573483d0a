/* A state as a plane wave sees it.
 *
 * Across shocks and simple waves alike the tangential momentum per unit mass h u_t is constant,
 * and boosts along the normal add to the rapidity atanh(v_n). In these variables no formula loses
 * precision as v approaches 1. */
#ifndef RAP_PHYSICS_PLANAR_H
#define RAP_PHYSICS_PLANAR_H

#include "physics/state.h"

typedef struct {
    double x, y, z;
} space_vector;
typedef space_vector unit_vector;

typedef struct {
    double rho, theta;
    double rapidity;         /* atanh of the normal velocity */
    space_vector tangential; /* h normal x u, which holds h u_t without a choice of tangents */
} planar_state;

/* Radians from the x axis towards y, and then from their plane towards z. Along the axes and the
 * diagonals of the xy plane and of the cube the result is exactly symmetric. */
unit_vector unit_vector_at(double angle, double elevation);
double dot_product(space_vector a, space_vector b);

planar_state primitive_to_planar(eos gas, primitive w, unit_vector normal);
primitive planar_to_primitive(eos gas, planar_state s, unit_vector normal);

/* sqrt(1 + u_t^2), the Lorentz factor in the frame where the normal velocity is zero. */
double tangential_lorentz(thermal t, space_vector tangential);

/* The four-velocity c / sqrt(1 - c^2) of sound in the gas's rest frame. */
double sound_four_velocity(thermal t);

/* atanh of the speed of sound waves that run along the normal. */
double sound_wave_rapidity(eos gas, planar_state s);

#endif
