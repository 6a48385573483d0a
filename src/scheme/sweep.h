/* A sweep of one strip of a slice, row by row: its window, and the fluxes of each row. Here y is
 * the axis along which the slice rises, which may be the mesh's z. */
#ifndef RAP_SCHEME_SWEEP_H
#define RAP_SCHEME_SWEEP_H

#include "scheme/cells.h"
#include "scheme/tracers.h"
#include "scheme/update.h"
#include "scheme/work.h"

typedef struct {
    lane_bounds found;
    const scheme *method;
    const stage *stage;
    axis up;           /* along which the slice rises */
    int slice, height; /* its place along the remaining axis, and its rows */
    field from, base, result,
        kept;         /* that slice of the stage's fields; without an origin if none */
    int first, width; /* the strip's columns in the patch */

    /* Rows j - 2 to j + 3 while row j is updated, and where each differs from the one below. */
    double *rows[STENCIL];
    vector_set changed[STENCIL];
    row_screening screened[STENCIL]; /* empty without the safeguards */

    face_row along_x, above; /* the faces of row j, and those between it and row j + 1 */
    double *flux_below;
    vector_set changed_below;     /* where flux_below differs from the fluxes below it */
    vector_set changed_outflow_z; /* where the next row's differs from that of the row below it */

    update_row update;            /* with the members that are the same for every row */
    uint8_t clipped[ROW_VECTORS]; /* where the last row's momentum was, as lane sets */
    limiter_counts counts;
    int64_t cold_cells;
    sweep_tally tally;
} sweep;

INLINE size_t window_row_size(int tracers) {
    return (size_t)(CELL_TRACERS + tracers) * PITCH;
}

INLINE size_t flux_row_size(int tracers) {
    return (size_t)flux_planes(tracers) * PITCH;
}

/* The idle lanes of a row's first vector have stencils that reach before the row. */
enum { LEAD = LINE };

static size_t workspace_bytes(int tracers) {
    return (LEAD + STENCIL * window_row_size(tracers) + 3 * flux_row_size(tracers) +
            EDGE_ROWS * EDGE_ROW_SIZE + SLICE_AXES * PITCH) *
           sizeof(double);
}

INLINE void sweep_open(sweep *w, const scheme *method, const stage *what) {
    *w = (sweep){.method = method, .stage = what};
    double *memory = (double *)method->workspace + LEAD + (ptrdiff_t)HALO_VECTORS * LANES;
    for (int k = 0; k < STENCIL; k++, memory += window_row_size(method->tracers))
        w->rows[k] = memory;
    w->along_x.flux = memory;
    w->above.flux = memory + flux_row_size(method->tracers);
    w->flux_below = memory + 2 * flux_row_size(method->tracers);
    memory += 3 * flux_row_size(method->tracers);
    w->along_x.edges = edges_along_x(memory);
    w->above.edges = edges_along_y(memory);
    w->along_x.side_faces = memory + EDGE_ROWS * EDGE_ROW_SIZE;
    w->above.side_faces = w->along_x.side_faces + PITCH;
    w->along_x.around.tangent = PITCH;
    w->above.around.normal = PITCH;

    const double length = what->dt * method->density_unit;
    w->update = (update_row){
        .stride = what->from->plane_stride,
        .result_weight = what->result.weight,
        .kept_weight = what->kept.weight,
        .flux_x = w->along_x.flux,
        .ignores_noise = method->options.weno == WENO_HYBRID,
        .has_outflow_z = mesh_extends(&method->mesh, AXIS_Z),
        .shape = method->mesh.geometry,
        .dt = what->dt,
        .density_unit = method->density_unit,
        .clipped = w->clipped,
        .pressure_ratio = length * scheme_rate(method, bounds_of_light()),
    };
}

