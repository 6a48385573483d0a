/* Numerical fluxes along x, from the states on the two sides of a face. */
#ifndef RAP_SCHEME_RIEMANN_H
#define RAP_SCHEME_RIEMANN_H

#include <float.h>

#include "base/options.h"
#include "physics/waves.h"

typedef struct {
    conserved u;
    real vx, p;
    sound_cone cone;
} face_state;

INLINE face_state face_state_of(conserved u, flow f, thermal t) {
    return (face_state){.u = u, .vx = f.vx, .p = f.p, .cone = flow_sound_cone(f, t)};
}

INLINE conserved flux_across(const face_state *s, real speed) {
    return flux_through(s->u, s->vx, s->p, speed);
}

INLINE real llf_speed(const face_state *left, const face_state *right) {
    return greater(spectral_radius(left->vx, left->cone), spectral_radius(right->vx, right->cone));
}

INLINE conserved lax_friedrichs_flux(const face_state *left, const face_state *right, real alpha) {
    return scaled(splat(0.5), add(flux_across(left, -alpha), flux_across(right, alpha)));
}

INLINE conserved llf_flux(const face_state *left, const face_state *right) {
    return lax_friedrichs_flux(left, right, llf_speed(left, right));
}

INLINE real slowest_wave(const face_state *left, const face_state *right) {
    return lesser(left->vx + (left->cone.drift - left->cone.spread),
                  right->vx + (right->cone.drift - right->cone.spread));
}

INLINE real fastest_wave(const face_state *left, const face_state *right) {
    return greater(left->vx + (left->cone.drift + left->cone.spread),
                   right->vx + (right->cone.drift + right->cone.spread));
}

INLINE conserved hll_flux(const face_state *left, const face_state *right) {
    const real slow = lesser(splat(0), slowest_wave(left, right));
    const real fast = greater(splat(0), fastest_wave(left, right));
    const real per_width = 1 / (fast - slow);
    const conserved a = scaled(fast * per_width, flux_across(left, slow));
    const conserved b = scaled(-slow * per_width, flux_across(right, fast));
    return (conserved){.D = even_sum(a.D, b.D),
                       .mx = even_sum(a.mx, b.mx),
                       .my = even_sum(a.my, b.my),
                       .E = even_sum(a.E, b.E)};
}

/* After Mignone and Bodo (2005). The flux J through an outer wave of speed s is the same on both
 * its sides, which gives the pressure (J.mx - v J.E) / (1 - v s) between it and a contact of
 * speed v. The two pressures agree at the smaller root of a quadratic in v.
 *
 * A push that one rounding of E could account for leaves the contact at rest. In a cold gas it
 * would move enough mass to round E anew, and that noise would cross the mesh ahead of every wave.
 */
INLINE conserved hllc_flux(const face_state *left, const face_state *right) {
    const real slow = slowest_wave(left, right);
    const real fast = fastest_wave(left, right);
    const conserved slow_flux = flux_across(left, slow);
    const conserved fast_flux = flux_across(right, fast);
    const real a = even_sum(slow_flux.E * fast, -fast_flux.E * slow);
    const real b = (slow_flux.E + slow_flux.mx * fast) - (fast_flux.E + fast_flux.mx * slow);
    const real c = slow_flux.mx - fast_flux.mx;
    const mask at_rest = magnitude(c) < DBL_EPSILON * (left->u.E + right->u.E);
    const real contact = choose(at_rest, splat(0), 2 * c / (b + root(b * b - 4 * a * c)));

    const mask from_left = contact >= 0;
    const real wave = choose(from_left, slow, fast);
    const conserved through = choose_conserved(from_left, slow_flux, fast_flux);
    const real p = choose(at_rest, 0.5 * (slow_flux.mx + fast_flux.mx),
                          (through.mx - contact * through.E) / (1 - contact * wave));
    const conserved star = scaled(1 / (contact - wave), (conserved){.D = through.D,
                                                                    .mx = through.mx - p,
                                                                    .my = through.my,
                                                                    .E = through.E - p * contact});
    const conserved subsonic = flux_through(star, contact, p, splat(0));
    return choose_conserved(slow >= 0, flux_across(left, splat(0)),
                            choose_conserved(fast <= 0, flux_across(right, splat(0)), subsonic));
}

INLINE conserved riemann_flux(riemann_type type, const face_state *left, const face_state *right) {
    switch (type) {
    case RIEMANN_HLL:
        return hll_flux(left, right);
    case RIEMANN_HLLC:
        return hllc_flux(left, right);
    case RIEMANN_LLF:
        return llf_flux(left, right);
    }
    __builtin_unreachable();
}

#endif
