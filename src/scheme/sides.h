/* The faces on the sides of the mesh: their kinds, diodes, and the record of what crosses. */
#ifndef RAP_SCHEME_SIDES_H
#define RAP_SCHEME_SIDES_H

#include "scheme/candidates.h"

/* A diode's ghosts make the first-order flux outward or zero, but not the high-order one. */
OUTLINE void close_diodes(eos gas, const face_row *row, int at, mask cold, conserved *flux) {
    const mask inward =
        (side_faces_of(row, at, FACE_DIODE, LEFT) & (greater(flux->D, flux->E) > 0)) |
        (side_faces_of(row, at, FACE_DIODE, RIGHT) & (lesser(flux->D, flux->E) < 0));
    if (any(inward))
        *flux = choose_conserved(inward, face_first_order_flux(gas, row, at, cold), *flux);
}

INLINE side_face side_face_at(const scheme *method, side where, int index) {
    const boundary_kind *kinds = method->sides[where].kinds;
    switch (kinds ? kinds[index] : BOUNDARY_OUTFLOW) {
    case BOUNDARY_STATE:
        return method->options.safeguards ? FACE_INLET : FACE_PLAIN;
    case BOUNDARY_DIODE:
        return FACE_DIODE;
    case BOUNDARY_REFLECT:
        if (mesh_side_is_singular(&method->mesh, where))
            return mesh_side_is_origin(&method->mesh, where) ? FACE_ORIGIN : FACE_PLAIN;
        return mesh_is_curved(&method->mesh, side_axis(where)) ? FACE_WALL : FACE_PLAIN;
    case BOUNDARY_OUTFLOW:
        break;
    }
    return FACE_PLAIN;
}

/* Marks `count` faces of a row from face `at` on, which lie on a side from its cell `first` on. */
OUTLINE void mark_side(const scheme *method, side where, int first, int count, face_row *row,
                       int at) {
    for (int k = 0; k < count; k++) {
        const side_face kind = side_face_at(method, where, first + k);
        const int vector = (at + k) / LANES;
        if (kind == FACE_PLAIN)
            continue;
        if (!holds(row->on_side, at + k))
            store(row->side_faces + (ptrdiff_t)vector * LANES, splat(0));
        row->on_side |= (vector_set)1 << (HALO_VECTORS + vector);
        row->side_faces[at + k] = side_is_upper(where) ? (double)kind : -(double)kind;
    }
}

/* Hands over the fluxes of `count` faces of a row, which lie on a side from its cell `first` on. */
OUTLINE void record_side(const scheme *method, side where, const double *flux, int first,
                         int count) {
    const patch_side *to = &method->sides[where];
    for (int k = 0; to->flux_D && k < count; k++) {
        to->flux_D[first + k] = method->density_unit * flux[CELL_D * PITCH + k];
        to->flux_E[first + k] = method->density_unit * flux[CELL_E * PITCH + k];
    }
}

#endif
