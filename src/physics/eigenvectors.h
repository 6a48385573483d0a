/* The characteristic waves along x, of the conserved and of the primitive variables.
 * Each basis has a pair of maps, from a change of state to amplitudes and back. */
#ifndef RAP_PHYSICS_EIGENVECTORS_H
#define RAP_PHYSICS_EIGENVECTORS_H

#include "physics/waves.h"

typedef struct {
    real slow, entropy, shear, fast;
} amplitudes;

/* With k = 1 - n c^2 and A = (1 - vx^2) / (1 - vx lambda), the right eigenvectors in (D, mx, my,
 * E):
 *
 *     entropy   (1 / (h W), k vx, k vy, k)
 *     shear     (W vy / h, 2 W^2 vx vy, 1 + 2 W^2 vy^2, 2 W^2 vy)
 *     acoustic  (1 / (h W A), lambda, vy / A, 1)
 *
 * Members are named for the wave and the component that they give, or take. */
typedef struct {
    real vx, vy;
    real slow_lead, fast_lead; /* lambda - vx */
    real entropy_D, entropy_E, shear_D, shear_E, slow_per_A, fast_per_A;
    real D_entropy, entropy_norm, E_shear, sound_norm;
} conserved_basis;

INLINE conserved_basis conserved_basis_at(flow f, thermal t, sound_cone cone) {
    const real h = enthalpy(t);
    const real room = transverse_room(f);
    const real per_lorentz = root(f.per_lorentz2);
    const real heat = t.theta * (t.n + 1); /* h n c^2 */
    const real width = cone.spread + cone.spread;

    const real per_heat_lorentz2 = 1 / (heat * f.per_lorentz2);
    const real lorentz2_vy = heat * f.vy * per_heat_lorentz2;
    const real inverse = 1 / (width * (h * room));
    const real per_h = width * room * inverse;
    const real per_room = width * h * inverse;
    const real slow_lead = cone.lag - cone.spread;
    const real fast_lead = cone.lag + cone.spread;
    return (conserved_basis){
        .vx = f.vx,
        .vy = f.vy,
        .slow_lead = slow_lead,
        .fast_lead = fast_lead,
        .entropy_D = per_h * per_lorentz,
        .entropy_E = 1 - heat * per_h,
        .shear_D = per_h * per_lorentz * lorentz2_vy,
        .shear_E = lorentz2_vy + lorentz2_vy,
        .slow_per_A = 1 - f.vx * per_room * slow_lead,
        .fast_per_A = 1 - f.vx * per_room * fast_lead,
        .D_entropy = h * per_lorentz,
        .entropy_norm = h * per_heat_lorentz2,
        .E_shear = f.vy * per_room,
        .sound_norm = h * room * inverse,
    };
}

/* The entropy and shear waves have simple left eigenvectors. What they leave of mx and E is a
 * 2 x 2 system for the acoustic ones. */
INLINE amplitudes conserved_to_amplitudes(const conserved_basis *b, conserved d) {
    const real comoving = b->vx * d.mx - d.E;
    const real entropy = b->entropy_norm * (comoving + b->vy * d.my + b->D_entropy * d.D);
    const real shear = d.my + b->E_shear * comoving;
    const real sound = d.E - b->shear_E * shear - b->entropy_E * entropy;
    const real fast = b->sound_norm * (d.mx - b->vx * d.E - b->slow_lead * sound);
    return (amplitudes){sound - fast, entropy, shear, fast};
}

INLINE conserved amplitudes_to_conserved(const conserved_basis *b, amplitudes a) {
    const real carried = b->entropy_E * a.entropy + b->shear_E * a.shear;
    const real sound = b->slow_per_A * a.slow + b->fast_per_A * a.fast;
    const real energy = carried + (a.slow + a.fast);
    return (conserved){b->entropy_D * (a.entropy + sound) + b->shear_D * a.shear,
                       b->vx * energy + (b->slow_lead * a.slow + b->fast_lead * a.fast),
                       b->vy * (carried + sound) + a.shear, energy};
}

/* The right eigenvectors in (rho, ux, uy, p):
 *
 *     entropy   (1, 0, 0, 0)
 *     shear     (0, vx vy / (1 - vx^2), 1, 0)
 *     acoustic  (1, (1 / (W (lambda - vx)) - ux) c^2 / rho, -uy c^2 / rho, h c^2) */
typedef struct {
    real shear_ux, slow_ux, fast_ux, sound_uy, sound_p;
    real p_sound, ux_fast;
} primitive_basis;

INLINE primitive_basis primitive_basis_at(flow f, thermal t, sound_cone cone) {
    const real h = enthalpy(t);
    const real room = transverse_room(f);
    const real per_lorentz = root(f.per_lorentz2);
    const real slow_lead = cone.lag - cone.spread;
    const real fast_lead = cone.lag + cone.spread;
    const real heat = t.theta * (t.n + 1);

    const real per_leads = f.per_lorentz2 / (slow_lead * fast_lead);
    const real drag = heat / (t.n * h * f.rho * per_lorentz); /* W c^2 / rho */
    const real split = -2 * cone.spread * per_leads * drag;   /* fast_ux - slow_ux */
    const real inverse = 1 / (heat * room * split);
    return (primitive_basis){
        .shear_ux = f.vx * f.vy * (heat * split * inverse),
        .slow_ux = drag * (fast_lead * per_leads - f.vx),
        .fast_ux = drag * (slow_lead * per_leads - f.vx),
        .sound_uy = -drag * f.vy,
        .sound_p = drag * (h * f.rho * per_lorentz),
        .p_sound = t.n * (room * split * inverse),
        .ux_fast = heat * room * inverse,
    };
}

INLINE amplitudes primitive_to_amplitudes(const primitive_basis *b, primitive d) {
    const real sound = b->p_sound * d.p;
    const real shear = d.uy - b->sound_uy * sound;
    const real fast = b->ux_fast * (d.ux - b->slow_ux * sound - b->shear_ux * shear);
    return (amplitudes){sound - fast, d.rho - sound, shear, fast};
}

INLINE primitive amplitudes_to_primitive(const primitive_basis *b, amplitudes a) {
    const real sound = a.slow + a.fast;
    return (primitive){a.entropy + sound,
                       b->slow_ux * a.slow + b->fast_ux * a.fast + b->shear_ux * a.shear,
                       a.shear + b->sound_uy * sound, b->sound_p * sound};
}

#endif
