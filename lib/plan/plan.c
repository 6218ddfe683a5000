#include "plan/plan.h"

#include "base/key_value.h"
#include "base/number_text.h"

#include <stdlib.h>

extern const struct plan_kind plan_type1, plan_type2, plan_hybrid1, plan_hybrid2, plan_gen_hybrid1,
    plan_gen_hybrid2, plan_unified, plan_doubly, plan_progressive, plan_progressive_hybrid, plan_adaptive,
    plan_first_failure, plan_interval, plan_random;

const struct plan_kind *const plan_kinds[] = {
    &plan_complete, &plan_type1,         &plan_type2,       &plan_hybrid1,
    &plan_hybrid2,  &plan_gen_hybrid1,   &plan_gen_hybrid2, &plan_unified,
    &plan_doubly,   &plan_multiply,      &plan_progressive, &plan_progressive_hybrid,
    &plan_adaptive, &plan_first_failure, &plan_interval,    &plan_random,
    NULL,
};

static const struct key {
    const char *name;
    size_t offset;
    enum list_kind values;
} keys[] = {
    {"k", offsetof(struct plan, k), LIST_RANKS},        {"r", offsetof(struct plan, r), LIST_RANKS},
    {"s", offsetof(struct plan, s), LIST_RANKS},        {"skip", offsetof(struct plan, skip), LIST_WHOLE},
    {"t", offsetof(struct plan, t), LIST_REAL},         {"t1", offsetof(struct plan, t1), LIST_REAL},
    {"t2", offsetof(struct plan, t2), LIST_REAL},       {"max", offsetof(struct plan, t), LIST_REAL},
    {"ranks", offsetof(struct plan, list), LIST_RANKS}, {"remove", offsetof(struct plan, list), LIST_WHOLE},
    {"at", offsetof(struct plan, list), LIST_REAL},
};

enum need { KEY_ABSENT, KEY_OPTIONAL, KEY_REQUIRED };

static enum need need_for(const struct plan_kind *kind, const char *name)
{
    for (struct span rest = span_of(kind->keys); rest.text;) {
        struct span item = span_cut(&rest, ',');
        const bool optional = span_starts(item, "[");
        item = span_from(item, optional);
        if (span_is(span_cut(&item, '='), name))
            return optional ? KEY_OPTIONAL : KEY_REQUIRED;
    }
    return KEY_ABSENT;
}

static bool read_value(struct plan *plan, const struct key *key, struct span text, struct error *error)
{
    if (key->offset == offsetof(struct plan, list))
        return number_list_parse(text, key->values, &plan->list, error);
    double value = 0;
    if (!number_read(span_trim(text), &value))
        return bad_usage(error, "%s=%.*s is not one number", key->name, SPAN_SHOWN(text));
    const double least = key->values == LIST_RANKS;
    if (key->values != LIST_REAL && (value != floor(value) || value < least || value > MAX_COUNT))
        return bad_usage(error, "%s=%.*s is not a whole number from %g to 10^15", key->name, SPAN_SHOWN(text),
                         least);
    memcpy((char *)plan + key->offset, &value, sizeof value);
    return true;
}

static bool read_keys(struct plan *plan, struct span rest, struct error *error)
{
    const struct plan_kind *kind = plan->kind;
    bool given[COUNT_OF(keys)] = {false};
    while (rest.text) {
        const struct key_value item = key_value_take(&rest);
        const struct span name = span_trim(item.key);
        size_t i = 0;
        while (i < COUNT_OF(keys) &&
               !(span_is(name, keys[i].name) && need_for(kind, keys[i].name) != KEY_ABSENT))
            i++;
        if (i == COUNT_OF(keys) || !item.value.text)
            return bad_usage(error, "'%.*s' is not one of its KEY=VALUE pairs; write %s%s%s",
                             SPAN_SHOWN(name), kind->name, *kind->keys ? ":" : "", kind->keys);
        if (given[i])
            return bad_usage(error, "%s is given twice", keys[i].name);
        given[i] = true;
        if (!read_value(plan, &keys[i], item.value, error))
            return false;
    }
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (!given[i] && need_for(kind, keys[i].name) == KEY_REQUIRED)
            return bad_usage(error, "%s= is missing; write %s:%s", keys[i].name, kind->name, kind->keys);
    return !kind->prepare || kind->prepare(plan, error);
}

