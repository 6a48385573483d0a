/* Shocks are parametrised by their heating ln(theta behind / theta ahead), in which everything is
 * explicit. With brackets for jumps, s = [p] / p ahead and Y = h theta, the Taub adiabat
 * [h^2] = (h / rho ahead + h / rho behind) [p] is the quadratic
 *     Y_ahead s^2 + (Y_ahead + Y_behind - [h^2]) s = [h^2],
 * and the mass flux through the shock is j^2 = [p^2] / [h (h - 2 theta)]. Each jump is written as a
 * slope times [theta], so that weak shocks lose no precision. */
#include "physics/jump.h"

#include "physics/find_root.h"

typedef struct {
    thermal ahead, behind;
    double pressure_jump; /* s */
    double inflow;        /* j / rho ahead: the shock's four-velocity in the gas ahead */
} adiabat_point;

/* [e] / [theta]; by Simpson's rule where the difference would cancel. */
static double mean_heat_capacity(eos gas, thermal ahead, thermal behind) {
    if (behind.theta > 1.005 * ahead.theta)
        return (behind.e - ahead.e) / (behind.theta - ahead.theta);
    const thermal middle = eos_thermal(gas, (ahead.theta + behind.theta) / 2);
    return (ahead.n + 4 * middle.n + behind.n) / 6;
}

static adiabat_point taub_adiabat(eos gas, double theta, double heating) {
    const double rise = theta * expm1(heating);
    const thermal a = eos_thermal(gas, theta);
    const thermal b = eos_thermal(gas, theta + rise);
    const double n = mean_heat_capacity(gas, a, b);
    const double h_squared_slope = (n + 1) * (enthalpy(a) + enthalpy(b));
    const double quadratic = enthalpy(a) * a.theta;
    const double linear = quadratic + enthalpy(b) * b.theta - h_squared_slope * rise;
    const double radical = hypot(linear, 2 * sqrt(quadratic) * sqrt(h_squared_slope * rise));
    const double s_slope = linear > 0 ? 2 * h_squared_slope / (radical + linear)
                                      : (radical - linear) / (2 * quadratic) / rise;
    const double s = s_slope * rise;
    const double flux_slope = (n + 1) * (1 + (b.e - b.theta)) + (n - 1) * enthalpy(a);
    return (adiabat_point){.ahead = a,
                           .behind = b,
                           .pressure_jump = s,
                           .inflow = sqrt(theta * s_slope * (theta * (2 + s)) / flux_slope)};
}

static shock shock_by_heating(eos gas, planar_state ahead, double heating) {
    const adiabat_point point = taub_adiabat(gas, ahead.theta, heating);
    const double compression = (1 + point.pressure_jump) * (ahead.theta / point.behind.theta);
    const double outflow = point.inflow / compression;
    const double rapidity =
        ahead.rapidity + asinh(point.inflow / tangential_lorentz(point.ahead, ahead.tangential));
    const double drift = asinh(outflow / tangential_lorentz(point.behind, ahead.tangential));
    return (shock){.behind = {.rho = ahead.rho * compression,
                              .theta = point.behind.theta,
                              .rapidity = rapidity - drift,
                              .tangential = ahead.tangential},
                   .rapidity = rapidity};
}

typedef struct {
    eos gas;
    double theta; /* ahead */
    double value;
} shock_target;

static double log_pressure_excess(double heating, const void *context) {
    const shock_target *target = context;
    return log1p(taub_adiabat(target->gas, target->theta, heating).pressure_jump) - target->value;
}

static double inflow_excess(double heating, const void *context) {
    const shock_target *target = context;
    return log(taub_adiabat(target->gas, target->theta, heating).inflow / target->value);
}

shock shock_by_pressure(eos gas, planar_state ahead, double log_ratio) {
    const shock_target target = {.gas = gas, .theta = ahead.theta, .value = log_ratio};
    /* A shock compresses, so theta rises by less than p. */
    return shock_by_heating(gas, ahead, find_root(log_pressure_excess, &target, 0, log_ratio));
}

rap_status state_behind_shock(eos gas, primitive ahead, double speed, unit_vector normal,
                              primitive *behind, rap_error *error) {
    const planar_state start = primitive_to_planar(gas, ahead, normal);
    const double sound = tanh(sound_wave_rapidity(gas, start));
    if (!(speed > sound && speed < 1))
        return FAIL(error, RAP_BAD_INPUT,
                    "no shock runs into this state at speed %.9g; it must be faster than sound in "
                    "that direction, %.9g, and slower than light, 1",
                    speed, sound);
    const double g = tangential_lorentz(eos_thermal(gas, start.theta), start.tangential);
    const shock_target target = {
        .gas = gas, .theta = start.theta, .value = g * sinh(atanh(speed) - start.rapidity)};
    const double heating = find_root_above(inflow_excess, &target, 0, 4);
    *behind = planar_to_primitive(gas, shock_by_heating(gas, start, heating).behind, normal);
    return RAP_OK;
}
