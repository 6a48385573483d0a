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
    /* A checkpoint stores no [parallel], so the program's default takes the place of the name. */
    const char *source = words[0];
    int given = 0;
    for (int k = 1; k < count; k++)
        given |= rap_override_sets(words[k], "parallel.balance");
    words[0] = "parallel.balance=true";
    return rap_resume(MPI_COMM_WORLD, source, count - given, words + given, watch_run, &progress,
                      NULL, error);
}
