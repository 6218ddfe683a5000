/* What the user is told when the work is done. A text is told once, however often it comes. */
#ifndef CENSOR_BASE_NOTES_H
#define CENSOR_BASE_NOTES_H

#include "base/name_set.h"

struct notes {
    struct name_set texts;
    struct note *of;
    size_t capacity;
};

enum note_level { NOTE, WARNING /* told even under --quiet */ };

void notes_add(struct notes *notes, enum note_level level, const char *format, ...) PRINTF_LIKE(3, 4);

/* Told as "COUNT of OUT_OF text", summed over the calls, unless the count is 0. */
void notes_count(struct notes *notes, double count, double out_of, const char *text);

/* Empties `part`, whose notes take at least this level. */
void notes_merge(struct notes *total, struct notes *part, enum note_level least);

/* Appends a line for each. */
void notes_write(const struct notes *notes, enum note_level least, struct buffer *lines);
void notes_free(struct notes *notes);

#endif
