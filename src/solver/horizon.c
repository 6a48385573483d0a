#include "solver/horizon.h"

#include "grid/reduce.h"
#include "setup/terms.h"

/* The change (see enclosure.h) that a step of ssprk3 may hold. Its stages sample the step as
 * Simpson's rule does, which then errs by about 1e-6 of an exponential. */
#define MOST_CHANGE 0.25

enum {
    BLOCK = 256,        /* cells along a box that one rank searches */
    MOST_PIECES = 4000, /* tried for one cell in a step; closing in on a jump takes about 150 */
    INSTANT = 1024,     /* widths of the bracket round a jump; loose bounds blur one over many */
    QUIET_STEPS = 4,    /* on either side of a front, so that a short pulse never passes for one */
};

/* Cells that a formula drives: the ghosts of a side, or the whole mesh for a term. */
typedef struct {
    side where; /* SIDES for a term */
    term which;
    index_box cells;
    bool slides[AXES]; /* whether a front can pass from cell to cell along the axis */
} drive;

typedef struct {
    const setup *setup;
    const step_proposal *step;
    const drive *drive;
    double allowed; /* change */
    horizon found;  /* so far */
} search;

enum { MOST_DRIVES = SIDES + TERMS };

static int list_drives(const setup *s, drive drives[MOST_DRIVES]) {
    int count = 0;
    for (side where = SIDE_LEFT; where < SIDES; where++) {
        if (!setup_boundary_is_open(s, where) || !setup_boundary_varies_in_time(s, where))
            continue;
        drive *d = &drives[count++];
        *d = (drive){.where = where, .cells = box_ghosts(mesh_box(&s->mesh), where, GHOSTS)};
        for (axis a = AXIS_X; a < AXES; a++)
            d->slides[a] = a != side_axis(where) && mesh_extends(&s->mesh, a);
    }
    for (term which = 0; which < TERMS; which++) {
        if (!setup_term_varies_in_time(s, which))
            continue;
        drive *d = &drives[count++];
        *d = (drive){.where = SIDES, .which = which, .cells = mesh_box(&s->mesh)};
        for (axis a = AXIS_X; a < AXES; a++)
            d->slides[a] = mesh_extends(&s->mesh, a);
    }
    return count;
}

static enclosure enclose(const search *w, index_box cells, double from, double to) {
    const spacetime_box within =
        spacetime_of_cells(&w->setup->mesh, cells, fmax(from, w->setup->time.start), to);
    if (w->drive->where == SIDES)
        return setup_term_enclose(w->setup, w->drive->which, &within, w->step->speed);
    return setup_boundary_enclose(w->setup, w->drive->where, &within, w->step->speed);
}

/* A few roundings of the time. */
static double bracket_width(const step_proposal *step, double time) {
    return 4 * DBL_EPSILON * (time + step->shortest);
}

double horizon_instant(const step_proposal *step, double time) {
    return INSTANT * bracket_width(step, time);
}

/* Whether the jump in a cell is a lone front that takes over an Euler step to reach the next cell.
 * The mesh places such a front no better than the steps do, so they need not stop for it. */
static bool is_sliding(const search *w, index_box cell, double before, double after) {
    const double euler = w->step->dt / w->step->ssp_coefficient, quiet = QUIET_STEPS * w->step->dt;
    const double past = after + horizon_instant(w->step, after);
    if (enclose(w, cell, before - quiet, before).breaks ||
        enclose(w, cell, past, after + quiet).breaks)
        return false;
    for (axis a = AXIS_X; a < AXES; a++) {
        bool is_alone = w->drive->slides[a];
        for (int offset = -1; is_alone && offset <= 1; offset += 2)
            is_alone = !enclose(w, box_slice(cell, a, cell.first[a] + offset, 1), before - euler,
                                after + euler)
                            .breaks;
        if (is_alone)
            return true;
    }
    return false;
}

