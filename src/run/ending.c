#include "run/ending.h"

#include "io/folder.h"
#include "io/lock.h"
#include "io/record.h"

#include <string.h>

ending end_reached(const setup *s, double time, int64_t step) {
    if (time >= s->time.end)
        return END_TIME;
    return s->time.max_steps > 0 && step >= s->time.max_steps ? END_MAX_STEPS : END_NOT_YET;
}

rap_run_state state_after(ending why) {
    if (why == END_ERROR)
        return RAP_RUN_FAILED;
    return why == END_TIME || why == END_MAX_STEPS ? RAP_RUN_FINISHED : RAP_RUN_STOPPED;
}

const char *rap_run_state_name(rap_run_state state) {
    static const char *const names[] = {[RAP_RUN_FINISHED] = "finished",
                                        [RAP_RUN_STOPPED] = "stopped",
                                        [RAP_RUN_FAILED] = "failed",
                                        [RAP_RUN_RUNNING] = "running"};
    return (unsigned)state <= RAP_RUN_RUNNING ? names[state] : NULL;
}

/* A run removes the summary when it begins, and writes it before it gives up the lock. */
rap_status rap_folder_state(const char *folder, rap_run_state *state, rap_error *error) {
    if (!is_folder(folder))
        return FAIL(error, RAP_BAD_INPUT, "there is no folder %s", folder);
    bool found = false;
    TRY(lock_is_held(folder, &found, error));
    *state = found ? RAP_RUN_RUNNING : RAP_RUN_FAILED;
    if (found)
        return RAP_OK;
    summary_outcome outcome = {.status = ""};
    if (summary_read(folder, &outcome))
        for (rap_run_state known = RAP_RUN_FINISHED; known < RAP_RUN_FAILED; known++)
            if (strcmp(outcome.status, rap_run_state_name(known)) == 0)
                *state = known;
    TRY(folder_holds_run(folder, &found, error));
    return found ? RAP_OK : FAIL(error, RAP_BAD_INPUT, "%s holds no run", folder);
}
