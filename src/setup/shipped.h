/* The files of setups/, built into the library so that their names work from any folder. */
#ifndef RAP_SETUP_SHIPPED_H
#define RAP_SETUP_SHIPPED_H

typedef struct {
    const char *name;
    const char *summary; /* the first line of the header comment */
    const char *text;
} shipped_setup;

/* Ends with an entry whose name is NULL. */
extern const shipped_setup shipped_setups[];

#endif
