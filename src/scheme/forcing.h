/* Sources and held cells in the update of a row: where they act, and what they give. */
#ifndef RAP_SCHEME_FORCING_H
#define RAP_SCHEME_FORCING_H

#include "scheme/curvature.h"
#include "scheme/sources.h"
#include "scheme/window.h"

/* What a sweep keeps from row to row of a strip, so that a vector which repeats the row below
 * repeats its gains and its counts too. */
typedef struct {
    const patch_terms *patch;
    double dt, density_unit;
    int layer;
    const double *cells[TERMS]; /* cell 0 of the strip's present row */
    ptrdiff_t ahead[TERMS];     /* from there to the next row, if there is one */
    vector_set acts[TERMS];
    vector_set gaining[ACCOUNTS]; /* where `gains` is up to date; elsewhere they are 0 */
    vector_set limiting;          /* likewise for `limited` */
    uint8_t limited[ROW_VECTORS]; /* lane sets, by the bit of a vector_set */
    double gains[ACCOUNTS][GAINS][ROW_VECTORS * LANES];
} forced_row;

/* NULL for a scheme with no terms. */
INLINE forced_row *forced_row_open(forced_row *row, const scheme *s, double dt) {
    if (!s->terms)
        return NULL;
    memset(row, 0, offsetof(forced_row, gains));
    row->patch = s->terms;
    row->dt = dt;
    row->density_unit = s->density_unit;
    return row;
}

INLINE vector_set vectors_of_span(row_span span, int first, int width) {
    const int begin = span.first > first ? span.first - first : 0;
    const int end = span.end - first < width ? span.end - first : width;
    return begin < end ? vectors_between(begin / LANES * LANES, end) : 0;
}

INLINE ptrdiff_t row_above(const field *f, int j) {
    return j + 1 < f->cells[AXIS_Y] ? f->row_stride : 0;
}

INLINE cell_index strip_start(const forced_row *row, int j, int first) {
    return (cell_index){.at = {first, j, row->layer}};
}

/* Turns to row j of the strip with these columns. Adds to `changed` the vectors whose terms differ
 * from the row below, which must then all be updated. */
static vector_set forced_row_begin(forced_row *row, int j, int first, int width,
                                   vector_set changed) {
    for (term k = 0; k < TERMS; k++) {
        const sparse_field *f = &row->patch->terms[k];
        const vector_set below = j > 0 ? row->acts[k] : 0;
        row->acts[k] = 0;
        if (!f->spans)
            continue;
        row->cells[k] = field_at(&f->values, 0, strip_start(row, j, first));
        row->ahead[k] = row_above(&f->values, j);
        row->acts[k] = vectors_of_span(*span_at(f, strip_start(row, j, first)), first, width);
        changed |=
            rows_differing(false, f->values, row->cells[k], (row->acts[k] | below) & ~changed);
    }
    const vector_set kept = j > 0 ? ~changed : 0;
    for (account k = 0; k < ACCOUNTS; k++)
        row->gaining[k] &= kept;
    row->limiting &= kept;
    return changed;
}

/* Fetches the row above too, which is needed next. */
INLINE real term_value(const forced_row *row, term which, int plane, int at) {
    const field *f = &row->patch->terms[which].values;
    const double *cell = row->cells[which] + plane * f->plane_stride + at;
    __builtin_prefetch(cell + row->ahead[which]);
    return load(cell);
}

INLINE conserved term_state(const forced_row *row, term which, int at) {
    return (conserved){.D = term_value(row, which, PLANE_D, at),
                       .mx = term_value(row, which, PLANE_MX, at),
                       .my = term_value(row, which, PLANE_MY, at),
                       .E = term_value(row, which, PLANE_E, at),
                       WITH_VZ(.mz = term_value(row, which, PLANE_MZ, at))};
}

INLINE int vector_bit(int at) {
    return HALO_VECTORS + (int)((unsigned)at / LANES);
}

INLINE void note_gains(forced_row *row, account which, int at, real D, real E) {
    store(row->gains[which][GAIN_D] + at, D);
    store(row->gains[which][GAIN_E] + at, E);
    row->gaining[which] |= (vector_set)any((D != 0) | (E != 0)) << vector_bit(at);
}

/* The lanes that are not held. */
INLINE mask free_lanes(const forced_row *row, int at) {
    return holds(row->acts[TERM_INTERIOR], at) ? term_value(row, TERM_INTERIOR, PLANE_D, at) == 0
                                               : unless((mask){0});
}

