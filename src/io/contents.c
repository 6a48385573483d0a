#include "io/contents.h"

#include <stdio.h>

int format_version_for(const setup *s) {
    if (s->velocities == 3)
        return FORMAT_THIRD_VELOCITY;
    bool is_mapped = s->mesh.geometry == GEOMETRY_SPHERICAL;
    for (axis a = AXIS_X; a < AXES; a++)
        is_mapped |= s->mesh.map[a] != NULL;
    return is_mapped ? FORMAT_MAPPED : FORMAT_PLANE;
}

static field_name name_field(const char *const *fixed, int count, const setup *s, int index) {
    field_name name;
    if (index < count)
        (void)snprintf(name.text, sizeof name.text, "%s", fixed[index]);
    else
        (void)snprintf(name.text, sizeof name.text, "tracers/%s", s->tracer_names[index - count]);
    return name;
}

field_name snapshot_field(const setup *s, int index) {
    static const char *const fixed[SNAPSHOT_FIELDS] = {"rho", "vx", "vy", "vz", "p", "lorentz"};
    return name_field(fixed, SNAPSHOT_FIELDS, s, index);
}

field_name checkpoint_field(const setup *s, int index) {
    static const char *const fixed[CHECKPOINT_FIELDS] = {"D", "mx", "my", "mz", "E"};
    return name_field(fixed, CHECKPOINT_FIELDS, s, index);
}

field_name coordinate_name(axis a, coordinate_kind kind) {
    static const char *const endings[] = {[COORDINATE_CENTRES] = "",
                                          [COORDINATE_FACES] = "f",
                                          [COORDINATE_WEIGHTS] = "_weights",
                                          [COORDINATE_CORNERS] = "corners"};
    field_name name;
    (void)snprintf(name.text, sizeof name.text, "%s%s",
                   kind == COORDINATE_CORNERS ? "" : axis_name(a), endings[kind]);
    return name;
}

field_name tracer_label(const setup *s, int tracer) {
    field_name label;
    (void)snprintf(label.text, sizeof label.text, "tracer_%s", s->tracer_names[tracer]);
    return label;
}
