/* Fifth-order WENO interpolation of one variable: to both sides of a face, or both faces of a cell.
 *
 * It works on differences of neighbouring values and returns offsets from the cells' values, so a
 * uniform flow stays uniform to the bit. Values are in the density unit; jumps to 1e50 are safe. */
#ifndef RAP_SCHEME_WENO_H
#define RAP_SCHEME_WENO_H

#include "base/options.h"
#include "physics/velocities.h"

/* A face has three cells on each side, and so five differences. */
enum { STENCIL = 6, DIFFERENCES = STENCIL - 1 };

/* One variable along a stencil. Around a cell the last difference is unused. */
typedef struct {
    real difference[DIFFERENCES];
    real size; /* epsilon is in units of its square */
} weno_input;

/* On the two sides of a face, or at the two faces of a cell. */
typedef struct {
    real left, right;
} weno_offsets;

/* The three quadratics through a cell, by their distance from the face. */
enum { FAR, MIDDLE, NEAR, QUADRATICS };

/* The five cells around one, in order towards the face. */
typedef struct {
    real first, second;    /* the central first difference, over two cells, and the second */
    real third[2];         /* the third differences, far and near */
    real beta[QUADRATICS]; /* 4 (beta + epsilon) of each quadratic */
} five_cells;

/* tau / (beta + epsilon) of each polynomial. */
typedef struct {
    real quadratic[QUADRATICS], quartic;
} smoothness;

/* The weights that make the quartic out of the quadratics. */
static const double LINEAR_WEIGHTS[QUADRATICS] = {1.0 / 16, 10.0 / 16, 5.0 / 16};

/* The adaptive-order weight of each quadratic. The quartic has the rest. */
#define LOW_ORDER_WEIGHT 0.05

INLINE bool is_adaptive_order(weno_type type) {
    switch (type) {
    case WENO_JS:
    case WENO_Z:
        return false;
    case WENO_AO:
    case WENO_AOI:
    case WENO_HYBRID:
        return true;
    }
    __builtin_unreachable();
}

INLINE real square(real x) {
    return x * x;
}

/* beta = (a1 + a3/10)^2 + 13/3 (a2 + 123/455 a4)^2 + 781/20 a3^2 + 1421461/2275 a4^2 in the
 * quartic's Legendre coefficients. In its central differences, that is the middle quadratic's beta
 * plus two terms. */
INLINE real quartic_beta(const five_cells *c) {
    const double lean = (1 - 3.0 / 14 - 123.0 / 455) / 12;
    const real thirds = c->third[0] + c->third[1];
    const real fourth = c->third[1] - c->third[0];
    const real odd = (1.0 / 64 + 781.0 / 720) * thirds - rounded(0.25 * c->first);
    const real even = (13.0 / 3 * lean * lean + 1421461.0 / 2275 / 144) * fourth -
                      rounded(26.0 / 3 * lean * c->second);
    return c->beta[MIDDLE] + thirds * odd + fourth * even;
}

/* tau / a and tau / b with one division. */
INLINE void two_ratios(real tau, real a, real b, real *over_a, real *over_b) {
    const real shared = tau / (a * b);
    *over_a = shared * b;
    *over_b = shared * a;
}

/* WENO-JS has no tau. Any common factor will do, and the middle beta keeps the ratios in range. */
INLINE smoothness smoothness_of(weno_type type, const five_cells *c) {
    const real *beta = c->beta;
    smoothness s = {.quadratic[MIDDLE] = splat(1)};
    real tau = beta[MIDDLE];
    if (type == WENO_Z) {
        tau = beta[FAR] - beta[NEAR];
        s.quadratic[MIDDLE] = tau / beta[MIDDLE];
    } else if (is_adaptive_order(type)) {
        const real quartic = quartic_beta(c);
        if (type == WENO_AO)
            tau = 1.0 / 3 *
                  (magnitude(quartic - beta[FAR]) + magnitude(quartic - beta[NEAR]) +
                   magnitude(quartic - beta[MIDDLE]));
        else
            tau = quartic - 1.0 / 3 * (beta[FAR] + beta[NEAR] + beta[MIDDLE]);
        two_ratios(tau, beta[MIDDLE], quartic, &s.quadratic[MIDDLE], &s.quartic);
    }
    two_ratios(tau, beta[FAR], beta[NEAR], &s.quadratic[FAR], &s.quadratic[NEAR]);
    return s;
}

/* Up to a common factor. What the adaptive orders add of the quartic is shared out among the
 * quadratics that make it up. */
INLINE real weno_weight(weno_type type, const smoothness *s, int k) {
    const double linear = LINEAR_WEIGHTS[k];
    const double share = linear / LOW_ORDER_WEIGHT;
    switch (type) {
    case WENO_JS:
        return linear * square(s->quadratic[k]);
    case WENO_Z:
        return linear + linear * square(s->quadratic[k]);
    case WENO_AO:
    case WENO_AOI:
    case WENO_HYBRID:
        return square(s->quadratic[k]) + (share + (share - 1) * square(s->quartic));
    }
    __builtin_unreachable();
}

