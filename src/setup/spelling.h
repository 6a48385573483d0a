/* Checking how sections, keys and values are spelled. Names arrive as plain text (see base/text.h).
 */
#ifndef RAP_SETUP_SPELLING_H
#define RAP_SETUP_SPELLING_H

#include "setup/faults.h"
#include "setup/keys.h"

/* Each reports what is wrong with a name, and suggests a near one. */
bool section_is_valid(const char *section, int line, faults *f);
const key *key_if_valid(const char *section, const char *name, int line, faults *f);

/* The value in its standard spelling, which the caller frees. Overwrites what was typed.
 * A list of names comes back with ", " between them, and a duration in seconds. */
rap_status value_respell(const key *k, char *typed, char **value, rap_error *error);

#endif
