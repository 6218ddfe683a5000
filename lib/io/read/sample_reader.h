/* The one reader of samples, from streams and from users' files. */
#ifndef CENSOR_IO_READ_SAMPLE_READER_H
#define CENSOR_IO_READ_SAMPLE_READER_H

#include "io/read/reading_notes.h"
#include "io/read/repeated_rows.h"
#include "io/read/rows_with_covariates.h"

struct sample_reader {
    struct input *input;
    const struct reading_options *options;
    struct layout layout;
    bool has_layout; /* for the file that is open */
    struct directive_store store;
    struct directives in_force, block; /* `block` holds those met since the last row */
    bool has_block, new_part;
    struct record_builder builder;
    struct row_patterns patterns;
    struct covariate_reader covariates;
    struct covariate_rows covariate_rows;
    struct fields fields;
    uint64_t samples;
    bool had_rep;
    struct reading_notes notes;
};

/* The input may have a file open already. */
void sample_reader_init(struct sample_reader *reader, struct input *input,
                        const struct reading_options *options);
void sample_reader_free(struct sample_reader *reader);

/* The record starts zeroed, and may be used again. It points into the reader, which must outlast it.
 * Input with no sample at all is an error. */
enum reading sample_read(struct sample_reader *reader, struct record *record, struct error *error);

/* Adds what the user should know about the reading, and then what may make the results wrong. */
void sample_reader_notes(const struct sample_reader *reader, struct notes *notes);

/* In file_start.c. Settles the layout from the lines ahead, and steps over any titles and header. */
bool sample_reader_find_layout(struct sample_reader *reader, struct error *error);

/* Takes in the line if it is a directive. */
bool sample_reader_directive(struct sample_reader *reader, struct span line, struct error *error);

#endif
