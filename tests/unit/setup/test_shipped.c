#include "parsing.h"
#include "setup/shipped.h"

#include <glob.h>

static const char *const gases[] = {"eos.type=ideal", "eos.type=tm", "eos.type=ip", "eos.type=rc",
                                    "eos.type=synge"};

TEST(test_every_file_of_the_folder_is_built_in_unchanged) {
    glob_t files;
    assert_int_equal(glob("setups/*", 0, NULL, &files), 0);
    size_t count = 0;
    for (const shipped_setup *s = shipped_setups; s->name; s++, count++) {
        setup_source file;
        assert_int_equal(setup_source_load(repeated("setups/", s->name, 1, ".ini"), &file, NULL),
                         RAP_OK);
        assert_int_equal(file.size, strlen(s->text));
        assert_memory_equal(file.bytes, s->text, file.size);
        assert_in_range(strlen(s->summary), 15, 80);
        assert_true(strstr(s->text, "Biswas") || strstr(s->text, "paper"));
        setup_source_free(&file);
    }
    assert_int_equal(count, files.gl_pathc);
    globfree(&files);
}

static void assert_same_initial_state(const setup *a, const setup *b) {
    uint64_t seed = 11;
    for (int k = 0; k < 20; k++) {
        const double x = random_uniform(&seed, a->mesh.min[AXIS_X], a->mesh.max[AXIS_X]);
        const double y = random_uniform(&seed, a->mesh.min[AXIS_Y], a->mesh.max[AXIS_Y]);
        const primitive v = initial_at(a, x, y).flow, w = initial_at(b, x, y).flow;
        assert_true(v.rho == w.rho && v.ux == w.ux && v.uy == w.uy && v.p == w.p);
    }
}

TEST(test_each_setup_takes_each_gas_and_its_resolved_text_gives_the_same_bits) {
    for (const shipped_setup *shipped = shipped_setups; shipped->name; shipped++)
        for (int k = 0; k < COUNT(gases); k++) {
            const setup *s = ACCEPT(shipped->name, gases[k]);
            const setup *again = ACCEPT(s->text);
            assert_string_equal(again->text, s->text);
            assert_same_initial_state(s, again);
            assert_int_equal(setup_check_resume(s, again, NULL), RAP_OK);
        }
}

TEST(test_double_mach_has_the_post_shock_states_of_the_paper) {
    const struct {
        const char *gas;
        double rho, p, vx, vy;
    } table[] = {
        {"eos.type=ideal", 6.230163124916983, 0.2737681594569726, 0.3701795013577267,
         -0.2137232347573649},
        {"eos.type=tm", 4.283403143384633, 0.2458911152705976, 0.3400404782693554,
         -0.1963224616641815},
        {"eos.type=ip", 3.374066413843201, 0.2223337777773334, 0.3133737731750582,
         -0.1809264322995886},
        {"eos.type=rc", 4.395707430079081, 0.2481330900558431, 0.3425375832788305,
         -0.1977641659135966},
    };
    for (int k = 0; k < COUNT(table); k++) {
        const primitive w = initial_at(ACCEPT("dmr", table[k].gas), 0, 0.5).flow;
        assert_relative(w.rho, table[k].rho, 1e-13);
        assert_relative(w.p, table[k].p, 1e-13);
        assert_relative(w.ux / lorentz_factor(w), table[k].vx, 1e-13);
        assert_relative(w.uy / lorentz_factor(w), table[k].vy, 1e-13);
    }
}

