#include "grid/term_fields.h"

#include "grid/cells.h"

#include <stdlib.h>

/* A box is halved down to this size in search of parts where the term does nothing. */
enum { LEAST_BOX = 1024 };

/* The relative change in p from which the heating's derivative is taken. */
#define PRESSURE_STEP 0x1p-10

typedef struct {
    const setup *setup;
    patch own;
    term which;
    const sparse_field *into;
    const field *state;
    term_summary *summary;
} filling;

int term_planes(const setup *s, term which) {
    if (!setup_has_term(s, which))
        return 0;
    if (which == TERM_HEATING)
        return setup_heating_uses_flow(s) ? HEATING_PLANES : PLANE_STIFFNESS;
    return which == TERM_GRAVITY ? s->velocities : setup_planes(s);
}

bool sparse_field_open(sparse_field *f, patch own, int planes) {
    f->values = field_new(own.cells, planes);
    f->spans = calloc((size_t)box_size(box_rows(own)), sizeof *f->spans);
    return f->values.memory && f->spans;
}

void sparse_field_free(sparse_field *f) {
    field_free(&f->values);
    free(f->spans);
    f->spans = NULL;
}

void sparse_field_clear(const sparse_field *f) {
    FOR_EACH_CELL (row, box_rows(field_box(&f->values))) {
        row_span *span = span_at(f, row);
        for (int plane = 0; span->end > 0 && plane < f->values.planes; plane++)
            memset(field_at(&f->values, plane, row) + span->first, 0,
                   (size_t)(span->end - span->first) * sizeof(double));
        *span = (row_span){0};
    }
}

/* Widens a row's span to the values that are not zero, of `count` from a cell on. */
static void mark(const filling *w, int plane, cell_index first, int count) {
    double *values = field_at(&w->into->values, plane, first);
    int begin = 0;
    for (; begin < count && values[begin] == 0; begin++)
        values[begin] = 0; /* a negative zero would differ from the cells outside the span */
    for (; count > begin && values[count - 1] == 0; count--)
        values[count - 1] = 0;
    row_span *span = span_at(w->into, first);
    if (begin < count)
        *span = span_union(
            *span, (row_span){.first = first.at[AXIS_X] + begin, .end = first.at[AXIS_X] + count});
}

static rap_status fill_gravity(const filling *w, const point_row *points, cell_index first,
                               rap_error *error) {
    for (axis a = AXIS_X; (int)a < w->setup->velocities; a++) {
        double *values = field_at(&w->into->values, (int)a, first);
        TRY(setup_gravity_row(w->setup, a, points, values, error));
        mark(w, (int)a, first, points->count);
        for (int k = 0; k < points->count; k++)
            w->summary->strongest[a] = greater(fabs(values[k]), w->summary->strongest[a]);
    }
    return RAP_OK;
}

static rap_status fill_heating_of_flow(const filling *w, point_row *points, cell_index first,
                                       rap_error *error) {
    const int velocities = w->setup->velocities;
    double rho[ROW_POINTS], u[VELOCITY_COMPONENTS][ROW_POINTS], p[ROW_POINTS];
    flow_row flow = {.rho = rho, .u = {u[AXIS_X], u[AXIS_Y], u[AXIS_Z]}, .p = p};
    for (int k = 0; k < w->setup->tracers; k++)
        flow.tracers[k] = field_at(w->state, tracer_plane(velocities, k), first);
    cell_index c = first;
    for (int k = 0; k < points->count; k++, c.at[AXIS_X]++) {
        const primitive gas = conserved_to_primitive(
            field_conserved(w->state, c, velocities),
            eos_thermal(w->setup->gas, *field_at(w->state, theta_plane(velocities), c)));
        rho[k] = gas.rho;
        u[AXIS_X][k] = gas.ux;
        u[AXIS_Y][k] = gas.uy;
        u[AXIS_Z][k] = gas.uz;
        p[k] = gas.p;
    }
    double *Q = field_at(&w->into->values, PLANE_HEATING, first);
    double *slope = field_at(&w->into->values, PLANE_STIFFNESS, first);
    points->flow = &flow;
    rap_status status = setup_heating_row(w->setup, points, Q, error);
    for (int k = 0; k < points->count; k++)
        p[k] *= 1 + PRESSURE_STEP;
    if (status == RAP_OK)
        status = setup_heating_row(w->setup, points, slope, error);
    points->flow = NULL;
    for (int k = 0; k < points->count; k++)
        slope[k] = (Q[k] - slope[k]) / (PRESSURE_STEP / (1 + PRESSURE_STEP) * p[k]);
    return status;
}

