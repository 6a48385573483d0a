/* Saving a run to a checkpoint, and bringing it back. Collective, unless a function says otherwise.
 */
#ifndef RAP_RUN_RESTART_H
#define RAP_RUN_RESTART_H

#include "run/run.h"

/* Writes a checkpoint, and then removes the oldest ones. */
rap_status restart_save(run *r, rap_error *error);

/* What a simulation was restored from. */
typedef struct {
    path file;             /* empty if the folder has no checkpoint */
    bool fell_back;        /* past a damaged checkpoint */
    bool end_moved;        /* the setup ends at another time or step than the stored one */
    bool gains_safeguards; /* the setup has them, and the stored one is from before them */
    bool lacks_inflow;     /* the mesh has open sides, and the checkpoint no record of them */
} origin;

/* From a checkpoint, or from the newest good one in a folder. */
rap_status restart_load(run *r, const char *checkpoint_or_folder, origin *from, rap_error *error);
/* The velocities to resume with. Where initial.file would decide, the checkpoint does instead,
 * since that file may be gone or changed. */
int restart_velocities(MPI_Comm comm, const rap_setup *problem, const char *checkpoint_or_folder);
/* The setup stored there, made to write to the checkpoint's folder, and then overridden. */
rap_status restart_setup(MPI_Comm comm, const char *checkpoint_or_folder, int override_count,
                         const char *const *overrides, rap_setup **result, rap_error *error);
/* Not collective. Refuses a setup that is not the problem stored as `text` in `file`, and says in
 * `from` how the two differ. */
rap_status restart_check_setup(const setup *s, const char *file, char *text, origin *from,
                               rap_error *error);

#endif
