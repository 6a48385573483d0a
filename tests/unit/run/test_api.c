/* The public API, as another MPI program on three ranks meets it. */
#include "grid/parallel.h"
#include "io/scratch.h"

#include <rapidity/rapidity.h>

#define PETSC_SKIP_COMPLEX
#include <hdf5.h>
#include <petscsys.h>
#include <signal.h>

enum { NX = 12, NY = 9 };

static rap_error error;

#define assert_ok(call) assert_string_equal((call) == RAP_OK ? "" : error.message, "")

/* A wave on a uniform flow: rho = 2 + sin(2 pi (x - t/2)). */
static rap_setup *load_wave(MPI_Comm comm, const char *folder) {
    char place[sizeof(scratch_text) + 16];
    (void)snprintf(place, sizeof place, "output.dir=%s", folder);
    const char *overrides[] = {"mesh.nx=12",
                               "mesh.ny=9",
                               "time.end=0.12",
                               "time.dt_power=1",
                               "tracers.names=dye",
                               "initial.tracer.dye=y",
                               "output.interval=0.05",
                               "output.history_every=2",
                               place};
    rap_setup *setup = NULL;
    assert_ok(rap_setup_load(comm, "wave", COUNT(overrides), overrides, &setup, &error));
    return setup;
}

static scratch_text shared_scratch(void) {
    scratch_text folder = world_rank() == 0 ? scratch_new() : (scratch_text){""};
    MPI_Bcast(&folder, sizeof folder, MPI_BYTE, 0, MPI_COMM_WORLD);
    return folder;
}

static void shared_remove(const char *folder) {
    MPI_Barrier(MPI_COMM_WORLD);
    if (world_rank() == 0)
        scratch_remove(folder);
}

/* Rank 0 on its own, and the other two together. */
static MPI_Comm split_world(void) {
    MPI_Comm part = MPI_COMM_NULL;
    MPI_Comm_split(MPI_COMM_WORLD, world_rank() > 0, 0, &part);
    return part;
}

TEST(test_each_communicator_advances_its_own_flow_and_reads_its_patch) {
    MPI_Comm part = split_world();
    const double until = world_rank() == 0 ? 0.1 : 0.3;
    rap_setup *setup = load_wave(part, "unused");
    rap_simulation *flow = NULL;
    assert_ok(rap_simulation_new(part, setup, "scalar", &flow, &error));
    assert_string_equal(rap_simulation_simd(flow), "scalar");
    assert_ok(rap_simulation_advance(flow, INFINITY, 2, &error));
    assert_int_equal(rap_simulation_steps(flow), 2);
    assert_ok(rap_simulation_advance(flow, until, 0, &error));
    assert_near(rap_simulation_time(flow), until, 0);
    assert_true(rap_simulation_seconds(flow, RAP_PHASE_KERNELS) > 0);

    int first[2];
    int cells[2];
    double rho[NX * NY];
    double D[NX * NY];
    double dye[NX * NY];
    rap_simulation_patch(flow, first, cells);
    assert_ok(rap_simulation_read(flow, "rho", rho, &error));
    assert_ok(rap_simulation_read(flow, "D", D, &error));
    assert_ok(rap_simulation_read(flow, "tracers/dye", dye, &error));
    int count = cells[0] * cells[1];
    for (int k = 0; k < count; k++) {
        const int i = first[0] + k % cells[0];
        const int j = first[1] + k / cells[0];
        assert_near(rho[k], 2 + sin(2 * M_PI * ((i + 0.5) / NX - until / 2)), 2e-3);
        assert_relative(D[k], rho[k] / sqrt(0.75), 1e-9);
        assert_near(dye[k], (j + 0.5) / NY, 1e-3);
    }
    MPI_Allreduce(MPI_IN_PLACE, &count, 1, MPI_INT, MPI_SUM, part);
    assert_int_equal(count, NX * NY);

    assert_int_equal(rap_simulation_read(flow, "density", rho, &error), RAP_BAD_INPUT);
    assert_int_equal(rap_simulation_advance(flow, INFINITY, 0, NULL), RAP_BAD_INPUT);
    rap_simulation_free(flow);
    rap_setup_free(setup);
    MPI_Comm_free(&part);
}

