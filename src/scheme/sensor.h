/* The hybrid scheme on one variable: its linear interpolation, the sensor of roughness, and the
 * limited reconstruction that takes over where that fires. docs/hybrid.md states them. */
#ifndef RAP_SCHEME_SENSOR_H
#define RAP_SCHEME_SENSOR_H

#include "scheme/jumps.h"

/* A stencil's five differences, as parts that a mirror keeps or negates. Whatever is computed from
 * these has the mirror's symmetry to the bit, however the compiler fuses it. */
typedef struct {
    real middle, inner_sum, outer_sum, inner_change, outer_change;
} difference_parts;

INLINE difference_parts parts_of(const real d[DIFFERENCES]) {
    return (difference_parts){.middle = d[2],
                              .inner_sum = d[3] + d[1],
                              .outer_sum = d[4] + d[0],
                              .inner_change = d[3] - d[1],
                              .outer_change = d[4] - d[0]};
}

/* The quartics through the five cells around each of the face's two. */
INLINE weno_offsets linear_offsets(difference_parts d) {
    const real even = 55.0 / 128 * d.middle + 6.0 / 128 * d.inner_sum - 1.5 / 128 * d.outer_sum;
    const real odd = 1.5 / 128 * d.outer_change - 11.0 / 128 * d.inner_change;
    return (weno_offsets){.left = odd + even, .right = odd - even};
}

/* Sums of squares: of the fourth and fifth differences, and of the five first ones. */
typedef struct {
    real high, first;
} variation;

INLINE variation variation_of(difference_parts d) {
    const real fifth = d.outer_sum - 4 * d.inner_sum + 6 * d.middle;
    const real fourth = 0.25 * d.outer_change - 0.5 * d.inner_change;
    return (variation){.high = square(fifth) + square(fourth),
                       .first = square(d.middle) +
                                0.5 * (square(d.inner_sum) + square(d.outer_sum) +
                                       square(d.inner_change) + square(d.outer_change))};
}

INLINE variation add_variation(variation sum, real weight, variation v) {
    return (variation){.high = sum.high + weight * v.high, .first = sum.first + weight * v.first};
}

/* Relative changes below the root of this count as smooth. */
#define QUIET 1e-8
#define SMOOTH_RATIO 0.04
#define ROUGH_RATIO 0.08

INLINE mask is_rough(variation v) {
    return v.high > SMOOTH_RATIO * SMOOTH_RATIO * (v.first + QUIET);
}

/* From 0 where the stencil is smooth to 1 where it is rough. */
INLINE real roughness_of(variation v) {
    return choose(is_rough(v), ramp(root(v.high / (v.first + QUIET)), SMOOTH_RATIO, ROUGH_RATIO),
                  splat(0));
}

INLINE real minmod(real a, real b, real c) {
    return greater(lesser(lesser(a, b), c), splat(0)) + lesser(greater(greater(a, b), c), splat(0));
}

/* From a cell's mean to its face, given the four differences around it in order towards the face:
 * the fifth-order reconstruction, kept monotone. */
INLINE real monotone_offset(real a, real b, real c, real d) {
    return minmod(rounded(24.0 / 60 * c) + 11.0 / 60 * b - 2.0 / 60 * a - 3.0 / 60 * d, 4 * b, c);
}

/* Nothing steepens a contact by itself. So where most of the change lies in the two differences
 * next to the cell, this goes over to a compressive slope. */
INLINE real steepened_offset(real a, real b, real c, real d) {
    const real plain = monotone_offset(a, b, c, d);
    const real spread = (magnitude(a) + magnitude(d)) / (magnitude(b) + magnitude(c));
    const real steep = minmod(b + b, c, 1.0 / 3 * (b + c));
    return steep + ramp(spread, 0.25, 0.5) * (plain - steep);
}

INLINE weno_offsets limited_offsets(bool is_contact, const real d[DIFFERENCES]) {
    if (is_contact)
        return (weno_offsets){.left = steepened_offset(d[0], d[1], d[2], d[3]),
                              .right = -steepened_offset(d[4], d[3], d[2], d[1])};
    return (weno_offsets){.left = monotone_offset(d[0], d[1], d[2], d[3]),
                          .right = -monotone_offset(d[4], d[3], d[2], d[1])};
}

#endif
