#include "setup/faults.h"

#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void fault(faults *f, int line, const char *format, ...) {
    int slot = f->count < FAULTS_KEPT ? f->count : FAULTS_KEPT;
    f->count++;
    for (; slot > 0 && f->kept[slot - 1].line > line; slot--)
        if (slot < FAULTS_KEPT)
            f->kept[slot] = f->kept[slot - 1];
    if (slot == FAULTS_KEPT)
        return;
    f->kept[slot].line = line;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(f->kept[slot].text, FAULT_SIZE, format, arguments);
    va_end(arguments);
}

void *fault_if_null(faults *f, void *allocated) {
    f->out_of_memory |= !allocated;
    return allocated;
}

rap_status fault_report(const char *label, int line, const char *text, rap_error *error) {
    if (line == LINE_OVERRIDE)
        error_write(error, "override: %s", text);
    else if (line == LINE_NONE)
        error_write(error, "%s: %s", label, text);
    else
        error_write(error, "%s:%d: %s", label, line, text);
    if (error)
        text_make_printable(error->message);
    return RAP_BAD_INPUT;
}

rap_status faults_report(const faults *f, const char *label, rap_error *error) {
    if (f->out_of_memory)
        return FAIL(error, RAP_FAILED, "%s: out of memory", label);
    if (f->count == 0)
        return RAP_OK;
    enum { COUNT_LENGTH = 64 };
    rap_error all = {""}, one;
    int shown = 0;
    for (; shown < f->count && shown < FAULTS_KEPT; shown++) {
        fault_report(label, f->kept[shown].line, f->kept[shown].text, &one);
        if (shown > 0 &&
            strlen(all.message) + strlen(one.message) + COUNT_LENGTH > sizeof all.message)
            break;
        error_write(&all, "%s%s%s", all.message, shown > 0 ? "\n" : "", one.message);
    }
    if (shown < f->count)
        return FAIL(error, RAP_BAD_INPUT, "%s\nand %d more", all.message, f->count - shown);
    return FAIL(error, RAP_BAD_INPUT, "%s", all.message);
}
