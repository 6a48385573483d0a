#include "physics/exact_riemann.h"
#include "plane_flow.h"

/* The paper's five shock tubes as rho, v, p on the left and on the right. */
static const double TUBES[][6] = {{1, -0.6, 10, 10, 0.5, 20},
                                  {1, 0, 1e3, 1, 0, 1e-2},
                                  {10, 0, 40.0 / 3, 1, 0, 2e-5 / 3},
                                  {1, 0.9, 1, 1, 0, 10},
                                  {1, 0, 1e4, 1, 0, 1e-8}};

/* From a solver that a model wrote outside this repository; gamma is 5/3. */
static const struct {
    int tube;
    eos_type type;
    double p, v, rho_left, rho_right, left_head, left_tail, right_tail, right_head;
} STARS[] = {
    {1, EOS_IDEAL, 3.5480612558, -0.195113692, 0.53702519995, 3.5430449981, -0.94613311983,
     -0.85560405882, 0.57214056068, 0.90724554185},
    {1, EOS_TM, 3.3040228035, -0.21075828163, 0.43592895614, 2.6276129851, -0.87438000703,
     -0.70240199354, 0.40573117384, 0.83425454718},
    {1, EOS_IP, 3.3188563207, -0.21252521592, 0.43736200812, 2.6284787113, -0.87439413266,
     -0.70339099282, 0.40701363689, 0.83468508606},
    {1, EOS_RC, 3.279819265, -0.20799982673, 0.43363113006, 2.6175645879, -0.87432730498,
     -0.70074249565, 0.40183039452, 0.83305857356},
    {2, EOS_IDEAL, 18.597078679, 0.96040961124, 0.091551789392, 10.415581583, -0.81633333059,
     0.6681251197, 0.98680425365, 0.98680425365},
    {2, EOS_TM, 13.534353543, 0.95295960087, 0.039680604088, 13.158782908, -0.57735025315,
     0.83504279015, 0.97542744369, 0.97542744369},
    {2, EOS_IP, 13.539345002, 0.95294493891, 0.03969157607, 12.944318922, -0.57735025716,
     0.83499446448, 0.9757971653, 0.9757971653},
    {2, EOS_RC, 13.47413902, 0.95313661806, 0.039548138165, 13.533124396, -0.57735023713,
     0.83562625398, 0.9749317378, 0.9749317378},
    {3, EOS_IDEAL, 1.4479629965, 0.71401845085, 2.6393150611, 5.0706675488, -0.71611487404,
     0.16723081128, 0.82839869585, 0.82839869585},
    {3, EOS_TM, 1.4547570096, 0.72233554435, 1.9732966777, 5.7840660292, -0.56890388553,
     0.28202445882, 0.82042560173, 0.82042560173},
    {3, EOS_IP, 1.4989553103, 0.72098275989, 2.0037823758, 5.1948587175, -0.57091609844,
     0.27164863135, 0.83195957673, 0.83195957673},
    {3, EOS_RC, 1.4261133031, 0.72162214314, 1.9401487535, 6.0669238896, -0.56421547333,
     0.29225393983, 0.81457163013, 0.81457163013},
    {4, EOS_IDEAL, 16.10586044, 0.22549535244, 4.517502627, 1.3297902165, -0.43501244322,
     -0.43501244322, 0.84338323682, 0.84338323682},
    {4, EOS_TM, 16.68499382, 0.21857076634, 6.3815312458, 1.4648985335, -0.14965618647,
     -0.14965618647, 0.65466932935, 0.65466932935},
    {4, EOS_IP, 16.562317738, 0.21552893079, 6.3950316976, 1.456975759, -0.15353366457,
     -0.15353366457, 0.65355797552, 0.65355797552},
    {4, EOS_RC, 16.853001889, 0.22263923297, 6.3827528402, 1.4756536603, -0.14275012656,
     -0.14275012656, 0.65608904732, 0.65608904732},
    {5, EOS_IDEAL, 59.164846153, 0.98695603105, 0.046050912877, 17.028910994, -0.81648025149,
     0.87804835285, 0.99637569164, 0.99637569164},
    {5, EOS_TM, 39.522176242, 0.98354698004, 0.015762701109, 22.141953432, -0.57735026903,
     0.9399462174, 0.99163758702, 0.99163758702},
    {5, EOS_IP, 39.565686894, 0.98353142374, 0.015775714368, 21.995186577, -0.57735026907,
     0.9398906858, 0.99168018426, 0.99168018426},
    {5, EOS_RC, 39.429168795, 0.98358024128, 0.015734872268, 22.463422353, -0.57735026887,
     0.94006495855, 0.9915463341, 0.9915463341},
};

