#include "io/folder.h"

#include "io/text_file.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static const struct {
    const char *start;
    int digits;
} names[FILE_KINDS] = {
    [FILE_CHECKPOINT] = {.start = "checkpoint_", .digits = 8},
    [FILE_SNAPSHOT] = {.start = "snapshot_", .digits = 4},
    [FILE_LAST_GOOD] = {.start = "last_good.h5"},
    [FILE_SERIES] = {.start = "snapshots.xmf"},
    [FILE_SERIES_MESH] = {.start = "snapshots_mesh.h5"},
    [FILE_HISTORY] = {.start = "history.csv"},
    [FILE_SUMMARY] = {.start = "summary.json"},
};

path folder_path(const char *folder, file_kind kind, int64_t number) {
    const char *start = names[kind].start;
    const path name = names[kind].digits
                          ? path_of("%s%0*" PRId64 ".h5", start, names[kind].digits, number)
                          : path_of("%s", start);
    return folder ? path_in(folder, name.text) : name;
}

bool run_file_parse(const char *name, run_file *file) {
    for (file_kind kind = 0; kind < FILE_KINDS; kind++) {
        const size_t start = strlen(names[kind].start);
        if (strncmp(name, names[kind].start, start) != 0 || name[start] == '-')
            continue;
        *file = (run_file){.kind = kind, .number = strtoll(name + start, NULL, 10)};
        const path whole = folder_path(NULL, kind, file->number);
        const size_t length = strlen(whole.text);
        if (strncmp(name, whole.text, length) != 0)
            return false;
        const char *rest = name + length;
        /* MPI-IO may leave files of its own, named after the one that it was writing. */
        if (strncmp(rest, ".tmp", 4) == 0 && isdigit((unsigned char)rest[4]))
            file->condition = FILE_UNFINISHED;
        else if (kind == FILE_CHECKPOINT && strcmp(rest, ".damaged") == 0)
            file->condition = FILE_DAMAGED;
        else if (*rest)
            return false;
        return snprintf(file->name, sizeof file->name, "%s", name) < (int)sizeof file->name;
    }
    return false;
}

static int by_kind_then_newest(const void *first, const void *second) {
    const run_file *a = first;
    const run_file *b = second;
    if (a->kind != b->kind)
        return a->kind < b->kind ? -1 : 1;
    return (a->number < b->number) - (a->number > b->number);
}

typedef struct {
    run_file *files; /* in the order of their kinds, and the highest number first */
    size_t count;
} listing;

static rap_status folder_list(const char *folder, listing *list, rap_error *error) {
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, NULL, NULL);
    if (count < 0)
        return file_failure("read the folder", folder, error);
    *list = (listing){.files = calloc((size_t)count + 1, sizeof(run_file))};
    for (int k = 0; k < count; k++) {
        if (list->files && run_file_parse(entries[k]->d_name, &list->files[list->count]))
            list->count++;
        free(entries[k]);
    }
    free(entries);
    if (!list->files)
        return FAIL(error, RAP_FAILED, "out of memory");
    qsort(list->files, list->count, sizeof(run_file), by_kind_then_newest);
    return RAP_OK;
}

rap_status folder_newest(const char *folder, file_kind kind, int64_t below, int64_t *number,
                         rap_error *error) {
    listing list = {0};
    TRY(folder_list(folder, &list, error));
    *number = -1;
    for (const run_file *f = list.files; *number < 0 && f < list.files + list.count; f++)
        if (f->kind == kind && f->condition == FILE_WHOLE && f->number < below)
            *number = f->number;
    free(list.files);
    return RAP_OK;
}

rap_status folder_holds_run(const char *folder, bool *holds, rap_error *error) {
    listing list = {0};
    TRY(folder_list(folder, &list, error));
    *holds = false;
    for (size_t k = 0; k < list.count; k++)
        *holds |= list.files[k].condition != FILE_UNFINISHED;
    free(list.files);
    return RAP_OK;
}

typedef rap_status file_action(const run_file *f, const char *file, void *context,
                               rap_error *error);

/* Checkpoints come first and newest first, so a run that is killed in the middle of removing files
 * leaves no checkpoint without its snapshots. */
static rap_status for_each_file(const char *folder, file_action *act, void *context,
                                rap_error *error) {
    listing list = {0};
    TRY(folder_list(folder, &list, error));
    rap_status status = RAP_OK;
    for (size_t k = 0; status == RAP_OK && k < list.count; k++) {
        const path file = path_in(folder, list.files[k].name);
        status = act(&list.files[k], file.text, context, error);
    }
    free(list.files);
    return status;
}

static rap_status remove_any(const run_file *f, const char *file, void *context, rap_error *error) {
    (void)f;
    (void)context;
    return file_remove(file, error);
}

/* The summary goes first, so that a folder in the midst of change never reads as finished. */
static rap_status remove_summary(const char *folder, rap_error *error) {
    const path summary = folder_path(folder, FILE_SUMMARY, 0);
    return file_remove(summary.text, error);
}

rap_status folder_clear(const char *folder, rap_error *error) {
    TRY(remove_summary(folder, error));
    return for_each_file(folder, remove_any, NULL, error);
}

static rap_status remove_surplus(const run_file *f, const char *file, void *context,
                                 rap_error *error) {
    int *keep = context;
    if (f->kind != FILE_CHECKPOINT || f->condition != FILE_WHOLE || (*keep)-- > 0)
        return RAP_OK;
    return file_remove(file, error);
}

rap_status folder_keep_checkpoints(const char *folder, int keep, rap_error *error) {
    return for_each_file(folder, remove_surplus, &keep, error);
}

typedef struct {
    int64_t step, snapshots;
    const path *superseded;
} rewinding;

static rap_status rewind_file(const run_file *f, const char *file, void *context,
                              rap_error *error) {
    const rewinding *to = context;
    if (f->condition == FILE_UNFINISHED)
        return file_remove(file, error);
    const bool later = f->kind == FILE_LAST_GOOD ||
                       (f->kind == FILE_CHECKPOINT && f->number > to->step) ||
                       (f->kind == FILE_SNAPSHOT && f->number >= to->snapshots);
    if (!later || f->condition == FILE_DAMAGED)
        return RAP_OK;
    if (!to->superseded && f->kind != FILE_CHECKPOINT)
        return file_remove(file, error);
    const path aside =
        to->superseded ? path_in(to->superseded->text, f->name) : path_of("%s.damaged", file);
    return rename(file, aside.text) == 0 ? RAP_OK : file_failure("move", file, error);
}

static rap_status make_superseded(const char *folder, path *superseded, rap_error *error) {
    for (int number = 1;; number++) {
        const path name = path_of("superseded_%d", number);
        *superseded = path_in(folder, name.text);
        if (mkdir(superseded->text, 0777) == 0)
            break;
        if (errno != EEXIST)
            return file_failure("make the folder", superseded->text, error);
    }
    for (file_kind kind = FILE_SERIES; kind <= FILE_SUMMARY; kind++) {
        const path file = folder_path(folder, kind, 0);
        const path copy = folder_path(superseded->text, kind, 0);
        if (file_exists(file.text))
            TRY(file_copy(file.text, copy.text, error));
    }
    return RAP_OK;
}

rap_status folder_rewind(const char *folder, int64_t step, int64_t snapshots, path *superseded,
                         rap_error *error) {
    if (superseded)
        TRY(make_superseded(folder, superseded, error));
    TRY(remove_summary(folder, error));
    return for_each_file(
        folder, rewind_file,
        &(rewinding){.step = step, .snapshots = snapshots, .superseded = superseded}, error);
}
