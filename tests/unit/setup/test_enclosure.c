/* Each operator's and function's bounds, against its values at points. */
#include "parsing.h"
#include "setup/functions.h"

static enclosure random_range(uint64_t *seed) {
    double ends[2];
    const double centre = random_uniform(seed, -7, 7), half = pow(10, random_uniform(seed, -3, 1));
    const bool is_whole = random_uniform(seed, 0, 1) < 0.3;
    for (int k = 0; k < 2; k++)
        ends[k] = is_whole ? floor(centre + (2 * k - 1) * half) : centre + (2 * k - 1) * half;
    return (enclosure){.range = {.low = ends[0], .high = ends[1]}, .in_time = ends[0] < ends[1]};
}

static double value_at(const function *f, enclosure a, enclosure b, double u, double v) {
    const double x = fmin(a.range.low + u * (a.range.high - a.range.low), a.range.high);
    const double y = fmin(b.range.low + v * (b.range.high - b.range.low), b.range.high);
    double value = NAN;
    if (f->of_rows)
        f->of_rows(1, &x, &y, &value);
    return f->of_one ? f->of_one(x) : f->of_two ? f->of_two(x, y) : value;
}

static enclosure bounds_of(const function *f, enclosure a, enclosure b) {
    return f->of_one ? enclose_function(f->of_one, f->shape, f->domain, a) : f->enclose(a, b);
}

/* Closes in on the greatest difference along the diagonal, which only a jump keeps up. */
static bool jumps(const function *f, enclosure a, enclosure b) {
    double low = 0, high = 1;
    for (int k = 0; k < 45; k++) {
        const double middle = (low + high) / 2, value = value_at(f, a, b, middle, middle);
        if (fabs(value - value_at(f, a, b, low, low)) > fabs(value - value_at(f, a, b, high, high)))
            high = middle;
        else
            low = middle;
    }
    const double first = value_at(f, a, b, low, low), last = value_at(f, a, b, high, high);
    return isfinite(first + last) && fabs(last - first) > 1e-3 * (1 + fabs(first));
}

static void check_function(const function *f, uint64_t *seed) {
    for (int round = 0; round < 500; round++) {
        const enclosure a = random_range(seed), b = random_range(seed), e = bounds_of(f, a, b);
        for (int k = 0; k < 81; k++) {
            const int row = k / 9;
            const double value = value_at(f, a, b, k % 9 / 8.0, row / 8.0);
            const double slack = 4 * DBL_EPSILON * fabs(value); /* libm is not quite monotone */
            if (isfinite(value) && (value < e.range.low - slack || value > e.range.high + slack))
                fail_msg("%s of [%g, %g] and [%g, %g] reaches %g, outside [%g, %g]", f->name,
                         a.range.low, a.range.high, b.range.low, b.range.high, value, e.range.low,
                         e.range.high);
        }
        if (!e.breaks && isfinite(e.range.high - e.range.low) && jumps(f, a, b))
            fail_msg("%s of [%g, %g] and [%g, %g] jumps unseen", f->name, a.range.low, a.range.high,
                     b.range.low, b.range.high);
    }
}

TEST(test_bounds_hold_every_value_and_show_every_jump) {
    uint64_t seed = 13;
    for (const function *f = functions; f->name; f++)
        check_function(f, &seed);
    for (const function *f = operators; f->name; f++)
        check_function(f, &seed);
    check_function(&negation, &seed);
}

static enclosure left_side(const char *choice, double from, double to) {
    const spacetime_box within = {.at[AXIS_Y] = {.low = 0, .high = 1},
                                  .time = {.low = from, .high = to}};
    const setup *s = ACCEPT("jet_hot", "state.beam.rho=exp(t)", choice);
    return setup_boundary_enclose(s, SIDE_LEFT, &within, 1);
}

TEST(test_only_a_branch_that_may_be_taken_counts) {
    const char *late = "boundary.left=t > 2 ? beam : reflect";
    assert_false(left_side(late, 0, 2).in_time);
    assert_int_equal(left_side(late, 0, 3).breaks, BREAK_SWITCH);
    assert_int_equal(left_side(late, 3, 3.5).breaks, 0);
    assert_relative(left_side(late, 3, 3.5).change, 0.5, 1e-12);
    assert_int_equal(left_side("boundary.left=y < t ? beam : reflect", 0, 1).breaks, BREAK_FRONT);
    assert_int_equal(left_side("boundary.left=y < 0.5 ? beam : reflect", 0, 1).breaks, 0);
    assert_false(left_side("boundary.left=y > 2 && t > 1 ? beam : reflect", 0, 3).in_time);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_bounds_hold_every_value_and_show_every_jump),
        cmocka_unit_test(test_only_a_branch_that_may_be_taken_counts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
