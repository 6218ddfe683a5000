/* A plot in the making: what was asked for, the data, and the figure so far. */
#ifndef CENSOR_PLOT_DATA_CHART_H
#define CENSOR_PLOT_DATA_CHART_H

#include "base/notes.h"
#include "interval/method.h"
#include "plot/data/table_data.h"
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
    struct quantity_names quantities; /* to draw, out of those that there are */
    struct confidence confidence;
    const struct interval_method *band; /* NULL for one that suits the sample's size */
    bool no_band;
    uint64_t resamples;
    uint64_t key;
    struct threads threads;
    uint64_t bins; /* 0 to suit the data */
    bool panels;   /* one for each group */
    const char *title;
    struct axis_request x, y;
};

struct chart {
    const struct plot_request *request;
    const struct sample *sample; /* whichever the stream had; neither for a model alone */
    const struct table_data *table;
    size_t groups;                     /* the sample's, or 1 */
    const char *level;                 /* of confidence, as in "95%" */
    struct column_list columns;        /* of the table, to draw */
    const struct empirical *empirical; /* each group's estimate, once gathered */
    struct curve *curve;               /* the laws, likewise */
    size_t curves;
    struct figure figure;
    struct notes notes;
    bool lacks_estimate;
    struct arena *arena;
    struct error *error;
};

/* A usage error, which offers the remedy, unless the figure can take so many more panels. */
bool chart_can_add(const struct chart *chart, size_t panels, const char *remedy);

/* NULL if the sample names no groups. */
const char *group_title(const struct chart *chart, size_t group);

/* That and a colon, to start a text about the group; or else empty. */
const char *group_prefix(const struct chart *chart, size_t group);

#endif
