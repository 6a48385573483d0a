#include "run/run.h"

#include <stdarg.h>

void run_notify(run *r, rap_event event) {
    if (r->observer)
        r->stop_requested |= r->observer(r->context, event, r->simulation, NULL);
}

void run_tell(run *r, rap_event event, const char *format, ...) {
    if (!r->observer || !is_root_of(r->comm))
        return;
    char text[RAP_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    r->stop_requested |= r->observer(r->context, event, NULL, text);
}

rap_status run_confirm_folder(run *r, rap_error *error) {
    return ON_ROOT(r->comm, lock_confirm(r->setup->output.dir, &r->lock, error), error);
}
