/* The tables, applied to one ordinary differential equation. */
#include "check.h"
#include "solver/integrator.h"

/* y' = y^2 cos t, which y = 1 / (2 - sin t) solves. */
static double error_at_one(const integrator *method, int steps) {
    const double dt = 1.0 / steps;
    double y = 0.5;
    for (int step = 0; step < steps; step++) {
        double bases[] = {[BASE_START] = y, [BASE_KEPT] = NAN};
        double time = 0;
        for (int k = 0; k < method->stages; k++) {
            const integrator_stage *s = &method->stage[k];
            y += dt / method->ssp_coefficient * y * y * cos((step + time) * dt);
            if (s->kept_weight > 0)
                bases[BASE_KEPT] = bases[s->base] + s->kept_weight * (y - bases[s->base]);
            if (s->base != BASE_NONE)
                y = bases[s->base] + s->weight * (y - bases[s->base]);
            time = s->time;
        }
    }
    return fabs(y - 1 / (2 - sin(1)));
}

TEST(test_each_integrator_has_its_order) {
    const double orders[] = {
        [INTEGRATOR_SSPRK3] = 3, [INTEGRATOR_SSPRK43] = 3, [INTEGRATOR_SSPRK104] = 4};
    for (int type = 0; type < COUNT(orders); type++) {
        const integrator *method = integrator_of((integrator_type)type);
        assert_near(log2(error_at_one(method, 40) / error_at_one(method, 80)), orders[type], 0.1);
    }
}

TEST(test_every_combination_is_convex) {
    for (integrator_type type = INTEGRATOR_SSPRK3; type <= INTEGRATOR_SSPRK104; type++) {
        const integrator *method = integrator_of(type);
        for (int k = 0; k < method->stages; k++) {
            assert_near(method->stage[k].weight, 0.5, 0.5);
            assert_near(method->stage[k].kept_weight, 0.5, 0.5);
        }
    }
}

TEST(test_the_weights_of_the_stages_are_those_of_the_published_tableaux) {
    const double expected[][MOST_STAGES] = {
        [INTEGRATOR_SSPRK3] = {1.0 / 6, 1.0 / 6, 2.0 / 3},
        [INTEGRATOR_SSPRK43] = {1.0 / 6, 1.0 / 6, 1.0 / 6, 0.5},
        [INTEGRATOR_SSPRK104] = {0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1}};
    for (int type = 0; type < COUNT(expected); type++) {
        double weights[MOST_STAGES] = {0};
        integrator_weights(integrator_of((integrator_type)type), weights);
        for (int k = 0; k < MOST_STAGES; k++)
            assert_near(weights[k], expected[type][k], 2e-16);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_each_integrator_has_its_order),
        cmocka_unit_test(test_every_combination_is_convex),
        cmocka_unit_test(test_the_weights_of_the_stages_are_those_of_the_published_tableaux),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
