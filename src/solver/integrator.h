/* Strong-stability-preserving Runge-Kutta methods, as convex combinations of Euler steps. */
#ifndef RAP_SOLVER_INTEGRATOR_H
#define RAP_SOLVER_INTEGRATOR_H

#include "base/options.h"

#include <stdbool.h>

typedef enum { BASE_NONE, BASE_START, BASE_KEPT } stage_base;

/* Takes an Euler step y from the stage before, and yields base + weight (y - base). */
typedef struct {
    double time; /* of the result, as a fraction of the step */
    stage_base base;
    double weight;
    double kept_weight; /* if not 0, base + kept_weight (y - base) is kept for a later stage */
} integrator_stage;

typedef struct {
    int stages;
    double ssp_coefficient; /* the step over each Euler step */
    bool keeps;             /* whether it needs a field for BASE_KEPT */
    integrator_stage stage[10];
} integrator;

const integrator *integrator_of(integrator_type type);

#endif
