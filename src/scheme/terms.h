/* The sources and held cells of one patch, as fields that the kernels load. All are in the units of
 * the setup, and belong to the caller. */
#ifndef RAP_SCHEME_TERMS_H
#define RAP_SCHEME_TERMS_H

#include "base/terms.h"
#include "scheme/field.h"

/* The planes of the heating: Q, and how fast it restores an equilibrium. The caller leaves -dQ/dp
 * in the second, and the kernels' pace_heating turns that into a rate. */
enum { PLANE_HEATING, PLANE_STIFFNESS, HEATING_PLANES };

/* The planes of an account. */
enum { GAIN_D, GAIN_E, GAINS };

/* The cells first <= i < end of a row. Zeroed, it is empty. */
typedef struct {
    int first, end;
} row_span;

static inline row_span span_union(row_span a, row_span b) {
    if (a.end == 0 || b.end == 0)
        return a.end == 0 ? b : a;
    return (row_span){.first = a.first < b.first ? a.first : b.first,
                      .end = a.end > b.end ? a.end : b.end};
}

/* A field that is zero outside one span of each row. */
typedef struct {
    field values;
    row_span *spans; /* NULL if there is no such field */
} sparse_field;

/* That of a cell's row. */
static inline row_span *span_at(const sparse_field *f, cell_index c) {
    return &f->spans[c.at[AXIS_Y] + (ptrdiff_t)c.at[AXIS_Z] * f->values.cells[AXIS_Y]];
}

typedef struct {
    /* Gravity has a plane for each velocity. The injection and the interior have those of a state,
     * with D = 0 where they do not act; the injection's D, m and E are rates. The sources are those
     * at the time of a stage's input, and the held states those at the time of its result. */
    sparse_field terms[TERMS];
    /* To each cell a stage adds what it gave that cell, times the weight. */
    sparse_field gains[ACCOUNTS];
    double weights[ACCOUNTS];
} patch_terms;

#endif
