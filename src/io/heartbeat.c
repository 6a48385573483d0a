#include "io/heartbeat.h"

#include "base/clock.h"

#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PERIOD_MS = 2000, MISSED_BEATS = 8 };

/* A file this old is not worth watching. The margin is for clocks that disagree. */
enum { LONG_DEAD_SECONDS = 600 };

typedef struct {
    char text[512];
} record;

struct heartbeat {
    int descriptor;
    record holder; /* the first line */
    pthread_t thread;
    pthread_mutex_t mutex;
    pthread_cond_t wake;
    bool stopping;
};

static record read_record(int descriptor) {
    record r = {.text = ""};
    if (pread(descriptor, r.text, sizeof r.text - 1, 0) < 0)
        r.text[0] = '\0';
    return r;
}

/* Opened afresh, since that is when NFS looks past its cache. */
static record read_file(const char *file) {
    const int descriptor = open(file, O_RDONLY | O_CLOEXEC);
    const record r = read_record(descriptor);
    if (descriptor >= 0)
        close(descriptor);
    return r;
}

/* "HOST BOOT_ID ". The name alone will not do, since nodes may share one. */
static record this_node(void) {
    char host[256] = "";
    (void)gethostname(host, sizeof host - 1);
    const record boot = read_file("/proc/sys/kernel/random/boot_id");
    record node;
    (void)snprintf(node.text, sizeof node.text, "%s %.36s ", host[0] ? host : "-",
                   boot.text[0] ? boot.text : "-");
    return node;
}

static bool begins_with(const record *r, const record *start) {
    return strncmp(r->text, start->text, strlen(start->text)) == 0;
}

bool heartbeat_was_displaced(const heartbeat *h) {
    const record now = read_record(h->descriptor);
    return now.text[0] && !begins_with(&now, &h->holder);
}

/* A disk that takes no more is left for the run's own writes to report. */
static void write_beat(const heartbeat *h, unsigned long count) {
    char line[32];
    const int length = snprintf(line, sizeof line, "%lu\n", count);
    if (pwrite(h->descriptor, line, (size_t)length, (off_t)strlen(h->holder.text)) == length)
        (void)fdatasync(h->descriptor);
}

static void *beat(void *context) {
    heartbeat *h = context;
    pthread_mutex_lock(&h->mutex);
    for (unsigned long count = 1; !h->stopping; count++) {
        struct timespec due;
        clock_gettime(CLOCK_MONOTONIC, &due);
        due.tv_sec += PERIOD_MS / 1000;
        pthread_cond_timedwait(&h->wake, &h->mutex, &due);
        const record now = read_record(h->descriptor);
        if (!h->stopping && begins_with(&now, &h->holder))
            write_beat(h, count);
    }
    pthread_mutex_unlock(&h->mutex);
    return NULL;
}

/* Signals stay with the threads that expect them. */
static bool start_thread(heartbeat *h) {
    pthread_condattr_t monotonic;
    pthread_condattr_init(&monotonic);
    pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
    pthread_cond_init(&h->wake, &monotonic);
    pthread_condattr_destroy(&monotonic);
    sigset_t all;
    sigset_t callers;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &callers);
    const bool started = pthread_create(&h->thread, NULL, beat, h) == 0;
    pthread_sigmask(SIG_SETMASK, &callers, NULL);
    return started;
}

static void sign_file(const heartbeat *h) {
    const size_t length = strlen(h->holder.text);
    if (ftruncate(h->descriptor, 0) == 0 &&
        pwrite(h->descriptor, h->holder.text, length, 0) == (ssize_t)length)
        write_beat(h, 0);
}

heartbeat *heartbeat_start(int descriptor) {
    heartbeat *h = malloc(sizeof *h);
    if (!h)
        return NULL;
    *h = (heartbeat){.descriptor = descriptor, .mutex = PTHREAD_MUTEX_INITIALIZER};
    const record node = this_node();
    (void)snprintf(h->holder.text, sizeof h->holder.text, "%.400s%ld %d %.0f\n", node.text,
                   (long)getpid(), PERIOD_MS, 1e9 * clock_seconds());
    sign_file(h);
    if (start_thread(h))
        return h;
    free(h);
    return NULL;
}

void heartbeat_stop(heartbeat *h) {
    if (!h)
        return;
    pthread_mutex_lock(&h->mutex);
    h->stopping = true;
    pthread_cond_signal(&h->wake);
    pthread_mutex_unlock(&h->mutex);
    pthread_join(h->thread, NULL);
    pthread_cond_destroy(&h->wake);
    free(h);
}

/* In seconds; 0 for a file that names no holder. */
static double period_of(const record *r) {
    const char *word = r->text;
    for (int skipped = 0; word && skipped < 3; skipped++)
        word = strchr(word + (skipped > 0), ' ');
    const long period = word ? strtol(word, NULL, 10) : 0;
    return period > 0 && period <= 1000L * LONG_DEAD_SECONDS ? 1e-3 * (double)period : 0;
}

static bool is_long_dead(const char *file) {
    struct stat info;
    return stat(file, &info) != 0 || time(NULL) - info.st_mtime > LONG_DEAD_SECONDS;
}

bool heartbeat_is_alive(const char *file, bool locks_work) {
    const record first = read_file(file);
    const record node = this_node();
    if ((locks_work && begins_with(&first, &node)) || is_long_dead(file))
        return false;
    const double deadline = clock_seconds() + MISSED_BEATS * period_of(&first);
    while (clock_seconds() < deadline) {
        nanosleep(&(struct timespec){.tv_nsec = 100000000}, NULL);
        const record now = read_file(file);
        /* A holder that ends removes the file. */
        if (strcmp(now.text, first.text) != 0)
            return access(file, F_OK) == 0;
    }
    return false;
}
