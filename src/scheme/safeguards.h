/* Where the safeguards act. Warm gas that is resolved needs none of them, and pays only for a quick
 * screening of each row, which passes over no face at which they would do anything. */
#ifndef RAP_SCHEME_SAFEGUARDS_H
#define RAP_SCHEME_SAFEGUARDS_H

#include "scheme/cold.h"
#include "scheme/jumps.h"

/* The vectors of a window's row that deserve a closer look. */
typedef struct {
    vector_set cool;               /* with a cell that could be cold */
    vector_set uneven[SLICE_AXES]; /* with a cell that is no small step from the one before it */
} row_screening;

INLINE real step_in(int plane, const double *cell, const double *before) {
    return magnitude(window_value(cell, plane, 0) - window_value(before, plane, 0));
}

/* A stencil of five such steps keeps all of its correction, and has no pressure to keep. */
INLINE mask is_small_step(axis along, const double *cell, const double *before) {
    return (step_in(CELL_D, cell, before) <= 0.05 * window_value(cell, CELL_D, 0)) &
           (step_in(CELL_P, cell, before) <= 0.05 * window_value(cell, CELL_P, 0)) &
           (square(step_in(CELL_V + (int)along, cell, before)) <=
            0.004 * sonic_jump_squared(cell, 0));
}

INLINE vector_set uneven_among(vector_set set, axis along, const double *row,
                               const double *before) {
    vector_set uneven = 0;
    for (; set; set &= set - 1)
        uneven |= all(is_small_step(along, row + first_cell(set), before + first_cell(set)))
                      ? 0
                      : set & -set;
    return uneven;
}

/* Screens a row in which the vectors `changed` differ from those of the row below. The hybrid
 * finds its jumps with its own sensor. */
INLINE row_screening screen_row(scheme_options options, bool has_x, const double *row,
                                const double *below, row_screening of_below, vector_set changed) {
    row_screening found = {.cool = of_below.cool & ~changed};
    if (options.weno != WENO_HYBRID) {
        const vector_set along_x = has_x ? changed | changed << 1 : 0;
        found.uneven[AXIS_X] =
            (of_below.uneven[AXIS_X] & ~along_x) | uneven_among(along_x, AXIS_X, row, row - 1);
        found.uneven[AXIS_Y] = uneven_among(changed, AXIS_Y, row, below);
    }
    for (; changed; changed &= changed - 1)
        if (any(window_value(row, CELL_THETA, first_cell(changed)) < COLD_TEMPERATURE))
            found.cool |= changed & -changed;
    return found;
}

typedef struct {
    real correction[BATCH];  /* the share of the flux correction that is kept */
    real widening[BATCH];    /* the hybrid's least wave speed either way, over the greatest */
    mask cold[BATCH][2];     /* the face's two cells */
    mask filament[BATCH][2]; /* likewise */
    real pressure[BATCH];    /* that they should keep, or 0 */
    /* Bit k is set if vector k has a cold cell, a filament, or a pressure to keep. If not, those
     * may be unset. */
    unsigned cold_vectors, filament_vectors, steep_vectors;
    real central_mass_flux[BATCH][2]; /* the flux limiter leaves its centres for the tracers */
} face_guards;

INLINE bool has_cold_cell(const face_guards *guards, int k) {
    return guards->cold_vectors >> k & 1;
}

INLINE bool is_steep(const face_guards *guards, int k) {
    return guards->steep_vectors >> k & 1;
}

INLINE mask beside_cold_cell(const face_guards *guards, int k) {
    return has_cold_cell(guards, k) ? guards->cold[k][LEFT] | guards->cold[k][RIGHT] : (mask){0};
}

INLINE void find_cold_cells(const stencil *s, int at, int k, face_guards *guards) {
    mask *cold = guards->cold[k];
    for (int lr = LEFT; lr <= RIGHT; lr++)
        cold[lr] = is_cold(s, LEFT_CELL + lr, at);
    guards->cold_vectors |= (unsigned)any(cold[LEFT] | cold[RIGHT]) << k;
}

INLINE void set_pressure(face_guards *guards, int k, real pressure) {
    guards->pressure[k] = pressure;
    guards->steep_vectors |= (unsigned)any(pressure > 0) << k;
}

INLINE void find_filaments(const stencil *s, int at, int k, mask among, face_guards *guards) {
    mask *found = guards->filament[k];
    UNROLL for (int lr = LEFT; lr <= RIGHT; lr++) found[lr] =
        among & is_filament(s, LEFT_CELL + lr, at);
    guards->filament_vectors |= (unsigned)any(found[LEFT] | found[RIGHT]) << k;
}

INLINE void find_jumps(const stencil *s, int at, int k, face_guards *guards) {
    const extremes p = extremes_of(s, CELL_P, at);
    const mask cold = beside_cold_cell(guards, k);
    guards->correction[k] = least_correction_share(s, at, p, cold);
    set_pressure(guards, k, pressure_to_keep(s, at, p, cold));
    find_filaments(s, at, k, first_lanes(LANES), guards);
}

OUTLINE void find_guards(const face_row *row, const batch *faces, face_guards *restrict guards) {
    guards->cold_vectors = guards->steep_vectors = guards->filament_vectors = 0;
    for (int k = 0; k < faces->count; k++) {
        const int at = faces->at[k];
        guards->correction[k] = splat(1);
        guards->widening[k] = splat(0);
        if (holds(row->cool, at))
            find_cold_cells(&row->around, at, k, guards);
        if (holds(row->uneven, at))
            find_jumps(&row->around, at, k, guards);
    }
}

#endif
