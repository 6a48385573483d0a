#include "cli.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { MOST_MESHES = 64, NORMS = 2 };

typedef struct {
    int cells;
    rap_setup *setup;
    double errors[NORMS];
} level;

static rap_status parse_cells(const char *list, level *levels, int *count, rap_error *error) {
    do {
        if (*count == MOST_MESHES)
            return refuse(error, "--cells takes at most %d meshes", MOST_MESHES);
        const int length = (int)strcspn(list, ",");
        char word[32];
        (void)snprintf(word, sizeof word, "%.*s", length, list);
        level *l = &levels[(*count)++];
        if (parse_count("--cells", word, &l->cells, error) != RAP_OK)
            return RAP_BAD_INPUT;
        if (l->cells < 2 || (l > levels && l->cells == l[-1].cells))
            return refuse(error, "each of --cells must be at least 2, and differ from the last");
        list += length;
    } while (*list++);
    return RAP_OK;
}

/* The count is of cells along x, or along y in a column. A second axis keeps its proportion. */
static rap_status refine(const rap_setup *base, level *l, rap_error *error) {
    int cells[2];
    rap_setup_mesh(base, cells, NULL, NULL);
    const double factor = (double)l->cells / cells[cells[0] == 1];
    char keys[2][48];
    for (int a = 0; a < 2; a++)
        (void)snprintf(keys[a], sizeof keys[a], "mesh.n%c=%.0f", "xy"[a],
                       cells[a] == 1 ? 1 : fmax(2, round(factor * cells[a])));
    const rap_status status =
        rap_setup_derive(base, 2, (const char *[]){keys[0], keys[1]}, &l->setup, error);
    int ranks = 0;
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    return status == RAP_OK ? rap_setup_plan(l->setup, ranks, (int[2]){0}, &(double){0}, error)
                            : status;
}

static rap_status measure(level *l, rap_error *error) {
    rap_simulation *flow = NULL;
    rap_status status = rap_simulation_new(MPI_COMM_WORLD, l->setup, NULL, &flow, error);
    /* Measured at the start too, so that a setup with no exact solution is refused at once. */
    if (status == RAP_OK)
        status = rap_simulation_errors(flow, &l->errors[0], &l->errors[1], error);
    if (status == RAP_OK)
        status = rap_simulation_advance(flow, rap_setup_end_time(l->setup),
                                        rap_setup_max_steps(l->setup), error);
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
    const flag flags[] = {{"--cells", NULL, &list}, {"--csv", &csv, NULL}, {0}};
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
    for (int k = 0; status == RAP_OK && k < meshes; k++) {
        status = measure(&levels[k], error);
        if (status == RAP_OK && is_root())
            print_row(&levels[k], k ? &levels[k - 1] : NULL, csv);
    }
    for (int k = 0; k < meshes; k++)
        rap_setup_free(levels[k].setup);
    rap_setup_free(base);
    return status;
}
