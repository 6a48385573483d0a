/* The lock that keeps two runs out of one folder. The kernel holds it, so it ends with its process,
 * however that ends. The kernel's word may hold for one node only, so a heartbeat backs it up.
 * On the calling rank alone. */
#ifndef RAP_IO_LOCK_H
#define RAP_IO_LOCK_H

#include "io/files.h"

#include <stdint.h>

typedef struct {
    bool open;
    int descriptor;
    struct heartbeat *heartbeat;
    path file;
    uint64_t folder_inode;
} folder_lock;

/* This and lock_is_held take some seconds if the last holder was on another node. */
rap_status lock_take(const char *folder, folder_lock *lock, rap_error *error);
/* Fails if this name no longer leads to the folder that was locked, where another run may now be
 * writing, or if one has taken the folder over. A lock whose file alone has been removed is taken
 * again. */
rap_status lock_confirm(const char *folder, folder_lock *lock, rap_error *error);
/* Does nothing to a zeroed lock. */
void lock_release(folder_lock *lock);

rap_status lock_is_held(const char *folder, bool *held, rap_error *error);

#endif
