/* Each cell takes a convex combination of rho, W v, p and the tracers of the file's cells round its
 * centre, so it is admissible and has no new extreme. No rank holds more of the file than an equal
 * share, for the totals, or the box that its patch covers. */
#include "run/remap.h"

#include "base/metric.h"
#include "grid/labels.h"
#include "grid/reduce.h"
#include "io/file_mesh.h"
#include "io/initial_file.h"
#include "run/quantities.h"
#include "run/stencil.h"

#include <stdlib.h>

/* A cell's variables are a snapshot's fields, but the tracers begin in the place of W. */
enum { FIRST_TRACER = FIELD_LORENTZ, MOST_VARIABLES = FIRST_TRACER + MAX_TRACERS };

enum { TOTAL_D, TOTAL_E, TOTAL_ANGULAR_MOMENTUM, TOTALS };

typedef struct {
    const grid *grid;
    const setup *setup;
    int variables;
    file_mesh from;
    grid view;      /* the file's mesh, and the box that this rank is reading */
    double *source; /* the variables on that box, one after another */
    initial_file file;
    running_sum totals[TOTALS]; /* of the file */
    running_sum taken[TOTALS];  /* in the new cells within it, if it rotates */
    running_sum added[TOTALS];  /* in those beyond it */
    int64_t outside;            /* how many those are */
} remap;

static int field_of(int variable) {
    return variable < FIRST_TRACER ? variable : variable + 1;
}

static double *source_of(const remap *r, int variable) {
    return r->source + fields_before(variable, r->setup->velocities) * box_size(r->view.patch);
}

static primitive flow_of(const double *variables) {
    return (primitive){.rho = variables[FIELD_RHO],
                       .ux = variables[FIELD_VX],
                       .uy = variables[FIELD_VY],
                       .uz = variables[FIELD_VZ],
                       .p = variables[FIELD_P]};
}

static bool is_velocity(int variable) {
    return variable >= FIELD_VX && variable <= FIELD_VZ;
}

/* Gathers a cell of the source, whose velocity becomes W v. False if it is unphysical. */
static bool gather(const remap *r, cell_index c, double *variables) {
    const int64_t offset = box_offset(r->view.patch, c);
    double squared = 0, sum = 0;
    FOR_EACH_FIELD (k, r->variables, r->setup->velocities) {
        sum += variables[k] = source_of(r, k)[offset];
        squared += is_velocity(k) ? variables[k] * variables[k] : 0;
    }
    const double lorentz = 1 / sqrt(1 - squared);
    for (int k = FIELD_VX; k <= FIELD_VZ; k++)
        variables[k] *= lorentz;
    return variables[FIELD_RHO] > 0 && variables[FIELD_P] > 0 && isfinite(sum + lorentz);
}

/* Collective. `tiles` says whether the ranks' boxes tile the file. */
static rap_status read_source(remap *r, index_box box, bool tiles, rap_error *error) {
    r->view.patch = box_size(box) > 0 ? box : (index_box){.cells = {0}};
    r->file.file.may_overlap = !tiles;
    free(r->source);
    r->source =
        calloc(patch_size(&r->view.patch) * fields_before(r->variables, r->setup->velocities) + 1,
               sizeof(double));
    TRY(reduce_status(r->grid->comm, r->source ? RAP_OK : FAIL(error, RAP_FAILED, "out of memory"),
                      error));
    FOR_EACH_FIELD (k, r->variables, r->setup->velocities)
        TRY(initial_file_read(&r->file, field_of(k), source_of(r, k), error));
    return RAP_OK;
}

static bool rotates(const remap *r) {
    return r->file.has_vz && r->from.mesh.geometry != GEOMETRY_CARTESIAN;
}

static void add_cell(const remap *r, const mesh *m, cell_index c, const double *variables,
                     double volume, running_sum totals[TOTALS]) {
    const conserved u = primitive_to_conserved(r->setup->gas, flow_of(variables));
    running_sum_add(&totals[TOTAL_D], volume * u.D);
    running_sum_add(&totals[TOTAL_E], volume * u.E);
    if (rotates(r))
        running_sum_add(&totals[TOTAL_ANGULAR_MOMENTUM],
                        volume * moment_about_axis(m->geometry, mesh_cell_centre(m, c),
                                                   (double[]){u.mx, u.my, u.mz}));
}

