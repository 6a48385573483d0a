#include "parsing.h"

#include <math.h>
#include <unistd.h>

#define USER FRAME "[initial]\nrho = star.rho(x)\np = 1\n"
#define PLAIN "data = r rho | 0.5 150000 | 1 2.25 | 2 0.125\n"

/* An override that names a file of these bytes. It lasts until the next call. */
static char path[] = "/tmp/rapidity-table-XXXXXX";
static const char *file_of(const char *bytes, size_t size) {
    static char override[64];
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, size, file), size);
    assert_int_equal(fclose(file), 0);
    (void)snprintf(override, sizeof override, "table.star.file=%s", path);
    return override;
}

static const char *text_file(const char *text) {
    return file_of(text, strlen(text));
}

static double rho_at(const setup *s, double x) {
    return initial_at(s, x, 0).flow.rho;
}

TEST(test_every_way_to_save_a_table_gives_the_same_numbers) {
    static const char *const forms[] = {
        "r,rho\n0.5,150000\n1,2.25\n2,0.125\n",
        "\xef\xbb\xbfR;RHO;\r\n0,5;150000;\r\n;;\r\n1;2,25;\r\n2;0,125;\r\n",
        "r\trho\r0,5\t1,5E5\r1\t2,25\r2\t0,125",
        "15 Msun\n\n     r        rho\n  5.0D-01  1.5D+05\n  1.0D+00  2.25\n  2.  +.125\n\n",
        "# a star\n# r rho\n2 0.125\n1 2.25 # the core\n# more\n0.5 150000\n",
        "Some star\nr [cm]\trho (g / cc)\n# in cgs\n0.5\t150000\n1\t\t2.25\n2\t0.125\n",
        "sep=,\n\"r\",\"rho\"\n\"0,5\",\"150000\"\n\"\",\"\"\n\"1\",\"2,25\"\n\"2\",\"0,125\"\n",
        "3\n% r, rho\n0.5 , 150000\n1 , 2.25\n2 , 0.125\n",
        "r,rho\n(cm),(g/cc)\n0.5,150000\n1,2.25\n2,0.125\n",
        "# r   rho\n[cm] [g/cc]\n---- ------\n0.5 150000\n1 2.25\n2 0.125\n",
        "(r),(rho)\n0.5,150000\n1,2.25\n2,0.125\n",
    };
    for (size_t k = 0; k < sizeof forms / sizeof forms[0]; k++)
        assert_contains(ACCEPT(USER, text_file(forms[k]))->text, "[table.star]\n" PLAIN);
    char wide[100] = "\xff\xfe";
    for (size_t k = 0; forms[0][k]; k++)
        wide[2 + 2 * k] = forms[0][k];
    assert_contains(ACCEPT(USER, file_of(wide, 2 + 2 * strlen(forms[0])))->text, PLAIN);
}

TEST(test_what_is_ambiguous_or_damaged_is_named_with_its_line) {
    static const char *const cases[][2] = {
        {"r rho\n1 1\n3 1\n2 1\n4 1\n", "line 4: r = 2 follows 3 on line 3"},
        {"r rho\n1 1\n1 2\n", "line 3: r = 1 follows 1"},
        {"r,rho\n1,1\n2,\n", "line 3 has 1 value,"},
        {"r,rho\n1,1\n2,#N/A\n", "has 2; its # starts a comment"},
        {"r,rho\n1,1\n-,-\n2,1\n", "line 3: r is \"-\""},
        {"r,rho\n1,1\n2,1,5\n", "line 3 has 3 values"},
        {"r,rho\n0,nan\n1,1\n2,1\n", "line 2: rho is \"nan\""},
        {"r,rho\n,1\n1,1\n2,1\n", "line 2: r is \"\""},
        {"r,rho\nnan,nan\n1,1\n2,1\n", "line 2: r is \"nan\""},
        {"r,rho\n1,1\n2,1e999\n", "line 3: rho is \"1e999\""},
        {"r rho\n1 1,234\n2 12,500\n", "line 2: the comma in a number such as 1,234"},
        {"r;rho\n1;1,5\n2;1.500\n", "line 2 has a comma in a number and line 3 a point"},
        {"r,rho\n#DIV/0!,1\n1,1\n2,1\n", "line 2 opens with a spreadsheet's error"},
        {"1 1\n2 1\n", "no line above it has 2 names"},
        {"r R\n1 1\n2 1\n", "line 1: columns 1 and 2 are both called \"r\""},
        {"r rho\n1 1\n", "interpolation needs two"},
        {"", "no line holds two or more numbers"},
    };
    for (size_t k = 0; k < sizeof cases / sizeof cases[0]; k++) {
        const char *message = REFUSAL(USER, text_file(cases[k][0]));
        assert_contains(message, cases[k][1]);
        assert_int_equal(count_lines(message), 1);
    }
    assert_contains(REFUSAL(USER, "table.star.file=no/such"), "no/such: cannot be read");
    assert_contains(REFUSAL(USER), "there is no [table.star]");
    assert_contains(REFUSAL(USER, "table.star.data=r d|1 1|2 1"), "the table has r, d");
    assert_contains(REFUSAL(USER, "table.star.log=true"), "needs file or data");
    assert_contains(REFUSAL(USER, text_file(repeated("r rho\n", "%1$d 1\n", 20001, ""))),
                    "line 20002: a table may have at most 40000 numbers");
}

