#include "cli.h"

#include <math.h>
#include <stdio.h>

enum { MOST_MESHES = 64, NORMS = 2 };

typedef struct {
    int cells;
    rap_setup *setup;
    double errors[NORMS];
} level;

static rap_status parse_cells(const char *list, level *levels, int *count, rap_error *error) {
    int cells[MOST_MESHES];
    if (parse_counts("--cells", list, MOST_MESHES, cells, count, error) != RAP_OK)
        return RAP_BAD_INPUT;
    for (int k = 0; k < *count; k++) {
        if (cells[k] < 2 || (k > 0 && cells[k] == cells[k - 1]))
            return refuse(error, "each of --cells must be at least 2, and differ from the last");
        levels[k].cells = cells[k];
    }
    return RAP_OK;
}

/* The count is of cells along the first axis that has several. The others keep their proportion. */
static rap_status refine(const rap_setup *base, level *l, rap_error *error) {
    int cells[AXES];
    rap_setup_mesh_3d(base, cells, NULL, NULL);
    const double factor = (double)l->cells / cells[cells[0] > 1 ? 0 : cells[1] > 1 ? 1 : 2];
    char keys[AXES][48];
    for (int a = 0; a < AXES; a++)
        (void)snprintf(keys[a], sizeof keys[a], "mesh.n%c=%.0f", "xyz"[a],
                       cells[a] == 1 ? 1 : fmax(2, round(factor * cells[a])));
    const rap_status status = rap_setup_derive(
        base, rap_setup_axes(base), (const char *[]){keys[0], keys[1], keys[2]}, &l->setup, error);
    int ranks = 0;
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    return status == RAP_OK
               ? rap_setup_plan_3d(l->setup, ranks, (int[AXES]){0}, &(double){0}, error)
               : status;
}

/* Errors give an order only if they are of one time, and time.end may be a formula of the mesh. */
static rap_status require_one_end(const level *levels, int meshes, rap_error *error) {
    const double end = rap_setup_end_time(levels[0].setup);
    for (const level *l = levels; l < levels + meshes; l++)
        if (rap_setup_end_time(l->setup) != end)
            return refuse(error,
                          "time.end is %g on %d cells but %g on %d, and errors at different times "
                          "give no order; override it with a number",
                          end, levels[0].cells, rap_setup_end_time(l->setup), l->cells);
    return RAP_OK;
}

static rap_status require_end_reached(const level *l, const rap_simulation *flow,
                                      rap_error *error) {
    if (rap_simulation_time(flow) >= rap_setup_end_time(l->setup))
        return RAP_OK;
    return refuse(error,
                  "time.max_steps stops %d cells at t = %g, short of time.end = %g, and errors at "
                  "different times give no order; give time.max_steps=0, and an earlier time.end "
                  "for a shorter run",
                  l->cells, rap_simulation_time(flow), rap_setup_end_time(l->setup));
}

static rap_status measure(level *l, bool compared, rap_error *error) {
    rap_simulation *flow = NULL;
    rap_status status = rap_simulation_new(MPI_COMM_WORLD, l->setup, NULL, &flow, error);
    /* Measured at the start too, so that a setup with no exact solution is refused at once. */
    if (status == RAP_OK)
        status = rap_simulation_errors(flow, &l->errors[0], &l->errors[1], error);
    if (status == RAP_OK)
        status = rap_simulation_advance(flow, rap_setup_end_time(l->setup),
                                        rap_setup_max_steps(l->setup), error);
    if (status == RAP_OK && compared)
        status = require_end_reached(l, flow, error);
    if (status == RAP_OK)
        status = rap_simulation_errors(flow, &l->errors[0], &l->errors[1], error);
    rap_simulation_free(flow);
    return status;
}

/* `before` is NULL in the first row. */
static void print_row(const level *l, const level *before, bool csv) {
    if (!before)
        puts(csv ? "cells,l1_error,l1_order,linf_error,linf_order"
                 : "  cells      L1 error  order    Linf error  order");
    printf(csv ? "%d" : "%7d", l->cells);
    for (int norm = 0; norm < NORMS; norm++) {
        const double order = before ? log(before->errors[norm] / l->errors[norm]) /
                                          log((double)l->cells / before->cells)
                                    : NAN;
        printf(csv ? ",%.17g," : "  %12.5e", l->errors[norm]);
        if (isfinite(order))
            printf(csv ? "%.6f" : "  %5.2f", order);
        else if (!csv)
            printf("  %5s", "-");
    }
    putchar('\n');
    (void)fflush(stdout);
}

rap_status command_converge(int count, const char **words, rap_error *error) {
    const char *list = NULL;
    bool csv = false;
    const flag flags[] = {
        {.name = "--cells", .value = &list}, {.name = "--csv", .given = &csv}, {0}};
    if (take_flags(flags, &count, words, error) != RAP_OK)
        return RAP_BAD_INPUT;
    if (!list)
        return refuse(error, "give the meshes to compare, as in --cells 24,40,56");
    level levels[MOST_MESHES] = {0};
    int meshes = 0;
    rap_setup *base = NULL;
    rap_status status = parse_cells(list, levels, &meshes, error);
    if (status == RAP_OK)
        status = load_setup(count, words, &base, error);
    for (int k = 0; status == RAP_OK && k < meshes; k++)
        status = refine(base, &levels[k], error);
    if (status == RAP_OK)
        status = require_one_end(levels, meshes, error);
    for (int k = 0; status == RAP_OK && k < meshes; k++) {
        status = measure(&levels[k], meshes > 1, error);
        if (status == RAP_OK && is_root())
            print_row(&levels[k], k ? &levels[k - 1] : NULL, csv);
    }
    for (int k = 0; k < meshes; k++)
        rap_setup_free(levels[k].setup);
    rap_setup_free(base);
    return status;
}
