#include "scheme/geometry.h"

#include "base/metric.h"
#include "scheme/field.h"

#include <stdlib.h>

/* The idle lanes of the last vector read zeros. */
static ptrdiff_t table_stride(int cells) {
    return (ptrdiff_t)cells + 1 + LINE;
}

size_t metric_table_bytes(int cells) {
    return (size_t)table_stride(cells) * METRIC_PLANES * sizeof(double);
}

/* A ghost and a singular side take no part in a cell's candidates. */
static double share_of(const mesh *m, axis a, int face, int other) {
    const double area = mesh_open_area(m, a, face);
    return other < 0 || other > m->cells[a] || area == 0
               ? 1
               : fmin(1, mesh_open_area(m, a, other) / area);
}

static void describe_face(const mesh *m, axis a, int index, double *entry, ptrdiff_t stride) {
    const face_metric face = mesh_face_metric(m, a, index);
    for (int k = 0; k < 2; k++) {
        entry[(METRIC_EVEN + k) * stride] = face.even[k];
        entry[(METRIC_SHARE + k) * stride] = share_of(m, a, index, index + 2 * k - 1);
    }
    for (int k = 0; k < GHOSTS; k++)
        entry[(METRIC_ODD + k) * stride] = face.odd[k];
    /* No angular momentum crosses the axis, whatever that face's flux is. */
    const double arm = mesh_arm(m, a, index);
    for (int k = 0; k < 2 * GHOSTS && mesh_is_curved(m, a) && arm != 0; k++)
        entry[(METRIC_CELL_ARM + k) * stride] = mesh_arm(m, a, index - GHOSTS + k + 0.5) / arm;
}

static void describe_cell(const mesh *m, axis a, int index, double *entry, ptrdiff_t stride) {
    const double weight = mesh_weight(m, a, index);
    entry[METRIC_WEIGHT * stride] = weight;
    if (!mesh_extends(m, a))
        return;
    const double lower = mesh_face_metric(m, a, index).area;
    const double upper = mesh_face_metric(m, a, index + 1).area;
    entry[METRIC_MEAN * stride] = (upper + lower) / (2 * weight);
    entry[METRIC_SPREAD * stride] = (upper - lower) / (2 * weight);
    for (int k = 0; k < 2; k++)
        entry[(METRIC_FACE_ARM + k) * stride] =
            mesh_arm(m, a, index + k) / mesh_arm(m, a, index + 0.5);
    if (mesh_is_curved(m, a) && a == AXIS_X)
        entry[METRIC_PER_POSITION * stride] = 1 / mesh_centre(m, a, index);
    if (mesh_is_curved(m, a) && a == AXIS_Y)
        entry[METRIC_COTANGENT * stride] = 1 / tan(mesh_centre(m, a, index));
}

metric_table metric_table_new(const mesh *m, patch own, axis a) {
    const int cells = own.cells[a];
    const metric_table table = {.values = calloc(1, metric_table_bytes(cells)),
                                .stride = table_stride(cells)};
    for (int k = 0; table.values && k <= cells; k++) {
        describe_face(m, a, own.first[a] + k, table.values + k, table.stride);
        if (k < cells)
            describe_cell(m, a, own.first[a] + k, table.values + k, table.stride);
    }
    return table;
}
