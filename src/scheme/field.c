#include "scheme/field.h"

#include <stdlib.h>
#include <string.h>

/* A line before each row for its ghosts, and whole lines for its cells and the ghosts after them.
 * An odd number of lines keeps the planes of a row in different cache sets. */
static ptrdiff_t plane_stride(int nx) {
    const ptrdiff_t lines = 1 + ((ptrdiff_t)nx + GHOSTS + LINE - 1) / LINE;
    return (lines | 1) * LINE;
}

static int ghost_rows(int ny) {
    return ny > 1 ? GHOSTS : 0;
}

size_t field_bytes(const int cells[AXES], int planes) {
    const size_t rows = (size_t)cells[AXIS_Y] + 2 * (size_t)ghost_rows(cells[AXIS_Y]);
    const size_t row = (size_t)planes * (size_t)plane_stride(cells[AXIS_X]);
    return (rows * row + LINE) * sizeof(double);
}

field field_new(const int cells[AXES], int planes) {
    field f = {.cells = {cells[AXIS_X], cells[AXIS_Y]}, .planes = planes};
    f.plane_stride = plane_stride(cells[AXIS_X]);
    f.row_stride = planes * f.plane_stride;
    const size_t bytes = field_bytes(cells, planes);
    f.memory = aligned_alloc(LINE * sizeof(double), bytes);
    if (f.memory) {
        memset(f.memory, 0, bytes);
        f.origin = f.memory + ghost_rows(cells[AXIS_Y]) * f.row_stride + LINE;
    }
    return f;
}

void field_free(field *f) {
    free(f->memory);
    *f = (field){0};
}
