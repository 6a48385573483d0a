#include "io/coordinates.h"

#include <stdlib.h>

/* The patches along the lower edge of the mesh each hold their stretch of the axis. */
static bool holds_axis(const patch *p, axis along) {
    for (axis a = AXIS_X; a < AXES; a++)
        if (a != along && p->first[a] > 0)
            return false;
    return true;
}

coordinate coordinate_new(const grid *g, int index) {
    const axis a = (axis)(index % AXES);
    const bool faces = index >= AXES;
    const mesh *m = &g->mesh;
    const patch *p = &g->patch;
    const bool has_last_face = faces && box_shares_side(*p, mesh_box(m), side_of(a, true));
    const int count = holds_axis(p, a) ? p->cells[a] + has_last_face : 0;
    const coordinate c = {.name = coordinate_name(a, faces),
                          .block = {.dimensions = 1,
                                    .shape = {(hsize_t)m->cells[a] + faces},
                                    .first = {p->first[a]},
                                    .count = {count}},
                          .values = malloc(((size_t)count + 1) * sizeof(double))};
    for (int k = 0, cell = p->first[a]; c.values && k < count; k++, cell++)
        c.values[k] = faces ? mesh_face(m, a, cell) : mesh_centre(m, a, cell);
    return c;
}
