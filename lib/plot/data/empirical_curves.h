/* The data's own survival function, density and hazard, with no family assumed. */
#ifndef CENSOR_PLOT_DATA_EMPIRICAL_CURVES_H
#define CENSOR_PLOT_DATA_EMPIRICAL_CURVES_H

#include "nonparametric/empirical.h"
#include "plot/data/chart.h"

/* One group's estimate, and how to draw it. */
struct steps {
    const struct empirical *empirical;
    size_t group;
    double start; /* the time at which the plot starts */
    int colour;
    bool alone; /* no law is drawn with it */
};

/* One estimate for each group. Notes whatever is amiss with them. */
const struct empirical *steps_estimate(struct chart *chart);

/* For the legend: how many of the units failed. */
const char *steps_name(const struct chart *chart, const struct empirical *empirical, size_t group);

/* The last time that the estimate says anything about. */
double steps_end(const struct empirical *empirical);

void steps_survival(struct chart *chart, struct panel *panel, const struct steps *steps);
void steps_density(struct chart *chart, struct panel *panel, const struct steps *steps);
void steps_hazard(struct chart *chart, struct panel *panel, const struct steps *steps);

#endif
