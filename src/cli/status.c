#include "cli.h"

#include <stdio.h>

rap_status command_status(int count, const char **words, rap_error *error) {
    if (take_flags((flag[]){{0}}, &count, words, error) != RAP_OK)
        return RAP_BAD_INPUT;
    if (count != 1)
        return refuse(error, "name one folder: the output.dir of a run");
    rap_run_state state = RAP_RUN_FAILED;
    const rap_status status = rap_folder_state(words[0], &state, error);
    if (status == RAP_OK)
        puts(rap_run_state_name(state));
    return status;
}
