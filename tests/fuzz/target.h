/* What the libFuzzer targets share. */
#ifndef CENSOR_FUZZ_TARGET_H
#define CENSOR_FUZZ_TARGET_H

#include "base/number_text.h"

#include <gsl/gsl_errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline struct span fuzz_text(const uint8_t *data, size_t size)
{
    gsl_set_error_handler_off();
    return (struct span){(const char *)data, size};
}

static inline void require(bool holds)
{
    if (!holds)
        abort();
}

/* The name of a file that holds these bytes until the next call. */
static inline const char *const *file_of(struct span bytes)
{
    static int descriptor = -1;
    static char name[32];
    static const char *path = name;
    if (descriptor < 0) {
        descriptor = memfd_create("input", 0);
        snprintf(name, sizeof name, "/proc/self/fd/%d", descriptor);
    }
    require(ftruncate(descriptor, 0) == 0 &&
            pwrite(descriptor, bytes.text, bytes.length, 0) == (ssize_t)bytes.length);
    return &path;
}

/* A list such as 0*9999999 is within the limits, and would only spend the fuzzer's time. */
static inline bool asks_for_long_list(struct span text)
{
    for (size_t i = 0; i + 1 < text.length; i++) {
        double count = 0;
        const struct span rest = span_trim(span_from(text, i + 1));
        if ((text.text[i] == '*' || text.text[i] == '-') &&
            number_scan(rest.text, rest.text + rest.length, &count) && count > 2e3 && count < 2e8)
            return true;
    }
    return false;
}

#endif
