/* Each cell takes a convex combination of rho, W v, p and the tracers of the file's cells round its
 * centre, so it is admissible and has no new extreme. No rank holds more of the file than an equal
 * share, for the totals, or the box that its patch covers. */
#include "run/remap.h"

#include "base/metric.h"
#include "grid/labels.h"
#include "grid/reduce.h"
#include "io/file_mesh.h"
#include "io/initial_file.h"

#include <stdlib.h>

/* As a snapshot orders them, without W. */
enum { AT_RHO, AT_VELOCITY, AT_P = AT_VELOCITY + VELOCITY_COMPONENTS, AT_TRACERS };

/* The variables on a box of cells, one after another. */
typedef struct {
    index_box box;
    double *values;
} block;

typedef struct {
    const grid *grid;
    const setup *setup;
    int variables;
    file_mesh from;
    grid view; /* the file's mesh, and the box that this rank is reading */
    initial_file file;
    block source, result;
    running_sum totals[BUDGETS]; /* of the file */
    running_sum added[BUDGETS];  /* in the cells beyond it */
    int64_t outside;             /* how many those are */
} remap;

static double *variable_at(const block *b, int variable, cell_index c) {
    return b->values + variable * box_size(b->box) + box_offset(b->box, c);
}

/* Collective. */
static rap_status allocate(const remap *r, index_box box, block *b, rap_error *error) {
    free(b->values);
    *b = (block){.box = box, .values = calloc(box_size(box) * r->variables + 1, sizeof(double))};
    return reduce_status(r->grid->comm,
                         b->values ? RAP_OK : FAIL(error, RAP_FAILED, "out of memory"), error);
}

static primitive flow_of(const double *variables) {
    return (primitive){.rho = variables[AT_RHO],
                       .ux = variables[AT_VELOCITY + AXIS_X],
                       .uy = variables[AT_VELOCITY + AXIS_Y],
                       .p = variables[AT_P]};
}

/* Gathers a cell of the source, whose velocity becomes W v. False if it is unphysical. */
static bool gather(const remap *r, cell_index c, double *variables) {
    double squared = 0, sum = 0;
    for (int k = 0; k < r->variables; k++) {
        sum += variables[k] = *variable_at(&r->source, k, c);
        squared += k >= AT_VELOCITY && k < AT_P ? variables[k] * variables[k] : 0;
    }
    const double lorentz = 1 / sqrt(1 - squared);
    for (int k = AT_VELOCITY; k < AT_P; k++)
        variables[k] *= lorentz;
    return variables[AT_RHO] > 0 && variables[AT_P] > 0 && isfinite(sum + lorentz);
}

/* Collective. The checksums hold only if the ranks' boxes tile the file. */
static rap_status read_source(remap *r, index_box box, bool tiles, rap_error *error) {
    r->view.patch = box_size(box) > 0 ? box : (index_box){.cells = {0}};
    r->file.checksum_count *= tiles;
    TRY(allocate(r, r->view.patch, &r->source, error));
    for (int k = 0; k < r->variables; k++)
        TRY(initial_file_read(&r->file, k < AT_TRACERS ? k : k + 1,
                              r->source.values + k * box_size(box), error));
    return RAP_OK;
}

static void add_cell(const remap *r, const double *variables, double volume,
                     running_sum totals[BUDGETS]) {
    const conserved u = primitive_to_conserved(r->setup->gas, flow_of(variables));
    running_sum_add(&totals[BUDGET_D], volume * u.D);
    running_sum_add(&totals[BUDGET_E], volume * u.E);
}

static rap_status add_totals(remap *r, rap_error *error) {
    FOR_EACH_CELL (c, r->source.box) {
        double variables[AT_TRACERS + MAX_TRACERS] = {0}, volume = 1;
        if (!gather(r, c, variables))
            return FAIL(error, RAP_BAD_INPUT,
                        "%s: its %s is unphysical; rho and p must be positive, the speed below 1, "
                        "and all finite",
                        r->setup->initial_file, label_cell(&r->from.mesh, c).text);
        for (axis a = AXIS_X; a < AXES; a++)
            volume *= r->from.weights[a][c.at[a]];
        add_cell(r, variables, volume, r->totals);
    }
    return RAP_OK;
}

/* Collective. Also checks every cell of the file. */
static rap_status sum_file(remap *r, rap_error *error) {
    const index_box all = mesh_box(&r->from.mesh);
    const axis a = box_longest_axis(all);
    const int first = (int)((int64_t)all.cells[a] * r->grid->rank / r->grid->size);
    const int end = (int)((int64_t)all.cells[a] * (r->grid->rank + 1) / r->grid->size);
    TRY(read_source(r, box_slice(all, a, first, end - first), true, error));
    TRY(reduce_status(r->grid->comm, add_totals(r, error), error));
    reduce_running_sums(r->grid->comm, r->totals, BUDGETS);
    return RAP_OK;
}

/* Where a centre of the new mesh lies among the file's. */
typedef struct {
    index_box cells;    /* one or two along each axis */
    double upper[AXES]; /* the share of the second */
    /* Between an axis, origin or pole and the first centre, the velocity across it falls to 0. */
    double across[AXES];
    double polar_angle; /* if the geometry changes */
    bool is_outside;
} stencil;

