/* What is drawn of a sample: its own estimates, laws, and their confidence bands and regions. */
#ifndef CENSOR_PLOT_DATA_CURVES_H
#define CENSOR_PLOT_DATA_CURVES_H

#include "nonparametric/empirical.h"
#include "plot/data/chart.h"

/* A law that is fitted to a group, or given by the user. */
struct curve {
    struct member member;
    size_t group;                    /* ALL_GROUPS for a given law */
    const struct analysis *analysis; /* NULL for a given law */
    const struct fit *fits;
    const char *name;
    struct style style;
};

/* Sets the chart's curves, by family and then by group. A group that has no estimate gets a note instead. */
void curves_gather(struct chart *chart, const struct specification *family, size_t families);

/* Whether it is drawn after this group's data. One that is of no group follows the last of its panel. */
static inline bool curve_follows(const struct curve *curve, size_t group, bool is_last)
{
    return curve->group == group || (curve->group == ALL_GROUPS && is_last);
}

/* The time at which the cumulative hazard is reached. */
static inline double curve_time(const struct curve *curve, double cumhaz)
{
    return law_time(curve->member.law, member_place(&curve->member, cumhaz));
}

/* Sets the chart's estimates, with no family assumed. Notes whatever is amiss with them. */
void estimates_gather(struct chart *chart);

/* For the legend: the name, and how many of the group's units failed. */
const char *estimate_name(const struct chart *chart, size_t group, const char *name);

/* The last time that the estimate says anything about. */
double estimate_end(const struct empirical *empirical);

/* Each draws a group's estimate, on a plot that starts at this time. */
typedef void estimate_drawer(struct chart *chart, struct panel *panel, size_t group, double start);
estimate_drawer draw_survival_estimate, draw_density_estimate, draw_hazard_estimate;

enum { BAND_POINTS = 48 };

/* Shades the band of a fitted curve's survival or hazard, with `at` the times along x; or of its
 * quantiles, with `argument` their cumulative hazards and `at` their places along y. */
bool band_draw(struct chart *chart, struct panel *panel, const struct curve *curve, const char *kind,
               const double argument[BAND_POINTS], const double at[BAND_POINTS]);

/* Adds the outline on which the log-likelihood is `drop` below its top, in so many slices across the
 * first parameter. False if the region runs on beyond them, so that the outline is left open. */
bool region_outline(const struct fit *fit, const struct target target[2], double drop, size_t slices,
                    struct layer *outline, struct arena *arena);

/* Adds the profile likelihood of one parameter as a share of its top, out to where it has dropped so far. */
void region_profile(const struct fit *fit, const struct target *target, double drop, size_t slices,
                    struct layer *line, struct arena *arena);

#endif
