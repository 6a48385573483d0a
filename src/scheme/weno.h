/* Fifth-order WENO interpolation of one variable to both sides of a face.
 *
 * It works on differences of neighbouring values and returns offsets from the cells' values, so a
 * uniform flow stays uniform to the bit. Values are in the density unit; jumps to 1e50 are safe. */
#ifndef RAP_SCHEME_WENO_H
#define RAP_SCHEME_WENO_H

#include "base/options.h"
#include "physics/lanes.h"

/* A face has three cells on each side, and so five differences. */
enum { STENCIL = 6, DIFFERENCES = STENCIL - 1 };

/* From the cell on each side of the face. */
typedef struct {
    real left, right;
} face_offsets;

/* The three quadratics through a cell, by their distance from the face. */
enum { FAR, MIDDLE, NEAR, QUADRATICS };

/* The five cells around one, in order towards the face. */
typedef struct {
    real rise, curve;       /* the central first difference, over two cells, and the second */
    real twist[2];          /* the third differences, far and near */
    real rough[QUADRATICS]; /* 4 (beta + epsilon) of each quadratic */
} five_cells;

typedef struct {
    real of[QUADRATICS];
} weno_weights;

/* The weights that make the quartic out of the quadratics. */
static const double LINEAR_WEIGHTS[QUADRATICS] = {1.0 / 16, 10.0 / 16, 5.0 / 16};

/* The adaptive-order weight of each quadratic. The quartic has the rest. */
#define LOW_ORDER_WEIGHT 0.05

INLINE bool is_adaptive_order(weno_type type) {
    return type == WENO_AO || type == WENO_AOI;
}

INLINE real square(real x) {
    return x * x;
}

/* beta = (a1 + a3/10)^2 + 13/3 (a2 + 123/455 a4)^2 + 781/20 a3^2 + 1421461/2275 a4^2 in the
 * quartic's Legendre coefficients. In its central differences, that is the middle quadratic's beta
 * plus two terms. */
INLINE real quartic_roughness(const five_cells *c) {
    const double lean = (1 - 3.0 / 14 - 123.0 / 455) / 12;
    const real third = c->twist[0] + c->twist[1];
    const real fourth = c->twist[1] - c->twist[0];
    const real odd = (1.0 / 64 + 781.0 / 720) * third - 0.25 * c->rise;
    const real even =
        (13.0 / 3 * lean * lean + 1421461.0 / 2275 / 144) * fourth - 26.0 / 3 * lean * c->curve;
    return c->rough[MIDDLE] + third * odd + fourth * even;
}

/* tau / a and tau / b with one division. */
INLINE void two_ratios(real tau, real a, real b, real *over_a, real *over_b) {
    const real shared = tau / (a * b);
    *over_a = shared * b;
    *over_b = shared * a;
}

/* WENO-JS and WENO-Z. The weights 1 / beta^2 of JS are scaled by the middle one. */
INLINE weno_weights classic_weights(weno_type type, const five_cells *c) {
    const bool z = type == WENO_Z;
    const real tau = z ? c->rough[FAR] - c->rough[NEAR] : c->rough[MIDDLE];
    real ratio[QUADRATICS] = {[MIDDLE] = z ? tau / c->rough[MIDDLE] : splat(1)};
    two_ratios(tau, c->rough[FAR], c->rough[NEAR], &ratio[FAR], &ratio[NEAR]);
    weno_weights w;
    UNROLL for (int k = 0; k < QUADRATICS; k++) {
        w.of[k] = LINEAR_WEIGHTS[k] * (z ? 1 + square(ratio[k]) : square(ratio[k]));
    }
    return w;
}

/* WENO-AO and WENO-AOI, over LOW_ORDER_WEIGHT. What they add of the quartic is shared out among
 * the quadratics that make it up. */
INLINE weno_weights adaptive_order_weights(weno_type type, const five_cells *c) {
    const real *rough = c->rough;
    const real quartic = quartic_roughness(c);
    const real tau = type == WENO_AO
                         ? 1.0 / 3 *
                               (magnitude(quartic - rough[FAR]) + magnitude(quartic - rough[NEAR]) +
                                magnitude(quartic - rough[MIDDLE]))
                         : quartic - 1.0 / 3 * (rough[FAR] + rough[NEAR] + rough[MIDDLE]);
    real ratio[QUADRATICS];
    real quartic_ratio;
    two_ratios(tau, rough[MIDDLE], quartic, &ratio[MIDDLE], &quartic_ratio);
    two_ratios(tau, rough[FAR], rough[NEAR], &ratio[FAR], &ratio[NEAR]);
    weno_weights w;
    UNROLL for (int k = 0; k < QUADRATICS; k++) {
        const double share = LINEAR_WEIGHTS[k] / LOW_ORDER_WEIGHT;
        w.of[k] = square(ratio[k]) + (share + (share - 1) * square(quartic_ratio));
    }
    return w;
}

/* At the face, the far and near quadratics lie 3/8 and 1/8 of a third difference below the middle
 * one. */
INLINE real weno_offset(const five_cells *c, weno_weights w) {
    const real bend = (w.of[FAR] * (3 * c->twist[0]) + w.of[NEAR] * c->twist[1]) /
                      (w.of[FAR] + w.of[NEAR] + w.of[MIDDLE]);
    return c->rise + c->rise + c->curve - bend;
}

/* The right side is the mirror image of the left, and shares its higher differences. */
INLINE face_offsets weno_interpolate(weno_type type, const real d[DIFFERENCES]) {
    const double epsilon = is_adaptive_order(type) ? 1e-12 : 1e-6;
    real curve[4];
    real bent[4]; /* the curvature's part of 4 (beta + epsilon) */
    UNROLL for (int k = 0; k < 4; k++) {
        curve[k] = d[k + 1] - d[k];
        bent[k] = 13.0 / 3 * curve[k] * curve[k] + 4 * epsilon;
    }
    const real twist[3] = {curve[1] - curve[0], curve[2] - curve[1], curve[3] - curve[2]};
    /* The right side is also negated, which leaves its odd differences as they are. */
    five_cells sides[2] = {
        {.rise = d[1] + d[2], .curve = curve[1], .twist = {twist[0], twist[1]}},
        {.rise = d[3] + d[2], .curve = -curve[2], .twist = {twist[2], twist[1]}}};
    weno_weights weights[2];
    UNROLL for (int hand = 0; hand < 2; hand++) {
        five_cells *c = &sides[hand];
        c->rough[FAR] = square(c->rise - c->twist[0]) + bent[hand ? 3 : 0];
        c->rough[MIDDLE] = square(c->rise) + bent[hand ? 2 : 1];
        c->rough[NEAR] = square(c->rise - c->twist[1]) + bent[hand ? 1 : 2];
    }
    UNROLL for (int hand = 0; hand < 2; hand++) {
        weights[hand] = is_adaptive_order(type) ? adaptive_order_weights(type, &sides[hand])
                                                : classic_weights(type, &sides[hand]);
    }
    return (face_offsets){0.125 * weno_offset(&sides[0], weights[0]),
                          -0.125 * weno_offset(&sides[1], weights[1])};
}

#endif
