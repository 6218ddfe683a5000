/* One run of censor-plot, from the options and the input to a picture. */
#ifndef CENSOR_PLOT_PLOTTING_H
#define CENSOR_PLOT_PLOTTING_H

#include "cli/family_list.h"
#include "plot/kinds/kinds.h"
#include "plot/layout/page.h"

struct plotting {
    struct run *run;
    struct plot_request request;
    const struct plot_kind *kind; /* NULL to suit the stream */
    struct fit_options fit;
    struct texts family_names, parameters;
    struct family_list families;
    const char *method, *output;
    struct rep_choice rep;
    struct canvas canvas;
    bool script;
};

bool read_and_draw(struct plotting *plotting);

/* Sets the canvas's medium, and fits its width to a terminal. */
bool picture_prepare(struct plotting *plotting);

/* To a file or to standard output, as a picture or as a program. */
bool picture_write(const struct plotting *plotting, struct figure *figure);

#endif
