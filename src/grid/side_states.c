#include "grid/side_states.h"

#include "grid/cells.h"

#include <stdlib.h>

bool side_states_open(side_states *ghosts, const setup *s, patch own, side where) {
    *ghosts = (side_states){.where = where, .faces = (int)box_size(box_skin(own, where, 1))};
    int row[AXES];
    for (axis a = AXIS_X; a < AXES; a++)
        row[a] = a == AXIS_X ? GHOSTS * ghosts->faces : 1;
    ghosts->kinds = calloc((size_t)row[AXIS_X], sizeof *ghosts->kinds);
    ghosts->states = field_new(row, setup_planes(s));
    return ghosts->kinds && ghosts->states.memory;
}

void side_states_free(side_states *ghosts) {
    free(ghosts->kinds);
    field_free(&ghosts->states);
}

/* A ghost with no prescribed state repeats one that has, so that the row is recovered whole. */
static void recover_prescribed(side_states *ghosts, const scheme *method, int prescribed) {
    for (int plane = 0; plane < ghosts->states.planes; plane++) {
        double *row = field_row(&ghosts->states, plane, 0);
        for (int k = 0; k < GHOSTS * ghosts->faces; k++)
            if (ghosts->kinds[k] != BOUNDARY_STATE)
                row[k] = row[prescribed];
    }
    ghosts->found = method->kernels->recover(method, &ghosts->states, false);
}

static rap_status evaluate(side_states *ghosts, const setup *s, const scheme *method, double time,
                           rap_error *error) {
    const side where = ghosts->where;
    ghosts->found = (speed_bounds){0};
    ghosts->range = state_range_empty();
    int prescribed = -1;
    int k = 0;
    point_row row = {.time = time};
    point_state states[ROW_POINTS];
    for (int depth = 1; depth <= GHOSTS; depth++) {
        const index_box layer = box_skin(box_ghosts(method->patch, where, depth), where, 1);
        FOR_EACH_CELL (c, layer) {
            const int point = point_row_follow(&row, &s->mesh, layer, c);
            if (point == 0)
                TRY(setup_boundary_row(s, where, &row, &ghosts->kinds[k], states, error));
            if (ghosts->kinds[k] == BOUNDARY_STATE) {
                field_put_state(&ghosts->states, (cell_index){.at[AXIS_X] = k}, s, &states[point]);
                state_range_include(&ghosts->range, &states[point], s->tracers);
                prescribed = k;
            }
            k++;
        }
    }
    if (prescribed >= 0)
        recover_prescribed(ghosts, method, prescribed);
    return RAP_OK;
}

rap_status side_states_update(side_states *ghosts, const setup *s, const scheme *method,
                              double time, rap_error *error) {
    if (ghosts->evaluated &&
        (ghosts->time == time || !setup_boundary_varies_in_time(s, ghosts->where)))
        return RAP_OK;
    const rap_status status = evaluate(ghosts, s, method, time, error);
    ghosts->evaluated = status == RAP_OK;
    ghosts->time = time;
    return status;
}
