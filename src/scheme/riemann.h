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

INLINE conserved add_evenly(conserved a, conserved b) {
    return (conserved){.D = even_sum(a.D, b.D),
                       .mx = even_sum(a.mx, b.mx),
                       .my = even_sum(a.my, b.my),
                       .E = even_sum(a.E, b.E),
                       WITH_VZ(.mz = even_sum(a.mz, b.mz))};
}

INLINE conserved hll_flux(const face_state *left, const face_state *right) {
    const real slow = lesser(splat(0), slowest_wave(left, right));
    const real fast = greater(splat(0), fastest_wave(left, right));
    const real per_width = 1 / (fast - slow);
    const conserved a = scaled(fast * per_width, flux_across(left, slow));
    const conserved b = scaled(-slow * per_width, flux_across(right, fast));
    return add_evenly(a, b);
}

/* The two outer waves of a Riemann problem, and the fluxes through them. */
typedef struct {
    real slow, fast;
    conserved slow_flux, fast_flux;
    real energy; /* of both states */
} wave_fan;

INLINE wave_fan wave_fan_of(const face_state *left, const face_state *right, real slow, real fast) {
    return (wave_fan){.slow = slow,
                      .fast = fast,
                      .slow_flux = flux_across(left, slow),
                      .fast_flux = flux_across(right, fast),
                      .energy = left->u.E + right->u.E};
}

/* After Mignone and Bodo (2005). The flux J through an outer wave of speed s is the same on both
 * its sides, which gives the pressure (J.mx - v J.E) / (1 - v s) between it and a contact of
 * speed v. The two pressures agree at the smaller root of a quadratic in v.
 *
 * A push that one rounding of E could account for leaves the contact at rest. In a cold gas it
 * would move enough mass to round E anew, and that noise would cross the mesh ahead of every wave.
 */
INLINE mask is_balanced(const wave_fan *f) {
    return magnitude(f->slow_flux.mx - f->fast_flux.mx) < DBL_EPSILON * f->energy;
}

INLINE real contact_speed(const wave_fan *f) {
    const real a = even_sum(f->slow_flux.E * f->fast, -f->fast_flux.E * f->slow);
    const real b =
        (f->slow_flux.E + f->slow_flux.mx * f->fast) - (f->fast_flux.E + f->fast_flux.mx * f->slow);
    const real c = f->slow_flux.mx - f->fast_flux.mx;
    return choose(is_balanced(f), splat(0), 2 * c / (b + root(b * b - 4 * a * c)));
}

/* The outer wave on the face's side of the contact, and the flux through it. */
INLINE real wave_beside(const wave_fan *f, real contact) {
    return choose(contact >= 0, f->slow, f->fast);
}

INLINE conserved flux_beside(const wave_fan *f, real contact) {
    return choose_conserved(contact >= 0, f->slow_flux, f->fast_flux);
}

INLINE real contact_pressure(const wave_fan *f, real contact) {
    const conserved through = flux_beside(f, contact);
    return choose(is_balanced(f), 0.5 * (f->slow_flux.mx + f->fast_flux.mx),
                  (through.mx - contact * through.E) / (1 - contact * wave_beside(f, contact)));
}

/* The flux of the state between a wave, with this flux through it, and the contact. */
INLINE conserved star_flux(conserved through, real wave, real contact, real p) {
    through.mx -= p;
    through.E -= p * contact;
    return flux_through(scaled(1 / (contact - wave), through), contact, p, splat(0));
}

INLINE conserved hllc_between(const face_state *left, const face_state *right, real slow,
                              real fast) {
    const wave_fan f = wave_fan_of(left, right, slow, fast);
    const real contact = contact_speed(&f);
    const conserved subsonic = star_flux(flux_beside(&f, contact), wave_beside(&f, contact),
                                         contact, contact_pressure(&f, contact));
    return choose_conserved(f.slow >= 0, flux_across(left, splat(0)),
                            choose_conserved(f.fast <= 0, flux_across(right, splat(0)), subsonic));
}

INLINE conserved hllc_flux(const face_state *left, const face_state *right) {
    return hllc_between(left, right, slowest_wave(left, right), fastest_wave(left, right));
}

/* Each of its waves moves away from the face at no less than `widening` times the greater speed. */
INLINE wave_fan widened_fan(const face_state *left, const face_state *right, real widening) {
    const real slow = slowest_wave(left, right);
    const real fast = fastest_wave(left, right);
    const real least = widening * greater(-slow, fast);
    return wave_fan_of(left, right, lesser(slow, -least), greater(fast, least));
}

/* HLLC on a widened fan, with the share `of_hll` given to HLL. Both are sums of the fluxes through
 * the outer waves, and HLLC adds the contact's pressure. */
INLINE conserved blended_flux(const wave_fan *f, real contact, real of_hll) {
    /* A supersonic face is upwind with either, and HLL has no contact to divide by. */
    const mask resolves = (f->slow < 0) & (f->fast > 0) & (of_hll < 1);
    const real of_hllc = choose(resolves, 1 - of_hll, splat(0));
    const real carried =
        choose(resolves, of_hllc * contact / (contact - wave_beside(f, contact)), splat(0));
    const real per_width = (1 - of_hllc) / (f->fast - f->slow);
    const conserved a =
        scaled(f->fast * per_width + choose(contact >= 0, carried, splat(0)), f->slow_flux);
    const conserved b =
        scaled(choose(contact >= 0, splat(0), carried) - f->slow * per_width, f->fast_flux);
    const real push =
        choose(resolves, (of_hllc - carried) * contact_pressure(f, contact), splat(0));
    conserved flux = add_evenly(a, b);
    flux.mx += push;
    flux.E += choose(resolves, push * contact, splat(0));
    return flux;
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
