#include "base/metric.h"

/* The cells of a face's stencil lie at s = -5/2, ..., 5/2. */
enum { NODES = 2 * GHOSTS };

/* The coefficients of s^0 to s^5 in the Lagrange polynomial of each node, times 3840. */
static const double LAGRANGE[NODES][NODES] = {
    {45, -18, -200, 80, 80, -32},          {-375, 250, 1560, -1040, -240, 160},
    {2250, -4500, -1360, 2720, 160, -320}, {2250, 4500, -1360, -2720, 160, 320},
    {-375, -250, 1560, 1040, -240, -160},  {45, 18, -200, -80, 80, 32},
};

/* What the first three cells beside an axis or a pole add to their weight. A midpoint sum of r f
 * misses terms at r = 0 (Euler and Maclaurin), and these restore them for an even f. */
static const double AXIS_EXCESS[GHOSTS] = {-26279.0 / 241920, 4691.0 / 483840, -367.0 / 483840};

static const face_metric PLANAR = {.area = 1, .even = {59.0 / 1920, 19.0 / 3840}};

/* Negative beyond an axis or a pole, so that it stays smooth there. */
static double area_at(const mesh *m, axis a, double position) {
    if (!mesh_is_curved(m, a))
        return 1;
    if (a == AXIS_Y)
        return position > M_PI_2 ? sin(M_PI - position) : sin(position);
    return 2 * M_PI * position * (m->geometry == GEOMETRY_SPHERICAL ? position : 1);
}

double mesh_arm(const mesh *m, axis a, double index) {
    const side end = side_of(a, index > 0);
    if ((index == 0 || index == m->cells[a]) && mesh_side_is_singular(m, end))
        return 0;
    if (!mesh_is_curved(m, a))
        return 1;
    return a == AXIS_X ? mesh_face(m, a, index) : area_at(m, a, mesh_face(m, a, index));
}

/* Since r^2 is even, an origin needs none. */
static double excess_from(const mesh *m, side s, int index) {
    const int depth = side_is_upper(s) ? m->cells[side_axis(s)] - 1 - index : index;
    const bool has_excess = mesh_side_is_singular(m, s) && !mesh_side_is_origin(m, s);
    return has_excess && depth >= 0 && depth < GHOSTS ? AXIS_EXCESS[depth] : 0;
}

/* The derivative of the position by the index, to sixth order. */
static double width_of(const mesh *m, axis a, int index) {
    static const double weights[GHOSTS] = {45.0 / 60, -9.0 / 60, 1.0 / 60};
    if (!m->map[a] || !mesh_extends(m, a))
        return mesh_spacing(m, a);
    double width = 0;
    for (int k = 1; k <= GHOSTS; k++)
        width += weights[k - 1] * (mesh_centre(m, a, index + k) - mesh_centre(m, a, index - k));
    return width;
}

double mesh_weight(const mesh *m, axis a, int index) {
    if (a == AXIS_Y && m->geometry == GEOMETRY_SPHERICAL && !mesh_extends(m, a))
        return 2;
    const double excess =
        excess_from(m, side_of(a, false), index) + excess_from(m, side_of(a, true), index);
    return (1 + excess) * area_at(m, a, mesh_centre(m, a, index)) * width_of(m, a, index);
}

static double slope_at(const double polynomial[NODES], double s) {
    double slope = 0;
    for (int n = NODES - 1; n > 0; n--)
        slope = slope * s + n * polynomial[n];
    return slope;
}

/* The value at s = 0 of the function whose means over a cell's width are g = p q. */
static double deconvolved(const double p[NODES], const double q[NODES]) {
    static const double of_power[2 * NODES] = {
        [0] = 1, [2] = -1.0 / 12, [4] = 7.0 / 240, [6] = -31.0 / 1344};
    double value = 0;
    for (int i = 0; i < NODES; i++)
        for (int j = i % 2; j < NODES; j += 2)
            value += of_power[i + j] * p[i] * q[j];
    return value;
}

