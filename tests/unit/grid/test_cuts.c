#include "grid/cells.h"
#include "grid/cuts.h"
#include "grid/parallel.h"

/* Small enough for tiles of one vector, 8 x 1. */
static const mesh MESH = {.cells = {61, 40, 1}};
static const patch_costs COSTS = {.mesh = &MESH, .lanes = 8, .planes = 5, .most_bytes = SIZE_MAX};

/* The cells of the box are computed, and all others copied. */
static work_map map_of(index_box computed) {
    field shares = field_new(MESH.cells, 1);
    FOR_EACH_CELL (c, computed)
        *field_at(&shares, 0, c) = 1;
    work_map map;
    assert_true(work_map_open(&map, &MESH, 1));
    work_map_collect(&map, MPI_COMM_SELF, mesh_box(&MESH), &shares);
    work_map_foresee(&map, (double[AXES]){0});
    field_free(&shares);
    return map;
}

static index_box random_box(uint64_t *seed) {
    index_box b;
    for (axis a = AXIS_X; a < AXES; a++) {
        b.first[a] = (int)random_uniform(seed, 0, MESH.cells[a]);
        b.cells[a] = 1 + (int)random_uniform(seed, 0, MESH.cells[a] - b.first[a]);
    }
    return b;
}

static partition *equal_cuts(int ranks_x, int ranks_y) {
    partition *p = partition_new(ranks_x * ranks_y);
    partition_equally(p, &MESH, (int[AXES]){ranks_x, ranks_y, 1});
    return p;
}

static void assert_tiles_the_mesh(const partition *p, const patch_costs *costs) {
    int64_t covered = 0;
    FOR_EACH_CELL (place, box_sized(p->ranks)) {
        const patch own = partition_patch(p, place);
        for (axis a = AXIS_X; a <= AXIS_Y; a++)
            assert_in_range(own.cells[a], GHOSTS, MESH.cells[a] - own.first[a]);
        assert_true(field_bytes(own.cells, costs->planes) <= costs->most_bytes);
        covered += box_size(own);
    }
    assert_int_equal(covered, mesh_size(&MESH));
}

TEST(test_the_map_sums_the_computed_cells_of_any_box) {
    work_map map = map_of((index_box){.first = {16, 7}, .cells = {45, 20, 1}});
    assert_near(work_map_total(&map), 45 * 20, 1e-9);
    uint64_t seed = 1;
    for (int k = 0; k < 200; k++) {
        const index_box b = random_box(&seed);
        int inside = 0;
        FOR_EACH_CELL (c, b)
            inside += c.at[AXIS_X] >= 16 && c.at[AXIS_Y] >= 7 && c.at[AXIS_Y] < 27;
        assert_near(work_map_sum(&map, b), inside, 1e-9);
    }
    work_map_free(&map);
}

TEST(test_what_is_foreseen_has_grown_by_the_distance_on_every_side) {
    work_map map = map_of((index_box){.first = {24, 20}, .cells = {8, 1, 1}});
    work_map_foresee(&map, (double[AXES]){12, 6});
    assert_near(work_map_sum(&map, map.cells), (8 + 2 * 12) * (1 + 2 * 6), 1e-9);
    work_map_foresee(&map, (double[AXES]){INFINITY, 1e300});
    assert_near(work_map_sum(&map, map.cells), 61 * 40, 1e-9);
    work_map_free(&map);
}

TEST(test_the_map_of_a_huge_mesh_is_small) {
    assert_true(work_map_bytes(&(mesh){.cells = {40000, 40000, 1}}, 64) < 1e6);
    assert_true(work_map_bytes(&(mesh){.cells = {4000, 4000, 4000}}, 64) < 1e6);
    assert_true(work_map_bytes(&(mesh){.cells = {1, 1000000000, 1}}, 64) < 1e6);
}

TEST(test_cuts_along_one_axis_are_as_good_as_the_best_of_all) {
    uint64_t seed = 2;
    for (int k = 0; k < 20; k++) {
        work_map map = map_of(random_box(&seed));
        partition *p = equal_cuts(2, 3);
        partition_improve(p, &COSTS, &map);
        const double found = partition_work(p, &COSTS, &map).busiest;
        int *cuts = p->cuts + partition_first_cut(p, AXIS_Y);
        double least = INFINITY;
        for (cuts[1] = GHOSTS; cuts[1] < cuts[3]; cuts[1]++)
            for (cuts[2] = cuts[1] + GHOSTS; cuts[2] <= cuts[3] - GHOSTS; cuts[2]++)
                least = fmin(least, partition_work(p, &COSTS, &map).busiest);
        assert_relative(found, least, 0.005);
        free(p);
        work_map_free(&map);
    }
}

TEST(test_patches_stay_wide_enough_for_a_halo_and_within_their_memory) {
    uint64_t seed = 3;
    for (int k = 0; k < 60; k++) {
        work_map map = map_of(random_box(&seed));
        partition *p = equal_cuts(1 + k % 5, 1 + k % 13);
        patch_costs costs = COSTS;
        costs.most_bytes = (size_t)(random_uniform(&seed, 1, 2) *
                                    (double)field_bytes(partition_largest(p).cells, costs.planes));
        const double before = partition_work(p, &costs, &map).busiest;
        partition_improve(p, &costs, &map);
        assert_tiles_the_mesh(p, &costs);
        assert_true(partition_work(p, &costs, &map).busiest <= before);
        partition_shuffle(p, &costs, seed);
        assert_tiles_the_mesh(p, &costs);
        free(p);
        work_map_free(&map);
    }
}

TEST(test_the_ranks_along_a_side_that_varies_get_fewer_cells) {
    work_map map = map_of(box_slice(mesh_box(&MESH), AXIS_Y, 0, 0));
    patch_costs costs = COSTS;
    costs.varies[SIDE_TOP] = true;
    partition *p = equal_cuts(1, 2);
    partition_improve(p, &costs, &map);
    assert_in_range(partition_patch(p, (cell_index){.at = {0, 1}}).cells[AXIS_Y], GHOSTS, 15);
    free(p);
    work_map_free(&map);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_the_map_sums_the_computed_cells_of_any_box),
        cmocka_unit_test(test_what_is_foreseen_has_grown_by_the_distance_on_every_side),
        cmocka_unit_test(test_the_map_of_a_huge_mesh_is_small),
        cmocka_unit_test(test_cuts_along_one_axis_are_as_good_as_the_best_of_all),
        cmocka_unit_test(test_patches_stay_wide_enough_for_a_halo_and_within_their_memory),
        cmocka_unit_test(test_the_ranks_along_a_side_that_varies_get_fewer_cells),
    };
    RUN_ON_ALL_RANKS(tests);
}
