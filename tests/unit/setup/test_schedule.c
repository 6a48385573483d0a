#include "parsing.h"

static void check_times(const setup *s, int count, const double *expected) {
    double time = s->time.start;
    for (int k = 0; k < count; k++) {
        time = setup_snapshot_after(s, time);
        assert_true(time == expected[k]);
    }
}

#define TIMES(...) COUNT(((const double[]){__VA_ARGS__})), ((const double[]){__VA_ARGS__})

TEST(test_snapshots_fall_on_the_union_of_the_interval_the_list_and_the_ratio) {
    check_times(ACCEPT(BASE), TIMES(INFINITY));
    check_times(ACCEPT(BASE, "time.start=0.125", "output.interval=0.25"), TIMES(0.375, 0.625));
    check_times(ACCEPT(BASE, "output.times=0, min(1/4, 3), time.end/2"),
                TIMES(0.25, 0.5, INFINITY));
    check_times(ACCEPT(BASE, "time.start=1", "output.ratio=10"), TIMES(10, 100, 1000, 10000));
    check_times(
        ACCEPT(ACCEPT(BASE, "output.times=1, 1.5", "output.ratio=2", "output.interval=4")->text),
        TIMES(1, 1.5, 3, 4, 6, 8, 12, 16));
}

TEST(test_times_that_cannot_be_meant_are_named) {
    assert_contains(REFUSAL(BASE, "time.start=2"), "time.end = 1 is before time.start = 2");
    assert_contains(REFUSAL(BASE, "time.start=-1"), "at least 0");
    assert_contains(REFUSAL(BASE, "output.times=0.2, 0.1"), "must rise, but 0.1 follows 0.2");
    assert_contains(REFUSAL(BASE, "output.times=0.1", "time.start=0.5"), "before time.start");
    assert_contains(REFUSAL(BASE, "output.times=0.1, x"), "cannot depend on x, y or t");
    assert_contains(REFUSAL(BASE, "output.times=0.1 0.2"), "numbers between commas");
    assert_contains(REFUSAL(BASE, "output.ratio=2"), "needs a time above 0 to multiply");
    assert_contains(REFUSAL(BASE, "output.ratio=1", "time.start=1"), "must be above 1");
}

TEST(test_a_riemann_fan_opens_at_the_start) {
    point_state early, late;
    assert_int_equal(setup_exact_row(ACCEPT("riemann1"), AT(0.45, 0, 0.25), &early, NULL), RAP_OK);
    const setup *s = ACCEPT("riemann1", "time.start=8", "time.end=9");
    assert_int_equal(setup_exact_row(s, AT(0.45, 0, 8.25), &late, NULL), RAP_OK);
    assert_memory_equal(&early.flow, &late.flow, sizeof late.flow);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_snapshots_fall_on_the_union_of_the_interval_the_list_and_the_ratio),
        cmocka_unit_test(test_times_that_cannot_be_meant_are_named),
        cmocka_unit_test(test_a_riemann_fan_opens_at_the_start),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
