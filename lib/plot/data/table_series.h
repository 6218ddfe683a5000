/* The parts of a table that a plot draws: some of its columns, and its rows sorted into series. */
#ifndef CENSOR_PLOT_DATA_TABLE_SERIES_H
#define CENSOR_PLOT_DATA_TABLE_SERIES_H

#include "plot/chart.h"
#include "plot/data/table_data.h"

struct selection {
    const struct table_column **of;
    size_t count;
};

/* The columns of figures that -Q names, where NAME takes in NAME.GROUP; or else all of them. */
bool select_columns(const struct chart *chart, struct selection *selection, struct error *error);

/* A column's name for people to read. */
const char *column_title(const struct chart *chart, const struct table_column *column);

/* Rows that have the same labels, numbered in order of first appearance. */
struct series {
    size_t count;
    size_t *of_row;
    size_t *first_row;
    const char **name; /* from the labels in which series differ */
};

/* Goes by every column of labels but those among the space-separated names. */
struct series series_of(const struct chart *chart, const char *but);

/* Goes by one column of labels, and gives no names. */
struct series series_by(const struct chart *chart, const struct table_column *column);

#endif
