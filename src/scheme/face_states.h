/* From interpolated variables to admissible face states, with what a Riemann solver needs. */
#ifndef RAP_SCHEME_FACE_STATES_H
#define RAP_SCHEME_FACE_STATES_H

#include "physics/recovery.h"
#include "scheme/face_row.h"
#include "scheme/riemann.h"

OUTLINE void limit_face_state(variables_type variables, face_row *row, int at, int lr, mask doubt,
                              margins least, variable_set *state) {
    const variable_set cell = stencil_variables(variables, &row->around, LEFT_CELL + lr, at);
    variable_set anchor = stencil_variables(variables, &row->around, LEFT_CELL + RIGHT - lr, at);
    UNROLL for (int c = 0; c < COMPONENTS; c++) anchor.component[c] =
        0.5 * (anchor.component[c] + cell.component[c]);
    variable_set limited = *state;
    const limiter_events events = variables == VARIABLES_PRIMITIVE
                                      ? limit_primitive(&limited.w, cell.w, anchor.w, least)
                                      : limit_state(&limited.u, cell.u, anchor.u, least);
    state->u = choose_conserved(doubt, limited.u, state->u);
    note(row, at, LIMITED_STATE, doubt & events.limited);
    note(row, at, NONFINITE_STATE, doubt & events.nonfinite);
}

INLINE void check_face_state(variables_type variables, face_row *row, int at, int lr, mask clear,
                             margins least, variable_set *state) {
    if (__builtin_expect(!all(clear), 0) && any(in_doubt(row, at, clear)))
        limit_face_state(variables, row, at, lr, in_doubt(row, at, clear), least, state);
}

/* What the Riemann solver needs of a face state besides its conserved variables. */
typedef struct {
    real vx, p;
    sound_cone cone;
} motion;

INLINE motion motion_of(flow f, thermal t) {
    return (motion){.vx = f.vx, .p = f.p, .cone = flow_sound_cone(f, t)};
}

INLINE void describe_recovered(eos gas, const variable_set *states, const recovery *found,
                               int count, motion *motions) {
    for (int k = 0; k < count; k++) {
        const thermal heat = eos_thermal(gas, found[k].theta);
        motions[k] = motion_of(conserved_to_flow(states[k].u, found[k].M2, heat), heat);
    }
}

/* Limits and recovers interpolated conserved variables. */
OUTLINE void settle_conserved(const scheme *method, face_row *row, const batch *faces,
                              variable_set *restrict states, motion *restrict motions) {
    eos gas = method->gas;
    const bool safeguards = method->options.safeguards;
    const stencil s = row->around;
    recovery found[2 * BATCH];
    for (int k = 0; k < faces->count; k++) {
        prefetch_ahead(row, faces->at[k]);
        UNROLL for (int lr = LEFT; lr <= RIGHT; lr++) {
            variable_set *state = &states[2 * k + lr];
            const conserved cell = stencil_conserved(&s, LEFT_CELL + lr, faces->at[k]);
            const margins least = cell_margins(safeguards, &s, LEFT_CELL + lr, faces->at[k]);
            check_face_state(VARIABLES_CONSERVED, row, faces->at[k], lr,
                             clears_margins(state->u, cell, least), least, state);
            recovery_pose(&found[2 * k + lr], state->u);
        }
    }
    recover(gas, found, 2 * faces->count);
    WITH_CONSTANT_GAS(gas, describe_recovered(gas, states, found, 2 * faces->count, motions));
}

/* The root and the division that a primitive state needs: 1 / D gives both 1 / rho and 1 / W. */
typedef struct {
    real lorentz, per_mass;
} boost;

INLINE void describe_primitive(eos gas, variable_set *states, const boost *boosts, int count,
                               motion *motions) {
    for (int k = 0; k < count; k++) {
        const primitive w = states[k].w;
        const boost b = boosts[k];
        const thermal heat = eos_thermal(gas, w.p * b.lorentz * b.per_mass);
        motions[k] = motion_of(flow_of(w, w.rho * b.per_mass), heat);
        states[k].u = conserved_of(w, b.lorentz, heat);
    }
}

/* Limits interpolated primitive variables, and turns them into conserved ones. */
OUTLINE void settle_primitive(const scheme *method, face_row *row, const batch *faces,
                              variable_set *restrict states, motion *restrict motions) {
    eos gas = method->gas;
    const bool safeguards = method->options.safeguards;
    const stencil s = row->around;
    boost boosts[2 * BATCH];
    for (int k = 0; k < faces->count; k++) {
        prefetch_ahead(row, faces->at[k]);
        UNROLL for (int lr = LEFT; lr <= RIGHT; lr++) {
            variable_set *state = &states[2 * k + lr];
            const margins least = cell_margins(safeguards, &s, LEFT_CELL + lr, faces->at[k]);
            check_face_state(VARIABLES_PRIMITIVE, row, faces->at[k], lr,
                             primitive_clears_margins(state->w, least), least, state);
            const real lorentz = lorentz_factor(state->w);
            boosts[2 * k + lr] =
                (boost){.lorentz = lorentz, .per_mass = 1 / (state->w.rho * lorentz)};
        }
    }
    WITH_CONSTANT_GAS(gas, describe_primitive(gas, states, boosts, 2 * faces->count, motions));
}

/* Turns the two states of each face, once they are admissible, into primitive variables. */
OUTLINE void states_to_primitive(eos gas, const stencil *s, const batch *faces,
                                 variable_set *states) {
    recovery found[2 * BATCH];
    for (int k = 0; k < 2 * faces->count; k++) {
        const int at = faces->at[k / 2], own = LEFT_CELL + k % 2;
        const conserved cell = stencil_conserved(s, own, at);
        const margins least = cell_margins(true, s, own, at);
        const mask clear = clears_margins(states[k].u, cell, least);
        if (!all(clear)) {
            const conserved other = stencil_conserved(s, LEFT_CELL + 1 - k % 2, at);
            conserved limited = states[k].u;
            limit_state(&limited, cell, scaled(splat(0.5), add(cell, other)), least);
            states[k].u = choose_conserved(clear, states[k].u, limited);
        }
        recovery_pose(&found[k], states[k].u);
    }
    recover(gas, found, 2 * faces->count);
    for (int k = 0; k < 2 * faces->count; k++)
        states[k].w = conserved_to_primitive(states[k].u, eos_thermal(gas, found[k].theta));
}

INLINE face_state settled_state(const variable_set *states, const motion *motions, int index) {
    return (face_state){.u = states[index].u,
                        .vx = motions[index].vx,
                        .p = motions[index].p,
                        .cone = motions[index].cone};
}

#endif
