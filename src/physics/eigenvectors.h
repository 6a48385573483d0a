/* The characteristic waves along x, of the conserved and of the primitive variables.
 * Each basis has a pair of maps, from a change of state to amplitudes and back. */
#ifndef RAP_PHYSICS_EIGENVECTORS_H
#define RAP_PHYSICS_EIGENVECTORS_H

#include "physics/waves.h"

typedef struct {
    real slow, entropy, shear, fast;
    WITH_VZ(real shear_z;)
} amplitudes;

/* With k = 1 - n c^2 and A = (1 - vx^2) / (1 - vx lambda), the right eigenvectors in (D, mx, my,
 * E):
 *
 *     entropy   (1 / (h W), k vx, k vy, k)
 *     shear     (W vy / h, 2 W^2 vx vy, 1 + 2 W^2 vy^2, 2 W^2 vy)
 *     acoustic  (1 / (h W A), lambda, vy / A, 1)
 *
 * With vz, mz is like my in the entropy and acoustic waves, and 2 W^2 vy vz in the shear wave. A
 * second shear wave has y and z exchanged.
 *
 * Members are named for the wave and the component that they give, or take. */
typedef struct {
    real vx, vy;
    real slow_relative, fast_relative; /* lambda - vx */
    real entropy_D, entropy_E, shear_D, shear_E, slow_per_A, fast_per_A;
    real D_entropy, entropy_norm, E_shear, sound_norm;
    WITH_VZ(real vz, shear_z_D, shear_z_E, E_shear_z;)
} conserved_basis;

INLINE conserved_basis conserved_basis_at(flow f, thermal t, sound_cone cone) {
    const real h = enthalpy(t);
    const real normal = one_minus_vx2(f);
    const real per_lorentz = root(f.per_lorentz2);
    const real heat = t.theta * (t.n + 1); /* h n c^2 */
    const real width = cone.spread + cone.spread;

    const real per_heat_lorentz2 = 1 / (heat * f.per_lorentz2);
    const real lorentz2_vy = heat * f.vy * per_heat_lorentz2;
    WITH_VZ(const real lorentz2_vz = heat * f.vz * per_heat_lorentz2;)
    const real inverse = 1 / (width * (h * normal));
    const real per_h = width * normal * inverse;
    const real per_normal = width * h * inverse;
    const real slow_relative = cone.drift - cone.spread;
    const real fast_relative = cone.drift + cone.spread;
    return (conserved_basis) {
        .vx = f.vx, .vy = f.vy, .slow_relative = slow_relative, .fast_relative = fast_relative,
        .entropy_D = per_h * per_lorentz, .entropy_E = 1 - heat * per_h,
        .shear_D = per_h * per_lorentz * lorentz2_vy, .shear_E = lorentz2_vy + lorentz2_vy,
        .slow_per_A = 1 - f.vx * per_normal * slow_relative,
        .fast_per_A = 1 - f.vx * per_normal * fast_relative, .D_entropy = h * per_lorentz,
        .entropy_norm = h * per_heat_lorentz2, .E_shear = f.vy * per_normal,
        .sound_norm = h * normal * inverse,
#if RAP_VELOCITIES == 3
        .vz = f.vz, .shear_z_D = per_h * per_lorentz * lorentz2_vz,
        .shear_z_E = lorentz2_vz + lorentz2_vz, .E_shear_z = f.vz * per_normal,
#endif
    };
}

/* The entropy and shear waves have simple left eigenvectors. What they leave of mx and E is a
 * 2 x 2 system for the acoustic ones. */
INLINE amplitudes conserved_to_amplitudes(const conserved_basis *b, conserved d) {
    const real comoving = b->vx * d.mx - d.E;
    const real entropy = b->entropy_norm * (comoving + TANGENTIAL_SUM(b->vy * d.my, b->vz * d.mz) +
                                            b->D_entropy * d.D);
    const real shear = d.my + b->E_shear * comoving;
    WITH_VZ(const real shear_z = d.mz + b->E_shear_z * comoving;)
    const real sound =
        d.E - TANGENTIAL_SUM(b->shear_E * shear, b->shear_z_E * shear_z) - b->entropy_E * entropy;
    const real push = d.mx - b->vx * d.E;
    return (amplitudes){.slow = b->sound_norm * (b->fast_relative * sound - push),
                        .entropy = entropy,
                        .shear = shear,
                        .fast = b->sound_norm * (push - b->slow_relative * sound),
                        WITH_VZ(.shear_z = shear_z)};
}

