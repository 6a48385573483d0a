/* Watching a run: its progress and messages go out, and requests to stop come in. */
#ifndef RAP_CLI_WATCH_H
#define RAP_CLI_WATCH_H

#include "rapidity/rapidity.h"

/* USR1, TERM and INT become requests to stop. */
void catch_signals(void);

/* To standard error, as "rapidity: KIND: LINE" for each line of the text. */
void print_lines(const char *kind, const char *text);

/* Whether standard output ends at a person's terminal. */
bool output_is_terminal(void);

typedef struct {
    bool quiet;
    bool terminal;
    double began, first_time, shown, shown_fraction;
    int64_t first_step;
} watch;

/* Its context is a watch, zeroed but for `quiet`. */
rap_observer watch_run;

#endif
