/* What this build offers. */
#include "grid/dmda.h"
#include "io/library.h"
#include "rapidity/rapidity.h"
#include "setup/reference.h"
#include "setup/shipped.h"
#include "solver/solver.h"

#include <stdlib.h>

/* Clang's version names it, and GCC's does not. */
#ifdef __clang__
#define COMPILER __VERSION__
#else
#define COMPILER "GCC " __VERSION__
#endif

const char *rap_version(void) {
    return RAP_VERSION;
}

/* MPICH's goes on for many lines, and has tabs. */
static void print_mpi(FILE *stream) {
    char text[MPI_MAX_LIBRARY_VERSION_STRING] = "";
    MPI_Get_library_version(text, &(int){0});
    (void)fputs("MPI: ", stream);
    for (const char *at = text + strspn(text, " \n"); *at && *at != '\n'; at++)
        (void)fputc(*at == '\t' ? ' ' : *at, stream);
    (void)fputc('\n', stream);
}

char *rap_build_text(void) {
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    if (!stream)
        return NULL;
    print_mpi(stream);
    io_print_library(stream);
    dmda_print_library(stream);
    (void)fputs("Compiler: " COMPILER "\nInstruction sets of this processor:", stream);
    for (int index = 0; rap_simd_available(index); index++)
        (void)fprintf(stream, " %s", rap_simd_available(index));
    (void)fputc('\n', stream);
    if (fclose(stream) == 0)
        return text;
    free(text);
    return NULL;
}

const char *rap_shipped_setup(int index, const char **summary) {
    for (int k = 0; shipped_setups[k].name; k++) {
        if (k != index)
            continue;
        if (summary)
            *summary = shipped_setups[k].summary;
        return shipped_setups[k].name;
    }
    return NULL;
}

const char *rap_shipped_text(int index) {
    return rap_shipped_setup(index, NULL) ? shipped_setups[index].text : NULL;
}

char *rap_key_reference(bool markdown) {
    return key_reference(markdown ? REFERENCE_MARKDOWN : REFERENCE_PLAIN);
}

const char *rap_simd_available(int index) {
    return index < 0 ? NULL : solver_simd_available(index);
}
