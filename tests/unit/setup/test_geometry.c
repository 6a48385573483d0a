#include "parsing.h"

#define SPHERE BASE "[mesh]\ngeometry = spherical\n"
#define BALL SPHERE "ny = 16\n"

TEST(test_a_sphere_is_whole_by_default_with_mirrors_at_its_singular_sides) {
    const setup *s = ACCEPT(ACCEPT(SPHERE)->text, "mesh.ny=16");
    assert_true(s->mesh.min[AXIS_Y] == 0 && s->mesh.max[AXIS_Y] == M_PI);
    for (side k = 0; k < SIDES; k++)
        assert_int_equal(setup_boundary_is_open(s, k), k == SIDE_RIGHT);
    s = ACCEPT(BALL, "mesh.xmin=0.5", "mesh.ymin=1", "mesh.ymax=2");
    for (side k = 0; k < SIDES; k++)
        assert_int_equal(setup_boundary_is_open(s, k), side_axis(k) != AXIS_Z);
}

TEST(test_what_is_nearly_a_pole_or_the_origin_is_snapped_or_named) {
    assert_true(ACCEPT(BALL, "mesh.ymax=3.14159")->mesh.max[AXIS_Y] == M_PI);
    assert_true(ACCEPT(BALL, "mesh.ymax=3.1416")->mesh.max[AXIS_Y] == M_PI);
    assert_true(ACCEPT(BASE, "mesh.ny=4", "mesh.ymax=3.14159")->mesh.max[AXIS_Y] == 3.14159);
    assert_contains(REFUSAL(BALL, "mesh.ymax=3.14", "mesh.ny=9000"),
                    "mesh.ymax = 3.14 leaves a tiny cone round the pole; write pi");
    assert_contains(REFUSAL(BALL, "mesh.ymin=1e-6"), "tiny cone round the pole; write 0");
    assert_contains(REFUSAL(SPHERE, "mesh.xmin=1e-3"), "tiny hole round the origin");
    ACCEPT(SPHERE, "mesh.xmin=1e-3", "mesh.nx=64", "mesh.x_spacing=log");
}

TEST(test_what_a_sphere_cannot_have_is_named) {
    assert_contains(REFUSAL(BALL, "mesh.ymax=90"), "in radians, so mesh.ymax must be at most pi");
    assert_contains(REFUSAL(BALL, "mesh.ymin=-1"), "mesh.ymin must be at least 0");
    assert_contains(REFUSAL(SPHERE, "mesh.xmin=-1"), "mesh.xmin must be at least 0");
    assert_contains(REFUSAL(BALL, "mesh.nx=1"), "mesh.nx must be above 1");
    assert_contains(REFUSAL(SPHERE, "boundary.left=outflow"), "boundary.left is the origin");
    assert_contains(REFUSAL(BALL, "boundary.top=diode"), "boundary.top is the pole");
    assert_contains(REFUSAL(BALL, "boundary.top=periodic", "boundary.bottom=periodic"),
                    "y is the polar angle of a spherical mesh, and cannot be periodic");
    assert_contains(REFUSAL("riemann1", "mesh.geometry=spherical"), "radius is not planar");
    assert_contains(REFUSAL(BALL, "initial.rho=y < 1 ? 1 : 2", "exact.type=riemann"),
                    "polar angle is not planar");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_sphere_is_whole_by_default_with_mirrors_at_its_singular_sides),
        cmocka_unit_test(test_what_is_nearly_a_pole_or_the_origin_is_snapped_or_named),
        cmocka_unit_test(test_what_a_sphere_cannot_have_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
