/* Command lines, from tables that also give the help. */
#ifndef CENSOR_CLI_OPTIONS_H
#define CENSOR_CLI_OPTIONS_H

#include "base/error.h"
#include "base/memory.h"
#include "base/notes.h"
#include "base/span.h"

#include <stdint.h>

struct option_spec;

/* What a reader is given: `field` lies at the option's offset in its group's target. */
struct option_use {
    const struct option_spec *spec;
    const char *text; /* NULL if there is no argument */
    void *field;
    struct arena *arena; /* lasts as long as the run */
    struct notes *notes;
};

typedef bool option_reader(const struct option_use *use, struct error *error);

struct option_spec { /* NOLINT(clang-analyzer-optin.performance.Padding): in the order that tables read best
                      */
    const char *name;
    char letter;          /* or 0 */
    const char *argument; /* as the help shows it: NULL for none, in brackets if optional */
    const char *help;     /* may have several lines */
    option_reader *read;
    size_t offset;
    double low, high; /* the limits of a number */
    bool may_repeat;  /* under a reader of its own, and is not overridden */
};

struct option_group {
    const struct option_spec *spec; /* ends with one that has no name */
    void *target;
    const char *title; /* in the help; NULL to go on under the last */
};

struct texts {
    const char **of;
    size_t count;
};

/* Each with the type of its field. */
option_reader option_flag;          /* bool */
option_reader option_text;          /* const char *; "" if an optional argument is left out */
option_reader option_joined;        /* const char *; repeats are joined by commas */
option_reader option_texts;         /* struct texts; may repeat */
option_reader option_whole;         /* uint64_t, from low to high */
option_reader option_level;         /* double, between 0 and 1; over 1 is read as a percentage */
option_reader option_choice;        /* an enum: the place of the word in an argument such as "a|b|c" */
option_reader option_positive_list; /* struct number_list */
option_reader option_count_list;    /* struct number_list, of whole numbers from low to high */

/* Says that its text replaces an earlier one, unless that is NULL or the same. */
void option_note_override(const struct option_use *use, const char *earlier);

/* The groups end with one that has no specs. `first_operand` is an index into argv. */
bool options_read(const struct option_group *groups, int argc, char **argv, int *first_operand,
                  struct notes *notes, struct arena *arena, struct error *error);

/* Finds each name of a comma-separated list; `name_of` gives the i-th method's, and NULL after the last.
 * An unknown or repeated one is a usage error. */
bool choose_methods(const char *list, const char *(*name_of)(size_t i), size_t **chosen, size_t *count,
                    struct arena *arena, struct error *error);

struct tool {
    const char *name;
    const char *operands; /* as in the usage line; NULL if it takes none */
    const char *summary;
    const char *example; /* a command, on as many lines as it needs */
};

/* The text of --help. */
void help_write(struct buffer *out, const struct tool *tool, const struct option_group *groups);

#endif
