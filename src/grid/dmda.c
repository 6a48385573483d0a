#include "grid/dmda.h"

#include <stdlib.h>
#include <string.h>

#define PETSC_SKIP_COMPLEX
#include <petscdmda.h>

_Static_assert(sizeof(PetscScalar) == sizeof(double), "PETSc must be built for real doubles");

struct dmda_line {
    MPI_Comm comm;
    DM dm;
    Vec owned, ghosted;
    ptrdiff_t buffer_length;
    double *outgoing, *incoming; /* the arrays behind the two Vecs */
    ptrdiff_t upper_ghost;       /* in buffers from `incoming` */
};

/* PETSc is one per process, so this is too. */
static struct {
    int users;
    bool started_here;
    MPI_Comm world, host_world;
} library;

void dmda_print_library(FILE *stream) {
    PetscInt major = 0;
    PetscInt minor = 0;
    PetscInt subminor = 0;
    (void)PetscGetVersionNumber(&major, &minor, &subminor, NULL);
    (void)fprintf(stream, "PETSc: %d.%d.%d, with %d-bit indices\n", (int)major, (int)minor,
                  (int)subminor, (int)(8 * sizeof(PetscInt)));
}

int64_t dmda_most_points(void) {
    return sizeof(PetscInt) < sizeof(int64_t) ? INT32_MAX : INT64_MAX;
}

static rap_status petsc_status(PetscErrorCode code, const char *task, rap_error *error) {
    if (code == 0)
        return RAP_OK;
    const char *text = NULL;
    (void)PetscErrorMessage(code, &text, NULL);
    return FAIL(error, RAP_FAILED, "PETSc could not %s: %s (code %d)", task,
                text ? text : "unknown error", (int)code);
}

/* Runs `call` unless an earlier one failed. */
#define THEN(code, call) ((code) = (code) ? (code) : (call))

/* PETSc takes options from these variables whatever its arguments say, so they are hidden. */
static PetscErrorCode initialize_without_options(void) {
    static const char *const variables[] = {"PETSC_OPTIONS", "PETSC_OPTIONS_YAML"};
    static char *arguments[] = {"rapidity", "-skip_petscrc", "-no_signal_handler", NULL};
    enum { VARIABLES = sizeof variables / sizeof *variables };
    char *values[VARIABLES];
    for (int k = 0; k < VARIABLES; k++) {
        const char *value = getenv(variables[k]);
        values[k] = value ? strdup(value) : NULL;
        (void)unsetenv(variables[k]);
    }
    int count = sizeof arguments / sizeof *arguments - 1;
    char **list = arguments;
    const PetscErrorCode code = PetscInitialize(&count, &list, NULL, NULL);
    for (int k = 0; k < VARIABLES; k++) {
        if (values[k])
            (void)setenv(variables[k], values[k], 1);
        free(values[k]);
    }
    return code;
}

static void restore_world(void) {
    PETSC_COMM_WORLD = library.host_world;
    MPI_Comm_free(&library.world);
    library.started_here = false;
}

/* PETSc's world is this process alone, so starting and ending it waits for no other rank. */
rap_status dmda_acquire(rap_error *error) {
    PetscBool running = PETSC_FALSE;
    PetscErrorCode code = PetscInitialized(&running);
    if (!running) {
        library.host_world = PETSC_COMM_WORLD;
        MPI_Comm_dup(MPI_COMM_SELF, &library.world);
        PETSC_COMM_WORLD = library.world;
        library.started_here = true;
        THEN(code, initialize_without_options());
        THEN(code, PetscPushErrorHandler(PetscReturnErrorHandler, NULL));
        if (code)
            restore_world();
    }
    library.users += code == 0;
    return petsc_status(code, "start", error);
}

void dmda_release(void) {
    if (--library.users > 0 || !library.started_here)
        return;
    (void)PetscPopErrorHandler();
    (void)PetscFinalize();
    restore_world();
}

/* Until leave_private, a host program's options and error handler do not apply. */
static PetscErrorCode enter_private(PetscOptions *empty) {
    PetscErrorCode code = PetscPushErrorHandler(PetscReturnErrorHandler, NULL);
    THEN(code, PetscOptionsCreate(empty));
    THEN(code, PetscOptionsPush(*empty));
    return code;
}

static void leave_private(PetscOptions empty) {
    if (empty) {
        (void)PetscOptionsPop();
        (void)PetscOptionsDestroy(&empty);
    }
    (void)PetscPopErrorHandler();
}

