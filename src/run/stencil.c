#include "run/stencil.h"

static void place_along(const mesh *m, axis a, double position, stencil *s) {
    s->cells = box_slice(s->cells, a, 0, 1);
    s->across[a] = 1;
    if (!mesh_extends(m, a))
        return;
    s->is_outside |= position < m->min[a] || position > m->max[a];
    const int own = mesh_locate(m, a, position, 0);
    const double centre = mesh_centre(m, a, own);
    const bool is_above = position > centre;
    const int other = own + (is_above ? 1 : -1), first = is_above ? own : other;
    s->cells.first[a] = own;
    if (other < 0 || other == m->cells[a]) {
        const double face = mesh_face(m, a, own + is_above);
        if (mesh_side_is_singular(m, side_of(a, is_above)))
            s->across[a] = (position - face) / (centre - face);
    } else if (position != centre) {
        const double low = mesh_centre(m, a, first);
        s->cells = box_slice(s->cells, a, first, 2);
        s->upper[a] = (position - low) / (mesh_centre(m, a, first + 1) - low);
    }
}

/* By way of the distance from the axis and the height along it. */
static mesh_point change_coordinates(mesh_point point, stencil *s) {
    const double x = point.at[AXIS_X], y = point.at[AXIS_Y];
    double radius = x, height = y;
    if (s->to == GEOMETRY_SPHERICAL) {
        s->polar_angle = y;
        radius = x * sin(y);
        height = x * cos(y);
    } else if (s->to == GEOMETRY_CARTESIAN) {
        radius = hypot(x, y);
        height = point.at[AXIS_Z];
        s->outwards[AXIS_X] = radius > 0 ? x / radius : 0;
        s->outwards[AXIS_Y] = radius > 0 ? y / radius : 0;
    }
    if (s->from == GEOMETRY_AXISYMMETRIC)
        return (mesh_point){.at = {radius, height}};
    s->polar_angle = atan2(radius, height);
    return (mesh_point){.at = {hypot(radius, height), s->polar_angle}};
}

stencil stencil_at(const mesh *from, geometry to, mesh_point point) {
    stencil s = {.from = from->geometry, .to = to};
    if (s.from != s.to)
        point = change_coordinates(point, &s);
    for (axis a = AXIS_X; a < AXES; a++)
        place_along(from, a, point.at[a], &s);
    /* Rotation is across both the axis and the origin. */
    s.across[AXIS_Z] = s.across[AXIS_X] * s.across[AXIS_Y];
    return s;
}

double stencil_share(const stencil *s, cell_index c) {
    double share = 1;
    for (axis a = AXIS_X; a < AXES; a++)
        share *= c.at[a] == s->cells.first[a] ? 1 - s->upper[a] : s->upper[a];
    return share;
}

void stencil_turn(const stencil *s, double u[VELOCITY_COMPONENTS]) {
    for (axis a = AXIS_X; a < AXES; a++)
        u[a] *= s->across[a];
    if (s->from == s->to)
        return;
    if (s->from == GEOMETRY_SPHERICAL || s->to == GEOMETRY_SPHERICAL) {
        /* From (r, theta) to (R, z) is a reflection, and so its own inverse. */
        const double sine = sin(s->polar_angle), cosine = cos(s->polar_angle), along = u[AXIS_X];
        u[AXIS_X] = along * sine + u[AXIS_Y] * cosine;
        u[AXIS_Y] = along * cosine - u[AXIS_Y] * sine;
    }
    if (s->to == GEOMETRY_CARTESIAN) {
        const double radial = u[AXIS_X], axial = u[AXIS_Y], rotation = u[AXIS_Z];
        u[AXIS_X] = radial * s->outwards[AXIS_X] - rotation * s->outwards[AXIS_Y];
        u[AXIS_Y] = radial * s->outwards[AXIS_Y] + rotation * s->outwards[AXIS_X];
        u[AXIS_Z] = axial;
    }
}

double moment_about_axis(geometry g, mesh_point point, const double vector[AXES]) {
    const double x = point.at[AXIS_X], y = point.at[AXIS_Y];
    if (g == GEOMETRY_CARTESIAN)
        return x * vector[AXIS_Y] - y * vector[AXIS_X];
    return (g == GEOMETRY_SPHERICAL ? x * sin(y) : x) * vector[AXIS_Z];
}
