/* From mesh.x_spacing and its like to the mesh's maps, ghosts included. */
#include "setup/problem.h"

#include "base/text.h"
#include "setup/stretch.h"

#include <stdlib.h>

/* The order of the key's words. */
enum { SPACING_UNIFORM, SPACING_LOG };

enum {
    MARGIN = 2 * GHOSTS,       /* entries of a map beyond each end */
    MOST_STRETCHED = 10000000, /* cells of an axis, since each rank holds the whole map */
};

/* The greatest ratio of the widths of neighbouring cells. */
#define MOST_GROWTH 1.3
/* The relative change of width from cell to cell that may break off at a mirror or a seam. */
#define MOST_KINK 1e-3

typedef struct {
    const setup *setup;
    const mesh *mesh;
    axis along;
    node *spacing;
    int steps;     /* half cells */
    double *map;   /* from the mesh's lower end */
    double factor; /* from the spacing to the width of a half cell */
} map_maker;

static bool evaluate(void *context, int count, const double *at, double *values) {
    const map_maker *m = context;
    point_row row = {.count = count};
    memcpy(row.at[m->along], at, count * sizeof *at);
    if (m->spacing->formula && !node_evaluate(m->spacing, &row))
        return false;
    memcpy(values, m->spacing->formula ? m->spacing->row : at, count * sizeof *values);
    return true;
}

static width_function width_of(map_maker *m) {
    return (width_function){.evaluate = evaluate, .context = m};
}

/* The ratio, larger over smaller, of the half cell after an entry to the one a cell further. */
static double growth_at(const double *at) {
    const double one = at[1] - at[0], other = at[3] - at[2];
    return one > 0 && other > 0 && isfinite(one + other) ? fmax(one / other, other / one)
                                                         : INFINITY;
}

static const double *steepest(const double *first, const double *last) {
    const double *found = first;
    for (const double *at = first; at + 3 <= last; at++)
        if (growth_at(at) > growth_at(found))
            found = at;
    return found;
}

/* Where the formula cannot go on, the cells keep the last ratio of their widths. */
static void continue_map(map_maker *m, double *end, ptrdiff_t out) {
    const double *first = out > 0 ? end - 2 : end - MARGIN;
    if (stretch_continue(width_of(m), (double)out * m->factor, MARGIN, end) &&
        growth_at(steepest(first, first + MARGIN + 2)) <= MOST_GROWTH)
        return;
    double step = end[0] - end[-out];
    const double ratio = step / (end[-out] - end[-2 * out]);
    for (ptrdiff_t k = 1; k <= MARGIN; k++) {
        step *= ratio;
        end[k * out] = end[(k - 1) * out] + step;
    }
}

static void fill_ghosts(map_maker *m) {
    double *const ends[2] = {m->map, m->map + m->steps};
    const bool wraps = m->setup->periodic[m->along];
    for (int upper = 0; upper < 2; upper++)
        if (!wraps && !mesh_side_is_singular(m->mesh, side_of(m->along, upper)))
            continue_map(m, ends[upper], upper ? 1 : -1);
    /* Inner entries first: on two cells, the outer ones are images of the far side's ghosts. */
    for (ptrdiff_t k = 1; k <= MARGIN; k++)
        for (int upper = 0; upper < 2; upper++) {
            double *end = ends[upper];
            const ptrdiff_t out = upper ? k : -k;
            if (wraps)
                end[out] = *end + (ends[!upper][out] - *ends[!upper]);
            else if (mesh_side_is_singular(m->mesh, side_of(m->along, upper)))
                end[out] = *end + (*end - end[-out]);
        }
}

static node *spacing_of(const setup *s, axis a) {
    return geometry_key(s, "mesh.%s_spacing", a);
}

/* The mesh owns the map, also after a failure. */
static stretch_result make_map(const setup *s, mesh *of, axis a, map_maker *m) {
    *m = (map_maker){
        .setup = s, .mesh = of, .along = a, .spacing = spacing_of(s, a), .steps = 2 * of->cells[a]};
    double *memory = calloc((size_t)m->steps + MARGIN + MARGIN + 1, sizeof *memory);
    if (!memory)
        return STRETCH_NO_MEMORY;
    of->map[a] = m->map = memory + MARGIN;
    m->map[0] = of->min[a];
    m->map[m->steps] = of->max[a];
    const stretch_result result = stretch_fill(width_of(m), m->steps, m->map, &m->factor);
    if (result == STRETCH_DONE)
        fill_ghosts(m);
    return result;
}

void setup_mesh_free(mesh *m) {
    for (axis a = AXIS_X; a < AXES; a++) {
        if (m->map[a])
            free((void *)(m->map[a] - MARGIN));
        m->map[a] = NULL;
    }
}

rap_status setup_mesh_resized(const setup *s, const int cells[AXES], mesh *m, rap_error *error) {
    *m = s->mesh;
    memcpy(m->cells, cells, sizeof m->cells);
    memset((void *)m->map, 0, sizeof m->map);
    for (axis a = AXIS_X; a < AXES; a++)
        if (s->mesh.map[a] && make_map(s, m, a, &(map_maker){0}) != STRETCH_DONE)
            return FAIL(error, RAP_FAILED, "out of memory");
    return RAP_OK;
}

/* The spacing at an end, its relative change over the last cell, towards greater positions, and
 * that cell's length. */
typedef struct {
    double width, slope, cell;
} end_shape;

