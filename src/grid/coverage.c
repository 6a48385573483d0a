#include "grid/coverage.h"

#include "grid/reduce.h"
#include "setup/terms.h"

#include <string.h>

/* A side that changes is looked at this often, besides at the start. */
enum { LOOKS = 64 };

/* Gas slides along a face if it meets it at less than this angle, in radians. */
static const double SLIDING = 0.05;

typedef struct {
    MPI_Comm comm;
    const setup *setup;
    int place;
    index_box cells;
    double time;
    int sought; /* if not -1, the scan is for the cells that may choose this state at any time */
    double level[MAX_STATES]; /* a cell belongs to its state's set if its strength is above this */
    /* Maxima, as doubles for the reduction. */
    struct {
        double width[MAX_STATES], strength[MAX_STATES], negated_strength[MAX_STATES];
        double negated_time[MAX_STATES]; /* of the first look that found the state */
        double failed;                   /* the run will name the fault, if it gets there */
    } found;
} scan;

typedef struct {
    int state; /* -1 for none */
    double strength;
    primitive flow; /* for a term alone */
} sample;

static bool is_term(int place) {
    return place > PLACE_INITIAL;
}

static term term_of(int place) {
    return place == PLACE_INTERIOR ? TERM_INTERIOR : TERM_INJECTION;
}

static double strength_of(const scan *w, primitive flow) {
    if (w->place == PLACE_INITIAL)
        return flow.p;
    const side where = (side)w->place;
    const conserved u = primitive_to_conserved(w->setup->gas, flow);
    const double momentum[VELOCITY_COMPONENTS] = {u.mx, u.my, u.mz};
    return fmax((side_is_upper(where) ? -1 : 1) * momentum[side_axis(where)], 0);
}

/* Interval arithmetic cannot miss a pulse, however brief or late. */
static sample sample_all_times(const scan *w, const point_row *points, int k) {
    spacetime_box within = {
        .time = {.low = w->setup->time.start, .high = 1e30 * w->setup->time.end}};
    for (axis a = AXIS_X; a < AXES; a++)
        within.at[a] = (value_range){.low = points->at[a][k], .high = points->at[a][k]};
    const value_range choices =
        is_term(w->place) ? setup_term_enclose(w->setup, term_of(w->place), &within, 1).range
                          : setup_boundary_enclose(w->setup, (side)w->place, &within, 1).range;
    return (sample){.state = w->sought < choices.low || w->sought > choices.high ? -1 : w->sought};
}

static void sample_term(scan *w, const point_row *points, sample *samples) {
    double rates[ROW_POINTS];
    point_state states[ROW_POINTS];
    const rap_status status =
        setup_term_states_row(w->setup, term_of(w->place), points, rates, states, NULL);
    if (status != RAP_OK)
        w->found.failed = 1;
    for (int k = 0; k < points->count; k++)
        samples[k] =
            status == RAP_OK && rates[k] > 0
                ? (sample){.state = states[k].index, .strength = rates[k], .flow = states[k].flow}
                : (sample){.state = -1};
}

static void sample_row(scan *w, const point_row *points, sample *samples) {
    if (w->sought >= 0) {
        for (int k = 0; k < points->count; k++)
            samples[k] = sample_all_times(w, points, k);
        return;
    }
    if (is_term(w->place)) {
        sample_term(w, points, samples);
        return;
    }
    const bool initial = w->place == PLACE_INITIAL;
    boundary_kind kinds[ROW_POINTS];
    point_state states[ROW_POINTS];
    const rap_status status =
        initial ? setup_initial_row(w->setup, points, states, NULL)
                : setup_boundary_row(w->setup, (side)w->place, points, kinds, states, NULL);
    if (status != RAP_OK)
        w->found.failed = 1;
    for (int k = 0; k < points->count; k++)
        samples[k] =
            status == RAP_OK && (initial || kinds[k] == BOUNDARY_STATE)
                ? (sample){.state = states[k].index, .strength = strength_of(w, states[k].flow)}
                : (sample){.state = -1};
}

static sample sample_at(scan *w, cell_index c) {
    const point_row point = point_row_of(mesh_cell_centre(&w->setup->mesh, c), w->time);
    sample found = {.state = -1};
    sample_row(w, &point, &found);
    return found;
}

static bool belongs(const scan *w, sample found, int state) {
    return found.state == state && found.strength > w->level[state];
}

