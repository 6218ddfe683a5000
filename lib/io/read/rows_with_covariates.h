/* The fast way through rows that have covariates or causes. The time and the numbers are scanned where they
 * lie, and the rest of a line, its status and labels, is looked up among those that the slow way has read. */
#ifndef CENSOR_IO_READ_ROWS_WITH_COVARIATES_H
#define CENSOR_IO_READ_ROWS_WITH_COVARIATES_H

#include "io/read/covariate_reader.h"
#include "io/read/sample_record.h"

enum { KEY_BYTES = 32, KNOWN_KEYS = 64, MAX_FAST_FIELDS = 64 };

struct known_key {
    uint64_t text[KEY_BYTES / 8];
    uint64_t generation; /* in which it was learnt */
    struct row row;
    double level[KEY_BYTES / 2];
};

struct covariate_rows {
    uint64_t generation; /* 0 until the fields have their uses */
    uint64_t generations;
    size_t fields;
    int use[MAX_FAST_FIELDS]; /* a covariate's number, or one of the uses in the source */
    size_t labels, label_column[KEY_BYTES / 2];
    char separator[2];
    struct known_key known[KNOWN_KEYS];
};

/* For when the layout changes, or what labels stand for. */
static inline void covariate_rows_forget(struct covariate_rows *rows)
{
    rows->generation = 0;
}

/* Remembers a line that has just been read into this row, which needs nothing of its time but that it is
 * positive and before any horizon. */
void covariate_rows_learn(struct covariate_rows *rows, const struct covariate_reader *reader,
                          const struct layout *layout, struct span line, const struct row *row, uint64_t rep);

/* Reads lines into the record for as long as they are like the remembered ones. */
void covariate_rows_read(const struct covariate_rows *rows, struct covariate_reader *reader,
                         struct input *input, struct record *record);

#endif
