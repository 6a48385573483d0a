/* The flux of a passive tracer Y, which rides on the final mass flux and never feeds back. */
#ifndef RAP_SCHEME_TRACERS_H
#define RAP_SCHEME_TRACERS_H

#include "scheme/faces.h"

/* A candidate keeps this much of its distance from a bound, so that rounding cannot cross zero. */
#define TRACER_CLEARANCE 1e-12

/* The tracer that a cell's one-sided candidate holds beyond a bound, if it gains `mass` that
 * carries the upwind value. */
INLINE real beyond_bound(real D, real value, real mass, real upwind, double bound) {
    return D * (value - bound) + mass * (upwind - bound);
}

/* The upwind flux keeps both candidates between low and high. This is as much of `extra` as can be
 * added to it without their leaving. */
INLINE real limit_tracer_flux(real extra, real mass_flux, const real D[2], const real value[2],
                              double reach, double low, double high) {
    const real mass = reach * mass_flux;
    const real upwind = choose(mass_flux > 0, value[LEFT], value[RIGHT]);
    const real most = lesser(beyond_bound(D[LEFT], value[LEFT], -mass, upwind, low),
                             -beyond_bound(D[RIGHT], value[RIGHT], mass, upwind, high));
    const real least = greater(beyond_bound(D[LEFT], value[LEFT], -mass, upwind, high),
                               -beyond_bound(D[RIGHT], value[RIGHT], mass, upwind, low));
    const double per_reach = (1 - TRACER_CLEARANCE) / reach;
    return greater(lesser(extra, greater(most * per_reach, splat(0))),
                   lesser(least * per_reach, splat(0)));
}

/* The mass flux already holds the correction of D v. To fifth order the tracer's flux is the mass
 * flux times Y at the face, plus the correction of D v (Y - Y at the face). */
OUTLINE void tracer_fluxes(const scheme *method, int tracer, face_row *row, const batch *faces) {
    const stencil s = row->around;
    const int plane = CELL_TRACERS + tracer;
    real differences[BATCH][DIFFERENCES];
    for (int k = 0; k < faces->count; k++) {
        UNROLL for (int cell = 0; cell < DIFFERENCES; cell++) differences[k][cell] =
            stencil_value(&s, cell + 1, plane, faces->at[k]) -
            stencil_value(&s, cell, plane, faces->at[k]);
    }
    weno_offsets offsets[BATCH];
    weno_batch(method->options.weno, true, differences, faces->count, offsets);

    for (int k = 0; k < faces->count; k++) {
        const int at = faces->at[k];
        const real mass_flux = load(row->flux + at);
        const real D[2] = {stencil_value(&s, LEFT_CELL + LEFT, CELL_D, at),
                           stencil_value(&s, LEFT_CELL + RIGHT, CELL_D, at)};
        const real value[2] = {stencil_value(&s, LEFT_CELL + LEFT, plane, at),
                               stencil_value(&s, LEFT_CELL + RIGHT, plane, at)};
        const real upwind = choose(mass_flux > 0, value[LEFT], value[RIGHT]);
        const real offset = choose(mass_flux > 0, offsets[k].left, offsets[k].right);
        real carried[STENCIL];
        UNROLL for (int cell = 0; cell < STENCIL; cell++) carried[cell] =
            stencil_value(&s, cell, CELL_MASS_FLUX, at + s.normal) *
            (stencil_value(&s, cell, plane, at) - (upwind + offset));
        const real extra =
            limit_tracer_flux(mass_flux * offset + flux_correction(carried), mass_flux, D, value,
                              row->reach, method->tracer_min[tracer], method->tracer_max[tracer]);
        put(row->flux + at, FLUX_TRACERS + tracer, mass_flux * upwind + extra);
    }
}

#endif