/* The cell of the mesh whose image has that index. */
static int fold(const setup *s, axis a, int64_t index) {
    const int64_t n = s->mesh.cells[a];
    const int64_t period = s->periodic[a] ? n : 2 * n;
    const int64_t phase = (index % period + period) % period;
    return (int)(phase < n ? phase : period - 1 - phase);
}

static int width_at(scan *w, cell_index c, int state) {
    int least = RESOLVED_WIDTH;
    for (axis a = AXIS_X; a < AXES; a++) {
        if (!mesh_extends(&w->setup->mesh, a) ||
            (w->place < SIDES && a == side_axis((side)w->place)))
            continue;
        int width = 1;
        for (int sign = -1; sign <= 1; sign += 2) {
            cell_index next = c;
            for (int64_t step = sign; width < least; step += sign, width++) {
                next.at[a] = fold(w->setup, a, c.at[a] + step);
                if (!belongs(w, sample_at(w, next), state))
                    break;
            }
        }
        least = width;
    }
    return least;
}

static void raise_to(double *most, double value) {
    *most = value > *most ? value : *most;
}

static void scan_cells(scan *w, index_box share) {
    point_row row = {.time = w->time};
    sample samples[ROW_POINTS] = {0};
    FOR_EACH_CELL (c, share) {
        const int point = point_row_follow(&row, &w->setup->mesh, share, c);
        if (point == 0)
            sample_row(w, &row, samples);
        const sample found = samples[point];
        const int k = found.state;
        if (k < 0 || !belongs(w, found, k))
            continue;
        raise_to(&w->found.strength[k], found.strength);
        raise_to(&w->found.negated_strength[k], -found.strength);
        raise_to(&w->found.negated_time[k], -w->time);
        if (w->found.width[k] < RESOLVED_WIDTH)
            raise_to(&w->found.width[k], width_at(w, c, k));
    }
}

static index_box share_of(MPI_Comm comm, index_box cells) {
    int rank = 0;
    int size = 0;
    MPI_Comm_rank(comm, &rank);
    MPI_Comm_size(comm, &size);
    const axis a = box_longest_axis(cells);
    const int first = (int)((int64_t)cells.cells[a] * rank / size);
    const int end = (int)((int64_t)cells.cells[a] * (rank + 1) / size);
    return box_slice(cells, a, cells.first[a] + first, end - first);
}

static bool changes(const scan *w) {
    if (is_term(w->place))
        return setup_term_varies_in_time(w->setup, term_of(w->place));
    return w->place != PLACE_INITIAL && setup_boundary_varies_in_time(w->setup, (side)w->place);
}

/* A term mostly acts in a small part of the mesh. */
// NOLINTNEXTLINE(misc-no-recursion): each call halves the box
static void scan_where_needed(scan *w, index_box cells) {
    if (!is_term(w->place) || w->sought >= 0 || box_size(cells) <= ROW_POINTS) {
        scan_cells(w, cells);
        return;
    }
    const spacetime_box within = spacetime_of_cells(&w->setup->mesh, cells, w->time, w->time);
    if (!setup_term_may_act(w->setup, term_of(w->place), &within))
        return;
    scan_where_needed(w, box_half(cells, false));
    scan_where_needed(w, box_half(cells, true));
}

/* Collective. */
static void scan_place(scan *w) {
    memset(&w->found, 0, sizeof w->found);
    for (int k = 0; k < MAX_STATES; k++)
        w->found.negated_strength[k] = w->found.negated_time[k] = -INFINITY;
    const index_box share = share_of(w->comm, w->cells);
    const double start = w->setup->time.start;
    for (int look = 0; look <= (changes(w) && w->sought < 0 ? LOOKS : 0); look++) {
        w->time = start + (w->setup->time.end - start) * look / LOOKS;
        scan_where_needed(w, share);
    }
    reduce_max(w->comm, (double *)&w->found, sizeof w->found / sizeof(double));
}

/* Of a held cell's faces to free cells, those that its gas crosses outwards or slides along. */
enum { FACES_MOUTH, FACES_FLANK, FACE_KINDS };

