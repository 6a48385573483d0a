/* What the safeguards promise of whole steps, and of the faces on the sides of the mesh. */
#include "variants.h"

static variant guarded_variant(uint64_t *seed, int turn) {
    variant v = random_variant(seed, turn);
    v.options.safeguards = true;
    return v;
}

TEST(test_rough_and_cold_fields_stay_admissible_at_the_greatest_cfl_number) {
    uint64_t seed = 1;
    for (int turn = 0; turn < 150; turn++) {
        box b = box_of(guarded_variant(&seed, turn), 24, turn % 3 ? 1 : 20, 1, 0);
        paint(&b, seed);
        for (int step = 0; step < 5; step++)
            box_step(&b, 0.5);
        EACH_CELL(b, c) {
            assert_true(is_admissible(box_cell(&b, c)));
        }
        box_free(&b);
    }
}

/* Both have the density unit 1, so the unit that distant gas sets cannot matter. */
TEST(test_scaling_a_field_by_a_power_of_two_scales_its_result_to_the_bit) {
    uint64_t seed = 2;
    for (int turn = 0; turn < 100; turn++) {
        const variant v = guarded_variant(&seed, turn);
        const double factor = ldexp(1, turn % 2 ? 60 : 20);
        box a = box_of(v, 21, 12, 1, 0);
        box b = box_of(v, 21, 12, 1, 0);
        paint(&a, seed);
        EACH_CELL(a, c) {
            for (int plane = PLANE_D; plane < box_conserved_planes(&a); plane++)
                *box_at(&b, plane, c) = factor * *box_at(&a, plane, c);
        }
        box_step(&a, 0.4);
        box_step(&b, 0.4);
        EACH_CELL(a, c) {
            assert_conserved_near(box_cell(&b, c), scaled(factor, box_cell(&a, c)), 0);
        }
        box_free(&a);
        box_free(&b);
    }
}

TEST(test_hllc_holds_a_contact_and_a_slip_line_at_rest) {
    uint64_t seed = 3;
    for (int turn = 0; turn < 100; turn++) {
        variant v = guarded_variant(&seed, turn);
        v.options.riemann = RIEMANN_HLLC;
        const primitive sides[2] = {
            {.rho = 1, .p = 1},
            {.rho = random_log_uniform(&seed, 2, 1e4), .uy = turn % 2 ? 0.5 : 0, .p = 1}};
        box b = box_of(v, 24, 1, 1, 0);
        EACH_CELL(b, c) {
            box_set(&b, c, sides[c.at[AXIS_X] / 12]);
        }
        for (int step = 0; step < 50; step++)
            box_step(&b, 0.4);
        EACH_CELL(b, c) {
            assert_relative(box_cell(&b, c).D,
                            primitive_to_conserved(v.gas, sides[c.at[AXIS_X] / 12]).D, 1e-9);
        }
        box_free(&b);
    }
}

enum { LENGTH = 19, DEPTH = 10 };

typedef struct {
    double D[2][LENGTH], E[2][LENGTH]; /* on the lower side and the upper */
} side_fluxes;

/* One stage with the two sides across `normal` marked. Every line across the box holds the same
 * states, ghosts included, so only the kinds keep a sweep from copying one line's fluxes. */
static side_fluxes fluxes_through_sides(variant v, axis normal, const primitive *line,
                                        const boundary_kind kinds[LENGTH]) {
    box b = normal == AXIS_X   ? box_of(v, DEPTH, LENGTH, 1, 0)
            : normal == AXIS_Y ? box_of(v, LENGTH, DEPTH, 1, 0)
                               : box_of(v, 1, LENGTH, DEPTH, 0);
    EACH_CELL(b, c) {
        const primitive w = line[c.at[normal]];
        double u[AXES] = {0};
        u[normal] = w.ux;
        u[normal == AXIS_Y ? AXIS_X : AXIS_Y] = w.uy;
        box_set(&b, c, (primitive){w.rho, u[AXIS_X], u[AXIS_Y], w.p, u[AXIS_Z]});
    }
    side_fluxes found;
    for (int upper = 0; upper < 2; upper++)
        b.method.sides[side_of(normal, upper)] =
            (patch_side){.kinds = kinds, .flux_D = found.D[upper], .flux_E = found.E[upper]};
    const speed_bounds bounds = v.set->recover(&b.method, &b.state, true);
    wrap_ghosts(&b.state);
    const stage what = {.from = &b.state,
                        .result = {.into = &b.spare[0]},
                        .dt = 0.05 / scheme_rate(&b.method, bounds),
                        .bounds = bounds};
    v.set->advance(&b.method, &what, &b.counts);
    box_free(&b);
    return found;
}

TEST(test_each_face_of_a_side_has_the_flux_of_its_own_kind) {
    uint64_t seed = 4;
    for (int turn = 0; turn < 100; turn++) {
        const variant v = guarded_variant(&seed, turn);
        primitive line[DEPTH];
        for (int k = 0; k < DEPTH; k++)
            line[k] = random_primitive(&seed, 1, 0.1, 10);
        boundary_kind mixed[LENGTH];
        for (int k = 0; k < LENGTH; k++)
            mixed[k] = (boundary_kind)random_below(&seed, BOUNDARY_DIODE + 1);
        const side_fluxes along_x = fluxes_through_sides(v, AXIS_X, line, mixed);
        for (axis a = AXIS_Y; (int)a < v.set->velocities; a++) {
            const side_fluxes turned = fluxes_through_sides(v, a, line, mixed);
            assert_memory_equal(&along_x, &turned, sizeof along_x);
        }
        for (int k = 0; k < LENGTH; k += 3) {
            boundary_kind same[LENGTH];
            for (int n = 0; n < LENGTH; n++)
                same[n] = mixed[k];
            const side_fluxes alone = fluxes_through_sides(v, AXIS_X, line, same);
            for (int upper = 0; upper < 2; upper++)
                assert_near(along_x.D[upper][k], alone.D[upper][k], 0);
        }
    }
}

/* Its Riemann problem is a contact that moves in, so the flux is that of the beam. */
TEST(test_a_slow_light_beam_enters_heavy_gas_whatever_the_riemann_solver) {
    uint64_t seed = 5;
    const primitive beam = {.rho = 1, .ux = 0.01, .p = 0.1};
    primitive line[DEPTH];
    for (int k = 0; k < DEPTH; k++)
        line[k] = k < DEPTH / 2 ? (primitive){.rho = 100, .ux = beam.ux, .p = beam.p} : beam;
    boundary_kind inlets[LENGTH];
    for (int k = 0; k < LENGTH; k++)
        inlets[k] = BOUNDARY_STATE;
    for (int turn = 0; turn < 40; turn++) {
        const variant v = guarded_variant(&seed, turn);
        const side_fluxes found = fluxes_through_sides(v, (axis)(turn % 2), line, inlets);
        assert_relative(found.D[0][LENGTH / 2], beam.rho * beam.ux, 1e-3);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_rough_and_cold_fields_stay_admissible_at_the_greatest_cfl_number),
        cmocka_unit_test(test_scaling_a_field_by_a_power_of_two_scales_its_result_to_the_bit),
        cmocka_unit_test(test_hllc_holds_a_contact_and_a_slip_line_at_rest),
        cmocka_unit_test(test_each_face_of_a_side_has_the_flux_of_its_own_kind),
        cmocka_unit_test(test_a_slow_light_beam_enters_heavy_gas_whatever_the_riemann_solver),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
