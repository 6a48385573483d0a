/* The metric against closed forms, and whole steps of the kernels on curved and stretched meshes.
 */
#include "base/metric.h"
#include "variants.h"

static mesh radial_mesh(geometry shape, int cells) {
    return (mesh){.cells = {cells, 1, 1}, .max = {cells, 1, 1}, .geometry = shape};
}

static void assert_face(face_metric face, double area, const double even[2], const double odd[3],
                        double tolerance) {
    assert_near(face.area / (2 * M_PI), area, tolerance * fmax(1, area));
    for (int k = 0; k < 2; k++)
        assert_near(face.even[k], even[k], tolerance);
    for (int k = 0; k < GHOSTS; k++)
        assert_near(face.odd[k], odd[k], tolerance);
}

/* The values come from a model-written prototype outside the repository. */
TEST(test_faces_of_cylinders_and_spheres_have_their_closed_forms) {
    const mesh cylinder = radial_mesh(GEOMETRY_AXISYMMETRIC, 40);
    const mesh sphere = radial_mesh(GEOMETRY_SPHERICAL, 40);
    for (int r = 1; r <= 40; r++) {
        const double b = 12.0 * r * r - 1, t = r / (35 * b), c = 1.0 / (840 * r);
        assert_face(
            mesh_face_metric(&sphere, AXIS_X, r), b / 12,
            (double[]){(1652.0 * r * r - 607) / (4480 * b), (532.0 * r * r - 215) / (8960 * b)},
            (double[]){-101 * t, 12 * t, -t}, 1e-13);
        if (r >= 3)
            assert_face(mesh_face_metric(&cylinder, AXIS_X, r), r,
                        (double[]){59.0 / 1920, 19.0 / 3840}, (double[]){-101 * c, 12 * c, -c},
                        1e-13);
    }
    assert_face(mesh_face_metric(&sphere, AXIS_X, 0), 1.0 / 12,
                (double[]){-607.0 / 4480, -43.0 / 1792}, (double[3]){0}, 1e-13);
    assert_face(mesh_face_metric(&cylinder, AXIS_X, 0), 0.09968998,
                (double[]){-0.13392923, -0.02903624}, (double[3]){0}, 1e-8);
    assert_face(mesh_face_metric(&cylinder, AXIS_X, 1), 0.99106316,
                (double[]){0.03533322, 0.00594880},
                (double[]){-0.13886659, 0.01431826, -0.00093542}, 1e-8);
}

TEST(test_the_weights_integrate_smooth_functions_to_high_order) {
    const mesh cylinder = radial_mesh(GEOMETRY_AXISYMMETRIC, 100);
    const mesh sphere = {
        .cells = {100, 40, 1}, .max = {100, M_PI, 1}, .geometry = GEOMETRY_SPHERICAL};
    double disc = 0, ball = 0, cosine2 = 0;
    for (int i = 0; i < 100; i++) {
        const double gaussian = exp(-pow((i + 0.5) / 12, 2));
        disc += gaussian * mesh_weight(&cylinder, AXIS_X, i);
        ball += gaussian * mesh_weight(&sphere, AXIS_X, i);
    }
    for (int j = 0; j < 40; j++)
        cosine2 += pow(cos(mesh_centre(&sphere, AXIS_Y, j)), 2) * mesh_weight(&sphere, AXIS_Y, j);
    assert_relative(disc, M_PI * 12 * 12, 1e-8);
    assert_relative(2 * ball, pow(sqrt(M_PI) * 12, 3), 1e-13);
    assert_relative(cosine2, 2.0 / 3, 1e-8);
}

enum { NX = 21, NY = 26 };

/* Sinh meshes, which are odd about 0. */
static const double *stretched(double *map, int cells, double length) {
    for (int k = -2 * GHOSTS; k <= 2 * (cells + GHOSTS); k++)
        map[k + 2 * GHOSTS] = length * sinh(1.0 * k / cells) / sinh(2);
    return map + 2 * GHOSTS;
}

static mesh random_mesh(uint64_t *seed, int turn) {
    static double maps[AXES][2 * (NY + 2 * GHOSTS) + 1];
    mesh m = {.cells = {NX, NY, 1}, .max = {10, 3, 1}, .geometry = (geometry)(turn % 3)};
    for (axis a = AXIS_X; a <= AXIS_Y; a++)
        if (random_below(seed, 2) || (a == AXIS_Y && m.geometry == GEOMETRY_CARTESIAN))
            m.map[a] = stretched(maps[a], m.cells[a], m.max[a]);
    return m;
}

static void mirror_ghosts(const mesh *m, const field *f, bool has_vz) {
    for (side where = SIDE_LEFT; where <= SIDE_TOP; where++) {
        const axis a = side_axis(where);
        FOR_EACH_CELL (ghost, box_ghosts(box_sized(f->cells), where, GHOSTS)) {
            cell_index image = ghost;
            image.at[a] = (side_is_upper(where) ? 2 * f->cells[a] : 0) - 1 - ghost.at[a];
            for (int plane = 0; plane < f->planes; plane++) {
                const bool odd = plane == PLANE_MX + (int)a ||
                                 (plane == PLANE_MY && mesh_side_is_origin(m, where)) ||
                                 (plane == PLANE_MZ && has_vz && mesh_side_is_singular(m, where));
                *field_at(f, plane, ghost) =
                    odd ? 0 - *field_at(f, plane, image) : *field_at(f, plane, image);
            }
        }
    }
}

static const boundary_kind *walls(void) {
    static boundary_kind kinds[NY];
    for (int k = 0; k < NY; k++)
        kinds[k] = BOUNDARY_REFLECT;
    return kinds;
}

