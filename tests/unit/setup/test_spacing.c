#include "parsing.h"

#include <float.h>

#define PERIODIC BASE "[boundary]\nleft = periodic\nright = periodic\n"

/* Ghosts included. `exact` takes the index as a fraction of the mesh. */
static void check_map(const setup *s, long double (*exact)(long double), double least) {
    const int n = s->mesh.cells[AXIS_X];
    for (int k = -2 * GHOSTS; k <= 2 * (n + GHOSTS); k++) {
        const double expected = (double)exact(k / (2.0L * n));
        assert_near(mesh_face(&s->mesh, AXIS_X, k / 2.0), expected,
                    8 * DBL_EPSILON * fmax(fabs(expected), least));
    }
    assert_true(mesh_face(&s->mesh, AXIS_X, 0) == s->mesh.min[AXIS_X]);
    assert_true(mesh_face(&s->mesh, AXIS_X, n) == s->mesh.max[AXIS_X]);
}

static long double four_decades(long double f) {
    return powl(10000, f);
}

static long double sinh_from_0(long double f) {
    return sinhl(f * asinhl(50)) / 50;
}

static long double sinh_about_0(long double f) {
    return sinh_from_0(2 * f - 1);
}

/* For a width of 1 / (2 + cos(2 pi x)), the fraction is x + sin(2 pi x) / (4 pi). */
static long double rippled(long double f) {
    const long double pi = acosl(-1);
    long double x = f;
    for (int k = 0; k < 80; k++)
        x = f - sinl(2 * pi * x) / (4 * pi);
    return x;
}

TEST(test_maps_match_their_closed_forms_to_rounding) {
    check_map(ACCEPT(BASE, "mesh.nx=2000", "mesh.xmin=1", "mesh.xmax=1e4", "mesh.x_spacing=log"),
              four_decades, 0);
    check_map(
        ACCEPT(BASE, "mesh.nx=500", "mesh.geometry=spherical", "mesh.x_spacing=hypot(1,50*x)"),
        sinh_from_0, 0);
    check_map(ACCEPT(PERIODIC, "mesh.nx=37", "mesh.x_spacing=1/(2 + cos(2*pi*x))"), rippled, 1);
    const setup *s = ACCEPT(BASE, "mesh.nx=901", "mesh.xmin=-1", "mesh.x_spacing=hypot(1,50*x)");
    check_map(s, sinh_about_0, 0.02);
    for (int k = 0; k < 901; k++)
        assert_true(mesh_centre(&s->mesh, AXIS_X, k) == -mesh_centre(&s->mesh, AXIS_X, 900 - k));
}

TEST(test_a_uniform_core_may_meet_a_logarithmic_rest) {
    const mesh *m =
        &ACCEPT(BASE, "mesh.nx=200", "mesh.xmax=exp(1)", "mesh.x_spacing=max(1, x)")->mesh;
    for (int k = 0; k <= 200; k++)
        assert_relative(mesh_face(m, AXIS_X, k), k < 100 ? k / 100.0 : exp(k / 100.0 - 1), 4e-15);
}

TEST(test_ghosts_mirror_a_pole_and_go_on_where_the_formula_cannot) {
    const mesh *m =
        &ACCEPT(BASE, "mesh.geometry=spherical", "mesh.ny=32", "mesh.nx=32", "mesh.xmin=0.5",
                "mesh.y_spacing=2 - cos(y)", "mesh.x_spacing=x <= 1 ? x : -1")
             ->mesh;
    for (int k = 0; k < GHOSTS; k++) {
        assert_true(mesh_centre(m, AXIS_Y, -1 - k) == -mesh_centre(m, AXIS_Y, k));
        assert_near(mesh_centre(m, AXIS_Y, 32 + k) + mesh_centre(m, AXIS_Y, 31 - k), 2 * M_PI,
                    1e-15);
        assert_relative(mesh_face(m, AXIS_X, 33 + k), exp2((k + 1) / 32.0), 1e-12);
    }
}

TEST(test_a_resized_mesh_has_the_same_map) {
    const setup *s =
        ACCEPT(BASE, "mesh.nx=4001", "mesh.xmin=1", "mesh.xmax=1e4", "mesh.x_spacing=log");
    setup coarse = *s;
    assert_int_equal(setup_mesh_resized(s, (int[AXES]){2000, 1}, &coarse.mesh, NULL), RAP_OK);
    check_map(&coarse, four_decades, 0);
    setup_mesh_free(&coarse.mesh);
}

TEST(test_the_words_hold_whatever_the_setup_names) {
    const char *text =
        BASE "[constants]\nlog = 2\nuniform = 3\n[mesh]\nxmin = log\nxmax = uniform\n";
    assert_null(ACCEPT(ACCEPT(text)->text)->mesh.map[AXIS_X]);
    assert_relative(mesh_face(&ACCEPT(text, "mesh.x_spacing=LOG")->mesh, AXIS_X, 4), sqrt(6),
                    1e-15);
    assert_null(ACCEPT(BASE, "mesh.y_spacing=log")->mesh.map[AXIS_Y]);
}

TEST(test_a_bad_spacing_is_named_with_its_place) {
    const char *const cases[][2] = {
        {"mesh.x_spacing=log", "is log, which cannot reach x = 0"},
        {"mesh.x_spacing=1.02", "is a number, but takes uniform, log, or a formula in x"},
        {"mesh.x_spacing=geometric", "in that coordinate, uniform or log"},
        {"mesh.x_spacing=1 + y", "may depend on x alone"},
        {"mesh.x_spacing=1 + x*t", "may depend on x alone"},
        {"mesh.x_spacing=x", "must be positive all over the mesh, but at x = 0, it is 0"},
        {"mesh.x_spacing=0.5 - x", "at x = 0.5, it is 0"},
        {"mesh.x_spacing=x < 0.5 ? 1 : 2", "is too abrupt near x = 0.4"},
        {"mesh.x_spacing=2 + sin(1e9*x)", "is too rough"}};
    for (int k = 0; k < COUNT(cases); k++)
        assert_contains(REFUSAL(BASE, "mesh.nx=64", cases[k][0]), cases[k][1]);
    assert_contains(REFUSAL(BASE, "mesh.x_spacing=1 + x", "mesh.geometry=axisymmetric"),
                    "has a kink at the axis, x = 0");
    assert_contains(
        REFUSAL(BASE, "mesh.ny=64", "mesh.y_spacing=hypot(1, y)", "mesh.geometry=spherical"),
        "has a kink at the pole, y = pi");
    assert_contains(REFUSAL(PERIODIC, "mesh.x_spacing=1 + x"), "has a jump where the periodic");
    assert_contains(REFUSAL(PERIODIC, "mesh.x_spacing=1 + x*(1 - x)"), "has a kink where");
    assert_non_null(
        ACCEPT(PERIODIC, "mesh.nx=16", "mesh.x_spacing=5 + sin(2*pi*x)")->mesh.map[AXIS_X]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_maps_match_their_closed_forms_to_rounding),
        cmocka_unit_test(test_a_uniform_core_may_meet_a_logarithmic_rest),
        cmocka_unit_test(test_ghosts_mirror_a_pole_and_go_on_where_the_formula_cannot),
        cmocka_unit_test(test_a_resized_mesh_has_the_same_map),
        cmocka_unit_test(test_the_words_hold_whatever_the_setup_names),
        cmocka_unit_test(test_a_bad_spacing_is_named_with_its_place),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
