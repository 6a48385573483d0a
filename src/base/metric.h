/* The volumes and areas of a mesh, and the flux correction that makes differences of them fifth
 * order. They are finite-difference weights, which differ from the geometer's at second order.
 * docs/geometry.md derives them. */
#ifndef RAP_BASE_METRIC_H
#define RAP_BASE_METRIC_H

#include "base/mesh.h"

/* With F_k and F_-k the fluxes of the cells k after and before a face, and S_k their sum, the
 * correction is even[0] (S_1 - S_2) + even[1] (S_3 - S_2) + sum odd[k - 1] (F_k - F_-k). */
typedef struct {
    double area;
    double even[2], odd[GHOSTS];
} face_metric;

static inline bool mesh_is_uniform_plane(const mesh *m) {
    bool uniform = m->geometry == GEOMETRY_CARTESIAN;
    for (axis a = AXIS_X; a < AXES; a++)
        uniform &= !m->map[a];
    return uniform;
}

/* A cell's volume, in every total, is the product of these over the axes. About an axis a cell is
 * a whole ring, and in a spherical mesh of one row a whole shell. */
double mesh_weight(const mesh *m, axis a, int index);

/* Of the lower face of a cell, with an area in the units of mesh_weight along that axis. */
face_metric mesh_face_metric(const mesh *m, axis a, int index);

/* Its area, or 0 on a singular side, through which only momentum passes. */
double mesh_open_area(const mesh *m, axis a, int index);

/* A point's distance from the axis is the product of these over the axes. The index is that of
 * mesh_face, and the sign turns beyond the axis. */
double mesh_arm(const mesh *m, axis a, double index);

/* The whole area of a cell's face on that side. */
double mesh_face_area(const mesh *m, cell_index c, side s);

/* The length that takes the place of dx in the CFL condition: the least of a cell's volume over
 * the mean area of its two faces. */
double mesh_least_width(const mesh *m, axis a);

#endif