static const struct plan_kind *find_kind(struct span name, struct error *error)
{
    if (span_is(name, plan_own_ranks.name))
        return &plan_own_ranks;
    for (size_t i = 0; plan_kinds[i]; i++)
        if (span_is(name, plan_kinds[i]->name))
            return plan_kinds[i];
    error_set(error, EXIT_USAGE, "unknown plan '%.*s'; use one of:", SPAN_SHOWN(name));
    for (size_t i = 0; plan_kinds[i]; i++)
        error_offer(error, plan_kinds[i]->name);
    return NULL;
}

static struct plan *list_new(struct span text, struct error *error)
{
    static const struct plan_kind list = {.name = "list"};
    struct plan *plan = memory_zeroed(1, sizeof *plan);
    *plan = (struct plan){
        &list,          memory_text(text.text, text.length),
        .t = NAN,       .t1 = -INFINITY,
        .t2 = INFINITY, .part = memory_zeroed(span_count(text, ';') + 1, sizeof(struct plan *))};
    while (text.text)
        if (!(plan->part[plan->parts++] = plan_new(span_trim(span_cut(&text, ';')), error))) {
            plan_free(plan);
            return NULL;
        }
    return plan;
}

struct plan *plan_new(struct span text, struct error *error)
{
    if (span_has(text, ';'))
        return list_new(text, error);
    struct span rest = text;
    const struct plan_kind *kind = find_kind(span_trim(span_cut(&rest, ':')), error);
    if (!kind)
        return NULL;
    struct plan *plan = memory_zeroed(1, sizeof *plan);
    *plan = (struct plan){
        .kind = kind, .text = memory_text(text.text, text.length), .t = NAN, .t1 = -INFINITY, .t2 = INFINITY};
    if (read_keys(plan, rest, error))
        return plan;
    error_prepend(error, "plan %s: ", kind->name);
    plan_free(plan);
    return NULL;
}

void plan_free(struct plan *plan)
{
    if (!plan)
        return;
    while (plan->parts > 0)
        plan_free(plan->part[--plan->parts]);
    free(plan->part);
    number_list_free(&plan->list);
    free(plan->text);
    free(plan);
}

bool plan_is(const struct plan *plan, enum plan_trait trait)
{
    size_t with = 0;
    for (size_t i = 0; i < plan->parts; i++)
        with += plan_is(plan->part[i], trait);
    return (plan->kind->traits & trait) != 0 || (with > 0 && (trait != PLAN_BY_RANKS || with == plan->parts));
}

bool plan_suits_systems(const struct plan *plan, size_t systems, struct error *error)
{
    if (plan->parts > 0 && systems == 0)
        return bad_usage(error, "several plans need --each, to act on each group or condition apart");
    return plan->parts == 0 || systems % plan->parts == 0 ||
           bad_usage(error,
                     "%zu plans for %zu sets of units; give one for all, or one for each group and condition",
                     plan->parts, systems);
}

bool plan_suits(const struct plan *plan, double units, const struct number_list *load, struct error *error)
{
    if (load && (plan_is(plan, PLAN_WITHDRAWS) || plan_is(plan, PLAN_INSPECTS)))
        return bad_usage(error,
                         "loads cannot go with plan %s, which withdraws or inspects units; use a plan that "
                         "only stops the test or misses ranks",
                         plan->kind->name);
    if (load && (double)load->count < units)
        return bad_usage(error, "%zu load factors for systems of %.0f units; give one for each unit",
                         load->count, units);
    if (!plan->kind->suits || plan->kind->suits(plan, units, error))
        return true;
    error_prepend(error, "plan %s: ", plan->kind->name);
    return false;
}

bool plan_has_positive_times(const struct plan *plan, struct error *error)
{
    const bool inspects_early = plan_is(plan, PLAN_INSPECTS) && plan->list.item[0] <= 0;
    if (plan->t <= 0 || (plan->t1 < 0 && isfinite(plan->t1)) || plan->t2 <= 0 || inspects_early)
        return bad_usage(error, "plan %s: its times must be positive, as the lifetimes are",
                         plan->kind->name);
    return true;
}
