#include "grid/grid.h"
#include "parallel.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define PETSC_SKIP_COMPLEX
#include <petscsys.h>

static const double UNTOUCHED = -1;

/* What a cell of the patch holds after an exchange. */
static double expected(const setup *s, const patch *p, int plane, cell_index local) {
    cell_index c = box_to_global(*p, local);
    int axes_outside = 0;
    for (axis a = AXIS_X; a < AXES; a++) {
        const int n = s->mesh.cells[a];
        axes_outside += local.at[a] < 0 || local.at[a] >= p->cells[a];
        if (s->periodic[a] && n > 1)
            c.at[a] = (c.at[a] + GHOSTS * n) % n;
        if (c.at[a] < 0 || c.at[a] >= n)
            return UNTOUCHED;
    }
    return axes_outside > 1 ? UNTOUCHED : 1e6 * plane + (double)box_offset(mesh_box(&s->mesh), c);
}

static void check_exchange(const setup *s, grid *g) {
    const patch *p = &g->patch;
    field f = field_new(p->cells, state_planes(s->velocities, s->tracers));
    index_box all = field_box(&f);
    for (axis a = AXIS_X; a < AXES; a++)
        if (a == AXIS_X || mesh_extends(&s->mesh, a))
            all = box_slice(all, a, -GHOSTS, p->cells[a] + 2 * GHOSTS);
    for (int plane = 0; plane < f.planes; plane++) {
        FOR_EACH_CELL (c, all)
            *field_at(&f, plane, c) = UNTOUCHED;
        FOR_EACH_CELL (c, field_box(&f))
            *field_at(&f, plane, c) = expected(s, p, plane, c);
    }
    assert_int_equal(halo_begin(&g->halo, &f, NULL), RAP_OK);
    assert_int_equal(halo_end(&g->halo, &f, NULL), RAP_OK);
    for (int plane = 0; plane < f.planes; plane++)
        FOR_EACH_CELL (c, all)
            assert_near(*field_at(&f, plane, c), expected(s, p, plane, c), 0);
    field_free(&f);
}

static void check_tiling(const grid *g) {
    int covered = (int)box_size(g->patch);
    MPI_Allreduce(MPI_IN_PLACE, &covered, 1, MPI_INT, MPI_SUM, g->comm);
    assert_int_equal(covered, mesh_size(&g->mesh));
    int largest[AXES];
    grid_largest_patch(&g->mesh, g->ranks, largest);
    for (axis a = AXIS_X; a < AXES; a++)
        assert_in_range(g->patch.cells[a], largest[a] - (g->rank > 0), largest[a]);
    const int column = g->rank % g->ranks[AXIS_X];
    const int row = g->rank / g->ranks[AXIS_X] % g->ranks[AXIS_Y];
    assert_int_equal(g->on_side[SIDE_LEFT], column == 0);
    assert_int_equal(g->on_side[SIDE_RIGHT], column == g->ranks[AXIS_X] - 1);
    assert_int_equal(g->on_side[SIDE_BOTTOM], row == 0);
    assert_int_equal(g->on_side[SIDE_TOP], row == g->ranks[AXIS_Y] - 1);
}

static void check_grid(MPI_Comm comm, setup s) {
    grid *g = NULL;
    assert_int_equal(grid_new(comm, &s, &g, NULL), RAP_OK);
    check_tiling(g);
    check_exchange(&s, g);
    grid_free(g);
}

static void check_all_periodicities(MPI_Comm comm, setup s) {
    for (int k = 0; k < 4; k++) {
        s.periodic[AXIS_X] = k % 2;
        s.periodic[AXIS_Y] = k / 2;
        s.periodic[AXIS_Z] = k % 3;
        s.velocities = mesh_extends(&s.mesh, AXIS_Z) ? 3 : 2;
        s.tracers = k;
        check_grid(comm, s);
    }
}

static const setup TORUS = {.mesh.cells = {23, 19, 1}, .velocities = 2, .periodic = {true, true}};

TEST(test_ghosts_hold_their_neighbours_on_every_layout) {
    for (int ranks_x = 1; ranks_x <= world_size(); ranks_x++)
        if (world_size() % ranks_x == 0)
            check_all_periodicities(MPI_COMM_WORLD,
                                    (setup){.mesh = TORUS.mesh, .ranks = {ranks_x}});
}

