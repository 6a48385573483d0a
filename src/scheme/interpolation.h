/* From the cells of a stencil to the states on the two sides of each face of a batch. */
#ifndef RAP_SCHEME_INTERPOLATION_H
#define RAP_SCHEME_INTERPOLATION_H

#include "physics/eigenvectors.h"
#include "scheme/window.h"

/* The cells next to the face are LEFT_CELL + LEFT and LEFT_CELL + RIGHT of the stencil. */
enum { LEFT, RIGHT, LEFT_CELL = GHOSTS - 1, COMPONENTS = 4 };

/* Four variables or four waves, by name or by number. */
typedef union {
    conserved u;
    primitive w;
    amplitudes waves;
    real component[COMPONENTS];
} quadruple;

typedef union {
    conserved_basis of_conserved;
    primitive_basis of_primitive;
} basis;

INLINE quadruple stencil_variables(variables_type variables, const stencil *s, int cell, int at) {
    return variables == VARIABLES_PRIMITIVE ? (quadruple){.w = stencil_primitive(s, cell, at)}
                                            : (quadruple){.u = stencil_conserved(s, cell, at)};
}

/* The mean of rho, v and p, which unlike that of the conserved variables needs no recovery. */
INLINE flow mean_flow(flow a, flow b) {
    const real shear2 = square(a.vx - b.vx) + square(a.vy - b.vy);
    return (flow){0.5 * (a.rho + b.rho), 0.5 * (a.vx + b.vx), 0.5 * (a.vy + b.vy),
                  0.5 * (a.p + b.p), 0.5 * (a.per_lorentz2 + b.per_lorentz2) + 0.25 * shear2};
}

INLINE void find_bases(eos gas, variables_type variables, const stencil *s, const batch *faces,
                       basis *bases) {
    flow mean[BATCH];
    thermal heat[BATCH];
    sound_cone cone[BATCH];
    for (int k = 0; k < faces->count; k++) {
        mean[k] = mean_flow(stencil_flow(s, LEFT_CELL + LEFT, faces->at[k]),
                            stencil_flow(s, LEFT_CELL + RIGHT, faces->at[k]));
        heat[k] = eos_thermal(gas, mean[k].p / mean[k].rho);
    }
    for (int k = 0; k < faces->count; k++)
        cone[k] = flow_sound_cone(mean[k], heat[k]);
    for (int k = 0; k < faces->count; k++) {
        if (variables == VARIABLES_PRIMITIVE)
            bases[k].of_primitive = primitive_basis_at(mean[k], heat[k], cone[k]);
        else
            bases[k].of_conserved = conserved_basis_at(mean[k], heat[k], cone[k]);
    }
}

INLINE quadruple project(variables_type variables, const basis *b, quadruple change) {
    return (quadruple){.waves = variables == VARIABLES_PRIMITIVE
                                    ? primitive_to_amplitudes(&b->of_primitive, change.w)
                                    : conserved_to_amplitudes(&b->of_conserved, change.u)};
}

INLINE quadruple unproject(variables_type variables, const basis *b, quadruple change) {
    return variables == VARIABLES_PRIMITIVE
               ? (quadruple){.w = amplitudes_to_primitive(&b->of_primitive, change.waves)}
               : (quadruple){.u = amplitudes_to_conserved(&b->of_conserved, change.waves)};
}

INLINE void weno_loop(weno_type type, real (*differences)[DIFFERENCES], int count,
                      face_offsets *offsets) {
    for (int k = 0; k < count; k++)
        offsets[k] = weno_interpolate(type, differences[k]);
}

OUTLINE void weno_batch(weno_type type, real (*differences)[DIFFERENCES], int count,
                        face_offsets *offsets) {
    switch (type) {
    case WENO_JS:
        weno_loop(WENO_JS, differences, count, offsets);
        break;
    case WENO_Z:
        weno_loop(WENO_Z, differences, count, offsets);
        break;
    case WENO_AO:
        weno_loop(WENO_AO, differences, count, offsets);
        break;
    default:
        weno_loop(WENO_AOI, differences, count, offsets);
    }
}

INLINE void interpolate_as(variables_type variables, bool characteristic, const scheme *method,
                           const stencil *s, const batch *faces, quadruple *states) {
    basis bases[BATCH];
    if (characteristic)
        find_bases(method->gas, variables, s, faces, bases);

    real differences[BATCH * COMPONENTS][DIFFERENCES];
    for (int k = 0; k < faces->count; k++) {
        UNROLL for (int cell = 0; cell < DIFFERENCES; cell++) {
            const quadruple before = stencil_variables(variables, s, cell, faces->at[k]);
            quadruple change = stencil_variables(variables, s, cell + 1, faces->at[k]);
            UNROLL for (int c = 0; c < COMPONENTS; c++) change.component[c] -= before.component[c];
            if (characteristic)
                change = project(variables, &bases[k], change);
            UNROLL for (int c = 0; c < COMPONENTS; c++) differences[k * COMPONENTS + c][cell] =
                change.component[c];
        }
    }

    face_offsets offsets[BATCH * COMPONENTS];
    weno_batch(method->options.weno, differences, faces->count * COMPONENTS, offsets);

    for (int k = 0; k < faces->count; k++) {
        UNROLL for (int hand = LEFT; hand <= RIGHT; hand++) {
            quadruple change;
            UNROLL for (int c = 0; c < COMPONENTS; c++) {
                const face_offsets *offset = &offsets[k * COMPONENTS + c];
                change.component[c] = hand == LEFT ? offset->left : offset->right;
            }
            if (characteristic)
                change = unproject(variables, &bases[k], change);
            const quadruple cell = stencil_variables(variables, s, LEFT_CELL + hand, faces->at[k]);
            UNROLL for (int c = 0; c < COMPONENTS; c++) states[2 * k + hand].component[c] =
                cell.component[c] + change.component[c];
        }
    }
}

/* Each face gets two states, left then right, in the variables that the options name. They are not
 * yet limited. */
OUTLINE void interpolate(const scheme *method, const stencil *around, const batch *faces,
                         quadruple *restrict states) {
    const stencil s = *around;
    const bool characteristic = method->options.projection == PROJECTION_CHARACTERISTIC;
    if (method->options.variables == VARIABLES_PRIMITIVE) {
        if (characteristic)
            interpolate_as(VARIABLES_PRIMITIVE, true, method, &s, faces, states);
        else
            interpolate_as(VARIABLES_PRIMITIVE, false, method, &s, faces, states);
    } else {
        if (characteristic)
            interpolate_as(VARIABLES_CONSERVED, true, method, &s, faces, states);
        else
            interpolate_as(VARIABLES_CONSERVED, false, method, &s, faces, states);
    }
}

#endif
