/* From the options and the input to a picture. */
#ifndef CENSOR_PLOT_DRAW_H
#define CENSOR_PLOT_DRAW_H

#include "cli/fitting_tool.h"
#include "plot/chart.h"
#include "plot/data/table_data.h"
#include "plot/layout/page.h"

struct plot_options {
    struct fit_options analyser;
    struct texts families, parameters;
    const struct plot_kind *kind; /* NULL to suit the stream */
    struct plot_request request;  /* the parts that options give as they are */
    const char *method, *output;
    double level;
    uint64_t resamples, bins;
    struct rep_choice rep;
    struct canvas canvas;
    bool script;
};

bool plot_run(struct run *run, const struct plot_options *options);

/* Its last part: to a file or to standard output, as a picture or as a program. */
bool plot_canvas(const struct run *run, const struct plot_options *options, struct canvas *canvas,
                 struct error *error);
bool plot_deliver(struct run *run, const struct plot_options *options, struct figure *figure,
                  struct canvas canvas);

#endif
