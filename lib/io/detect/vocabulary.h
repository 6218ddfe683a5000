/* The words that people use for columns and statuses. */
#ifndef CENSOR_IO_DETECT_VOCABULARY_H
#define CENSOR_IO_DETECT_VOCABULARY_H

#include "base/span.h"

enum role {
    ROLE_TIME,
    ROLE_UPPER,
    ROLE_STATUS,
    ROLE_COUNT,
    ROLE_GROUP,
    ROLE_ENTRY,
    ROLE_CAUSE, /* no name gives a column this role, or the next */
    ROLE_HORIZON,
    ROLE_LOWER,
    ROLE_SYSTEM,
    ROLE_RANK,
    ROLE_REP,
    ROLES
};

/* Options can name the columns of the roles before ROLE_LOWER. */
enum { NAMED_ROLES = ROLE_LOWER };

extern const char *const role_name[ROLES];

/* What 1 or TRUE means in a status column, or which units a count column counts. */
enum polarity { POLARITY_UNKNOWN, POLARITY_FAILED, POLARITY_SURVIVED };

/* A column whose name is only UNLIKELY or DOUBTFUL is asked about, if its values fit. */
enum certainty { NOT_KNOWN, UNLIKELY, DOUBTFUL, IF_VALUES_AGREE, COMMON_NAME, OWN_NAME };

struct meaning {
    enum role role; /* ROLES if the name is not known */
    enum certainty certainty;
    enum polarity polarity;
};

struct meaning meaning_of_name(struct span name);

/* A name such as "Status (1 = failed)" settles its own coding, and any other key leaves it in doubt. */
enum polarity keyed_polarity(struct span name, enum polarity usual);

/* The first four are the statuses of sample/sample.h, in order. */
enum status_word { WORD_LEFT, WORD_FAIL, WORD_INTERVAL, WORD_RIGHT, WORD_TRUE, WORD_FALSE, WORD_UNKNOWN };

/* F is a failure here; the caller knows whether the column has T too. */
enum status_word status_word_of(struct span text);

/* Whether a cause would say so, were there no status: as "censored", "none", - and 0 do. */
bool cause_marks_survivor(struct span text);

/* Whether any word outside brackets is in the list, which may be NULL. */
bool text_holds_word(struct span text, const char *list);

/* Whether every such word is. */
bool text_holds_only(struct span text, const char *list);

/* Whether its words, run together, are one in the list. */
bool text_spells(struct span text, const char *list);

/* Such as "removed from test". */
bool text_hints_at_survivor(struct span text);

/* The same, or such as "did not fail" and "scheduled", which a column's name would not mean so. */
bool remark_tells_of_survivor(struct span text);

/* Such as "Grand total". */
bool text_is_summary(struct span text);

#endif
