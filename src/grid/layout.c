/* The choice of how many ranks lie along each axis. */
#include "grid/grid.h"
#include "grid/labels.h"

#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

/* What the ends of a row along x, and of a line along another axis, add to a patch's work, in
 * cells. Rows cost more since they end in a part-filled vector and their ghosts are strided. */
enum { ROW_ENDS = 8, COLUMN_ENDS = 4 };

/* Fewer ranks along x are worth this much more work. Flows such as double Mach leave one end of x
 * uniform, and so cheap, for much of a run, and patches that span x share that evenly. */
static const double SPAN_PREFERENCE = 1.03;

/* A count of ranks along each axis. The layouts that a setup allows form a box of them. */
typedef cell_index layout;

typedef struct {
    int least, most;
} range;

/* A patch must fill its neighbour's ghosts alone. */
static int most_ranks(const mesh *m, axis a) {
    return m->cells[a] < GHOSTS ? 1 : m->cells[a] / GHOSTS;
}

static index_box allowed_layouts(const setup *s) {
    index_box allowed;
    for (axis a = AXIS_X; a < AXES; a++) {
        allowed.first[a] = s->ranks[a] > 0 ? s->ranks[a] : 1;
        allowed.cells[a] = s->ranks[a] > 0 ? 1 : most_ranks(&s->mesh, a);
    }
    return allowed;
}

static range range_along(index_box allowed, axis a) {
    return (range){.least = allowed.first[a], .most = allowed.first[a] + allowed.cells[a] - 1};
}

static bool within(range r, int64_t count) {
    return r.least <= count && count <= r.most;
}

static int64_t ranks_of(layout l) {
    return box_size(box_sized(l.at));
}

void grid_largest_patch(const mesh *m, const int ranks[AXES], int cells[AXES]) {
    for (axis a = AXIS_X; a < AXES; a++)
        cells[a] = (m->cells[a] - 1) / ranks[a] + 1;
}

/* Of the largest patch. */
static double layout_work(const mesh *m, layout l) {
    int cells[AXES];
    grid_largest_patch(m, l.at, cells);
    double work = 1;
    for (axis a = AXIS_X; a < AXES; a++)
        work *= (double)cells[a] + (a == AXIS_X ? ROW_ENDS : COLUMN_ENDS);
    return work;
}

/* The counts along the other axes settle that along x. */
bool grid_next_layout(const setup *s, int size, int ranks[AXES]) {
    const index_box allowed = allowed_layouts(s);
    index_box others = box_slice(allowed, AXIS_X, 1, 1);
    for (axis a = AXIS_X; a < AXES; a++)
        others.cells[a] = others.cells[a] < size ? others.cells[a] : size;
    layout l;
    memcpy(l.at, ranks, sizeof l.at);
    l.at[AXIS_X] = 1;
    for (l = ranks[AXIS_X] == 0 ? box_walk_start(others) : box_walk_next(others, l);
         box_walk_goes_on(others, l); l = box_walk_next(others, l)) {
        if (size % ranks_of(l) == 0 && within(range_along(allowed, AXIS_X), size / ranks_of(l))) {
            memcpy(ranks, l.at, sizeof l.at);
            ranks[AXIS_X] = (int)(size / ranks_of(l));
            return true;
        }
    }
    return false;
}

/* False if no layout fits. */
static bool find_best(const setup *s, int size, layout *best) {
    double least_work = INFINITY;
    for (layout l = {.at = {0}}; grid_next_layout(s, size, l.at);) {
        const double work = layout_work(&s->mesh, l);
        least_work = fmin(least_work, work);
        if (work <= SPAN_PREFERENCE * least_work)
            *best = l;
    }
    return isfinite(least_work);
}

/* The greatest count under `size` that fits, and the least over it; 0 where there is none. */
static range nearest_counts(const setup *s, int size) {
    const axis longest = box_longest_axis(mesh_box(&s->mesh));
    const index_box allowed = allowed_layouts(s);
    const range inner = range_along(allowed, longest);
    range nearest = {.least = 0, .most = 0};
    FOR_EACH_CELL (partial, box_slice(allowed, longest, 1, 1)) {
        const int64_t n = ranks_of(partial);
        const int64_t under = size / n < inner.most ? size / n : inner.most;
        const int64_t over = size / n < inner.least ? inner.least : size / n + 1;
        if (within(inner, under) && n * under > nearest.least)
            nearest.least = (int)(n * under);
        if (within(inner, over) && (nearest.most == 0 || n * over < nearest.most))
            nearest.most = (int)(n * over);
    }
    return nearest;
}

static rap_status refuse_count(const setup *s, int size, rap_error *error) {
    const range nearest = nearest_counts(s, size);
    char counts[32];
    if (nearest.least > 0 && nearest.most > 0)
        (void)snprintf(counts, sizeof counts, "%d or %d", nearest.least, nearest.most);
    else
        (void)snprintf(counts, sizeof counts, "%d", nearest.least + nearest.most);

    const label cells = label_counts(s->mesh.cells);
    error_write(error, "the %s mesh cannot be split among %d rank%s", cells.text, size,
                size == 1 ? "" : "s");
    const char *joint = "with";
    for (axis a = AXIS_X; a < AXES && error; a++)
        if (s->ranks[a] > 0) {
            error_write(error, "%s %s parallel.ranks_%s = %d", error->message, joint, axis_name(a),
                        s->ranks[a]);
            joint = "and";
        }
    return FAIL(error, RAP_BAD_INPUT, "%s in patches at least %d cells wide; %s would fit",
                error ? error->message : "", GHOSTS, counts);
}

rap_status grid_choose_ranks(const setup *s, int size, int ranks[AXES], rap_error *error) {
    const mesh *m = &s->mesh;
    const label cells = label_counts(m->cells);
    const double total = (double)m->cells[AXIS_X] * m->cells[AXIS_Y] * m->cells[AXIS_Z];
    const bool is_narrow = dmda_most_points() == INT32_MAX;
    if (total >= (double)dmda_most_points() + 1)
        return FAIL(error, RAP_BAD_INPUT,
                    "the %s mesh is too large: a %d-bit index counts at most %" PRId64 " cells%s",
                    cells.text, is_narrow ? 32 : 64, dmda_most_points(),
                    is_narrow ? "; build against a PETSc with 64-bit indices" : "");
    for (axis a = AXIS_X; a < AXES; a++)
        if (s->ranks[a] > most_ranks(m, a))
            return FAIL(error, RAP_BAD_INPUT,
                        "parallel.ranks_%s = %d leaves patches under %d cells wide; at most %d "
                        "would fit mesh.n%s = %d",
                        axis_name(a), s->ranks[a], GHOSTS, most_ranks(m, a), axis_name(a),
                        m->cells[a]);
    layout best = {.at = {1, 1, 1}};
    if (!find_best(s, size, &best))
        return refuse_count(s, size, error);
    for (axis a = AXIS_X; a < AXES; a++)
        ranks[a] = best.at[a];
    int largest[AXES];
    grid_largest_patch(m, ranks, largest);
    if (box_size(box_sized(largest)) > INT_MAX)
        return FAIL(error, RAP_BAD_INPUT,
                    "the %s mesh is too large for %d rank%s: a patch holds at most %d cells; use "
                    "more ranks",
                    cells.text, size, size == 1 ? "" : "s", INT_MAX);
    return RAP_OK;
}
