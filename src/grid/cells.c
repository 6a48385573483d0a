#include "grid/cells.h"

#include <string.h>

void field_put_state(const field *f, cell_index c, eos gas, const point_state *state) {
    const conserved u = primitive_to_conserved(gas, state->flow);
    *field_at(f, PLANE_D, c) = u.D;
    *field_at(f, PLANE_MX, c) = u.mx;
    *field_at(f, PLANE_MY, c) = u.my;
    *field_at(f, PLANE_E, c) = u.E;
    for (int plane = PLANE_TRACERS; plane < f->planes; plane++)
        *field_at(f, plane, c) = state->tracers[plane - PLANE_TRACERS];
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
