#include "physics/planar.h"

unit_vector unit_vector_at(double angle) {
    const double x = cos(angle);
    const double y = sin(angle);
    const double rounding = 2 * DBL_EPSILON * fabs(angle);
    if (fabs(x) < rounding)
        return (unit_vector){.x = 0, .y = copysign(1, y)};
    if (fabs(y) < rounding)
        return (unit_vector){.x = copysign(1, x), .y = 0};
    if (fabs(fabs(x) - fabs(y)) < rounding)
        return (unit_vector){.x = copysign(M_SQRT1_2, x), .y = copysign(M_SQRT1_2, y)};
    return (unit_vector){.x = x, .y = y};
}

planar_state primitive_to_planar(eos gas, primitive w, unit_vector normal) {
    const double theta = w.p / w.rho;
    const double along = w.ux * normal.x + w.uy * normal.y;
    const double across = w.uy * normal.x - w.ux * normal.y;
    return (planar_state){.rho = w.rho,
                          .theta = theta,
                          .rapidity = asinh(along / hypot(1, across)),
                          .tangential = enthalpy(eos_thermal(gas, theta)) * across};
}

primitive planar_to_primitive(eos gas, planar_state s, unit_vector normal) {
    const double across = s.tangential / enthalpy(eos_thermal(gas, s.theta));
    const double along = hypot(1, across) * sinh(s.rapidity);
    return (primitive){.rho = s.rho,
                       .ux = along * normal.x - across * normal.y,
                       .uy = along * normal.y + across * normal.x,
                       .p = s.rho * s.theta};
}

double tangential_lorentz(thermal t, double tangential) {
    const double across = tangential / enthalpy(t);
    return sqrt(1 + across * across);
}

/* h n (1 - c^2) = n + (n e - theta), which stays exact as c approaches 1 at gamma = 2. */
double sound_four_velocity(thermal t) {
    return sqrt(t.theta * (t.n + 1) / (t.n + (t.n * t.e - t.theta)));
}

double sound_wave_rapidity(eos gas, planar_state s) {
    const thermal t = eos_thermal(gas, s.theta);
    return s.rapidity + asinh(sound_four_velocity(t) / tangential_lorentz(t, s.tangential));
}
