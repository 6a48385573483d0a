#include "physics/simple_wave.h"

#include "physics/find_root.h"
#include "physics/isentrope.h"

/* Finds the breaking time to about one part in this number squared. */
enum { BREAKING_SAMPLES = 1024 };

static double wave_speed(eos gas, planar_state s) {
    return tanh(sound_wave_rapidity(gas, s));
}

static planar_state state_at_phase(const simple_wave *wave, double phase) {
    const double log_ratio = log1p(wave->shape.amplitude * sin(phase));
    return isentrope_by_density(wave->gas, wave->background, log_ratio);
}

/* The first time at which a sound wave catches up with its neighbour. */
static double breaking_time(const simple_wave *wave) {
    double fastest_approach = 0;
    double behind = wave_speed(wave->gas, wave->background);
    for (int k = 1; k <= BREAKING_SAMPLES; k++) {
        const planar_state s = state_at_phase(wave, 2 * M_PI * k / BREAKING_SAMPLES);
        const double ahead = wave_speed(wave->gas, s);
        fastest_approach = fmax(fastest_approach, behind - ahead);
        behind = ahead;
    }
    return wave->shape.wavelength / BREAKING_SAMPLES / fastest_approach;
}

rap_status simple_wave_make(eos gas, simple_wave_shape shape, simple_wave *wave, rap_error *error) {
    if (!(shape.amplitude > 0 && shape.amplitude < 1))
        return FAIL(error, RAP_BAD_INPUT,
                    "a simple wave cannot have amplitude %.9g; it is relative to the density, and "
                    "must be above 0 and below 1",
                    shape.amplitude);
    if (!(shape.wavelength > 0 && isfinite(shape.wavelength)))
        return FAIL(error, RAP_BAD_INPUT,
                    "a simple wave cannot have wavelength %.9g; it must be above 0",
                    shape.wavelength);
    *wave = (simple_wave){.gas = gas, .shape = shape};
    wave->background = primitive_to_planar(gas, shape.background, shape.normal);
    wave->trough = log(state_at_phase(wave, -M_PI_2).theta / wave->background.theta);
    wave->crest = log(state_at_phase(wave, M_PI_2).theta / wave->background.theta);
    wave->breaking_time = breaking_time(wave);
    return RAP_OK;
}

typedef struct {
    const simple_wave *wave;
    double distance, time;
} event;

/* A state's density over that at the point from which it would have reached the event. */
static double density_excess(double log_theta, const void *context) {
    const event *at = context;
    const simple_wave *wave = at->wave;
    const planar_state s = isentrope_by_temperature(wave->gas, wave->background, log_theta);
    const double origin = at->distance - wave_speed(wave->gas, s) * at->time;
    return s.rho / wave->background.rho - 1 -
           wave->shape.amplitude * sin(2 * M_PI * origin / wave->shape.wavelength);
}

primitive simple_wave_state(const simple_wave *wave, space_vector position, double t) {
    const event at = {
        .wave = wave, .distance = dot_product(position, wave->shape.normal), .time = t};
    const double log_theta = find_root(density_excess, &at, wave->trough, wave->crest);
    const planar_state s = isentrope_by_temperature(wave->gas, wave->background, log_theta);
    return planar_to_primitive(wave->gas, s, wave->shape.normal);
}
