/* The first lines of a file, cut into fields. */
#ifndef CENSOR_IO_DETECT_FIRST_ROWS_H
#define CENSOR_IO_DETECT_FIRST_ROWS_H

#include "io/text/fields.h"

struct first_rows {
    struct fields names; /* none if there is no header */
    struct fields *of;
    size_t count;
    size_t width; /* the fields in the longest row */
};

char separator_of_rows(const struct span *line, size_t lines);

/* The rows start zeroed, and may be cut again from the same lines. With no header, its text is NULL. */
void first_rows_split(struct first_rows *rows, struct span header, const struct span *line, size_t lines,
                      char separator);

/* The same, but joins the words of a name. Returns whether every row has one field for each name. */
bool first_rows_cut(struct first_rows *rows, struct span header, const struct span *line, size_t lines,
                    char separator);

/* Returns the separator, which it finds unless one is `given`. */
char first_rows_cut_under_header(struct first_rows *rows, struct span header, const struct span *line,
                                 size_t lines, char given);
void first_rows_free(struct first_rows *rows);

#endif
