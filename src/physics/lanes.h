/* The number type of physics and scheme: RAP_LANES doubles worked on at once.
 *
 * Without RAP_LANES a `real` is a plain double, so the same formulas serve scalar code.
 * Arithmetic and comparisons use the ordinary operators. Masks combine with & and |.
 * All vector types and intrinsics of the project are in this header. */
#ifndef RAP_PHYSICS_LANES_H
#define RAP_PHYSICS_LANES_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#ifndef RAP_LANES
#define RAP_LANES 1
#endif

enum { LANES = RAP_LANES };

/* Inlining is what specialises a formula for a gas or an interpolation. */
#define INLINE static inline __attribute__((always_inline))

typedef double real;
typedef int64_t mask;

INLINE real splat(double x) {
    return x;
}

INLINE real root(real x) {
    return sqrt(x);
}

INLINE real choose(mask where, real yes, real no) {
    return where ? yes : no;
}

INLINE real rounded(real x) {
    return x;
}

#endif
