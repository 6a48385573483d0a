/* What an equation of state returns. */
#ifndef RAP_PHYSICS_THERMAL_H
#define RAP_PHYSICS_THERMAL_H

#include "physics/lanes.h"

/* The temperature p / rho, the specific internal energy, and de/dtheta. */
typedef struct {
    real theta, e, n;
} thermal;

#endif
