/* The mesh's extent, and what its geometry asks of it. */
#include "setup/problem.h"

#include "base/text.h"

#include <stdio.h>
#include <string.h>

/* An angle that is pi to five digits means pi. One that has only three, 3.14, is asked about. */
#define IS_PI 1e-5
#define NEARLY_PI 2e-3

node *geometry_key(const setup *s, const char *pattern, axis a) {
    char name[NAME_SIZE];
    const int before = (int)strcspn(pattern, "%");
    (void)snprintf(name, sizeof name, "%.*s%s%s", before, pattern, axis_name(a),
                   pattern + before + 2);
    return graph_find(&s->formulas->graph, name);
}

const char *geometry_name(const mesh *m) {
    return m->geometry == GEOMETRY_SPHERICAL ? "a spherical mesh" : "an axisymmetric mesh";
}

const char *geometry_coordinate(axis a) {
    return a == AXIS_X ? "x is the radius" : "y is the polar angle";
}

const char *geometry_singularity(const mesh *m, axis a) {
    return m->geometry != GEOMETRY_SPHERICAL ? "axis" : a == AXIS_X ? "origin" : "pole";
}

bool geometry_holds_width(double width, double distance) {
    return width >= fmax(1e-100, 4 * DBL_EPSILON * distance);
}

static geometry geometry_given(const document *d) {
    const entry *e = document_find(d, "mesh", "geometry");
    return e && e->value ? (geometry)key_word_index(e->key, e->value) : GEOMETRY_CARTESIAN;
}

void geometry_add_defaults(document *d, faults *found) {
    if (geometry_given(d) == GEOMETRY_SPHERICAL)
        document_default(d, "mesh", "ymax", "pi", found);
}

static bool gives_key_of_z(const entry *e) {
    return e->key->is_of_z && e->line != LINE_NONE;
}

/* Where [mesh] says nothing of z, one in a formula is a slip, most likely for y. On a curved mesh
 * that has nz above 1, check_flat_along_z has the better message. */
void geometry_declare_z(setup *s) {
    const document *d = &s->formulas->document;
    graph *g = &s->formulas->graph;
    const bool is_curved = geometry_given(d) != GEOMETRY_CARTESIAN;
    for (const entry *e = d->entries; e < d->entries + d->count; e++)
        g->has_z |= gives_key_of_z(e) && strcmp(e->section, "mesh") == 0 &&
                    !(is_curved && e->value && strcmp(e->value, "1") == 0);
    node *z = g->coordinates[AXIS_Z];
    if (z && g->has_z && !graph_find_symbol(g, z->name))
        z->symbol = z->name;
}

/* A curved mesh has no z. Those who call its axis so must not find their keys ignored. */
static void check_flat_along_z(setup *s) {
    const document *d = &s->formulas->document;
    const graph *g = &s->formulas->graph;
    for (const entry *e = d->entries; e < d->entries + d->count; e++) {
        const bool is_count = strcmp(e->name, "nz") == 0;
        if (!gives_key_of_z(e) || (is_count && !g->has_z))
            continue;
        fault(g->faults, e->line,
              "%s.%s needs mesh.geometry = cartesian: %s has only x and y, and %s", e->section,
              e->name, geometry_name(&s->mesh),
              s->mesh.geometry == GEOMETRY_SPHERICAL ? geometry_coordinate(AXIS_Y)
                                                     : "y runs along the axis");
    }
    s->mesh.cells[AXIS_Z] = 1;
}

/* Cells are counted in 64 bits. */
static void check_size(setup *s) {
    int *cells = s->mesh.cells;
    const double size = (double)cells[AXIS_X] * cells[AXIS_Y] * cells[AXIS_Z];
    if (size > 1e18) {
        fault(s->formulas->graph.faults, geometry_key(s, "mesh.n%s", AXIS_Z)->line,
              "the mesh has %s cells, too many to count; lower mesh.nx, mesh.ny or mesh.nz",
              number_round(size).digits);
        cells[AXIS_Z] = 1;
    } else if (size == 1) {
        fault(s->formulas->graph.faults, geometry_key(s, "mesh.n%s", AXIS_X)->line,
              "the mesh has a single cell; mesh.nx, mesh.ny or mesh.nz must be above 1");
    }
}

