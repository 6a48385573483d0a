/* What makes the flux fifth order, from the physical fluxes of the six cells around a face. */
#ifndef RAP_SCHEME_CORRECTION_H
#define RAP_SCHEME_CORRECTION_H

#include "scheme/face_row.h"

/* In the plane it is (19, -137, 118, 118, -137, 19) / 3840, on any spacing. Like the curved one, it
 * is arranged to be exactly zero in a uniform flow. */
INLINE real planar_correction(const real f[STENCIL]) {
    const real inner = f[2] + f[3];
    return 19.0 / 3840 * (f[0] + f[5] - inner) - 137.0 / 3840 * (f[1] + f[4] - inner);
}

/* Those of a face_metric. */
typedef struct {
    real even[2], odd[GHOSTS];
} correction_weights;

/* The odd terms would carry mass through a wall. */
INLINE correction_weights correction_weights_at(const face_row *row, int at) {
    correction_weights w;
    UNROLL for (int k = 0; k < 2; k++) w.even[k] = face_metric_at(row, METRIC_EVEN + k, at);
    UNROLL for (int k = 0; k < GHOSTS; k++) w.odd[k] = face_metric_at(row, METRIC_ODD + k, at);
    if (__builtin_expect(holds(row->on_side, at), 0)) {
        const mask wall = side_faces_among(row, at, FACE_WALL);
        UNROLL for (int k = 0; k < GHOSTS; k++) w.odd[k] = choose(wall, splat(0), w.odd[k]);
    }
    return w;
}

INLINE real curved_correction(const correction_weights *w, const real f[STENCIL]) {
    const real middle = f[1] + f[4];
    real sum = rounded(w->even[0] * (f[2] + f[3] - middle));
    sum += w->even[1] * (f[0] + f[5] - middle);
    UNROLL for (int k = 0; k < GHOSTS; k++) sum += w->odd[k] * (f[GHOSTS + k] - f[GHOSTS - 1 - k]);
    return sum;
}

/* `curved` is NULL in the plane. */
INLINE real correction_of(const correction_weights *curved, const stencil *s, int plane,
                          ptrdiff_t at) {
    real flux[STENCIL];
    UNROLL for (int cell = 0; cell < STENCIL; cell++) flux[cell] =
        stencil_value(s, cell, plane, at);
    return curved ? curved_correction(curved, flux) : planar_correction(flux);
}

INLINE conserved correction_at(const correction_weights *curved, const stencil *s, int at) {
    const ptrdiff_t along = at + s->normal;
    return (conserved){.D = correction_of(curved, s, CELL_MASS_FLUX, along),
                       .mx = correction_of(curved, s, CELL_NORMAL_FLUX, along),
                       .my = correction_of(curved, s, CELL_SHEAR_FLUX, along),
                       .E = correction_of(curved, s, CELL_M, along),
                       WITH_VZ(.mz = correction_of(curved, s, CELL_MZ_FLUX, along))};
}

/* The metric turns the sign of the origin's area, and so of the face's pressure less that of the
 * first cell. This takes twice that difference back, as the even quartic through three cells has
 * it. */
INLINE real origin_correction(const face_row *row, int at) {
    real p[GHOSTS];
    UNROLL for (int k = 0; k < GHOSTS; k++) p[k] =
        stencil_value(&row->around, GHOSTS + k, CELL_P, at);
    return choose(side_faces_of(row, at, FACE_ORIGIN, LEFT),
                  3.0 / 64 * (p[1] - p[2]) - 22.0 / 64 * (p[0] - p[1]), splat(0));
}

#if RAP_VELOCITIES == 3
/* What is conserved is mz times the distance from the axis. No wall lets any of it through. */
INLINE real rotation_correction(const correction_weights *weights, const face_row *row,
                                const stencil *s, int at) {
    real flux[STENCIL];
    UNROLL for (int cell = 0; cell < STENCIL; cell++) flux[cell] =
        rounded(face_metric_at(row, METRIC_CELL_ARM + cell, at) *
                stencil_value(s, cell, CELL_MZ_FLUX, at + s->normal));
    return choose(side_faces_among(row, at, FACE_WALL), splat(0), curved_correction(weights, flux));
}
#endif

INLINE conserved curved_correction_at(const face_row *row, const stencil *s, int at) {
    const correction_weights weights = correction_weights_at(row, at);
    conserved correction = correction_at(&weights, s, at);
    WITH_VZ(correction.mz = rotation_correction(&weights, row, s, at);)
    if (__builtin_expect(holds(row->on_side, at), 0))
        correction.mx += origin_correction(row, at);
    return correction;
}

#endif
