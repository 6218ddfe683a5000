/* A stream of results, draws, iterations or matrix rows, held whole, by column. */
#ifndef CENSOR_PLOT_DATA_TABLE_DATA_H
#define CENSOR_PLOT_DATA_TABLE_DATA_H

#include "base/name_set.h"
#include "io/read/draw_columns.h"

/* A column of labels holds each row's number among them. NaN stands for NA, and for a row that came
 * under a header without the column. */
struct table_column {
    const char *name, *title; /* as it came, and for people to read */
    struct draw_column parts; /* of the name, in a column of draws */
    bool has_labels;
    struct name_set labels;
    double *value;
    size_t field; /* under the latest header, or SIZE_MAX */
};

struct table_data {
    enum stream_kind stream;
    struct table_column *of;
    size_t count, rows, capacity;
    size_t rows_left_out; /* of replicates beyond those that a plot of results shows */
    struct arena *arena;
};

/* Which replicate to keep. */
struct rep_choice {
    bool is_made;
    uint64_t rep;
};

enum { MOST_REPLICATES_SHOWN = 100 };

/* Reads to the end, into a table that has its stream and arena. Only results may hold several replicates when
 * none is chosen. */
bool table_data_read(struct table_data *table, struct input *input, struct rep_choice choice,
                     struct error *error);
void table_data_free(struct table_data *table);

/* The errors about a choice of replicate, which samples share. Each is false. */
bool rep_is_needed(struct error *error);
bool rep_is_absent(struct rep_choice choice, struct error *error);

/* NULL if there is none. */
const struct table_column *table_data_find(const struct table_data *table, const char *name);

/* NaN if the column is NULL. */
double column_value(const struct table_column *column, size_t row);

/* The label as it came; empty if the row has none, or the column is NULL. */
struct span column_label(const struct table_column *column, size_t row);

/* The name without any @CONDITION. */
struct span column_stem(const struct table_column *column);

struct quantity_names {
    struct span *of; /* within one text */
    size_t count;
};

struct column_list {
    const struct table_column **of;
    size_t count;
};

/* The columns of figures that are named, where NAME takes in NAME.GROUP and NAME@CONDITION; with no names,
 * all of them. */
bool select_columns(const struct table_data *table, struct quantity_names names, struct column_list *found,
                    struct error *error);

#define NO_ROW SIZE_MAX

/* Rows that have the same labels, numbered in order of first appearance. */
struct series {
    size_t count;
    size_t *first_row, *rows;  /* of each series */
    size_t *of_row, *next_row; /* each row's series, and the next row in it or NO_ROW */
    const char **name;         /* from those labels */
};

struct series series_by(const struct table_data *table, struct column_list labels);

/* Goes by every column whose labels differ, but those among the space-separated names. */
struct series series_by_all(const struct table_data *table, const char *but);

#endif
