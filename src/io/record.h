/* history.csv and summary.json: named values as text. On the calling rank alone. */
#ifndef RAP_IO_RECORD_H
#define RAP_IO_RECORD_H

#include "base/error.h"

#include <stdbool.h>
#include <stdint.h>

/* A NULL name ends a list. A group is a list within a list. */
typedef struct item {
    const char *name;
    enum { ITEM_NUMBER, ITEM_COUNT, ITEM_TEXT, ITEM_GROUP } type;
    union {
        double number;
        int64_t count;
        const char *text;
        const struct item *group;
    };
} item;

#define NUMBER_ITEM(key, value) ((item){.name = (key), .type = ITEM_NUMBER, .number = (value)})
#define COUNT_ITEM(key, value) ((item){.name = (key), .type = ITEM_COUNT, .count = (value)})
#define TEXT_ITEM(key, value) ((item){.name = (key), .type = ITEM_TEXT, .text = (value)})
#define GROUP_ITEM(key, value) ((item){.name = (key), .type = ITEM_GROUP, .group = (value)})

enum { MOST_COLUMNS = 256 };

/* A row holds numbers and counts, the step first. A new file gets the names as its header. */
rap_status history_append(const char *folder, const item *row, rap_error *error);
/* Drops the rows after `step`, and a last line that was cut short. The columns are matched by name:
 * the history gains as nan those that it lacks, and loses any others. */
rap_status history_rewind(const char *folder, const item *columns, int64_t step, rap_error *error);
/* False if that would also drop a column, or lines from before the row of `step`. */
rap_status history_is_intact(const char *folder, const item *columns, int64_t step, bool *intact,
                             rap_error *error);
rap_status history_sync(const char *folder, rap_error *error);

/* Groups go one deep. */
rap_status summary_write(const char *folder, const item *items, rap_error *error);

/* What a summary says of the run's end. False if there is no summary, or it lacks one of these. */
typedef struct {
    char status[16];
    double time;
    int64_t steps;
} summary_outcome;
bool summary_read(const char *folder, summary_outcome *outcome);

#endif
