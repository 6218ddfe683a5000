/* Text on its way into a gnuplot program, where it must stay text. */
#ifndef CENSOR_PLOT_LAYOUT_TEXT_H
#define CENSOR_PLOT_LAYOUT_TEXT_H

#include "base/buffer.h"

/* The characters in its longest line. */
size_t text_width(const char *text);
size_t text_lines(const char *text);

/* One line of at most `most` characters, with the middle left out if need be. */
const char *text_shortened(const char *text, size_t most, struct arena *arena);

/* With line breaks in place of blanks, where a line would pass `width` characters. */
const char *text_wrapped(const char *text, size_t width, struct arena *arena);

/* A group's or system's label, as its owner wrote it. */
const char *text_of_label(struct span label, struct arena *arena);

/* Each adds a string constant. Control characters other than a line break show as blanks, and bytes
 * that are not UTF-8 as question marks. A file's name is kept byte for byte. */
void quote_text(struct buffer *out, const char *text);
void quote_tick(struct buffer *out, const char *text);
void quote_path(struct buffer *out, const char *path);

#endif
