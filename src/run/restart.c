#include "run/restart.h"

#include "io/record.h"
#include "run/saved_state.h"

#include <ctype.h>
#include <stdlib.h>

static double *lend(void *context, int index) {
    return solver_read(context, checkpoint_quantity(index));
}

rap_status restart_save(run *r, rap_error *error) {
    const setup *s = r->setup;
    if (!s->checkpoint.enabled)
        return RAP_OK;
    saved_state state = {.progress = solver_reduce_progress(r->solver), .marks = r->marks};
    (void)snprintf(state.simd, sizeof state.simd, "%s", solver_simd(r->solver));
    saved_state_name(&state, s);
    const path file = folder_path(s->output.dir, FILE_CHECKPOINT, state.progress.step);
    TRY(run_confirm_folder(r, error));
    /* A checkpoint vouches for the rows before it. */
    TRY(ON_ROOT(r->comm, history_sync(s->output.dir, error), error));
    TRY(checkpoint_write(r->simulation->grid, s, file.text, state.groups,
                         (field_lender){.lend = lend, .context = r->solver}, error));
    return ON_ROOT(r->comm, folder_keep_checkpoints(s->output.dir, s->checkpoint.keep, error),
                   error);
}

rap_status restart_check_setup(const setup *s, const char *file, char *text, origin *from,
                               rap_error *error) {
    path label = path_of("%s", file);
    setup *stored = NULL;
    TRY(setup_parse(&(setup_source){.label = label.text, .bytes = text, .size = strlen(text)}, 0,
                    NULL, &stored, error));
    from->gains_safeguards = s->scheme.safeguards && !setup_gives(stored, "scheme", "safeguards");
    from->end_moved =
        stored->time.end != s->time.end || stored->time.max_steps != s->time.max_steps;
    const rap_status status = setup_check_resume(stored, s, error);
    setup_free(stored);
    return status;
}

/* A walk through a folder's checkpoints, newest first, or over a single file. */
typedef struct {
    bool in_folder;
    int64_t number;
    path file;
    int64_t version;
    bool damaged; /* this file is of no use, but an older one may be */
    int tried;
} search;

/* On rank 0. Leaves the file's name empty past the last. */
static rap_status next_file(const char *place, search *at, rap_error *error) {
    const bool first = at->tried++ == 0;
    at->in_folder = is_folder(place);
    at->file = path_of("%s", first && !at->in_folder ? place : "");
    if (!at->in_folder)
        return RAP_OK;
    TRY(folder_newest(place, FILE_CHECKPOINT, first ? INT64_MAX : at->number, &at->number, error));
    if (at->number >= 0)
        at->file = folder_path(place, FILE_CHECKPOINT, at->number);
    return RAP_OK;
}

/* On rank 0. */
static rap_status read_setup(search *at, char **text, rap_error *error) {
    const rap_status status = checkpoint_read_setup(at->file.text, text, &at->version, error);
    at->damaged = status != RAP_OK && at->version <= FORMAT_VERSION;
    return status;
}

/* On rank 0. */
static rap_status compare_setup(const run *r, search *at, origin *from, rap_error *error) {
    char *text = NULL;
    TRY(read_setup(at, &text, error));
    const rap_status status = restart_check_setup(r->setup, at->file.text, text, from, error);
    free(text);
    return status;
}

typedef struct {
    checkpoint checkpoint;
    bool damaged;
} field_source;

static rap_status read_field(void *context, quantity what, double *values, rap_error *error) {
    field_source *source = context;
    const int index = field_of_quantity(checkpoint_quantity, what);
    const rap_status status = checkpoint_read(&source->checkpoint, index, values, error);
    source->damaged = status != RAP_OK;
    return status;
}

