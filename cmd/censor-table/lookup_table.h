/* A small table, whose rows are found by the columns that it shares with another. */
#ifndef CENSOR_TABLE_LOOKUP_TABLE_H
#define CENSOR_TABLE_LOOKUP_TABLE_H

#include "base/name_set.h"
#include "io/read/table_reader.h"
#include "io/write/output.h"

struct lookup_table {
    const char *path;
    struct arena arena;
    struct span *cell; /* the header and then each row */
    size_t columns, rows, capacity;
    bool *used;
    size_t *shared;       /* for each column, the other table's of that name, or SIZE_MAX */
    struct name_set keys; /* numbered as the rows are */
    struct buffer key;
};

bool lookup_table_read(struct lookup_table *lookup, const char *path, struct error *error);

/* Matches the columns to a reader's header, and writes the names of those that it lacks. */
bool lookup_table_write_names(struct lookup_table *lookup, const struct table_reader *other,
                              struct output *output, struct error *error);

/* Writes those columns for the reader's row; NA where no row matches. */
void lookup_table_write_values(struct lookup_table *lookup, const struct table_reader *other,
                               struct output *output);

size_t lookup_table_unused(const struct lookup_table *lookup);
void lookup_table_free(struct lookup_table *lookup);

#endif
