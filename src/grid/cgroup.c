#include "grid/cgroup.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* A missing file, or one that says "max", sets no limit. */
static void tighten(cgroup_limit *limit, const char *path) {
    FILE *file = fopen(path, "r");
    if (!file)
        return;
    char text[32];
    struct stat identity;
    if (fgets(text, sizeof text, file) && fstat(fileno(file), &identity) == 0) {
        char *end = NULL;
        const double bytes = (double)strtoull(text, &end, 10);
        /* At a tie the ancestor wins, since more processes share it. */
        if (end != text && bytes <= limit->bytes)
            *limit = (cgroup_limit){.bytes = bytes, .group = (int)(identity.st_ino % INT_MAX)};
    }
    (void)fclose(file);
}

/* Cuts `group` down to nothing on the way. */
static void tighten_up_to_root(cgroup_limit *limit, const char *mount, const char *controller,
                               char *group, const char *name) {
    for (char *end = group + strlen(group); end; end = strrchr(group, '/')) {
        *end = '\0';
        char path[PATH_MAX];
        if (snprintf(path, sizeof path, "%s%s%s/%s", mount, controller, group, name) < PATH_MAX)
            tighten(limit, path);
    }
}

cgroup_limit cgroup_memory_limit(const char *membership, const char *mount) {
    cgroup_limit limit = {.bytes = INFINITY};
    FILE *file = fopen(membership, "r");
    if (!file)
        return limit;
    /* A line is "ID:CONTROLLERS:GROUP"; version 2 names no controllers. */
    char line[PATH_MAX];
    while (fgets(line, sizeof line, file)) {
        line[strcspn(line, "\n")] = '\0';
        char *controllers = strchr(line, ':');
        char *group = controllers ? strchr(++controllers, ':') : NULL;
        if (!group)
            continue;
        *group++ = '\0';
        if (*controllers == '\0')
            tighten_up_to_root(&limit, mount, "", group, "memory.max");
        else if (strcmp(controllers, "memory") == 0)
            tighten_up_to_root(&limit, mount, "/memory", group, "memory.limit_in_bytes");
    }
    (void)fclose(file);
    return limit;
}
