/* What is drawn of a sample: its own estimates, laws, and their confidence bands and regions. */
#ifndef CENSOR_PLOT_DATA_CURVES_H
#define CENSOR_PLOT_DATA_CURVES_H

#include "model/life.h"
#include "nonparametric/empirical.h"
#include "plot/data/chart.h"

enum { MOST_CONDITIONS = 12 };

/* Under terms, makes the chart's groups and sample those of its subgroups. With too many tested conditions
 * there are only those of --at, or else a usage error. */
bool conditions_as_groups(struct chart *chart);

/* As in "celsius=10, volts=5". */
const char *condition_name(const struct conditions *table, size_t condition, struct arena *arena);

/* The conditions of --at, which must be given, in the columns of the stages. */
struct conditions wanted_table(const struct chart *chart);

/* A law that is fitted to a group, or given by the user. Under terms it is a subgroup's; if there are none,
 * it serves only to reach the fit. */
struct curve {
    struct member member;
    size_t group;                    /* ALL_GROUPS for a given law */
    const struct analysis *analysis; /* NULL for a given law */
    const struct fit *fits;
    const char *name;
    struct style style;
    struct life life;  /* has steps only if the covariates do, and then the member is the first one's */
    uint32_t left_out; /* the other causes, if it is of one alone */
};

/* Sets the chart's curves, by family and then by group. A group that has no estimate gets a note instead. */
bool curves_gather(struct chart *chart, const struct specification *family, size_t families);

/* A unit's curve for one of its causes alone. False if that is absent. */
bool curve_of_cause(struct chart *chart, const struct curve *unit, size_t cause, struct curve *own);

/* Gives it the cause's name and colour. */
void curve_name_cause(const struct chart *chart, struct curve *curve, size_t cause);

/* A group's first, or NULL. */
const struct curve *curve_of(const struct chart *chart, size_t group);

/* Whether it is drawn after this group's data. One that is of no group follows the last of its panel. */
static inline bool curve_follows(const struct curve *curve, size_t group, bool is_last)
{
    return curve->group == group || (curve->group == ALL_GROUPS && is_last);
}

/* The time at which the cumulative hazard is reached. */
double curve_time(const struct curve *curve, double cumhaz);

/* Whether it is built with cure(), so that some units may never fail. */
static inline bool law_has_cured_part(const struct law *law)
{
    return law->parts > 0 && law->may_be_defective;
}

/* As curve_time(), but under such a law among the units that fail at all. `at_last` is H(LAST_TIME). */
double curve_time_if_failing(const struct curve *curve, double cumhaz);
double cumhaz_if_failing(const struct law *law, double at_last, double cumhaz);

/* ln S, ln f or ln h. */
double curve_value(const struct curve *curve, enum term term, double t);

/* What a curve's fit says of a group of the whole sample, at a run of regressors or under one of its
 * conditions. The law means nothing unless the runaway, which is fit_runaway() of the median, is 0. */
struct member fitted_member(const struct curve *curve, size_t group, const double *x, struct arena *arena);
struct life fitted_life(const struct curve *curve, size_t group, size_t condition, struct arena *arena);
double runaway_at(const struct curve *curve, size_t group, const double *x, struct arena *arena);
double runaway_under(const struct curve *curve, size_t group, size_t condition, struct arena *arena);

/* Says why a line is missing. */
void note_runaway(struct chart *chart, const char *where, double runaway);

/* Sets the chart's estimates, with no family assumed. Notes whatever is amiss with them. */
void estimates_gather(struct chart *chart);

struct cause_view {
    const struct sample *sample;
    const struct empirical *empirical;
    struct curve *curve;
    size_t curves;
};

/* After the curves: has each group's first supply the share of units that fail by its estimate's horizon. */
void estimates_pass_horizons(struct chart *chart);

/* Says in the caption if an estimate is only of the units that fail by its horizon. */
void explain_horizon(struct chart *chart, size_t group);

/* After the curves and any estimates: makes a view of each cause, as if it acted alone. The family may be
 * NULL. */
void views_gather(struct chart *chart, const struct specification *family, bool with_data);

/* The views are numbered up to and including the chart's `causes`. The last is the unit's. */
void chart_turn_to(struct chart *chart, size_t view);

/* What the chart's sample says of a cause. A group that needs a fit and has none is left empty. It is in the
 * chart's arena. */
const struct sample *sample_of_view(struct chart *chart, size_t cause);

/* For the legend: the name, or a subgroup's own, and how many of the group's units failed. */
const char *estimate_name(const struct chart *chart, size_t group, const char *name);

/* Whether times go on a logarithmic axis: if the law, or the first that it is built from, is of positive
 * times, and the sample has no others. */
bool has_log_times(const struct chart *chart, const struct law *law);

/* The last time that the estimate says anything about. */
double estimate_end(const struct empirical *empirical);

/* Each draws a group's estimate, on a plot that starts at this time. */
typedef void estimate_drawer(struct chart *chart, struct panel *panel, size_t group, double start);
estimate_drawer draw_survival_estimate, draw_density_estimate, draw_hazard_estimate;

struct unit_marks {
    struct layer *of[STATUSES], *spans;
    const struct axis *y;
};

/* The texts go round each mark's name in the legend. */
struct unit_marks unit_marks_new(struct panel *panel, int colour, const char *before, const char *after);

/* With its times upright. False if the axis has no place for them. */
bool unit_marks_add(const struct unit_marks *marks, double x, const struct row *row);

/* Writes beside a mark how many units it stands for, if that is several and there is room. False if it wrote
 * none. */
bool unit_marks_count(const struct unit_marks *marks, struct panel *panel);

enum { BAND_POINTS = 48 };

struct band_point {
    double argument; /* of the quantity */
    const double *x; /* the regressors, if there are any */
    double at;       /* along the other axis; NaN for a gap */
};

struct band {
    const char *kind;           /* of quantity */
    const char *subject;        /* for the caption, as in " of the median"; or empty */
    bool sideways;              /* the intervals run across */
    double box;                 /* if not 0, each is a box that reaches so far each side */
    const struct member *paper; /* if not NULL, survivals are drawn at its places */
    size_t points;
    struct band_point point[BAND_POINTS];
};

bool band_shade(struct chart *chart, struct panel *panel, const struct curve *curve, const struct band *band);

/* Shades the band of a fitted curve's survival or hazard, with `at` the times along x; or of its
 * quantiles, with `argument` their cumulative hazards and `at` their places along y. Of subgroups,
 * only those that --at asks for have one. */
bool band_draw(struct chart *chart, struct panel *panel, const struct curve *curve, const char *kind,
               const struct member *paper, const double argument[BAND_POINTS], const double at[BAND_POINTS]);

/* Adds the outline on which the log-likelihood is `drop` below its top, in so many slices across the
 * first parameter. False if the region runs on beyond them, so that the outline is left open. */
bool region_outline(const struct fit *fit, const struct target target[2], double drop, size_t slices,
                    struct layer *outline, struct arena *arena);

/* Adds the profile likelihood of one parameter as a share of its top, out to where it has dropped so far. */
void region_profile(const struct fit *fit, const struct target *target, double drop, size_t slices,
                    struct layer *line, struct arena *arena);

#endif
