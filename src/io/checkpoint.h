/* Checkpoints: the conserved variables, the setup, and whatever else a restart needs. */
#ifndef RAP_IO_CHECKPOINT_H
#define RAP_IO_CHECKPOINT_H

#include "io/reader.h"

/* Of all groups together, with their checksums. */
enum { CHECKPOINT_MAX_ATTRIBUTES = 40 };

/* Attributes under one checksum. What a released checksum covers can never change, so attributes
 * that come later form a new group. A NULL checksum ends a list. */
typedef struct {
    const char *checksum;
    const attribute *attributes;
    bool *absent; /* where reading says that the file is older than the group; NULL if none is */
} attribute_group;

/* Collective. The lender numbers its fields as checkpoint_field does. */
rap_status checkpoint_write(const grid *g, const setup *s, const char *file,
                            const attribute_group *state, field_lender lender, rap_error *error);

/* On this rank alone. The stored setup, to free, and the file's format version, which is 0 if it
 * has none. A refusal says what the file is instead. */
rap_status checkpoint_read_setup(const char *file, char **text, int64_t *version, rap_error *error);

typedef struct {
    reader file;
    const setup *setup;
    uint64_t checksums[CHECKPOINT_FIELDS + MAX_TRACERS];
} checkpoint;

/* Collective. Fills `state`, a list like the one written. Damage is RAP_BAD_INPUT, here and in
 * checkpoint_read. Close the checkpoint's `file` afterwards. */
rap_status checkpoint_open(const grid *g, const setup *s, const char *file,
                           const attribute_group *state, checkpoint *c, rap_error *error);
rap_status checkpoint_read(const checkpoint *c, int index, double *values, rap_error *error);

#endif
