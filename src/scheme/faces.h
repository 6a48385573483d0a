/* The limited fifth-order flux through a row of faces, along x or along y. */
#ifndef RAP_SCHEME_FACES_H
#define RAP_SCHEME_FACES_H

#include "scheme/correction.h"
#include "scheme/hybrid.h"
#include "scheme/inlet.h"
#include "scheme/shocks.h"
#include "scheme/sides.h"

OUTLINE void plain_fluxes(riemann_type type, int count, const variable_set *states,
                          const motion *motions, conserved *restrict flux) {
    for (int k = 0; k < count; k++) {
        const face_state left = settled_state(states, motions, 2 * k + LEFT);
        const face_state right = settled_state(states, motions, 2 * k + RIGHT);
        flux[k] = riemann_flux(type, &left, &right);
    }
}

INLINE bool blends_fluxes(scheme_options options) {
    return options.weno == WENO_HYBRID ? options.riemann != RIEMANN_LLF
                                       : options.riemann == RIEMANN_HLLC && options.safeguards;
}

/* The correction waits on loads and a blended flux on divisions, so the hybrid does both in one
 * loop. */
INLINE bool corrects_early(scheme_options options, const face_row *row) {
    return options.weno == WENO_HYBRID && blends_fluxes(options) && !row->metric.values;
}

/* HLLC that gives way to HLL inside shocks, or else the hybrid's HLL. */
OUTLINE void blended_fluxes(scheme_options options, const face_row *row, const batch *faces,
                            const variable_set *states, const motion *motions,
                            const face_guards *guards, conserved *restrict flux) {
    const stencil s = row->around;
    wave_fan fans[BATCH];
    real contact[BATCH], of_hll[BATCH];
    for (int k = 0; k < faces->count; k++) {
        const face_state left = settled_state(states, motions, 2 * k + LEFT);
        const face_state right = settled_state(states, motions, 2 * k + RIGHT);
        fans[k] = widened_fan(&left, &right, guards->widening[k]);
        contact[k] = contact_speed(&fans[k]);
    }
    for (int k = 0; k < faces->count; k++)
        of_hll[k] = options.riemann == RIEMANN_HLLC ? hll_share(&s, faces->at[k]) : splat(1);
    const bool corrects = corrects_early(options, row);
    for (int k = 0; k < faces->count; k++) {
        flux[k] = blended_flux(&fans[k], contact[k], of_hll[k]);
        if (corrects)
            flux[k] =
                add_scaled(flux[k], guards->correction[k], correction_at(NULL, &s, faces->at[k]));
    }
}

INLINE void admit_inlets(const scheme *method, const face_row *row, int at,
                         const variable_set *states, const motion *motions, real kept,
                         conserved *flux) {
    conserved added = {.D = splat(0)};
    if (corrects_early(method->options, row))
        added = scaled(kept, correction_at(NULL, &row->around, at));
    inlet_flux(method->gas, row, at, states, motions, kept, &added, flux);
}

OUTLINE void riemann_fluxes(const scheme *method, const face_row *row, const batch *faces,
                            const variable_set *states, const motion *motions,
                            const face_guards *guards, conserved *restrict flux) {
    if (blends_fluxes(method->options))
        blended_fluxes(method->options, row, faces, states, motions, guards, flux);
    else
        plain_fluxes(method->options.riemann, faces->count, states, motions, flux);
    for (int k = 0; row->on_side && k < faces->count; k++)
        if (holds(row->on_side, faces->at[k]))
            admit_inlets(method, row, faces->at[k], &states[2 * k], &motions[2 * k],
                         guards->correction[k], &flux[k]);
}

OUTLINE void correct_fluxes(const face_row *row, const batch *faces, const face_guards *guards,
                            conserved *restrict flux) {
    const stencil s = row->around;
    for (int k = 0; row->metric.values && k < faces->count; k++)
        flux[k] =
            add_scaled(flux[k], guards->correction[k], curved_correction_at(row, &s, faces->at[k]));
    for (int k = 0; !row->metric.values && k < faces->count; k++)
        flux[k] = add_scaled(flux[k], guards->correction[k], correction_at(NULL, &s, faces->at[k]));
}

