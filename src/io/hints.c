#include "io/hints.h"

#include "io/root.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define VARIABLE "RAPIDITY_MPIIO_HINTS"

enum { MOST_BYTES = 2048 };

static rap_status read_variable(char words[MOST_BYTES], rap_error *error) {
    const char *value = getenv(VARIABLE);
    return snprintf(words, MOST_BYTES, "%s", value ? value : "") < MOST_BYTES
               ? RAP_OK
               : FAIL(error, RAP_BAD_INPUT, VARIABLE " is longer than %d bytes", MOST_BYTES - 1);
}

static rap_status add_hint(MPI_Info hints, char *word, rap_error *error) {
    char *sign = strchr(word, '=');
    if (!sign || sign == word || !sign[1] || strchr(sign + 1, '='))
        return FAIL(error, RAP_BAD_INPUT,
                    VARIABLE ": \"%s\" is not NAME=VALUE; part hints by spaces, as in "
                             "\"striping_factor=8 cb_nodes=8\"",
                    word);
    if (sign - word >= MPI_MAX_INFO_KEY || strlen(sign + 1) >= MPI_MAX_INFO_VAL)
        return FAIL(error, RAP_BAD_INPUT, VARIABLE ": \"%s\" is too long for this MPI", word);
    *sign = '\0';
    MPI_Info_set(hints, word, sign + 1);
    return RAP_OK;
}

static rap_status add_hints(MPI_Info hints, char *words, rap_error *error) {
    static const char spaces[] = " \t\n";
    char *rest = NULL;
    for (char *word = strtok_r(words, spaces, &rest); word; word = strtok_r(NULL, spaces, &rest))
        TRY(add_hint(hints, word, error));
    return RAP_OK;
}

rap_status hints_new(MPI_Comm comm, MPI_Info *hints, rap_error *error) {
    char words[MOST_BYTES] = "";
    TRY(ON_ROOT(comm, read_variable(words, error), error));
    MPI_Bcast(words, sizeof words, MPI_CHAR, 0, comm);
    MPI_Info_create(hints);
    /* ROMIO's data sieving takes locks, and aborts on a file system that has none. */
    MPI_Info_set(*hints, "romio_ds_write", "disable");
    const rap_status status = add_hints(*hints, words, error);
    if (status != RAP_OK)
        MPI_Info_free(hints);
    return status;
}

rap_status hints_check(MPI_Comm comm, rap_error *error) {
    MPI_Info hints = MPI_INFO_NULL;
    TRY(hints_new(comm, &hints, error));
    MPI_Info_free(&hints);
    return RAP_OK;
}
