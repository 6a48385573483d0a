#include "scheme/field.h"

#include <stdlib.h>
#include <string.h>

/* A line before each row for its ghosts, and whole lines for its cells and the ghosts after them.
 * An odd number of lines keeps the planes of a row in different cache sets. */
static ptrdiff_t plane_stride(int nx) {
    const ptrdiff_t lines = 1 + ((ptrdiff_t)nx + GHOSTS + LINE - 1) / LINE;
    return (lines | 1) * LINE;
}

static int ghosts_beyond(int cells) {
    return cells > 1 ? GHOSTS : 0;
}

static ptrdiff_t with_ghosts(int cells) {
    return (ptrdiff_t)cells + 2 * (ptrdiff_t)ghosts_beyond(cells);
}

size_t field_bytes(const int cells[AXES], int planes) {
    const size_t rows = (size_t)(with_ghosts(cells[AXIS_Y]) * with_ghosts(cells[AXIS_Z]));
    const size_t row = (size_t)planes * (size_t)plane_stride(cells[AXIS_X]);
    return (rows * row + LINE) * sizeof(double);
}

double *field_reserve(size_t bytes) {
    const size_t line = LINE * sizeof(double);
    return aligned_alloc(line, (bytes + line - 1) / line * line);
}

field field_place(double *memory, const int cells[AXES], int planes) {
    field f = {.planes = planes, .memory = memory};
    memcpy(f.cells, cells, sizeof f.cells);
    f.plane_stride = plane_stride(cells[AXIS_X]);
    f.row_stride = planes * f.plane_stride;
    f.layer_stride = with_ghosts(cells[AXIS_Y]) * f.row_stride;
    if (memory) {
        memset(memory, 0, field_bytes(cells, planes));
        f.origin = memory + ghosts_beyond(cells[AXIS_Z]) * f.layer_stride +
                   ghosts_beyond(cells[AXIS_Y]) * f.row_stride + LINE;
    }
    return f;
}

field field_new(const int cells[AXES], int planes) {
    return field_place(field_reserve(field_bytes(cells, planes)), cells, planes);
}

void field_free(field *f) {
    free(f->memory);
    *f = (field){0};
}
