/* The flux through a face whose ghost has a prescribed state. */
#ifndef RAP_SCHEME_INLET_H
#define RAP_SCHEME_INLET_H

#include "scheme/candidates.h"
#include "scheme/face_states.h"

/* What the speed of a wave into the ghost depends on, besides the pressure behind it. */
typedef struct {
    real D, vx, p;
    real heat, volume; /* h - 1 and h / rho */
    real direction;    /* away from the mesh: 1 or -1 */
    real choked;       /* a fit to the pressure at which it flows in as fast as sound */
    thermal behind;    /* the latest estimate */
} ghost_gas;

INLINE real ghost_value(const stencil *s, mask on_left, int plane, ptrdiff_t at) {
    return choose(on_left, stencil_value(s, LEFT_CELL + LEFT, plane, at),
                  stencil_value(s, LEFT_CELL + RIGHT, plane, at));
}

INLINE ghost_gas ghost_gas_at(eos gas, const stencil *s, int at, mask on_left) {
    const thermal t = eos_thermal(gas, ghost_value(s, on_left, CELL_THETA, at));
    ghost_gas g = {.D = ghost_value(s, on_left, CELL_D, at),
                   .vx = ghost_value(s, on_left, CELL_V, at + s->normal),
                   .p = ghost_value(s, on_left, CELL_P, at),
                   .heat = t.e + t.theta,
                   .volume = enthalpy(t) / ghost_value(s, on_left, CELL_RHO, at),
                   .direction = choose(on_left, splat(-1), splat(1)),
                   .choked = splat(0),
                   .behind = t};
    const real sound2 = sound_speed_squared(t);
    const real mach2 = square(greater(-g.direction * g.vx, splat(0))) / sound2;
    const real from_rest = 0.26 + 0.04 * lesser(t.n, splat(3)) - 0.16 * sound2;
    g.choked = g.p * (from_rest + (1 - from_rest) * lesser(mach2, splat(0.9)));
    return g;
}

/* Taub's adiabat is a quadratic in h - 1 behind the wave, given the share of that which is p / rho.
 * It then gives the mass flux j through the wave. Renews the estimate of that share. */
INLINE real wave_speed(eos gas, ghost_gas *g, real p) {
    const real share = g->behind.theta / (g->behind.e + g->behind.theta);
    const real rise = p - g->p;
    const real beta = share * rise / p;
    const real c = g->heat * (2 + g->heat) + rise * g->volume;
    const real heat = 2 * c / (2 - beta + root(square(2 - beta) + 4 * (1 - beta) * c));
    g->behind = eos_thermal(gas, share * heat);
    const real j2 = rise / (square(g->D) * (g->volume - share * heat * (1 + heat) / p));
    return (g->vx + g->direction * root(j2 * (j2 + (1 - g->vx) * (1 + g->vx)))) / (1 + j2);
}

/* A captured wave finds its own speed, but one that leaves through the inlet is never captured, and
 * HLLC's estimate would set the inflow for good. So that wave is iterated to the speed which the
 * contact's pressure gives it; each pass about halves the error. A rarefaction follows the same
 * adiabat to third order. Once it chokes, the gas inside has no say in the flux. */
INLINE conserved inlet_hllc(eos gas, const face_row *row, int at, const face_state *left,
                            const face_state *right, mask needed) {
    enum { PASSES = 10 };
    const mask on_left = side_faces_of(row, at, FACE_INLET, LEFT);
    ghost_gas ghost = ghost_gas_at(gas, &row->around, at, on_left);
    wave_fan fan = wave_fan_of(left, right, slowest_wave(left, right), fastest_wave(left, right));
    needed &= (fan.slow < 0) & (fan.fast > 0);
    mask choked = {0};
    for (int pass = 0; pass < PASSES && any(needed); pass++) {
        const real contact = contact_speed(&fan);
        const real p = contact_pressure(&fan, contact);
        needed &= magnitude(p - ghost.p) > 0.05 * ghost.p;
        if (!any(needed))
            break;
        const real speed = wave_speed(gas, &ghost, greater(p, ghost.choked));
        needed &= (magnitude(speed) < 1) & (ghost.direction * (speed - contact) > 0);
        choked = (choked & unless(needed)) |
                 (needed & (p < ghost.choked) & (ghost.direction * speed > 0));
        fan = wave_fan_of(left, right, choose(needed & on_left, speed, fan.slow),
                          choose(needed & unless(on_left), speed, fan.fast));
    }
    const real wave = choose(on_left, fan.slow, fan.fast);
    const conserved through = choose_conserved(on_left, fan.slow_flux, fan.fast_flux);
    const real sonic = (through.mx - ghost.choked) / (through.E - ghost.choked * wave);
    return choose_conserved(choked & (ghost.direction * sonic < 0),
                            star_flux(through, wave, sonic, ghost.choked),
                            hllc_between(left, right, fan.slow, fan.fast));
}

/* Gas at under half the ghost's pressure meets it with its own state. Interpolated towards the
 * ghost, it would hide that the flow chokes. */
INLINE void flatten_if_drawn(eos gas, const face_row *row, int at, int lr, face_state *state) {
    const stencil *s = &row->around;
    const mask drawn = side_faces_of(row, at, FACE_INLET, RIGHT - lr) &
                       (2 * stencil_value(s, LEFT_CELL + lr, CELL_P, at) <
                        stencil_value(s, LEFT_CELL + RIGHT - lr, CELL_P, at));
    if (!any(drawn))
        return;
    face_state cell;
    cell_as_face_state(gas, s, LEFT_CELL + lr, at, &cell);
    *state = (face_state){.u = choose_conserved(drawn, cell.u, state->u),
                          .vx = choose(drawn, cell.vx, state->vx),
                          .p = choose(drawn, cell.p, state->p),
                          .cone = {.drift = choose(drawn, cell.cone.drift, state->cone.drift),
                                   .spread = choose(drawn, cell.cone.spread, state->cone.spread)}};
}

/* LLF and HLL would let heavy gas diffuse out through a slow nozzle. Where the ghosts continue the
 * flow smoothly there is no contact to keep, and a change of solver would only launch a wave.
 * `smooth` is the share of the correction that the face keeps, and `correction` what the flux holds
 * of it already. */
OUTLINE void inlet_flux(eos gas, const face_row *row, int at, const variable_set *states,
                        const motion *motions, real smooth, const conserved *correction,
                        conserved *flux) {
    face_state left = settled_state(states, motions, LEFT);
    face_state right = settled_state(states, motions, RIGHT);
    const real least_jump = 1e-9 * lesser(left.u.D, right.u.D);
    const real own = lesser(smooth, correction_share(&row->around, CELL_D, at, square(least_jump)));
    const mask contact = side_faces_among(row, at, FACE_INLET) & (own < 1);
    if (!any(contact))
        return;
    flatten_if_drawn(gas, row, at, LEFT, &left);
    flatten_if_drawn(gas, row, at, RIGHT, &right);
    const conserved hllc = add(inlet_hllc(gas, row, at, &left, &right, contact), *correction);
    *flux = choose_conserved(contact, add_scaled(hllc, own, subtract(*flux, hllc)), *flux);
}

#endif
