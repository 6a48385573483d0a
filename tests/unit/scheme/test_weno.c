#include "check.h"
#include "scheme/weno.h"

/* The paper's definitions, term by term, for the face after u[2]. */
static double by_the_paper(weno_type type, const double u[5]) {
    const double a1[3] = {(u[0] - 4 * u[1] + 3 * u[2]) / 2, (u[3] - u[1]) / 2,
                          (-3 * u[2] + 4 * u[3] - u[4]) / 2};
    const double value[3] = {(3 * u[0] - 10 * u[1] + 15 * u[2]) / 8,
                             (-u[1] + 6 * u[2] + 3 * u[3]) / 8, (3 * u[2] + 6 * u[3] - u[4]) / 8};
    double beta[3];
    for (int k = 0; k < 3; k++)
        beta[k] = pow(a1[k], 2) + 13.0 / 3 * pow((u[k] - 2 * u[k + 1] + u[k + 2]) / 2, 2);
    double sum = 0;
    double total = 0;
    if (type == WENO_JS || type == WENO_Z) {
        const double linear[3] = {1.0 / 16, 10.0 / 16, 5.0 / 16};
        for (int k = 0; k < 3; k++) {
            const double alpha =
                type == WENO_JS ? linear[k] / pow(beta[k] + 1e-6, 2)
                                : linear[k] * (1 + pow((beta[0] - beta[2]) / (beta[k] + 1e-6), 2));
            sum += alpha * value[k];
            total += alpha;
        }
        return sum / total;
    }
    const double b1 = (17 * u[0] - 154 * u[1] + 154 * u[3] - 17 * u[4]) / 240;
    const double b2 = (-11 * u[0] + 212 * u[1] - 402 * u[2] + 212 * u[3] - 11 * u[4]) / 336;
    const double b3 = (-u[0] + 2 * u[1] - 2 * u[3] + u[4]) / 12;
    const double b4 = (u[0] - 4 * u[1] + 6 * u[2] - 4 * u[3] + u[4]) / 24;
    const double beta5 = pow(b1 + b3 / 10, 2) + 13.0 / 3 * pow(b2 + 123.0 / 455 * b4, 2) +
                         781.0 / 20 * b3 * b3 + 1421461.0 / 2275 * b4 * b4;
    const double quartic = (3 * u[0] - 20 * u[1] + 90 * u[2] + 60 * u[3] - 5 * u[4]) / 128;
    const double tau =
        type == WENO_AO
            ? (fabs(beta5 - beta[0]) + fabs(beta5 - beta[1]) + fabs(beta5 - beta[2])) / 3
            : fabs(beta5 - (beta[0] + beta[1] + beta[2]) / 3);
    total = 0.85 * (1 + pow(tau / (beta5 + 1e-12), 2));
    sum = total / 0.85 * (quartic - 0.05 * (value[0] + value[1] + value[2]));
    for (int k = 0; k < 3; k++) {
        const double alpha = 0.05 * (1 + pow(tau / (beta[k] + 1e-12), 2));
        sum += alpha * value[k];
        total += alpha;
    }
    return sum / total;
}

static weno_offsets offsets_of(weno_type type, const double u[STENCIL]) {
    weno_input input = {.size = 1};
    for (int k = 0; k < DIFFERENCES; k++)
        input.difference[k] = u[k + 1] - u[k];
    return weno_at_face(type, &input);
}

/* Of the middle one of five cells, at this place in a group. */
static weno_offsets edges_of(weno_type type, const double *u, int place) {
    weno_input inputs[CELL_GROUP] = {{.size = 1}};
    weno_offsets offsets[CELL_GROUP];
    for (int k = 0; k < DIFFERENCES - 1; k++)
        inputs[place].difference[k] = u[k + 1] - u[k];
    inputs[place].size = 1;
    weno_in_cells(type, inputs, offsets);
    return offsets[place];
}

TEST(test_both_sides_match_the_papers_definitions_at_any_scale) {
    uint64_t seed = 1;
    for (int k = 0; k < 20000; k++) {
        const weno_type type = (weno_type)(k % 4);
        const double scale = random_log_uniform(&seed, 1e-9, 1e50);
        double u[STENCIL];
        double mirrored[STENCIL];
        for (int cell = 0; cell < STENCIL; cell++)
            mirrored[STENCIL - 1 - cell] = u[cell] = scale * random_uniform(&seed, -1, 1);
        const weno_offsets offsets = offsets_of(type, u);
        assert_near(u[2] + offsets.left, by_the_paper(type, u), 1e-13 * scale);
        assert_near(u[3] + offsets.right, by_the_paper(type, mirrored), 1e-13 * scale);
        const weno_offsets edges = edges_of(type, u + 1, k / 4 % CELL_GROUP);
        assert_near(u[3] + edges.left, by_the_paper(type, mirrored), 1e-13 * scale);
        assert_near(u[3] + edges.right, by_the_paper(type, u + 1), 1e-13 * scale);
    }
}

static double error_on_exponential(weno_type type, double dx) {
    double u[STENCIL];
    for (int cell = 0; cell < STENCIL; cell++)
        u[cell] = exp((cell - 2.5) * dx);
    return fabs(u[2] + offsets_of(type, u).left - 1);
}

TEST(test_interpolation_is_fifth_order) {
    for (weno_type type = WENO_JS; type <= WENO_AOI; type++)
        assert_near(log2(error_on_exponential(type, 0.04) / error_on_exponential(type, 0.02)), 5,
                    0.15);
}

TEST(test_a_uniform_stencil_has_no_offset) {
    const double u[STENCIL] = {0.3, 0.3, 0.3, 0.3, 0.3, 0.3};
    for (weno_type type = WENO_JS; type <= WENO_AOI; type++) {
        assert_near(offsets_of(type, u).left, 0, 0);
        assert_near(offsets_of(type, u).right, 0, 0);
    }
}

TEST(test_a_jump_of_1e50_is_not_crossed) {
    const double u[STENCIL] = {0, 0, 0, 1e50, 1e50, 1e50};
    for (weno_type type = WENO_JS; type <= WENO_AOI; type++) {
        assert_near(offsets_of(type, u).left, 0, 1e35);
        assert_near(offsets_of(type, u).right, 0, 1e35);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_both_sides_match_the_papers_definitions_at_any_scale),
        cmocka_unit_test(test_interpolation_is_fifth_order),
        cmocka_unit_test(test_a_uniform_stencil_has_no_offset),
        cmocka_unit_test(test_a_jump_of_1e50_is_not_crossed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
