/* From the cells of a stencil to the states on the two sides of each face of a batch. */
#ifndef RAP_SCHEME_INTERPOLATION_H
#define RAP_SCHEME_INTERPOLATION_H

#include "physics/eigenvectors.h"
#include "scheme/window.h"

/* The cells next to the face are LEFT_CELL + LEFT and LEFT_CELL + RIGHT of the stencil. */
enum { LEFT, RIGHT, LEFT_CELL = GHOSTS - 1 };

/* The variables or the waves of a state, by name or by number. */
typedef union {
    conserved u;
    primitive w;
    amplitudes waves;
    real component[COMPONENTS];
} variable_set;

INLINE variable_set stencil_variables(variables_type variables, const stencil *s, int cell,
                                      int at) {
    return variables == VARIABLES_PRIMITIVE ? (variable_set){.w = stencil_primitive(s, cell, at)}
                                            : (variable_set){.u = stencil_conserved(s, cell, at)};
}

/* The mean of rho, v and p, which unlike that of the conserved variables needs no recovery. */
INLINE flow mean_flow(flow a, flow b) {
    const real shear2 =
        square(a.vx - b.vx) + TANGENTIAL_SUM(square(a.vy - b.vy), square(a.vz - b.vz));
    return (flow){.rho = 0.5 * (a.rho + b.rho),
                  .vx = 0.5 * (a.vx + b.vx),
                  .vy = 0.5 * (a.vy + b.vy),
                  .p = 0.5 * (a.p + b.p),
                  .per_lorentz2 = 0.5 * (a.per_lorentz2 + b.per_lorentz2) + 0.25 * shear2,
                  WITH_VZ(.vz = 0.5 * (a.vz + b.vz))};
}

INLINE variable_set difference_after(variables_type variables, const stencil *s, int cell, int at) {
    const variable_set before = stencil_variables(variables, s, cell, at);
    variable_set change = stencil_variables(variables, s, cell + 1, at);
    UNROLL for (int c = 0; c < COMPONENTS; c++) {
        change.component[c] -= before.component[c];
    }
    return change;
}

/* WENO takes each component's differences in a row of their own. */
INLINE void scatter(variable_set change, int place, weno_input *inputs) {
    UNROLL for (int c = 0; c < COMPONENTS; c++) {
        inputs[c].difference[place] = change.component[c];
    }
}

INLINE variable_set primitive_sizes(real rho, real p) {
    return (variable_set){
        .w = {.rho = rho, .ux = splat(1), .uy = splat(1), .p = p, WITH_VZ(.uz = splat(1))}};
}

/* The fourth power of the lesser density at a stencil's ends over the greater, short of underflow.
 */
INLINE real density_contrast(const stencil *s, int last, int at) {
    const real a = stencil_value(s, 0, CELL_D, at);
    const real b = stencil_value(s, last, CELL_D, at);
    return square(square(lesser(a, b) / greater(a, b))) + 1e-12;
}

/* The paper measures roughness against the density unit, and the safeguards against the gas at
 * hand. Across a strong contact they must heed the least ripple, which linear weights amplify. */
INLINE void scatter_sizes(bool safeguards, variable_set local, real contrast, weno_input *inputs) {
    UNROLL for (int c = 0; c < COMPONENTS; c++) {
        inputs[c].size = safeguards ? contrast * local.component[c] : splat(1);
    }
}

INLINE variable_set gather(const weno_offsets *offsets, int lr) {
    variable_set change;
    UNROLL for (int c = 0; c < COMPONENTS; c++) {
        change.component[c] = lr == LEFT ? offsets[c].left : offsets[c].right;
    }
    return change;
}

INLINE void find_face_bases(eos gas, const stencil *s, const batch *faces, conserved_basis *bases) {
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
    for (int k = 0; k < faces->count; k++)
        bases[k] = conserved_basis_at(mean[k], heat[k], cone[k]);
}

/* The paper's interpolation: conserved variables, in the characteristic basis of each face. Each
 * face gets two states, left then right, which are not yet limited. */
OUTLINE void interpolate_at_faces(const scheme *method, const stencil *around, const batch *faces,
                                  variable_set *restrict states) {
    const stencil s = *around;
    conserved_basis bases[BATCH];
    find_face_bases(method->gas, &s, faces, bases);

    weno_input inputs[BATCH * COMPONENTS];
    for (int k = 0; k < faces->count; k++) {
        const real E = lesser(stencil_value(&s, LEFT_CELL + LEFT, CELL_E, faces->at[k]),
                              stencil_value(&s, LEFT_CELL + RIGHT, CELL_E, faces->at[k]));
        scatter_sizes(method->options.safeguards,
                      (variable_set){.component = {E, E, E, E, WITH_VZ(E)}},
                      density_contrast(&s, STENCIL - 1, faces->at[k]), &inputs[k * COMPONENTS]);
        UNROLL for (int cell = 0; cell < DIFFERENCES; cell++) {
            const conserved change =
                difference_after(VARIABLES_CONSERVED, &s, cell, faces->at[k]).u;
            scatter((variable_set){.waves = conserved_to_amplitudes(&bases[k], change)}, cell,
                    &inputs[k * COMPONENTS]);
        }
    }

    weno_offsets offsets[BATCH * COMPONENTS];
    weno_batch(method->options.weno, true, inputs, faces->count * COMPONENTS, offsets);

    for (int k = 0; k < faces->count; k++) {
        UNROLL for (int lr = LEFT; lr <= RIGHT; lr++) {
            const amplitudes waves = gather(&offsets[k * COMPONENTS], lr).waves;
            states[2 * k + lr].u = add(stencil_conserved(&s, LEFT_CELL + lr, faces->at[k]),
                                       amplitudes_to_conserved(&bases[k], waves));
        }
    }
}

#endif
