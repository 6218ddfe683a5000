/* One layer in gnuplot's words: its style, and its points. */
#ifndef CENSOR_PLOT_GNUPLOT_LAYER_H
#define CENSOR_PLOT_GNUPLOT_LAYER_H

#include "base/buffer.h"
#include "plot/layout/arrangement.h"

const char *pen_colour(int colour);

/* The clause that starts with "with". */
void pen_style(struct buffer *out, struct style style, enum medium medium);

/* Adds a line for each point, leaving out those too near the last to be told from it. Returns how many. */
size_t pen_points(struct buffer *out, const struct layer *layer, const struct panel *panel,
                  enum medium medium);

#endif