/* The rows from `first` on of a closed box. */
static box closed_box(variant v, mesh m, int first, int rows) {
    box b = box_of(v, NX, rows, 1, 1);
    scheme_close(&b.method);
    b.method.mesh = m;
    b.method.patch.first[AXIS_Y] = first;
    assert_true(scheme_open(&b.method));
    b.method.tracer_min[0] = 0.1;
    b.method.tracer_max[0] = 0.7;
    for (side where = SIDE_LEFT; where < SIDES; where++)
        if (box_shares_side(b.method.patch, mesh_box(&m), where))
            b.method.sides[where].kinds = walls();
    return b;
}

/* At the greatest CFL number of the proof. */
static void euler_stage(box *b, speed_bounds bounds) {
    const stage what = {.from = &b->state,
                        .result = {.into = &b->spare[0]},
                        .dt = 0.5 / scheme_rate(&b->method, bounds),
                        .bounds = bounds};
    b->bounds = b->method.kernels->advance(&b->method, &what, &b->counts);
}

static speed_bounds prepare(const box *b) {
    const speed_bounds bounds = b->method.kernels->recover(&b->method, &b->state, true);
    mirror_ghosts(&b->method.mesh, &b->state, box_has_vz(b));
    return bounds;
}

static double total_of(const box *b, const field *f, int plane) {
    const mesh *m = &b->method.mesh;
    double total = 0;
    EACH_CELL(*b, c) {
        total += *field_at(f, plane, c) * (plane == box_dye(b) ? *field_at(f, PLANE_D, c) : 1) *
                 mesh_weight(m, AXIS_X, c.at[AXIS_X]) * mesh_weight(m, AXIS_Y, c.at[AXIS_Y]);
    }
    return total;
}

TEST(test_a_stage_of_a_rough_field_is_admissible_and_conserves) {
    uint64_t seed = 1;
    int64_t clipped = 0;
    for (int turn = 0; turn < 240; turn++) {
        box b = closed_box(random_variant(&seed, turn), random_mesh(&seed, turn), 0, NY);
        paint(&b, seed);
        euler_stage(&b, prepare(&b));
        assert_near(b.bounds.inadmissible, 0, 0);
        const int planes[] = {PLANE_D, PLANE_E, box_dye(&b)};
        for (int k = 0; k < COUNT(planes); k++)
            assert_relative(total_of(&b, &b.spare[0], planes[k]), total_of(&b, &b.state, planes[k]),
                            1e-13);
        EACH_CELL(b, c) {
            const double dye = *field_at(&b.spare[0], box_dye(&b), c);
            assert_true(dye >= 0.1 && dye <= 0.7);
        }
        clipped += b.counts.clipped_momenta;
        box_free(&b);
    }
    assert_true(clipped > 0);
}

/* The first row of a patch is never copied, so patches of two rows copy next to nothing. */
TEST(test_copying_rows_changes_no_bit_and_no_count) {
    uint64_t seed = 2;
    for (int turn = 0; turn < 96; turn++) {
        const variant v = random_variant(&seed, turn);
        const mesh m = random_mesh(&seed, turn);
        box whole = closed_box(v, m, 0, NY);
        paint(&whole, seed);
        EACH_CELL(whole, c) {
            for (axis a = AXIS_Y; (int)a < v.set->velocities; a++) {
                *box_at(&whole, momentum_plane(a), c) *= turn >> (a - AXIS_Y) & 1;
                *box_at(&whole, momentum_plane(a), c) += 0;
            }
        }
        const speed_bounds bounds = prepare(&whole);
        euler_stage(&whole, bounds);
        limiter_counts counts = {0};
        for (int first = 0; first < NY; first += 2) {
            box part = closed_box(v, m, first, 2);
            memcpy(part.state.memory, field_row(&whole.state, 0, first - GHOSTS) - LINE,
                   field_bytes(part.state.cells, part.state.planes));
            part.counts = counts;
            euler_stage(&part, bounds);
            counts = part.counts;
            for (int plane = 0; plane < part.state.planes; plane++)
                for (int j = 0; j < 2; j++)
                    assert_memory_equal(field_row(&part.spare[0], plane, j),
                                        field_row(&whole.spare[0], plane, first + j),
                                        NX * sizeof(double));
            box_free(&part);
        }
        assert_memory_equal(&counts, &whole.counts, sizeof counts);
        box_free(&whole);
    }
}

TEST(test_gas_at_rest_stays_at_rest_to_the_bit_at_any_temperature) {
    uint64_t seed = 3;
    for (int turn = 0; turn < 240; turn++) {
        box b = closed_box(random_variant(&seed, turn), random_mesh(&seed, turn), 0, NY);
        const primitive w = {.rho = random_log_uniform(&seed, 1e-2, 1e2),
                             .p = random_log_uniform(&seed, 1e-11, 1e6)};
        EACH_CELL(b, c) {
            box_set(&b, c, w);
        }
        euler_stage(&b, prepare(&b));
        for (int plane = PLANE_D; plane < box_conserved_planes(&b); plane++)
            for (int j = 0; j < NY; j++)
                assert_memory_equal(field_row(&b.spare[0], plane, j), field_row(&b.state, plane, j),
                                    NX * sizeof(double));
        box_free(&b);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_faces_of_cylinders_and_spheres_have_their_closed_forms),
        cmocka_unit_test(test_the_weights_integrate_smooth_functions_to_high_order),
        cmocka_unit_test(test_a_stage_of_a_rough_field_is_admissible_and_conserves),
        cmocka_unit_test(test_copying_rows_changes_no_bit_and_no_count),
        cmocka_unit_test(test_gas_at_rest_stays_at_rest_to_the_bit_at_any_temperature),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
