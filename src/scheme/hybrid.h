/* Face states of the hybrid scheme. A smooth stencil is interpolated linearly, with no weights,
 * projection or recovery. A rough one is reconstructed wave by wave, as by a finite-volume code,
 * and loses its flux correction. docs/hybrid.md states the steps. */
#ifndef RAP_SCHEME_HYBRID_H
#define RAP_SCHEME_HYBRID_H

#include "scheme/face_states.h"
#include "scheme/safeguards.h"
#include "scheme/sensor.h"

/* Of the variables or the waves, each in a row of its own. */
typedef struct {
    real of[COMPONENTS][DIFFERENCES];
} stencil_differences;

enum { OF_RHO, OF_UX, OF_UY, OF_P, OF_UZ };

INLINE stencil_differences differences_at(const stencil *s, int at) {
    stencil_differences d;
    UNROLL for (int cell = 0; cell < DIFFERENCES; cell++) {
        const variable_set change = difference_after(VARIABLES_PRIMITIVE, s, cell, at);
        UNROLL for (int c = 0; c < COMPONENTS; c++) d.of[c][cell] = change.component[c];
    }
    return d;
}

INLINE real lorentz_squared(primitive w) {
    return 1 + square(w.ux) + TANGENTIAL_SUM(square(w.uy), square(w.uz));
}

/* The variation of the rapidity about a state, times W^2. Its squared change is du^2 + (u x du)^2.
 */
#if RAP_VELOCITIES == 2
INLINE variation rapidity_variation(primitive w, const difference_parts parts[COMPONENTS]) {
    const difference_parts x = parts[OF_UX], y = parts[OF_UY];
    const difference_parts crossed = {.middle = w.ux * y.middle - w.uy * x.middle,
                                      .inner_sum = w.ux * y.inner_sum - w.uy * x.inner_sum,
                                      .outer_sum = w.ux * y.outer_sum - w.uy * x.outer_sum,
                                      .inner_change = w.ux * y.inner_change - w.uy * x.inner_change,
                                      .outer_change =
                                          w.ux * y.outer_change - w.uy * x.outer_change};
    return add_variation(add_variation(variation_of(x), splat(1), variation_of(y)), splat(1),
                         variation_of(crossed));
}
#else
/* In place of three cross products this takes W^2 du^2 - (u . du)^2. Its rounding is W^2 epsilon of
 * the result at most, and admissible states keep that below 1. */
INLINE variation rapidity_variation(primitive w, const difference_parts parts[COMPONENTS]) {
    const difference_parts x = parts[OF_UX], y = parts[OF_UY], z = parts[OF_UZ];
    const difference_parts along = {
        .middle = w.ux * x.middle + even_sum(w.uy * y.middle, w.uz * z.middle),
        .inner_sum = w.ux * x.inner_sum + even_sum(w.uy * y.inner_sum, w.uz * z.inner_sum),
        .outer_sum = w.ux * x.outer_sum + even_sum(w.uy * y.outer_sum, w.uz * z.outer_sum),
        .inner_change =
            w.ux * x.inner_change + even_sum(w.uy * y.inner_change, w.uz * z.inner_change),
        .outer_change =
            w.ux * x.outer_change + even_sum(w.uy * y.outer_change, w.uz * z.outer_change)};
    const variation of_x = variation_of(x), of_y = variation_of(y), of_z = variation_of(z);
    const variation of_along = variation_of(along);
    const real lorentz2 = lorentz_squared(w);
    return (variation){.high = lorentz2 * (of_x.high + (of_y.high + of_z.high)) - of_along.high,
                       .first =
                           lorentz2 * (of_x.first + (of_y.first + of_z.first)) - of_along.first};
}
#endif

/* Sets the linear states, and returns the variation of the stencil: in relative rho and p, and in
 * rapidity over the speed of sound. */