TEST(test_ghosts_hold_their_neighbours_on_every_layout_of_a_volume) {
    setup s = {.mesh.cells = {19, 20, 21}};
    for (int ranks[AXES] = {0}; grid_next_layout(&s, world_size(), ranks);)
        check_all_periodicities(MPI_COMM_WORLD,
                                (setup){.mesh = s.mesh, .ranks = {ranks[0], ranks[1], ranks[2]}});
}

TEST(test_an_unsplit_axis_wraps_from_two_cells_up) {
    for (int cells = 1; cells <= 4; cells++) {
        const int length = GHOSTS * world_size();
        check_all_periodicities(MPI_COMM_WORLD, (setup){.mesh.cells = {cells, length, 1}});
        check_all_periodicities(MPI_COMM_WORLD, (setup){.mesh.cells = {length, cells, 1}});
        check_all_periodicities(MPI_COMM_WORLD, (setup){.mesh.cells = {1, length, cells}});
    }
}

TEST(test_ranks_outside_the_communicator_need_not_call) {
    MPI_Comm some = MPI_COMM_NULL;
    MPI_Comm_split(MPI_COMM_WORLD, world_rank() % 3 ? 0 : MPI_UNDEFINED, -world_rank(), &some);
    if (some != MPI_COMM_NULL) {
        check_grid(some, TORUS);
        MPI_Comm_free(&some);
    }
    check_grid(MPI_COMM_WORLD, TORUS);
}

TEST(test_petsc_runs_until_the_last_grid_is_freed) {
    grid *first = NULL;
    assert_int_equal(grid_new(MPI_COMM_WORLD, &TORUS, &first, NULL), RAP_OK);
    check_grid(MPI_COMM_SELF, TORUS);
    check_exchange(&TORUS, first);
    grid_free(first);
    assert_false(PetscInitializeCalled);
}

TEST(test_a_count_that_does_not_fit_is_refused_on_every_rank) {
    const setup s = {.mesh.cells = {99, 99, 1}, .ranks = {world_size() + 1}};
    grid *g = NULL;
    assert_int_equal(grid_new(MPI_COMM_WORLD, &s, &g, NULL), RAP_BAD_INPUT);
    assert_null(g);
}

static void check_grid_is_silent(void) {
    FILE *capture = tmpfile();
    (void)fflush(stdout);
    const int terminal = dup(STDOUT_FILENO);
    dup2(fileno(capture), STDOUT_FILENO);
    check_grid(MPI_COMM_WORLD, TORUS);
    (void)fflush(stdout);
    dup2(terminal, STDOUT_FILENO);
    close(terminal);
    assert_int_equal(lseek(fileno(capture), 0, SEEK_END), 0);
    (void)fclose(capture);
}

TEST(test_options_in_the_environment_are_ignored_and_kept) {
    const char *options = "-help -log_view -dm_view";
    setenv("PETSC_OPTIONS", options, 1);
    check_grid_is_silent();
    assert_string_equal(getenv("PETSC_OPTIONS"), options);
    unsetenv("PETSC_OPTIONS");
}

TEST(test_a_petsc_of_the_host_is_left_alone) {
    assert_int_equal(PetscInitializeNoArguments(), 0);
    int size = 0;
    MPI_Comm_size(PETSC_COMM_WORLD, &size);
    assert_int_equal(size, world_size());
    PetscOptionsInsertString(NULL, "-dm_view -vecscatter_view -sf_type no_such_type");
    check_grid_is_silent();
    PetscBool kept = PETSC_FALSE;
    PetscOptionsHasName(NULL, NULL, "-dm_view", &kept);
    assert_true(PetscInitializeCalled && kept);
    PetscOptionsClear(NULL);
    assert_int_equal(PetscFinalize(), 0);
    check_grid(MPI_COMM_WORLD, TORUS);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_ranks_outside_the_communicator_need_not_call),
        cmocka_unit_test(test_ghosts_hold_their_neighbours_on_every_layout),
        cmocka_unit_test(test_ghosts_hold_their_neighbours_on_every_layout_of_a_volume),
        cmocka_unit_test(test_an_unsplit_axis_wraps_from_two_cells_up),
        cmocka_unit_test(test_petsc_runs_until_the_last_grid_is_freed),
        cmocka_unit_test(test_a_count_that_does_not_fit_is_refused_on_every_rank),
        cmocka_unit_test(test_options_in_the_environment_are_ignored_and_kept),
        cmocka_unit_test(test_a_petsc_of_the_host_is_left_alone),
    };
    RUN_ON_ALL_RANKS(tests);
}