static rap_setup *load_volume(void) {
    const char *overrides[] = {"mesh.nx=5",          "mesh.ny=4",
                               "mesh.nz=12",         "mesh.zmax=6",
                               "parallel.ranks_z=3", "initial.rho=1 + x + 10*y + 100*z",
                               "initial.vz=0.25",    "exact.type=none"};
    rap_setup *setup = NULL;
    assert_ok(rap_setup_load(MPI_COMM_WORLD, "wave", COUNT(overrides), overrides, &setup, &error));
    return setup;
}

TEST(test_the_calls_for_three_axes_read_a_volume) {
    rap_setup *setup = load_volume();
    int cells[3], first[3], split[3];
    double max[3];
    rap_setup_mesh_3d(setup, cells, NULL, max);
    assert_true(cells[2] == 12 && max[2] == 6);
    assert_true(rap_setup_axes(setup) == 3 && rap_setup_velocities(setup) == 3);
    assert_ok(rap_setup_plan_3d(setup, 3, split, &(double){0}, &error));
    assert_memory_equal(split, ((int[]){1, 1, 3}), sizeof split);
    rap_simulation *flow = NULL;
    assert_ok(rap_simulation_new(MPI_COMM_WORLD, setup, NULL, &flow, &error));
    rap_simulation_patch_3d(flow, first, cells);
    assert_memory_equal(cells, ((int[]){5, 4, 4}), sizeof cells);
    assert_int_equal(first[2], 4 * world_rank());
    double rho[4][4][5], vz[4][4][5];
    assert_ok(rap_simulation_read_3d(flow, "rho", (double *)rho, &error));
    assert_ok(rap_simulation_read_3d(flow, "vz", (double *)vz, &error));
    const double z = rap_setup_position(setup, 2, first[2] + 3, true);
    assert_near(z, 2 * world_rank() + 1.75, 1e-15);
    assert_relative(rho[3][1][2], 1 + 0.5 + 10 * 0.375 + 100 * z, 1e-12);
    assert_relative(vz[3][1][2], 0.25, 1e-12);
    rap_simulation_free(flow);
    rap_setup_free(setup);
}

TEST(test_the_calls_for_two_axes_write_no_more_for_a_volume) {
    rap_setup *setup = load_volume();
    int cells[3] = {[2] = -7}, first[3] = {[2] = -7};
    double min[3] = {[2] = -7}, max[3] = {[2] = -7}, untouched = -7;
    rap_setup_mesh(setup, cells, min, max);
    assert_ok(rap_setup_plan(setup, 3, first, &(double){0}, &error));
    rap_simulation *flow = NULL;
    assert_ok(rap_simulation_new(MPI_COMM_WORLD, setup, NULL, &flow, &error));
    rap_simulation_patch(flow, first, cells);
    assert_true(cells[0] == 5 && cells[1] == 4);
    assert_int_equal(rap_simulation_read(flow, "rho", &untouched, &error), RAP_BAD_INPUT);
    assert_non_null(strstr(error.message, "rap_simulation_read_3d"));
    assert_true(cells[2] == -7 && first[2] == -7 && min[2] == -7 && max[2] == -7 &&
                untouched == -7);
    rap_simulation_free(flow);
    rap_setup_free(setup);
}

TEST(test_a_plane_has_no_third_axis_or_velocity) {
    rap_setup *setup = load_wave(MPI_COMM_WORLD, "unused");
    int cells[3];
    rap_setup_mesh_3d(setup, cells, NULL, NULL);
    assert_true(cells[2] == 1 && rap_setup_axes(setup) == 2 && rap_setup_velocities(setup) == 2);
    assert_true(isnan(rap_setup_position(setup, 2, 0, false)));
    rap_simulation *flow = NULL;
    assert_ok(rap_simulation_new(MPI_COMM_WORLD, setup, NULL, &flow, &error));
    assert_int_equal(rap_simulation_read_3d(flow, "vz", (double[NX * NY]){0}, NULL), RAP_BAD_INPUT);
    rap_simulation_free(flow);
    rap_setup_free(setup);
}