INLINE variation interpolate_linearly(const stencil *s, int at, variable_set states[2]) {
    const stencil_differences d = differences_at(s, at);
    const variable_set left = {.w = stencil_primitive(s, LEFT_CELL + LEFT, at)};
    const variable_set right = {.w = stencil_primitive(s, LEFT_CELL + RIGHT, at)};
    difference_parts parts[COMPONENTS];
    UNROLL for (int c = 0; c < COMPONENTS; c++) {
        parts[c] = parts_of(d.of[c]);
        const weno_offsets offsets = linear_offsets(parts[c]);
        states[LEFT].component[c] = left.component[c] + offsets.left;
        states[RIGHT].component[c] = right.component[c] + offsets.right;
    }

    const primitive mean = (variable_set){.u = scaled(splat(0.5), add(left.u, right.u))}.w;
    const real lorentz2 = lorentz_squared(mean);
    const real inverse = 1 / (mean.rho * mean.p * lorentz2);
    const real per_rho = mean.p * lorentz2 * inverse;
    const real per_p = mean.rho * lorentz2 * inverse;
    const variation rapidity = rapidity_variation(mean, parts);
    variation sum = {.high = splat(0), .first = splat(0)};
    sum = add_variation(sum, square(per_rho), variation_of(parts[OF_RHO]));
    sum = add_variation(sum, square(per_p), variation_of(parts[OF_P]));
    return add_variation(sum, (mean.rho + mean.p) * mean.rho * inverse, rapidity);
}

/* The gas at a rough face, whose waves are reconstructed. */
typedef struct {
    flow mean;
    thermal heat;
    sound_cone cone;
} face_gas;

/* How far a face lies in a strong wave, from 0 to 1: a compression, or a jump in pressure that is
 * carried much faster than it spreads. */
INLINE real wave_strength(const stencil *s, int at, const face_gas *g) {
    const real closing = stencil_value(s, 1, CELL_V, at + s->normal) -
                         stencil_value(s, STENCIL - 2, CELL_V, at + s->normal);
    const real before = stencil_value(s, 1, CELL_P, at);
    const real after = stencil_value(s, STENCIL - 2, CELL_P, at);
    const real speed = spectral_radius(g->mean.vx, g->cone);
    const real per_width = 0.5 / g->cone.spread;
    const real carried =
        magnitude(after - before) * speed / ((after + before) * root((1 - speed) * (1 + speed)));
    return greater(ramp(closing * per_width, 0.05, 0.15), ramp(carried * per_width, 0.6, 1.2));
}

/* The limited offsets of the waves, on each side of the face. */
INLINE void limit_waves(const stencil_differences *waves, variable_set offsets[2]) {
    UNROLL for (int c = 0; c < COMPONENTS; c++) {
        const bool is_entropy = c == offsetof(amplitudes, entropy) / sizeof(real);
        const weno_offsets limited = limited_offsets(is_entropy, waves->of[c]);
        offsets[LEFT].component[c] = limited.left;
        offsets[RIGHT].component[c] = limited.right;
    }
}

/* By the waves of the primitive variables, with rho and p kept between those of the two cells. */
INLINE void reconstruct_primitive(const stencil *s, int at, const primitive_basis *basis,
                                  variable_set states[2]) {
    stencil_differences waves;
    UNROLL for (int cell = 0; cell < DIFFERENCES; cell++) {
        const variable_set change = {
            .waves = primitive_to_amplitudes(basis,
                                             difference_after(VARIABLES_PRIMITIVE, s, cell, at).w)};
        UNROLL for (int c = 0; c < COMPONENTS; c++) waves.of[c][cell] = change.component[c];
    }
    variable_set offsets[2];
    limit_waves(&waves, offsets);
    const variable_set cells[2] = {{.w = stencil_primitive(s, LEFT_CELL + LEFT, at)},
                                   {.w = stencil_primitive(s, LEFT_CELL + RIGHT, at)}};
    const primitive a = cells[LEFT].w, b = cells[RIGHT].w;
    UNROLL for (int lr = LEFT; lr <= RIGHT; lr++) {
        const variable_set change = {.w = amplitudes_to_primitive(basis, offsets[lr].waves)};
        states[lr].u = add(cells[lr].u, change.u);
        states[lr].w.rho = between(states[lr].w.rho, lesser(a.rho, b.rho), greater(a.rho, b.rho));
        states[lr].w.p = between(states[lr].w.p, lesser(a.p, b.p), greater(a.p, b.p));
    }
}

