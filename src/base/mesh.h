/* The mesh, and the box of it that one rank holds. */
#ifndef RAP_BASE_MESH_H
#define RAP_BASE_MESH_H

#include "base/box.h"

#include <math.h>

/* In the curved two, x is the radius. On a sphere y is the polar angle. Both have one cell along z,
 * and their third velocity is the rotation about the axis. */
typedef enum { GEOMETRY_CARTESIAN, GEOMETRY_AXISYMMETRIC, GEOMETRY_SPHERICAL } geometry;

/* The width of the halo: the cells of a face's stencil on either side of it. */
enum { GHOSTS = 3 };

/* The most that a velocity or a momentum has. A flow in one or two dimensions may lack the last. */
enum { VELOCITY_COMPONENTS = AXES };

typedef struct {
    int cells[AXES];
    double min[AXES], max[AXES];
    geometry geometry;
    /* NULL along a uniform axis. Otherwise map[a][2 index] is the position at each whole and half
     * index from -GHOSTS to cells + GHOSTS, a smooth function of the index. The setup owns it. */
    const double *map[AXES];
} mesh;

/* The cells of the mesh that one rank holds. */
typedef index_box patch;

typedef struct {
    double at[AXES];
} mesh_point;

static inline index_box mesh_box(const mesh *m) {
    return box_sized(m->cells);
}

static inline int64_t mesh_size(const mesh *m) {
    return box_size(mesh_box(m));
}

/* An axis with one cell has no fluxes, no ghosts and no part in the time step. */
static inline bool mesh_extends(const mesh *m, axis a) {
    return m->cells[a] > 1;
}

/* Whether the areas of the faces across an axis grow or shrink along it. */
static inline bool mesh_is_curved(const mesh *m, axis a) {
    return a == AXIS_X ? m->geometry != GEOMETRY_CARTESIAN
                       : a == AXIS_Y && m->geometry == GEOMETRY_SPHERICAL && mesh_extends(m, a);
}

/* Whether a side has no area: it is the axis of a cylinder, or a sphere's origin or pole. */
static inline bool mesh_side_is_singular(const mesh *m, side s) {
    const axis a = side_axis(s);
    return mesh_is_curved(m, a) &&
           (side_is_upper(s) ? a == AXIS_Y && m->max[a] == M_PI : m->min[a] == 0);
}

static inline bool mesh_side_is_origin(const mesh *m, side s) {
    return s == SIDE_LEFT && m->geometry == GEOMETRY_SPHERICAL && mesh_side_is_singular(m, s);
}

/* The mean width of the cells. */
static inline double mesh_spacing(const mesh *m, axis a) {
    return (m->max[a] - m->min[a]) / m->cells[a];
}

/* The lower face of a cell. The index may lie outside the mesh. */
static inline double mesh_face(const mesh *m, axis a, double index) {
    if (m->map[a])
        return m->map[a][(long long)(2 * index)];
    return m->min[a] + (m->max[a] - m->min[a]) * index / m->cells[a];
}

static inline double mesh_centre(const mesh *m, axis a, int index) {
    return mesh_face(m, a, index + 0.5);
}

/* The cell that holds a position, or the nearest of the mesh and so many ghosts. A face belongs to
 * the cell above it. */
static inline int mesh_locate(const mesh *m, axis a, double position, int ghosts) {
    int low = -ghosts;
    for (int high = m->cells[a] + ghosts; high - low > 1;) {
        const int middle = low + (high - low) / 2;
        *(mesh_face(m, a, middle) <= position ? &low : &high) = middle;
    }
    return low;
}

static inline mesh_point mesh_cell_centre(const mesh *m, cell_index c) {
    mesh_point centre;
    for (axis a = AXIS_X; a < AXES; a++)
        centre.at[a] = mesh_centre(m, a, c.at[a]);
    return centre;
}

#endif