static rap_status add_totals(remap *r, rap_error *error) {
    FOR_EACH_CELL (c, r->view.patch) {
        double variables[MOST_VARIABLES] = {0}, volume = 1;
        if (!gather(r, c, variables))
            return FAIL(error, RAP_BAD_INPUT,
                        "%s: its %s is unphysical; rho and p must be positive, the speed below 1, "
                        "and all finite",
                        r->setup->initial_file, label_cell(&r->from.mesh, c).text);
        for (axis a = AXIS_X; a < AXES; a++)
            volume *= r->from.weights[a][c.at[a]];
        add_cell(r, &r->from.mesh, c, variables, volume, r->totals);
    }
    return RAP_OK;
}

/* Slabs across the slowest axis lie in one piece in the file, if it has one for every rank. */
static axis axis_to_share(index_box all, int ranks) {
    for (axis a = AXIS_Z; a > AXIS_X; a--)
        if (all.cells[a] >= ranks)
            return a;
    return box_longest_axis(all);
}

/* Collective. Also checks every cell of the file. */
static rap_status sum_file(remap *r, rap_error *error) {
    const index_box all = mesh_box(&r->from.mesh);
    const axis a = axis_to_share(all, r->grid->size);
    const int first = (int)((int64_t)all.cells[a] * r->grid->rank / r->grid->size);
    const int end = (int)((int64_t)all.cells[a] * (r->grid->rank + 1) / r->grid->size);
    TRY(read_source(r, box_slice(all, a, first, end - first), true, error));
    TRY(reduce_status(r->grid->comm, add_totals(r, error), error));
    reduce_running_sums(r->grid->comm, r->totals, TOTALS);
    return RAP_OK;
}

static stencil stencil_of(const remap *r, cell_index c) {
    const mesh *to = &r->grid->mesh;
    return stencil_at(&r->from.mesh, to->geometry, mesh_cell_centre(to, c));
}

static bool comes_from_formulas(const remap *r, const stencil *s) {
    return s->is_outside && setup_has_initial_state(r->setup);
}

/* The least box that holds the patch's stencils. */
static index_box needed_box(const remap *r) {
    index_box all = {.cells = {0}};
    FOR_EACH_CELL (c, r->grid->patch) {
        const stencil s = stencil_of(r, c);
        if (comes_from_formulas(r, &s))
            continue;
        all = box_size(all) > 0 ? all : s.cells;
        for (axis a = AXIS_X; a < AXES; a++) {
            const int first = (int)fmin(all.first[a], s.cells.first[a]);
            const int end =
                (int)fmax(all.first[a] + all.cells[a], s.cells.first[a] + s.cells.cells[a]);
            all = box_slice(all, a, first, end - first);
        }
    }
    return all;
}

static void interpolate(const remap *r, const stencil *s, double *variables) {
    FOR_EACH_CELL (c, s->cells) {
        const double share = stencil_share(s, c);
        double corner[MOST_VARIABLES] = {0};
        (void)gather(r, c, corner);
        for (int k = 0; k < r->variables; k++)
            variables[k] += share * corner[k];
    }
    stencil_turn(s, variables + FIELD_VX);
}

/* A cell at a time, since the formulas need not hold where the file does. */
static rap_status evaluate(const remap *r, cell_index c, double *variables, rap_error *error) {
    const point_row point = point_row_of(mesh_cell_centre(&r->grid->mesh, c), r->setup->time.start);
    point_state state;
    TRY(setup_initial_row(r->setup, &point, &state, error));
    variables[FIELD_RHO] = state.flow.rho;
    variables[FIELD_VX] = state.flow.ux;
    variables[FIELD_VY] = state.flow.uy;
    variables[FIELD_VZ] = state.flow.uz;
    variables[FIELD_P] = state.flow.p;
    memcpy(variables + FIRST_TRACER, state.tracers, r->setup->tracers * sizeof *variables);
    return RAP_OK;
}

static void count_cell(remap *r, cell_index c, const double *variables, bool is_outside) {
    double volume = 1;
    for (axis a = AXIS_X; a < AXES; a++)
        volume *= mesh_weight(&r->grid->mesh, a, c.at[a]);
    add_cell(r, &r->grid->mesh, c, variables, volume, is_outside ? r->added : r->taken);
    r->outside += is_outside;
}

