/* What a run leaves in its folder and says on the way, through the public API. */
#include "grid/parallel.h"
#include "io/scratch.h"

#include <rapidity/rapidity.h>

#include <hdf5.h>

static rap_error error;
static scratch_text folder, told;

/* Gas leaves by the left side from the first step on. */
static const char *const TUBE[] = {"mesh.nx=12", "state.left.vx=-0.5", "time.end=100",
                                   "output.history_every=2", "checkpoint.wall_interval=0"};

static bool listen_to(void *context, rap_event event, rap_simulation *flow, const char *text) {
    (void)context, (void)flow;
    const size_t used = strlen(told.text);
    if (event == RAP_EVENT_WARNING)
        (void)snprintf(told.text + used, sizeof told.text - used, "%s\n", text);
    return false;
}

static scratch_text in_folder(const char *name) {
    scratch_text file;
    (void)snprintf(file.text, sizeof file.text, "%.100s/%s", folder.text, name);
    return file;
}

static bool holds(const char *name) {
    const scratch_text file = in_folder(name);
    return access(file.text, F_OK) == 0;
}

/* Starts or resumes the tube, with one or two more overrides. */
static rap_status run_tube(const char *one, const char *other) {
    char place[128];
    (void)snprintf(place, sizeof place, "output.dir=%.100s", folder.text);
    const char *more[] = {place, one, other};
    rap_setup *base = NULL;
    rap_setup *setup = NULL;
    assert_int_equal(rap_setup_load(MPI_COMM_SELF, "riemann1", COUNT(TUBE), TUBE, &base, &error),
                     RAP_OK);
    assert_int_equal(rap_setup_derive(base, other ? 3 : 2, more, &setup, &error), RAP_OK);
    told.text[0] = '\0';
    const rap_status status =
        rap_run(MPI_COMM_SELF, setup, RAP_START_RESUME, listen_to, NULL, NULL, &error);
    rap_setup_free(setup);
    rap_setup_free(base);
    return status;
}

static int make_folder(void **unused __attribute__((unused))) {
    folder = scratch_new();
    return 0;
}

static int remove_folder(void **unused __attribute__((unused))) {
    scratch_remove(folder.text);
    return 0;
}

static scratch_text unbroken_history(void) {
    const scratch_text own = folder;
    folder = scratch_new();
    assert_int_equal(run_tube("time.max_steps=4", NULL), RAP_OK);
    const scratch_text history = scratch_read(folder.text, "history.csv");
    assert_in_range(strlen(history.text), 1, sizeof history.text - 2);
    scratch_remove(folder.text);
    folder = own;
    return history;
}

TEST(test_a_run_cut_between_two_rows_ends_with_the_files_of_an_unbroken_one) {
    assert_int_equal(run_tube("time.max_steps=3", NULL), RAP_OK);
    assert_int_equal(run_tube("time.max_steps=4", NULL), RAP_OK);
    const scratch_text expected = unbroken_history();
    assert_holds(folder.text, "history.csv", expected.text);
    assert_true(holds("snapshot_0001.h5") && !holds("snapshot_0002.h5"));
}

TEST(test_only_the_newest_checkpoints_are_kept) {
    assert_int_equal(run_tube("time.max_steps=4", "checkpoint.keep=2"), RAP_OK);
    assert_false(holds("checkpoint_00000002.h5"));
    assert_true(holds("checkpoint_00000003.h5") && holds("checkpoint_00000004.h5"));
}

TEST(test_a_checkpoint_with_an_edited_budget_gives_way_to_the_one_before) {
    assert_int_equal(run_tube("time.max_steps=3", NULL), RAP_OK);
    const scratch_text newest = in_folder("checkpoint_00000003.h5");
    const hid_t file = H5Fopen(newest.text, H5F_ACC_RDWR, H5P_DEFAULT);
    const hid_t since = H5Aopen(file, "inflow_since", H5P_DEFAULT);
    assert_true(H5Awrite(since, H5T_NATIVE_DOUBLE, &(double){1}) >= 0);
    H5Aclose(since);
    H5Fclose(file);
    assert_int_equal(run_tube("time.max_steps=4", NULL), RAP_OK);
    assert_non_null(strstr(told.text, "\"inflow_checksum\""));
    const scratch_text expected = unbroken_history();
    assert_holds(folder.text, "history.csv", expected.text);
}

TEST(test_a_failed_step_leaves_the_last_good_state) {
    assert_int_equal(run_tube("boundary.right=right", "state.right.p=t < 0.2 ? 1 : -1"),
                     RAP_FAILED);
    assert_non_null(strstr(error.message, "last_good.h5"));
    assert_true(holds("last_good.h5"));
    rap_run_state state = RAP_RUN_FINISHED;
    assert_int_equal(rap_folder_state(folder.text, &state, &error), RAP_OK);
    assert_int_equal(state, RAP_RUN_FAILED);
}

static int count_in(const char *text, const char *words) {
    int count = 0;
    for (; (text = strstr(text, words)); text++)
        count++;
    return count;
}

/* At the greatest CFL number, any wave that speeds up within a step forces a retry. */
TEST(test_many_retries_are_told_once) {
    char place[128];
    (void)snprintf(place, sizeof place, "output.dir=%.100s", folder.text);
    const char *overrides[] = {"mesh.nx=32", "mesh.ny=32", "scheme.cfl=0.5",
                               "output.history_every=1", place};
    rap_setup *setup = NULL;
    assert_int_equal(
        rap_setup_load(MPI_COMM_SELF, "quadrants2", COUNT(overrides), overrides, &setup, &error),
        RAP_OK);
    told.text[0] = '\0';
    assert_int_equal(rap_run(MPI_COMM_SELF, setup, RAP_START_NEW, listen_to, NULL, NULL, &error),
                     RAP_OK);
    assert_int_equal(count_in(told.text, " retries in "), 1);
    rap_setup_free(setup);
}

#define IN_A_FOLDER(test) cmocka_unit_test_setup_teardown(test, make_folder, remove_folder)

int main(void) {
    const struct CMUnitTest tests[] = {
        IN_A_FOLDER(test_a_run_cut_between_two_rows_ends_with_the_files_of_an_unbroken_one),
        IN_A_FOLDER(test_only_the_newest_checkpoints_are_kept),
        IN_A_FOLDER(test_a_checkpoint_with_an_edited_budget_gives_way_to_the_one_before),
        IN_A_FOLDER(test_a_failed_step_leaves_the_last_good_state),
        IN_A_FOLDER(test_many_retries_are_told_once),
    };
    RUN_ON_ALL_RANKS(tests);
}
