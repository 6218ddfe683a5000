#include "any_plan.h"

#include "trial.h"

#include "num/logspace.h"

struct sketch {
    const struct member *member;
    double share, units;
    double rank, lower_rank, batch, skip;
    struct random *random;
    struct buffer text;
};

static double whole_up_to(struct random *random, double most)
{
    return 1 + (double)random_below(random, (size_t)most);
}

static void write_time(struct sketch *sketch, double share)
{
    buffer_printf(&sketch->text, "%.17g", member_quantile(sketch->member, share));
}

/* Some are withdrawn at the first failure, some at the middle one, and the rest at the last. */
static void write_removals(struct sketch *sketch)
{
    const double batches = floor(sketch->units / sketch->batch) - sketch->skip,
                 seen = smaller(sketch->rank, batches), before = floor((seen - 1) / 2);
    double spare = batches - seen;
    sketch->units = sketch->batch * (batches + sketch->skip);
    for (int i = 0; i < 2; i++) {
        const double run = i == 0 ? before : seen - 1 - before,
                     removed = run > 0 ? whole_up_to(sketch->random, spare + 1) - 1 : 0;
        if (run > 0)
            buffer_printf(&sketch->text, "%.0f,", removed);
        if (run > 1)
            buffer_printf(&sketch->text, "0*%.0f,", run - 1);
        spare -= removed;
    }
    buffer_printf(&sketch->text, "%.0f", spare);
}

static void write_ranks(struct sketch *sketch)
{
    for (double rank = whole_up_to(sketch->random, sketch->rank); rank < sketch->rank;) {
        buffer_printf(&sketch->text, "%.0f,", rank);
        rank += whole_up_to(sketch->random, 2 + floor(sketch->rank / 20));
    }
    buffer_printf(&sketch->text, "%.0f", sketch->rank);
}

static void write_inspections(struct sketch *sketch)
{
    const size_t inspections = 1 + random_below(sketch->random, 10);
    for (size_t i = 1; i <= inspections; i++) {
        write_time(sketch, sketch->share * (double)i / (double)inspections);
        buffer_puts(&sketch->text, i < inspections ? "," : "");
    }
}

static void write_value(struct sketch *sketch, struct span key)
{
    if (span_is(key, "remove"))
        write_removals(sketch);
    else if (span_is(key, "ranks"))
        write_ranks(sketch);
    else if (span_is(key, "at"))
        write_inspections(sketch);
    else if (span_is(key, "max"))
        buffer_printf(&sketch->text, "%.17g", 2 * fabs(member_quantile(sketch->member, sketch->share)));
    else if (span_starts(key, "t"))
        write_time(sketch, sketch->share * (span_is(key, "t1") ? 0.6 : 1));
    else
        buffer_printf(&sketch->text, "%.0f",
                      span_is(key, "r")      ? sketch->rank
                      : span_is(key, "skip") ? sketch->skip
                                             : sketch->lower_rank);
}

struct plan *plan_at_random(const struct plan_kind *kind, const struct member *member, double share,
                            double *units, struct random *random)
{
    const bool has_lower_rank = strstr(kind->keys, "k=");
    struct sketch sketch = {member,     share,
                            *units,     clamp(round(share * *units), 1 + has_lower_rank, *units),
                            .batch = 1, .random = random};
    sketch.lower_rank = whole_up_to(random, sketch.rank - has_lower_rank);
    if (has_lower_rank && strstr(kind->keys, "remove="))
        sketch.batch = sketch.lower_rank = whole_up_to(random, smaller(4, *units / 2));
    if (strstr(kind->keys, "skip=") && random_uniform(random) < 0.5)
        sketch.skip = floor(sketch.lower_rank / 2);
    buffer_puts(&sketch.text, kind->name);
    char separator = ':';
    for (struct span rest = span_of(kind->keys); rest.length > 0; separator = ',') {
        struct span item = span_cut(&rest, ',');
        item = span_from(item, span_starts(item, "["));
        const struct span key = span_cut(&item, '=');
        buffer_printf(&sketch.text, "%c%.*s=", separator, SPAN_SHOWN(key));
        write_value(&sketch, key);
    }
    struct plan *plan = plan_named("%s", buffer_text(&sketch.text));
    buffer_free(&sketch.text);
    *units = sketch.units;
    return plan;
}
