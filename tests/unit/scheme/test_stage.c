/* Whole steps of the kernels, on every instruction set that this processor has. */
#include "variants.h"

TEST(test_a_step_keeps_a_random_field_admissible) {
    uint64_t seed = 1;
    int64_t limited = 0;
    for (int turn = 0; turn < 1000; turn++) {
        box b = box_of(random_variant(&seed, turn), turn % 7 ? 13 : 1, turn % 7 == 1 ? 1 : 9,
                       turn % 3 ? 1 : 4, 0);
        EACH_CELL(b, c) {
            box_set(&b, c, random_state_for(&b, &seed, 100));
        }
        box_step(&b, 0.5);
        assert_near(b.bounds.inadmissible, 0, 0);
        EACH_CELL(b, c) {
            assert_true(is_admissible(box_cell(&b, c)));
        }
        limited += b.counts.limited_states && b.counts.limited_fluxes;
        box_free(&b);
    }
    assert_true(limited > 900);
}

/* A shift moves every cell to another lane, batch and strip, and changes which rows repeat. */
TEST(test_a_shifted_field_gives_the_same_bits) {
    uint64_t seed = 2;
    for (int turn = 0; turn < 80; turn++) {
        const variant v = random_variant(&seed, turn);
        const int nx = turn % 10 ? 3 + random_below(&seed, 70) : 500;
        const int nz = turn % 4 > 1 ? 1 : 3 + random_below(&seed, 14);
        const int ny = 3 + random_below(&seed, nz > 1 ? 14 : 40);
        box a = box_of(v, nx, ny, nz, 1);
        box b = box_of(v, nx, ny, nz, 1);
        index_box shift = field_box(&a.state);
        for (axis along = AXIS_X; along < AXES; along++)
            shift.first[along] = random_below(&seed, shift.cells[along]);
        a.method.tracer_max[0] = b.method.tracer_max[0] = 0.7;
        paint(&a, seed);
        paint_shifted(&b, seed, box_walk_start(shift));
        box_step(&a, 0.4);
        box_step(&b, 0.4);
        for (int plane = 0; plane < a.state.planes; plane++) {
            EACH_CELL(a, c) {
                assert_memory_equal(box_at(&a, plane, c),
                                    box_at(&b, plane, wrapped(&b.state, box_to_global(shift, c))),
                                    sizeof(double));
            }
        }
        box_free(&a);
        box_free(&b);
    }
}

/* Axis a becomes to[a], and may turn round. */
typedef struct {
    axis to[AXES];
    bool mirrored[AXES];
} symmetry;

static double *image_in(const box *b, symmetry s, int plane, cell_index c, double *sign) {
    cell_index image;
    int image_plane = plane;
    *sign = 1;
    for (axis a = AXIS_X; a < AXES; a++) {
        image.at[s.to[a]] = s.mirrored[a] ? b->state.cells[s.to[a]] - 1 - c.at[a] : c.at[a];
        if (plane == momentum_plane(a) && plane < box_conserved_planes(b)) {
            image_plane = momentum_plane(s.to[a]);
            *sign = s.mirrored[a] ? -1 : 1;
        }
    }
    return box_at(b, image_plane, image);
}

static void check_symmetry(variant v, const int cells[AXES], symmetry s, uint64_t seed) {
    int image[AXES];
    for (axis a = AXIS_X; a < AXES; a++)
        image[s.to[a]] = cells[a];
    box a = box_of(v, cells[AXIS_X], cells[AXIS_Y], cells[AXIS_Z], 0);
    box b = box_of(v, image[AXIS_X], image[AXIS_Y], image[AXIS_Z], 0);
    paint(&a, seed);
    double sign = 1;
    EACH_CELL(a, c) {
        for (int plane = 0; plane < box_conserved_planes(&a); plane++) {
            double *cell = image_in(&b, s, plane, c, &sign);
            *cell = sign * *box_at(&a, plane, c);
        }
    }
    box_step(&a, 0.4);
    box_step(&b, 0.4);
    EACH_CELL(a, c) {
        for (int plane = 0; plane < box_conserved_planes(&a); plane++) {
            const double *cell = image_in(&b, s, plane, c, &sign);
            assert_near(*cell, sign * *box_at(&a, plane, c), 0);
        }
    }
    assert_memory_equal(&a.counts, &b.counts, sizeof a.counts);
    box_free(&a);
    box_free(&b);
}