rap_status dmda_split(MPI_Comm comm, const mesh *m, const partition *cuts, patch *own,
                      rap_error *error) {
    PetscInt first[AXES] = {0};
    PetscInt cells[AXES];
    PetscInt counts[AXES];
    PetscInt *widths[AXES] = {NULL};
    PetscOptions empty = NULL;
    DM dm = NULL;
    PetscErrorCode code = enter_private(&empty);
    for (axis a = AXIS_X; a < AXES; a++) {
        cells[a] = m->cells[a];
        counts[a] = cuts->ranks[a];
        THEN(code, PetscMalloc1(counts[a], &widths[a]));
        const int *cut = cuts->cuts + partition_first_cut(cuts, a);
        for (int k = 0; code == 0 && k < cuts->ranks[a]; k++)
            widths[a][k] = cut[k + 1] - cut[k];
    }
    THEN(code, DMDACreate(comm, &dm));
    THEN(code, DMSetDimension(dm, AXES));
    THEN(code, DMDASetSizes(dm, cells[0], cells[1], cells[2]));
    THEN(code, DMDASetNumProcs(dm, counts[0], counts[1], counts[2]));
    THEN(code, DMDASetOwnershipRanges(dm, widths[0], widths[1], widths[2]));
    THEN(code, DMDASetDof(dm, 1));
    THEN(code, DMDASetStencilWidth(dm, 0));
    THEN(code, DMSetUp(dm));
    THEN(code,
         DMDAGetCorners(dm, &first[0], &first[1], &first[2], &cells[0], &cells[1], &cells[2]));
    (void)DMDestroy(&dm);
    leave_private(empty);
    for (axis a = AXIS_X; a < AXES; a++) {
        (void)PetscFree(widths[a]);
        own->first[a] = (int)first[a];
        own->cells[a] = (int)cells[a];
    }
    return petsc_status(code, "split the mesh", error);
}

/* The array of a plain Vec stays where it is for the Vec's life. */
static PetscErrorCode find_array(Vec vector, double **array) {
    PetscScalar *borrowed = NULL;
    PetscErrorCode code = VecGetArray(vector, &borrowed);
    *array = borrowed;
    THEN(code, VecRestoreArray(vector, &borrowed));
    return code;
}

static PetscErrorCode set_up_line(dmda_line *line, bool periodic) {
    int ranks = 0;
    MPI_Comm_size(line->comm, &ranks);
    PetscInt points = 0;
    PetscErrorCode code =
        DMDACreate1d(line->comm, periodic ? DM_BOUNDARY_PERIODIC : DM_BOUNDARY_NONE, 2 * ranks,
                     (PetscInt)line->buffer_length, 1, NULL, &line->dm);
    THEN(code, DMSetUp(line->dm));
    THEN(code, DMDAGetGhostCorners(line->dm, NULL, NULL, NULL, &points, NULL, NULL));
    line->upper_ghost = points - 1;
    THEN(code, DMCreateGlobalVector(line->dm, &line->owned));
    THEN(code, DMCreateLocalVector(line->dm, &line->ghosted));
    THEN(code, find_array(line->owned, &line->outgoing));
    THEN(code, find_array(line->ghosted, &line->incoming));
    /* The first exchange allocates PETSc's buffers. */
    THEN(code, DMGlobalToLocal(line->dm, line->owned, INSERT_VALUES, line->ghosted));
    return code;
}

rap_status dmda_line_new(MPI_Comm comm, int buffer_length, bool periodic, dmda_line **result,
                         rap_error *error) {
    dmda_line *line = *result = malloc(sizeof *line);
    if (!line) {
        MPI_Comm_free(&comm);
        return FAIL(error, RAP_FAILED, "out of memory for the ghost exchange");
    }
    *line = (dmda_line){.comm = comm, .buffer_length = buffer_length};
    PetscOptions empty = NULL;
    PetscErrorCode code = enter_private(&empty);
    THEN(code, set_up_line(line, periodic));
    leave_private(empty);
    return petsc_status(code, "set up the ghost exchange", error);
}

void dmda_line_free(dmda_line *line) {
    if (!line)
        return;
    (void)VecDestroy(&line->owned);
    (void)VecDestroy(&line->ghosted);
    (void)DMDestroy(&line->dm);
    MPI_Comm_free(&line->comm);
    free(line);
}

double *dmda_line_outgoing(const dmda_line *line, bool upper) {
    return line->outgoing + (upper ? line->buffer_length : 0);
}

const double *dmda_line_incoming(const dmda_line *line, bool upper) {
    return line->incoming + (upper ? line->upper_ghost * line->buffer_length : 0);
}

rap_status dmda_line_begin(dmda_line *line, rap_error *error) {
    return petsc_status(DMGlobalToLocalBegin(line->dm, line->owned, INSERT_VALUES, line->ghosted),
                        "send ghost cells", error);
}

rap_status dmda_line_end(dmda_line *line, rap_error *error) {
    return petsc_status(DMGlobalToLocalEnd(line->dm, line->owned, INSERT_VALUES, line->ghosted),
                        "receive ghost cells", error);
}
