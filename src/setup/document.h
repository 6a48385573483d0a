/* The keys that a file and its overrides give, with their values still as text. */
#ifndef RAP_SETUP_DOCUMENT_H
#define RAP_SETUP_DOCUMENT_H

#include "setup/bounds.h"
#include "setup/faults.h"
#include "setup/keys.h"

typedef struct {
    const key *key;
    char section[NAME_SIZE], name[NAME_SIZE];
    char *value; /* in its standard spelling; NULL if it was refused */
    int line;
    bool is_new; /* an override that replaced nothing in the file */
} entry;

typedef struct {
    int count;
    entry *entries;
    bool is_cut_short; /* a limit was passed, and the rest was dropped */
} document;

/* Reads decoded text (see base/text.h), which it overwrites. */
void document_read(document *d, char *text, faults *f);
void document_override(document *d, int count, const char *const *overrides, faults *f);
void document_free(document *d);

/* Adding and removing entries moves the others. */
entry *document_find(const document *d, const char *section, const char *name);
/* The value, which it may overwrite, has no quotes or comment left; NULL if already refused. */
entry *document_add(document *d, const key *k, const char *section, const char *name, char *value,
                    int line, faults *f);
void document_remove(document *d, entry *e);
/* Does nothing if the key is there. */
void document_default(document *d, const char *section, const char *name, const char *value,
                      faults *f);

/* Everything but [parallel], in the order of the table of keys. The defaults of the keys of z are
 * written only for three dimensions. The caller frees it. */
char *document_write(const document *d, bool is_3d);

#endif
