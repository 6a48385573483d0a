#include "solver/forcing.h"

#include "base/metric.h"
#include "grid/cells.h"
#include "grid/term_fields.h"

#include <stdlib.h>

/* At a CFL number of 0.4, an Euler step changes a cell's heat or rapidity by a tenth at most. */
#define CHANGE_PACE 4.0
/* And the speed that gravity adds in one takes the gas a twenty-fifth of a cell in the next. */
#define FALL_PACE 2.0

struct forcing {
    const setup *setup;
    const scheme *method;
    running_sum (*sums)[BUDGETS];
    patch_terms fields;
    term_summary summaries[TERMS];
    int stages;
    double weights[MOST_STAGES + 1]; /* of each stage's Euler step in the step's result, and 1 */
    bool within_step;
    struct {
        const double *origin;
        double time;
    } prepared;
    rap_error fault; /* empty if there is none */
};

_Static_assert((int)GAINS == BUDGETS && (int)GAIN_D == BUDGET_D, "a gain is that of a budget");

double forcing_bytes(const setup *s, const int cells[AXES]) {
    double bytes = 0;
    for (term k = 0; k < TERMS; k++)
        bytes += setup_has_term(s, k) ? (double)field_bytes(cells, term_planes(s, k)) : 0;
    for (account k = 0; k < ACCOUNTS; k++)
        bytes += setup_has_account(s, k) ? (double)field_bytes(cells, GAINS) : 0;
    return bytes;
}

bool forcing_open(forcing **result, const setup *s, scheme *method,
                  running_sum sums[ACCOUNTS][BUDGETS]) {
    *result = NULL;
    method->terms = NULL;
    if (!setup_has_account(s, ACCOUNT_INTERIOR) && !setup_has_account(s, ACCOUNT_SOURCE))
        return true;
    forcing *f = *result = calloc(1, sizeof *f);
    if (!f)
        return false;
    const integrator *stepper = integrator_of(s->scheme.integrator);
    *f = (forcing){.setup = s, .method = method, .sums = sums, .stages = stepper->stages};
    integrator_weights(stepper, f->weights);
    for (int k = 0; k < f->stages; k++)
        f->weights[k] *= stepper->ssp_coefficient;
    f->weights[f->stages] = 1;
    method->terms = &f->fields;
    bool fits = true;
    for (term k = 0; k < TERMS; k++)
        if (setup_has_term(s, k))
            fits &= sparse_field_open(&f->fields.terms[k], method->patch, term_planes(s, k));
    for (account k = 0; k < ACCOUNTS; k++)
        if (setup_has_account(s, k))
            fits &= sparse_field_open(&f->fields.gains[k], method->patch, GAINS);
    return fits;
}

void forcing_free(forcing *f) {
    for (term k = 0; f && k < TERMS; k++)
        sparse_field_free(&f->fields.terms[k]);
    for (account k = 0; f && k < ACCOUNTS; k++)
        sparse_field_free(&f->fields.gains[k]);
    free(f);
}

static bool has(const forcing *f, term which) {
    return f && f->fields.terms[which].spans;
}

/* Keeps the first fault. */
static void update(forcing *f, term which, const field *state, double time) {
    if (has(f, which) && !f->fault.message[0])
        (void)term_field_update(f->setup, f->method, which, state, time, &f->summaries[which],
                                &f->fault);
}

/* Heating of the position alone changes little within a step that follows it, and is paced only
 * between steps. Returns the pace of the heating. */
static double update_sources(forcing *f, const field *state, double time) {
    for (term k = 0; k < TERMS; k++)
        if (term_account(k) == ACCOUNT_SOURCE)
            update(f, k, state, time);
    f->prepared.origin = state->origin;
    f->prepared.time = time;
    const bool paces =
        has(f, TERM_HEATING) && (!f->within_step || setup_heating_uses_flow(f->setup) ||
                                 setup_term_varies_in_time(f->setup, TERM_HEATING));
    return paces ? CHANGE_PACE * f->method->kernels->pace_heating(f->method, state) : 0;
}

/* A maximum over the axes, so that it does not matter which patch holds which extreme. */
static double gravity_pace(const forcing *f) {
    double pace = 0;
    for (axis a = AXIS_X; a < AXES; a++) {
        const double g = f->summaries[TERM_GRAVITY].strongest[a];
        pace = fmax(pace, CHANGE_PACE * g);
        if (mesh_extends(&f->method->mesh, a))
            pace = fmax(pace, FALL_PACE * sqrt(g / f->method->least_width[a]));
    }
    return pace;
}

