/* The flux limiter on a row of faces: its first-order flux, and the centres of its candidates. */
#ifndef RAP_SCHEME_CANDIDATES_H
#define RAP_SCHEME_CANDIDATES_H

#include "scheme/riemann.h"
#include "scheme/safeguards.h"

OUTLINE void cell_as_face_state(eos gas, const stencil *s, int cell, int at, face_state *state) {
    *state = face_state_of(stencil_conserved(s, cell, at), stencil_flow(s, cell, at),
                           eos_thermal(gas, stencil_value(s, cell, CELL_THETA, at)));
}

/* LLF is upwind where the gas is cold, and could not heat a cell that the flow leaves both ways.
 * So `cold` faces raise its speed by twice the jump in velocity, as far as the proof allows. */
OUTLINE void first_order_flux(const face_row *row, const face_state cells[2], mask cold,
                              conserved *flux) {
    const real local = llf_speed(&cells[LEFT], &cells[RIGHT]);
    const real raised =
        lesser(local + 2 * magnitude(cells[RIGHT].vx - cells[LEFT].vx), splat(row->fastest));
    *flux = lax_friedrichs_flux(&cells[LEFT], &cells[RIGHT],
                                choose(cold, greater(local, raised), local));
}

/* The cell on one side of a face. The safeguards centre its candidates on its own flux, so that
 * they stay near it however fast it moves. */
INLINE face_cell face_cell_of(bool safeguards, const stencil *s, int cell, int at, real step) {
    const conserved zero = {.D = splat(0)};
    return (face_cell){.u = stencil_conserved(s, cell, at),
                       .centre = safeguards ? stencil_flux(s, cell, at) : zero,
                       .step = step,
                       .least = cell_margins(safeguards, s, cell, at),
                       .prescribed = (mask){0}};
}

/* Along a curved axis the centre cancels only if the larger face takes less of it. A centre that is
 * pressure alone may stay whole, since momentum has a source anyway. Gas at rest along the axis
 * then has the same candidates in every row, as copying rows assumes. */
INLINE void share_centre(face_cell *own, const face_row *row, int lr, int at) {
    const conserved centre = own->centre;
    const mask still = magnitude(centre.D) +
                           TANGENTIAL_SUM(magnitude(centre.my), magnitude(centre.mz)) +
                           magnitude(centre.E) ==
                       0;
    const real share = choose(still, splat(1), face_metric_at(row, METRIC_SHARE + lr, at));
    own->centre = (conserved){.D = rounded(share * centre.D),
                              .mx = rounded(share * centre.mx),
                              .my = rounded(share * centre.my),
                              .E = rounded(share * centre.E),
                              WITH_VZ(.mz = rounded(share * centre.mz))};
}

/* Raises a cell's margin to the q that it would have at this pressure, in proportion. */
INLINE void keep_pressure(face_cell *own, const stencil *s, int cell, int at, real p) {
    own->least.heat =
        greater(p / stencil_value(s, cell, CELL_P, at) * sure_q(own->u), own->least.heat);
}

/* The fluxes at a cell's two faces exceed its own by a twelfth of their second difference, on
 * average. A cold cell cannot spare the heat for that, so its centre takes it up, provided that the
 * first-order candidates stay admissible and the tracers' bounded. */
OUTLINE void cold_centre(const face_row *row, int cell, int at, const conserved low[2], mask cold,
                         conserved *centre) {
    const stencil *s = &row->around;
    face_cell after = face_cell_of(true, s, cell, at, splat(row->two_lambda));
    const conserved own = after.centre;
    const conserved around = add(stencil_flux(s, cell - 1, at), stencil_flux(s, cell + 1, at));
    after.centre = add_scaled(own, splat(1.0 / 12), add_scaled(around, splat(-2), own));
    face_cell before = after;
    before.step = -after.step;
    const mask fits = candidate_clears_margins(&after, low[0]) &
                      candidate_clears_margins(&before, low[1]) &
                      (row->two_lambda * magnitude(after.centre.D) < after.u.D);
    *centre = choose_conserved(cold & fits, after.centre, own);
}

