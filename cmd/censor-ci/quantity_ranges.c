#include "quantity_ranges.h"

#include "io/read/draw_columns.h"
#include "io/text/label.h"

#include <stdlib.h>

bool ranges_open(struct ranges *ranges, const struct fit_options *options, struct run *run)
{
    *ranges = (struct ranges){.wanted = options->quantities};
    const struct family_options *family = &options->family;
    return (!family->name || family_options_suit(family, &run->error)) &&
           cause_families_read(&ranges->families, family, run) &&
           (!family->name || (ranges->law = law_with_ranges(family->name, &family->ranges, run)));
}

static bool is_listed(const char *list, struct span name)
{
    for (struct span rest = span_of(list); rest.text;)
        if (name_covers(span_trim(span_cut_item(&rest)), name))
            return true;
    return false;
}

static struct known_range range_of(const struct ranges *ranges, const struct law *law, struct span name)
{
    struct known_range met = {
        !span_is(name, "loglik") && (!ranges->wanted || is_listed(ranges->wanted, name)), false, RANGE_REAL};
    struct quantity quantity;
    struct error unused;
    if (law && quantity_parse(name, law, &quantity, &unused)) {
        met.is_known = true;
        met.range = quantity.range;
    } else {
        met.is_known = quantity_range_by_name(name, &met.range);
    }
    return met;
}

/* The unit's lifetimes may be as early as any cause's. */
static void add_ranges(const struct ranges *ranges, struct span name, struct known_range *met)
{
    const size_t causes = ranges->families.count;
    struct known_range *unit = &met[causes + 1];
    *unit = met[causes] = range_of(ranges, ranges->law, name);
    for (size_t i = 0; i < causes; i++) {
        met[i] = range_of(ranges, ranges->families.law[i], name);
        if (met[i].is_known && (!unit->is_known || met[i].range.low < unit->range.low))
            *unit = met[i];
    }
}

static size_t place_of_cause(struct ranges *ranges, struct span cause)
{
    if (ranges->families.count == 0 || cause.length == 0 || span_is(cause, "all"))
        return ranges->families.count + 1;
    struct buffer label = {0};
    label_encode(&label, cause);
    name_set_add(&ranges->causes_met, buffer_span(&label));
    size_t place = 0;
    while (place < ranges->families.count &&
           !label_is_typed_as(buffer_span(&label), ranges->families.cause[place]))
        place++;
    buffer_free(&label);
    return place;
}

const struct known_range *ranges_find(struct ranges *ranges, struct span name, struct span cause, bool needed,
                                      struct error *error)
{
    const size_t known = ranges->names.count, next = ranges->last + 1 < known ? ranges->last + 1 : 0;
    const bool in_turn = known > 0 && span_equal(name_set_get(&ranges->names, next), name);
    ranges->last = in_turn ? next : name_set_add(&ranges->names, name);
    const size_t each = ranges->families.count + 2;
    if (ranges->last == known) {
        ranges->of = memory_grow(ranges->of, &ranges->capacity, (known + 1) * each, sizeof *ranges->of);
        add_ranges(ranges, name, &ranges->of[known * each]);
    }
    const struct known_range *met = &ranges->of[ranges->last * each + place_of_cause(ranges, cause)];
    if (!needed || !met->wanted || met->is_known)
        return met;
    error_set(error, EXIT_USAGE,
              "this interval depends on the range of %.*s, which %s; name the family that was fitted with -d",
              SPAN_SHOWN(name), ranges->law ? "the family given lacks" : "its name does not settle");
    return NULL;
}

static bool causes_all_met(const struct ranges *ranges, struct error *error)
{
    const struct name_set *met = &ranges->causes_met;
    for (size_t c = 0; c < ranges->families.count; c++) {
        const struct span cause = ranges->families.cause[c];
        size_t found = 0;
        while (found < met->count && !label_is_typed_as(name_set_get(met, found), cause))
            found++;
        if (found < met->count)
            continue;
        error_set(error, EXIT_USAGE, "-d: the input has no cause '%.*s'", SPAN_SHOWN(cause));
        for (size_t i = 0; i < met->count; i++)
            error_append(error, "%s %.*s", i ? "," : "; use one of:", SPAN_SHOWN(name_set_get(met, i)));
        return false;
    }
    return true;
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
    return causes_all_met(ranges, error);
}

void ranges_free(struct ranges *ranges)
{
    law_free(ranges->law);
    cause_families_free(&ranges->families);
    name_set_free(&ranges->causes_met);
    name_set_free(&ranges->names);
    free(ranges->of);
}