static rap_status give_cell(void *context, cell_index c, double *values, rap_error *error) {
    remap *r = context;
    const stencil s = stencil_of(r, c);
    double variables[MOST_VARIABLES] = {0};
    if (comes_from_formulas(r, &s))
        TRY(evaluate(r, c, variables, error));
    else
        interpolate(r, &s, variables);
    if (s.is_outside || rotates(r))
        count_cell(r, c, variables, s.is_outside);
    const double lorentz = lorentz_factor(flow_of(variables));
    for (int k = 0; k < r->variables; k++)
        values[snapshot_quantity(field_of(k))] = variables[k] / (is_velocity(k) ? lorentz : 1);
    return RAP_OK;
}

static rap_status transfer(remap *r, solver *v, rap_error *error) {
    TRY(sum_file(r, error));
    TRY(read_source(r, needed_box(r), false, error));
    TRY(solver_start_by_cell(v, give_cell, r, error));
    reduce_running_sums(r->grid->comm, r->taken, TOTALS);
    reduce_running_sums(r->grid->comm, r->added, TOTALS);
    reduce_count(r->grid->comm, &r->outside, 1);
    return RAP_OK;
}

static void write_report(const remap *r, solver *v, rap_error *report) {
    const solver_totals now = solver_reduce_totals(v);
    const double D = running_sum_value(&r->totals[TOTAL_D]);
    const double E = running_sum_value(&r->totals[TOTAL_E]);
    error_write(report,
                "remapped %s: the total D goes from %.9g to %.9g (%+.3g%%), and E from %.9g to "
                "%.9g (%+.3g%%)",
                r->setup->initial_file, D, now.D, 100 * (now.D / D - 1), E, now.E,
                100 * (now.E / E - 1));
    if (r->outside > 0)
        error_write(report,
                    "%s; without the %lld cells beyond its mesh, D changes by %+.3g%% and E by "
                    "%+.3g%%",
                    report->message, (long long)r->outside,
                    100 * ((now.D - running_sum_value(&r->added[TOTAL_D])) / D - 1),
                    100 * ((now.E - running_sum_value(&r->added[TOTAL_E])) / E - 1));
    if (rotates(r))
        error_write(report, "%s; its angular momentum goes from %.9g to %.9g", report->message,
                    running_sum_value(&r->totals[TOTAL_ANGULAR_MOMENTUM]),
                    running_sum_value(&r->taken[TOTAL_ANGULAR_MOMENTUM]));
}

static void write_warning(const remap *r, rap_error *warning) {
    const setup *s = r->setup;
    rap_error all;
    error_write(&all, "%s%s", r->file.warning.message[0] ? "\n" : "", r->file.warning.message);
    if (r->outside > 0 && !setup_has_initial_state(s))
        error_write(&all,
                    "%s\n%lld cells lie beyond the mesh of %s, and copy its edge; to fill them "
                    "otherwise, give [initial] a state as well",
                    all.message, (long long)r->outside, s->initial_file);
    if (fabs(r->from.time - s->time.start) > 1e-6 * r->from.time)
        error_write(&all, "%s\n%s is from t = %.9g, but the run starts at time.start = %.9g",
                    all.message, s->initial_file, r->from.time, s->time.start);
    error_write(warning, "%s", all.message + (all.message[0] == '\n'));
}

rap_status remap_start(const grid *g, const setup *s, solver *v, rap_error *report,
                       rap_error *warning, rap_error *error) {
    remap r = {.grid = g, .setup = s, .variables = FIRST_TRACER + s->tracers};
    rap_status status = file_mesh_read(g->comm, s, &r.from, error);
    r.view = (grid){.comm = g->comm, .rank = g->rank, .size = g->size, .mesh = r.from.mesh};
    if (status == RAP_OK)
        status = initial_file_open(&r.view, s, &r.file, error);
    if (status == RAP_OK) {
        status = transfer(&r, v, error);
        reader_close(&r.file.file);
    }
    if (status == RAP_OK) {
        write_report(&r, v, report);
        write_warning(&r, warning);
    }
    free(r.source);
    file_mesh_free(&r.from);
    return status;
}
