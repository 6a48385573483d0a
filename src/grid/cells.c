#include "grid/cells.h"

#include <string.h>

void field_put_state(const field *f, cell_index c, const setup *s, const point_state *state) {
    const conserved u = primitive_to_conserved(s->gas, state->flow);
    *field_at(f, PLANE_D, c) = u.D;
    *field_at(f, PLANE_MX, c) = u.mx;
    *field_at(f, PLANE_MY, c) = u.my;
    *field_at(f, PLANE_E, c) = u.E;
    if (s->velocities == 3)
        *field_at(f, PLANE_MZ, c) = u.mz;
    for (int k = 0; k < s->tracers; k++)
        *field_at(f, tracer_plane(s->velocities, k), c) = state->tracers[k];
}

void field_to_array(const field *f, int plane, double *values) {
    const index_box all = field_box(f);
    FOR_EACH_CELL (row, box_rows(all))
        memcpy(values + box_offset(all, row), field_at(f, plane, row),
               (size_t)all.cells[AXIS_X] * sizeof *values);
}

void field_from_array(const field *f, int plane, const double *values) {
    const index_box all = field_box(f);
    FOR_EACH_CELL (row, box_rows(all))
        memcpy(field_at(f, plane, row), values + box_offset(all, row),
               (size_t)all.cells[AXIS_X] * sizeof *values);
}
