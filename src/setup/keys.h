/* The table of keys, from which come validation, the resolved text and the reference. */
#ifndef RAP_SETUP_KEYS_H
#define RAP_SETUP_KEYS_H

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    KEY_NUMBER,   /* double */
    KEY_INTEGER,  /* int */
    KEY_COUNT,    /* int64_t */
    KEY_DURATION, /* double: seconds, or hh:mm:ss */
    KEY_TIMES,    /* numbers between commas, or a word */
    KEY_SPACING,  /* a number that varies along one axis, or a word */
    KEY_FIELD,    /* a number that may vary with position and time */
    KEY_CHOICE,   /* a formula that picks a state or a kind of boundary */
    KEY_WORD,     /* an enum: the position in `words` */
    KEY_SWITCH,   /* bool */
    KEY_PATH,     /* char *, owned by the setup */
    KEY_STATE,    /* the name of a state */
    KEY_NAMES,    /* a list of new names */
    KEY_MEASURE,  /* a formula in integral(), largest(), least() or probe() */
    KEY_TABLE,    /* rows of numbers */
} key_type;

/* How a change of the value in time is measured against the step. */
typedef enum {
    SCALE_NONE,
    SCALE_RATIO,
    SCALE_VELOCITY,
    SCALE_FOUR_VELOCITY,
    SCALE_DEGREES
} key_scale;

/* One end of a range. */
typedef struct {
    enum { BOUND_NONE, BOUND_OPEN, BOUND_CLOSED } kind;
    double value;
} bound;

/* The part of a section's or key's name that the user picks. */
#define ANY_NAME "NAME"
#define STATE_SECTION "state." ANY_NAME
#define TABLE_SECTION "table." ANY_NAME

typedef struct {
    const char *section, *name;
    key_type type;
    bool may_change_on_resume;
    const char *help;
    const char *fallback; /* the default value */
    const char
        *otherwise; /* without a fallback: what leaving the key out means; NULL if required */
    bound low, high;
    /* Ends with NULL. Each holds the standard name, then others after |. */
    const char *const *words;
    size_t member;        /* where it goes in a setup; 0 if it is not stored there */
    const char *replaces; /* the key of its section that an override displaces */
    key_scale scale;
    bool is_of_z;    /* the resolved text leaves out its default unless the mesh extends along z */
    bool takes_flow; /* its formula may use rho, p and the other names of flow.c */
} key;

/* Section by section. Ends with an entry whose section is NULL. */
extern const key keys[];

/* If the name fits the pattern, the part that stands for ANY_NAME (or ""); else NULL. */
const char *key_pattern_match(const char *pattern, const char *name);

/* Whether the key may stand in the section. [initial] takes the keys of a state, too. */
bool key_belongs_in(const key *k, const char *section);
const key *key_find(const char *section, const char *name);

bool key_takes_formula(const key *k);
/* Not if the value is one of the key's words, whatever names the setup defines. */
bool key_reads_as_formula(const key *k, const char *value);
bool key_may_vary(const key *k);
bool key_admits(const key *k, double value);

/* The position of a word, in which spaces, hyphens and underscores do not count; -1 if unknown. */
int key_word_index(const key *k, const char *typed);

typedef struct {
    char text[96];
} key_phrase;

key_phrase key_word(const key *k, int index);
/* Such as "above 1 and at most 2". */
key_phrase key_range(const key *k);
/* The type and the range. */
key_phrase key_values(const key *k);

#endif
