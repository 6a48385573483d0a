/* Smooth flow that is colder than the square of its change of velocity across a cell. */
#ifndef RAP_SCHEME_COLD_H
#define RAP_SCHEME_COLD_H

#include "scheme/face_row.h"

/* Cold gas has theta below this times v^2, which is a Mach number above about 8. */
#define COLD_TEMPERATURE 0.01

/* And below this times the squared change of rapidity around it. Far less would do where the
 * velocity has a slope, but would leave a gap at each extremum, whose edges make errors in rho. */
#define COLD_CHANGE 1e4

/* Below this theta / W^2, the rounding of E shows in p however even the velocity is. */
#define NOISY_TEMPERATURE 1e-7

/* The velocities of the five cells around one. */
enum { CENTRE = 2, AROUND = 2 * CENTRE + 1 };
typedef struct {
    real x[AROUND], y[AROUND];
    WITH_VZ(real z[AROUND];)
} velocities;

/* The squared change of rapidity from the centre to cell k, over W^4. */
INLINE real boost_squared(const velocities *v, int k, real per_lorentz2) {
    const real dx = v->x[k] - v->x[CENTRE];
    const real dy = v->y[k] - v->y[CENTRE];
    WITH_VZ(const real dz = v->z[k] - v->z[CENTRE];)
    const real along = VECTOR_SUM(v->x[CENTRE] * dx, v->y[CENTRE] * dy, v->z[CENTRE] * dz);
    return rounded(per_lorentz2 * NORM_SQUARED(dx, dy, dz) + rounded(square(along)));
}

INLINE real second_difference(const real *a) {
    return a[0] + a[2] - 2 * a[1];
}

/* Whether the third differences are small beside the first, or below the noise. An expansion may be
 * rougher than a compression, which could be a shock. So may a stream whose speed all but levels
 * off, where heating leaves ripples; a single jump still fails, with a ratio of 1 or more. */
INLINE mask is_smooth(const velocities *v, real noise2) {
    real dx[AROUND - 1], dy[AROUND - 1], first[AROUND - 1], third[2];
    WITH_VZ(real dz[AROUND - 1];)
    UNROLL for (int k = 0; k < AROUND - 1; k++) {
        dx[k] = v->x[k + 1] - v->x[k];
        dy[k] = v->y[k + 1] - v->y[k];
        WITH_VZ(dz[k] = v->z[k + 1] - v->z[k];)
        first[k] = NORM_SQUARED(dx[k], dy[k], dz[k]);
    }
    UNROLL for (int k = 0; k < 2; k++) third[k] = NORM_SQUARED(
        second_difference(dx + k), second_difference(dy + k), second_difference(dz + k));
    const real change2 = (first[0] + first[3]) + (first[1] + first[2]);
    const real in_compression =
        choose(change2 < 0.1 * square(v->x[CENTRE]), splat(0.7), splat(0.25));
    const real tolerance = choose(v->x[AROUND - 1] > v->x[0], splat(1.5), in_compression);
    return third[0] + third[1] < tolerance * change2 + rounded(noise2);
}

/* Whether a cell of the stencil is cold along the stencil's axis. Both of its faces ask. */
OUTLINE mask is_cold(const stencil *s, int cell, int at) {
    velocities v;
    UNROLL for (int k = 0; k < AROUND; k++) {
        v.x[k] = stencil_value(s, cell - CENTRE + k, CELL_V, at + s->normal);
        v.y[k] = stencil_value(s, cell - CENTRE + k, CELL_V, at + s->tangent);
        WITH_VZ(v.z[k] = stencil_value(s, cell - CENTRE + k, CELL_VZ, at);)
    }
    const real theta = stencil_value(s, cell, CELL_THETA, at);
    const real g = stencil_value(s, cell, CELL_PER_LORENTZ2, at);
    const real speed2 = greater(NORM_SQUARED(v.x[0], v.y[0], v.z[0]),
                                NORM_SQUARED(v.x[AROUND - 1], v.y[AROUND - 1], v.z[AROUND - 1]));
    const mask supersonic = theta < COLD_TEMPERATURE * speed2;
    if (!any(supersonic))
        return supersonic;
    const real change2 = boost_squared(&v, 0, g) + boost_squared(&v, AROUND - 1, g);
    const mask chilly =
        supersonic & ((theta * g * g < COLD_CHANGE * change2) | (theta * g < NOISY_TEMPERATURE));
    return any(chilly) ? chilly & is_smooth(&v, 1e-3 * theta * g) : chilly;
}

/* The window holds four-velocities for primitive variables alone. */
INLINE real cell_lorentz(const stencil *s, int cell, int at) {
    return stencil_value(s, cell, CELL_D, at) / stencil_value(s, cell, CELL_RHO, at);
}

INLINE primitive cell_primitive(const stencil *s, int cell, int at) {
    const flow f = stencil_flow(s, cell, at);
    const real lorentz = cell_lorentz(s, cell, at);
    return (primitive){.rho = f.rho,
                       .ux = rounded(lorentz * f.vx),
                       .uy = rounded(lorentz * f.vy),
                       .p = f.p,
                       WITH_VZ(.uz = rounded(lorentz * f.vz))};
}

/* Replaces the face states of cold cells by rho, W v and p, each interpolated by itself. A
 * projection would turn their noise in p into errors dp / c^2 in rho. */
