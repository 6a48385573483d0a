#include "check.h"
#include "physics/eos.h"

/* From mpmath's Bessel functions at 60 digits, with n by a central difference. */
static const struct {
    double theta, e, sound_speed;
} PRECISE[] = {
    {1e-12, 1.500000000001875e-12, 1.2909944487335464e-06},
    {1e-9, 1.500000001875e-09, 4.082482897494285e-05},
    {1e-6, 1.500001874998125e-06, 0.0012909921895005634},
    {1e-4, 0.00015001874812510548, 0.012907685751238716},
    {1e-3, 0.0015018731260560865, 0.040753544661452666},
    {0.005, 0.007546641288462548, 0.09049713342482048},
    {0.014, 0.02136239622073476, 0.14912302146089404},
    {0.03, 0.04663775860911964, 0.2125982000400396},
    {0.06, 0.09635947471143144, 0.2868907488053013},
    {0.1, 0.1669889403436092, 0.34959156646800643},
    {0.17, 0.3009405318839232, 0.41644342598038836},
    {0.25, 0.4673836917047265, 0.46157604848765715},
    {0.4, 0.8083541154069969, 0.5073655634942034},
    {0.6, 1.3031602597528174, 0.5361366662468314},
    {1, 2.370441174631418, 0.5585423823465002},
    {1.5, 3.7763334632318255, 0.5679966600696555},
    {2.5, 6.681480537739677, 0.5737149140836151},
    {4, 11.118886347830834, 0.5758831686066053},
    {7, 20.069906715495478, 0.5768634833023075},
    {12, 35.041288830968604, 0.577183708075682},
    {20, 59.02490261947068, 0.5772901936801739},
    {40, 119.01248513220295, 0.5773352381253213},
    {100, 299.0049988196593, 0.5773478636686878},
    {1e3, 2999.000499998244, 0.5773502451333751},
    {1e4, 29999.00005, 0.5773502689490632},
    {1e6, 2999999.0000005, 0.5773502691896018},
    {1e8, 299999999.0, 0.5773502691896257},
};

TEST(test_energy_and_sound_speed_match_precise_values) {
    for (int k = 0; k < COUNT(PRECISE); k++) {
        const thermal t = eos_thermal(eos_make(EOS_SYNGE, 2), PRECISE[k].theta);
        assert_relative(t.e, PRECISE[k].e, 1e-12);
        assert_relative(sqrt(sound_speed_squared(t)), PRECISE[k].sound_speed, 1e-10);
    }
}

/* Moments of the Maxwell-Juttner distribution over the particles' rapidity: e is the mean kinetic
 * energy, and theta^2 n its variance. The trapezoidal rule converges exponentially. */
static thermal kinetic_theory(double theta) {
    const int points = 400;
    const double step = 2 * asinh(sqrt(30 * theta)) / points;
    double moments[3] = {0, 0, 0};
    for (int k = 1; k <= points; k++) {
        const double kinetic = 2 * pow(sinh(k * step / 2), 2);
        const double weight = kinetic * (2 + kinetic) * (1 + kinetic) * exp(-kinetic / theta);
        moments[0] += weight;
        moments[1] += weight * kinetic;
        moments[2] += weight * kinetic * kinetic;
    }
    const double e = moments[1] / moments[0];
    return (thermal){theta, e, (moments[2] / moments[0] - e * e) / (theta * theta)};
}

TEST(test_fit_matches_kinetic_theory_from_1e_minus_12_to_1e8) {
    for (int k = -1200; k <= 800; k++) {
        const double theta = pow(10, k / 100.0);
        const thermal fit = synge_gas(theta);
        const thermal exact = kinetic_theory(theta);
        assert_relative(fit.e, exact.e, 1e-12);
        assert_relative(sqrt(sound_speed_squared(fit)), sqrt(sound_speed_squared(exact)), 1e-10);
    }
}

TEST(test_gas_stays_between_its_cold_and_hot_limits) {
    for (int k = -3000; k <= 4000; k++) {
        const thermal t = synge_gas(pow(10, k / 100.0));
        assert_true(t.n >= 1.5 && t.n <= 3 + 1e-11);
        assert_true(t.e >= 1.5 * t.theta && t.e <= (3 + 3e-12) * t.theta);
    }
    assert_relative(synge_gas(1e-300).e, 1.5e-300, 1e-15);
    assert_relative(synge_gas(1e300).e, 3e300, 1e-12);
    assert_true(isnan(synge_gas(NAN).e));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_energy_and_sound_speed_match_precise_values),
        cmocka_unit_test(test_fit_matches_kinetic_theory_from_1e_minus_12_to_1e8),
        cmocka_unit_test(test_gas_stays_between_its_cold_and_hot_limits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