rap_status forcing_prepare(forcing *f, const field *state, double time, speed_bounds *bounds,
                           state_range *range, rap_error *error) {
    /* The caller names an inadmissible cell, which the heating would only find to be NaN. */
    if (!f || bounds->inadmissible > 0)
        return RAP_OK;
    const double heating = update_sources(f, state, time);
    if (f->fault.message[0]) {
        error_write(error, "%s", f->fault.message);
        f->fault.message[0] = '\0';
        return RAP_BAD_INPUT;
    }
    bounds->pace = fmin(fmax(heating, gravity_pace(f)), scheme_rate(f->method, bounds_of_light()));
    /* An injected density is arbitrary without its rate, so it has no say in the density unit. */
    f->summaries[TERM_INJECTION].range.rho = 0;
    for (term k = 0; k < TERMS; k++)
        if (f->summaries[k].evaluated)
            state_range_merge(range, &f->summaries[k].range, f->setup->tracers);
    return RAP_OK;
}

static void drop_gains(forcing *f) {
    for (account k = 0; k < ACCOUNTS; k++)
        if (f->fields.gains[k].spans)
            sparse_field_clear(&f->fields.gains[k]);
    f->within_step = false;
}

void forcing_reset(forcing *f) {
    if (!f)
        return;
    drop_gains(f);
    memset(f->summaries, 0, sizeof f->summaries);
}

/* An earlier try may have left its gains, and the sources of another stage. */
void forcing_begin_step(forcing *f, const field *state, double time) {
    if (!f)
        return;
    drop_gains(f);
    if (f->prepared.origin != state->origin || f->prepared.time != time)
        (void)update_sources(f, state, time);
}

/* A stage's result enters the step's only through the next Euler step, and so has its weight. */
void forcing_await_stage(forcing *f, int stage_index, double time) {
    if (!f)
        return;
    f->fields.weights[ACCOUNT_SOURCE] = f->weights[stage_index];
    f->fields.weights[ACCOUNT_INTERIOR] = f->weights[stage_index + 1];
    f->within_step = stage_index + 1 < f->stages;
    update(f, TERM_INTERIOR, NULL, time);
}

static void hold_cell(const forcing *f, const field *state, cell_index c) {
    const field *held = &f->fields.terms[TERM_INTERIOR].values;
    const field *gains = &f->fields.gains[ACCOUNT_INTERIOR].values;
    if (*field_at(held, PLANE_D, c) == 0)
        return;
    *field_at(gains, GAIN_D, c) += *field_at(held, PLANE_D, c) - *field_at(state, PLANE_D, c);
    *field_at(gains, GAIN_E, c) += *field_at(held, PLANE_E, c) - *field_at(state, PLANE_E, c);
    for (int plane = 0; plane < state->planes; plane++)
        *field_at(state, plane, c) = *field_at(held, plane, c);
}

void forcing_hold(forcing *f, const field *state, double time, speed_bounds *bounds) {
    if (!has(f, TERM_INTERIOR))
        return;
    update(f, TERM_INTERIOR, NULL, time);
    FOR_EACH_CELL (row, box_rows(field_box(state))) {
        const row_span span = *span_at(&f->fields.terms[TERM_INTERIOR], row);
        for (cell_index c = row; c.at[AXIS_X] < span.end; c.at[AXIS_X]++)
            hold_cell(f, state, c);
        row_span *gaining = span_at(&f->fields.gains[ACCOUNT_INTERIOR], row);
        *gaining = span_union(*gaining, span);
    }
    *bounds = f->method->kernels->recover(f->method, state, true);
}

/* Each cell's share is rounded, the same on any rank, and the rest is exact. Leaves zeros. */
static void book_row(const forcing *f, account which, cell_index row, row_span span) {
    const scheme *method = f->method;
    const bool uniform = mesh_is_uniform_plane(&method->mesh);
    double across = 1;
    for (axis a = uniform ? AXIS_X : AXIS_X + 1; a < AXES; a++)
        across *= uniform ? mesh_spacing(&method->mesh, a)
                          : metric_plane(method->metric[a], METRIC_WEIGHT)[row.at[a]];
    const double *along = uniform ? NULL : metric_plane(method->metric[AXIS_X], METRIC_WEIGHT);
    const bool has_mass = which == ACCOUNT_INTERIOR || has(f, TERM_INJECTION);
    for (budget what = has_mass ? BUDGET_D : BUDGET_E; what < BUDGETS; what++) {
        double *gains = field_at(&f->fields.gains[which].values, (int)what, row);
        for (int i = span.first; i < span.end; i++)
            gains[i] *= along ? along[i] * across : across;
        running_sum_add_all(&f->sums[which][what], gains + span.first, span.end - span.first);
        memset(gains + span.first, 0, (size_t)(span.end - span.first) * sizeof *gains);
    }
}

void forcing_book(forcing *f) {
    for (account k = 0; f && k < ACCOUNTS; k++) {
        const sparse_field *gains = &f->fields.gains[k];
        if (!gains->spans)
            continue;
        const index_box rows = box_rows(field_box(&gains->values));
        FOR_EACH_CELL (row, rows)
            if (span_at(gains, row)->end > 0)
                book_row(f, k, row, *span_at(gains, row));
        memset(gains->spans, 0, (size_t)box_size(rows) * sizeof *gains->spans);
    }
}
