#include "io/coordinates.h"

#include "base/metric.h"

#include <stdlib.h>

/* The patches along the lower edge of the mesh each hold their stretch of the axis. */
static bool holds_axis(const patch *p, axis along) {
    for (axis a = AXIS_X; a < AXES; a++)
        if (a != along && p->first[a] > 0)
            return false;
    return true;
}

static void add_dimension(coordinate *c, const grid *g, axis a, bool faces) {
    const patch *p = &g->patch;
    const bool has_last_face = faces && box_shares_side(*p, mesh_box(&g->mesh), side_of(a, true));
    const int d = c->block.dimensions++;
    c->block.shape[d] = (hsize_t)g->mesh.cells[a] + faces;
    c->block.first[d] = p->first[a];
    c->block.count[d] = (hsize_t)p->cells[a] + has_last_face;
    c->count *= c->block.count[d];
}

/* Corners are points of a plane. */
enum { PLANE = 2 };

coordinate coordinate_describe(const grid *g, coordinate_id id) {
    coordinate c = {.name = coordinate_name(id.axis, id.kind), .count = 1};
    if (id.kind == COORDINATE_CORNERS) {
        add_dimension(&c, g, AXIS_Y, true);
        add_dimension(&c, g, AXIS_X, true);
        c.block.shape[PLANE] = c.block.count[PLANE] = PLANE;
        c.block.dimensions++;
        c.count *= PLANE;
        return c;
    }
    add_dimension(&c, g, id.axis, id.kind == COORDINATE_FACES);
    if (!holds_axis(&g->patch, id.axis))
        c.count = c.block.count[0] = 0;
    return c;
}

/* A sphere's section, with its polar axis upwards. */
static double corner_at(const mesh *m, const h5_block *block, axis a, size_t k) {
    const hsize_t row = block->first[0] + k / block->count[1];
    const hsize_t column = block->first[1] + k % block->count[1];
    const double angle = mesh_face(m, AXIS_Y, (double)row);
    return mesh_face(m, AXIS_X, (double)column) * (a == AXIS_X ? sin(angle) : cos(angle));
}

static double value_at(const mesh *m, const h5_block *block, coordinate_id id, size_t k) {
    const axis a = id.axis;
    const int cell = (int)(block->first[0] + k);
    switch (id.kind) {
    case COORDINATE_CENTRES:
        return mesh_centre(m, a, cell);
    case COORDINATE_FACES:
        return mesh_face(m, a, cell);
    case COORDINATE_WEIGHTS:
        return mesh_weight(m, a, cell);
    case COORDINATE_CORNERS:
        break;
    }
    return corner_at(m, block, (axis)(k % PLANE), k / PLANE);
}

coordinate coordinate_new(const grid *g, coordinate_id id) {
    coordinate c = coordinate_describe(g, id);
    c.values = malloc((c.count + 1) * sizeof *c.values);
    for (size_t k = 0; c.values && k < c.count; k++)
        c.values[k] = value_at(&g->mesh, &c.block, id, k);
    return c;
}

int64_t coordinate_read(hid_t file, axis a, coordinate_kind kind, int expected, double *values) {
    const field_name name = coordinate_name(a, kind);
    const hid_t dataset = H5Dopen2(file, name.text, H5P_DEFAULT), space = H5Dget_space(dataset);
    int64_t count = dataset < 0 ? 0 : H5Sget_simple_extent_npoints(space);
    if ((count > 0 && H5Sget_simple_extent_ndims(space) != 1) ||
        (values && count == expected &&
         H5Dread(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) < 0))
        count = -1;
    h5_release(space);
    h5_release(dataset);
    return count;
}