static rap_status load_file(run *r, search *at, origin *from, rap_error *error) {
    rap_status status = ON_ROOT(r->comm, compare_setup(r, at, from, error), error);
    MPI_Bcast(&at->damaged, 1, MPI_C_BOOL, 0, r->comm);
    MPI_Bcast(from, sizeof *from, MPI_BYTE, 0, r->comm);
    TRY(status);

    saved_state state = {0};
    saved_state_name(&state, r->setup);
    field_source source = {0};
    status = checkpoint_open(r->simulation->grid, r->setup, at->file.text, state.groups,
                             &source.checkpoint, error);
    at->damaged = status == RAP_BAD_INPUT;
    TRY(status);
    from->lacks_inflow = state.lacks_inflow;
    if (state.lacks_inflow)
        state.progress.inflow_since = state.progress.time;
    status = solver_restore(r->solver, &state.progress, read_field, &source, error);
    reader_close(&source.checkpoint.file);
    at->damaged = source.damaged;
    TRY(status);

    r->marks = state.marks;
    from->file = at->file;
    if (strcmp(state.simd, solver_simd(r->solver)) != 0)
        run_tell(r, RAP_EVENT_WARNING,
                 "%s was written with %s and this run uses %s, so the last bits may differ from "
                 "those of an unbroken run",
                 at->file.text, state.simd, solver_simd(r->solver));
    return RAP_OK;
}

static rap_status none_is_good(const char *folder, const char *faults, rap_error *error) {
    return FAIL(error, RAP_BAD_INPUT,
                "%sno checkpoint in %s is good; `rapidity run --overwrite` starts again", faults,
                folder);
}

rap_status restart_load(run *r, const char *checkpoint_or_folder, origin *from, rap_error *error) {
    *from = (origin){0};
    for (search at = {0};;) {
        TRY(ON_ROOT(r->comm, next_file(checkpoint_or_folder, &at, error), error));
        MPI_Bcast(&at, sizeof at, MPI_BYTE, 0, r->comm);
        if (!at.file.text[0])
            return at.tried == 1 ? RAP_OK : none_is_good(checkpoint_or_folder, "", error);
        const rap_status status = load_file(r, &at, from, error);
        if (status == RAP_OK || !at.damaged || !at.in_folder)
            return status;
        from->fell_back = true;
        run_tell(r, RAP_EVENT_WARNING, "%s; looking for an earlier checkpoint", error->message);
    }
}

/* On rank 0. Damaged files are passed over in silence: restart_load meets them again. */
static rap_status find_setup(const char *place, search *at, char **text, rap_error *error) {
    rap_error faults = {.message = ""};
    for (;;) {
        TRY(next_file(place, at, error));
        if (!at->file.text[0] && at->tried > 1)
            return none_is_good(place, faults.message, error);
        if (!at->file.text[0])
            return FAIL(error, RAP_BAD_INPUT,
                        "\"%s\" holds no checkpoint; `rapidity run SETUP --resume` starts a run "
                        "that has none",
                        place);
        const rap_status status = read_setup(at, text, error);
        if (status == RAP_OK || !at->damaged || !at->in_folder)
            return status;
        error_write(&faults, "%s%s\n", faults.message, error->message);
    }
}

int restart_velocities(MPI_Comm comm, const rap_setup *problem, const char *checkpoint_or_folder) {
    int velocities = problem->parsed->velocities;
    if (!problem->parsed->initial_file || (velocities == 3 && !problem->vz_from_file))
        return velocities;
    search at = {0};
    char *text = NULL;
    if (is_root_of(comm) &&
        find_setup(checkpoint_or_folder, &at, &text, &(rap_error){""}) == RAP_OK)
        velocities = format_velocities(at.version);
    free(text);
    MPI_Bcast(&velocities, 1, MPI_INT, 0, comm);
    return velocities;
}

rap_status restart_setup(MPI_Comm comm, const char *checkpoint_or_folder, int override_count,
                         const char *const *overrides, rap_setup **result, rap_error *error) {
    search at = {0};
    char *text = NULL;
    TRY(ON_ROOT(comm, find_setup(checkpoint_or_folder, &at, &text, error), error));
    MPI_Bcast(&at, sizeof at, MPI_BYTE, 0, comm);
    const path folder = path_parent(at.file.text);
    /* Quotes around a value are dropped, so a name that might begin with one is shielded. */
    const bool plain = isalnum((unsigned char)folder.text[0]) || strchr("/.", folder.text[0]);
    const path in_place = path_of("output.dir=%s%s", plain ? "" : "./", folder.text);
    const setup_source source = {
        .label = at.file.text, .bytes = text, .size = text ? strlen(text) : 0};
    rap_setup *stored = NULL;
    rap_status status =
        setup_share(comm, &source, 1, (const char *[]){in_place.text}, &stored, error);
    if (status == RAP_OK) {
        const setup_source resolved = setup_as_source(stored->parsed);
        status = setup_share(comm, &resolved, override_count, overrides, result, error);
    }
    rap_setup_free(stored);
    free(text);
    return status;
}
