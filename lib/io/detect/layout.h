/* How a file's lines are to be read, worked out once from its first lines. */
#ifndef CENSOR_IO_DETECT_LAYOUT_H
#define CENSOR_IO_DETECT_LAYOUT_H

#include "base/notes.h"
#include "base/number_list.h"
#include "io/detect/first_rows.h"
#include "io/detect/vocabulary.h"
#include "io/text/input.h"
#include "io/text/numeral.h"

#define NO_COLUMN SIZE_MAX

/* What the user said about the input. */
struct reading_options {
    const char *column[NAMED_ROLES]; /* a header or a number; "none" for no column */
    const char *failed;              /* the codes of a failure, separated by commas */
    enum decimal_mark mark;
    bool list, skip_missing;
    struct number_list load;
    const char *terms, *keep;  /* lists; NULL unless given */
    const struct steps *steps; /* likewise */
    struct number_list sizes;  /* units in each system, for input given by ranks */
};

/* The columns that are to be read though no option names them. */
struct wanted_columns {
    const struct span *name; /* of each covariate */
    size_t count;
    bool cause, horizon; /* a stream's own, which its directives announce */
};

struct layout {
    const struct reading_options *options;
    bool is_list;
    bool commas_separate; /* in a list */
    char separator;
    size_t columns;
    size_t column[ROLES]; /* ROLE_TIME's is also that of a lower end */

    bool may_hide_status;    /* no column gives it, and the user has not said that all failed */
    bool since_inspection;   /* the lower end is a last inspection, and the status says what was found at the
                                upper */
    bool cause_shows_status; /* there is no other, so a cause such as "none" marks a survivor */
    bool has_own_cause;      /* the column is the one that '#: causes' speaks of */
    enum decimal_mark mark;
    enum polarity polarity;
    bool f_is_false;
    bool status_is_mode;  /* of failure, so a survivor has none */
    bool blank_may_fail;  /* no status in sight marks a failure */
    size_t second_status; /* a column that must agree with the status, or NO_COLUMN */
    enum polarity second_polarity;
    uint64_t gap_means_survivor;  /* a bit for each column in which a gap would show a survivor */
    uint64_t zero_is_gap;         /* and for those in which a 0 is one */
    bool may_be_dates;            /* the times' name gives no unit but days */
    struct wanted_columns wanted; /* the names last only while it is being detected */
    bool *is_covariate;           /* for each column; NULL if none is */
    struct buffer names;          /* of the columns, a line each */
    struct buffer header;         /* empty if there is none */
    struct buffer inferred;       /* how the file was read, in words; empty if nothing was inferred */
    struct notes warnings;        /* still without their file and line */
};

/* The first lines of a file that are not comments or empty. */
struct first_lines {
    struct span *of;
    uint64_t *number;
    size_t count;
    struct span comments; /* the lines before them */
    const char *file;
    char separator; /* if a sep= line gave one */
};

static inline struct file_position first_lines_position(const struct first_lines *lines, size_t i)
{
    return (struct file_position){lines->file, lines->number[i]};
}

/* Fills the layout. `used` is the number of the first lines that are titles or the header. An earlier
 * file's layout is kept, and `continues` set, if this one has rows like it and no header. */
bool layout_detect(struct layout *layout, const struct first_lines *lines,
                   const struct reading_options *options, struct wanted_columns wanted, size_t *used,
                   bool *continues, struct error *error);
void layout_free(struct layout *layout);

static inline bool layout_has(const struct layout *layout, enum role role)
{
    return layout->column[role] != NO_COLUMN;
}

static inline bool layout_has_role_in(const struct layout *layout, size_t column)
{
    for (size_t role = 0; role < ROLES; role++)
        if (layout->column[role] == column)
            return true;
    return false;
}

static inline bool layout_uses(const struct layout *layout, size_t column)
{
    return layout_has_role_in(layout, column) ||
           (layout->is_covariate && column < layout->columns && layout->is_covariate[column]);
}

/* How many have this header, and the first. Letter case counts only if one has it exactly: t may be the time
 * and T the temperature. */
size_t layout_count_columns(const struct layout *layout, struct span name, size_t *first);

/* A covariate's column, by its header or as in $3; NO_COLUMN if there is none. */
size_t layout_find_column(const struct layout *layout, struct span name);

/* Ends a message with their names. */
void layout_offer_columns(const struct layout *layout, struct error *error);

/* The parts of layout_detect, in column_roles.c and no_header.c. */
bool layout_assign_roles(struct layout *layout, const struct first_rows *rows, struct error *error);
bool layout_without_header(struct layout *layout, const struct span *line, size_t lines, struct error *error);

#endif
