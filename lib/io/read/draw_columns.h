/* The quantities and groups that the columns of a stream of draws stand for. */
#ifndef CENSOR_IO_READ_DRAW_COLUMNS_H
#define CENSOR_IO_READ_DRAW_COLUMNS_H

#include "io/read/table_reader.h"

struct draw_column {
    size_t column;
    struct span quantity, group; /* within the reader's header; the group is empty if there is none */
};

/* Every column after `draw` but the weight. `found` has room for one for each name. */
size_t draw_columns(const struct table_reader *reader, struct draw_column *found);

#endif
