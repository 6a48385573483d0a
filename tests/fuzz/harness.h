/* What the fuzz targets share. */
#ifndef RAP_TESTS_FUZZ_HARNESS_H
#define RAP_TESTS_FUZZ_HARNESS_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Unlike assert, this stays in a release build. */
#define REQUIRE(condition) require(condition, #condition)

static inline void require(bool holds, const char *condition) {
    if (holds)
        return;
    fprintf(stderr, "failed: %s\n", condition);
    abort();
}

#endif
