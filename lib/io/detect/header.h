/* Tells the header and the titles from the rows. */
#ifndef CENSOR_IO_DETECT_HEADER_H
#define CENSOR_IO_DETECT_HEADER_H

#include "io/detect/layout.h"

/* The header's index among the lines, or their count if there is none. */
size_t find_header(const struct first_lines *lines, const struct reading_options *options);

/* A header written as a comment, as NumPy and gnuplot have it, or whose first name is #; else empty. */
struct span commented_header(const struct first_lines *lines);

/* Whether the second line only gives the units or types of the columns that the first names. */
bool has_line_of_units(const struct span *line, size_t lines);

/* Whether a line in mid-file is a header. */
bool line_is_header(struct span line);

#endif
