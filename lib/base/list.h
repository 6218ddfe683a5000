/* Comma-separated lists of numbers, with 0*9 for nine zeros. */
#ifndef CENSOR_BASE_LIST_H
#define CENSOR_BASE_LIST_H

#include "base/error.h"
#include "base/span.h"

#define MAX_ROWS 100000000 /* in a sample, and so units in a simulated one and items in a list */
#define MAX_COUNT 1e15
#define MAX_GROUPS 1000

struct list {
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
bool list_parse(struct span text, enum list_kind kind, struct list *list, struct error *error);
bool list_equal(const struct list *a, const struct list *b);
double list_sum(const struct list *list);
void list_free(struct list *list);

#endif
