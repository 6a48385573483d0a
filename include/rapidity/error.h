/* How every Rapidity call reports its outcome. */
#ifndef RAPIDITY_ERROR_H
#define RAPIDITY_ERROR_H

/* The values are also the exit statuses of the rapidity program. */
typedef enum { RAP_OK = 0, RAP_FAILED = 1, RAP_BAD_INPUT = 2 } rap_status;

enum { RAP_MESSAGE_SIZE = 8192 };

/* Filled by a call that does not return RAP_OK: a line for each fault, with no final newline. */
typedef struct {
    char message[RAP_MESSAGE_SIZE];
} rap_error;

#endif
