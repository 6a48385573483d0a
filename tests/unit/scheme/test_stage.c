/* Whole steps of the kernels, on every instruction set that this processor has. */
#include "variants.h"

TEST(test_a_step_keeps_a_random_field_admissible) {
    uint64_t seed = 1;
    int64_t limited = 0;
    for (int turn = 0; turn < 1000; turn++) {
        box b = box_of(random_variant(&seed, turn), turn % 7 ? 13 : 1, turn % 7 == 1 ? 1 : 9, 0);
        EACH_CELL(b, i, j) {
            box_set(&b, i, j, random_extreme_primitive(&seed, b.method.gas, 100));
        }
        box_step(&b, 0.5);
        assert_near(b.bounds.inadmissible, 0, 0);
        EACH_CELL(b, i, j) {
            assert_true(is_admissible(box_cell(&b, i, j)));
        }
        limited += b.counts.limited_states && b.counts.limited_fluxes;
        box_free(&b);
    }
    assert_true(limited > 900);
}

/* A shift moves every cell to another lane, batch and strip, and changes which rows repeat. */
TEST(test_a_shifted_field_gives_the_same_bits) {
    uint64_t seed = 2;
    for (int turn = 0; turn < 60; turn++) {
        const variant v = random_variant(&seed, turn);
        const int nx = turn % 10 ? 3 + random_below(&seed, 70) : 500;
        const int ny = 3 + random_below(&seed, 40);
        const int shift[AXES] = {random_below(&seed, nx), random_below(&seed, ny)};
        box a = box_of(v, nx, ny, 1);
        box b = box_of(v, nx, ny, 1);
        a.method.tracer_max[0] = b.method.tracer_max[0] = 0.7;
        paint(&a, seed, 0, 0);
        paint(&b, seed, shift[AXIS_X], shift[AXIS_Y]);
        box_step(&a, 0.4);
        box_step(&b, 0.4);
        for (int plane = 0; plane < a.state.planes; plane++) {
            EACH_CELL(a, i, j) {
                assert_memory_equal(
                    box_at(&a, plane, i, j),
                    box_at(&b, plane, (i + shift[AXIS_X]) % nx, (j + shift[AXIS_Y]) % ny),
                    sizeof(double));
            }
        }
        box_free(&a);
        box_free(&b);
    }
}

TEST(test_a_transposed_field_gives_the_same_bits_and_counts) {
    uint64_t seed = 3;
    for (int turn = 0; turn < 100; turn++) {
        const variant v = random_variant(&seed, turn);
        const int ny = turn % 9 ? 30 : 1;
        box a = box_of(v, 21, ny, 0);
        box b = box_of(v, ny, 21, 0);
        paint(&a, seed, 0, 0);
        const int swapped[] = {PLANE_D, PLANE_MY, PLANE_MX, PLANE_E};
        EACH_CELL(a, i, j) {
            for (int plane = PLANE_D; plane <= PLANE_E; plane++)
                *box_at(&b, swapped[plane], j, i) = *box_at(&a, plane, i, j);
        }
        box_step(&a, 0.4);
        box_step(&b, 0.4);
        EACH_CELL(a, i, j) {
            for (int plane = PLANE_D; plane <= PLANE_E; plane++)
                assert_near(*box_at(&b, swapped[plane], j, i), *box_at(&a, plane, i, j), 0);
        }
        assert_memory_equal(&a.counts, &b.counts, sizeof a.counts);
        box_free(&a);
        box_free(&b);
    }
}

/* So a wall lets nothing through, and a symmetric flow stays symmetric. */
TEST(test_a_mirrored_field_gives_the_mirrored_bits) {
    uint64_t seed = 7;
    for (int turn = 0; turn < 200; turn++) {
        const variant v = random_variant(&seed, turn);
        box a = box_of(v, 21, 12, 0);
        box b = box_of(v, 21, 12, 0);
        paint(&a, seed, 0, 0);
        const double sign[] = {1, -1, 1, 1};
        EACH_CELL(a, i, j) {
            for (int plane = PLANE_D; plane <= PLANE_E; plane++)
                *box_at(&b, plane, 20 - i, j) = sign[plane] * *box_at(&a, plane, i, j);
        }
        box_step(&a, 0.4);
        box_step(&b, 0.4);
        EACH_CELL(a, i, j) {
            for (int plane = PLANE_D; plane <= PLANE_E; plane++)
                assert_near(*box_at(&b, plane, 20 - i, j), sign[plane] * *box_at(&a, plane, i, j),
                            0);
        }
        box_free(&a);
        box_free(&b);
    }
}