/* A prescribed ghost never warms, so it would only draw heat out of the mesh. */
INLINE void heat_cold_cells(eos gas, const face_row *row, int at, mask cold, conserved *flux) {
    conserved heating;
    heating_flux(gas, &row->around, at, row->two_lambda, &heating);
    *flux = choose_conserved(cold & unless(side_faces_among(row, at, FACE_INLET)),
                             add(*flux, heating), *flux);
}

INLINE void limit_fluxes(bool safeguards, bool curved, const scheme *method, face_row *row,
                         const batch *faces, face_guards *guards, conserved *flux) {
    const stencil s = row->around;
    const real two_lambda = splat(row->two_lambda);
    const unsigned guarded =
        guards->cold_vectors | guards->steep_vectors | guards->filament_vectors;
    for (int k = 0; k < faces->count; k++) {
        const int at = faces->at[k];
        face_cell left = face_cell_of(safeguards, &s, LEFT_CELL + LEFT, at, -two_lambda);
        face_cell right = face_cell_of(safeguards, &s, LEFT_CELL + RIGHT, at, two_lambda);
        if (curved) {
            share_centre(&left, row, LEFT, at);
            share_centre(&right, row, RIGHT, at);
        }
        guards->central_mass_flux[k][LEFT] = left.centre.D;
        guards->central_mass_flux[k][RIGHT] = right.centre.D;
        const mask clear =
            candidate_clears_margins(&left, flux[k]) & candidate_clears_margins(&right, flux[k]);
        if (__builtin_expect(!all(clear) || guarded >> k & 1, 0))
            limit_face_flux(method, row, at, clear, guards, k, &flux[k]);

        double *face = row->flux + at;
        put(face, CELL_D, flux[k].D);
        put(face + s.normal, CELL_M, flux[k].mx);
        put(face + s.tangent, CELL_M, flux[k].my);
        put(face, CELL_E, flux[k].E);
        WITH_VZ(put(face, CELL_MZ, flux[k].mz);)
    }
}

OUTLINE void limit_and_store_fluxes(const scheme *method, face_row *row, const batch *faces,
                                    face_guards *guards, conserved *flux) {
    if (method->options.safeguards && row->metric.values)
        limit_fluxes(true, true, method, row, faces, guards, flux);
    else if (method->options.safeguards)
        limit_fluxes(true, false, method, row, faces, guards, flux);
    else
        limit_fluxes(false, false, method, row, faces, guards, flux);
}

OUTLINE void flow_fluxes(const scheme *method, face_row *row, const batch *faces,
                         face_guards *guards) {
    variable_set states[2 * BATCH];
    motion motions[2 * BATCH];
    conserved flux[BATCH];
    const bool hybrid = method->options.weno == WENO_HYBRID;
    find_guards(row, faces, guards);

    if (hybrid)
        interpolate_hybrid(method, &row->around, faces, guards, states);
    else if (interpolates_at_faces(method->options))
        interpolate_at_faces(method, &row->around, faces, states);
    else
        states_from_edges(&row->edges, faces, states);
    if (row->uneven && !interpolates_at_faces(method->options))
        interpolate_at_shocks(method, row, faces, guards, states);
    for (int k = 0; guards->cold_vectors >> k; k++)
        if (has_cold_cell(guards, k))
            interpolate_cold(method, &row->around, faces->at[k], guards->cold[k], &states[2 * k]);

    if (method->options.variables == VARIABLES_PRIMITIVE)
        settle_primitive(method, row, faces, states, motions);
    else
        settle_conserved(method, row, faces, states, motions);

    riemann_fluxes(method, row, faces, states, motions, guards, flux);
    if (!corrects_early(method->options, row))
        correct_fluxes(row, faces, guards, flux);
    for (int k = 0; guards->cold_vectors >> k; k++)
        if (has_cold_cell(guards, k))
            heat_cold_cells(method->gas, row, faces->at[k], beside_cold_cell(guards, k), &flux[k]);
    for (int k = 0; row->on_side && k < faces->count; k++)
        if (holds(row->on_side, faces->at[k]))
            close_diodes(method->gas, row, faces->at[k], beside_cold_cell(guards, k), &flux[k]);

    limit_and_store_fluxes(method, row, faces, guards, flux);
}

#endif
