/* Strong-stability-preserving Runge-Kutta methods, as convex combinations of Euler steps. */
#ifndef RAP_SOLVER_INTEGRATOR_H
#define RAP_SOLVER_INTEGRATOR_H

#include "base/options.h"

#include <stdbool.h>

enum { MOST_STAGES = 10 };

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
    integrator_stage stage[MOST_STAGES];
} integrator;

const integrator *integrator_of(integrator_type type);

/* The b of its Butcher tableau: a step changes u by dt times the sum of b[k] L(u_k), where u_k is
 * what stage k starts from. */
void integrator_weights(const integrator *method, double b[MOST_STAGES]);

#endif
