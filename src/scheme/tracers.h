/* A passive tracer Y, which rides on the final mass flux f and never feeds back.
 *
 * The scheme conserves D Y, but is arranged to change Y itself: a face hands each of its cells the
 * flux of D Y less f times that cell's own Y. As a quotient (D Y) / D, the tracer would lose its
 * digits wherever a stage all but empties a cell. */
#ifndef RAP_SCHEME_TRACERS_H
#define RAP_SCHEME_TRACERS_H

#include "scheme/faces.h"

/* The mass that a cell's candidate surely has, over 2 Lambda. */
INLINE real sure_mass(real D, real off_centre, double step) {
    const real mass = D + step * off_centre;
    return greater(mass - ROUNDING_MARGIN * (D + mass), splat(0)) * (1 / fabs(step));
}

/* Clips the flux `beyond` f Y of the right cell, until the candidates of both cells lie between low
 * and high. The upwind flux shows that one flux can suit both, so the last clip trims rounding
 * alone. Gives the flux beyond f Y of each cell. */
INLINE void limit_tracer_flux(real beyond, real mass_flux, const real mass[2], const real value[2],
                              double low, double high, real limited[2]) {
    const real left = mass[LEFT];
    const real right = mass[RIGHT];
    const real least = right * (low - value[RIGHT]);
    const real most = right * (high - value[RIGHT]);
    const real step = mass_flux * (value[RIGHT] - value[LEFT]);
    limited[LEFT] = between(between(beyond, least, most) + step, left * (value[LEFT] - high),
                            left * (value[LEFT] - low));
    limited[RIGHT] = between(limited[LEFT] - step, least, most);
}

/* The mass flux already holds the correction of D v. To fifth order the tracer's flux is the mass
 * flux times Y at the face, plus the correction of D v (Y - Y at the face). */
OUTLINE void tracer_fluxes(const scheme *method, int tracer, face_row *row, const batch *faces,
                           const face_guards *guards) {
    const stencil s = row->around;
    const int plane = CELL_TRACERS + tracer;
    weno_input inputs[BATCH];
    for (int k = 0; k < faces->count; k++) {
        inputs[k].size = splat(1);
        UNROLL for (int cell = 0; cell < DIFFERENCES; cell++) inputs[k].difference[cell] =
            stencil_value(&s, cell + 1, plane, faces->at[k]) -
            stencil_value(&s, cell, plane, faces->at[k]);
    }
    weno_offsets offsets[BATCH];
    real kept[BATCH]; /* of the correction */
    const bool hybrid = method->options.weno == WENO_HYBRID;
    if (!hybrid)
        weno_batch(method->options.weno, true, inputs, faces->count, offsets);
    const double range = method->tracer_max[tracer] - method->tracer_min[tracer];
    for (int k = 0; k < faces->count; k++) {
        kept[k] = guards->correction[k];
        if (hybrid)
            kept[k] *= 1 - hybrid_tracer_offsets(&s, plane, faces->at[k], inputs[k].difference,
                                                 range, &offsets[k]);
    }

    for (int k = 0; k < faces->count; k++) {
        const int at = faces->at[k];
        const real mass_flux = load(row->flux + at);
        real mass[2];
        UNROLL for (int lr = LEFT; lr <= RIGHT; lr++) mass[lr] =
            sure_mass(stencil_value(&s, LEFT_CELL + lr, CELL_D, at),
                      mass_flux - guards->central_mass_flux[k][lr],
                      lr == LEFT ? -row->two_lambda : row->two_lambda);
        const real value[2] = {stencil_value(&s, LEFT_CELL + LEFT, plane, at),
                               stencil_value(&s, LEFT_CELL + RIGHT, plane, at)};
        const real upwind = choose(mass_flux > 0, value[LEFT], value[RIGHT]);
        const real offset = choose(mass_flux > 0, offsets[k].left, offsets[k].right);
        real carried[STENCIL];
        UNROLL for (int cell = 0; cell < STENCIL; cell++) carried[cell] =
            stencil_value(&s, cell, CELL_MASS_FLUX, at + s.normal) *
            (stencil_value(&s, cell, plane, at) - (upwind + offset));
        real correction = planar_correction(carried);
        if (row->metric.values) {
            const correction_weights weights = correction_weights_at(row, at);
            correction = curved_correction(&weights, carried);
        }
        const real beyond =
            mass_flux * (upwind - value[RIGHT] + offset) + rounded(kept[k] * correction);
        real limited[2];
        limit_tracer_flux(beyond, mass_flux, mass, value, method->tracer_min[tracer],
                          method->tracer_max[tracer], limited);
        put(row->flux + at, tracer_flux_plane(tracer, LEFT), limited[LEFT]);
        put(row->flux + at, tracer_flux_plane(tracer, RIGHT), limited[RIGHT]);
    }
}

#endif
