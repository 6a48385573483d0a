#include "grid/cgroup.h"
#include "grid/grid.h"
#include "parallel.h"

#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

/* Paths start from this file's folder. */
TEST(test_the_tightest_ancestor_limits_a_control_group) {
    const cgroup_limit task = cgroup_memory_limit("cgroups/task", "cgroups/v2");
    const cgroup_limit sibling = cgroup_memory_limit("cgroups/sibling", "cgroups/v2");
    const cgroup_limit root = cgroup_memory_limit("cgroups/hybrid", "cgroups/v2");
    assert_near(task.bytes, 5000, 0);
    assert_near(root.bytes, 8000, 0);
    assert_int_equal(task.group, sibling.group);
    assert_int_not_equal(task.group, root.group);
    assert_near(cgroup_memory_limit("cgroups/hybrid", "cgroups/v1").bytes, 3000, 0);
}

TEST(test_no_control_group_is_no_limit) {
    assert_true(isinf(cgroup_memory_limit("cgroups/missing", "cgroups/v2").bytes));
    assert_true(isinf(cgroup_memory_limit("cgroups/task", "cgroups/v1").bytes));
}

TEST(test_the_ranks_of_a_node_share_its_memory) {
    const double node = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    rap_error error;
    assert_int_equal(grid_check_memory(MPI_COMM_WORLD, 1e6, &error), RAP_OK);
    assert_int_equal(grid_check_memory(MPI_COMM_WORLD, 1.01 * node / world_size(), &error),
                     RAP_BAD_INPUT);
    assert_non_null(strstr(error.message, "the node has"));
}

TEST(test_the_ulimit_of_one_rank_stops_all) {
    struct rlimit before;
    getrlimit(RLIMIT_DATA, &before);
    if (world_rank() == world_size() - 1)
        setrlimit(RLIMIT_DATA, &(struct rlimit){1 << 28, before.rlim_max});
    rap_error error;
    const rap_status status = grid_check_memory(MPI_COMM_WORLD, 3e8, &error);
    setrlimit(RLIMIT_DATA, &before);
    assert_int_equal(status, RAP_BAD_INPUT);
    assert_non_null(strstr(error.message, "0.28 GiB of memory for 1 rank, but ulimit allows 0.25"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_the_tightest_ancestor_limits_a_control_group),
        cmocka_unit_test(test_no_control_group_is_no_limit),
        cmocka_unit_test(test_the_ranks_of_a_node_share_its_memory),
        cmocka_unit_test(test_the_ulimit_of_one_rank_stops_all),
    };
    RUN_ON_ALL_RANKS(tests);
}
