/* What the columns of a stream of draws stand for. Each is named QUANTITY[.CAUSE][.GROUP][@CONDITION]. */
#ifndef CENSOR_IO_READ_DRAW_COLUMNS_H
#define CENSOR_IO_READ_DRAW_COLUMNS_H

#include "io/read/table_reader.h"

/* The stream's own columns. A quantity of one of these names, such as a mixture's weight, is written in
 * parentheses. */
#define DRAW_KEYS "rep chain draw weight"

struct draw_column {
    size_t column;
    struct span quantity, group, condition, cause; /* within the name; the last three may be empty */
};

/* Every column after `draw` but the weight. `found` has room for one for each name. */
size_t draw_columns(const struct table_reader *reader, struct draw_column *found);

/* Takes apart the names of all of a stream's columns, in their order. Each starts as its `quantity`. The
 * directives are a table reader's. */
void draw_columns_split(struct draw_column *column, size_t count, struct span directives);

/* Whether a name asks for a quantity: it is the same, or is a factor's term, for each of its levels. */
bool name_covers(struct span name, struct span quantity);

#endif
