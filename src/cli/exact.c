#include "cli.h"
#include "watch.h"

#include <stdio.h>

rap_status command_exact(int count, const char **words, rap_error *error) {
    if (take_flags((flag[]){{0}}, &count, words, error) != RAP_OK)
        return RAP_BAD_INPUT;
    rap_setup *setup = NULL;
    rap_status status = load_setup(count, words, &setup, error);
    if (status == RAP_OK)
        status = rap_write_exact_observed(MPI_COMM_WORLD, setup, watch_run,
                                          &(watch){.quiet = false}, error);
    if (status == RAP_OK && is_root())
        printf("the exact solution at t = %g is in %s/exact.h5\n", rap_setup_end_time(setup),
               rap_setup_folder(setup));
    rap_setup_free(setup);
    return status;
}
