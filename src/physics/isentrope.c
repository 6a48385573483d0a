/* At constant entropy d ln(rho) = n d ln(theta). In a simple wave, with g = sqrt(1 + u_t^2) and
 * u_c the four-velocity of sound, the rapidity changes by c sqrt((g^2 + u_c^2) / (1 + u_c^2)) / g^2
 * times d ln(rho). Both are integrated over ln(theta). */
#include "physics/isentrope.h"

#include "physics/find_root.h"

/* The integrands are analytic within pi / 2 of the real axis, so five Gauss points on a panel of
 * this width are good to 1e-14. */
static const double PANEL = 0.25;
enum { GAUSS_POINTS = 5 };
static const double GAUSS_NODES[GAUSS_POINTS] = {0.046910077030668004, 0.23076534494715845, 0.5,
                                                 0.76923465505284155, 0.953089922969332};
static const double GAUSS_WEIGHTS[GAUSS_POINTS] = {0.11846344252809454, 0.23931433524968324,
                                                   0.28444444444444444, 0.23931433524968324,
                                                   0.11846344252809454};

/* The rapidity that an expansion has still to gain goes as sqrt(theta). */
static const double VACUUM_COOLING = DBL_EPSILON * DBL_EPSILON;

/* Between these, the sound speed of every gas runs from 0 to its limit, to rounding. */
static const double COLDEST = 1e-300;
static const double HOTTEST = 1e20;

/* The changes from the start of an isentrope. */
typedef struct {
    double log_theta, log_rho, rapidity;
} change;

static change cross_panel(eos gas, planar_state start, change so_far, double width) {
    double log_rho = 0;
    double rapidity = 0;
    for (int k = 0; k < GAUSS_POINTS; k++) {
        const double theta = start.theta * exp(so_far.log_theta + width * GAUSS_NODES[k]);
        const thermal t = eos_thermal(gas, theta);
        const double sound = sound_four_velocity(t);
        const double g = tangential_lorentz(t, start.tangential);
        const double rate = sound * sqrt(g * g + sound * sound) / ((1 + sound * sound) * g * g);
        log_rho += GAUSS_WEIGHTS[k] * t.n;
        rapidity += GAUSS_WEIGHTS[k] * t.n * rate;
    }
    return (change){.log_theta = so_far.log_theta + width,
                    .log_rho = so_far.log_rho + width * log_rho,
                    .rapidity = so_far.rapidity + width * rapidity};
}

static planar_state changed(planar_state start, change by) {
    return (planar_state){.rho = start.rho * exp(by.log_rho),
                          .theta = start.theta * exp(by.log_theta),
                          .rapidity = start.rapidity + by.rapidity,
                          .tangential = start.tangential};
}

planar_state isentrope_by_temperature(eos gas, planar_state start, double log_ratio) {
    const int panels = (int)ceil(fabs(log_ratio) / PANEL);
    change so_far = {.log_theta = 0, .log_rho = 0, .rapidity = 0};
    for (int k = 0; k < panels; k++)
        so_far = cross_panel(gas, start, so_far, log_ratio / panels);
    return changed(start, so_far);
}

/* Newton's method for the change of ln(rho theta^power), with steps of at most a panel. */
static planar_state march(eos gas, planar_state start, double power, double log_ratio) {
    const double coldest = VACUUM_COOLING * fmin(1, start.theta);
    change so_far = {.log_theta = 0, .log_rho = 0, .rapidity = 0};
    for (;;) {
        const double theta = start.theta * exp(so_far.log_theta);
        const double missing = log_ratio - (so_far.log_rho + power * so_far.log_theta);
        const double step = missing / (eos_thermal(gas, theta).n + power);
        if (theta <= coldest)
            break;
        so_far = cross_panel(gas, start, so_far, fmax(-PANEL, fmin(step, PANEL)));
        /* What is left after a step is of the order of its square. */
        if (!(fabs(step) > 1e-9))
            break;
    }
    return changed(start, so_far);
}

planar_state isentrope_by_density(eos gas, planar_state start, double log_ratio) {
    return march(gas, start, 0, log_ratio);
}

planar_state isentrope_by_pressure(eos gas, planar_state start, double log_ratio) {
    return march(gas, start, 1, log_ratio);
}

typedef struct {
    eos gas;
    double squared; /* the sound speed sought; also the unit of theta, to keep logarithms small */
} sound_target;

static double sound_excess(double log_theta, const void *context) {
    const sound_target *target = context;
    const thermal t = eos_thermal(target->gas, target->squared * exp(log_theta));
    return sound_speed_squared(t) / target->squared - 1;
}

rap_status temperature_at_sound_speed(eos gas, double sound_speed, double *theta,
                                      rap_error *error) {
    const double limit = sqrt(1 / eos_thermal(gas, HOTTEST).n);
    const sound_target target = {.gas = gas, .squared = sound_speed * sound_speed};
    if (!(sound_speed > 0 && sound_speed < limit))
        return FAIL(error, RAP_BAD_INPUT,
                    "this gas cannot have a sound speed of %.9g; it must be above 0 and below %.9g",
                    sound_speed, limit);
    if (target.squared < COLDEST)
        return FAIL(error, RAP_BAD_INPUT, "a sound speed of %.9g is too small for doubles",
                    sound_speed);
    /* c^2 < 2 theta, since n >= 1. */
    const double log_theta =
        find_root(sound_excess, &target, -1, log(HOTTEST) - log(fmax(target.squared, 1 / HOTTEST)));
    *theta = target.squared * exp(log_theta);
    return RAP_OK;
}
