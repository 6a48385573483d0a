/* The number of velocity components, which is fixed at compile time.
 *
 * The kernels are built for two and for three, so a flow without vz pays nothing for it. All other
 * code has three, and gets the bits of two where the third is zero. */
#ifndef RAP_PHYSICS_VELOCITIES_H
#define RAP_PHYSICS_VELOCITIES_H

#include "physics/lanes.h"

#ifndef RAP_VELOCITIES
#define RAP_VELOCITIES 3
#endif

/* A state has as many components as a mass, a momentum and an energy. */
enum { VELOCITIES = RAP_VELOCITIES, COMPONENTS = VELOCITIES + 2, HAS_VZ = VELOCITIES == 3 };

/* WITH_VZ keeps its arguments only if there is a third component. The others drop their z if there
 * is none, and give the same bits in any order of their arguments. */
#if RAP_VELOCITIES == 3
#define WITH_VZ(...) __VA_ARGS__
#define TANGENTIAL_SUM(y, z) even_sum(y, z)
#define VECTOR_SUM(x, y, z) even_sum_of_three(x, y, z)
#define NORM_SQUARED(x, y, z) sum_of_three_squares(x, y, z)
#else
#define WITH_VZ(...)
#define TANGENTIAL_SUM(y, z) (y)
#define VECTOR_SUM(x, y, z) even_sum(x, y)
#define NORM_SQUARED(x, y, z) norm_squared(x, y)
#endif

INLINE real norm_squared(real x, real y) {
    return even_sum(x * x, y * y);
}

/* The median comes last, so the sum also changes sign to the bit. The order of the operands lets a
 * NaN through. */
INLINE real even_sum_of_three(real a, real b, real c) {
    const real low = lesser(a, b), high = greater(b, a);
    return (lesser(c, low) + greater(c, high)) + greater(low, lesser(high, c));
}

/* With no sign to keep, it is enough that the greatest comes last. */
INLINE real sum_of_three_squares(real x, real y, real z) {
    const real low = lesser(x * x, y * y), high = greater(y * y, x * x);
    return (low + lesser(high, z * z)) + greater(z * z, high);
}

#endif
