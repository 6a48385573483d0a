/* The limited fifth-order flux through a row of faces, along x or along y. */
#ifndef RAP_SCHEME_FACES_H
#define RAP_SCHEME_FACES_H

#include "physics/recovery.h"
#include "scheme/edges.h"
#include "scheme/limiters.h"
#include "scheme/riemann.h"

typedef enum { LIMITED_STATE, LIMITED_FLUX, NONFINITE_STATE, EVENTS } limiter_event;

/* A row of fluxes has the planes of D, m and E as a window does, and then two for each tracer: as
 * the cell on each hand sees it. */
INLINE int tracer_flux_plane(int tracer, int hand) {
    return CELL_E + 1 + 2 * tracer + hand;
}

INLINE int flux_planes(int tracers) {
    return tracer_flux_plane(tracers, LEFT);
}

/* The faces of one row of a strip. Face i lies before cell i. */
typedef struct {
    stencil around;
    double reach;     /* 2 Lambda */
    int count;        /* the lanes past it hold no face */
    double *flux;     /* at face 0 */
    cell_edges edges; /* unused if interpolation is at faces */
    /* Where each limiter acted, as a lane_set for each vector; and the vectors that have any. */
    uint8_t events[ROW_VECTORS][EVENTS];
    vector_set eventful;
} face_row;

INLINE void note(face_row *row, int at, limiter_event event, mask where) {
    const int vector = RIM + at / LANES;
    if (!(row->eventful >> vector & 1))
        memset(row->events[vector], 0, sizeof row->events[vector]);
    row->eventful |= (vector_set)1 << vector;
    row->events[vector][event] |= (uint8_t)lane_set(where);
}

/* The lanes that hold a face and are not clear. */
INLINE mask in_doubt(const face_row *row, int at, mask clear) {
    return unless(clear) & first_lanes(row->count - at);
}

OUTLINE void limit_face_state(variables_type variables, face_row *row, int at, int hand, mask doubt,
                              quadruple *state) {
    const quadruple cell = stencil_variables(variables, &row->around, LEFT_CELL + hand, at);
    quadruple anchor = stencil_variables(variables, &row->around, LEFT_CELL + RIGHT - hand, at);
    UNROLL for (int c = 0; c < COMPONENTS; c++) anchor.component[c] =
        0.5 * (anchor.component[c] + cell.component[c]);
    quadruple limited = *state;
    const limiter_events events = variables == VARIABLES_PRIMITIVE
                                      ? limit_primitive(&limited.w, cell.w, anchor.w)
                                      : limit_state(&limited.u, cell.u, anchor.u);
    state->u = choose_conserved(doubt, limited.u, state->u);
    note(row, at, LIMITED_STATE, doubt & events.limited);
    note(row, at, NONFINITE_STATE, doubt & events.nonfinite);
}

INLINE void check_face_state(variables_type variables, face_row *row, int at, int hand, mask clear,
                             quadruple *state) {
    if (__builtin_expect(!all(clear), 0) && any(in_doubt(row, at, clear)))
        limit_face_state(variables, row, at, hand, in_doubt(row, at, clear), state);
}

/* What the Riemann solver needs of a face state besides its conserved variables. */
typedef struct {
    real vx, p;
    sound_cone cone;
} motion;

INLINE motion motion_of(flow f, thermal t) {
    return (motion){f.vx, f.p, flow_sound_cone(f, t)};
}

INLINE void describe_recovered(eos gas, const quadruple *states, const recovery *found, int count,
                               motion *motions) {
    for (int k = 0; k < count; k++) {
        const thermal heat = eos_thermal(gas, found[k].theta);
        motions[k] = motion_of(conserved_to_flow(states[k].u, found[k].M2, heat), heat);
    }
}

/* Limits and recovers interpolated conserved variables. */
OUTLINE void settle_conserved(eos gas, face_row *row, const batch *faces,
                              quadruple *restrict states, motion *restrict motions) {
    recovery found[2 * BATCH];
    const double *cells[2] = {row->around.cell[LEFT_CELL + LEFT],
                              row->around.cell[LEFT_CELL + RIGHT]};
    for (int k = 0; k < faces->count; k++) {
        UNROLL for (int hand = LEFT; hand <= RIGHT; hand++) {
            quadruple *state = &states[2 * k + hand];
            const conserved cell = load_conserved(cells[hand] + faces->at[k], PITCH);
            check_face_state(VARIABLES_CONSERVED, row, faces->at[k], hand,
                             clears_margins(state->u, cell), state);
            recovery_pose(&found[2 * k + hand], state->u);
        }
    }
    recover(gas, found, 2 * faces->count);
    WITH_CONSTANT_GAS(gas, describe_recovered(gas, states, found, 2 * faces->count, motions));
}

/* The root and the division that a primitive state needs: 1 / D gives both 1 / rho and 1 / W. */
typedef struct {
    real lorentz, per_mass;
} boost;

INLINE void describe_primitive(eos gas, quadruple *states, const boost *boosts, int count,
                               motion *motions) {
    for (int k = 0; k < count; k++) {
        const primitive w = states[k].w;
        const boost b = boosts[k];
        const thermal heat = eos_thermal(gas, w.p * b.lorentz * b.per_mass);
        motions[k] = motion_of(flow_of(w, w.rho * b.per_mass), heat);
        states[k].u = conserved_of(w, b.lorentz, heat);
    }
}

