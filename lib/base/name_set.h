/* A set of strings, each numbered in order of arrival. */
#ifndef CENSOR_BASE_NAME_SET_H
#define CENSOR_BASE_NAME_SET_H

#include "base/buffer.h"

struct name_set {
    struct buffer text;
    size_t *end; /* of each name within text */
    size_t count, capacity;
    size_t *bucket; /* a name's number plus one, or 0 */
    size_t buckets;
};

/* The name's number, which is the old count if it is new. */
size_t name_set_add(struct name_set *names, struct span name);

/* The name's number, or the count if it is absent. */
size_t name_set_find(const struct name_set *names, struct span name);

/* Valid until the next name is added. */
struct span name_set_get(const struct name_set *names, size_t number);
void name_set_clear(struct name_set *names);
void name_set_free(struct name_set *names);

#endif