/* By the waves of the conserved variables, which alone keep a strong shock in its place. */
INLINE void reconstruct_conserved(const stencil *s, int at, const face_gas *g,
                                  variable_set states[2]) {
    const conserved_basis basis = conserved_basis_at(g->mean, g->heat, g->cone);
    stencil_differences waves;
    UNROLL for (int cell = 0; cell < DIFFERENCES; cell++) {
        const variable_set change = {
            .waves = conserved_to_amplitudes(&basis,
                                             difference_after(VARIABLES_CONSERVED, s, cell, at).u)};
        UNROLL for (int c = 0; c < COMPONENTS; c++) waves.of[c][cell] = change.component[c];
    }
    variable_set offsets[2];
    limit_waves(&waves, offsets);
    UNROLL for (int lr = LEFT; lr <= RIGHT; lr++) states[lr].u =
        add(stencil_conserved(s, LEFT_CELL + lr, at),
            amplitudes_to_conserved(&basis, offsets[lr].waves));
}

/* Moves a face's two states that far towards others, and leaves them as they are at 0. */
INLINE void blend_states(variable_set states[2], const variable_set towards[2], real share) {
    UNROLL for (int lr = LEFT; lr <= RIGHT; lr++) states[lr].u = choose_conserved(
        share > 0, add_scaled(towards[lr].u, 1 - share, subtract(states[lr].u, towards[lr].u)),
        states[lr].u);
}

/* Some vectors of a batch: where each starts, and its number in the batch. */
typedef struct {
    batch faces;
    int number[BATCH];
} batch_subset;

INLINE void subset_add_if(bool belongs, batch_subset *subset, int at, int number) {
    subset->faces.at[subset->faces.count] = at;
    subset->number[subset->faces.count] = number;
    subset->faces.count += belongs;
}

OUTLINE void reconstruct_strong(eos gas, const stencil *around, const batch_subset *strong,
                                const face_gas *gases, const real *strength,
                                variable_set *limited) {
    const stencil s = *around;
    variable_set states[2 * BATCH];
    for (int k = 0; k < strong->faces.count; k++)
        reconstruct_conserved(&s, strong->faces.at[k], &gases[strong->number[k]], &states[2 * k]);
    states_to_primitive(gas, around, &strong->faces, states);
    for (int k = 0; k < strong->faces.count; k++)
        blend_states(&limited[2 * strong->number[k]], &states[2 * k], strength[strong->number[k]]);
}

/* Rough faces keep their pressure and their filaments. Beside a cold cell, whose pressure is always
 * rough, the safeguards' share of the correction stands in for the sensor's. */
INLINE void guard_rough_faces(const stencil *s, int at, int k, mask rough, face_guards *guards) {
    find_filaments(s, at, k, rough, guards);
    const extremes p = extremes_of(s, CELL_P, at);
    if (!has_cold_cell(guards, k) && !any(p.most > STEEP_RATIO * p.least))
        return;
    const mask cold = beside_cold_cell(guards, k);
    set_pressure(guards, k, choose(rough, pressure_to_keep(s, at, p, cold), splat(0)));
    if (any(cold & rough))
        guards->correction[k] =
            choose(cold & rough, least_correction_share(s, at, p, cold), guards->correction[k]);
}