static rap_status fill_heating(const filling *w, point_row *points, cell_index first,
                               rap_error *error) {
    const field *values = &w->into->values;
    const rap_status status =
        values->planes > PLANE_STIFFNESS
            ? fill_heating_of_flow(w, points, first, error)
            : setup_heating_row(w->setup, points, field_at(values, PLANE_HEATING, first), error);
    for (int plane = 0; plane < values->planes; plane++)
        mark(w, plane, first, points->count);
    return status;
}

static rap_status fill_states(const filling *w, const point_row *points, cell_index first,
                              rap_error *error) {
    double rates[ROW_POINTS];
    point_state states[ROW_POINTS];
    TRY(setup_term_states_row(w->setup, w->which, points, rates, states, error));
    cell_index c = first;
    for (int k = 0; k < points->count; k++, c.at[AXIS_X]++) {
        if (rates[k] == 0)
            continue;
        field_put_state(&w->into->values, c, w->setup, &states[k]);
        for (int plane = PLANE_D; plane < theta_plane(w->setup->velocities); plane++)
            *field_at(&w->into->values, plane, c) *= rates[k];
        state_range_include(&w->summary->range, &states[k], w->setup->tracers);
        *span_at(w->into, c) = span_union(
            *span_at(w->into, c), (row_span){.first = c.at[AXIS_X], .end = c.at[AXIS_X] + 1});
    }
    return RAP_OK;
}

/* The cells are counted from the patch's first. */
static rap_status fill_cells(const filling *w, index_box cells, rap_error *error) {
    const mesh *m = &w->setup->mesh;
    point_row points = {.time = w->summary->time};
    for (int done = 0; done < cells.cells[AXIS_X]; done += ROW_POINTS) {
        const int left = cells.cells[AXIS_X] - done, begin = cells.first[AXIS_X] + done;
        points.count = left < ROW_POINTS ? left : ROW_POINTS;
        for (int k = 0; k < points.count; k++)
            points.at[AXIS_X][k] = mesh_centre(m, AXIS_X, w->own.first[AXIS_X] + begin + k);
        FOR_EACH_CELL (first, box_slice(cells, AXIS_X, begin, 1)) {
            for (axis a = AXIS_X + 1; a < AXES; a++) {
                const double centre = mesh_centre(m, a, w->own.first[a] + first.at[a]);
                for (int k = 0; k < points.count; k++)
                    points.at[a][k] = centre;
            }
            TRY(w->which == TERM_GRAVITY   ? fill_gravity(w, &points, first, error)
                : w->which == TERM_HEATING ? fill_heating(w, &points, first, error)
                                           : fill_states(w, &points, first, error));
        }
    }
    return RAP_OK;
}

/* An engine is small, so most of a patch is cleared by bounds over whole boxes. */
// NOLINTNEXTLINE(misc-no-recursion): each call halves the box
static rap_status fill_where_needed(const filling *w, index_box cells, rap_error *error) {
    index_box global = cells;
    for (axis a = AXIS_X; a < AXES; a++)
        global.first[a] += w->own.first[a];
    const spacetime_box within =
        spacetime_of_cells(&w->setup->mesh, global, w->summary->time, w->summary->time);
    if (!setup_term_may_act(w->setup, w->which, &within))
        return RAP_OK;
    if (box_size(cells) <= LEAST_BOX)
        return fill_cells(w, cells, error);
    TRY(fill_where_needed(w, box_half(cells, false), error));
    return fill_where_needed(w, box_half(cells, true), error);
}

/* Bounds pass over what is not a number, so the first evaluation looks at every cell. */
rap_status term_field_update(const setup *s, const scheme *method, term which, const field *state,
                             double time, term_summary *summary, rap_error *error) {
    const bool is_first = !summary->evaluated;
    if (!is_first && !(which == TERM_HEATING && setup_heating_uses_flow(s)) &&
        (summary->time == time || !setup_term_varies_in_time(s, which)))
        return RAP_OK;
    *summary = (term_summary){.time = time, .range = state_range_empty()};
    const filling w = {.setup = s,
                       .own = method->patch,
                       .which = which,
                       .into = &method->terms->terms[which],
                       .state = state,
                       .summary = summary};
    sparse_field_clear(w.into);
    TRY((is_first ? fill_cells : fill_where_needed)(&w, field_box(&w.into->values), error));
    summary->evaluated = true;
    return RAP_OK;
}
