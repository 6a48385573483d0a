#include "io/lock.h"

#include "io/heartbeat.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

/* Locks of an open file, unlike those of a process, also part two runs inside one program. */
#ifdef F_OFD_SETLK
enum { SET_LOCK = F_OFD_SETLK, GET_LOCK = F_OFD_GETLK };
#else
enum { SET_LOCK = F_SETLK, GET_LOCK = F_GETLK };
#endif

static path lock_path(const char *folder) {
    return path_in(folder, ".rapidity.lock");
}

static struct flock whole_file(void) {
    return (struct flock){.l_type = F_WRLCK, .l_whence = SEEK_SET};
}

/* The last holder removes the file, perhaps between our opening and locking it. */
static bool still_named(const folder_lock *lock) {
    struct stat opened;
    struct stat named;
    return fstat(lock->descriptor, &opened) == 0 && stat(lock->file.text, &named) == 0 &&
           opened.st_ino == named.st_ino;
}

static uint64_t inode_of(const char *folder) {
    struct stat info;
    return stat(folder, &info) == 0 ? info.st_ino : 0;
}

static bool is_taken(const folder_lock *lock) {
    struct flock range = whole_file();
    const bool locked = fcntl(lock->descriptor, SET_LOCK, &range) == 0;
    if (!locked && (errno == EAGAIN || errno == EACCES))
        return true;
    return still_named(lock) && heartbeat_is_alive(lock->file.text, locked);
}

static void let_go(folder_lock *lock) {
    heartbeat_stop(lock->heartbeat);
    close(lock->descriptor);
    lock->open = false;
}

rap_status lock_take(const char *folder, folder_lock *lock, rap_error *error) {
    *lock = (folder_lock){.file = lock_path(folder), .folder_inode = inode_of(folder)};
    while (!lock->open) {
        lock->descriptor = open(lock->file.text, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
        if (lock->descriptor < 0)
            return file_failure("write in the folder", folder, error);
        const bool taken = is_taken(lock);
        lock->open = !taken && still_named(lock);
        if (!lock->open)
            close(lock->descriptor);
        if (taken)
            return FAIL(error, RAP_BAD_INPUT,
                        "another run is writing to %s; stop it, or choose another output.dir",
                        folder);
    }
    lock->heartbeat = heartbeat_start(lock->descriptor);
    if (lock->heartbeat)
        return RAP_OK;
    let_go(lock);
    return FAIL(error, RAP_FAILED, "cannot start the thread that holds %s", folder);
}

rap_status lock_confirm(const char *folder, folder_lock *lock, rap_error *error) {
    if (heartbeat_was_displaced(lock->heartbeat))
        return FAIL(error, RAP_FAILED,
                    "another run took over %s while this one gave no sign of life", folder);
    if (still_named(lock))
        return RAP_OK;
    if (inode_of(folder) != lock->folder_inode)
        return FAIL(error, RAP_FAILED, "%s was moved or removed during the run", folder);
    folder_lock again;
    if (lock_take(folder, &again, error) != RAP_OK)
        return RAP_FAILED;
    let_go(lock);
    *lock = again;
    return RAP_OK;
}

void lock_release(folder_lock *lock) {
    if (!lock->open)
        return;
    const bool ours = still_named(lock) && !heartbeat_was_displaced(lock->heartbeat);
    if (ours)
        unlink(lock->file.text);
    let_go(lock);
}

rap_status lock_is_held(const char *folder, bool *held, rap_error *error) {
    const path file = lock_path(folder);
    *held = false;
    const int descriptor = open(file.text, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return errno == ENOENT ? RAP_OK : file_failure("read", file.text, error);
    struct flock range = whole_file();
    const bool locks_work = fcntl(descriptor, GET_LOCK, &range) == 0;
    close(descriptor);
    *held = (locks_work && range.l_type != F_UNLCK) || heartbeat_is_alive(file.text, locks_work);
    return RAP_OK;
}
