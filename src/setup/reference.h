/* The table of keys, for people to read. */
#ifndef RAP_SETUP_REFERENCE_H
#define RAP_SETUP_REFERENCE_H

typedef enum { REFERENCE_PLAIN, REFERENCE_MARKDOWN } reference_style;

/* Every key, ready to print. The caller frees it; NULL if memory runs out. */
char *key_reference(reference_style style);

#endif
