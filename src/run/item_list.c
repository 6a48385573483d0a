#include "run/item_list.h"

#include <stdio.h>

void item_list_add(item_list *list, const item *more) {
    for (; more->name; more++)
        list->items[list->count++] = *more;
}

const char *item_name(item_list *list, const char *prefix, const char *suffix) {
    field_name *name = &list->names[list->count];
    (void)snprintf(name->text, sizeof name->text, "%s%s", prefix, suffix);
    return name->text;
}
