/* Labels and numbers as a plot shows them. Text is in UTF-8. */
#ifndef CENSOR_PLOT_LAYOUT_TEXT_H
#define CENSOR_PLOT_LAYOUT_TEXT_H

#include "base/buffer.h"

static inline bool continues_character(char byte)
{
    return ((unsigned char)byte & 0xc0) == 0x80;
}

/* The characters in its longest line, and its lines. NULL is empty. */
size_t text_width(const char *text);
size_t text_lines(const char *text);

/* One line of at most `most` characters, with the middle left out if need be. */
const char *text_shortened(const char *text, size_t most, struct arena *arena);

/* With line breaks in place of blanks, where a line would pass `width` characters. */
const char *text_wrapped(const char *text, size_t width, struct arena *arena);

/* A group's or system's label, as its owner wrote it. */
const char *text_of_label(struct span label, struct arena *arena);

/* For people to read: 25000 and 2.5e-7, never 2.5e+04. */
const char *short_number(double value, int digits, struct arena *arena);

#endif
