/* A set of strings, each numbered in order of arrival. */
#ifndef CENSOR_BASE_NAMES_H
#define CENSOR_BASE_NAMES_H

#include "base/buffer.h"

struct names {
    struct buffer text;
    size_t *end; /* of each name within text */
    size_t count, capacity;
    size_t *bucket; /* a name's number plus one, or 0 */
    size_t buckets;
};

/* The name's number, which is the old count if it is new. */
size_t names_add(struct names *names, struct span name);

/* The name's number, or the count if it is absent. */
size_t names_find(const struct names *names, struct span name);

/* Valid until the next name is added. */
struct span names_get(const struct names *names, size_t number);
void names_clear(struct names *names);
void names_free(struct names *names);

#endif
