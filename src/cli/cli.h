/* The commands of the rapidity program, and what they share. */
#ifndef RAP_CLI_CLI_H
#define RAP_CLI_CLI_H

#include "rapidity/rapidity.h"

/* A command gets the words after its name. main prints its error once, and exits with its status.
 * Every rank runs the commands that use MPI, and prints only if is_root(). */
typedef rap_status command_function(int count, const char **words, rap_error *error);

command_function command_run, command_resume, command_check, command_exact, command_converge,
    command_status, command_bench, command_setups, command_keys;

bool is_root(void);

/* Writes the message and returns RAP_BAD_INPUT. */
rap_status refuse(rap_error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* A flag sets `given`; one with a `value` takes it as "--name VALUE" or "--name=VALUE". */
typedef struct {
    const char *name; /* with its dashes; NULL ends a list */
    bool *given;
    const char **value;
} flag;

/* Takes the flags out of `words`, and leaves the other words and their count. */
rap_status take_flags(const flag *flags, int *count, const char **words, rap_error *error);

/* A whole number from 1 to INT_MAX, given for the flag `name`. */
rap_status parse_count(const char *name, const char *text, int *number, rap_error *error);

/* Up to `most` of them, with commas between. */
rap_status parse_counts(const char *name, const char *list, int most, int *numbers, int *count,
                        rap_error *error);

/* Collective. Loads the words SETUP [section.key=value ...]. */
rap_status load_setup(int count, const char **words, rap_setup **setup, rap_error *error);

enum { AXES = 3 };

/* In all of the mesh. */
double cells_of(const rap_setup *setup);

/* 64 x 32, with a count for each of the setup's axes. */
void print_counts(const rap_setup *setup, const int counts[AXES]);

/* "nx": 64, "ny": 32, for the prefix "n". */
void print_json_counts(const rap_setup *setup, const char *prefix, const int counts[AXES]);

#endif