TEST(test_exchanging_any_axes_gives_the_same_bits_and_counts) {
    static const symmetry orders[] = {{.to = {1, 0, 2}},
                                      {.to = {0, 2, 1}},
                                      {.to = {2, 1, 0}},
                                      {.to = {1, 2, 0}},
                                      {.to = {2, 0, 1}}};
    static const int shapes[][AXES] = {{21, 1, 1}, {21, 30, 1}, {11, 9, 10}};
    uint64_t seed = 3;
    for (int turn = 0; turn < 240; turn++) {
        const variant v = random_variant(&seed, turn);
        const int order = v.set->velocities == 3 ? random_below(&seed, COUNT(orders)) : 0;
        check_symmetry(v, shapes[turn % v.set->velocities], orders[order], seed);
    }
}

/* So a wall lets nothing through, and a symmetric flow stays symmetric. */
TEST(test_a_mirrored_field_gives_the_mirrored_bits) {
    static const int shapes[][AXES] = {{21, 12, 1}, {9, 8, 7}};
    uint64_t seed = 7;
    for (int turn = 0; turn < 240; turn++) {
        const variant v = random_variant(&seed, turn);
        symmetry mirror = {.to = {0, 1, 2}};
        mirror.mirrored[random_below(&seed, v.set->velocities)] = true;
        check_symmetry(v, shapes[turn % 2], mirror, seed);
    }
}

TEST(test_a_tracer_stays_in_range_is_conserved_and_leaves_the_flow_alone) {
    uint64_t seed = 4;
    for (int turn = 0; turn < 60; turn++) {
        const variant v = random_variant(&seed, turn);
        const int ny = turn % 3 ? 17 : 6, nz = turn % 3 ? 1 : 7;
        box plain = box_of(v, 19, ny, nz, 0);
        box traced = box_of(v, 19, ny, nz, 1);
        traced.method.tracer_min[0] = 0.1;
        traced.method.tracer_max[0] = 0.7;
        paint(&plain, seed);
        paint(&traced, seed);
        double total = 0;
        EACH_CELL(traced, c) {
            total += *box_at(&traced, box_dye(&traced), c) * box_cell(&traced, c).D;
        }
        for (int step = 0; step < 4; step++) {
            box_step(&plain, 0.5);
            box_step(&traced, 0.5);
        }
        double later = 0;
        EACH_CELL(traced, c) {
            assert_conserved_near(box_cell(&traced, c), box_cell(&plain, c), 0);
            const double value = *box_at(&traced, box_dye(&traced), c);
            assert_true(value >= 0.1 && value <= 0.7);
            later += value * box_cell(&traced, c).D;
        }
        assert_relative(later, total, 1e-13);
        box_free(&plain);
        box_free(&traced);
    }
}

static const kernels *scalar_kernels(int velocities) {
    int k = 0;
    while (kernels_built(k, velocities)->lanes > 1)
        k++;
    return kernels_built(k, velocities);
}

TEST(test_every_instruction_set_agrees_with_one_lane_on_a_smooth_flow) {
    uint64_t seed = 5;
    for (int turn = 0; turn < 40; turn++) {
        variant v = random_variant(&seed, turn);
        box boxes[2];
        boxes[0] = box_of(v, 20, 12, 1, 0);
        v.set = scalar_kernels(v.set->velocities);
        boxes[1] = box_of(v, 20, 12, 1, 0);
        for (int k = 0; k < 2; k++) {
            EACH_CELL(boxes[k], c) {
                const double phase = 2 * M_PI * (c.at[AXIS_X] / 20.0 + c.at[AXIS_Y] / 12.0);
                box_set(&boxes[k], c,
                        (primitive){2 + sin(phase), cos(phase), 0.3, 2 + cos(phase),
                                    box_has_vz(&boxes[k]) ? sin(phase) : 0});
            }
            box_step(&boxes[k], 0.4);
        }
        EACH_CELL(boxes[0], c) {
            assert_conserved_near(box_cell(&boxes[0], c), box_cell(&boxes[1], c),
                                  1e-12 * box_cell(&boxes[1], c).E);
        }
        box_free(&boxes[0]);
        box_free(&boxes[1]);
    }
}

