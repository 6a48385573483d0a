/* The rows that a sweep is working on, with all that their faces need, kept in cache.
 *
 * A patch is swept from bottom to top in strips narrow enough for one bit to stand for each vector
 * of a row. Those bits let the sweep pass over vectors whose inputs repeat the row below: it
 * reuses their results, which are the very bits that it would have computed. */
#ifndef RAP_SCHEME_WINDOW_H
#define RAP_SCHEME_WINDOW_H

#include "physics/waves.h"
#include "scheme/scheme.h"
#include "scheme/weno.h"

/* Bit k stands for the vector that starts at cell (k - HALO_VECTORS) LANES of the strip. */
typedef uint64_t vector_set;

enum {
    HALO_VECTORS =
        (GHOSTS + LANES - 1) / LANES, /* the vectors that a stencil reaches beyond its own */
    ROW_VECTORS = 64,
    STRIP_VECTORS = ROW_VECTORS - 2 * HALO_VECTORS - 2,
    /* The extra cache line keeps the planes of a row in different cache sets. */
    PITCH = ROW_VECTORS * LANES + LINE,
    /* The vectors that go through each step of a kernel together: enough to hide the latency of
     * divisions and roots, and few enough to stay in the first-level cache. */
    BATCH = 10,
};

/* A sweep works on a slice: rows along x, stacked along one other axis. The kernels call that axis
 * y, and in a slice that rises along z they exchange my and mz. */
enum { SLICE_AXES = 2 };

/* theta_plane and tracer_plane, as constants. */
enum { PLANE_THETA = COMPONENTS, PLANE_TRACERS };

/* The planes of a row, in the density unit. A plane for y follows its plane for x. */
enum {
    CELL_D,
    CELL_M,
    CELL_E = CELL_M + SLICE_AXES,
#if RAP_VELOCITIES == 3
    CELL_MZ,
    CELL_UZ,
    CELL_VZ,
    CELL_MZ_FLUX,
    CELL_RHO = CELL_MZ_FLUX + SLICE_AXES,
#else
    CELL_RHO,
#endif
    CELL_U, /* for the interpolation of primitive variables alone */
    CELL_P = CELL_U + SLICE_AXES,
    CELL_V,
    CELL_PER_LORENTZ2 = CELL_V + SLICE_AXES,
    CELL_THETA,
    CELL_MASS_FLUX,
    CELL_NORMAL_FLUX = CELL_MASS_FLUX + SLICE_AXES,
    CELL_SHEAR_FLUX = CELL_NORMAL_FLUX + SLICE_AXES,
    CELL_TRACERS = CELL_SHEAR_FLUX + SLICE_AXES,
};

/* The plane of a field that holds a component of a slice rising along `up`. */
INLINE int plane_in_slice(axis up, int component) {
    const bool exchanged = HAS_VZ && up == AXIS_Z;
    return exchanged && component == PLANE_MY   ? PLANE_MZ
           : exchanged && component == PLANE_MZ ? PLANE_MY
                                                : component;
}

/* The six cells around each face of a row, seen along the faces' normal. */
typedef struct {
    const double *cell[STENCIL];
    ptrdiff_t normal, tangent; /* from a plane for x to that for this direction */
} stencil;

/* Where each vector of a batch starts in its row. */
typedef struct {
    int count;
    int at[BATCH];
} batch;

/* The vectors that hold cells first <= i < end, where first is a multiple of LANES. */
INLINE vector_set vectors_between(int first, int end) {
    return ((vector_set)1 << (HALO_VECTORS + (end + LANES - 1) / LANES)) -
           ((vector_set)1 << (HALO_VECTORS + first / LANES));
}

INLINE int first_cell(vector_set set) {
    return (__builtin_ctzll(set) - HALO_VECTORS) * LANES;
}

/* Whether the set has the vector of this cell. */
INLINE bool holds(vector_set set, int at) {
    return set >> (HALO_VECTORS + (unsigned)at / LANES) & 1;
}

/* The vectors whose stencils along x reach into the set. */
INLINE vector_set widened(vector_set set) {
    UNROLL for (int k = 0; k < HALO_VECTORS; k++) set |= set << 1 | set >> 1;
    return set;
}

