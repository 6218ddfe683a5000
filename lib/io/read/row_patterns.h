/* The fast way through rows. Most lines differ from a recent one only in their time, so the text on either
 * side of a time is remembered with the row that it gave. That serves every dialect. */
#ifndef CENSOR_IO_READ_ROW_PATTERNS_H
#define CENSOR_IO_READ_ROW_PATTERNS_H

#include "io/text/input.h"
#include "sample/sample.h"

enum { SHORTCUT_TEXT = 16, SHORTCUTS = 4 };

/* A short text, compared a word at a time. */
struct snippet {
    uint64_t word[2], mask[2];
    size_t length;
};

struct shortcut {
    struct snippet before, after;
    struct row row;
};

struct shortcuts {
    struct snippet rep; /* with its separator; empty if rows have none */
    struct shortcut known[SHORTCUTS];
    size_t count, next;
};

/* False if the text is too long. It must have INPUT_SLACK bytes after it. */
bool snippet_set(struct snippet *snippet, struct span text);

/* Remembers a line, if its time is a plain positive number that starts at `time`. */
void shortcuts_learn(struct shortcuts *shortcuts, struct span line, const char *time, const struct row *row);

/* Reads lines into the sample for as long as they are like the remembered ones. */
void shortcuts_read(const struct shortcuts *shortcuts, struct input *input, struct sample *sample);

#endif
