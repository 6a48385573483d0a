/* Positions whose spacing is proportional to a given function w of position.
 *
 * They lie at equal steps of the integral of 1/w. The scheme differentiates them, so they must be
 * smooth to rounding: 1/w is fitted piecewise by Chebyshev series, whose integrals are inverted. */
#ifndef RAP_SETUP_STRETCH_H
#define RAP_SETUP_STRETCH_H

#include <stdbool.h>

typedef struct {
    /* At no more than ROW_POINTS points. False unless all the values are positive and finite. */
    bool (*evaluate)(void *context, int count, const double *at, double *values);
    void *context;
} width_function;

typedef enum {
    STRETCH_DONE,
    STRETCH_NOT_POSITIVE,
    STRETCH_ROUGH,
    STRETCH_NO_MEMORY
} stretch_result;

/* Fills positions[1] to positions[steps - 1], between the two ends that it is given. Gives the
 * factor from w to the length of a step. */
stretch_result stretch_fill(width_function w, int steps, double *positions, double *factor);

/* Goes on for `count` steps from end[0], in the direction of the factor's sign. False if w fails on
 * the way. */
bool stretch_continue(width_function w, double factor, int count, double *end);

#endif