TEST(test_face_states_that_overflow_fall_back_and_are_counted) {
    uint64_t seed = 6;
    for (int turn = 0; turn < 20; turn++) {
        box b = box_of(random_variant(&seed, turn), 16, 1, 1, 0);
        EACH_CELL(b, c) {
            box_set(&b, c,
                    c.at[AXIS_X] < 8 ? (primitive){.rho = 1e90, .p = 1e90}
                                     : (primitive){.rho = 1, .p = 1});
        }
        box_step(&b, 0.4);
        /* The hybrid has no weights to overflow. */
        assert_true(b.counts.nonfinite_states > 0 || b.method.options.weno == WENO_HYBRID);
        assert_near(b.bounds.inadmissible, 0, 0);
        box_free(&b);
    }
}

TEST(test_recovery_finds_the_fastest_wave_and_a_bad_cell) {
    for (int k = 0; kernels_built(k / 2, 2); k++) {
        const kernels *set = kernels_built(k / 2, 2 + k % 2);
        if (!kernels_run_here(set))
            continue;
        box b = box_new(set, eos_make(EOS_IDEAL, 2), (scheme_options){0}, (int[]){11, 2, 1}, 0);
        EACH_CELL(b, c) {
            box_set(&b, c, (primitive){6, 0, c.at[AXIS_X] == 10 ? -0.75 : 0, 1, 0});
        }
        /* c = 1/2 and vy = -3/5. */
        const speed_bounds found = b.method.kernels->recover(&b.method, &b.state, true);
        assert_near(found.speed[AXIS_X], 0.5, 1e-15);
        assert_near(found.speed[AXIS_Y], 1.1 / 1.3, 1e-15);
        assert_near(found.inadmissible, 0, 0);
        const cell_index last = {.at = {10, 1}};
        *box_at(&b, PLANE_E, last) = 6;
        assert_near(b.method.kernels->recover(&b.method, &b.state, true).inadmissible, 1, 0);
        assert_true(isnan(*box_at(&b, theta_plane(set->velocities), last)));
        box_free(&b);
    }
}

TEST(test_the_map_of_the_work_finds_none_in_uniform_gas) {
    uint64_t seed = 8;
    for (int turn = 0; turn < 20; turn++) {
        box b = box_of(random_variant(&seed, turn), 10 + turn, 9, turn % 2 ? 8 : 1, 0);
        EACH_CELL(b, c) {
            box_set(&b, c, (primitive){.rho = 1, .p = 1});
        }
        wrap_ghosts(&b.state);
        b.method.kernels->map_work(&b.method, &b.state, &b.spare[0]);
        EACH_CELL(b, c) {
            assert_near(*field_at(&b.spare[0], 0, c), 0, 0);
        }
        box_free(&b);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_step_keeps_a_random_field_admissible),
        cmocka_unit_test(test_a_shifted_field_gives_the_same_bits),
        cmocka_unit_test(test_exchanging_any_axes_gives_the_same_bits_and_counts),
        cmocka_unit_test(test_a_mirrored_field_gives_the_mirrored_bits),
        cmocka_unit_test(test_a_tracer_stays_in_range_is_conserved_and_leaves_the_flow_alone),
        cmocka_unit_test(test_every_instruction_set_agrees_with_one_lane_on_a_smooth_flow),
        cmocka_unit_test(test_face_states_that_overflow_fall_back_and_are_counted),
        cmocka_unit_test(test_recovery_finds_the_fastest_wave_and_a_bad_cell),
        cmocka_unit_test(test_the_map_of_the_work_finds_none_in_uniform_gas),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