static void check_extent(const setup *s, axis a) {
    const node *low = geometry_key(s, "mesh.%smin", a), *high = geometry_key(s, "mesh.%smax", a);
    if (low->stage != NODE_SOUND || high->stage != NODE_SOUND)
        return;
    const double width = high->value - low->value, spacing = width / fmax(s->mesh.cells[a], 1);
    const double farthest = fmax(fabs(low->value), fabs(high->value));
    if (width <= 0)
        fault(low->graph->faults, later_line(low, high), "%s = %s must be above %s = %s",
              high->name, number_write(high->value).digits, low->name,
              number_write(low->value).digits);
    else if (farthest > 1e100 || !geometry_holds_width(spacing, farthest))
        fault(low->graph->faults, later_line(low, high),
              "double precision cannot hold cells of width %s between %s and %s; shift or rescale "
              "the mesh",
              number_round(spacing).digits, low->name, high->name);
}

static void check_curved(const setup *s, axis a) {
    const mesh *m = &s->mesh;
    const graph *g = &s->formulas->graph;
    const node *shape = graph_find(g, "mesh.geometry");
    const node *low = geometry_key(s, "mesh.%smin", a), *high = geometry_key(s, "mesh.%smax", a);
    if (m->cells[a] == 1 && mesh_size(m) > 1)
        fault(g->faults, later_line(geometry_key(s, "mesh.n%s", a), shape),
              "%s of %s, so mesh.n%s must be above 1", geometry_coordinate(a), geometry_name(m),
              axis_name(a));
    if (m->min[a] < 0)
        fault(g->faults, later_line(low, shape), "%s of %s, so %s must be at least 0",
              geometry_coordinate(a), geometry_name(m), low->name);
    if (a == AXIS_Y && m->max[a] > M_PI)
        fault(g->faults, later_line(high, shape),
              "%s of %s, in radians, so %s must be at most pi, not %s", geometry_coordinate(a),
              geometry_name(m), high->name, number_round(m->max[a]).digits);
}

void geometry_settle_extent(setup *s) {
    mesh *m = &s->mesh;
    if (mesh_is_curved(m, AXIS_Y) && fabs(m->max[AXIS_Y] - M_PI) < IS_PI && m->min[AXIS_Y] < 3.14)
        m->max[AXIS_Y] = M_PI;
    for (axis a = AXIS_X; a < AXES; a++)
        check_extent(s, a);
    if (m->geometry != GEOMETRY_CARTESIAN)
        check_flat_along_z(s);
    check_size(s);
    for (axis a = AXIS_X; a < AXES; a++)
        if (mesh_is_curved(m, a))
            check_curved(s, a);
}

/* A hole or cone that the mesh cannot resolve is a slip, and its side would let the gas out. */
static void check_gap(const setup *s, side where) {
    const mesh *m = &s->mesh;
    const axis a = side_axis(where);
    const bool upper = side_is_upper(where);
    if (!mesh_is_curved(m, a) || mesh_side_is_singular(m, where) || (upper && a == AXIS_X))
        return;
    const int cell = upper ? m->cells[a] - 1 : 0;
    const double gap = upper ? M_PI - m->max[a] : m->min[a];
    const double half_cell = mesh_centre(m, a, cell) - mesh_face(m, a, cell);
    if (gap >= half_cell && (!upper || m->map[a] || gap >= NEARLY_PI))
        return;
    const node *n = geometry_key(s, upper ? "mesh.%smax" : "mesh.%smin", a);
    const char *singularity = geometry_singularity(m, a);
    fault(n->graph->faults, n->line,
          "%s = %s leaves a tiny %s round the %s; write %s to reach the %s, or %s", n->name,
          number_write(n->value).digits, a == AXIS_X ? "hole" : "cone", singularity,
          upper ? "pi" : "0", singularity,
          gap >= half_cell ? "keep further from it"
                           : "keep half a cell from it, with a wider gap or narrower cells");
}

void geometry_settle_cells(setup *s) {
    const faults *found = s->formulas->graph.faults;
    for (axis a = AXIS_X; a < AXES; a++)
        spacing_settle(s, a);
    if (s->mesh.geometry == GEOMETRY_SPHERICAL && found->count == 0)
        for (side where = SIDE_LEFT; where < SIDES; where++)
            check_gap(s, where);
}
