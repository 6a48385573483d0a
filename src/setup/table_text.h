/* A table of numbers under a header, read from text as people save it. */
#ifndef RAP_SETUP_TABLE_TEXT_H
#define RAP_SETUP_TABLE_TEXT_H

#include "base/error.h"
#include "setup/bounds.h"

typedef struct {
    int columns, rows; /* at least two of each; the first column rises */
    char names[MAX_COLUMNS][MAX_NAME + 1];
    double *values; /* row after row */
    int *lines;     /* on which each row stood */
} number_table;

/* Reads decoded text, which it overwrites. A message begins with the line, if it has one. Free the
 * table also after a failure. */
rap_status table_read(char *text, number_table *t, rap_error *error);
void table_free(number_table *t);

/* On one line, with | for the line ends. The caller frees it; NULL without memory. */
char *table_write(const number_table *t);

#endif
