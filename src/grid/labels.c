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

label label_counts(const int counts[AXES]) {
    label l = {.text = ""};
    for (axis a = AXIS_X; a < AXES; a++)
        append(&l, "%s%d", a == AXIS_X ? "" : " x ", counts[a]);
    return l;
}

label label_point(mesh_point point) {
    label l = {.text = ""};
    for (axis a = AXIS_X; a < AXES; a++)
        append(&l, "%s%s=%g", a == AXIS_X ? "" : ", ", axis_name(a), point.at[a]);
    return l;
}

label label_cell(const mesh *m, cell_index c) {
    label l = {.text = "cell ("};
    for (axis a = AXIS_X; a < AXES; a++)
        append(&l, "%s%d", a == AXIS_X ? "" : ", ", c.at[a]);
    const label centre = label_point(mesh_cell_centre(m, c));
    append(&l, ") at %s", centre.text);
    return l;
}
