#include "base/name_set.h"

#include <stdint.h>
#include <stdlib.h>

static size_t hash(struct span name)
{
    uint64_t sum = name.length, word = 0;
    size_t i = 0;
    for (; i + sizeof word <= name.length; i += sizeof word) {
        memcpy(&word, name.text + i, sizeof word);
        sum = (sum ^ word ^ sum >> 32) * UINT64_C(0x9e3779b97f4a7c15);
    }
    for (word = 0; i < name.length; i++)
        word = word << 8 | (unsigned char)name.text[i];
    sum = (sum ^ word ^ sum >> 32) * UINT64_C(0x9e3779b97f4a7c15);
    return (size_t)(sum ^ sum >> 32);
}

struct span name_set_get(const struct name_set *names, size_t number)
{
    const size_t start = number ? names->end[number - 1] : 0;
    return (struct span){buffer_span(&names->text).text + start, names->end[number] - start};
}

static size_t bucket_for(const struct name_set *names, struct span name)
{
    size_t at = hash(name) & (names->buckets - 1);
    while (names->bucket[at] && !span_equal(name_set_get(names, names->bucket[at] - 1), name))
        at = (at + 1) & (names->buckets - 1);
    return at;
}

size_t name_set_find(const struct name_set *names, struct span name)
{
    const size_t found = names->count ? names->bucket[bucket_for(names, name)] : 0;
    return found ? found - 1 : names->count;
}

static void double_the_buckets(struct name_set *names)
{
    free(names->bucket);
    names->buckets = names->buckets ? 2 * names->buckets : 16;
    names->bucket = memory_zeroed(names->buckets, sizeof *names->bucket);
    for (size_t i = 0; i < names->count; i++)
        names->bucket[bucket_for(names, name_set_get(names, i))] = i + 1;
}

size_t name_set_add(struct name_set *names, struct span name)
{
    if (2 * names->count >= names->buckets)
        double_the_buckets(names);
    const size_t at = bucket_for(names, name);
    if (!names->bucket[at]) {
        buffer_add(&names->text, name);
        names->end = memory_grow(names->end, &names->capacity, names->count + 1, sizeof *names->end);
        names->end[names->count++] = names->text.length;
        names->bucket[at] = names->count;
    }
    return names->bucket[at] - 1;
}

void name_set_clear(struct name_set *names)
{
    if (names->count > 0)
        memset(names->bucket, 0, names->buckets * sizeof *names->bucket);
    names->count = names->text.length = 0;
}

void name_set_free(struct name_set *names)
{
    buffer_free(&names->text);
    free(names->end);
    free(names->bucket);
    *names = (struct name_set){0};
}