/* Limits the primitive variables at the cells' edges, and turns them into conserved ones. */
OUTLINE void settle_primitive(eos gas, face_row *row, const batch *faces,
                              quadruple *restrict states, motion *restrict motions) {
    const cell_edges edges = row->edges;
    boost boosts[2 * BATCH];
    for (int k = 0; k < faces->count; k++) {
        UNROLL for (int hand = LEFT; hand <= RIGHT; hand++) {
            quadruple *state = &states[2 * k + hand];
            edge_state(&edges, hand, faces->at[k], state);
            check_face_state(VARIABLES_PRIMITIVE, row, faces->at[k], hand,
                             primitive_clears_margins(state->w), state);
            const real lorentz = lorentz_factor(state->w);
            boosts[2 * k + hand] = (boost){lorentz, 1 / (state->w.rho * lorentz)};
        }
    }
    WITH_CONSTANT_GAS(gas, describe_primitive(gas, states, boosts, 2 * faces->count, motions));
}

INLINE real correction_of(const stencil *s, int plane, ptrdiff_t at) {
    real flux[STENCIL];
    UNROLL for (int cell = 0; cell < STENCIL; cell++) flux[cell] =
        stencil_value(s, cell, plane, at);
    return flux_correction(flux);
}

INLINE conserved add_correction(conserved flux, const stencil *s, int at) {
    const ptrdiff_t along = at + s->normal;
    return add(flux, (conserved){correction_of(s, CELL_MASS_FLUX, along),
                                 correction_of(s, CELL_NORMAL_FLUX, along),
                                 correction_of(s, CELL_SHEAR_FLUX, along),
                                 correction_of(s, CELL_M, along)});
}

OUTLINE void cell_as_face_state(eos gas, const stencil *s, int cell, int at, face_state *state) {
    *state = face_state_of(stencil_conserved(s, cell, at), stencil_flow(s, cell, at),
                           eos_thermal(gas, stencil_value(s, cell, CELL_THETA, at)));
}

OUTLINE void limit_face_flux(eos gas, face_row *row, int at, mask doubt, conserved *flux) {
    face_state left;
    face_state right;
    cell_as_face_state(gas, &row->around, LEFT_CELL + LEFT, at, &left);
    cell_as_face_state(gas, &row->around, LEFT_CELL + RIGHT, at, &right);
    conserved limited = *flux;
    const mask moved =
        limit_flux(&limited, llf_flux(&left, &right), left.u, right.u, splat(row->reach));
    *flux = choose_conserved(doubt, limited, *flux);
    note(row, at, LIMITED_FLUX, doubt & moved);
}

OUTLINE void high_order_fluxes(riemann_type type, const stencil *around, const batch *faces,
                               const quadruple *states, const motion *motions,
                               conserved *restrict flux) {
    const stencil s = *around;
    for (int k = 0; k < faces->count; k++, states += 2, motions += 2) {
        const face_state left = {states[LEFT].u, motions[LEFT].vx, motions[LEFT].p,
                                 motions[LEFT].cone};
        const face_state right = {states[RIGHT].u, motions[RIGHT].vx, motions[RIGHT].p,
                                  motions[RIGHT].cone};
        flux[k] = add_correction(riemann_flux(type, &left, &right), &s, faces->at[k]);
    }
}

OUTLINE void limit_and_store_fluxes(const scheme *method, face_row *row, const batch *faces,
                                    conserved *flux) {
    const stencil s = row->around;
    const real reach = splat(row->reach);
    for (int k = 0; k < faces->count; k++) {
        const int at = faces->at[k];
        const mask clear = flux_clears_margins(flux[k], stencil_conserved(&s, LEFT_CELL + LEFT, at),
                                               stencil_conserved(&s, LEFT_CELL + RIGHT, at), reach);
        if (__builtin_expect(!all(clear), 0) && any(in_doubt(row, at, clear)))
            limit_face_flux(method->gas, row, at, in_doubt(row, at, clear), &flux[k]);
        double *face = row->flux + at;
        put(face, CELL_D, flux[k].D);
        put(face + s.normal, CELL_M, flux[k].mx);
        put(face + s.tangent, CELL_M, flux[k].my);
        put(face, CELL_E, flux[k].E);
    }
}

OUTLINE void flow_fluxes(const scheme *method, face_row *row, const batch *faces) {
    quadruple states[2 * BATCH];
    motion motions[2 * BATCH];
    conserved flux[BATCH];
    if (method->options.variables == VARIABLES_PRIMITIVE) {
        settle_primitive(method->gas, row, faces, states, motions);
    } else {
        if (interpolates_at_faces(method->options))
            interpolate_at_faces(method, &row->around, faces, states);
        else
            states_from_edges(&row->edges, faces, states);
        settle_conserved(method->gas, row, faces, states, motions);
    }
    high_order_fluxes(method->options.riemann, &row->around, faces, states, motions, flux);
    limit_and_store_fluxes(method, row, faces, flux);
}

#endif