OUTLINE void interpolate_cold(const scheme *method, const stencil *s, int at, const mask cold[2],
                              variable_set states[2]) {
    variable_set cells[STENCIL];
    weno_input inputs[COMPONENTS];
    for (int cell = 0; cell < STENCIL; cell++)
        cells[cell].w = cell_primitive(s, cell, at);
    for (int cell = 0; cell < DIFFERENCES; cell++)
        scatter((variable_set){.u = subtract(cells[cell + 1].u, cells[cell].u)}, cell, inputs);
    const primitive left = cells[LEFT_CELL + LEFT].w;
    const primitive right = cells[LEFT_CELL + RIGHT].w;
    scatter_sizes(true, primitive_sizes(lesser(left.rho, right.rho), lesser(left.p, right.p)),
                  density_contrast(s, STENCIL - 1, at), inputs);
    weno_offsets offsets[COMPONENTS];
    weno_batch(method->options.weno, true, inputs, COMPONENTS, offsets);

    UNROLL for (int lr = LEFT; lr <= RIGHT; lr++) {
        const variable_set own = cells[LEFT_CELL + lr];
        variable_set state = {.u = add(own.u, gather(offsets, lr).u)};
        const margins least = margins_of(true, own.w.rho, own.w.p);
        state.w.rho = choose(state.w.rho > least.mass, state.w.rho, own.w.rho);
        state.w.p = choose(state.w.p > least.heat, state.w.p, own.w.p);
        if (method->options.variables == VARIABLES_CONSERVED)
            state.u = primitive_to_conserved(method->gas, state.w);
        states[lr].u = choose_conserved(cold[lr], state.u, states[lr].u);
    }
}

/* The change of (0, W v, W) from a cell to the next. */
INLINE conserved velocity_jump(const stencil *s, int cell, int at) {
    const primitive a = cell_primitive(s, cell, at);
    const primitive b = cell_primitive(s, cell + 1, at);
    const real dx = b.ux - a.ux;
    const real dy = b.uy - a.uy;
    WITH_VZ(const real dz = b.uz - a.uz;)
    const real growth = VECTOR_SUM(dx * (a.ux + b.ux), dy * (a.uy + b.uy), dz * (a.uz + b.uz));
    return (conserved){.mx = dx,
                       .my = dy,
                       .E = growth / (cell_lorentz(s, cell, at) + cell_lorentz(s, cell + 1, at)),
                       WITH_VZ(.mz = dz)};
}

/* The squared change of rapidity. */
INLINE real interval(conserved jump) {
    return greater(NORM_SQUARED(jump.mx, jump.my, jump.mz) - jump.E * jump.E, splat(0));
}

INLINE real cell_energy(eos gas, const stencil *s, int cell, int at) {
    return rounded(eos_thermal(gas, stencil_value(s, cell, CELL_THETA, at)).e);
}

/* A candidate follows the tangent to the states of a cold flow, which leaves them on the side of
 * negative pressure. This is the specific energy that it loses so, for a squared normal speed and
 * a squared change of rapidity across a cell. */
INLINE real energy_lost(double two_lambda, real speed2, real boost2) {
    return two_lambda * two_lambda / 8 * speed2 * boost2;
}

/* 1 at e = 0, and 0 from `enough` on. */
INLINE real shortfall(real e, real enough) {
    return greater(1 - e / enough, splat(0));
}

/* Supplies that energy smoothly, where the flux limiter alone would do so in fits: by a viscosity,
 * and a conduction that evens out the pressure. They move no mass, and are zero in gas that has
 * enough. */
OUTLINE void heating_flux(eos gas, const stencil *s, int at, double two_lambda, conserved *flux) {
    const conserved jump = velocity_jump(s, LEFT_CELL, at);
    const real beside = interval(velocity_jump(s, LEFT_CELL - 1, at)) +
                        interval(velocity_jump(s, LEFT_CELL + 1, at));
    real vx[2], D[2], e[2], heat[2];
    UNROLL for (int lr = LEFT; lr <= RIGHT; lr++) {
        vx[lr] = stencil_value(s, LEFT_CELL + lr, CELL_V, at + s->normal);
        D[lr] = stencil_value(s, LEFT_CELL + lr, CELL_D, at);
        e[lr] = cell_energy(gas, s, LEFT_CELL + lr, at);
        heat[lr] = rounded(e[lr] * stencil_value(s, LEFT_CELL + lr, CELL_RHO, at));
    }
    const real speed2 = 0.5 * norm_squared(vx[LEFT], vx[RIGHT]);
    const real lost = energy_lost(two_lambda, speed2, 1.0 / 3 * (beside + interval(jump)));
    const real warmer = greater(e[LEFT], e[RIGHT]);
    const real want = shortfall(warmer, 2.5 * lost);
    const real viscosity = 0.25 * two_lambda * (want * square(want)) * speed2 *
                           (D[LEFT] * D[RIGHT] / (D[LEFT] + D[RIGHT]));
    const real conduction = 0.2 * square(shortfall(warmer, 100 * lost)) * root(speed2);
    *flux = scaled(-viscosity, jump);
    flux->E -= rounded(conduction * (heat[RIGHT] - heat[LEFT]));
}

/* Whether a cell is cold, and so near the energy that heating gives that its own may be lost. */
INLINE mask has_numerical_pressure(eos gas, const stencil *s, int cell, int at, double two_lambda) {
    if (!any(stencil_value(s, cell, CELL_THETA, at) < COLD_TEMPERATURE))
        return (mask){0};
    const mask cold = is_cold(s, cell, at);
    if (!any(cold))
        return cold;
    const real boost2 =
        lesser(interval(velocity_jump(s, cell - 1, at)), interval(velocity_jump(s, cell, at)));
    const real speed2 = square(stencil_value(s, cell, CELL_V, at + s->normal));
    return cold & (cell_energy(gas, s, cell, at) < 10 * energy_lost(two_lambda, speed2, boost2));
}

#endif
