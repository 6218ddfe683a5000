/* censor-plot: a picture of any stream, or of a model. */
#ifndef CENSOR_TOOL_PLOT_H
#define CENSOR_TOOL_PLOT_H

#include "cli/analyser.h"
#include "plot/arrangement.h"
#include "plot/chart.h"
#include "plot/columns.h"

struct plot_options {
    struct analyser_options analyser;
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

/* Their fields are a kind's pointer, a struct axis_request, a struct canvas and a struct rep_choice. */
option_reader option_plot_kind, option_axis_range, option_canvas_size, option_rep;

bool plot_run(struct run *run, const struct plot_options *options);

/* Its last part: to a file or to standard output, as a picture or as a program. */
bool plot_canvas(const struct run *run, const struct plot_options *options, struct canvas *canvas,
                 struct error *error);
bool plot_deliver(struct run *run, const struct plot_options *options, struct figure *figure,
                  struct canvas canvas);

#endif
