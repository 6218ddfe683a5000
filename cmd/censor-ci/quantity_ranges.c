#include "quantity_ranges.h"

#include "io/read/draw_columns.h"

#include <stdlib.h>

bool ranges_open(struct ranges *ranges, const struct fit_options *options, struct run *run)
{
    *ranges = (struct ranges){.wanted = options->quantities};
    return !options->family.name ||
           (ranges->law = law_with_ranges(options->family.name, &options->family.ranges, run));
}

static bool is_listed(const char *list, struct span name)
{
    for (struct span rest = span_of(list); rest.text;)
        if (name_covers(span_trim(span_cut_item(&rest)), name))
            return true;
    return false;
}

static struct known_range range_of(const struct ranges *ranges, struct span name)
{
    struct known_range met = {
        !span_is(name, "loglik") && (!ranges->wanted || is_listed(ranges->wanted, name)), false, RANGE_REAL};
    struct quantity quantity;
    struct error unused;
    if (ranges->law && quantity_parse(name, ranges->law, &quantity, &unused)) {
        met.is_known = true;
        met.range = quantity.range;
    } else {
        met.is_known = quantity_range_by_name(name, &met.range);
    }
    return met;
}

const struct known_range *ranges_find(struct ranges *ranges, struct span name, bool needed,
                                      struct error *error)
{
    const size_t known = ranges->names.count, next = ranges->last + 1 < known ? ranges->last + 1 : 0;
    const bool in_turn = known > 0 && span_equal(name_set_get(&ranges->names, next), name);
    ranges->last = in_turn ? next : name_set_add(&ranges->names, name);
    if (ranges->last == known) {
        ranges->of = memory_grow(ranges->of, &ranges->capacity, known + 1, sizeof *ranges->of);
        ranges->of[known] = range_of(ranges, name);
    }
    const struct known_range *met = &ranges->of[ranges->last];
    if (!needed || !met->wanted || met->is_known)
        return met;
    error_set(error, EXIT_USAGE,
              "this interval depends on the range of %.*s, which %s; name the family that was fitted with -d",
              SPAN_SHOWN(name), ranges->law ? "the family given lacks" : "its name does not settle");
    return NULL;
}

bool ranges_all_met(const struct ranges *ranges, struct error *error)
{
    for (struct span rest = ranges->wanted ? span_of(ranges->wanted) : (struct span){0}; rest.text;) {
        const struct span name = span_trim(span_cut_item(&rest));
        size_t met = 0;
        while (met < ranges->names.count && !name_covers(name, name_set_get(&ranges->names, met)))
            met++;
        if (met < ranges->names.count)
            continue;
        error_set(
            error, EXIT_USAGE,
            "the input has no quantity '%.*s'; give -Q to the tool before, or use one of:", SPAN_SHOWN(name));
        for (size_t i = 0; i < ranges->names.count; i++)
            error_append(error, "%s %.*s", i ? "," : "", SPAN_SHOWN(name_set_get(&ranges->names, i)));
        return false;
    }
    return true;
}

void ranges_free(struct ranges *ranges)
{
    law_free(ranges->law);
    name_set_free(&ranges->names);
    free(ranges->of);
}