TEST(test_advancing_lands_on_each_switch_of_a_boundary) {
    const char *overrides[] = {"mesh.nx=12", "mesh.ny=9",
                               "boundary.bottom=t > 0.001 && t < 0.002 ? beam : reflect"};
    rap_setup *setup = NULL;
    rap_simulation *flow = NULL;
    assert_ok(
        rap_setup_load(MPI_COMM_WORLD, "jet_hot", COUNT(overrides), overrides, &setup, &error));
    assert_ok(rap_simulation_new(MPI_COMM_WORLD, setup, NULL, &flow, &error));
    for (int k = 1; k <= 2; k++) {
        assert_ok(rap_simulation_advance(flow, INFINITY, 1, &error));
        assert_near(rap_simulation_time(flow), 0.001 * k, 1e-15);
    }
    rap_simulation_free(flow);
    rap_setup_free(setup);
}

TEST(test_rank_0_alone_reads_the_setup_and_all_get_its_error) {
    rap_setup *setup = NULL;
    assert_ok(rap_setup_load(MPI_COMM_WORLD, world_rank() ? "absent.ini" : "dmr", 0, NULL, &setup,
                             &error));
    int cells[2];
    double max[2];
    rap_setup_mesh(setup, cells, NULL, max);
    assert_true(cells[0] == 960 && cells[1] == 240 && max[0] == 4);
    rap_setup_free(setup);
    assert_int_equal(rap_setup_load(MPI_COMM_WORLD, "absent.ini", 0, NULL, &setup, &error),
                     RAP_BAD_INPUT);
    assert_non_null(strstr(error.message, "absent.ini"));
    assert_null(setup);
    assert_int_equal(rap_setup_load(MPI_COMM_NULL, "dmr", 0, NULL, &setup, NULL), RAP_BAD_INPUT);
}

/* Asks to stop, on the last rank alone, whenever it can. */
static bool stop_at_once(void *context, rap_event event, rap_simulation *flow, const char *text) {
    assert_true((event == RAP_EVENT_START || event == RAP_EVENT_STEP) ? flow && !text
                                                                      : text && !flow);
    *(int *)context += event == RAP_EVENT_STEP;
    return world_rank() == 2;
}

TEST(test_a_run_stopped_after_every_step_on_changing_ranks_is_the_unbroken_one) {
    const scratch_text whole = shared_scratch();
    const scratch_text split = shared_scratch();
    int steps = 0;
    rap_run_state state = RAP_RUN_FAILED;
    rap_setup *setup = load_wave(MPI_COMM_WORLD, whole.text);
    assert_ok(rap_run(MPI_COMM_WORLD, setup, RAP_START_NEW, NULL, NULL, &state, &error));
    assert_int_equal(state, RAP_RUN_FINISHED);
    rap_setup_free(setup);

    MPI_Comm part = split_world();
    setup = load_wave(MPI_COMM_WORLD, split.text);
    int launches = 0;
    for (; launches == 0 || state == RAP_RUN_STOPPED; launches++) {
        if (launches % 2 == 0)
            assert_ok(rap_run(MPI_COMM_WORLD, setup, RAP_START_RESUME, stop_at_once, &steps, NULL,
                              &error));
        else if (world_rank() > 0)
            assert_ok(rap_resume(part, split.text, 0, NULL, stop_at_once, &steps, NULL, &error));
        MPI_Barrier(MPI_COMM_WORLD);
        assert_ok(rap_folder_state(split.text, &state, &error));
        MPI_Barrier(MPI_COMM_WORLD);
    }
    assert_int_equal(state, RAP_RUN_FINISHED);
    assert_true(launches >= 5 && (world_rank() == 0 || steps == launches));
    const scratch_text expected = scratch_read(whole.text, "history.csv");
    const scratch_text found = scratch_read(split.text, "history.csv");
    assert_true(strlen(expected.text) < sizeof expected.text - 1);
    assert_string_equal(found.text, expected.text);
    rap_setup_free(setup);
    MPI_Comm_free(&part);
    shared_remove(whole.text);
    shared_remove(split.text);
}

