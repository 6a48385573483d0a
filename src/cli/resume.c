#include "cli.h"
#include "watch.h"

#include <stddef.h>

rap_status command_resume(int count, const char **words, rap_error *error) {
    watch progress = {0};
    const flag flags[] = {{.name = "--quiet", .given = &progress.quiet}, {0}};
    if (take_flags(flags, &count, words, error) != RAP_OK)
        return RAP_BAD_INPUT;
    if (count == 0)
        return refuse(error, "name a checkpoint, or the folder of a run");
    return rap_resume(MPI_COMM_WORLD, words[0], count - 1, words + 1, watch_run, &progress, NULL,
                      error);
}