/* A stage may take the gas to the equilibrium of the heating, but not past it. */
INLINE mask heat_cells(const forced_row *row, mask is_free, const double *window, int at,
                       conserved *u) {
    real heat = row->dt / row->density_unit * term_value(row, TERM_HEATING, PLANE_HEATING, at);
    const mask acts = is_free & (heat != 0);
    mask damped = {0};
    if (row->patch->terms[TERM_HEATING].values.planes > PLANE_STIFFNESS) {
        const real overshoot = row->dt * term_value(row, TERM_HEATING, PLANE_STIFFNESS, at);
        damped = acts & (overshoot > 1);
        if (any(damped))
            heat = choose(damped, heat / overshoot, heat);
    }
    const real v[VELOCITIES] = {window_value(window, CELL_V + AXIS_X, at),
                                window_value(window, CELL_V + AXIS_Y, at),
                                WITH_VZ(window_value(window, CELL_VZ, at))};
    return damped | add_heat(acts, heat, v, window_value(window, CELL_PER_LORENTZ2, at), u);
}

/* Gives g dt, and the lanes where it is not zero. */
INLINE mask gravity_kick(const forced_row *row, int at, real kick[VELOCITIES]) {
    mask acts = {0};
    UNROLL for (int a = 0; a < VELOCITIES; a++) {
        kick[a] = row->dt * term_value(row, TERM_GRAVITY, a, at);
        acts |= kick[a] != 0;
    }
    return acts;
}

/* Gravity is about to take back what the rotation has flung outwards. A clip in between would leave
 * cold gas with nothing to hold it up. So where gravity lessens the need, the Euler step u is
 * clipped as the sum of the two requires. Says where: there only that sum is admissible. */
OUTLINE mask clip_orbits(const forced_row *row, geometry shape, const double *window, int at,
                         mask doubt, const conserved *u, conserved *clipped) {
    if (!holds(row->acts[TERM_GRAVITY], at))
        return (mask){0};
    real kick[VELOCITIES];
    const mask acts = free_lanes(row, at) & gravity_kick(row, at, kick);
    const conserved input = load_conserved(window + at, PITCH);
    const real margin = clip_margin(input);
    const conserved sum = pulled(*u, input, kick);
    const conserved kept =
        choose_conserved(needs_clip(sum, margin), clip_momentum(shape, sum, margin), sum);
    const mask orbits = doubt & acts WITH_VZ(&(input.mz != 0)) &
                        (heat_invariant(sum) > heat_invariant(*u)) &
                        unless(needs_clip(kept, splat(0)));
    *clipped = choose_conserved(orbits, add(*u, subtract(kept, sum)), *clipped);
    return orbits;
}

/* Adds the sources to an Euler step, which is in the field's units. It is admissible, or in the
 * lanes `orbits` will be with gravity. */
INLINE void add_sources(forced_row *row, const double *window, int at, mask orbits,
                        conserved *stepped) {
    if (!holds(row->acts[TERM_INJECTION] | row->acts[TERM_GRAVITY] | row->acts[TERM_HEATING], at))
        return;
    const mask is_free = free_lanes(row, at);
    const conserved before = *stepped;
    conserved u = before;
    if (holds(row->acts[TERM_INJECTION], at)) {
        const conserved rate = term_state(row, TERM_INJECTION, at);
        u = choose_conserved(is_free & (rate.D > 0), add_scaled(u, splat(row->dt), rate), u);
    }
    u = scaled(splat(1 / row->density_unit), u);
    mask limited = {0};
    if (holds(row->acts[TERM_GRAVITY], at)) {
        real kick[VELOCITIES];
        const mask acts = is_free & gravity_kick(row, at, kick);
        limited = add_gravity(acts, orbits, load_conserved(window + at, PITCH), kick, &u);
    }
    if (holds(row->acts[TERM_HEATING], at))
        limited |= heat_cells(row, is_free, window, at, &u);
    *stepped = scaled(splat(row->density_unit), u);
    note_gains(row, ACCOUNT_SOURCE, at, stepped->D - before.D, stepped->E - before.E);
    if (__builtin_expect(any(limited), 0)) {
        row->limited[vector_bit(at)] = (uint8_t)lane_set(limited);
        row->limiting |= (vector_set)1 << vector_bit(at);
    }
}

/* A tracer of gas whose mass the injection has raised from `before` to `after`. */
INLINE real mix_injected(const forced_row *row, int tracer, int at, real value, real before,
                         real after) {
    if (!holds(row->acts[TERM_INJECTION], at))
        return value;
    const real share = (1 - ROUNDING_MARGIN) * ((after - before) / after);
    const real injected = term_value(row, TERM_INJECTION, PLANE_TRACERS + tracer, at);
    return choose(after > before, value + rounded(share * (injected - value)), value);
}

