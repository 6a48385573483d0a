/* Face states at strong shocks, for the schemes that interpolate from cells to their edges.
 *
 * Primitive variables, or any taken one by one, ring behind a slow shock, and at a high Lorentz
 * factor can hold it in the wrong place. So there the safeguards use the paper's interpolation. */
#ifndef RAP_SCHEME_SHOCKS_H
#define RAP_SCHEME_SHOCKS_H

#include "scheme/face_states.h"
#include "scheme/safeguards.h"

/* The shocks are the faces that have a pressure to keep. Conserved variables also ring at any steep
 * change of p or D; the screening passes over none above 1.3. */
INLINE mask needs_projection(variables_type variables, const face_row *row, int at,
                             const face_guards *guards, int k) {
    const mask shock = is_steep(guards, k) ? guards->pressure[k] > 0 : (mask){0};
    if (variables == VARIABLES_PRIMITIVE || !holds(row->uneven, at))
        return shock;
    const extremes p = extremes_of(&row->around, CELL_P, at);
    const extremes D = extremes_of(&row->around, CELL_D, at);
    return shock | (p.most > 1.3 * p.least) | (D.most > 1.3 * D.least);
}

OUTLINE void interpolate_at_shocks(const scheme *method, const face_row *row, const batch *faces,
                                   const face_guards *guards, variable_set *states) {
    mask needed[BATCH];
    batch shocks = {.count = 0};
    for (int k = 0; k < faces->count; k++) {
        needed[k] = needs_projection(method->options.variables, row, faces->at[k], guards, k);
        if (any(needed[k]))
            shocks.at[shocks.count++] = faces->at[k];
    }
    if (!shocks.count)
        return;
    variable_set found[2 * BATCH];
    interpolate_at_faces(method, &row->around, &shocks, found);
    if (method->options.variables == VARIABLES_PRIMITIVE)
        states_to_primitive(method->gas, &row->around, &shocks, found);

    variable_set *next = found;
    for (int k = 0; k < faces->count; k++) {
        if (!any(needed[k]))
            continue;
        UNROLL for (int lr = LEFT; lr <= RIGHT; lr++, next++) states[2 * k + lr].u =
            choose_conserved(needed[k], next->u, states[2 * k + lr].u);
    }
}

#endif
