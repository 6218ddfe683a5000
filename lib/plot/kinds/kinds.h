/* The kinds of plot. Each is a descriptor in a file of this folder, and a row in kind_table.c. */
#ifndef CENSOR_PLOT_KINDS_KINDS_H
#define CENSOR_PLOT_KINDS_KINDS_H

#include "plot/data/chart.h"

/* What a kind makes of the names that -Q gives. */
enum names_use { NAMES_REFUSED, NAMES_OF_COLUMNS /* which are found for it */, NAMES_OWN };

enum plot_trait {
    DRAWS_MODEL = 1,  /* with no data */
    NEEDS_FAMILY = 2, /* so there is a default */
    TAKES_AT = 4
};

struct plot_kind {
    const char *name;
    enum stream_kind stream;
    enum names_use names;
    unsigned traits;
    bool (*draw)(struct chart *chart);
};

extern const struct plot_kind plot_survival, plot_probability, plot_hazard, plot_density, plot_contour,
    plot_life_stress, plot_residuals, plot_trace, plot_histogram, plot_violin, plot_intervals,
    plot_convergence, plot_heatmap;

/* NULL after a usage error. */
const struct plot_kind *plot_kind_named(const char *name, struct error *error);

/* A usage error unless the kind draws this stream. */
bool plot_kind_suits(const struct plot_kind *kind, enum stream_kind stream, struct error *error);

/* Fills the figure of a chart that has its request, data, arena and error. A NULL kind is the usual one. */
bool chart_draw(struct chart *chart, const struct plot_kind *kind);

#endif