TEST(test_a_tracer_stays_in_range_is_conserved_and_leaves_the_flow_alone) {
    uint64_t seed = 4;
    for (int turn = 0; turn < 60; turn++) {
        const variant v = random_variant(&seed, turn);
        box plain = box_of(v, 19, 17, 0);
        box traced = box_of(v, 19, 17, 1);
        traced.method.tracer_min[0] = 0.1;
        traced.method.tracer_max[0] = 0.7;
        paint(&plain, seed, 0, 0);
        paint(&traced, seed, 0, 0);
        double total = 0;
        EACH_CELL(traced, i, j) {
            total += *box_at(&traced, PLANE_TRACERS, i, j) * box_cell(&traced, i, j).D;
        }
        for (int step = 0; step < 4; step++) {
            box_step(&plain, 0.5);
            box_step(&traced, 0.5);
        }
        double later = 0;
        EACH_CELL(traced, i, j) {
            assert_conserved_near(box_cell(&traced, i, j), box_cell(&plain, i, j), 0);
            const double value = *box_at(&traced, PLANE_TRACERS, i, j);
            assert_true(value >= 0.1 && value <= 0.7);
            later += value * box_cell(&traced, i, j).D;
        }
        assert_relative(later, total, 1e-13);
        box_free(&plain);
        box_free(&traced);
    }
}

TEST(test_every_instruction_set_agrees_with_one_lane_on_a_smooth_flow) {
    uint64_t seed = 5;
    for (int turn = 0; turn < 40; turn++) {
        variant v = random_variant(&seed, turn);
        box boxes[2];
        boxes[0] = box_of(v, 20, 12, 0);
        v.set = &kernels_scalar;
        boxes[1] = box_of(v, 20, 12, 0);
        for (int k = 0; k < 2; k++) {
            EACH_CELL(boxes[k], i, j) {
                const double phase = 2 * M_PI * (i / 20.0 + j / 12.0);
                box_set(&boxes[k], i, j,
                        (primitive){2 + sin(phase), cos(phase), 0.3, 2 + cos(phase)});
            }
            box_step(&boxes[k], 0.4);
        }
        EACH_CELL(boxes[0], i, j) {
            assert_conserved_near(box_cell(&boxes[0], i, j), box_cell(&boxes[1], i, j),
                                  1e-12 * box_cell(&boxes[1], i, j).E);
        }
        box_free(&boxes[0]);
        box_free(&boxes[1]);
    }
}

TEST(test_face_states_that_overflow_fall_back_and_are_counted) {
    uint64_t seed = 6;
    for (int turn = 0; turn < 20; turn++) {
        box b = box_of(random_variant(&seed, turn), 16, 1, 0);
        EACH_CELL(b, i, j) {
            box_set(&b, i, j, i < 8 ? (primitive){1e90, 0, 0, 1e90} : (primitive){1, 0, 0, 1});
        }
        box_step(&b, 0.4);
        /* The hybrid has no weights to overflow. */
        assert_true(b.counts.nonfinite_states > 0 || b.method.options.weno == WENO_HYBRID);
        assert_near(b.bounds.inadmissible, 0, 0);
        box_free(&b);
    }
}

TEST(test_recovery_finds_the_fastest_wave_and_a_bad_cell) {
    for (int k = 0; kernels_built(k); k++) {
        if (!kernels_run_here(kernels_built(k)))
            continue;
        box b = box_new(kernels_built(k), eos_make(EOS_IDEAL, 2), (scheme_options){0}, 11, 2, 0);
        EACH_CELL(b, i, j) {
            box_set(&b, i, j, (primitive){6, 0, i == 10 ? -0.75 : 0, 1});
        }
        /* c = 1/2 and vy = -3/5. */
        const speed_bounds found = b.method.kernels->recover(&b.method, &b.state, true);
        assert_near(found.speed[AXIS_X], 0.5, 1e-15);
        assert_near(found.speed[AXIS_Y], 1.1 / 1.3, 1e-15);
        assert_near(found.inadmissible, 0, 0);
        *box_at(&b, PLANE_E, 10, 1) = 6;
        assert_near(b.method.kernels->recover(&b.method, &b.state, true).inadmissible, 1, 0);
        assert_true(isnan(*box_at(&b, PLANE_THETA, 10, 1)));
        box_free(&b);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_step_keeps_a_random_field_admissible),
        cmocka_unit_test(test_a_shifted_field_gives_the_same_bits),
        cmocka_unit_test(test_a_transposed_field_gives_the_same_bits_and_counts),
        cmocka_unit_test(test_a_mirrored_field_gives_the_mirrored_bits),
        cmocka_unit_test(test_a_tracer_stays_in_range_is_conserved_and_leaves_the_flow_alone),
        cmocka_unit_test(test_every_instruction_set_agrees_with_one_lane_on_a_smooth_flow),
        cmocka_unit_test(test_face_states_that_overflow_fall_back_and_are_counted),
        cmocka_unit_test(test_recovery_finds_the_fastest_wave_and_a_bad_cell),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
