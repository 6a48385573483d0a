/* The steps that the horizon allows, judged by Simpson's rule, which is how ssprk3 samples them. */
#include "check.h"
#include "solver/horizon.h"

#include <stdio.h>
#include <string.h>

enum { END = 4 };

static double shape_at(const setup *s, double time) {
    const point_row point = {.count = 1, .at[AXIS_X] = {-0.5}, .time = time};
    boundary_kind kind;
    point_state state;
    assert_int_equal(setup_boundary_row(s, SIDE_LEFT, &point, &kind, &state, NULL), RAP_OK);
    return state.tracers[0];
}

/* The flow would allow one step to the end. A tracer has no scale, and the factor hides any that
 * the shape has. */
static void assert_integral(const char *shape, double expected, int most_steps) {
    char text[512];
    snprintf(
        text, sizeof text,
        "[mesh]\nnx = 4\nxmax = 4\n[time]\nend = 4\n[tracers]\nnames = f\n[initial]\nstate = a\n"
        "[boundary]\nleft = a\n[state.a]\nrho = 1\np = 1\ntracer.f = 1e-9*(%s)\n",
        shape);
    setup *s;
    const setup_source source = {.label = "test.ini", .bytes = text, .size = strlen(text)};
    assert_int_equal(setup_parse(&source, 0, NULL, &s, NULL), RAP_OK);
    step_proposal step = {.end = END,
                          .dt = END,
                          .ssp_coefficient = 1,
                          .speed = 1,
                          .shortest = 0.01,
                          .may_be_shorter = true};
    double sum = 0;
    int steps = 0;
    for (; step.start < END && steps <= most_steps; steps++) {
        horizon h = horizon_find(MPI_COMM_WORLD, s, &step);
        const double past = step.start + horizon_instant(&step, step.start);
        if (h.last < past) {
            step.start = past;
            h = horizon_find(MPI_COMM_WORLD, s, &step);
        }
        const double middle = shape_at(s, (step.start + h.last) / 2);
        sum +=
            (h.end - step.start) / 6 * (shape_at(s, step.start) + 4 * middle + shape_at(s, h.last));
        step.start = h.end;
    }
    setup_free(s);
    if (steps > most_steps || !(fabs(sum / 1e-9 - expected) < 3e-3 * fabs(expected)))
        fail_msg("%s: %.9g in %d steps, not %.9g", shape, sum / 1e-9, steps, expected);
}

TEST(test_a_jump_or_kink_costs_a_step_or_two) {
    assert_integral("t > 1 && t < 1 + 1e-9", 1e-9, 3);
    assert_integral("(t - 3)^2 < 1e-12", 2e-6, 3);
    assert_integral("t*t - 6*t + 8.99 < 0", 0.2, 20); /* whose bounds are 60 times too wide */
    assert_integral("t > 0 ? 1 : 1e9", 4, 2);
    assert_integral("t == 2 ? 1e9 : 1", 4, 3);
    assert_integral("mod(t, 0.1) < 0.002", 0.08, 82);
    assert_integral("mod(t, 0.25)", 0.5, 17);
    assert_integral("t - floor(t) < 0.1", 0.4, 9);
    assert_integral("1 + sign(sin(10*pi*t) - 0.5)", 8.0 / 3, 90);
    assert_integral("1 + 1e4*max(0, 1 - abs(t - 2)/1e-4)", 5, 8);
    assert_integral("sqrt(max(0, 1 - ((t - 2)/0.01)^2))^3", 0.01 * 3 * M_PI / 8, 100);
    assert_integral("atan2(sin(pi*t), cos(pi*t)) > 3", 2 * (1 - 3 / M_PI), 8);
    assert_integral("tan(t) > 100", M_PI_2 - atan(100), 5);
    assert_integral("max(t, t)", 8, 1);
}

TEST(test_a_smooth_pulse_is_followed_however_short) {
    uint64_t seed = 11;
    for (int k = 0; k < 20; k++) {
        const double w = pow(10, random_uniform(&seed, -6, -1.5));
        char z[96], shape[256];
        snprintf(z, sizeof z, "((t - %.17g)/%.17g)", random_uniform(&seed, 1, 3), w);
        const struct {
            const char *before, *after;
            double integral;
        } pulses[] = {{"exp(-", "^2)", sqrt(M_PI)},
                      {"exp(-abs", ")", 2},
                      {"exp(-", "^8)", 2 * tgamma(1.125)},
                      {"10^(-", "^2)", sqrt(M_PI / M_LN10)},
                      {"1/cosh", "^2", 2},
                      {"1 - tanh", "^2", 2},
                      {"1 - erf(abs", ")", 2 / sqrt(M_PI)},
                      {"1/(1 + ", "^4)", M_PI / M_SQRT2},
                      {"(1 + ", "^2)^-2", M_PI_2},
                      {"1/hypot(1, ", ")^3", 2}};
        for (int p = 0; p < COUNT(pulses); p++) {
            snprintf(shape, sizeof shape, "%s%s%s", pulses[p].before, z, pulses[p].after);
            assert_integral(shape, w * pulses[p].integral, 400);
        }
    }
}

TEST(test_an_oscillation_is_never_aliased) {
    assert_integral("1 + cos(2*pi*t*8)", 4, 32 * 26);
    assert_integral("sin(pi*t)^100", 4 * 0.07958923738717877, 200);
}

int main(void) {
    MPI_Init(NULL, NULL);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_jump_or_kink_costs_a_step_or_two),
        cmocka_unit_test(test_a_smooth_pulse_is_followed_however_short),
        cmocka_unit_test(test_an_oscillation_is_never_aliased),
    };
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    MPI_Finalize();
    return failed;
}