static end_shape shape_at(map_maker *m, bool upper) {
    const double fraction = 1.0 / 1024;
    const double *end = m->map + (upper ? m->steps : 0);
    const double step = fraction * (end[upper ? -2 : 2] - *end);
    double w[3] = {1, 1, 1};
    (void)evaluate(m, 3, (const double[]){*end, *end + step, *end + 2 * step}, w);
    const double inward = (4 * w[1] - 3 * w[0] - w[2]) / (2 * fraction * w[0]);
    return (end_shape){
        .width = w[0], .slope = upper ? -inward : inward, .cell = fabs(step) / fraction};
}

static rap_status check_ends(map_maker *m, rap_error *why) {
    const char *name = axis_name(m->along);
    const end_shape ends[2] = {shape_at(m, false), shape_at(m, true)};
    const double jump = ends[1].width / ends[0].width;
    /* Where the spacing has a slope, the two cells at the seam differ in length. */
    const double kink = (ends[1].slope / ends[1].cell - ends[0].slope / ends[0].cell) *
                        fmin(ends[0].cell, ends[1].cell);
    if (m->setup->periodic[m->along] && fmax(fabs(log(jump)), fabs(kink)) > MOST_KINK)
        return FAIL(why, RAP_BAD_INPUT,
                    "has a %s where the periodic sides at %s = %s and %s meet; it needs the same "
                    "value and slope at both, as a cosine of that period has",
                    fabs(log(jump)) > MOST_KINK ? "jump" : "kink", name,
                    number_round(m->map[0]).digits, number_round(m->map[m->steps]).digits);
    for (int upper = 0; upper < 2; upper++)
        if (mesh_side_is_singular(m->mesh, side_of(m->along, upper)) &&
            fabs(ends[upper].slope) > MOST_KINK)
            return FAIL(why, RAP_BAD_INPUT,
                        "has a kink at the %s, %s = %s, where the mesh meets its mirror image; it "
                        "needs a slope of 0 there, as %s has",
                        geometry_singularity(m->mesh, m->along), name, upper ? "pi" : "0",
                        m->along == AXIS_X ? "hypot(1, x/2)" : "2 - cos(y)");
    return RAP_OK;
}

static rap_status check_widths(const map_maker *m, rap_error *why) {
    const char *name = axis_name(m->along);
    for (const double *face = m->map; face < m->map + m->steps; face += 2)
        if (!geometry_holds_width(face[2] - face[0], fabs(face[1])))
            return FAIL(why, RAP_BAD_INPUT,
                        "makes the cells at %s = %s too narrow for double precision; keep it "
                        "further above 0 there",
                        name, number_round(face[1]).digits);
    const double *worst = steepest(m->map, m->map + m->steps);
    if (growth_at(worst) <= MOST_GROWTH)
        return RAP_OK;
    return FAIL(why, RAP_BAD_INPUT,
                "is too abrupt near %s = %s: neighbouring cells differ in width by a factor of %s, "
                "and the limit is %s; raise mesh.n%s%s",
                name, number_round(worst[1]).digits, number_round(growth_at(worst)).digits,
                number_round(MOST_GROWTH).digits, name,
                m->spacing->formula ? ", or spread the change over a longer stretch" : "");
}

static rap_status check_kind(const mesh *m, axis a, const node *n, rap_error *why) {
    const char *name = axis_name(a);
    if (n->formula && !n->varies)
        return FAIL(why, RAP_BAD_INPUT,
                    "is a number, but takes uniform, log, or a formula in %s to which the width "
                    "of cells is proportional; mesh.n%s sets how many there are",
                    name, name);
    if (n->formula && n->varies != 1U << a)
        return FAIL(why, RAP_BAD_INPUT, "may depend on %s alone", name);
    if (!n->formula && m->min[a] <= 0 && mesh_extends(m, a))
        return FAIL(why, RAP_BAD_INPUT,
                    "is log, which cannot reach %s = 0, and mesh.%smin is %s; start above 0, or "
                    "write hypot(%s, a), which is uniform within a of 0 and logarithmic beyond",
                    name, name, number_round(m->min[a]).digits, name);
    if (m->cells[a] > MOST_STRETCHED)
        return FAIL(why, RAP_BAD_INPUT, "can stretch at most %d cells; lower mesh.n%s",
                    MOST_STRETCHED, name);
    return RAP_OK;
}

static rap_status stretch_axis(setup *s, axis a, rap_error *why) {
    const graph *g = &s->formulas->graph;
    map_maker m;
    switch (make_map(s, &s->mesh, a, &m)) {
    case STRETCH_DONE:
        break;
    case STRETCH_NOT_POSITIVE:
        return FAIL(why, RAP_BAD_INPUT, "must be positive all over the mesh, but at %s = %s, %s %s",
                    axis_name(a), number_round(g->coordinates[a]->row[0]).digits,
                    g->culprit == m.spacing ? "it" : g->culprit->name, g->reason);
    case STRETCH_ROUGH:
        return FAIL(why, RAP_BAD_INPUT, "is too rough to follow near %s = %s; use a smooth formula",
                    axis_name(a), number_round(g->coordinates[a]->row[0]).digits);
    case STRETCH_NO_MEMORY:
        return FAIL(why, RAP_FAILED, "finds no memory");
    }
    TRY(check_widths(&m, why));
    return check_ends(&m, why);
}

void spacing_settle(setup *s, axis a) {
    const node *n = spacing_of(s, a);
    if (!n->formula && n->value == SPACING_UNIFORM)
        return;
    rap_error why;
    rap_status status = check_kind(&s->mesh, a, n, &why);
    if (status == RAP_OK && mesh_extends(&s->mesh, a))
        status = stretch_axis(s, a, &why);
    if (status != RAP_OK)
        fault(n->graph->faults, n->line, "%s %s", n->name, why.message);
    n->graph->faults->out_of_memory |= status == RAP_FAILED;
}