/* A run that ends well, one that is refused, and errors from inside HDF5. */
static void use_the_library(void) {
    const scratch_text folder = shared_scratch();
    rap_setup *setup = load_wave(MPI_COMM_WORLD, folder.text);
    assert_ok(rap_run(MPI_COMM_WORLD, setup, RAP_START_NEW, NULL, NULL, NULL, &error));
    assert_ok(rap_write_exact(MPI_COMM_WORLD, setup, &error));
    assert_int_equal(rap_run(MPI_COMM_WORLD, setup, RAP_START_NEW, NULL, NULL, NULL, NULL),
                     RAP_BAD_INPUT);
    char file[sizeof folder + 16];
    (void)snprintf(file, sizeof file, "%s/history.csv", folder.text);
    assert_int_equal(rap_resume(MPI_COMM_WORLD, file, 0, NULL, NULL, NULL, NULL, NULL),
                     RAP_BAD_INPUT);
    rap_setup_free(setup);
    shared_remove(folder.text);
}

TEST(test_the_library_prints_nothing_and_leaves_the_handlers_alone) {
    struct sigaction before[SIGSYS];
    for (int number = 1; number < SIGSYS; number++)
        sigaction(number, NULL, &before[number]);
    H5E_auto2_t reporters[2];
    void *data = NULL;
    H5Eget_auto2(H5E_DEFAULT, &reporters[0], &data);

    FILE *capture = tmpfile();
    const int streams[] = {dup(STDOUT_FILENO), dup(STDERR_FILENO)};
    (void)fflush(NULL);
    dup2(fileno(capture), STDOUT_FILENO);
    dup2(fileno(capture), STDERR_FILENO);
    use_the_library();
    (void)fflush(NULL);
    dup2(streams[0], STDOUT_FILENO);
    dup2(streams[1], STDERR_FILENO);
    assert_int_equal(lseek(fileno(capture), 0, SEEK_END), 0);
    (void)fclose(capture);

    for (int number = 1; number < SIGSYS; number++) {
        struct sigaction after;
        sigaction(number, NULL, &after);
        assert_true(after.sa_handler == before[number].sa_handler);
    }
    H5Eget_auto2(H5E_DEFAULT, &reporters[1], &data);
    assert_true(reporters[0] && reporters[1] == reporters[0]);
    assert_int_equal(H5Fget_obj_count(H5F_OBJ_ALL, H5F_OBJ_ALL), 0);
}

TEST(test_a_petsc_that_is_already_running_is_left_alone) {
    assert_int_equal(PetscInitializeNoArguments(), 0);
    assert_int_equal(PetscOptionsSetValue(NULL, "-hosts_own", "7"), 0);
    use_the_library();
    PetscInt value = 0;
    PetscBool running = PETSC_FALSE;
    assert_true(PetscInitialized(&running) == 0 && running);
    assert_true(PETSC_COMM_WORLD == MPI_COMM_WORLD);
    assert_true(PetscOptionsGetInt(NULL, NULL, "-hosts_own", &value, NULL) == 0 && value == 7);
    assert_int_equal(PetscFinalize(), 0);
}

int main(void) {
    rap_setup *early = NULL;
    assert_int_equal(rap_setup_load(MPI_COMM_WORLD, "wave", 0, NULL, &early, NULL), RAP_BAD_INPUT);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_each_communicator_advances_its_own_flow_and_reads_its_patch),
        cmocka_unit_test(test_the_calls_for_three_axes_read_a_volume),
        cmocka_unit_test(test_the_calls_for_two_axes_write_no_more_for_a_volume),
        cmocka_unit_test(test_a_plane_has_no_third_axis_or_velocity),
        cmocka_unit_test(test_advancing_lands_on_each_switch_of_a_boundary),
        cmocka_unit_test(test_rank_0_alone_reads_the_setup_and_all_get_its_error),
        cmocka_unit_test(test_a_run_stopped_after_every_step_on_changing_ranks_is_the_unbroken_one),
        cmocka_unit_test(test_the_library_prints_nothing_and_leaves_the_handlers_alone),
        cmocka_unit_test(test_a_petsc_that_is_already_running_is_left_alone),
    };
    RUN_ON_ALL_RANKS(tests);
}