/* Makes the slices rise along that axis. */
INLINE void sweep_turn(sweep *w, axis up) {
    const scheme *method = w->method;
    const stage *what = w->stage;
    w->up = up;
    w->height = method->patch.cells[up];
    const double cfl = what->dt * scheme_rate(method, what->bounds);
    face_row *rows[SLICE_AXES] = {&w->along_x, &w->above};
    for (int k = 0; k < SLICE_AXES; k++) {
        const axis a = k == AXIS_X ? AXIS_X : up;
        rows[k]->two_lambda = 2 * cfl / what->bounds.speed[a];
        rows[k]->fastest = what->bounds.speed[a];
        w->update.ratio[k] = what->dt * method->density_unit / mesh_spacing(&method->mesh, a);
    }
}

INLINE axis across_slices(const sweep *w) {
    return w->up == AXIS_Y ? AXIS_Z : AXIS_Y;
}

/* The slices that rise along z leave those faces to the others. */
INLINE bool has_faces_along_x(const sweep *w) {
    return w->up == AXIS_Y && mesh_extends(&w->method->mesh, AXIS_X);
}

/* The present slice of a field, as a field of one layer. */
INLINE field slice_of(const sweep *w, const field *f) {
    if (!f)
        return (field){.origin = NULL};
    field slice = *f;
    slice.origin += w->slice * field_step(f, across_slices(w));
    slice.row_stride = field_step(f, w->up);
    return slice;
}

INLINE int at_most(int limit, int count) {
    return count < limit ? count : limit;
}

/* The widest strip no wider than STRIP_VECTORS that splits the row evenly. */
INLINE int strip_width(int cells) {
    const int vectors = (cells + LANES - 1) / LANES;
    const int strips = (vectors + STRIP_VECTORS - 1) / STRIP_VECTORS;
    return (vectors + strips - 1) / strips * LANES;
}

/* Turns to each strip of each slice that rises along `up`, and has it visited. */
static void sweep_slices(sweep *w, axis up, void (*visit)(sweep *w)) {
    const stage *what = w->stage;
    const int nx = w->method->patch.cells[AXIS_X], width = strip_width(nx);
    sweep_turn(w, up);
    for (w->slice = 0; w->slice < w->method->patch.cells[across_slices(w)]; w->slice++) {
        w->from = slice_of(w, what->from);
        w->base = slice_of(w, what->base);
        w->result = slice_of(w, what->result.into);
        w->kept = slice_of(w, what->kept.into);
        for (w->first = 0; w->first < nx; w->first += width) {
            w->width = at_most(width, nx - w->first);
            w->changed_below = 0;
            visit(w);
        }
    }
}

INLINE void clear_fluxes_along_y(const sweep *w) {
    for (int plane = 0; plane < flux_planes(w->method->tracers); plane++) {
        for (int at = 0; at < STRIP_VECTORS * LANES; at += LANES) {
            put(w->flux_below + at, plane, splat(0));
            put(w->above.flux + at, plane, splat(0));
        }
    }
}

/* Along z if the mesh extends that way, and then along y. With no faces along y, the second sweep
 * must find their fluxes zero. */
static void sweep_patch(sweep *w, void (*visit)(sweep *w)) {
    if (HAS_VZ && mesh_extends(&w->method->mesh, AXIS_Z)) {
        sweep_slices(w, AXIS_Z, visit);
        if (!mesh_extends(&w->method->mesh, AXIS_Y))
            clear_fluxes_along_y(w);
    }
    sweep_slices(w, AXIS_Y, visit);
}

/* NULL for no field. */
INLINE double *strip_row(const sweep *w, const field *slice, int j) {
    return slice->origin ? slice->origin + j * slice->row_stride + w->first : NULL;
}

/* Where a stencil along y differs from the one a row below. */
INLINE vector_set changed_in_window(const sweep *w) {
    vector_set changed = 0;
    for (int k = 0; k < STENCIL; k++)
        changed |= w->changed[k];
    return changed;
}

INLINE vector_set held_with_halo(const sweep *w) {
    return w->up == AXIS_Y ? vectors_between(-HALO_VECTORS * LANES, w->width + GHOSTS)
                           : vectors_between(0, w->width);
}

/* Finds where row j, the window's next, differs from the row below in anything that a stage reads.
 */