/* What the flux of each cell of the stencil adds to the area times the flux at the face. */
static void find_moments(const mesh *m, axis a, int face, double moments[NODES]) {
    double areas[NODES];
    double area[NODES] = {0}; /* as a polynomial */
    for (int k = 0; k < NODES; k++) {
        areas[k] = area_at(m, a, mesh_centre(m, a, face - GHOSTS + k));
        for (int n = 0; n < NODES; n++)
            area[n] += areas[k] * LAGRANGE[k][n] / 3840;
    }
    for (int k = 0; k < NODES; k++)
        moments[k] = deconvolved(LAGRANGE[k], area) / 3840;

    /* The faces between an axis and a cell of excess weight carry that cell's excess divergence. */
    for (int node = 0; node < NODES; node++) {
        const bool after = node >= GHOSTS;
        const double excess =
            (after ? -1 : 1) * excess_from(m, side_of(a, !after), face - GHOSTS + node);
        if (excess == 0)
            continue;
        const double s = node - GHOSTS + 0.5;
        moments[node] += excess * slope_at(area, s);
        for (int k = 0; k < NODES; k++)
            moments[k] += excess * areas[node] * slope_at(LAGRANGE[k], s) / 3840;
    }
}

face_metric mesh_face_metric(const mesh *m, axis a, int index) {
    if (!mesh_is_curved(m, a))
        return PLANAR;
    double share[NODES];
    find_moments(m, a, index, share);
    face_metric face = {.area = 0};
    for (int k = 0; k < NODES; k++)
        face.area += share[k];
    for (int k = 0; k < NODES; k++)
        share[k] = share[k] / face.area - LAGRANGE[k][0] / 3840;
    face.even[0] = (share[GHOSTS] + share[GHOSTS - 1]) / 2;
    face.even[1] = (share[NODES - 1] + share[0]) / 2;

    const side end = side_of(a, index > 0);
    if ((index == 0 || index == m->cells[a]) && mesh_side_is_singular(m, end)) {
        /* At an origin the area comes out negative, and would pull an implosion inwards. The
         * kernels make up for turning its sign. */
        const double sign = mesh_side_is_origin(m, end) ? -1 : 1;
        return (face_metric){.area = sign * face.area,
                             .even = {sign * face.even[0], sign * face.even[1]}};
    }
    /* A side that is a fraction of a cell from a singular one makes do with second order. */
    const double true_area = area_at(m, a, mesh_face(m, a, index));
    if (!(face.area > true_area / 2)) {
        face = PLANAR;
        face.area = true_area;
        return face;
    }
    for (int k = 0; k < GHOSTS; k++)
        face.odd[k] = (share[GHOSTS + k] - share[GHOSTS - 1 - k]) / 2;
    return face;
}

/* Lengths along the polar angle are the radius times the angle. */
static double length_scale(const mesh *m, axis a, int column) {
    return a == AXIS_Y && mesh_is_curved(m, a) ? mesh_centre(m, AXIS_X, column) : 1;
}

double mesh_face_area(const mesh *m, cell_index c, side s) {
    const axis normal = side_axis(s);
    double area = mesh_face_metric(m, normal, c.at[normal] + side_is_upper(s)).area;
    for (axis a = AXIS_X; a < AXES; a++)
        area *= a == normal ? 1 : mesh_weight(m, a, c.at[a]);
    return area / length_scale(m, normal, c.at[AXIS_X]);
}

double mesh_open_area(const mesh *m, axis a, int index) {
    const bool at_end = index == 0 || index == m->cells[a];
    return at_end && mesh_side_is_singular(m, side_of(a, index > 0))
               ? 0
               : mesh_face_metric(m, a, index).area;
}

double mesh_least_width(const mesh *m, axis a) {
    if (!m->map[a] && !mesh_is_curved(m, a))
        return mesh_spacing(m, a);
    double least = INFINITY;
    double lower = mesh_open_area(m, a, 0);
    for (int index = 0; index < m->cells[a]; index++) {
        const double upper = mesh_open_area(m, a, index + 1);
        least = fmin(least, 2 * mesh_weight(m, a, index) / (lower + upper));
        lower = upper;
    }
    return least * length_scale(m, a, 0);
}
