/* Drawing a page through gnuplot. */
#ifndef CENSOR_PLOT_GNUPLOT_GNUPLOT_H
#define CENSOR_PLOT_GNUPLOT_GNUPLOT_H

#include "base/buffer.h"
#include "plot/layout/page.h"

/* Adds the program, data and all. It writes to `path`, or to its standard output if that is NULL. */
void gnuplot_script(struct buffer *out, const struct page *page, const char *path);

/* Runs the program, with no shell and no start-up file, and adds what it writes to `picture`. */
bool gnuplot_run(struct span program, struct buffer *picture, struct error *error);

#endif
