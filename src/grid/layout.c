/* The choice of how many ranks lie along each axis. */
#include "grid/grid.h"

#include <limits.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>

/* What the ends of a row and of a column add to a patch's work, in cells. Rows cost more since
 * they end in a part-filled vector and their ghosts are strided. */
enum { ROW_ENDS = 8, COLUMN_ENDS = 4 };

/* More ranks along y are worth this much more work. Flows such as double Mach leave one end of x
 * uniform, and so cheap, for much of a run, and patches that span x share that evenly. */
static const double Y_PREFERENCE = 1.03;

static const char *const AXIS_NAMES[AXES] = {"x", "y"};

typedef struct {
    int least, most;
} range;

/* A patch must fill its neighbour's ghosts alone. */
static int most_ranks(const mesh *m, axis a) {
    return m->cells[a] < GHOSTS ? 1 : m->cells[a] / GHOSTS;
}

static range allowed_ranks(const setup *s, axis a) {
    const int asked = s->ranks[a];
    return asked > 0 ? (range){asked, asked} : (range){1, most_ranks(&s->mesh, a)};
}

static bool within(range r, int64_t count) {
    return r.least <= count && count <= r.most;
}

void grid_largest_patch(const mesh *m, const int ranks[AXES], int cells[AXES]) {
    for (axis a = AXIS_X; a < AXES; a++)
        cells[a] = (m->cells[a] - 1) / ranks[a] + 1;
}

/* Of the largest patch; infinite if `size` ranks cannot lie in that many rows. */
static double layout_work(const setup *s, int size, int rows) {
    const int ranks[AXES] = {size / rows, rows};
    if (size % rows != 0 || !within(allowed_ranks(s, AXIS_X), ranks[AXIS_X]))
        return INFINITY;
    int cells[AXES];
    grid_largest_patch(&s->mesh, ranks, cells);
    return ((double)cells[AXIS_X] + ROW_ENDS) * ((double)cells[AXIS_Y] + COLUMN_ENDS);
}

/* 0 if no layout fits. */
static int best_rows(const setup *s, int size) {
    const range allowed = allowed_ranks(s, AXIS_Y);
    const int most = allowed.most < size ? allowed.most : size;
    double least_work = INFINITY;
    int best = 0;
    for (int rows = allowed.least; rows <= most; rows++) {
        const double work = layout_work(s, size, rows);
        least_work = fmin(least_work, work);
        if (isfinite(work) && work <= Y_PREFERENCE * least_work)
            best = rows;
    }
    return best;
}

/* The greatest count under `size` that fits, and the least over it; 0 where there is none. */
static range nearest_counts(const setup *s, int size) {
    const axis shorter = s->mesh.cells[AXIS_X] < s->mesh.cells[AXIS_Y] ? AXIS_X : AXIS_Y;
    const range outer = allowed_ranks(s, shorter);
    const range inner = allowed_ranks(s, shorter == AXIS_X ? AXIS_Y : AXIS_X);
    range nearest = {0, 0};
    for (int64_t n = outer.least; n <= outer.most; n++) {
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

    error_write(error, "the %d x %d mesh cannot be split among %d rank%s", s->mesh.cells[AXIS_X],
                s->mesh.cells[AXIS_Y], size, size == 1 ? "" : "s");
    const char *joint = "with";
    for (axis a = AXIS_X; a < AXES && error; a++)
        if (s->ranks[a] > 0) {
            error_write(error, "%s %s parallel.ranks_%s = %d", error->message, joint, AXIS_NAMES[a],
                        s->ranks[a]);
            joint = "and";
        }
    return FAIL(error, RAP_BAD_INPUT, "%s in patches at least %d cells wide; %s would fit",
                error ? error->message : "", GHOSTS, counts);
}

rap_status grid_choose_ranks(const setup *s, int size, int ranks[AXES], rap_error *error) {
    const mesh *m = &s->mesh;
    if ((int64_t)m->cells[AXIS_X] * m->cells[AXIS_Y] > INT_MAX)
        return FAIL(error, RAP_BAD_INPUT,
                    "the %d x %d mesh is too large: a 32-bit index counts at most %d cells",
                    m->cells[AXIS_X], m->cells[AXIS_Y], INT_MAX);
    for (axis a = AXIS_X; a < AXES; a++)
        if (s->ranks[a] > most_ranks(m, a))
            return FAIL(error, RAP_BAD_INPUT,
                        "parallel.ranks_%s = %d leaves patches under %d cells wide; at most %d "
                        "would fit mesh.n%s = %d",
                        AXIS_NAMES[a], s->ranks[a], GHOSTS, most_ranks(m, a), AXIS_NAMES[a],
                        m->cells[a]);
    const int rows = best_rows(s, size);
    if (rows == 0)
        return refuse_count(s, size, error);
    ranks[AXIS_X] = size / rows;
    ranks[AXIS_Y] = rows;
    return RAP_OK;
}
