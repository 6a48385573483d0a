/* The third dimension and the third velocity, through all that a setup has. */
#include "parsing.h"
#include "setup/terms.h"

#define CUBE BASE "[mesh]\nny = 4\nnz = 2\n"

static point_row point_at(double x, double y, double z, double t) {
    return point_row_of((mesh_point){.at = {x, y, z}}, t);
}

static primitive flow_at(const setup *s, double x, double y, double z, double t) {
    const point_row point = point_at(x, y, z, t);
    point_state w;
    assert_int_equal((t > 0 ? setup_exact_row : setup_initial_row)(s, &point, &w, NULL), RAP_OK);
    return w.flow;
}

TEST(test_the_keys_of_z_reach_the_setup) {
    const setup *s =
        ACCEPT(CUBE, "mesh.nz=20", "mesh.zmin=1", "mesh.zmax=4", "mesh.z_spacing=log",
               "parallel.ranks_z=2", "boundary.front=reflect", "initial.rho=z + mesh.zmax");
    assert_true(s->mesh.cells[AXIS_Z] == 20 && s->ranks[AXIS_Z] == 2);
    assert_relative(mesh_face(&s->mesh, AXIS_Z, 10), 2, 1e-14);
    assert_true(setup_boundary_is_open(s, SIDE_BACK) && !setup_boundary_is_open(s, SIDE_FRONT));
    assert_near(flow_at(s, 0, 0, 3, 0).rho, 7, 0);
    assert_true(
        ACCEPT(CUBE, "boundary.back=periodic", "boundary.front=periodic")->periodic[AXIS_Z]);
    assert_contains(REFUSAL(CUBE, "boundary.back=periodic"), "boundary.front is not");
    assert_contains(REFUSAL(CUBE, "mesh.z_spacing=1 + x"), "may depend on z alone");
    assert_contains(REFUSAL(CUBE, "mesh.zmax=-1"), "must be above mesh.zmin");
    assert_contains(REFUSAL(CUBE, "mesh.nx=1e9", "mesh.ny=1e9"), "2e+18 cells");
}

TEST(test_a_third_velocity_exists_only_if_asked_for) {
    assert_int_equal(ACCEPT(BASE, "mesh.ny=4", "mesh.nz=1", "history.a=largest(vz)")->velocities,
                     2);
    const char *const asking[] = {"mesh.nz=2", "initial.vz=0", "initial.uz=x",
                                  "source.gravity_z=1"};
    for (int k = 0; k < COUNT(asking); k++)
        assert_int_equal(ACCEPT(BASE, asking[k])->velocities, 3);
    assert_int_equal(ACCEPT("simple_wave", "state.wave.wave_elevation=0")->velocities, 3);
    assert_int_equal(ACCEPT(BASE "[constants]\nvz = 1\n")->velocities, 2);
}

TEST(test_the_text_has_keys_of_z_only_in_three_dimensions_or_if_given) {
    assert_null(strchr(ACCEPT(BASE, "mesh.ny=4")->text, 'z'));
    assert_null(strstr(ACCEPT(BASE)->text, "front"));
    assert_contains(ACCEPT(BASE, "mesh.zmin=-1")->text, "zmin = -1\n");
    assert_contains(ACCEPT(CUBE)->text, "zmin = 0\nzmax = 1\n");
    assert_contains(ACCEPT(CUBE)->text, "back = outflow\nfront = outflow\n");
}

TEST(test_three_velocities_make_one_lorentz_factor) {
    /* |v| = 0.6 */
    const setup *s = ACCEPT(BASE, "initial.vx=0.2", "initial.vy=-0.4", "initial.vz=0.4");
    const primitive w = flow_at(s, 0, 0, 0, 0);
    assert_relative(w.ux, 0.25, 1e-15);
    assert_relative(w.uy, -0.5, 1e-15);
    assert_relative(w.uz, 0.5, 1e-15);
    s = ACCEPT(BASE, "initial.ux=2", "initial.uz=2", "initial.rho=initial.vz");
    assert_relative(flow_at(s, 0, 0, 0, 0).rho, 2. / 3, 1e-15);
    const char *message = REFUSAL(BASE, "initial.vx=0.6", "initial.vy=0.6", "initial.vz=0.7");
    assert_contains(message, "initial.vz gives |v| = 1.1");
    assert_int_equal(count_lines(message), 1);
    assert_contains(REFUSAL(BASE "vx = 0.1\nuz = 1\n"), "either vx, vy and vz or ux, uy and uz");
}

TEST(test_velocities_keep_their_bits_in_any_order) {
    const setup *s = ACCEPT(CUBE, "initial.vx=x", "initial.vy=y", "initial.vz=z");
    uint64_t seed = 1;
    for (int trial = 0; trial < 200; trial++) {
        double v[3];
        for (int k = 0; k < 3; k++)
            v[k] = random_uniform(&seed, -0.57, 0.57);
        const primitive w = flow_at(s, v[0], v[1], v[2], 0);
        const primitive turned = flow_at(s, v[1], v[2], v[0], 0);
        const primitive swapped = flow_at(s, v[0], v[2], v[1], 0);
        assert_true(turned.ux == w.uy && turned.uy == w.uz && turned.uz == w.ux);
        assert_true(swapped.ux == w.ux && swapped.uy == w.uz && swapped.uz == w.uy);
    }
}

