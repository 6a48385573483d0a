/* Face states at strong shocks, for the schemes that interpolate from cells to their edges.
 *
 * Primitive variables, or any taken one by one, ring behind a slow shock, and at a high Lorentz
 * factor can hold it in the wrong place. So there the safeguards use the paper's interpolation. */
#ifndef RAP_SCHEME_SHOCKS_H
#define RAP_SCHEME_SHOCKS_H

#include "physics/recovery.h"
#include "scheme/safeguards.h"

/* The primitive variables of a face's two states, which are first made admissible. */
INLINE void states_to_primitive(eos gas, const stencil *s, int at, quadruple states[2]) {
    const conserved anchor = scaled(splat(0.5), add(stencil_conserved(s, LEFT_CELL + LEFT, at),
                                                    stencil_conserved(s, LEFT_CELL + RIGHT, at)));
    recovery found[2];
    UNROLL for (int lr = LEFT; lr <= RIGHT; lr++) {
        limit_state(&states[lr].u, stencil_conserved(s, LEFT_CELL + lr, at), anchor,
                    cell_margins(true, s, LEFT_CELL + lr, at));
        recovery_pose(&found[lr], states[lr].u);
    }
    recover(gas, found, 2);
    UNROLL for (int lr = LEFT; lr <= RIGHT; lr++) states[lr].w =
        conserved_to_primitive(states[lr].u, eos_thermal(gas, found[lr].theta));
}

/* The shocks are the faces that have a pressure to keep. */
OUTLINE void interpolate_at_shocks(const scheme *method, const stencil *s, const batch *faces,
                                   const face_guards *guards, quadruple *states) {
    batch shocks = {.count = 0};
    for (int k = 0; k < faces->count; k++)
        if (is_steep(guards, k))
            shocks.at[shocks.count++] = faces->at[k];
    quadruple found[2 * BATCH];
    interpolate_at_faces(method, s, &shocks, found);

    quadruple *next = found;
    for (int k = 0; k < faces->count; k++) {
        if (!is_steep(guards, k))
            continue;
        if (method->options.variables == VARIABLES_PRIMITIVE)
            states_to_primitive(method->gas, s, faces->at[k], next);
        UNROLL for (int lr = LEFT; lr <= RIGHT; lr++, next++) states[2 * k + lr].u =
            choose_conserved(guards->pressure[k] > 0, next->u, states[2 * k + lr].u);
    }
}

#endif
