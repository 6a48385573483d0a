/* A row of faces along x or along y, and what the limiters did there. */
#ifndef RAP_SCHEME_FACE_ROW_H
#define RAP_SCHEME_FACE_ROW_H

#include "scheme/edges.h"
#include "scheme/limiters.h"

typedef enum { LIMITED_STATE, LIMITED_FLUX, NONFINITE_STATE, EVENTS } limiter_event;

/* A row of fluxes has the planes of the conserved variables as a window does, and then two for each
 * tracer: as the cell on each side sees it. */
INLINE int tracer_flux_plane(int tracer, int lr) {
    return COMPONENTS + 2 * tracer + lr;
}

INLINE int flux_planes(int tracers) {
    return tracer_flux_plane(tracers, LEFT);
}

/* A face on a side that needs a flux of its own. It is negated where the ghost lies before it. */
typedef enum { FACE_PLAIN, FACE_INLET, FACE_DIODE, FACE_WALL, FACE_ORIGIN } side_face;

/* Rows of fields that are needed next, or NULL. Fetching them while faces wait on their divisions
 * saves the update and the window from waiting on memory. */
typedef struct {
    const double *read, *written;
    ptrdiff_t stride;
} rows_ahead;

INLINE void prefetch_cells(const double *row, ptrdiff_t stride, int at) {
    UNROLL for (int plane = PLANE_D; row && plane <= PLANE_THETA; plane++) {
        __builtin_prefetch(row + plane * stride + at);
    }
}

/* The faces of one row of a strip. Face i lies before cell i. */
typedef struct {
    stencil around;
    double two_lambda;       /* 2 Lambda */
    double fastest;          /* the greatest wave speed along this axis, on all patches */
    int count;               /* the lanes past it hold no face */
    double *flux;            /* at face 0 */
    cell_edges edges;        /* unused if interpolation is at faces */
    metric_table metric;     /* from face 0; without values unless the axis is curved */
    vector_set cool, uneven; /* where the safeguards may act */
    /* For the vectors `on_side`, the side_face of each face. */
    double *side_faces;
    vector_set on_side;
    /* Where each limiter acted, as a lane_set for each vector; and the vectors that have any. */
    uint8_t events[ROW_VECTORS][EVENTS];
    vector_set eventful;
    rows_ahead ahead;
} face_row;

INLINE void prefetch_ahead(const face_row *row, int at) {
    prefetch_cells(row->ahead.read, row->ahead.stride, at);
    prefetch_cells(row->ahead.written, row->ahead.stride, at);
}

INLINE void note(face_row *row, int at, limiter_event event, mask where) {
    const int vector = HALO_VECTORS + at / LANES;
    if (!(row->eventful >> vector & 1))
        memset(row->events[vector], 0, sizeof row->events[vector]);
    row->eventful |= (vector_set)1 << vector;
    row->events[vector][event] |= (uint8_t)lane_set(where);
}

/* The lanes that hold a face and are not clear. */
INLINE mask in_doubt(const face_row *row, int at, mask clear) {
    return unless(clear) & first_lanes(row->count - at);
}

/* The faces of that kind whose ghost is on this side of them. */
INLINE mask side_faces_of(const face_row *row, int at, side_face kind, int lr) {
    return holds(row->on_side, at) ? load(row->side_faces + at) == (lr == LEFT ? -1.0 : 1.0) * kind
                                   : (mask){0};
}

INLINE mask side_faces_among(const face_row *row, int at, side_face kind) {
    return side_faces_of(row, at, kind, LEFT) | side_faces_of(row, at, kind, RIGHT);
}

/* The faces of a row along y share one metric. */
INLINE real face_metric_at(const face_row *row, int plane, int at) {
    const double *values = metric_plane(row->metric, plane);
    return row->around.normal ? splat(*values) : load(values + at);
}

INLINE margins cell_margins(bool safeguards, const stencil *s, int cell, int at) {
    return margins_of(safeguards, stencil_value(s, cell, CELL_RHO, at),
                      stencil_value(s, cell, CELL_P, at));
}

#endif
