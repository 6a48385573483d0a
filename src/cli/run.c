#include "cli.h"
#include "watch.h"

#include <stddef.h>

rap_status command_run(int count, const char **words, rap_error *error) {
    bool resume = false;
    bool overwrite = false;
    watch progress = {0};
    const flag flags[] = {{.name = "--resume", .given = &resume},
                          {.name = "--overwrite", .given = &overwrite},
                          {.name = "--quiet", .given = &progress.quiet},
                          {0}};
    if (take_flags(flags, &count, words, error) != RAP_OK)
        return RAP_BAD_INPUT;
    if (resume && overwrite)
        return refuse(error, "--resume keeps the earlier run and --overwrite removes it; pick one");
    const rap_start start = resume      ? RAP_START_RESUME
                            : overwrite ? RAP_START_OVERWRITE
                                        : RAP_START_NEW;
    rap_setup *setup = NULL;
    rap_status status = load_setup(count, words, &setup, error);
    if (status == RAP_OK) {
        rap_setup_allow_balance(setup);
        status = rap_run(MPI_COMM_WORLD, setup, start, watch_run, &progress, NULL, error);
    }
    rap_setup_free(setup);
    return status;
}
