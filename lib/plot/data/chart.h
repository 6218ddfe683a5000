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
    const char *const *given_text;
    size_t givens;
    const struct covariates *covariates; /* NULL unless there are terms */
    struct wanted_conditions at;
    const struct conditions *at_table; /* the same, in the columns' own values */
    struct quantity_names quantities;  /* to draw, out of those that there are */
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

/* The units of a group that were under one condition; or a condition that --at asks for, which may have none.
 */
struct subgroup {
    size_t group;
    size_t condition; /* the sample's, or NO_CONDITION */
    const double *x;  /* its regressors; NULL if it lives through steps */
    const char *name;
    int colour;
    bool has_units, is_wanted;
};

struct chart {
    const struct plot_request *request;
    const struct sample *sample; /* whichever the stream had; neither for a model alone */
    const struct table_data *table;
    size_t groups;                   /* the sample's, or 1 */
    const struct sample *whole;      /* the sample as it was read, which is what laws are fitted to */
    const struct subgroup *subgroup; /* what each group stands for, after conditions_as_groups(); else NULL */
    bool panel_per_group;            /* of the whole, to hold its subgroups */
    const char *level;               /* of confidence, as in "95%" */
    struct column_list columns;      /* of the table, to draw */
    const struct empirical *empirical; /* each group's estimate, once gathered */
    struct curve *curve;               /* the laws, likewise */
    size_t curves;
    const struct empirical *nonparametric; /* the estimates before a law has filled anything in */

    /* Under causes, chart_turn_to() swaps the sample, the estimates and the curves for those of one. */
    size_t causes; /* 0 unless there are several to draw */
    size_t cause;  /* or ALL_CAUSES, for the unit */
    const struct cause_view *view;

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

/* Of a cause, or of ALL_CAUSES. */
const char *cause_title(const struct chart *chart, size_t cause);

static inline size_t whole_group(const struct chart *chart, size_t group)
{
    return chart->subgroup ? chart->subgroup[group].group : group;
}

/* As group_prefix(), without the condition. */
const char *whole_group_prefix(const struct chart *chart, size_t group);

/* If not, colours are free to tell laws apart. */
static inline bool groups_have_colours(const struct chart *chart)
{
    return chart->groups > 1 || chart->subgroup || chart->causes;
}

/* Causes take the colours, and then each group has a panel. */
static inline int group_colour(const struct chart *chart, size_t group)
{
    if (chart->causes)
        return chart->cause == ALL_CAUSES ? COLOUR_BLACK : (int)chart->cause;
    return chart->subgroup ? chart->subgroup[group].colour : (int)group;
}

/* A panel holds the groups from `first` up to its end. With `apart`, each has its own. The title may be NULL.
 */
size_t panel_end(const struct chart *chart, size_t first, bool apart);
size_t panel_count(const struct chart *chart, bool apart);
const char *panel_title(const struct chart *chart, size_t first, bool apart);

/* Adds a family to the panel's title, if there are several. */
void panel_name_family(const struct chart *chart, struct panel *panel, const struct law *law);

#endif
