/* Where a point of one mesh lies among the cells of another, whose geometry may differ. The axis of
 * a curved mesh is the z axis of a Cartesian one, and positive rotation turns x towards y. */
#ifndef RAP_RUN_STENCIL_H
#define RAP_RUN_STENCIL_H

#include "base/mesh.h"

typedef struct {
    geometry from, to;
    index_box cells;    /* one or two along each axis */
    double upper[AXES]; /* the share of the second */
    /* Between an axis, origin or pole and the first centre, the velocity across it falls to 0. */
    double across[AXES];
    double polar_angle; /* if either geometry is spherical */
    double outwards[2]; /* from the axis, in a Cartesian mesh: a unit vector, or 0 on the axis */
    bool is_outside;
} stencil;

/* The point is in the coordinates of the geometry `to`. */
stencil stencil_at(const mesh *from, geometry to, mesh_point point);

/* The weight of one of its cells. None is negative, and their sum is 1. */
double stencil_share(const stencil *s, cell_index c);

/* Takes the weighted sum of the cells' velocities to the point and its geometry. */
void stencil_turn(const stencil *s, double u[VELOCITY_COMPONENTS]);

/* The moment about the axis of a vector at a point. */
double moment_about_axis(geometry g, mesh_point point, const double vector[AXES]);

#endif
