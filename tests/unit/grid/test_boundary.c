#include "check.h"
#include "grid/boundary.h"

typedef struct {
    setup *setup;
    grid grid;
    scheme method;
    boundaries *boundaries;
    field cells;
    speed_bounds found;
    state_range range;
} fixture;

/* One patch, in which plane p of cell (i, j) holds 100 p + 10 j + i + 1. */
static void open_fixture(fixture *f, const char *text) {
    const setup_source source = {.label = "test.ini", .bytes = (char *)text, .size = strlen(text)};
    *f = (fixture){.range = state_range_empty()};
    assert_int_equal(setup_parse(&source, 0, NULL, &f->setup, NULL), RAP_OK);
    const mesh *m = &f->setup->mesh;
    f->grid = (grid){.mesh = *m, .patch = mesh_box(m), .on_side = {true, true, true, true}};
    f->method.patch = f->grid.patch;
    f->method.gas = f->setup->gas;
    f->method.kernels = kernels_built(0, 2);
    for (int k = 1; !kernels_run_here(f->method.kernels); k++)
        f->method.kernels = kernels_built(k, 2);
    f->boundaries = boundaries_new(f->setup, &f->grid, &f->method);
    f->cells = field_new(m->cells, state_planes(2, 0));
    for (int plane = 0; plane < f->cells.planes; plane++)
        for (int j = 0; j < m->cells[AXIS_Y]; j++)
            for (int i = 0; i < m->cells[AXIS_X]; i++)
                field_row(&f->cells, plane, j)[i] = 100 * plane + 10 * j + i + 1;
}

static rap_status fill(fixture *f, double time) {
    return boundaries_fill(f->boundaries, &f->cells, time, &f->found, &f->range, NULL);
}

static void close_fixture(fixture *f) {
    field_free(&f->cells);
    boundaries_free(f->boundaries);
    setup_free(f->setup);
}

#define AT_REST "[time]\nend = 1\n[eos]\ngamma = 2\n[initial]\nrho = 1\np = 1\n"

TEST(test_outflow_repeats_and_a_wall_mirrors) {
    fixture f;
    open_fixture(&f,
                 AT_REST "[mesh]\nnx = 4\nny = 4\n[boundary]\nright = reflect\nbottom = reflect\n");
    assert_int_equal(fill(&f, 0), RAP_OK);
    for (int layer = 0; layer < GHOSTS; layer++) {
        assert_near(field_row(&f.cells, PLANE_MX, 1)[-1 - layer], 111, 0);
        assert_near(field_row(&f.cells, PLANE_MX, 1)[4 + layer], -(114 - layer), 0);
        assert_near(field_row(&f.cells, PLANE_MY, 1)[4 + layer], 214 - layer, 0);
        assert_near(field_row(&f.cells, PLANE_MY, -1 - layer)[2], -(203 + 10 * layer), 0);
        assert_near(field_row(&f.cells, theta_plane(2), 4 + layer)[2], 433, 0);
    }
    assert_near(f.found.speed[AXIS_X], 0, 0);
    close_fixture(&f);
}

TEST(test_two_cells_between_walls_are_mirrored_twice) {
    fixture f;
    open_fixture(&f, AT_REST "[mesh]\nnx = 2\n[boundary]\nleft = reflect\nright = reflect\n");
    assert_int_equal(fill(&f, 0), RAP_OK);
    const double expected[] = {102, -102, -101, 101, 102, -102, -101, 101};
    for (int k = 0; k < COUNT(expected); k++)
        assert_near(field_row(&f.cells, PLANE_MX, 0)[k - GHOSTS], expected[k], 0);
    close_fixture(&f);
}

TEST(test_an_inlet_follows_time_and_counts_towards_the_wave_speeds) {
    fixture f;
    open_fixture(&f, AT_REST "[mesh]\nnx = 4\nny = 4\n[state.inlet]\nrho = 6 - t\nvy = 0.6\np = 1\n"
                             "[boundary]\nbottom = x < t ? inlet : (x < 0.25 ? inlet : outflow)\n");
    assert_int_equal(fill(&f, 0), RAP_OK);
    assert_near(field_row(&f.cells, PLANE_D, -3)[0], 7.5, 1e-14);
    assert_near(field_row(&f.cells, theta_plane(2), -3)[0], 1.0 / 6, 1e-14);
    assert_near(field_row(&f.cells, PLANE_D, -3)[1], 2, 0);
    /* c = 1/2 */
    assert_near(f.found.speed[AXIS_Y], 1.1 / 1.3, 1e-15);
    assert_near(f.range.rho, 6, 0);
    assert_int_equal(fill(&f, 2), RAP_OK);
    assert_near(field_row(&f.cells, PLANE_D, -1)[3], 5, 1e-14);
    assert_int_equal(fill(&f, 7), RAP_BAD_INPUT);
    close_fixture(&f);
}

