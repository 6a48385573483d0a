#include "setup/state_rules.h"

#include "base/text.h"
#include "physics/isentrope.h"
#include "physics/jump.h"

static eos gas_of(const node *n, double gamma) {
    const named_state *state = n->context;
    return eos_make(state->setup->gas.type, gamma);
}

static primitive flow_of(const double *values) {
    return (primitive){
        .rho = values[RHO], .ux = values[UX], .uy = values[UY], .uz = values[UZ], .p = values[P]};
}

static unit_vector direction_of(const double degrees[2]) {
    return unit_vector_at(degrees[0] / 180 * M_PI, degrees[1] / 180 * M_PI);
}

static double refuse_with(node *n, const rap_error *why) {
    return node_refuse(n, ": %s", why->message);
}

double rule_copy(node *n, const double *inputs) {
    (void)n;
    return inputs[0];
}

/* A fault of the velocity belongs to the line of its largest component. */
static double refuse_speed(node *n, const double *v) {
    const int larger = fabs(v[1]) > fabs(v[0]);
    return node_refuse(n->inputs[fabs(v[2]) > fabs(v[larger]) ? 2 : larger],
                       "gives |v| = %s; speeds are in units of c and must be below 1",
                       number_round(hypot(hypot(v[0], v[1]), v[2])).digits);
}

double rule_four_velocity(node *n, const double *inputs) {
    /* 1 - v^2 with no cancellation along an axis, and the same bits in any order of the axes. */
    const double a = fabs(inputs[0]), b = fabs(inputs[1]), c = fabs(inputs[2]);
    const double larger = a > b ? a : b, smaller = a > b ? b : a;
    const double major = larger > c ? larger : c, other = larger > c ? c : larger;
    const double deficit = (1 - major) * (1 + major) - even_sum(smaller * smaller, other * other);
    return deficit > 0 ? inputs[0] / sqrt(deficit) : refuse_speed(n, inputs);
}

double rule_velocity(node *n, const double *inputs) {
    (void)n;
    return inputs[0] /
           lorentz_factor((primitive){.ux = inputs[0], .uy = inputs[1], .uz = inputs[2]});
}

double rule_pressure(node *n, const double *inputs) {
    double theta;
    rap_error why;
    if (temperature_at_sound_speed(gas_of(n, inputs[0]), inputs[2], &theta, &why) != RAP_OK)
        return refuse_with(n->inputs[2], &why);
    return inputs[1] * theta;
}

double rule_sound_speed(node *n, const double *inputs) {
    return sqrt(sound_speed_squared(eos_thermal(gas_of(n, inputs[0]), inputs[2] / inputs[1])));
}

static bool is_in_range(double value) {
    /* The scheme squares D and E. */
    return value >= 1e-150 && value <= 1e150;
}

/* Refuses a state that the conserved variables cannot hold. */
static bool is_held(node *n, eos gas, primitive w) {
    const conserved u = primitive_to_conserved(gas, w);
    if (!is_in_range(u.D) || !is_in_range(u.E) || !is_in_range(w.p))
        node_refuse(n,
                    "has rho = %s, p = %s and W = %s, beyond the range of double precision; pick "
                    "units that keep D, p and E between 1e-150 and 1e150",
                    number_round(w.rho).digits, number_round(w.p).digits,
                    number_round(lorentz_factor(w)).digits);
    else if (!is_representable(u))
        node_refuse(
            n,
            "cannot be held in double precision: with rho = %s, p = %s and W = %s, the "
            "thermal energy q is lost in the rounding of E = %s; raise p or lower the speed",
            number_round(w.rho).digits, number_round(w.p).digits,
            number_round(lorentz_factor(w)).digits, number_round(u.E).digits);
    return !n->graph->culprit;
}

double rule_shock(node *n, const double *inputs) {
    named_state *state = n->context;
    rap_error why;
    if (state_behind_shock(gas_of(n, inputs[0]), flow_of(inputs + 1), inputs[6],
                           direction_of(inputs + 7), &state->flow[n->graph->point], &why) != RAP_OK)
        return refuse_with(n, &why);
    return 0;
}

double rule_wave_shape(node *n, const double *inputs) {
    named_state *state = n->context;
    const simple_wave_shape shape = {.background = flow_of(inputs + 1),
                                     .amplitude = inputs[6],
                                     .wavelength = inputs[7],
                                     .normal = direction_of(inputs + 8)};
    const eos gas = gas_of(n, inputs[0]);
    rap_error why;
    if (!is_held(n, gas, shape.background))
        return NAN;
    if (simple_wave_make(gas, shape, &state->wave, &why) != RAP_OK)
        return refuse_with(n, &why);
    return 0;
}

double rule_wave(node *n, const double *inputs) {
    named_state *state = n->context;
    const space_vector position = {.x = inputs[AXIS_X], .y = inputs[AXIS_Y], .z = inputs[AXIS_Z]};
    if (inputs[TIME] >= state->wave.breaking_time)
        return node_refuse(n, "is not known: the wave breaks into a shock at t = %s",
                           number_round(state->wave.breaking_time).digits);
    state->flow[n->graph->point] = simple_wave_state(&state->wave, position, inputs[TIME]);
    return 0;
}

double rule_from_flow(node *n, const double *inputs) {
    (void)inputs;
    const named_state *state = n->context;
    const primitive w = state->flow[n->graph->point];
    const double values[] = {[RHO] = w.rho, [UX] = w.ux, [UY] = w.uy, [UZ] = w.uz, [P] = w.p};
    state_quantity own = RHO;
    while (own < P && state->quantities[own] != n)
        own++;
    return values[own];
}

double rule_whole(node *n, const double *inputs) {
    return is_held(n, gas_of(n, inputs[0]), flow_of(inputs + 1)) ? n->value : NAN;
}