static void place_along(const mesh *m, axis a, double position, stencil *s) {
    s->cells = box_slice(s->cells, a, 0, 1);
    s->across[a] = 1;
    if (!mesh_extends(m, a))
        return;
    s->is_outside |= position < m->min[a] || position > m->max[a];
    const int own = mesh_locate(m, a, position, 0);
    const double centre = mesh_centre(m, a, own);
    const bool is_above = position > centre;
    const int other = own + (is_above ? 1 : -1), first = is_above ? own : other;
    s->cells.first[a] = own;
    if (other < 0 || other == m->cells[a]) {
        const double face = mesh_face(m, a, own + is_above);
        if (mesh_side_is_singular(m, side_of(a, is_above)))
            s->across[a] = (position - face) / (centre - face);
    } else if (position != centre) {
        const double low = mesh_centre(m, a, first);
        s->cells = box_slice(s->cells, a, first, 2);
        s->upper[a] = (position - low) / (mesh_centre(m, a, first + 1) - low);
    }
}

static stencil stencil_of(const remap *r, cell_index c) {
    const mesh *m = &r->from.mesh;
    mesh_point point = mesh_cell_centre(&r->grid->mesh, c);
    const double x = point.at[AXIS_X], y = point.at[AXIS_Y];
    stencil s = {.is_outside = false};
    if (m->geometry != r->grid->mesh.geometry) {
        const bool is_spherical = m->geometry == GEOMETRY_SPHERICAL;
        s.polar_angle = is_spherical ? atan2(x, y) : y;
        point.at[AXIS_X] = is_spherical ? hypot(x, y) : x * sin(y);
        point.at[AXIS_Y] = is_spherical ? s.polar_angle : x * cos(y);
    }
    for (axis a = AXIS_X; a < AXES; a++)
        place_along(m, a, point.at[a], &s);
    return s;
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
        double share = 1, corner[AT_TRACERS + MAX_TRACERS] = {0};
        for (axis a = AXIS_X; a < AXES; a++)
            share *= c.at[a] == s->cells.first[a] ? 1 - s->upper[a] : s->upper[a];
        (void)gather(r, c, corner);
        for (int k = 0; k < r->variables; k++)
            variables[k] += share * corner[k];
    }
    double *u = variables + AT_VELOCITY;
    for (axis a = AXIS_X; a < AXES; a++)
        u[a] *= s->across[a];
    if (r->from.mesh.geometry == r->grid->mesh.geometry)
        return;
    /* From (r, theta) to (R, z) is a reflection, and so its own inverse. */
    const double sine = sin(s->polar_angle), cosine = cos(s->polar_angle), along = u[AXIS_X];
    u[AXIS_X] = along * sine + u[AXIS_Y] * cosine;
    u[AXIS_Y] = along * cosine - u[AXIS_Y] * sine;
}

/* A cell at a time, since the formulas need not hold where the file does. */
static rap_status evaluate(const remap *r, cell_index c, double *variables, rap_error *error) {
    const point_row point = point_row_of(mesh_cell_centre(&r->grid->mesh, c), r->setup->time.start);
    point_state state;
    TRY(setup_initial_row(r->setup, &point, &state, error));
    variables[AT_RHO] = state.flow.rho;
    variables[AT_VELOCITY + AXIS_X] = state.flow.ux;
    variables[AT_VELOCITY + AXIS_Y] = state.flow.uy;
    variables[AT_P] = state.flow.p;
    memcpy(variables + AT_TRACERS, state.tracers, r->setup->tracers * sizeof *variables);
    return RAP_OK;
}

static void count_outside(remap *r, cell_index c, const double *variables) {
    double volume = 1;
    for (axis a = AXIS_X; a < AXES; a++)
        volume *= mesh_weight(&r->grid->mesh, a, c.at[a]);
    add_cell(r, variables, volume, r->added);
    r->outside++;
}

static rap_status fill_result(remap *r, rap_error *error) {
    FOR_EACH_CELL (c, r->result.box) {
        const stencil s = stencil_of(r, c);
        double variables[AT_TRACERS + MAX_TRACERS] = {0};
        if (comes_from_formulas(r, &s))
            TRY(evaluate(r, c, variables, error));
        else
            interpolate(r, &s, variables);
        if (s.is_outside)
            count_outside(r, c, variables);
        const double lorentz = lorentz_factor(flow_of(variables));
        for (int k = 0; k < r->variables; k++)
            *variable_at(&r->result, k, c) =
                variables[k] / (k >= AT_VELOCITY && k < AT_P ? lorentz : 1);
    }
    return RAP_OK;
}

static rap_status lend_result(void *context, quantity what, double *values, rap_error *error) {
    (void)error;
    const block *b = context;
    const int variable = what >= QUANTITY_TRACER ? AT_TRACERS + (int)(what - QUANTITY_TRACER)
                                                 : AT_RHO + (int)(what - QUANTITY_RHO);
    memcpy(values, b->values + variable * box_size(b->box), box_size(b->box) * sizeof *values);
    return RAP_OK;
}

static rap_status transfer(remap *r, solver *v, rap_error *error) {
    TRY(sum_file(r, error));
    TRY(read_source(r, needed_box(r), false, error));
    TRY(allocate(r, r->grid->patch, &r->result, error));
    TRY(reduce_status(r->grid->comm, fill_result(r, error), error));
    reduce_running_sums(r->grid->comm, r->added, BUDGETS);
    reduce_count(r->grid->comm, &r->outside, 1);
    return solver_start_from(v, lend_result, &r->result, error);
}

static void write_report(const remap *r, solver *v, rap_error *report) {
    const solver_totals now = solver_reduce_totals(v);
    const double D = running_sum_value(&r->totals[BUDGET_D]);
    const double E = running_sum_value(&r->totals[BUDGET_E]);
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
                    100 * ((now.D - running_sum_value(&r->added[BUDGET_D])) / D - 1),
                    100 * ((now.E - running_sum_value(&r->added[BUDGET_E])) / E - 1));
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
    remap r = {.grid = g, .setup = s, .variables = AT_TRACERS + s->tracers};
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
    free(r.source.values);
    free(r.result.values);
    file_mesh_free(&r.from);
    return status;
}
