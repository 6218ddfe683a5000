/* Tables of conditions that options give: typed as in celsius=10,40,volts=5, or with no = in them, the name
 * of a file. */
#ifndef CENSOR_IO_READ_CONDITION_TABLE_H
#define CENSOR_IO_READ_CONDITION_TABLE_H

#include "base/name_set.h"
#include "io/text/input.h"
#include "io/text/numeral.h"
#include "sample/conditions.h"

struct condition_table {
    struct conditions conditions;   /* every column has labels */
    struct file_position *position; /* of each row; its file is NULL if it was typed */
};

/* The rows of each text in turn. Faults are usage errors, unless they are a file's. */
bool condition_table_read(struct condition_table *table, const char *const *text, size_t texts,
                          struct arena *arena, struct error *error);

/* Makes the error that of a row, and is false. */
bool condition_table_blame(const struct condition_table *table, size_t row, struct error *error);

/* Takes a column out, if there is one. Its label is then not NULL. */
struct covariate condition_table_take(struct condition_table *table, const char *name, struct arena *arena);

/* From a table with `from`, other columns, and perhaps `profile`. NULL after a fault. */
const struct steps *steps_read(const char *text, struct arena *arena, struct error *error);

/* Gives a column its labels in the order of groups, and renumbers its values, which are numbers in the set,
 * to match. */
void covariate_set_labels(struct covariate *column, const struct name_set *labels, double *value,
                          size_t count, struct arena *arena);

/* Empty, or such as NA. Words such as "none" may be levels. */
bool covariate_is_missing(struct span text);

#endif
