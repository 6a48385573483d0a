/* Whether the patches fit. Linux grants memory that it lacks and kills the process that touches
 * it, so a failed allocation cannot be relied on to tell. */
#include "grid/cgroup.h"
#include "grid/grid.h"
#include "grid/reduce.h"

#include <math.h>
#include <sys/resource.h>
#include <unistd.h>

static double physical_bytes(void) {
    const long pages = sysconf(_SC_PHYS_PAGES);
    return pages > 0 ? (double)pages * (double)sysconf(_SC_PAGESIZE) : INFINITY;
}

static double resource_limit(int resource) {
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
        return INFINITY;
    return (double)limit.rlim_cur;
}

/* Collective over the ranks that share the `available` bytes. */
static rap_status check_share(MPI_Comm sharers, double bytes, double available, const char *limit,
                              const char *remedy, rap_error *error) {
    int ranks = 0;
    MPI_Comm_size(sharers, &ranks);
    MPI_Allreduce(MPI_IN_PLACE, &bytes, 1, MPI_DOUBLE, MPI_SUM, sharers);
    if (bytes <= available)
        return RAP_OK;
    const double gib = 0x1p30;
    return FAIL(error, RAP_BAD_INPUT,
                "the mesh needs %.2f GiB of memory for %d rank%s, but %s %.2f GiB; %s or a "
                "smaller mesh",
                bytes / gib, ranks, ranks == 1 ? "" : "s", limit, available / gib, remedy);
}

rap_status grid_check_memory(MPI_Comm comm, double bytes, rap_error *error) {
    const cgroup_limit job = cgroup_memory_limit("/proc/self/cgroup", "/sys/fs/cgroup");
    MPI_Comm node = MPI_COMM_NULL;
    MPI_Comm group = MPI_COMM_NULL;
    MPI_Comm_split_type(comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    MPI_Comm_split(node, job.group, 0, &group);
    const struct {
        MPI_Comm sharers;
        double available;
        const char *limit, *remedy;
    } limits[] = {
        {.sharers = node,
         .available = physical_bytes(),
         .limit = "the node has",
         .remedy = "use more nodes"},
        {.sharers = group,
         .available = job.bytes,
         .limit = "the job's control group allows",
         .remedy = "use a larger memory request"},
        {.sharers = MPI_COMM_SELF,
         .available = fmin(resource_limit(RLIMIT_AS), resource_limit(RLIMIT_DATA)),
         .limit = "ulimit allows",
         .remedy = "use more ranks, a higher ulimit -v and -d"},
    };
    rap_status status = RAP_OK;
    for (size_t k = 0; k < sizeof limits / sizeof *limits && status == RAP_OK; k++) {
        status = check_share(limits[k].sharers, bytes, limits[k].available, limits[k].limit,
                             limits[k].remedy, error);
        status = reduce_status(comm, status, error);
    }
    MPI_Comm_free(&group);
    MPI_Comm_free(&node);
    return status;
}
