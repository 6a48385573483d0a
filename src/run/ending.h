/* How a run ends, and how the one in a folder stands. Nothing here is collective. */
#ifndef RAP_RUN_ENDING_H
#define RAP_RUN_ENDING_H

#include "run/setup.h"

/* Why a run ends. Of two requests to stop, the later one here is reported. */
typedef enum {
    END_NOT_YET,
    END_WALL_LIMIT,
    END_STOP_FILE,
    END_REQUEST,
    END_TIME,
    END_MAX_STEPS,
    END_ERROR
} ending;

/* END_TIME, END_MAX_STEPS or END_NOT_YET. */
ending end_reached(const setup *s, double time, int64_t step);

rap_run_state state_after(ending why);

#endif