TEST(test_a_name_of_the_setup_hides_z) {
    assert_near(flow_at(ACCEPT(CUBE "[constants]\nz = 7\n", "initial.rho=z"), 0, 0, 2, 0).rho, 7,
                0);
    const setup *s = ACCEPT(BASE "[let]\nz = y\n", "mesh.geometry=axisymmetric", "initial.rho=z");
    assert_near(flow_at(s, 0, 3, 2, 0).rho, 3, 0);
    s = ACCEPT(FRAME "[state.z]\nrho = 2\np = 1\n[state.back]\nrho = 3\np = 1\n[tracers]\n"
                     "names = z, vz\n[initial]\nstate = x < 0 ? z : back\n");
    assert_near(flow_at(s, -1, 0, 0, 0).rho + 10 * flow_at(s, 1, 0, 0, 0).rho, 32, 0);
}

TEST(test_z_is_refused_where_the_mesh_has_none) {
    const char *curved = "mesh.geometry=axisymmetric";
    assert_contains(REFUSAL(BASE, "initial.rho=1 + z"),
                    "only on a Cartesian mesh that has mesh.nz");
    assert_contains(REFUSAL(BASE, curved, "mesh.nz=1", "initial.rho=1 + z"),
                    "y runs along the axis");
    const char *const keys[] = {"mesh.nz=4", "mesh.zmax=2", "mesh.z_spacing=log",
                                "boundary.back=reflect", "source.gravity_z=-1"};
    for (int k = 0; k < COUNT(keys); k++) {
        assert_contains(REFUSAL(BASE, curved, keys[k]), "needs mesh.geometry = cartesian");
        assert_int_equal(count_lines(REFUSAL(BASE, "mesh.geometry=spherical", keys[k])), 1);
    }
    assert_int_equal(ACCEPT(BASE, curved, "mesh.nz=1", "initial.vz=x/2")->velocities, 3);
}

TEST(test_faults_name_z_only_if_there_is_one) {
    assert_contains(initial_refusal(ACCEPT(CUBE, "initial.p=z"), 1, 2), "at x=1, y=2, z=0 is 0");
    assert_contains(initial_refusal(ACCEPT(BASE, "initial.p=-x"), 1, 2), "at x=1, y=2 is -1");
    assert_contains(REFUSAL(CUBE, "time.end=z"), "cannot depend on x, y, z or t");
}

TEST(test_measures_know_z_and_the_third_velocity) {
    const setup *s = ACCEPT(CUBE, "history.a=probe(lorentz + 10*uz + 300*vz + z, 0.3, 0.3, 0.6)");
    assert_memory_equal(s->measures[0].cell.at, ((int[]){2, 1, 1}), sizeof(cell_index));
    const double one = 1, two = 2, zero = 0;
    flow_row flow = {.rho = &one, .p = &one, .u = {&two, &zero, &two}};
    point_row point = point_at(0, 0, 1000, 0);
    point.flow = &flow;
    double value = 0;
    assert_int_equal(setup_measure_row(s, 0, &point, &value, NULL), RAP_OK);
    assert_relative(value, 1223, 1e-15);
    flow.u[AXIS_Z] = NULL;
    assert_int_equal(setup_measure_row(s, 0, &point, &value, NULL), RAP_OK);
    assert_relative(value, 1000 + sqrt(5), 1e-15);
    assert_contains(REFUSAL(CUBE, "history.a=probe(p, 0, 0)"),
                    "needs its z: write probe(f, x, y, z)");
    assert_contains(REFUSAL(CUBE, "history.a=probe(p, 0, 0, 2)"), "outside the mesh");
}

TEST(test_random_numbers_of_the_first_layer_are_those_of_two_dimensions) {
    const char *rho = "initial.rho=1 + random(3)";
    const double flat = flow_at(ACCEPT(BASE, "mesh.ny=4", rho), 0.4, 0.6, 0.5, 0).rho;
    const setup *s = ACCEPT(CUBE, rho);
    assert_true(flow_at(s, 0.4, 0.6, 0.25, 0).rho == flat);
    assert_true(flow_at(s, 0.4, 0.6, 0.75, 0).rho != flat);
}

TEST(test_bounds_follow_z) {
    const setup *s = ACCEPT(CUBE, "source.gravity_z=z > 0.5 ? t : 0");
    const index_box all = mesh_box(&s->mesh);
    for (int layer = 0; layer < 2; layer++) {
        const spacetime_box within =
            spacetime_of_cells(&s->mesh, box_slice(all, AXIS_Z, layer, 1), 0, 1);
        assert_int_equal(setup_term_may_act(s, TERM_GRAVITY, &within), layer);
    }
}