INLINE conserved amplitudes_to_conserved(const conserved_basis *b, amplitudes a) {
    const real carried =
        b->entropy_E * a.entropy + TANGENTIAL_SUM(b->shear_E * a.shear, b->shear_z_E * a.shear_z);
    const real sound = even_sum(b->slow_per_A * a.slow, b->fast_per_A * a.fast);
    const real energy = carried + (a.slow + a.fast);
    return (conserved){.D = b->entropy_D * (a.entropy + sound) +
                            TANGENTIAL_SUM(b->shear_D * a.shear, b->shear_z_D * a.shear_z),
                       .mx = b->vx * energy +
                             even_sum(b->slow_relative * a.slow, b->fast_relative * a.fast),
                       .my = b->vy * (carried + sound) + a.shear,
                       .E = energy,
                       WITH_VZ(.mz = b->vz * (carried + sound) + a.shear_z)};
}

/* With s = vx vy / (1 - vx^2) and K^2 = (1 - vx^2) (1 - c^2) / c^2 + 1 - v^2, the right
 * eigenvectors in (rho, ux, uy, p):
 *
 *     entropy   (1, 0, 0, 0)
 *     shear     (0, s, 1, 0)
 *     acoustic  (1, (-s uy +- K / (1 - vx^2)) c^2 / rho, -uy c^2 / rho, h c^2)
 *
 * With vz there is a second shear wave, and each term in y has its twin in z. */
typedef struct {
    real shear_ux, sound_ux, sound_uy, sound_p;
    real p_sound, ux_sound; /* half the sum and half the difference of the acoustic amplitudes */
    WITH_VZ(real shear_z_ux, sound_uz;)
} primitive_basis;

/* Of `w` it takes only the tangential four-velocity. */
INLINE primitive_basis primitive_basis_at(flow f, primitive w, thermal t) {
    const real normal = one_minus_vx2(f);
    const real heat = t.theta * (t.n + 1); /* h n c^2 */
    const real h_rho = enthalpy(t) * f.rho;
    const real K_heat =
        root(heat * (sound_inertia(t) * normal + heat * f.per_lorentz2)); /* K heat */
    const real inverse = 1 / (t.n * h_rho * normal);
    const real per_n_h_rho = normal * inverse;
    const real per_heat2_K = 0.5 * t.n / (heat * K_heat);
    return (primitive_basis) {
        .shear_ux = f.vx * f.vy * (t.n * h_rho) * inverse, .sound_ux = K_heat * inverse,
        .sound_uy = -(w.uy * heat) * per_n_h_rho, .sound_p = heat * h_rho * per_n_h_rho,
        .p_sound = K_heat * per_heat2_K, .ux_sound = heat * h_rho * normal * per_heat2_K,
#if RAP_VELOCITIES == 3
        .shear_z_ux = f.vx * f.vz * (t.n * h_rho) * inverse,
        .sound_uz = -(w.uz * heat) * per_n_h_rho,
#endif
    };
}

INLINE amplitudes primitive_to_amplitudes(const primitive_basis *b, primitive d) {
    const real mean = b->p_sound * d.p;
    const real split =
        b->ux_sound * (d.ux - TANGENTIAL_SUM(b->shear_ux * d.uy, b->shear_z_ux * d.uz));
    const real sound = mean + mean;
    return (amplitudes){.slow = mean - split,
                        .entropy = d.rho - sound,
                        .shear = d.uy - b->sound_uy * sound,
                        .fast = mean + split,
                        WITH_VZ(.shear_z = d.uz - b->sound_uz * sound)};
}

INLINE primitive amplitudes_to_primitive(const primitive_basis *b, amplitudes a) {
    const real sound = a.slow + a.fast;
    const real uy = a.shear + b->sound_uy * sound;
    WITH_VZ(const real uz = a.shear_z + b->sound_uz * sound;)
    const real ux = rounded(TANGENTIAL_SUM(b->shear_ux * uy, b->shear_z_ux * uz)) +
                    b->sound_ux * (a.fast - a.slow);
    return (primitive){
        .rho = a.entropy + sound, .ux = ux, .uy = uy, .p = b->sound_p * sound, WITH_VZ(.uz = uz)};
}

#endif
