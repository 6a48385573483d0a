/* The faults found in a setup, gathered so that they can be reported at once. */
#ifndef RAP_SETUP_FAULTS_H
#define RAP_SETUP_FAULTS_H

#include "base/error.h"

#include <limits.h>
#include <stdbool.h>

/* Places other than a line of the file. */
enum { LINE_NONE = INT_MAX - 1, LINE_OVERRIDE = INT_MAX };

enum { FAULT_SIZE = 512, FAULTS_KEPT = 100 };

typedef struct {
    int count;
    bool out_of_memory;
    /* The earliest ones, in the order of their lines. */
    struct {
        int line;
        char text[FAULT_SIZE];
    } kept[FAULTS_KEPT];
} faults;

void fault(faults *f, int line, const char *format, ...) __attribute__((format(printf, 3, 4)));

/* Notes a failed allocation, and passes the pointer on. */
void *fault_if_null(faults *f, void *allocated);

/* RAP_OK if there are none. Otherwise a line "label:line: text" for each. */
rap_status faults_report(const faults *f, const char *label, rap_error *error);

/* Writes the message of a single fault, and returns RAP_BAD_INPUT. */
rap_status fault_report(const char *label, int line, const char *text, rap_error *error);

#endif