TEST(test_a_jump_along_z_is_the_one_along_x_turned) {
    const setup *along_x =
        ACCEPT("riemann4", "state.left.vy=0.3", "state.left.vz=-0.2", "state.right.vz=0.8");
    const setup *along_z = ACCEPT("riemann4", "mesh.nx=1", "mesh.nz=200",
                                  "initial.state=z < 0.5 ? left : right", "state.left.vx=0.3",
                                  "state.left.vy=-0.2", "state.left.vz=0.9", "state.right.vy=0.8");
    for (int k = 0; k <= 20; k++) {
        const primitive a = flow_at(along_x, k / 20., 0, 0, 0.4),
                        b = flow_at(along_z, 0, 0, k / 20., 0.4);
        assert_true(a.rho == b.rho && a.ux == b.uz && a.uy == b.ux && a.uz == b.uy && a.p == b.p);
        assert_true(a.uz != 0);
    }
}

TEST(test_a_wave_runs_along_the_diagonal_of_the_cube) {
    const setup *s = ACCEPT("simple_wave", "mesh.nz=8", "state.wave.wave_angle=45",
                            "state.wave.wave_elevation=atan(sqrt(1/2))*180/pi",
                            "state.wave.wave_length=1/sqrt(3)", "time.end=0.1");
    const primitive w = flow_at(s, 0.1, 0.3, 0.2, 0);
    assert_relative(w.rho, 1 + 0.2 * sin(2 * M_PI * 0.6), 1e-13);
    assert_relative(flow_at(s, 0.6, 0, 1, 0.1).uz, flow_at(s, 0.1, 0.3, 0.2, 0.1).uz, 1e-12);
}

TEST(test_a_shock_may_run_along_z) {
    const char *text =
        FRAME "[state.a]\nrho = 1\np = 0.01\n[initial]\nshock_into = a\nshock_speed = 0.5\n";
    const primitive along_x = flow_at(ACCEPT(text), 0, 0, 0, 0);
    const primitive w = flow_at(ACCEPT(text, "initial.shock_elevation=-90"), 0, 0, 0, 0);
    assert_true(w.rho == along_x.rho && w.ux == 0 && w.uy == 0 && w.uz == -along_x.ux && w.uz < 0);
}

TEST(test_plane_solutions_are_refused_where_they_solve_nothing) {
    assert_contains(REFUSAL("simple_wave", "state.wave.wave_elevation=10"), "raise mesh.nz");
    assert_contains(REFUSAL("riemann1", "mesh.nz=4", "initial.state=x < z ? left : right"),
                    "depends on both x and z");
    assert_contains(REFUSAL("riemann1", "mesh.geometry=axisymmetric", "mesh.ny=8",
                            "initial.state=y < 0.5 ? left : right", "state.left.vz=0.1"),
                    "gas that rotates");
}

TEST(test_a_resumed_run_keeps_its_dimensions_and_velocities) {
    rap_error error;
    assert_int_equal(setup_check_resume(ACCEPT(BASE), ACCEPT(BASE, "mesh.nz=1"), &error), RAP_OK);
    const char *const changes[][2] = {{"mesh.nz=2", "mesh.nz cannot change"},
                                      {"initial.vz=0", "initial.vz cannot be added or removed"}};
    for (int k = 0; k < COUNT(changes); k++) {
        const setup *flat = ACCEPT(BASE), *other = ACCEPT(BASE, changes[k][0]);
        assert_int_equal(setup_check_resume(flat, other, &error), RAP_BAD_INPUT);
        assert_contains(error.message, changes[k][1]);
        assert_int_equal(setup_check_resume(other, flat, &error), RAP_BAD_INPUT);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_the_keys_of_z_reach_the_setup),
        cmocka_unit_test(test_a_third_velocity_exists_only_if_asked_for),
        cmocka_unit_test(test_the_text_has_keys_of_z_only_in_three_dimensions_or_if_given),
        cmocka_unit_test(test_three_velocities_make_one_lorentz_factor),
        cmocka_unit_test(test_velocities_keep_their_bits_in_any_order),
        cmocka_unit_test(test_a_name_of_the_setup_hides_z),
        cmocka_unit_test(test_z_is_refused_where_the_mesh_has_none),
        cmocka_unit_test(test_faults_name_z_only_if_there_is_one),
        cmocka_unit_test(test_measures_know_z_and_the_third_velocity),
        cmocka_unit_test(test_random_numbers_of_the_first_layer_are_those_of_two_dimensions),
        cmocka_unit_test(test_bounds_follow_z),
        cmocka_unit_test(test_a_jump_along_z_is_the_one_along_x_turned),
        cmocka_unit_test(test_a_wave_runs_along_the_diagonal_of_the_cube),
        cmocka_unit_test(test_a_shock_may_run_along_z),
        cmocka_unit_test(test_plane_solutions_are_refused_where_they_solve_nothing),
        cmocka_unit_test(test_a_resumed_run_keeps_its_dimensions_and_velocities),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
