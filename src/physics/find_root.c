/* Chandrupatla's method: inverse quadratic interpolation where it is monotonic, else bisection. */
#include "physics/find_root.h"

#include <float.h>
#include <math.h>

typedef struct {
    double x, f;
} sample;

/* How far from `newest` towards `opposite` to look next. `dropped` lies beyond `newest`. */
static double next_fraction(sample newest, sample opposite, sample dropped) {
    const double along = (newest.x - opposite.x) / (dropped.x - opposite.x);
    const double rise = (newest.f - opposite.f) / (dropped.f - opposite.f);
    if (!(rise * rise < along && (1 - rise) * (1 - rise) < 1 - along))
        return 0.5;
    const double span = (dropped.x - newest.x) / (opposite.x - newest.x);
    return newest.f / (opposite.f - newest.f) * dropped.f / (opposite.f - dropped.f) +
           span * newest.f / (dropped.f - newest.f) * opposite.f / (dropped.f - opposite.f);
}

double find_root(root_function *f, const void *context, double low, double high) {
    sample newest = {.x = low, .f = f(low, context)};
    if (!(newest.f < 0))
        return low;
    sample opposite = {.x = high, .f = f(high, context)};
    if (!(opposite.f > 0))
        return high;
    double fraction = 0.5;
    for (;;) {
        const sample best = fabs(newest.f) < fabs(opposite.f) ? newest : opposite;
        /* Each step takes at least this share off the bracket, so the loop ends. */
        const double least = DBL_EPSILON * (1 + fabs(best.x)) / fabs(opposite.x - newest.x);
        if (best.f == 0 || !(least < 0.5))
            return best.x;
        const double x =
            newest.x + fmin(fmax(fraction, least), 1 - least) * (opposite.x - newest.x);
        const sample trial = {.x = x, .f = f(x, context)};
        sample dropped = newest;
        if ((trial.f < 0) != (newest.f < 0)) {
            dropped = opposite;
            opposite = newest;
        }
        newest = trial;
        fraction = next_fraction(newest, opposite, dropped);
    }
}

double find_root_above(root_function *f, const void *context, double low, double stride) {
    while (f(low + stride, context) < 0)
        low += stride;
    return find_root(f, context, low, low + stride);
}