static horizon smooth_until(double end) {
    return (horizon){.end = end, .last = end};
}

/* Walks through the time in pieces, halving one that may hold a jump or too much change. Bounds
 * tighten as a piece shrinks, so one that still fails at the rounding of the time holds a jump. */
static horizon follow_cell(const search *w, index_box cell) {
    const double last = w->found.last;
    double at = w->step->start, length = last - at, used = 0;
    for (int pieces = 0; at < last; pieces++) {
        if (pieces == MOST_PIECES || used > w->allowed / 2)
            return smooth_until(at);
        const double to = length < last - at ? at + length : last;
        const enclosure piece = enclose(w, cell, at, to);
        if (!piece.breaks && used + piece.change <= w->allowed) {
            used += piece.change;
            length = 2 * (to - at);
            at = to;
        } else if (to - at > bracket_width(w->step, to)) {
            length = (to - at) / 2;
        } else if (piece.breaks == BREAK_FRONT && is_sliding(w, cell, at, to)) {
            at = to + horizon_instant(w->step, to);
            length = last - at;
        } else {
            return (horizon){.end = to, .last = at};
        }
    }
    return w->found;
}

/* Most cells are cleared together, by bounds over their whole box. */
// NOLINTNEXTLINE(misc-no-recursion): each call halves the box
static void follow_box(search *w, index_box cells) {
    const enclosure whole = enclose(w, cells, w->step->start, w->found.last);
    if (!whole.breaks && whole.change <= w->allowed)
        return;
    if (box_size(cells) == 1 || !whole.in_space) {
        w->found = follow_cell(w, cells);
        return;
    }
    follow_box(w, box_half(cells, false));
    follow_box(w, box_half(cells, true));
}

bool horizon_is_needed(const setup *s) {
    drive drives[MOST_DRIVES];
    return list_drives(s, drives) > 0;
}

/* The blocks are cut from the whole mesh and searched apart, so it does not matter which rank
 * takes which. All ranks take their turn, also those that hold no side. */
horizon horizon_find(MPI_Comm comm, const setup *s, const step_proposal *step) {
    int rank = 0, ranks = 1, turn = 0;
    MPI_Comm_rank(comm, &rank);
    MPI_Comm_size(comm, &ranks);
    enum { NEGATED_END, NEGATED_LAST, MAXIMA };
    double most[MAXIMA] = {[NEGATED_END] = -step->end, [NEGATED_LAST] = -step->end};
    drive drives[MOST_DRIVES];
    const int count = list_drives(s, drives);
    for (const drive *d = drives; d < drives + count; d++) {
        const axis a = box_longest_axis(d->cells);
        for (int done = 0; done < d->cells.cells[a]; done += BLOCK) {
            if (turn++ % ranks != rank)
                continue;
            /* Methods with longer steps have more stages to sample them. */
            search w = {.setup = s,
                        .step = step,
                        .drive = d,
                        .allowed = MOST_CHANGE * sqrt(step->ssp_coefficient),
                        .found = smooth_until(step->end)};
            const int left = d->cells.cells[a] - done;
            follow_box(
                &w, box_slice(d->cells, a, d->cells.first[a] + done, left < BLOCK ? left : BLOCK));
            most[NEGATED_END] = fmax(most[NEGATED_END], -w.found.end);
            most[NEGATED_LAST] = fmax(most[NEGATED_LAST], -w.found.last);
        }
    }
    reduce_max(comm, most, MAXIMA);
    horizon h = {.end = -most[NEGATED_END], .last = -most[NEGATED_LAST]};
    const double earliest = fmin(step->start + step->shortest, step->end);
    if (!step->may_be_shorter && h.end < earliest)
        return (horizon){.end = earliest, .last = earliest, .is_sampled = true};
    /* A jump that rounding has put just before an output leaves no sliver of a step. */
    if (step->end - h.end <= horizon_instant(step, step->end))
        h.end = step->end;
    return h;
}
