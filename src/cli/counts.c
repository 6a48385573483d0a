/* Counts along the axes of a mesh. */
#include "cli.h"

#include <stdio.h>

double cells_of(const rap_setup *setup) {
    int cells[AXES];
    rap_setup_mesh_3d(setup, cells, NULL, NULL);
    return (double)cells[0] * cells[1] * cells[2];
}

void print_counts(const rap_setup *setup, const int counts[AXES]) {
    for (int a = 0; a < AXES && a < rap_setup_axes(setup); a++)
        printf("%s%d", a ? " x " : "", counts[a]);
}

void print_json_counts(const rap_setup *setup, const char *prefix, const int counts[AXES]) {
    for (int a = 0; a < AXES && a < rap_setup_axes(setup); a++)
        printf("\"%s%c\": %d, ", prefix, "xyz"[a], counts[a]);
}
