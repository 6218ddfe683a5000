/* A plot in the making: what was asked for, the data, and the figure so far. */
#ifndef CENSOR_PLOT_CHART_H
#define CENSOR_PLOT_CHART_H

#include "base/notes.h"
#include "interval/method.h"
#include "io/read/table_reader.h"
#include "plot/layout/figure.h"

/* What the user said about an axis. Each is NULL or NaN if nothing. */
struct axis_request {
    const char *label;
    double low, high;
};

struct plot_request {
    const struct specification *family;
    size_t families;
    const struct values *given; /* members of the first family, to draw in place of a fit */
    size_t givens;
    const struct span *quantity; /* to draw, out of those that there are */
    size_t quantities;
    struct confidence confidence;
    const struct interval_method *band; /* NULL for one that suits the sample's size */
    bool no_band;
    size_t resamples;
    uint64_t key;
    struct threads threads;
    size_t bins; /* 0 to suit the data */
    bool panels; /* one for each group */
    const char *title;
    struct axis_request x, y;
};

struct chart {
    const struct plot_request *request;
    const struct sample *sample; /* whichever the stream had; neither for a model alone */
    const struct table_data *table;
    struct figure figure;
    struct notes notes;
    bool lacks_estimate;
    struct arena *arena;
};

struct plot_kind {
    const char *name;
    enum stream_kind stream;
    bool draws_model; /* with no data */
    bool (*draw)(struct chart *chart, struct error *error);
};

/* Ends with NULL. */
extern const struct plot_kind *const plot_kinds[];

extern const struct plot_kind plot_survival, plot_probability, plot_hazard, plot_density, plot_contour,
    plot_trace, plot_histogram, plot_violin, plot_intervals, plot_convergence, plot_heatmap;

/* The kind to draw when the user names none. */
const struct plot_kind *plot_kind_for(enum stream_kind stream, const struct plot_request *request);

/* A usage error unless the kind draws this stream. */
bool plot_kind_suits(const struct plot_kind *kind, enum stream_kind stream, struct error *error);

/* Fills the figure. */
bool chart_draw(struct chart *chart, const struct plot_kind *kind, struct error *error);

/* The level of confidence, as in "95%". */
const char *chart_level(const struct chart *chart);

#endif