/* Eight times the offset. At the face, the far and near quadratics lie 3/8 and 1/8 of a third
 * difference below the middle one. */
INLINE real weno_eighths(weno_type type, const five_cells *c, const smoothness *s) {
    const real far = weno_weight(type, s, FAR);
    const real near = weno_weight(type, s, NEAR);
    const real bend = (far * (3 * c->third[0]) + rounded(near * c->third[1])) /
                      (far + near + weno_weight(type, s, MIDDLE));
    return c->first + c->first + c->second - bend;
}

/* From four differences. */
INLINE five_cells five_cells_of(weno_type type, const real *d, real size) {
    const real four_epsilon = rounded(4 * (is_adaptive_order(type) ? 1e-12 : 1e-6) * square(size));
    const real second[QUADRATICS] = {d[1] - d[0], d[2] - d[1], d[3] - d[2]};
    five_cells c = {.first = d[1] + d[2],
                    .second = second[MIDDLE],
                    .third = {second[MIDDLE] - second[FAR], second[NEAR] - second[MIDDLE]}};
    const real first[QUADRATICS] = {c.first - c.third[0], c.first, c.first - c.third[1]};
    UNROLL for (int k = 0; k < QUADRATICS; k++) {
        c.beta[k] = square(first[k]) + (13.0 / 3 * second[k] * second[k] + four_epsilon);
    }
    return c;
}

/* The same cells, facing the other way and negated: their odd differences stay as they are. */
INLINE five_cells turned(five_cells c) {
    return (five_cells){.first = c.first,
                        .second = -c.second,
                        .third = {c.third[1], c.third[0]},
                        .beta = {c.beta[NEAR], c.beta[MIDDLE], c.beta[FAR]}};
}

/* The two sides have most of their higher differences in common. */
INLINE weno_offsets weno_at_face(weno_type type, const weno_input *in) {
    const five_cells left = five_cells_of(type, in->difference, in->size);
    const five_cells right = turned(five_cells_of(type, in->difference + 1, in->size));
    const smoothness of_left = smoothness_of(type, &left);
    const smoothness of_right = smoothness_of(type, &right);
    return (weno_offsets){.left = 0.125 * weno_eighths(type, &left, &of_left),
                          .right = -0.125 * weno_eighths(type, &right, &of_right)};
}

/* The two faces of a cell have all their smoothness in common. */
INLINE weno_offsets weno_in_cell(weno_type type, const five_cells *rightward, const smoothness *s) {
    const five_cells leftward = turned(*rightward);
    const smoothness back = {
        .quadratic = {s->quadratic[NEAR], s->quadratic[MIDDLE], s->quadratic[FAR]},
        .quartic = s->quartic};
    return (weno_offsets){.left = -0.125 * weno_eighths(type, &leftward, &back),
                          .right = 0.125 * weno_eighths(type, rightward, s)};
}

/* One cell is a single chain through two divisions, so several go side by side. */
enum { CELL_GROUP = COMPONENTS };

INLINE void weno_in_cells(weno_type type, const weno_input *in, weno_offsets *offsets) {
    five_cells cells[CELL_GROUP];
    smoothness s[CELL_GROUP];
    UNROLL for (int k = 0; k < CELL_GROUP; k++) cells[k] =
        five_cells_of(type, in[k].difference, in[k].size);
    UNROLL for (int k = 0; k < CELL_GROUP; k++) s[k] = smoothness_of(type, &cells[k]);
    UNROLL for (int k = 0; k < CELL_GROUP; k++) offsets[k] = weno_in_cell(type, &cells[k], &s[k]);
}

/* Interpolates many stencils: each around a face, or else whole groups of them around cells. */
INLINE void weno_loop(weno_type type, bool at_faces, weno_input *in, int count,
                      weno_offsets *offsets) {
    for (int k = 0; at_faces && k < count; k++)
        offsets[k] = weno_at_face(type, &in[k]);
    for (int k = 0; !at_faces && k < count; k += CELL_GROUP)
        weno_in_cells(type, in + k, offsets + k);
}

#define WENO_LOOP_CASE(constant, words, ...)                                                       \
    case constant:                                                                                 \
        weno_loop(constant, __VA_ARGS__);                                                          \
        break;

/* weno_loop, specialised for the interpolation. Where the hybrid needs weights it has AOI's. */
OUTLINE void weno_batch(weno_type type, bool at_faces, weno_input *in, int count,
                        weno_offsets *offsets) {
    switch (type) { INTERPOLATIONS(WENO_LOOP_CASE, at_faces, in, count, offsets) }
}

#endif
