/* Numbers as people write them: decimal commas, thousands separators, Persian and Arabic digits. */
#ifndef CENSOR_IO_TEXT_NUMERAL_H
#define CENSOR_IO_TEXT_NUMERAL_H

#include "base/error.h"
#include "base/span.h"

enum decimal_mark {
    MARK_LIKELY_POINT, /* nothing has shown which, so 1.234 is as C reads it but 1,234 is in doubt */
    MARK_UNKNOWN,      /* both are in doubt */
    MARK_POINT,
    MARK_COMMA
};

enum numeral {
    NUMERAL_NUMBER,
    NUMERAL_INFINITE, /* the value has the sign */
    NUMERAL_MISSING,
    NUMERAL_DOUBTFUL, /* it depends on the decimal mark */
    NUMERAL_DATE,
    NUMERAL_TEXT
};

enum numeral numeral_read(struct span text, enum decimal_mark mark, double *value);

static inline enum numeral numeral_read_either(struct span text, double *value)
{
    return numeral_read(text, span_has(text, ',') ? MARK_COMMA : MARK_POINT, value);
}

/* What a number is to the lifetime: <5 gives an upper bound, and >40 or 40+ a lower one. */
enum bound { BOUND_NONE, BOUND_UPPER, BOUND_LOWER };

/* Takes the sign off. */
enum bound numeral_take_bound(struct span *text);

static inline bool numeral_is_bound(struct span text)
{
    return numeral_take_bound(&text) != BOUND_NONE;
}

/* What it is under some decimal mark, bound or not; never NUMERAL_DOUBTFUL. */
enum numeral numeral_kind(struct span text);

static inline bool numeral_is_number(struct span text)
{
    return numeral_kind(text) == NUMERAL_NUMBER;
}

/* Whether such numbers are dates from 1990 to 2039: a spreadsheet's day numbers, or as in 20240131. */
bool range_is_of_dates(double smallest, double largest);

/* Says what is wrong with a field that was to be a finite number. */
void numeral_explain_fault(enum numeral found, const char *role, struct span text, struct error *error);

/* What the numbers of a file show about its decimal mark. */
struct mark_evidence {
    bool point, comma;
    bool short_whole;   /* such as 950 */
    bool zero_ended[2]; /* such as 1,200, and such as 1.200 */
};

void mark_evidence_add(struct mark_evidence *evidence, struct span text, bool is_count);
enum decimal_mark mark_evidence_verdict(const struct mark_evidence *evidence, char separator);

#endif
