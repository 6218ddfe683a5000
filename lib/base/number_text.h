/* Numbers to and from text. Each has a short exact path and falls back on libc. */
#ifndef CENSOR_BASE_NUMBER_TEXT_H
#define CENSOR_BASE_NUMBER_TEXT_H

#include "base/span.h"

#include <stdint.h>

enum {
    NUMBER_ROOM = 48, /* bytes that the writers may touch */
    DIGITS_EXACT = 0  /* as few digits as read back to the same double */
};

/* Reads a finite decimal number. Returns where it ends, or NULL if there is none. */
const char *number_scan(const char *text, const char *end, double *value);

/* The same, and faster, where 32 bytes may be read from `text` and the byte at `end` is no digit. */
const char *number_scan_padded(const char *text, const char *end, double *value);

/* The whole span is a finite decimal number. */
bool number_read(struct span text, double *value);

/* Also takes inf, -inf and, as NaN, NA. */
bool number_read_extended(struct span text, double *value);

/* The whole span is a whole number that fits 64 bits; 1e6 is one. */
bool number_read_whole(struct span text, uint64_t *value);

/* Writes as "%.*g" would, with NA for NaN and no minus on zero. Returns the end. */
char *number_write(char *out, double value, int digits);
char *number_write_whole(char *out, uint64_t value);

#endif
