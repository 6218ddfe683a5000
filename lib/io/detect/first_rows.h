/* The first lines of a file, cut into fields. */
#ifndef CENSOR_IO_DETECT_FIRST_ROWS_H
#define CENSOR_IO_DETECT_FIRST_ROWS_H

#include "io/text/fields.h"

struct sheet {
    struct fields names; /* none if there is no header */
    struct fields *row;
    size_t rows;
};

char separator_of_rows(const struct span *line, size_t lines);

/* A sheet starts zeroed, and may be cut again from the same lines. */
void sheet_split(struct sheet *sheet, const struct span *line, size_t lines, char separator);

/* Returns whether every row has one field for each name. */
bool sheet_cut(struct sheet *sheet, struct span header, const struct span *line, size_t lines,
               char separator);

/* Returns the separator, which it finds unless one is `given`. */
char sheet_cut_under_header(struct sheet *sheet, struct span header, const struct span *line, size_t lines,
                            char given);

/* The fields in the longest row. */
size_t sheet_width(const struct sheet *sheet);
void sheet_free(struct sheet *sheet);

#endif