static void check_star_states(int row, double unit) {
    const double *tube = TUBES[STARS[row].tube - 1];
    riemann_solution s;
    exact_riemann_solve(eos_make(STARS[row].type, 5.0 / 3),
                        flow_at_speed(unit * tube[0], tube[1], unit * tube[2]),
                        flow_at_speed(unit * tube[3], tube[4], unit * tube[5]), &s);
    const double tolerance = 1e-9;
    assert_false(s.vacuum);
    assert_relative(s.left.star.p / unit, STARS[row].p, tolerance);
    assert_relative(s.right.star.p / unit, STARS[row].p, tolerance);
    assert_relative(s.contact, STARS[row].v, tolerance);
    assert_relative(s.left.star.rho / unit, STARS[row].rho_left, tolerance);
    assert_relative(s.right.star.rho / unit, STARS[row].rho_right, tolerance);
    assert_relative(s.left.head, STARS[row].left_head, tolerance);
    assert_relative(s.left.tail, STARS[row].left_tail, tolerance);
    assert_relative(s.right.tail, STARS[row].right_tail, tolerance);
    assert_relative(s.right.head, STARS[row].right_head, tolerance);
}

TEST(test_star_states_match_the_table_at_any_density_scale) {
    for (int row = 0; row < COUNT(STARS); row++)
        for (int power = -100; power <= 100; power += 100)
            check_star_states(row, pow(10, power));
}

/* Any two close rays of a fan are joined by a weak jump, whose error is of third order. */
static void check_wave(const riemann_solution *s, const riemann_wave *wave, uint64_t *seed) {
    if (wave->head == wave->tail) {
        assert_jump_conserves(s->gas, wave->outer, wave->star, wave->head, ALONG_X, 1e-11);
        return;
    }
    const double width = wave->head - wave->tail;
    const double speed = wave->tail + width * random_uniform(seed, 0.1, 0.9);
    assert_jump_conserves(s->gas, exact_riemann_state(s, speed - 1e-6 * width),
                          exact_riemann_state(s, speed + 1e-6 * width), speed, ALONG_X, 1e-11);
}

static void check_contact(const riemann_solution *s) {
    const primitive left = s->left.star;
    const primitive right = s->right.star;
    if (s->vacuum) {
        assert_true(s->left.tail <= s->right.tail);
        return;
    }
    assert_relative(left.p, right.p, 1e-10);
    assert_near(asinh(left.ux / hypot(1, hypot(left.uy, left.uz))),
                asinh(right.ux / hypot(1, hypot(right.uy, right.uz))), 1e-11);
}

TEST(test_random_solutions_obey_the_conservation_laws) {
    uint64_t seed = 1;
    int vacuums = 0;
    for (int trial = 0; trial < 600; trial++) {
        const eos gas = random_gas(&seed, trial);
        const primitive left = random_flow(&seed, 1e3, 30);
        const primitive right = random_flow(&seed, 1e3, 30);
        riemann_solution s;
        exact_riemann_solve(gas, left, right, &s);
        check_wave(&s, &s.left, &seed);
        check_wave(&s, &s.right, &seed);
        check_contact(&s);
        vacuums += s.vacuum;
    }
    assert_in_range(vacuums, 10, 300);
}

