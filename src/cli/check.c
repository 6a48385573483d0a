#include "cli.h"

#include <stdio.h>

static void print_bytes(double bytes, const char *after) {
    static const char *const units[] = {"kB", "MB", "GB", "TB"};
    int unit = 0;
    for (bytes /= 1000; bytes >= 999.5 && unit < 3; unit++)
        bytes /= 1000;
    printf("%.3g %s%s", bytes, units[unit], after);
}

/* The figures are comments, so that the output is itself a setup file. */
static rap_status check(const rap_setup *setup, int ranks, rap_error *error) {
    int split[2];
    double bytes = 0;
    rap_status status = rap_setup_plan(setup, ranks, split, &bytes, error);
    if (status == RAP_OK)
        status = rap_setup_check(MPI_COMM_WORLD, setup, error);
    if (status != RAP_OK || !is_root())
        return status;
    int cells[2];
    rap_setup_mesh(setup, cells, NULL, NULL);
    printf("%s\n# decomposition: %d x %d ranks, each with at most %d x %d cells\n# memory: ",
           rap_setup_text(setup), split[0], split[1], (cells[0] - 1) / split[0] + 1,
           (cells[1] - 1) / split[1] + 1);
    print_bytes(bytes, " a rank and ");
    print_bytes(bytes * ranks, " in all, besides MPI's own\n");
    return RAP_OK;
}

rap_status command_check(int count, const char **words, rap_error *error) {
    const char *asked = NULL;
    int ranks = 0;
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    if (take_flags((flag[]){{"--ranks", NULL, &asked}, {0}}, &count, words, error) != RAP_OK ||
        (asked && parse_count("--ranks", asked, &ranks, error) != RAP_OK))
        return RAP_BAD_INPUT;
    rap_setup *setup = NULL;
    rap_status status = load_setup(count, words, &setup, error);
    if (status == RAP_OK)
        status = check(setup, ranks, error);
    rap_setup_free(setup);
    return status;
}
