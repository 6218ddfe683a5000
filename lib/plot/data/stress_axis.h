/* The column that a regression's first term reads, as an axis, with the other columns held. */
#ifndef CENSOR_PLOT_DATA_STRESS_AXIS_H
#define CENSOR_PLOT_DATA_STRESS_AXIS_H

#include "plot/data/curves.h"

/* A value, for a factor, is the number of a level. */
struct stress_axis {
    const struct chart *chart;
    size_t column; /* of the stages */
    bool is_factor;
    double low, high; /* values */
    double sign;      /* a place is the term times this, so that values rise; with 0 it is the value itself */
    size_t points;    /* at which lines are found */
    double value[BAND_POINTS], place[BAND_POINTS];
};

/* It reaches over the data and --at, or --xrange. Faults are usage errors. */
bool stress_axis_init(struct stress_axis *stress, const struct chart *chart);

/* Gives an axis its label, range and ticks. */
void stress_axis_show(const struct stress_axis *stress, struct axis *axis);

double stress_place_of_stage(const struct stress_axis *stress, size_t stage);
double stress_place_of_wanted(const struct stress_axis *stress, size_t condition);

/* Each column's median over the units, or its commonest word, as a table of one row. */
struct conditions typical_condition(const struct chart *chart);

/* Whether two tables in the stages' columns agree in these rows, but for the stress. */
bool stress_holds_alike(const struct stress_axis *stress, const struct conditions *first, size_t first_row,
                        const struct conditions *second, size_t second_row);

/* A run of regressors for each point, with the other columns as in a row of such a table. NULL after an
 * error. */
const double *stress_regressors(const struct stress_axis *stress, const struct conditions *held, size_t row);

#endif
