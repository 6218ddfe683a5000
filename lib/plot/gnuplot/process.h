/* Running gnuplot. */
#ifndef CENSOR_PLOT_GNUPLOT_PROCESS_H
#define CENSOR_PLOT_GNUPLOT_PROCESS_H

#include "base/buffer.h"

/* Runs the program, with no shell and no start-up file, and adds what it writes to `picture`. */
bool gnuplot_run(struct span program, struct buffer *picture, struct error *error);

#endif