INLINE void shift_changes(sweep *w, int j, bool has_below) {
    for (int k = 0; k + 1 < STENCIL; k++)
        w->changed[k] = w->changed[k + 1];
    const field *from = &w->from;
    const vector_set held = held_with_halo(w);
    w->changed[STENCIL - 1] =
        has_below ? differing_from_below(from, strip_row(w, from, j), held) : held;
    if (mesh_is_curved(&w->method->mesh, AXIS_Y))
        w->changed[STENCIL - 1] |=
            moving_sideways(from, strip_row(w, from, j), held & ~w->changed[STENCIL - 1]);
}

/* Drops the window's lowest row and adds row j. Its memory keeps the vectors that have not changed
 * in six rows. */
static void shift_window(sweep *w, int j, bool has_below) {
    double *row = w->rows[0];
    for (int k = 0; k + 1 < STENCIL; k++) {
        w->rows[k] = w->rows[k + 1];
        w->screened[k] = w->screened[k + 1];
    }
    w->rows[STENCIL - 1] = row;
    shift_changes(w, j, has_below);
    const field *from = &w->from;
    const vector_set stale = changed_in_window(w) & held_with_halo(w);
    window_load(w->method, strip_row(w, from, j), from->plane_stride, w->up, stale, row);
    w->tally.loads += __builtin_popcountll(stale);
    if (w->method->options.safeguards)
        w->screened[STENCIL - 1] =
            screen_row(w->method->options, has_faces_along_x(w), row, w->rows[STENCIL - 2],
                       w->screened[STENCIL - 2], w->changed[STENCIL - 1]);
}

INLINE const double *next_to_load(const sweep *w, int j) {
    return j + 1 < w->height ? strip_row(w, &w->from, j + 1 + GHOSTS) : NULL;
}

static void compute_fluxes(sweep *w, face_row *row, vector_set set, rows_ahead ahead) {
    const scheme *method = w->method;
    row->ahead = ahead;
    row->ahead.stride = w->update.stride;
    row->eventful &= ~set;
    w->tally.faces += __builtin_popcountll(set);
    while (set) {
        const batch faces = take_batch(&set);
        face_guards guards;
        flow_fluxes(method, row, &faces, &guards);
        for (int tracer = 0; tracer < method->tracers; tracer++)
            tracer_fluxes(method, tracer, row, &faces, &guards);
    }
}

/* Adds up the events at the row's first `faces` faces. */
static void count_events(const face_row *row, int faces, limiter_counts *counts) {
    for (vector_set set = row->eventful & vectors_between(0, faces); set; set &= set - 1) {
        const int left = faces - first_cell(set);
        const unsigned lanes = lane_set(first_lanes(left));
        const uint8_t *events = row->events[__builtin_ctzll(set)];
        counts->limited_states += __builtin_popcount(events[LIMITED_STATE] & lanes);
        counts->limited_fluxes += __builtin_popcount(events[LIMITED_FLUX] & lanes);
        counts->nonfinite_states += __builtin_popcount(events[NONFINITE_STATE] & lanes);
    }
}

/* A patch counts the face before each of its cells, and the last face of the mesh. */
INLINE bool ends_mesh(const scheme *method, axis a, int cells_so_far) {
    return method->patch.first[a] + cells_so_far == method->mesh.cells[a];
}

/* Only a curved axis changes the fluxes. */
INLINE metric_table face_metric_from(const scheme *method, axis a, int face) {
    return mesh_is_curved(&method->mesh, a) ? metric_from(method->metric[a], face)
                                            : (metric_table){.values = NULL};
}

