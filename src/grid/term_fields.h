/* What a setup prescribes inside one patch, evaluated into the fields that the kernels load.
 * Nothing here is collective, and a cell's values do not depend on the patch. */
#ifndef RAP_GRID_TERM_FIELDS_H
#define RAP_GRID_TERM_FIELDS_H

#include "grid/state_range.h"
#include "scheme/scheme.h"
#include "setup/terms.h"

/* What is known of a term's field. Zeroed, it has not been evaluated. */
typedef struct {
    bool evaluated;
    double time;
    state_range range;      /* of its states */
    double strongest[AXES]; /* the greatest size of each component of gravity */
} term_summary;

/* 0 for a term that the setup does not have. */
int term_planes(const setup *s, term which);

/* False if memory runs out. Free it either way. */
bool sparse_field_open(sparse_field *f, patch own, int planes);
void sparse_field_free(sparse_field *f);
void sparse_field_clear(const sparse_field *f);

/* Brings the term to that time, and to the gas in `state` if it depends on that. Formulas of the
 * position alone are evaluated only once. */
rap_status term_field_update(const setup *s, const scheme *method, term which, const field *state,
                             double time, term_summary *summary, rap_error *error);

#endif
