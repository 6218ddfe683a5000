/* What the names in a family's formulas stand for, while its law is being compiled. */
#ifndef CENSOR_LAW_SCOPE_H
#define CENSOR_LAW_SCOPE_H

#include "expr/parse.h"
#include "law/law.h"

enum { MOST_NAMES = MAX_PARAMETERS + 16 };

struct scope {
    struct graph graph;
    const struct law *law;
    struct span name[MOST_NAMES];
    expr meaning[MOST_NAMES];
    size_t names;
    expr variable[MAX_VARIABLES]; /* the coordinates, then the axis */
    expr time, axis;              /* as the formulas see them */
    struct error *error;
};

/* `input` names it: t, or h for a quantile. The family's formulas see it divided by a parameter, unless that
 * is NO_PARAMETER. */
void scope_open(struct scope *scope, const char *input, bool is_positive, size_t divisor);
void scope_define(struct scope *scope, struct span name, expr meaning);
expr scope_resolve(void *scope, struct span name, struct error *error);
expr scope_parse(struct scope *scope, struct span text, size_t offset);

/* The family's law, after its colon. */
expr scope_parse_law(struct scope *scope);

/* In support.c. An end of the support, as a time; NO_EXPR if that is infinite. */
expr support_end(struct scope *scope, enum end end);

/* The logarithm of the time's distance from a finite end. */
expr support_log_gap(struct scope *scope, enum end end);

/* The probability that a cdf:, sf: or cumhaz: formula puts within the support. */
expr support_total(struct scope *scope);

/* Gives the terms their values beyond the ends. */
void support_confine(struct scope *scope, expr term[TERMS]);

/* In integrated.c. The terms of a pdf: or hazard: formula, and the probability that must be 1 if any. */
bool integrate_terms(struct scope *scope, expr term[TERMS], expr *total, bool *surely_rises);

#endif
