/* Finding the name that a mistyped word was meant to be. */
#ifndef RAP_SETUP_SUGGEST_H
#define RAP_SETUP_SUGGEST_H

/* Start from (suggestion){.word = ...}, offer every valid name, then print `hint`. */
typedef struct {
    const char *word;
    int distance;
    char hint[128]; /* `; did you mean "gamma"?`, or empty while no name is near */
} suggestion;

void suggestion_offer(suggestion *s, const char *name);

#endif
