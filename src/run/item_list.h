/* A history row or a summary, put together an item at a time. */
#ifndef RAP_RUN_ITEM_LIST_H
#define RAP_RUN_ITEM_LIST_H

#include "base/terms.h"
#include "io/contents.h"
#include "io/record.h"

/* The fixed items of either, and those that come with each tracer, measure and side. */
enum { MOST_ITEMS = 40 + MAX_TRACERS + MAX_MEASURES + 2 * SIDES + 2 * ACCOUNTS };
_Static_assert((int)MOST_ITEMS <= (int)MOST_COLUMNS, "a history cannot hold so many");

/* Starts as zeros, so that its items always end as a list does. It holds its own names: copy none.
 */
typedef struct {
    int count;
    item items[MOST_ITEMS + 1];
    field_name names[MOST_ITEMS];
} item_list;

void item_list_add(item_list *list, const item *more);
#define ADD_ITEMS(list, ...) item_list_add((list), (const item[]){__VA_ARGS__, {0}})

/* The two texts joined, as a name for the next item that lasts as long as the list. */
const char *item_name(item_list *list, const char *prefix, const char *suffix);

#endif
