/* The memory limit that Linux control groups, and so batch systems and containers, impose. */
#ifndef RAP_GRID_CGROUP_H
#define RAP_GRID_CGROUP_H

typedef struct {
    double bytes; /* infinite if there is no limit */
    int group;    /* not negative; equal for the processes of a node that share the limit */
} cgroup_limit;

/* The tightest limit on the groups listed in `membership` and on their ancestors, in version 1 or
 * 2. A process finds its own with "/proc/self/cgroup" and "/sys/fs/cgroup". */
cgroup_limit cgroup_memory_limit(const char *membership, const char *mount);

#endif
