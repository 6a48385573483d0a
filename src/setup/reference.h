/* The table of keys, for people to read. */
#ifndef RAP_SETUP_REFERENCE_H
#define RAP_SETUP_REFERENCE_H

#include <stdbool.h>

typedef struct {
    const char *section; /* "state.NAME" for the keys of a state */
    const char *name;    /* holds NAME where the user picks the name */
    const char *help;
    char values[96];      /* the type and its range, in words */
    const char *fallback; /* the default, in words where it is not a value */
    bool may_change_on_resume;
} key_description;

/* Keys come section by section. False past the last. */
bool key_describe(int index, key_description *description);

typedef enum { REFERENCE_PLAIN, REFERENCE_MARKDOWN } reference_style;

/* Every key, ready to print. The caller frees it; NULL if memory runs out. */
char *key_reference(reference_style style);

#endif
