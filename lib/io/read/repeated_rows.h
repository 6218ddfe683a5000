/* The fast way through rows. Most lines differ from a recent one only in their time, so the text on either
 * side of a time is remembered with the row that it gave. That serves every dialect. */
#ifndef CENSOR_IO_READ_REPEATED_ROWS_H
#define CENSOR_IO_READ_REPEATED_ROWS_H

#include "io/text/input.h"
#include "sample/sample.h"

enum { SHORT_TEXT = 16, MAX_PATTERNS = 4 };

/* A short text, compared a word at a time. */
struct short_text {
    uint64_t word[2], mask[2];
    size_t length;
};

struct row_pattern {
    struct short_text before, after;
    struct row row;
    bool is_plain; /* it has only a time, a status and a count */
};

struct row_patterns {
    struct short_text rep; /* with its separator; empty if rows have none */
    struct row_pattern known[MAX_PATTERNS];
    size_t count, next;
};

/* False if the text is too long. It must have INPUT_SLACK bytes after it. */
bool short_text_set(struct short_text *kept, struct span text);

/* Remembers a line, if its time is a plain positive number that starts at `time`. */
void row_patterns_learn(struct row_patterns *patterns, struct span line, const char *time,
                        const struct row *row);

/* Reads lines into the sample for as long as they are like the remembered ones. */
void row_patterns_read(const struct row_patterns *patterns, struct input *input, struct sample *sample);

#endif
