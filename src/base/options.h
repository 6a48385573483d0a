/* The choices that a setup makes and the scheme carries out. */
#ifndef RAP_BASE_OPTIONS_H
#define RAP_BASE_OPTIONS_H

#include <stdbool.h>

/* A family is listed once, as MEMBER(constant, words, ...). The list passes on any further
 * arguments. Its enum, its key's words and its specialised kernels come from that list. The words
 * are the standard name, then others after |. A switch over a family has no default, so that a
 * member left out is an error in any build. */
#pragma GCC diagnostic error "-Wswitch"
#define FAMILY_CONSTANT(constant, ...) constant,

#define INTERPOLATIONS(MEMBER, ...)                                                                \
    MEMBER(WENO_JS, "js|weno-js|jiang-shu", __VA_ARGS__)                                           \
    MEMBER(WENO_Z, "z|weno-z", __VA_ARGS__)                                                        \
    MEMBER(WENO_AO, "ao|weno-ao", __VA_ARGS__)                                                     \
    MEMBER(WENO_AOI, "aoi|weno-aoi", __VA_ARGS__)                                                  \
    MEMBER(WENO_HYBRID, "hybrid", __VA_ARGS__)

#define RIEMANN_SOLVERS(MEMBER, ...)                                                               \
    MEMBER(RIEMANN_LLF, "llf|rusanov|local-lax-friedrichs", __VA_ARGS__)                           \
    MEMBER(RIEMANN_HLL, "hll|hlle", __VA_ARGS__)                                                   \
    MEMBER(RIEMANN_HLLC, "hllc", __VA_ARGS__)

#define TIME_INTEGRATORS(MEMBER, ...)                                                              \
    MEMBER(INTEGRATOR_SSPRK3, "ssprk3|ssprk33|rk3", __VA_ARGS__)                                   \
    MEMBER(INTEGRATOR_SSPRK43, "ssprk43", __VA_ARGS__)                                             \
    MEMBER(INTEGRATOR_SSPRK104, "ssprk104", __VA_ARGS__)

/* The number of a family's members. */
#define FAMILY_SIZE(family) ((int)(sizeof((int[]){family(FAMILY_CONSTANT, )}) / sizeof(int)))

typedef enum { INTERPOLATIONS(FAMILY_CONSTANT, ) } weno_type;
typedef enum { RIEMANN_SOLVERS(FAMILY_CONSTANT, ) } riemann_type;
typedef enum { TIME_INTEGRATORS(FAMILY_CONSTANT, ) } integrator_type;
typedef enum { VARIABLES_CONSERVED, VARIABLES_PRIMITIVE } variables_type;
typedef enum { PROJECTION_CHARACTERISTIC, PROJECTION_NONE } projection_type;

/* What a ghost cell holds, beyond a side that is not periodic. */
typedef enum { BOUNDARY_OUTFLOW, BOUNDARY_REFLECT, BOUNDARY_STATE, BOUNDARY_DIODE } boundary_kind;

enum { MAX_TRACERS = 16 };

typedef struct {
    weno_type weno;
    variables_type variables;
    projection_type projection;
    riemann_type riemann;
    integrator_type integrator;
    double cfl;      /* per Euler stage */
    bool safeguards; /* false for the scheme of the paper */
} scheme_options;

#endif