/* Takes the next batch out of a set. The last two share what is left, so that neither is short. */
INLINE batch take_batch(vector_set *set) {
    const int left = __builtin_popcountll(*set);
    batch b;
    b.count = left <= BATCH ? left : left < 2 * BATCH ? left / 2 : BATCH;
    for (int k = 0; k < b.count; k++, *set &= *set - 1)
        b.at[k] = first_cell(*set);
    return b;
}

INLINE conserved load_conserved(const double *D, ptrdiff_t stride) {
    return (conserved){.D = load(D),
                       .mx = load(D + stride),
                       .my = load(D + 2 * stride),
                       .E = load(D + 3 * stride),
                       WITH_VZ(.mz = load(D + 4 * stride))};
}

INLINE real window_value(const double *row, int plane, ptrdiff_t at) {
    return load(row + (ptrdiff_t)plane * PITCH + at);
}

INLINE real stencil_value(const stencil *s, int cell, int plane, ptrdiff_t at) {
    return window_value(s->cell[cell], plane, at);
}

INLINE conserved stencil_conserved(const stencil *s, int cell, int at) {
    return (conserved){.D = stencil_value(s, cell, CELL_D, at),
                       .mx = stencil_value(s, cell, CELL_M, at + s->normal),
                       .my = stencil_value(s, cell, CELL_M, at + s->tangent),
                       .E = stencil_value(s, cell, CELL_E, at),
                       WITH_VZ(.mz = stencil_value(s, cell, CELL_MZ, at))};
}

INLINE conserved stencil_flux(const stencil *s, int cell, int at) {
    const ptrdiff_t along = at + s->normal;
    return (conserved){.D = stencil_value(s, cell, CELL_MASS_FLUX, along),
                       .mx = stencil_value(s, cell, CELL_NORMAL_FLUX, along),
                       .my = stencil_value(s, cell, CELL_SHEAR_FLUX, along),
                       .E = stencil_value(s, cell, CELL_M, along),
                       WITH_VZ(.mz = stencil_value(s, cell, CELL_MZ_FLUX, along))};
}

INLINE primitive stencil_primitive(const stencil *s, int cell, int at) {
    return (primitive){.rho = stencil_value(s, cell, CELL_RHO, at),
                       .ux = stencil_value(s, cell, CELL_U, at + s->normal),
                       .uy = stencil_value(s, cell, CELL_U, at + s->tangent),
                       .p = stencil_value(s, cell, CELL_P, at),
                       WITH_VZ(.uz = stencil_value(s, cell, CELL_UZ, at))};
}

INLINE flow stencil_flow(const stencil *s, int cell, int at) {
    return (flow){.rho = stencil_value(s, cell, CELL_RHO, at),
                  .vx = stencil_value(s, cell, CELL_V, at + s->normal),
                  .vy = stencil_value(s, cell, CELL_V, at + s->tangent),
                  .p = stencil_value(s, cell, CELL_P, at),
                  .per_lorentz2 = stencil_value(s, cell, CELL_PER_LORENTZ2, at),
                  WITH_VZ(.vz = stencil_value(s, cell, CELL_VZ, at))};
}

INLINE mask bits_unlike_below(const field *f, const double *cell, int plane) {
    cell += plane * f->plane_stride;
    return bits_of(load(cell)) ^ bits_of(load(cell - f->row_stride));
}

/* The vectors among `set` that differ in any bit from the row below. `row` is cell 0 of the strip.
 * A state's theta follows from its other planes, so it is passed over. */
INLINE vector_set rows_differing(bool is_state, field f, const double *row, vector_set set) {
    vector_set differing = 0;
    for (; set; set &= set - 1) {
        const double *cell = row + first_cell(set);
        mask unlike = bits_unlike_below(&f, cell, 0);
        if (!any_bit(unlike)) {
            UNROLL for (int plane = 1; is_state && plane < COMPONENTS; plane++) unlike |=
                bits_unlike_below(&f, cell, plane);
            for (int plane = is_state ? PLANE_TRACERS : 1; plane < f.planes; plane++)
                unlike |= bits_unlike_below(&f, cell, plane);
        }
        differing |= any_bit(unlike) ? set & -set : 0;
    }
    return differing;
}

