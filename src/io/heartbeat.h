/* A sign of life that other nodes can see where locks cover one node, or there are none. The lock's
 * file names its holder, and a thread of the holder's keeps changing a count in it:
 *
 *     HOST BOOT_ID PID PERIOD_MS NONCE
 *     COUNT
 *
 * For this layer alone. */
#ifndef RAP_IO_HEARTBEAT_H
#define RAP_IO_HEARTBEAT_H

#include <stdbool.h>

typedef struct heartbeat heartbeat;

/* Makes the open file ours. NULL if there is no memory or thread for it. */
heartbeat *heartbeat_start(int descriptor);
/* Before the descriptor is closed. Takes NULL. */
void heartbeat_stop(heartbeat *h);
/* Whether another run has found us silent, as a suspended job is, and made the file its own. */
bool heartbeat_was_displaced(const heartbeat *h);

/* Watches the file until it changes, or has missed several beats. With `locks_work` the caller has
 * found it unlocked, which settles the matter at once for a holder on this node. */
bool heartbeat_is_alive(const char *file, bool locks_work);

#endif