TEST(test_columns_are_interpolated_and_never_extrapolated) {
    const setup *s = ACCEPT(USER "[table.star]\n" PLAIN);
    assert_near(rho_at(s, 0.5), 150000, 0);
    assert_near(rho_at(s, 1.5), (2.25 + 0.125) / 2, 0);
    assert_near(rho_at(s, 2), 0.125, 0);
    assert_contains(initial_refusal(s, 2.5, 0), "for r = 2.5, but the table ends at 2 (line 4");
    assert_contains(initial_refusal(s, 0.25, 0), "write star.rho(max(..., 0.5))");

    s = ACCEPT(USER, "table.star.data=r rho v|1 1 0|10 0.01 -1", "table.star.log=true");
    assert_near(rho_at(s, 3), 1.0 / 9, 1e-15);
    assert_contains(REFUSAL(USER, "table.star.data=r rho|1 1|2 0", "table.star.log=true"),
                    "line 3: rho is 0, and log = true needs positive numbers");
}

TEST(test_the_setups_own_names_keep_their_meaning) {
    const setup *s = ACCEPT(FRAME "[table.star]\n" PLAIN "[constants]\nrandom = 3\nlorentz = 2\n"
                                  "[state.star]\nrho = star.rho(1)*random\np = lorentz\n"
                                  "[state.table]\nrho = 5\np = 7\n[state.flow]\nrho = 11\np = 1\n"
                                  "[initial]\nrho = star.rho + table.rho + flow.rho\np = star.p\n");
    assert_near(rho_at(s, 0), 2.25 * 3 + 5 + 11, 0);
    assert_near(initial_at(s, 0, 0).flow.p, 2, 0);
    assert_contains(REFUSAL(BASE, "initial.p=2*rho"), "initial.p cannot use \"rho\"");
}

TEST(test_a_table_in_time_shows_each_kink_and_no_others) {
    const setup *s = ACCEPT(BASE "[table.e]\ndata = t f|0 1|1 1|2 1|2.001 9|2.002 1|5 1\n"
                                 "[state.a]\nrho = e.f(t)\np = 1\n[boundary]\nleft = a\n");
    static const struct {
        value_range time;
        bool breaks;
    } spans[] = {{{0, 1.9}, false}, {{1.9, 2.1}, true}, {{2.0001, 2.0009}, false}, {{3, 9}, false}};
    for (size_t k = 0; k < sizeof spans / sizeof spans[0]; k++) {
        const spacetime_box within = {.time = spans[k].time};
        assert_int_equal(setup_boundary_enclose(s, SIDE_LEFT, &within, 1).breaks != 0,
                         spans[k].breaks);
    }
}

int main(void) {
    close(mkstemp(path));
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_every_way_to_save_a_table_gives_the_same_numbers),
        cmocka_unit_test(test_what_is_ambiguous_or_damaged_is_named_with_its_line),
        cmocka_unit_test(test_columns_are_interpolated_and_never_extrapolated),
        cmocka_unit_test(test_the_setups_own_names_keep_their_meaning),
        cmocka_unit_test(test_a_table_in_time_shows_each_kink_and_no_others),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    unlink(path);
    return failures;
}
