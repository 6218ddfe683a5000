/* The parts of a gnuplot program: a layer's style and data, and string constants. Each adds to `out`. */
#ifndef CENSOR_PLOT_GNUPLOT_SYNTAX_H
#define CENSOR_PLOT_GNUPLOT_SYNTAX_H

#include "base/buffer.h"
#include "plot/layout/figure.h"

const char *gnuplot_colour(int colour);

/* The clause that starts with "with". */
void gnuplot_style(struct buffer *out, struct style style, bool is_text);

/* A line for each vertex, leaving out those too near the last to be told from it. */
void gnuplot_vertices(struct buffer *out, const struct layer *layer, const struct panel *panel, bool is_text);

/* Control characters other than a line break show as blanks, and bytes that are not UTF-8 as question marks.
 * NULL is empty. `is_format` is for a tick's label, which gnuplot takes for a printf format. */
void quote_text(struct buffer *out, const char *text, bool is_format);

/* A file's name is kept byte for byte. */
void quote_path(struct buffer *out, const char *path);

#endif
