/* Finding the name that a mistyped word was meant to be. */
#ifndef RAP_SETUP_SUGGEST_H
#define RAP_SETUP_SUGGEST_H

#include <stdbool.h>

/* Start from (suggestion){.word = ...}, offer every valid name, then print `hint`. */
typedef struct {
    const char *word;
    bool has_near;
    int distance;
    char hint[128]; /* `; did you mean "gamma"?`, or empty unless one name is the nearest */
} suggestion;

void suggestion_offer(suggestion *s, const char *name);

#endif
