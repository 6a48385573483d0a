#include "setup/stretch.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum {
    DEGREE = 16,
    FIRST_PANELS = 256, /* so that a narrow dip of w is seen */
    MOST_PANELS = 20000,
    SUBSTEPS = 32, /* of the Runge-Kutta method, for a step beyond an end */
};

/* On a panel, 1/w and its integral are series in s = (x - centre) / radius. */
typedef struct {
    long double centre, radius;
    long double density[DEGREE + 1], integral[DEGREE + 2];
    long double total;
} panel;

typedef struct {
    width_function w;
    long double cosines[2 * DEGREE]; /* of the multiples of pi / DEGREE */
    panel *panels;
    int count;
} fit;

/* By Clenshaw's recurrence. */
static long double series_at(const long double *terms, int degree, long double s) {
    long double next = 0, after = 0;
    for (int k = degree; k > 0; k--) {
        const long double here = terms[k] + 2 * s * next - after;
        after = next;
        next = here;
    }
    return terms[0] + s * next - after;
}

/* Makes the integral 0 at the panel's lower end. */
static void integrate(panel *p) {
    for (int k = 1; k <= DEGREE + 1; k++) {
        const long double below = p->density[k - 1] * (k == 1 ? 2 : 1);
        p->integral[k] = p->radius * (below - (k < DEGREE ? p->density[k + 1] : 0)) / (2 * k);
    }
    p->integral[0] = -series_at(p->integral, DEGREE + 1, -1);
    p->total = series_at(p->integral, DEGREE + 1, 1);
}

/* Interpolates at the extrema of the last polynomial, which include both ends. */
static bool interpolate(const fit *f, double low, double high, panel *p, double *widest) {
    *p = (panel){.centre = ((long double)low + high) / 2, .radius = ((long double)high - low) / 2};
    double at[DEGREE + 1], w[DEGREE + 1];
    for (int j = 0; j <= DEGREE; j++)
        at[j] = fmin(fmax((double)(p->centre + p->radius * f->cosines[j]), low), high);
    if (!f->w.evaluate(f->w.context, DEGREE + 1, at, w))
        return false;
    for (int j = 0; j <= DEGREE; j++) {
        *widest = fmax(*widest, w[j]);
        const long double share = (j % DEGREE ? 2.0L : 1.0L) / DEGREE / w[j];
        for (int k = 0; k <= DEGREE; k++)
            p->density[k] += share * f->cosines[j * k % (2 * DEGREE)] / (k % DEGREE ? 1 : 2);
    }
    integrate(p);
    return true;
}

/* Halves a panel until what its series leaves out moves no position by more than its rounding. */
// NOLINTNEXTLINE(misc-no-recursion): each call halves an interval of doubles
static stretch_result cover(fit *f, double low, double high) {
    if (f->count == MOST_PANELS)
        return STRETCH_ROUGH;
    panel *p = &f->panels[f->count];
    double widest = 0;
    if (!interpolate(f, low, high, p, &widest))
        return STRETCH_NOT_POSITIVE;
    const long double tail = fabsl(p->density[DEGREE]) + fabsl(p->density[DEGREE - 1]);
    const double middle = (double)p->centre;
    if (tail * widest * p->radius <= DBL_EPSILON * fmax(fabs(low), fabs(high)) || middle <= low ||
        middle >= high) {
        f->count++;
        return STRETCH_DONE;
    }
    const stretch_result lower = cover(f, low, middle);
    return lower == STRETCH_DONE ? cover(f, middle, high) : lower;
}

/* By Newton's method, which bisects where it would leave the bracket. */
static double position_in(const panel *p, long double integral) {
    long double low = -1, high = 1, s = 2 * integral / p->total - 1;
    for (int tries = 0; tries < 100; tries++) {
        const long double excess = series_at(p->integral, DEGREE + 1, s) - integral;
        const long double step = excess / (p->radius * series_at(p->density, DEGREE, s));
        *(excess > 0 ? &high : &low) = s;
        s -= step;
        if (fabsl(step) < 1e-10L) /* what remains is about its square */
            break;
        if (!(s > low && s < high))
            s = (low + high) / 2;
    }
    return (double)(p->centre + p->radius * s);
}

static double invert(const fit *f, int steps, double *positions) {
    long double total = 0, before = 0;
    for (int k = 0; k < f->count; k++)
        total += f->panels[k].total;
    const panel *p = f->panels;
    for (int k = 1; k < steps; k++) {
        const long double wanted = total * k / steps;
        for (; before + p->total < wanted && p + 1 < f->panels + f->count; p++)
            before += p->total;
        positions[k] = position_in(p, wanted - before);
    }
    return (double)(total / steps);
}

/* A mesh that is its own mirror image but for rounding is made so exactly, to keep a flow's. */
static void keep_symmetry(int steps, double *positions) {
    for (int k = 0; k <= steps / 2; k++)
        if (fabs(positions[k] + positions[steps - k]) >
            (k ? 8 * DBL_EPSILON * positions[steps] : 0))
            return;
    for (int k = 1; k <= steps / 2; k++) {
        const double mean = (positions[steps - k] - positions[k]) / 2;
        positions[k] = -mean;
        positions[steps - k] = mean;
    }
}

stretch_result stretch_fill(width_function w, int steps, double *positions, double *factor) {
    fit f = {.w = w, .panels = malloc(MOST_PANELS * sizeof *f.panels)};
    for (int j = 0; j < 2 * DEGREE; j++)
        f.cosines[j] = cosl(acosl(-1) * j / DEGREE);
    stretch_result result = f.panels ? STRETCH_DONE : STRETCH_NO_MEMORY;
    const double first = positions[0], last = positions[steps];
    double low = first;
    for (int k = 1; k <= FIRST_PANELS && result == STRETCH_DONE; k++) {
        const double high = k < FIRST_PANELS ? first + (last - first) * k / FIRST_PANELS : last;
        if (high > low)
            result = cover(&f, low, high);
        low = high;
    }
    if (result == STRETCH_DONE) {
        *factor = invert(&f, steps, positions);
        keep_symmetry(steps, positions);
    }
    free(f.panels);
    return result;
}

bool stretch_continue(width_function w, double factor, int count, double *end) {
    static const double offsets[] = {0, 0.5, 0.5, 1}, weights[] = {1, 2, 2, 1};
    const long double h = (long double)factor / SUBSTEPS;
    long double moved = 0;
    for (int k = 1; k <= count * SUBSTEPS; k++) {
        long double sum = 0;
        double slope = 0;
        for (int stage = 0; stage < 4; stage++) {
            const double at = (double)(*end + (moved + offsets[stage] * h * slope));
            if (!w.evaluate(w.context, 1, &at, &slope))
                return false;
            sum += weights[stage] * (long double)slope;
        }
        moved += h * sum / 6;
        if (k % SUBSTEPS == 0)
            end[(factor > 0 ? k : -k) / SUBSTEPS] = (double)(*end + moved);
    }
    return true;
}