OUTLINE void centre_cold_cells(eos gas, const face_row *row, int at, const mask cold[2],
                               conserved centres[2]) {
    face_state cells[4];
    conserved low[3];
    for (int k = 0; k < 4; k++)
        cell_as_face_state(gas, &row->around, LEFT_CELL - 1 + k, at, &cells[k]);
    for (int k = 0; k < 3; k++)
        first_order_flux(row, &cells[k], cold[LEFT] | cold[RIGHT], &low[k]);
    for (int lr = LEFT; lr <= RIGHT; lr++)
        cold_centre(row, LEFT_CELL + lr, at, &low[lr], cold[lr], &centres[lr]);
}

INLINE conserved face_first_order_flux(eos gas, const face_row *row, int at, mask cold) {
    face_state cells[2];
    for (int lr = LEFT; lr <= RIGHT; lr++)
        cell_as_face_state(gas, &row->around, LEFT_CELL + lr, at, &cells[lr]);
    conserved low;
    first_order_flux(row, cells, cold, &low);
    return low;
}

/* Cold gas lacks heat, not mass, and the first-order mass flux would smear its density. So the
 * flux that it falls back on makes up the difference with upwind gas, where that is admissible. */
OUTLINE void match_mass_flux(const face_cell cells[2], const conserved *high, mask cold,
                             conserved *low) {
    const real drift = high->D + low->D;
    const conserved upwind = choose_conserved(drift > 0, cells[LEFT].u, cells[RIGHT].u);
    const conserved matched = add_scaled(*low, (high->D - low->D) / upwind.D, upwind);
    const mask fits = (drift != 0) & candidate_clears_margins(&cells[LEFT], matched) &
                      candidate_clears_margins(&cells[RIGHT], matched);
    *low = choose_conserved(cold & fits, matched, *low);
}

/* Limits vector k of a batch. `clear` is where the candidates passed their plain test, which cold
 * cells, filaments and those with a pressure to keep take again. */
OUTLINE void limit_face_flux(const scheme *method, face_row *row, int at, mask clear,
                             face_guards *guards, int k, conserved *flux) {
    const bool safeguards = method->options.safeguards;
    const mask cold = beside_cold_cell(guards, k);
    const real pressure = is_steep(guards, k) ? guards->pressure[k] : splat(0);
    conserved centres[2];
    if (has_cold_cell(guards, k))
        centre_cold_cells(method->gas, row, at, guards->cold[k], centres);
    face_cell cells[2];
    static const mask none[2];
    const mask *filament = guards->filament_vectors >> k & 1 ? guards->filament[k] : none;
    const mask guarded = cold | (pressure > 0) | filament[LEFT] | filament[RIGHT];
    mask passed = guarded;
    UNROLL for (int lr = LEFT; lr <= RIGHT; lr++) {
        face_cell *cell = &cells[lr];
        *cell = face_cell_of(safeguards, &row->around, LEFT_CELL + lr, at,
                             splat(lr == LEFT ? -row->two_lambda : row->two_lambda));
        if (has_cold_cell(guards, k))
            cell->centre = centres[lr];
        if (row->metric.values)
            share_centre(cell, row, lr, at);
        guards->central_mass_flux[k][lr] = cell->centre.D;
        keep_pressure(cell, &row->around, LEFT_CELL + lr, at, pressure);
        cell->least.mass = choose(filament[lr], 0.99 * cell->u.D, cell->least.mass);
        cell->prescribed = side_faces_of(row, at, FACE_INLET, lr);
        passed &= candidate_clears_margins(cell, *flux);
    }
    const mask doubt = in_doubt(row, at, (clear & unless(guarded)) | passed);
    if (!any(doubt))
        return;
    conserved low = face_first_order_flux(method->gas, row, at, cold);
    if (has_cold_cell(guards, k))
        match_mass_flux(cells, flux, cold, &low);
    conserved limited = *flux;
    const mask moved = limit_flux(safeguards, &limited, low, &cells[LEFT], &cells[RIGHT]);
    *flux = choose_conserved(doubt, limited, *flux);
    note(row, at, LIMITED_FLUX, doubt & moved);
}

#endif
