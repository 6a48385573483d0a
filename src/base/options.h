/* The choices that a setup makes and the scheme carries out. */
#ifndef RAP_BASE_OPTIONS_H
#define RAP_BASE_OPTIONS_H

#include <stdbool.h>

typedef enum { WENO_JS, WENO_Z, WENO_AO, WENO_AOI } weno_type;
typedef enum { VARIABLES_CONSERVED, VARIABLES_PRIMITIVE } variables_type;
typedef enum { PROJECTION_CHARACTERISTIC, PROJECTION_NONE } projection_type;
typedef enum { RIEMANN_LLF, RIEMANN_HLL, RIEMANN_HLLC } riemann_type;
typedef enum { INTEGRATOR_SSPRK3, INTEGRATOR_SSPRK43, INTEGRATOR_SSPRK104 } integrator_type;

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
