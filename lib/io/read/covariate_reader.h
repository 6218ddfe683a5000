/* The covariates of a sample's rows, as they are read. */
#ifndef CENSOR_IO_READ_COVARIATE_READER_H
#define CENSOR_IO_READ_COVARIATE_READER_H

#include "base/number_text.h"
#include "io/detect/layout.h"
#include "io/read/directives.h"
#include "io/read/row.h"

enum { MAX_COVARIATES = 3 * MAX_COEFFICIENTS }; /* the option's, the directive's, and those kept */

/* The conditions of one sample. The arrays are kept for the next. */
struct condition_store {
    size_t count, capacity, columns;
    double **value;
    struct file_position *position; /* where each first came, if a term may prove to have no value there */
};

void condition_store_free(struct condition_store *store);

/* The cells of one kind in a column. */
struct cell_kind {
    size_t count;
    struct file_position first;
    char text[64];
};

struct covariate_source {
    struct span name;
    const char *as_formula; /* see struct term_column */
    bool is_labels;         /* whatever it holds */
    bool is_needed;         /* else it is only kept, and may have gaps */
    size_t field;
    struct name_set labels;
    struct cell_kind numbers, words;
    char respelt[NUMBER_ROOM]; /* the label in hand, where it is not as the file has it */
};

struct covariate_reader {
    const struct reading_options *options;
    struct terms *given;                      /* by the option */
    const struct terms *terms, *stream_terms; /* those in force, and those of the directive */
    const struct steps *steps, *stream_steps;
    bool has_fields; /* of the present layout */
    bool may_have_no_value;
    size_t columns;
    struct covariate_source *source;
    double value[MAX_COVARIATES];      /* of the row in hand */
    struct span label[MAX_COVARIATES]; /* likewise; the text is NULL for a number */
    struct name_set distinct;
    struct buffer scratch;
    struct arena names;
};

/* Reads the options. Faults are usage errors. */
bool covariate_reader_init(struct covariate_reader *reader, const struct reading_options *options,
                           struct error *error);
void covariate_reader_free(struct covariate_reader *reader);

/* Settles the columns that are wanted under these directives. Returns whether they have changed. */
bool covariate_reader_follow(struct covariate_reader *reader, const struct directives *directives);

/* All that would be, for layout_detect(). The sample under way may still have others. */
struct wanted_columns covariate_reader_wants(const struct covariate_reader *reader,
                                             const struct directives *directives, struct arena *arena);

void covariate_reader_start(struct covariate_reader *reader, struct condition_store *store);

/* Reads a row's cells. A missing one gives ROW_NO_TIME. */
enum row_outcome covariate_reader_look(struct covariate_reader *reader, const struct layout *layout,
                                       const struct fields *fields, struct error *error);

/* Takes in those cells, and returns their condition. */
uint32_t covariate_reader_take(struct covariate_reader *reader, struct condition_store *store,
                               struct file_position position);

/* The same where `value` is filled, and has levels for labels that have been met. */
uint32_t covariate_reader_take_values(struct covariate_reader *reader, struct condition_store *store,
                                      struct file_position position);

struct record;
/* Gives the record its covariates. */
bool covariate_reader_finish(struct covariate_reader *reader, struct record *record, struct error *error);

#endif
