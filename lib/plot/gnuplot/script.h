/* The gnuplot program that draws a figure, data and all. */
#ifndef CENSOR_PLOT_GNUPLOT_SCRIPT_H
#define CENSOR_PLOT_GNUPLOT_SCRIPT_H

#include "base/buffer.h"
#include "plot/layout/arrangement.h"

/* The program writes to `path`, or to its standard output if that is NULL. */
void script_write(struct buffer *out, const struct figure *figure, const struct arrangement *page,
                  const char *path);

#endif
