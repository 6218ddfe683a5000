/* A small table, whose rows are found by the columns that it shares with another. */
#ifndef CENSOR_IO_LOOKUP_H
#define CENSOR_IO_LOOKUP_H

#include "base/names.h"
#include "io/page.h"
#include "io/table_reader.h"

struct lookup {
    const char *path;
    struct arena arena;
    struct span *cell; /* the header and then each row */
    size_t columns, rows, capacity;
    bool *used;
    size_t *shared;    /* for each column, the other table's of that name, or SIZE_MAX */
    struct names keys; /* numbered as the rows are */
    struct buffer key;
};

bool lookup_read(struct lookup *lookup, const char *path, struct error *error);

/* Matches the columns to a reader's header, and writes the names of those that it lacks. */
bool lookup_write_names(struct lookup *lookup, const struct table_reader *other, struct page *page,
                        struct error *error);

/* Writes those columns for the reader's row; NA where no row matches. */
void lookup_write_values(struct lookup *lookup, const struct table_reader *other, struct page *page);

size_t lookup_unused(const struct lookup *lookup);
void lookup_free(struct lookup *lookup);

#endif
