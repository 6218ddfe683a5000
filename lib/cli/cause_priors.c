/* Priors under causes: each is read against the causes that it speaks of, then put in the whole's terms. */
#include "cli/prior_options.h"

#include "cli/cause_names.h"
#include "cli/request_reading.h"
#include "io/text/label.h"

static bool ends_a_piece(struct span text, size_t length)
{
    return length == text.length || text.text[length] == '.';
}

static struct span after_piece(struct span text, size_t length)
{
    return length < text.length ? span_from(text, length + 1) : (struct span){0};
}

/* NAME[.CAUSE][.GROUP], as one cause reads it. A piece may hold dots, so the longest is meant. */
struct address {
    bool has_name;
    size_t cause; /* or ALL_CAUSES */
    struct span group;
};

static struct address address_for(const struct specification *whole, size_t cause, struct span key)
{
    size_t length = key.length;
    while (length > 0 && !(ends_a_piece(key, length) &&
                           specification_has_name(whole->cause[cause], (struct span){key.text, length})))
        length--;
    const struct span rest = after_piece(key, length);
    for (size_t end = rest.length; length > 0 && end > 0; end--)
        for (size_t j = 0; ends_a_piece(rest, end) && j < whole->law->parts; j++)
            if (label_is_typed_as(whole->law->part[j].label, (struct span){rest.text, end}))
                return (struct address){true, j, after_piece(rest, end)};
    return (struct address){length > 0, ALL_CAUSES, rest};
}

static struct coefficient_name in_whole(const struct specification *whole, size_t cause,
                                        struct coefficient_name own)
{
    return (struct coefficient_name){
        whole->law->part[cause].first + own.parameter,
        own.slope == NO_SLOPE ? NO_SLOPE : cause * whole->regression->regressors + own.slope};
}

static bool lift(const struct specification *whole, size_t cause, struct prior *prior, struct error *error)
{
    const struct coefficient_name name =
        coefficient_leader(whole, in_whole(whole, cause, prior_subject(prior)));
    prior->name.parameter = name.parameter;
    prior->slope = name.slope;
    if (prior->kind == PRIOR_TILTED)
        return bad_usage(error, "in '%.*s', tilted takes no causes; use uniform", SPAN_SHOWN(prior->text));
    return !prior->names_cause || !coefficient_followers(whole, name) ||
           bad_usage(error, "the causes share that parameter, so the prior '%.*s' cannot name one",
                     SPAN_SHOWN(prior->text));
}

/* A cause that has the parameter fixed is passed over, unless all have. */
bool priors_parse_for_causes(struct span text, const struct specification *whole, struct prior *prior,
                             size_t *count, struct error *error)
{
    const char *equals = memrchr(text.text, '=', text.length);
    if (!equals)
        return prior_parse(text, whole->cause[0], prior, error);
    const struct span key = span_trim(span_between(text.text, equals));
    *count = 0;
    for (size_t j = 0; j < whole->law->parts; j++) {
        const struct address address = address_for(whole, j, key);
        struct prior own;
        if (!address.has_name || (address.cause != ALL_CAUSES && address.cause != j))
            continue;
        if (!prior_parse(text, whole->cause[j], &own, error))
            return false;
        own.group = address.group;
        own.names_cause = address.cause == j;
        if (!lift(whole, j, &own, error))
            return false;
        *count -= *count == 1 && coefficient_is_fixed(whole, prior_subject(prior));
        bool is_needed = *count == 0 || !coefficient_is_fixed(whole, prior_subject(&own));
        for (size_t i = 0; i < *count; i++)
            is_needed = is_needed && !prior_is_about(&prior[i], prior_subject(&own));
        if (is_needed)
            prior[(*count)++] = own;
    }
    return *count > 0 || refuse_name_of_no_cause(whole, key, error);
}

struct priors priors_of_cause(struct priors all, const struct specification *whole, size_t cause,
                              struct arena *arena)
{
    const struct specification *specification = whole->cause[cause];
    struct prior *own = arena_take(arena, all.count, sizeof *own);
    size_t count = 0;
    for (size_t p = 0; p < specification->law->parameters; p++) {
        struct coefficient_name name[MAX_COEFFICIENTS];
        for (size_t c = coefficients_of(specification->law, specification->regression, p, name); c-- > 0;)
            for (size_t i = 0; i < all.count; i++)
                if (prior_is_about(&all.of[i], coefficient_leader(whole, in_whole(whole, cause, name[c])))) {
                    own[count] = all.of[i];
                    own[count].name.parameter = p;
                    own[count++].slope = name[c].slope;
                }
    }
    return (struct priors){own, count};
}
