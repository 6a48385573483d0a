#include "physics/planar.h"

static unit_vector on_circle(double angle) {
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

unit_vector unit_vector_at(double angle, double elevation) {
    const unit_vector level = on_circle(angle), tilt = on_circle(elevation);
    const unit_vector n = {.x = level.x * tilt.x, .y = level.y * tilt.x, .z = tilt.y};
    if (fabs(n.x) != fabs(n.y) || fabs(fabs(n.x) - fabs(n.z)) > 4 * DBL_EPSILON)
        return n;
    const double each = sqrt(1.0 / 3);
    return (unit_vector){
        .x = copysign(each, n.x), .y = copysign(each, n.y), .z = copysign(each, n.z)};
}

double dot_product(space_vector a, space_vector b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static space_vector cross_product(space_vector a, space_vector b) {
    return (space_vector){
        .x = a.y * b.z - a.z * b.y, .y = a.z * b.x - a.x * b.z, .z = a.x * b.y - a.y * b.x};
}

static space_vector per_enthalpy(thermal t, space_vector a) {
    const double h = enthalpy(t);
    return (space_vector){.x = a.x / h, .y = a.y / h, .z = a.z / h};
}

/* sqrt(1 + a . a), without overflow. */
static double lorentz_of(space_vector a) {
    return hypot(1, hypot(hypot(a.x, a.y), a.z));
}

planar_state primitive_to_planar(eos gas, primitive w, unit_vector normal) {
    const double theta = w.p / w.rho, h = enthalpy(eos_thermal(gas, theta));
    const space_vector u = {.x = w.ux, .y = w.uy, .z = w.uz};
    const space_vector across = cross_product(normal, u);
    return (planar_state){.rho = w.rho,
                          .theta = theta,
                          .rapidity = asinh(dot_product(u, normal) / lorentz_of(across)),
                          .tangential = {.x = h * across.x, .y = h * across.y, .z = h * across.z}};
}

primitive planar_to_primitive(eos gas, planar_state s, unit_vector normal) {
    const space_vector across = per_enthalpy(eos_thermal(gas, s.theta), s.tangential);
    const space_vector sideways = cross_product(across, normal);
    const double along = lorentz_of(across) * sinh(s.rapidity);
    return (primitive){.rho = s.rho,
                       .ux = along * normal.x + sideways.x,
                       .uy = along * normal.y + sideways.y,
                       .uz = along * normal.z + sideways.z,
                       .p = s.rho * s.theta};
}

double tangential_lorentz(thermal t, space_vector tangential) {
    const space_vector across = per_enthalpy(t, tangential);
    return sqrt(1 + dot_product(across, across));
}

/* h n (1 - c^2) = n + (n e - theta), which stays exact as c approaches 1 at gamma = 2. */
double sound_four_velocity(thermal t) {
    return sqrt(t.theta * (t.n + 1) / (t.n + (t.n * t.e - t.theta)));
}

double sound_wave_rapidity(eos gas, planar_state s) {
    const thermal t = eos_thermal(gas, s.theta);
    return s.rapidity + asinh(sound_four_velocity(t) / tangential_lorentz(t, s.tangential));
}
