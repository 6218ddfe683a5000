/* The laws that a plot shows: fitted to each group, or given by the user. */
#ifndef CENSOR_PLOT_DATA_LAW_CURVES_H
#define CENSOR_PLOT_DATA_LAW_CURVES_H

#include "plot/data/chart.h"

struct curve {
    struct member member;
    size_t group;                    /* ALL_GROUPS for a given law */
    const struct analysis *analysis; /* NULL for a given law */
    const struct fit *fits;
    const char *name;
    struct style style;
};

struct curves {
    struct curve *of;
    size_t count;
};

/* By family, then by group. A group that has no estimate gets a note in place of a curve. */
struct curves curves_gather(struct chart *chart, const struct specification *family, size_t count);

static inline bool curve_is_of(const struct curve *curve, size_t group)
{
    return curve->group == group || curve->group == ALL_GROUPS;
}

/* The time at which the cumulative hazard is reached. */
double curve_time(const struct curve *curve, double cumhaz);

#endif