OUTLINE void reconstruct_rough(const scheme *method, const stencil *around,
                               const batch_subset *rough, const variation *variations,
                               face_guards *guards, variable_set *states) {
    const stencil s = *around;
    const eos gas = method->gas;
    const int count = rough->faces.count;
    face_gas gases[BATCH];
    real roughness[BATCH], strength[BATCH];
    for (int k = 0; k < count; k++) {
        face_gas *g = &gases[k];
        g->mean = mean_flow(stencil_flow(&s, LEFT_CELL + LEFT, rough->faces.at[k]),
                            stencil_flow(&s, LEFT_CELL + RIGHT, rough->faces.at[k]));
        g->heat = eos_thermal(gas, g->mean.p / g->mean.rho);
        roughness[k] = roughness_of(variations[rough->number[k]]);
    }
    primitive_basis bases[BATCH];
    for (int k = 0; k < count; k++) {
        face_gas *g = &gases[k];
        g->cone = flow_sound_cone(g->mean, g->heat);
        const real per_lorentz = root(g->mean.per_lorentz2);
        const primitive tangential = {.uy = g->mean.vy / per_lorentz,
                                      WITH_VZ(.uz = g->mean.vz / per_lorentz)};
        bases[k] = primitive_basis_at(g->mean, tangential, g->heat);
    }
    batch_subset strong = {.faces.count = 0};
    for (int k = 0; k < count; k++) {
        const int at = rough->faces.at[k];
        strength[k] =
            choose((roughness[k] > 0) & unless(beside_cold_cell(guards, rough->number[k])),
                   wave_strength(&s, at, &gases[k]), splat(0));
        subset_add_if(any(strength[k] > 0), &strong, at, k);
    }

    variable_set limited[2 * BATCH];
    for (int k = 0; k < count; k++)
        reconstruct_primitive(&s, rough->faces.at[k], &bases[k], &limited[2 * k]);
    if (strong.faces.count > 0)
        reconstruct_strong(gas, around, &strong, gases, strength, limited);
    for (int k = 0; k < count; k++) {
        const int number = rough->number[k];
        blend_states(&states[2 * number], &limited[2 * k], roughness[k]);
        guards->correction[number] = 1 - roughness[k];
        guards->widening[number] = 1.0 / 3 * strength[k];
    }
    for (int k = 0; method->options.safeguards && k < count; k++)
        guard_rough_faces(&s, rough->faces.at[k], rough->number[k], roughness[k] > 0, guards);
}

/* Each face gets two states of primitive variables, left then right, which are not yet limited. */
OUTLINE void interpolate_hybrid(const scheme *method, const stencil *around, const batch *faces,
                                face_guards *restrict guards, variable_set *restrict states) {
    const stencil s = *around;
    variation variations[BATCH];
    batch_subset rough;
    rough.faces.count = 0;
    for (int k = 0; k < faces->count; k++) {
        variations[k] = interpolate_linearly(&s, faces->at[k], &states[2 * k]);
        subset_add_if(any(is_rough(variations[k])), &rough, faces->at[k], k);
    }
    if (rough.faces.count > 0)
        reconstruct_rough(method, around, &rough, variations, guards, states);
}

/* The offset of a rough tracer from a cell to the face. It is the tracer's own mass that is
 * reconstructed, as the density is, so that a tracer which marks one side of a contact stays on it.
 */
INLINE real tracer_offset(const stencil *s, int plane, int lr, int at) {
    const int own = LEFT_CELL + lr, ahead = lr == LEFT ? 1 : -1;
    const real value = stencil_value(s, own, plane, at);
    real D[AROUND], excess[AROUND];
    UNROLL for (int k = 0; k < AROUND; k++) {
        D[k] = stencil_value(s, own + ahead * (k - CENTRE), CELL_D, at);
        excess[k] =
            rounded(D[k] * (stencil_value(s, own + ahead * (k - CENTRE), plane, at) - value));
    }
    const real offset =
        steepened_offset(excess[1] - excess[0], -excess[1], excess[3], excess[4] - excess[3]) /
        (D[CENTRE] + steepened_offset(D[1] - D[0], D[2] - D[1], D[3] - D[2], D[4] - D[3]));
    return minmod(offset, offset, stencil_value(s, own + ahead, plane, at) - value);
}

/* A tracer has a sensor of its own, on its differences `d` over its range. Returns its roughness.
 */
INLINE real hybrid_tracer_offsets(const stencil *s, int plane, int at, const real d[DIFFERENCES],
                                  double range, weno_offsets *offsets) {
    const difference_parts parts = parts_of(d);
    const variation zero = {.high = splat(0), .first = splat(0)};
    const variation v = add_variation(zero, splat(1 / (range * range)), variation_of(parts));
    *offsets = linear_offsets(parts);
    if (!any(is_rough(v)))
        return splat(0);
    const real roughness = roughness_of(v);
    offsets->left += roughness * (tracer_offset(s, plane, LEFT, at) - offsets->left);
    offsets->right += roughness * (tracer_offset(s, plane, RIGHT, at) - offsets->right);
    return roughness;
}

#endif