/* The pressures, to twelve digits, are from a solver that a model wrote outside this repository. */
TEST(test_the_six_jets_have_the_pressure_of_their_mach_number) {
    const struct {
        const char *name, *speed, *mach;
        double p;
    } table[] = {
        {"jet_hot", "constants.v_beam=0.99", "constants.mach=1.72", 4.06069533718e-02},
        {"jet_hot", "constants.v_beam=0.999", "constants.mach=1.74", 2.95430433158e-02},
        {"jet_hot", "constants.v_beam=0.9999", "constants.mach=1.74", 3.24671786784e-02},
        {"jet_cold", "constants.v_beam=0.99", "constants.mach=50", 2.35428905661e-05},
        {"jet_cold", "constants.v_beam=0.999", "constants.mach=50", 2.39732702476e-05},
        {"jet_cold", "constants.v_beam=0.9999", "constants.mach=50", 2.40165231893e-05},
    };
    for (int k = 0; k < 2 * COUNT(table); k++) {
        const char *name = repeated(table[k / 2].name, "_axisymmetric", k % 2, "");
        const setup *s = ACCEPT(name, table[k / 2].speed, table[k / 2].mach);
        boundary_kind kind;
        point_state beam;
        assert_int_equal(
            setup_boundary_row(s, SIDE_BOTTOM, AT(0.475, -0.025, 0), &kind, &beam, NULL), RAP_OK);
        assert_int_equal(kind, BOUNDARY_STATE);
        assert_relative(beam.flow.p, table[k / 2].p, 1e-11);
        assert_near(initial_at(s, 1, 1).flow.p, beam.flow.p, 0);
        assert_int_equal(s->tracers, k % 2);
        assert_true(k % 2 == 0 || beam.tracers[0] == 1);
        for (int gas = 0; gas < COUNT(gases); gas++)
            ACCEPT(name, table[k / 2].speed, table[k / 2].mach, gases[gas]);
    }
}

/* Mass, momentum and energy must all give one speed for the jump between two points. */
static void assert_is_shock(const setup *s, double left, double right, double y) {
    const primitive a = initial_at(s, left, y).flow, b = initial_at(s, right, y).flow;
    const conserved u = primitive_to_conserved(s->gas, a), w = primitive_to_conserved(s->gas, b);
    const double speed = (a.rho * a.ux - b.rho * b.ux) / (u.D - w.D);
    const double momentum_flux =
        u.mx * a.ux / lorentz_factor(a) + a.p - w.mx * b.ux / lorentz_factor(b) - b.p;
    assert_relative((u.mx - w.mx) / (u.E - w.E), speed, 1e-9);
    assert_relative(momentum_flux / (u.mx - w.mx), speed, 1e-9);
}

TEST(test_the_tabulated_shocks_meet_the_jump_conditions) {
    assert_is_shock(ACCEPT("bubble_light"), 260, 270, 0);
    assert_is_shock(ACCEPT("bubble_heavy"), 260, 270, 0);
    assert_is_shock(ACCEPT("quadrants4"), 0.25, 0.75, 0.75);
    assert_is_shock(ACCEPT("quadrants5"), 0.25, 0.75, 0.75);
}

TEST(test_the_shear_layers_are_as_the_paper_writes_them) {
    const setup *s = ACCEPT("kelvin_helmholtz");
    const primitive upper = initial_at(s, 0.2, 0.51).flow, lower = initial_at(s, 0.2, -0.49).flow;
    const double kick = 0.05 * sin(0.4 * M_PI) * exp(-0.001);
    assert_relative(upper.rho, 0.505 + 0.495 * tanh(1), 1e-13);
    assert_relative(lower.rho, 0.505 - 0.495 * tanh(1), 1e-13);
    assert_relative(upper.ux / lorentz_factor(upper), 0.5 * tanh(1), 1e-13);
    assert_relative(lower.ux / lorentz_factor(lower), -0.5 * tanh(1), 1e-13);
    assert_relative(upper.uy / lorentz_factor(upper), kick, 1e-13);
    assert_relative(lower.uy / lorentz_factor(lower), -kick, 1e-13);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_every_file_of_the_folder_is_built_in_unchanged),
        cmocka_unit_test(test_each_setup_takes_each_gas_and_its_resolved_text_gives_the_same_bits),
        cmocka_unit_test(test_double_mach_has_the_post_shock_states_of_the_paper),
        cmocka_unit_test(test_the_six_jets_have_the_pressure_of_their_mach_number),
        cmocka_unit_test(test_the_tabulated_shocks_meet_the_jump_conditions),
        cmocka_unit_test(test_the_shear_layers_are_as_the_paper_writes_them),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
