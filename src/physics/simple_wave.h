/* A nonlinear sound wave of uniform entropy that runs one way, for any gas and direction.
 *
 * With s = position . normal, at t = 0
 *     rho = background.rho (1 + amplitude sin(2 pi s / wavelength)),
 * and p and v follow from the background's entropy and Riemann invariants. Each state then moves
 * along s at its own sound speed, so the wave steepens until it breaks into a shock. */
#ifndef RAP_PHYSICS_SIMPLE_WAVE_H
#define RAP_PHYSICS_SIMPLE_WAVE_H

#include "base/error.h"
#include "physics/planar.h"

typedef struct {
    primitive background; /* may move in any direction */
    double amplitude;     /* 0 < amplitude < 1 */
    double wavelength;
    unit_vector normal; /* the direction of travel */
} simple_wave_shape;

/* Owns no memory. */
typedef struct {
    eos gas;
    simple_wave_shape shape;
    planar_state background;
    double trough, crest; /* the range of ln(theta / background.theta) */
    double breaking_time;
} simple_wave;

/* RAP_BAD_INPUT if the amplitude or the wavelength is out of range. */
rap_status simple_wave_make(eos gas, simple_wave_shape shape, simple_wave *wave, rap_error *error);

/* Exact for 0 <= t < wave->breaking_time. Takes a few microseconds. */
primitive simple_wave_state(const simple_wave *wave, space_vector position, double t);

#endif
