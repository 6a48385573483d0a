/* The uniform mesh, and the rectangle of it that one rank holds. */
#ifndef RAP_BASE_MESH_H
#define RAP_BASE_MESH_H

#include <stdbool.h>

typedef enum { AXIS_X, AXIS_Y, AXES } axis;
typedef enum { SIDE_LEFT, SIDE_RIGHT, SIDE_BOTTOM, SIDE_TOP, SIDES } side;
typedef enum { GEOMETRY_CARTESIAN, GEOMETRY_AXISYMMETRIC } geometry;

/* How far the stencil of a face reaches to either side. */
enum { GHOSTS = 3 };

typedef struct {
    int cells[AXES];
    double min[AXES], max[AXES];
    geometry geometry;
} mesh;

/* The cells first[a] <= index < first[a] + cells[a] of the mesh. */
typedef struct {
    int first[AXES], cells[AXES];
} patch;

static inline axis side_axis(side s) {
    return (axis)(s / 2);
}

static inline bool side_is_upper(side s) {
    return s % 2 == 1;
}

/* An axis with one cell has no fluxes, no ghosts and no part in the time step. */
static inline bool mesh_extends(const mesh *m, axis a) {
    return m->cells[a] > 1;
}

static inline double mesh_spacing(const mesh *m, axis a) {
    return (m->max[a] - m->min[a]) / m->cells[a];
}

/* The lower face of a cell. The index may lie outside the mesh. */
static inline double mesh_face(const mesh *m, axis a, double index) {
    return m->min[a] + (m->max[a] - m->min[a]) * index / m->cells[a];
}

static inline double mesh_centre(const mesh *m, axis a, int index) {
    return mesh_face(m, a, index + 0.5);
}

#endif
