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

/* The five cells around one, in order towards the face. Quadratic k runs through cells k to k + 2.
 */
typedef struct {
    real slope[3]; /* of each quadratic, at the centre of the middle cell */
    real curve[3]; /* second differences */
    real twist[2]; /* third differences */
    real rough[3]; /* the smoothness indicators, plus epsilon */
} quadratics;

/* The weights of the outer quadratics; the middle one has the rest of `total`. */
typedef struct {
    real far, near, total;
} weno_weights;

/* The linear weights that make the quartic out of the quadratics. */
#define WEIGHT_FAR (1.0 / 16)
#define WEIGHT_MIDDLE (10.0 / 16)
#define WEIGHT_NEAR (5.0 / 16)

/* The adaptive-order weight of each quadratic. The quartic has the rest. */
#define WEIGHT_LOW_ORDER 0.05

INLINE double weno_epsilon(weno_type type) {
    return type == WENO_JS || type == WENO_Z ? 1e-6 : 1e-12;
}

INLINE real square(real x) {
    return x * x;
}

/* (a1 + a3/10)^2 + 13/3 (a2 + 123/455 a4)^2 + 781/20 a3^2 + 1421461/2275 a4^2 in the quartic's
 * Legendre coefficients, written in its central differences. */
INLINE real quartic_roughness(const quadratics *q, double epsilon) {
    const real third = q->twist[0] + q->twist[1];
    const real fourth = q->twist[1] - q->twist[0];
    const real first = q->slope[1] - (1.0 / 16) * third;
    const real second = q->curve[1] - (1 - 3.0 / 14 - 123.0 / 455) / 12 * fourth;
    return (first * first + (781.0 / 20 / 144 * third * third + epsilon)) +
           (13.0 / 12 * second * second + rounded(1421461.0 / 2275 / 576 * fourth * fourth));
}

/* (tau / a)^2 and (tau / b)^2 with one division. */
INLINE void squared_ratios(real tau, real a, real b, real *over_a, real *over_b) {
    const real shared = tau / (a * b);
    *over_a = square(shared * b);
    *over_b = square(shared * a);
}

/* WENO-JS and WENO-Z. The weights 1 / rough^2 of JS are scaled by the middle one. */
INLINE weno_weights classic_weights(weno_type type, const quadratics *q) {
    const real tau = type == WENO_JS ? q->rough[1] : q->rough[0] - q->rough[2];
    real far;
    real near;
    squared_ratios(tau, q->rough[0], q->rough[2], &far, &near);
    real middle = splat(1);
    if (type == WENO_Z) {
        far += 1;
        near += 1;
        middle += square(tau / q->rough[1]);
    }
    return (weno_weights){WEIGHT_FAR * far, WEIGHT_NEAR * near,
                          WEIGHT_FAR * far + WEIGHT_NEAR * near + WEIGHT_MIDDLE * middle};
}

/* WENO-AO and WENO-AOI. The quartic's weight is shared out among the quadratics that make it up.
 * All weights are divided by WEIGHT_LOW_ORDER. */
INLINE weno_weights adaptive_order_weights(weno_type type, const quadratics *q) {
    const real rough = quartic_roughness(q, weno_epsilon(type));
    const real tau = type == WENO_AO
                         ? (magnitude(rough - q->rough[0]) + magnitude(rough - q->rough[2]) +
                            magnitude(rough - q->rough[1])) *
                               (1.0 / 3)
                         : rough - (q->rough[0] + q->rough[2] + q->rough[1]) * (1.0 / 3);
    real far;
    real middle;
    real near;
    real quartic;
    squared_ratios(tau, q->rough[0], q->rough[2], &far, &near);
    squared_ratios(tau, q->rough[1], rough, &middle, &quartic);
    const double scale = 1 / WEIGHT_LOW_ORDER;
    return (weno_weights){far + (scale * WEIGHT_FAR + (scale * WEIGHT_FAR - 1) * quartic),
                          near + (scale * WEIGHT_NEAR + (scale * WEIGHT_NEAR - 1) * quartic),
                          (far + near) + (middle + (scale + (scale - 3) * quartic))};
}

/* At the face, the far and near quadratics lie 3/8 and 1/8 of a third difference below the middle
 * one. */
INLINE real weno_offset(weno_type type, const quadratics *q) {
    const weno_weights w = type == WENO_JS || type == WENO_Z ? classic_weights(type, q)
                                                             : adaptive_order_weights(type, q);
    const real bend = (w.far * (3 * q->twist[0]) + w.near * q->twist[1]) / w.total;
    return 0.5 * q->slope[1] + 0.125 * (q->curve[1] - bend);
}

/* The right side is the mirror image of the left, and shares its higher differences. */
INLINE face_offsets weno_interpolate(weno_type type, const real d[DIFFERENCES]) {
    real curve[4];
    real bent[4]; /* the curvature's part of a smoothness indicator */
    UNROLL for (int k = 0; k < 4; k++) {
        curve[k] = d[k + 1] - d[k];
        bent[k] = 13.0 / 12 * curve[k] * curve[k] + weno_epsilon(type);
    }
    quadratics left = {
        .slope = {d[1] + 0.5 * curve[0], d[2] - 0.5 * curve[1], d[2] - 0.5 * curve[2]},
        .curve = {curve[0], curve[1], curve[2]},
        .twist = {curve[1] - curve[0], curve[2] - curve[1]}};
    /* Mirrored and negated, which leaves the first differences as they are. */
    quadratics right = {
        .slope = {d[3] - 0.5 * curve[3], d[2] + 0.5 * curve[2], d[2] + 0.5 * curve[1]},
        .curve = {-curve[3], -curve[2], -curve[1]},
        .twist = {curve[3] - curve[2], curve[2] - curve[1]}};
    UNROLL for (int k = 0; k < 3; k++) {
        left.rough[k] = left.slope[k] * left.slope[k] + bent[k];
        right.rough[k] = right.slope[k] * right.slope[k] + bent[3 - k];
    }
    return (face_offsets){weno_offset(type, &left), -weno_offset(type, &right)};
}

#endif
