/* Bounds on a setup. They lie far above real use, and keep time, memory and stack bounded. */
#ifndef RAP_SETUP_BOUNDS_H
#define RAP_SETUP_BOUNDS_H

enum {
    MAX_FILE_BYTES = 1 << 20,
    MAX_ENTRIES = 1000, /* keys whose names or sections the user picks */
    MAX_NAME = 40,      /* characters */
    MAX_TOKENS = 1000,  /* numbers, names and signs in one formula */
    MAX_NESTING = 50,
    MAX_TABLE_BYTES = 4 << 20,
    MAX_TABLE_NUMBERS = 40000, /* which fit in MAX_FILE_BYTES with all their digits */
    MAX_COLUMNS = 200,
    /* Holds the longest full name, state.NAME.tracer.NAME. */
    NAME_SIZE = 2 * MAX_NAME + 24,
};

#endif
