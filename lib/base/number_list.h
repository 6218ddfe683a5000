/* Comma-separated lists of numbers, with 0*9 for nine zeros. */
#ifndef CENSOR_BASE_NUMBER_LIST_H
#define CENSOR_BASE_NUMBER_LIST_H

#include "base/error.h"
#include "base/span.h"

#define MAX_ROWS 100000000 /* in a sample, and so units in a simulated one and items in a list */
#define MAX_COUNT 1e15
#define MAX_GROUPS 1000

struct number_list {
    double *item;
    size_t count;
};

enum list_kind {
    LIST_REAL,
    LIST_POSITIVE,
    LIST_WHOLE, /* 0 or more */
    LIST_RANKS  /* 1 or more, with 14-18 for a run */
};

/* Faults are usage errors. */
bool number_list_parse(struct span text, enum list_kind kind, struct number_list *list, struct error *error);
bool number_list_equal(const struct number_list *a, const struct number_list *b);
double number_list_sum(const struct number_list *list);
void number_list_free(struct number_list *list);

#endif