static void assert_physical(primitive w) {
    assert_true(w.rho >= 0 && w.p >= 0 && isfinite(w.rho + w.p + w.ux + w.uy + w.uz));
}

TEST(test_extreme_problems_have_finite_solutions_that_meet_at_the_contact) {
    uint64_t seed = 2;
    for (int trial = 0; trial < 600; trial++) {
        const eos gas = random_gas(&seed, trial);
        primitive left = random_flow(&seed, 1e10, 1e5);
        primitive right = random_flow(&seed, 1e10, 1e5);
        if (trial % 2 == 0)
            left.uy = right.uy = left.uz = right.uz = 0;
        riemann_solution s;
        exact_riemann_solve(gas, left, right, &s);
        check_contact(&s);
        for (int k = -10; k <= 10; k++)
            assert_physical(exact_riemann_state(&s, tanh(2 * k)));
    }
}

/* Gas stopped from the Lorentz factor W has e = W - 1, and is compressed by 4 W + 3. */
TEST(test_cold_streams_at_lorentz_1e5_turn_their_energy_into_heat) {
    const double u = sqrt(1e10 - 1);
    riemann_solution s;
    exact_riemann_solve(eos_make(EOS_IDEAL, 4.0 / 3), (primitive){.rho = 1, .ux = u, .p = 1e-20},
                        (primitive){.rho = 1, .ux = -u, .p = 1e-20}, &s);
    assert_relative(s.left.star.rho, 400003, 1e-12);
    assert_relative(3 * s.left.star.p / s.left.star.rho, 99999, 1e-12);
    assert_near(s.contact, 0, 1e-14);
}

TEST(test_receding_streams_leave_a_vacuum_at_the_escape_speed) {
    const eos gas = eos_make(EOS_IDEAL, 2);
    riemann_solution s;
    exact_riemann_solve(gas, flow_at_speed(1, -0.999, 0.01), flow_at_speed(1, 0.999, 0.01), &s);
    const double edge = tanh(atanh(0.999) - 2 * asinh(sqrt(0.02)));
    assert_true(s.vacuum);
    assert_near(s.right.tail, edge, 1e-14);
    assert_near(s.left.tail, -edge, 1e-14);
    const primitive inside = exact_riemann_state(&s, 0.5);
    assert_true(inside.rho == 0 && inside.p == 0);
    assert_near(velocity_x(inside), 0.5, 1e-15);
    assert_true(exact_riemann_state(&s, edge + 1e-9).rho > 0);
}

TEST(test_contact_and_shear_alone_make_no_waves) {
    const primitive left = {.rho = 1, .uy = 3, .uz = -2, .p = 2};
    const primitive right = {.rho = 1e-3, .uy = -1, .uz = 5, .p = 2};
    riemann_solution s;
    exact_riemann_solve(eos_make(EOS_SYNGE, 2), left, right, &s);
    assert_near(s.contact, 0, 1e-15);
    assert_relative(exact_riemann_state(&s, -1e-9).uy, 3, 1e-15);
    assert_relative(exact_riemann_state(&s, 1e-9).uz, 5, 1e-15);
    assert_relative(exact_riemann_state(&s, 1e-9).rho, 1e-3, 1e-15);
    assert_near(exact_riemann_state(&s, -INFINITY).uy, 3, 0);
    assert_near(exact_riemann_state(&s, INFINITY).uy, -1, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_star_states_match_the_table_at_any_density_scale),
        cmocka_unit_test(test_random_solutions_obey_the_conservation_laws),
        cmocka_unit_test(test_extreme_problems_have_finite_solutions_that_meet_at_the_contact),
        cmocka_unit_test(test_cold_streams_at_lorentz_1e5_turn_their_energy_into_heat),
        cmocka_unit_test(test_receding_streams_leave_a_vacuum_at_the_escape_speed),
        cmocka_unit_test(test_contact_and_shear_alone_make_no_waves),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