/* Puts the held states in a row of a stage's result. Its recovery comes after. The comparison is
 * written out, since GCC 12 crashes on the SSE2 kernel if it comes from free_lanes. */
INLINE void hold_cells(forced_row *row, double *result, ptrdiff_t stride, int tracers, int at) {
    if (!holds(row->acts[TERM_INTERIOR], at))
        return;
    const conserved before = load_conserved(result + at, stride);
    for (int plane = 0; plane < PLANE_TRACERS + tracers; plane++) {
        double *cell = result + plane * stride + at;
        store(cell, choose(term_value(row, TERM_INTERIOR, PLANE_D, at) == 0, load(cell),
                           term_value(row, TERM_INTERIOR, plane, at)));
    }
    const conserved change = subtract(load_conserved(result + at, stride), before);
    note_gains(row, ACCOUNT_INTERIOR, at, change.D, change.E);
}

/* Only the injection and the interior give mass. */
INLINE void add_gains(const forced_row *row, account which, int j, int first, int width) {
    const sparse_field *into = &row->patch->gains[which];
    const vector_set set = row->gaining[which];
    const bool has_mass = which == ACCOUNT_INTERIOR || row->acts[TERM_INJECTION];
    const ptrdiff_t ahead = row_above(&into->values, j);
    const real weight = splat(row->patch->weights[which]);
    for (int plane = has_mass ? GAIN_D : GAIN_E; plane < GAINS; plane++) {
        double *sums = field_at(&into->values, plane, strip_start(row, j, first));
        for (vector_set rest = set; rest; rest &= rest - 1) {
            const int at = first_cell(rest);
            __builtin_prefetch(sums + at + ahead, 1);
            store(sums + at,
                  load(sums + at) + rounded(weight * load(row->gains[which][plane] + at)));
        }
    }
    const int end = (64 - __builtin_clzll(set) - HALO_VECTORS) * LANES;
    row_span *span = span_at(into, strip_start(row, j, first));
    *span = span_union(*span, (row_span){.first = first + first_cell(set),
                                         .end = first + (end < width ? end : width)});
}

/* Books the row's gains, and returns the number of its cells whose sources were limited. */
static int forced_row_end(const forced_row *row, int j, int first, int width) {
    for (account k = 0; k < ACCOUNTS; k++)
        if (row->gaining[k])
            add_gains(row, k, j, first, width);
    int count = 0;
    for (vector_set set = row->limiting; set; set &= set - 1)
        count += __builtin_popcount(row->limited[__builtin_ctzll(set)] &
                                    lane_set(first_lanes(width - first_cell(set))));
    return count;
}

/* The fastest that the heating of a row changes the heat of a cell, or its own value. */
INLINE real pace_row(eos gas, const field *f, const sparse_field *heating, cell_index row) {
    const row_span span = *span_at(heating, row);
    real fastest = splat(0);
    for (int i = span.first / LANES * LANES; i < span.end; i += LANES) {
        const conserved u = load_conserved(field_at(f, PLANE_D, row) + i, f->plane_stride);
        const thermal t = eos_thermal(gas, load(field_at(f, PLANE_THETA, row) + i));
        const real Q = load(field_at(&heating->values, PLANE_HEATING, row) + i);
        real rate = magnitude(Q) / (u.D * t.e);
        if (heating->values.planes > PLANE_STIFFNESS) {
            double *cell = field_at(&heating->values, PLANE_STIFFNESS, row) + i;
            const real inertia = t.n * lorentz_factor(conserved_to_primitive(u, t));
            const real stiffness = choose(load(cell) != 0, load(cell) / inertia, splat(0));
            store(cell, stiffness);
            rate = greater(magnitude(stiffness), rate);
        }
        fastest = greater(choose(first_lanes(span.end - i), rate, splat(0)), fastest);
    }
    return fastest;
}

static double pace_heating(const scheme *s, const field *f) {
    const unsigned mode = flush_subnormals();
    eos gas = s->gas;
    real fastest = splat(0);
    FOR_EACH_CELL (row, box_rows(field_box(f)))
        WITH_CONSTANT_GAS(
            gas, fastest = greater(pace_row(gas, f, &s->terms->terms[TERM_HEATING], row), fastest));
    restore_floating_point(mode);
    return greatest_lane(fastest);
}

#endif
