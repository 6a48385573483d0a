#include "grid/labels.h"

#include "base/text.h"

/* Messages name z only where it has several cells. */
static axis axes_named(const int cells[AXES]) {
    return cells[AXIS_Z] > 1 ? AXES : AXIS_Z;
}

label label_counts(const int counts[AXES]) {
    label l = {.text = ""};
    for (axis a = AXIS_X; a < axes_named(counts); a++)
        text_append(l.text, sizeof l.text, "%s%d", a == AXIS_X ? "" : " x ", counts[a]);
    return l;
}

label label_cell(const mesh *m, cell_index c) {
    label l = {.text = "cell ("};
    for (axis a = AXIS_X; a < axes_named(m->cells); a++)
        text_append(l.text, sizeof l.text, "%s%d", a == AXIS_X ? "" : ", ", c.at[a]);
    for (axis a = AXIS_X; a < axes_named(m->cells); a++)
        text_append(l.text, sizeof l.text, "%s%s=%g", a == AXIS_X ? ") at " : ", ", axis_name(a),
                    mesh_centre(m, a, c.at[a]));
    return l;
}
