/* What the check of a setup warns of, and what it must not. On three ranks, and on one. */
#include "grid/parallel.h"
#include "io/scratch.h"

#include <rapidity/rapidity.h>

#define BOX "[mesh]\nnx = 20\nny = 20\n[time]\nend = 0.05\n"
#define GASES(vy)                                                                                  \
    BOX "[state.beam]\nrho = 0.1\np = 1\nvy = " vy "\n[state.ambient]\nrho = 1\np = beam.p\n"
#define AMBIENT(vy) GASES(vy) "[initial]\nstate = ambient\n[boundary]\n"
#define NOZZLE(where) AMBIENT("0.9") "bottom = " where " ? beam : reflect\n"
#define PROFILE(vy) AMBIENT(vy) "bottom = beam\n"
#define SPOT(where) GASES("0.9") "[initial]\nstate = " where " ? beam : ambient\n[boundary]\n"
#define PRESSURE(p) BOX "[initial]\nrho = 1\np = " p "\n"
#define WRAPPED "left = periodic\nright = periodic\n"

static bool collect(void *context, rap_event event, rap_simulation *simulation, const char *text) {
    assert_true(event == RAP_EVENT_WARNING && !simulation);
    scratch_text *all = context;
    const size_t used = strlen(all->text);
    (void)snprintf(all->text + used, sizeof all->text - used, "%s\n", text);
    return false;
}

static scratch_text warnings_on(MPI_Comm comm, const char *name) {
    rap_error error = {.message = ""};
    rap_setup *setup = NULL;
    scratch_text all = {.text = ""};
    if (rap_setup_load(comm, name, 0, NULL, &setup, &error) == RAP_OK)
        (void)rap_setup_check_observed(comm, setup, collect, &all, &error);
    assert_string_equal(error.message, "");
    rap_setup_free(setup);
    return all;
}

/* One warning that holds these words, or with NULL none. */
static void assert_warns(const char *text, const char *words) {
    const scratch_text folder = scratch_new();
    FILE *stream = scratch_open(folder.text, "test.ini", "w");
    (void)fputs(text, stream);
    (void)fclose(stream);
    char file[sizeof folder.text + 16];
    (void)snprintf(file, sizeof file, "%s/test.ini", folder.text);
    const scratch_text alone = warnings_on(MPI_COMM_SELF, file);
    const scratch_text together = warnings_on(MPI_COMM_WORLD, file);
    scratch_remove(folder.text);
    assert_string_equal(together.text, world_rank() == 0 ? alone.text : "");
    if (words && strstr(alone.text, words))
        assert_string_equal(strchr(alone.text, '\n'), "\n");
    else
        assert_string_equal(alone.text, words ? words : "");
}

TEST(test_a_state_that_is_never_chosen_is_named) {
    assert_warns(NOZZLE("x < 0.02"), "state beam is never chosen: boundary.bottom");
    assert_warns(NOZZLE("x < 0.02 && sin(t) > 0"), "state beam is never chosen");
    assert_warns(SPOT("hypot(x, y) < 0.03"), "state beam is never chosen: initial.state");
    assert_warns(PRESSURE("1") "[state.beam]\nrho = 1\np = 1\n", "state beam is never chosen");
}

TEST(test_a_state_that_serves_another_or_comes_later_is_not) {
    assert_warns(AMBIENT("0.9"), NULL);
    assert_warns(BOX "[state.ahead]\nrho = 1\np = 1\n[state.behind]\nshock_into = ahead\n"
                     "shock_speed = 0.9\n[initial]\nstate = behind\n",
                 NULL);
    assert_warns(NOZZLE("t > 0.03001 && t < 0.03002"), NULL);
    assert_warns(NOZZLE("t > 1 && t < 2"), NULL);
    assert_warns(NOZZLE("x < exp(t - 100) - exp(2*t - 300)"), NULL);
}

TEST(test_a_nozzle_needs_five_cells_with_its_image) {
    assert_warns(NOZZLE("abs(x - 0.5) < 0.1"), "beam is only 4 cells wide in boundary.bottom");
    assert_warns(NOZZLE("x > 0.5 && x < 0.75"), NULL);
    assert_warns(NOZZLE("x > 0.9") "right = reflect\n", "beam is only 4 cells wide");
    assert_warns(NOZZLE("x < 0.15") "left = reflect\n", NULL);
    assert_warns(NOZZLE("x < 0.15") WRAPPED, "beam is only 3 cells wide");
    assert_warns(NOZZLE("x < 0.15 || x > 0.9") WRAPPED, NULL);
    assert_warns(NOZZLE("x < 0.05 && t > 0.02"), "beam is only 2 cells wide");
    assert_warns(NOZZLE("x < 0.05 && t > 7 && t < 7.001"), "beam is only 2 cells wide");
    assert_warns(NOZZLE("abs(x - 0.3 - 10*t) < 0.04"), "beam is only 2 cells wide");
}

TEST(test_a_spot_is_judged_where_it_is_widest) {
    assert_warns(SPOT("abs(y - 0.52) < 0.02"), "beam is only 1 cell wide in initial.state");
    assert_warns(SPOT("hypot(x - 0.5, y - 0.5) < 0.15"), NULL);
    assert_warns(SPOT("y < x/2"), NULL);
    assert_warns(SPOT("y < 0.05") "bottom = beam\n", NULL);
}

TEST(test_a_peak_within_one_formula_counts_as_a_spot_or_a_nozzle) {
    assert_warns(PRESSURE("x < 1/mesh.nx ? 100 : 1e-6"), "hot spot of the state is only 2 cells");
    assert_warns(PRESSURE("1e-3 + exp(-(hypot(x - 0.5, y - 0.5)/0.06)^2)"), "hot spot");
    assert_warns(PRESSURE("1 + 0.99*sin(4*pi*x)"), NULL);
    assert_warns(PRESSURE("x < 0.05 ? 1.5 : 1"), NULL);
    assert_warns(PROFILE("x < 0.05 ? 0.9 : 0"), "the nozzle of state beam is only 2 cells wide");
    assert_warns(PROFILE("0.9*exp(-(x/0.2)^2)"), NULL);
}

TEST(test_no_shipped_setup_is_in_doubt) {
    for (int k = world_rank(); rap_shipped_setup(k, NULL); k += world_size())
        assert_string_equal(warnings_on(MPI_COMM_SELF, rap_shipped_setup(k, NULL)).text, "");
}

TEST(test_a_side_that_turns_unphysical_is_left_to_the_run_to_name) {
    assert_warns(AMBIENT("t < 0.01 ? 0.9 : 2") "bottom = x < 0.05 || t > 0.02 ? beam : reflect\n",
                 NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_state_that_is_never_chosen_is_named),
        cmocka_unit_test(test_a_state_that_serves_another_or_comes_later_is_not),
        cmocka_unit_test(test_a_nozzle_needs_five_cells_with_its_image),
        cmocka_unit_test(test_a_spot_is_judged_where_it_is_widest),
        cmocka_unit_test(test_a_peak_within_one_formula_counts_as_a_spot_or_a_nozzle),
        cmocka_unit_test(test_no_shipped_setup_is_in_doubt),
        cmocka_unit_test(test_a_side_that_turns_unphysical_is_left_to_the_run_to_name),
    };
    RUN_ON_ALL_RANKS(tests);
}