static void count_faces(scan *w, cell_index c, primitive flow, int64_t faces[FACE_KINDS]) {
    const mesh *m = &w->setup->mesh;
    const double u[AXES] = {flow.ux, flow.uy, flow.uz};
    double u2 = 0;
    for (axis a = AXIS_X; a < AXES; a++)
        u2 += mesh_extends(m, a) ? u[a] * u[a] : 0;
    if (u2 / (1 + u2) <= sound_speed_squared(eos_thermal(w->setup->gas, flow.p / flow.rho)))
        return;
    for (side where = SIDE_LEFT; where < SIDES; where++) {
        const axis a = side_axis(where);
        const int sign = side_is_upper(where) ? 1 : -1;
        cell_index next = c;
        next.at[a] = fold(w->setup, a, c.at[a] + sign);
        if (next.at[a] == c.at[a] || sample_at(w, next).state >= 0)
            continue;
        const double outwards = sign * u[a] / sqrt(u2);
        faces[FACES_MOUTH] += outwards > SLIDING;
        faces[FACES_FLANK] += fabs(outwards) <= SLIDING;
    }
}

/* Collective. */
static double flank_share(scan *w, int state) {
    const index_box share = share_of(w->comm, w->cells);
    w->time = -w->found.negated_time[state];
    point_row row = {.time = w->time};
    sample samples[ROW_POINTS] = {0};
    int64_t faces[FACE_KINDS] = {0};
    FOR_EACH_CELL (c, share) {
        const int point = point_row_follow(&row, &w->setup->mesh, share, c);
        if (point == 0)
            sample_row(w, &row, samples);
        if (samples[point].state == state)
            count_faces(w, c, samples[point].flow, faces);
    }
    reduce_count(w->comm, faces, FACE_KINDS);
    return faces[FACES_MOUTH] > 0
               ? (double)faces[FACES_FLANK] / (double)(faces[FACES_FLANK] + faces[FACES_MOUTH])
               : 0;
}

/* Collective. False if nothing can be said of the place. */
static bool measure_place(scan *w, coverage *result) {
    for (int k = 0; k < MAX_STATES; k++)
        w->level[k] = -INFINITY;
    scan_place(w);
    if (w->found.failed > 0)
        return false;
    bool any_peak = false;
    for (int k = 0; k < MAX_STATES; k++) {
        result->of[k][w->place].state = (int)w->found.width[k];
        if (w->place == PLACE_INTERIOR && w->found.width[k] > 0)
            result->flanks[k] = flank_share(w, k);
        const double most = w->found.strength[k];
        const double least = -w->found.negated_strength[k];
        const bool has_peak = most > 2 * least;
        w->level[k] = has_peak ? least + (most - least) / 10 : INFINITY;
        any_peak |= has_peak;
    }
    if (any_peak)
        scan_place(w);
    for (int k = 0; any_peak && k < MAX_STATES; k++)
        result->of[k][w->place].peak = (int)w->found.width[k];
    return true;
}

/* Collective. A bound on the width of a state that a side chose at none of the times looked at. */
static int width_at_any_time(scan *w, int state) {
    w->sought = state;
    w->level[state] = -INFINITY;
    scan_place(w);
    return (int)w->found.width[state];
}

bool place_offers(state_listing state, int place) {
    if (is_term(place))
        return place == PLACE_INTERIOR ? state.in_interior : state.in_injection;
    return place == PLACE_INITIAL ? state.in_initial : state.in_side[place];
}

static bool is_in_use(const setup *s, int place) {
    if (is_term(place))
        return setup_has_term(s, term_of(place));
    return place == PLACE_INITIAL ? !s->initial_file : setup_boundary_is_open(s, (side)place);
}

void coverage_measure(MPI_Comm comm, const setup *s, int64_t most_cells, coverage *found) {
    *found = (coverage){0};
    const index_box all = mesh_box(&s->mesh);
    for (int place = 0; place < PLACES; place++) {
        const bool inside = place >= SIDES;
        if (!is_in_use(s, place))
            continue;
        scan w = {.comm = comm,
                  .setup = s,
                  .place = place,
                  .sought = -1,
                  .cells = inside ? all : box_ghosts(all, (side)place, GHOSTS)};
        const bool known = (!inside || box_size(all) <= most_cells) && measure_place(&w, found);
        for (int k = 0; k < setup_state_count(s); k++) {
            int *width = &found->of[k][place].state;
            if (*width == 0 && (!known || changes(&w)) &&
                place_offers(setup_state_listing(s, k), place))
                *width = known ? width_at_any_time(&w, k) : RESOLVED_WIDTH;
        }
    }
}
