/* A small mesh on one rank, whose every value is known. */
#ifndef RAP_TESTS_SAMPLE_H
#define RAP_TESTS_SAMPLE_H

#include "check.h"

#include "io/checkpoint.h"
#include "io/snapshot.h"

enum { NX = 4, NY = 3, CELLS = NX * NY };

static const double SAMPLE_TIME = 0.8125;

static inline setup *sample_setup(void) {
    char text[] = "[mesh]\nnx = 4\nny = 3\nxmin = 2\nxmax = 6\nymin = 16\nymax = 19\n"
                  "[time]\nend = 1\n[tracers]\nnames = dye\n[initial]\nfile = start.h5\n";
    const setup_source source = {.label = (char[]){"sample"}, .bytes = text, .size = strlen(text)};
    setup *s = NULL;
    assert_int_equal(setup_parse(&source, 0, NULL, &s, NULL), RAP_OK);
    return s;
}

static inline grid sample_grid(const setup *s) {
    return (grid){.comm = MPI_COMM_SELF, .size = 1, .mesh = s->mesh, .patch.cells = {NX, NY, 1}};
}

static inline double sample_value(int index, int cell) {
    return 100 * (index + 1) + cell;
}

static inline double *sample_lend(void *context, int index) {
    double *values = context;
    for (int k = 0; k < CELLS; k++)
        values[k] = sample_value(index, k);
    return values;
}

/* A group of attributes that every checkpoint has, and one that older ones lack. */
typedef struct {
    double time;
    int64_t later;
    bool older;
    attribute attributes[2][2];
    attribute_group groups[3];
} saved;

static inline const attribute_group *groups_of(saved *s) {
    s->attributes[0][0] = (attribute){.name = "time", .values = &s->time, .type = VALUE_DOUBLE};
    s->attributes[1][0] = (attribute){.name = "later", .values = &s->later, .type = VALUE_INTEGER};
    s->groups[0] = (attribute_group){.checksum = "state_checksum", .attributes = s->attributes[0]};
    s->groups[1] = (attribute_group){
        .checksum = "later_checksum", .attributes = s->attributes[1], .absent = &s->older};
    return s->groups;
}

static inline rap_status sample_checkpoint(const setup *s, const char *file, rap_error *error) {
    const grid g = sample_grid(s);
    saved written = {.time = SAMPLE_TIME, .later = 42};
    return checkpoint_write(&g, s, file, groups_of(&written),
                            (field_lender){.lend = sample_lend, .context = (double[CELLS]){0}},
                            error);
}

static inline rap_status sample_snapshot(const setup *s, const char *file, rap_error *error) {
    const grid g = sample_grid(s);
    const snapshot_header header = {.time = SAMPLE_TIME, .precision = PRECISION_DOUBLE};
    return snapshot_write(&g, s, file, header,
                          (field_lender){.lend = sample_lend, .context = (double[CELLS]){0}},
                          error);
}

#endif
