#include "grid/labels.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

__attribute__((format(printf, 2, 3))) static void append(label *l, const char *format, ...) {
    const size_t used = strlen(l->text);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(l->text + used, sizeof l->text - used, format, arguments);
    va_end(arguments);
}

/* Messages name z only where it has several cells. */
static axis axes_named(const int cells[AXES]) {
    return cells[AXIS_Z] > 1 ? AXES : AXIS_Z;
}

static label label_product(const int counts[AXES], axis axes) {
    label l = {.text = ""};
    for (axis a = AXIS_X; a < axes; a++)
        append(&l, "%s%d", a == AXIS_X ? "" : " x ", counts[a]);
    return l;
}

label label_counts(const int counts[AXES]) {
    return label_product(counts, axes_named(counts));
}

label label_ranks(const mesh *m, const int ranks[AXES]) {
    return label_product(ranks, mesh_extends(m, AXIS_Z) ? AXES : axes_named(ranks));
}

label label_cell(const mesh *m, cell_index c) {
    label l = {.text = "cell ("};
    for (axis a = AXIS_X; a < axes_named(m->cells); a++)
        append(&l, "%s%d", a == AXIS_X ? "" : ", ", c.at[a]);
    for (axis a = AXIS_X; a < axes_named(m->cells); a++)
        append(&l, "%s%s=%g", a == AXIS_X ? ") at " : ", ", axis_name(a),
               mesh_centre(m, a, c.at[a]));
    return l;
}