TEST(test_a_diode_is_outflow_where_the_gas_leaves_and_a_wall_elsewhere) {
    fixture f;
    open_fixture(&f, AT_REST "[mesh]\nnx = 4\nny = 4\n[boundary]\nleft = diode\nright = diode\n"
                             "bottom = diode\ntop = diode\n");
    field_row(&f.cells, PLANE_MY, 0)[1] = -7;
    field_row(&f.cells, PLANE_MY, 3)[1] = -8;
    field_row(&f.cells, PLANE_MY, 3)[0] = 0;
    assert_int_equal(fill(&f, 0), RAP_OK);
    for (int layer = 0; layer < GHOSTS; layer++) {
        assert_near(field_row(&f.cells, PLANE_MX, 1)[-1 - layer], -(111 + layer), 0);
        assert_near(field_row(&f.cells, PLANE_MX, 1)[4 + layer], 114, 0);
        assert_near(field_row(&f.cells, PLANE_MY, -1 - layer)[1], -7, 0);
        assert_near(field_row(&f.cells, PLANE_MY, -1 - layer)[2], -(203 + 10 * layer), 0);
        assert_near(field_row(&f.cells, PLANE_D, 4 + layer)[0], 31 - 10 * layer, 0);
        assert_near(field_row(&f.cells, PLANE_D, 4 + layer)[1], 32 - 10 * layer, 0);
        assert_near(field_row(&f.cells, PLANE_D, 4 + layer)[2], 33, 0);
    }
    assert_int_equal(f.method.sides[SIDE_TOP].kinds[2], BOUNDARY_DIODE);
    close_fixture(&f);
}

TEST(test_the_scheme_sees_the_kinds_next_to_the_mesh_at_the_time_last_set) {
    fixture f;
    open_fixture(&f, AT_REST "[mesh]\nnx = 4\nny = 4\n[state.inlet]\nrho = 1\np = 1\n[boundary]\n"
                             "left = periodic\nright = periodic\n"
                             "top = x < t && y < 1.25 ? inlet : reflect\n");
    assert_null(f.method.sides[SIDE_LEFT].kinds);
    const boundary_kind *kinds = f.method.sides[SIDE_TOP].kinds;
    assert_int_equal(fill(&f, 0.5), RAP_OK);
    assert_int_equal(kinds[1], BOUNDARY_STATE);
    assert_int_equal(kinds[2], BOUNDARY_REFLECT);
    assert_int_equal(boundaries_set_time(f.boundaries, 0.25, NULL), RAP_OK);
    assert_int_equal(kinds[0], BOUNDARY_STATE);
    assert_int_equal(kinds[1], BOUNDARY_REFLECT);
    close_fixture(&f);
}

TEST(test_gas_at_rest_has_the_same_bits_as_its_image) {
    fixture f;
    open_fixture(&f, AT_REST "[mesh]\nnx = 4\n[boundary]\nleft = reflect\n");
    field_row(&f.cells, PLANE_MX, 0)[0] = 0;
    assert_int_equal(fill(&f, 0), RAP_OK);
    assert_false(signbit(field_row(&f.cells, PLANE_MX, 0)[-1]));
    close_fixture(&f);
}

TEST(test_a_state_is_taken_at_each_ghosts_own_centre_and_alone_sets_the_range) {
    fixture f;
    open_fixture(&f,
                 AT_REST "[mesh]\nnx = 4\n[tracers]\nnames = dye\n[state.inlet]\nrho = 2 + x\n"
                         "p = 1\ntracer.dye = 3 + x\n[boundary]\nleft = inlet\nright = inlet\n");
    assert_int_equal(fill(&f, 0), RAP_OK);
    for (int layer = 0; layer < GHOSTS; layer++) {
        assert_near(field_row(&f.cells, PLANE_D, 0)[-1 - layer], 2 - (layer + 0.5) / 4, 0);
        assert_near(field_row(&f.cells, PLANE_D, 0)[4 + layer], 3 + (layer + 0.5) / 4, 0);
    }
    assert_near(-f.range.negated_tracer[0], 2.375, 0);
    assert_near(f.range.tracer[0], 4.625, 0);
    close_fixture(&f);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_outflow_repeats_and_a_wall_mirrors),
        cmocka_unit_test(test_two_cells_between_walls_are_mirrored_twice),
        cmocka_unit_test(test_an_inlet_follows_time_and_counts_towards_the_wave_speeds),
        cmocka_unit_test(test_a_diode_is_outflow_where_the_gas_leaves_and_a_wall_elsewhere),
        cmocka_unit_test(test_the_scheme_sees_the_kinds_next_to_the_mesh_at_the_time_last_set),
        cmocka_unit_test(test_gas_at_rest_has_the_same_bits_as_its_image),
        cmocka_unit_test(test_a_state_is_taken_at_each_ghosts_own_centre_and_alone_sets_the_range),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