/* Returns the cells with a face that differs from the row below. */
static vector_set fluxes_along_x(sweep *w, int j, int slot, vector_set changed) {
    const double *row = w->rows[slot];
    face_row *faces = &w->along_x;
    faces->cool = widened(w->screened[slot].cool);
    faces->uneven = widened(w->screened[slot].uneven[AXIS_X]);
    for (int k = 0; k < STENCIL; k++)
        faces->around.cell[k] = row + k - GHOSTS;
    faces->count = w->width + 1;
    faces->metric = face_metric_from(w->method, AXIS_X, w->first);
    const bool on_side[2] = {w->first == 0, w->first + w->width == w->method->patch.cells[AXIS_X]};
    const int face = w->slice * w->height + j;
    faces->on_side = 0;
    for (side where = SIDE_LEFT; where <= SIDE_RIGHT; where++) {
        const int at = side_is_upper(where) ? w->width : 0;
        if (!on_side[where])
            continue;
        mark_side(w->method, where, face, 1, faces, at);
        if (j > 0 &&
            side_face_at(w->method, where, face) != side_face_at(w->method, where, face - 1))
            changed |= (vector_set)1 << (HALO_VECTORS + at / LANES);
    }
    const vector_set set = widened(changed) & vectors_between(0, faces->count);
    find_edges(w->method, &faces->around, LEFT_CELL + RIGHT,
               widened(changed) & vectors_between(-LANES, faces->count), &faces->edges);
    compute_fluxes(w, faces, set, (rows_ahead){.read = next_to_load(w, j)});
    count_events(faces, w->width + ends_mesh(w->method, AXIS_X, w->first + w->width), &w->counts);
    if (on_side[SIDE_LEFT])
        record_side(w->method, SIDE_LEFT, faces->flux, face, 1);
    if (on_side[SIDE_RIGHT])
        record_side(w->method, SIDE_RIGHT, faces->flux + w->width, face, 1);
    return set | set >> 1;
}

/* Swaps two rows of results. The upper one is then out of date wherever the lower one was last
 * computed, so it copies those vectors, `settled`, that will not be computed again. */
static void move_up(double **below, double **above, int planes, vector_set settled) {
    double *stale = *below;
    *below = *above;
    *above = stale;
    for (; settled; settled &= settled - 1)
        for (int plane = 0; plane < planes; plane++)
            put(stale + first_cell(settled), plane,
                window_value(*below, plane, first_cell(settled)));
}

/* The faces above row j. Returns the cells of that row with a face that differs from the row below.
 */
static vector_set fluxes_along_y(sweep *w, int j) {
    face_row *faces = &w->above;
    for (int k = 0; k < STENCIL; k++)
        faces->around.cell[k] = w->rows[k];
    faces->count = w->width;
    faces->metric = face_metric_from(w->method, w->up, j + 1);
    faces->cool = w->screened[LEFT_CELL + LEFT].cool | w->screened[LEFT_CELL + RIGHT].cool;
    faces->uneven = 0;
    for (int k = 1; k < STENCIL; k++)
        faces->uneven |= w->screened[k].uneven[AXIS_Y];

    const bool on_side = j < 0 || j + 1 == w->height;
    const side where = side_of(w->up, j >= 0);
    const int face = w->slice * w->method->patch.cells[AXIS_X] + w->first;
    const vector_set side_below = faces->on_side;
    faces->on_side = 0;
    if (on_side)
        mark_side(w->method, where, face, w->width, faces, 0);

    const vector_set set =
        (changed_in_window(w) | side_below | faces->on_side) & vectors_between(0, w->width);
    const vector_set settled = w->changed_below & ~set;
    move_up(&w->flux_below, &faces->flux, flux_planes(w->method->tracers), settled);
    if (j < 0)
        find_edges(w->method, &faces->around, LEFT_CELL + LEFT, set, &faces->edges);
    if (!interpolates_at_faces(w->method->options))
        move_up(&faces->edges.before, &faces->edges.upper, COMPONENTS, settled);
    find_edges(w->method, &faces->around, LEFT_CELL + RIGHT, set, &faces->edges);
    /* The update compares the outflow along z a row ahead. */
    const int written = j + (HAS_VZ && w->up == AXIS_Y && w->update.has_outflow_z);
    const rows_ahead to_update = {.read = w->up == AXIS_Y ? strip_row(w, &w->base, j)
                                                          : next_to_load(w, j),
                                  .written = strip_row(w, &w->result, written)};
    compute_fluxes(w, faces, set, to_update);
    if (j + 1 < w->height || ends_mesh(w->method, w->up, j + 1))
        count_events(faces, w->width, &w->counts);
    if (on_side)
        record_side(w->method, where, faces->flux, face, w->width);

    const vector_set changed = set | w->changed_below;
    w->changed_below = set;
    return changed;
}

#endif
