/* A sample as it was read, and the building of one from rows and directives. */
#ifndef CENSOR_IO_READ_SAMPLE_RECORD_H
#define CENSOR_IO_READ_SAMPLE_RECORD_H

#include "io/detect/layout.h"
#include "io/read/cause_reader.h"
#include "io/read/covariate_reader.h"
#include "io/read/directives.h"

/* The row that comes nearest to an end of any support. */
struct extreme_row {
    double time;
    bool is_seen_failure; /* which, unlike any other row, is possible at the end itself */
    struct file_position position;
};

struct record {
    struct sample sample;
    bool has_rep;                   /* else this is the input's only sample */
    uint64_t rep;                   /* 0 without one */
    const struct true_model *model; /* NULL unless known; then it has a law for each group and cause */
    const struct covariates
        *stream_covariates; /* under the directives, whatever the options say; NULL if those give no terms */
    struct condition_store conditions;
    const char *seed;                /* may be NULL */
    struct file_position position;   /* of the first row */
    struct file_position negative;   /* of the first row that a positive lifetime cannot give; else line 0 */
    struct extreme_row first_failed; /* by the earliest time */
    struct extreme_row last_failing, last_alive; /* the failure and the survivor that lived longest */
    struct arena arena;                          /* holds what the frame points to, */
    struct directive_table *table;               /* but for what came from directives */
};

void record_free(struct record *record);

/* Refuses a sample that positive lifetimes cannot give. */
bool record_is_positive(const struct record *record, const char *family, struct error *error);

/* Refuses a sample that goes beyond the support that was given for a formula. */
bool record_is_in_support(const struct record *record, const struct law *law, struct error *error);

/* For the rows from `first` on, which were added without the builder, one from each line before the next. */
void record_note_lines(struct record *record, size_t first, struct file_position next);

/* The same for one row. */
void record_note_extremes(struct record *record, const struct row *row, struct file_position position);

/* A system, as its rows arrive. */
struct open_system {
    size_t group;
    const struct number_list *load;
    size_t label;     /* among the builder's system labels */
    double positions; /* in its sorted list, so far */
};

/* What the rows' counts hold until the sample is finished. */
enum row_numbers { BY_COUNT, BY_RANK, BY_POSITION /* in a sorted list */ };

/* A sample under way. A part is a run of rows under one `units` directive. */
struct record_builder {
    struct record *record;
    const struct reading_options *options;
    struct name_set groups, system_keys, system_labels;
    struct cause_reader causes;
    struct open_system *system; /* numbered from 1 in the rows, where 0 is none */
    size_t system_capacity;
    struct buffer scratch;

    struct directives part;
    size_t parts, part_start;
    struct file_position part_position;
    bool named_groups, named_systems;
    enum row_numbers numbers;
    bool has_gaps; /* some failures are missing from a sorted list */
    bool plan_said, plans_agree, plans_pick_ranks;
};

void builder_start(struct record_builder *builder, struct record *record);
void builder_free(struct record_builder *builder);

/* Ends any part that is open, and opens one under these directives. */
bool builder_open_part(struct record_builder *builder, const struct directives *directives,
                       struct file_position position, struct error *error);

/* Each sets that part of the row. A label's text is NULL if there is no such column. */
bool builder_find_group(struct record_builder *builder, struct span label, struct row *row,
                        struct error *error);
bool builder_find_system(struct record_builder *builder, struct span label, const struct number_list *load,
                         struct row *row, struct error *error);
bool builder_add(struct record_builder *builder, const struct row *row, struct file_position position,
                 struct error *error);
bool builder_close_part(struct record_builder *builder, struct error *error);

/* In sample_record_finish.c. Orders groups and systems, and turns ranks into rows. */
bool builder_finish(struct record_builder *builder, struct error *error);

/* The groups' labels as they came, and their order. */
const size_t *builder_group_order(const struct record_builder *builder, struct span **label,
                                  struct arena *arena);

#endif
