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

#if defined(__SSE2__) && defined(RAP_LANES)
#include <immintrin.h>
#endif

#ifndef RAP_LANES
#define RAP_LANES 1
#endif

enum { LANES = RAP_LANES };

/* Inlining is what specialises a formula for a gas or an interpolation. */
#define INLINE static inline __attribute__((always_inline))

/* Keeps one copy of a function, so that all its callers get the same bits. */
#ifdef __clang__
#define OUTLINE static __attribute__((noinline, unused))
#else
#define OUTLINE static __attribute__((noinline, noclone, unused))
#endif

#define UNROLL _Pragma("GCC unroll 8")

#if RAP_LANES == 1
typedef double real;
typedef int64_t mask;
#else
typedef double real __attribute__((vector_size(RAP_LANES * sizeof(double))));
typedef int64_t mask __attribute__((vector_size(RAP_LANES * sizeof(double))));
#endif

#if RAP_LANES == 8 && defined(__AVX512F__)
#define INTRINSIC(name) _mm512_##name##_pd
#elif RAP_LANES == 4 && defined(__AVX__)
#define INTRINSIC(name) _mm256_##name##_pd
#elif RAP_LANES == 2 && defined(__SSE2__)
#define INTRINSIC(name) _mm_##name##_pd
#endif

INLINE real splat(double x) {
    return x - (real){0};
}

typedef real unaligned_real __attribute__((aligned(sizeof(double))));

INLINE real load(const double *from) {
    return *(const unaligned_real *)from;
}

INLINE void store(double *to, real x) {
    *(unaligned_real *)to = x;
}

INLINE mask bits_of(real x) {
    mask bits;
    memcpy(&bits, &x, sizeof bits);
    return bits;
}

INLINE mask unless(mask where) {
#if RAP_LANES == 1
    return !where;
#else
    return ~where;
#endif
}

/* The first `count` lanes. */
INLINE mask first_lanes(int count) {
    static const double index[] = {0, 1, 2, 3, 4, 5, 6, 7};
    return load(index) < splat(count);
}

/* Bit k is set where lane k is. */
INLINE unsigned lane_set(mask where) {
#if RAP_LANES == 1
    return where != 0;
#elif RAP_LANES == 8 && defined(INTRINSIC)
    return _mm512_movepi64_mask((__m512i)where);
#elif defined(INTRINSIC)
    return (unsigned)INTRINSIC(movemask)((real)where);
#else
    unsigned set = 0;
    for (int k = 0; k < LANES; k++)
        set |= (unsigned)(where[k] != 0) << k;
    return set;
#endif
}

INLINE bool any(mask where) {
    return lane_set(where) != 0;
}

/* For bits that are not a comparison's. */
INLINE bool any_bit(mask bits) {
#if RAP_LANES == 8 && defined(INTRINSIC)
    return _mm512_test_epi64_mask((__m512i)bits, (__m512i)bits) != 0;
#elif RAP_LANES == 4 && defined(INTRINSIC)
    return !_mm256_testz_si256((__m256i)bits, (__m256i)bits);
#else
    return any(bits != 0);
#endif
}

INLINE bool all(mask where) {
    return lane_set(where) == (1U << LANES) - 1;
}

INLINE real choose(mask where, real yes, real no) {
#if RAP_LANES == 1
    return where ? yes : no;
#else
    return (real)((where & (mask)yes) | (~where & (mask)no));
#endif
}

/* These two return b if either is a NaN. */
INLINE real greater(real a, real b) {
#ifdef INTRINSIC
    return INTRINSIC(max)(a, b);
#else
    return choose(a > b, a, b);
#endif
}

INLINE real lesser(real a, real b) {
#ifdef INTRINSIC
    return INTRINSIC(min)(a, b);
#else
    return choose(a < b, a, b);
#endif
}

INLINE real magnitude(real x) {
#if RAP_LANES == 1
    return fabs(x);
#else
    return (real)((mask)x & INT64_MAX);
#endif
}

INLINE real root(real x) {
#if RAP_LANES == 1
    return sqrt(x);
#elif defined(INTRINSIC)
    return INTRINSIC(sqrt)(x);
#else
    for (int k = 0; k < LANES; k++)
        x[k] = sqrt(x[k]);
    return x;
#endif
}

INLINE double greatest_lane(real x) {
    double lane[LANES];
    store(lane, x);
    for (int k = 1; k < LANES; k++)
        lane[0] = lane[k] > lane[0] ? lane[k] : lane[0];
    return lane[0];
}

/* Keeps a product from being fused into the sum that it enters. A fused a b + c d rounds only one
 * of its products, so it changes when they are swapped and is not zero when they cancel. */
INLINE real rounded(real x) {
#if defined(INTRINSIC) || (defined(__x86_64__) && RAP_LANES == 1)
    __asm__("" : "+v"(x));
#elif defined(__aarch64__) && RAP_LANES <= 2
    __asm__("" : "+w"(x));
#else
    __asm__("" : "+m"(x));
#endif
    return x;
}

/* A sum of two products that treats them alike. */
INLINE real even_sum(real a, real b) {
    return rounded(a) + rounded(b);
}

/* Ahead of a shock, momenta decay into subnormal numbers, which cost some x86 cores over a hundred
 * cycles each. This makes them zero until the mode that it returns is restored. */
INLINE unsigned flush_subnormals(void) {
#ifdef __x86_64__
    enum { FLUSH_TO_ZERO = 0x8000, DENORMALS_ARE_ZERO = 0x40, MASK_EXCEPTIONS = 0x1f80 };
    const unsigned mode = __builtin_ia32_stmxcsr();
    __builtin_ia32_ldmxcsr(FLUSH_TO_ZERO | DENORMALS_ARE_ZERO | MASK_EXCEPTIONS);
    return mode;
#else
    return 0;
#endif
}

INLINE void restore_floating_point(unsigned mode) {
#ifdef __x86_64__
    __builtin_ia32_ldmxcsr(mode);
#else
    (void)mode;
#endif
}

#endif
