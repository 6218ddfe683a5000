/* Which lines may be skipped as titles, where no header follows them. */
#ifndef CENSOR_IO_DETECT_TITLE_LINES_H
#define CENSOR_IO_DETECT_TITLE_LINES_H

#include "io/detect/layout.h"

enum { MAX_TITLE_LINES = 40 };

/* Moves `titles` on to the first row, which lies before line `end`. Refuses a line above it that could be a
 * row or the header. */
bool count_titles(const struct first_lines *lines, size_t end, const struct reading_options *options,
                  size_t *titles, struct error *error);

bool line_starts_like_row(struct span line);

/* Such as "~5", "120h" or "ND": meant as a time, though it cannot be read. */
bool line_is_garbled_time(struct span line);

/* Such as "<LOD" or "ND". */
bool text_is_below_limit(struct span text);

/* Whether blanks part the words of a sentence here, and not names. */
bool line_is_phrase(struct span line, char separator);

/* "0,1,2" or "0", as pandas heads columns that have no names. */
bool line_numbers_columns(struct span line, char separator);

#endif