INLINE vector_set differing_from_below(const field *state, const double *row, vector_set set) {
    return rows_differing(true, *state, row, set);
}

/* The vectors among `set` with any momentum across the radius. The metric of a polar angle differs
 * from row to row, and only gas without that momentum does not feel it. */
INLINE vector_set moving_sideways(const field *f, const double *row, vector_set set) {
    vector_set moving = 0;
    for (; set; set &= set - 1) {
        const conserved u = load_conserved(row + first_cell(set), f->plane_stride);
        moving |= any(TANGENTIAL_SUM(magnitude(u.my), magnitude(u.mz)) != 0) ? set & -set : 0;
    }
    return moving;
}

INLINE void put(double *cell, int plane, real value) {
    store(cell + (ptrdiff_t)plane * PITCH, value);
}

INLINE void put_fluxes(double *cell, axis a, real D, real m_normal, real m_tangent, real v,
                       real p) {
    put(cell, CELL_MASS_FLUX + (int)a, D * v);
    put(cell, CELL_NORMAL_FLUX + (int)a, m_normal * v + p);
    put(cell, CELL_SHEAR_FLUX + (int)a, m_tangent * v);
}

INLINE void describe_cells(const scheme *s, eos gas, const double *from, ptrdiff_t stride, axis up,
                           vector_set set, double *row) {
    const real per_unit = splat(1 / s->density_unit);
    const bool four_velocity = s->options.variables == VARIABLES_PRIMITIVE;
    for (; set; set &= set - 1) {
        const int at = first_cell(set);
        double *cell = row + at;
        conserved u = load_conserved(from + at, stride);
        u.my = load(from + at + plane_in_slice(up, PLANE_MY) * stride);
        WITH_VZ(u.mz = load(from + at + plane_in_slice(up, PLANE_MZ) * stride);)
        u = scaled(per_unit, u);
        const thermal t = eos_thermal(gas, load(from + at + PLANE_THETA * stride));
        const real per_mass = 1 / u.D;
        const flow f = conserved_to_flow(
            u, NORM_SQUARED(u.mx * per_mass, u.my * per_mass, u.mz * per_mass), t);
        put(cell, CELL_D, u.D);
        put(cell, CELL_M + AXIS_X, u.mx);
        put(cell, CELL_M + AXIS_Y, u.my);
        put(cell, CELL_E, u.E);
        put(cell, CELL_THETA, t.theta);
        put(cell, CELL_RHO, f.rho);
        put(cell, CELL_V + AXIS_X, f.vx);
        put(cell, CELL_V + AXIS_Y, f.vy);
        put(cell, CELL_P, f.p);
        put(cell, CELL_PER_LORENTZ2, f.per_lorentz2);
        put_fluxes(cell, AXIS_X, u.D, u.mx, u.my, f.vx, f.p);
        put_fluxes(cell, AXIS_Y, u.D, u.my, u.mx, f.vy, f.p);
#if RAP_VELOCITIES == 3
        put(cell, CELL_MZ, u.mz);
        put(cell, CELL_VZ, f.vz);
        put(cell, CELL_MZ_FLUX + AXIS_X, u.mz * f.vx);
        put(cell, CELL_MZ_FLUX + AXIS_Y, u.mz * f.vy);
#endif
        if (four_velocity) {
            const primitive w = conserved_to_primitive(u, t);
            put(cell, CELL_U + AXIS_X, w.ux);
            put(cell, CELL_U + AXIS_Y, w.uy);
            WITH_VZ(put(cell, CELL_UZ, w.uz);)
        }
    }
}

/* Fills these vectors of a window's row from a field's. Both point at cell 0 of the strip. */
OUTLINE void window_load(const scheme *s, const double *from, ptrdiff_t stride, axis up,
                         vector_set set, double *row) {
    eos gas = s->gas;
    WITH_CONSTANT_GAS(gas, describe_cells(s, gas, from, stride, up, set, row));
    for (int tracer = 0; tracer < s->tracers; tracer++) {
        for (vector_set rest = set; rest; rest &= rest - 1) {
            const int at = first_cell(rest);
            put(row + at, CELL_TRACERS + tracer,
                load(from + at + (PLANE_TRACERS + tracer) * stride));
        }
    }
}

#endif
