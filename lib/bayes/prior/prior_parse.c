/* Reading priors, and matching them to parameters and groups. */
#include "bayes/prior/prior.h"

#include "base/number_text.h"
#include "num/logspace.h"

static const char *const form[PRIOR_KINDS] = {
    "gamma:SHAPE,RATE", "invgamma:SHAPE,SCALE", "lognormal:MEANLOG,SDLOG",
    "normal:MEAN,SD",   "uniform:LO,HI",        "flat",
    "tilted:C,M"};

static bool read_kind(struct span name, struct prior *prior, struct error *error)
{
    for (int kind = 0; kind < PRIOR_KINDS; kind++) {
        struct span known = span_of(form[kind]);
        prior->kind = (enum prior_kind)kind;
        if (span_equal(name, span_cut(&known, ':')))
            return true;
    }
    error_set(error, EXIT_USAGE, "unknown kind of prior '%.*s'; use one of:", SPAN_SHOWN(name));
    for (int kind = 0; kind < PRIOR_KINDS; kind++)
        error_offer(error, form[kind]);
    return false;
}

static bool read_hyperparameter(struct span *rest, bool may_be_infinite, double *value)
{
    return rest->text && number_read_extended(span_trim(span_cut(rest, ',')), value) &&
           (isfinite(*value) || (may_be_infinite && isinf(*value)));
}

static bool read_hyperparameters(struct span rest, struct prior *prior, struct error *error)
{
    const bool is_range = prior->kind == PRIOR_UNIFORM, is_tilted = prior->kind == PRIOR_TILTED;
    const bool are_read =
        prior->kind == PRIOR_FLAT || (read_hyperparameter(&rest, is_range, &prior->first) &&
                                      read_hyperparameter(&rest, is_range || is_tilted, &prior->second));
    if (!are_read || rest.text)
        return bad_usage(error, "the prior '%.*s' is malformed; write it as NAME=%s", SPAN_SHOWN(prior->text),
                         form[prior->kind]);
    const char *rule = NULL;
    if (is_range && prior->first >= prior->second)
        rule = "LO must be below HI";
    else if (is_tilted && prior->second <= 0)
        rule = "M must be positive";
    else if ((prior->kind == PRIOR_NORMAL || prior->kind == PRIOR_LOGNORMAL) && prior->second <= 0)
        rule = "the standard deviation must be positive; use flat for no information, or --fix for a known "
               "value";
    return !rule || bad_usage(error, "in the prior '%.*s', %s", SPAN_SHOWN(prior->text), rule);
}

static void set_support(struct prior *prior, const struct range *range)
{
    const bool is_range = prior->kind == PRIOR_UNIFORM;
    const bool is_real = prior->kind == PRIOR_NORMAL || prior->kind == PRIOR_FLAT;
    prior->low = larger(range->low, is_range ? prior->first : is_real ? -INFINITY : 0);
    prior->high = smaller(range->high, is_range || prior->kind == PRIOR_TILTED ? prior->second : INFINITY);
}

static const char *last_equals_sign(struct span text)
{
    return text.length > 0 ? memrchr(text.text, '=', text.length) : NULL;
}

bool prior_parse(struct span text, const struct law *law, struct prior *prior, struct error *error)
{
    const char *equals = last_equals_sign(text);
    if (!equals)
        return bad_usage(error, "the prior '%.*s' is not NAME=KIND:ARGS; write as in %s=gamma:2,1",
                         SPAN_SHOWN(text), law->parameter[0].name);
    *prior = (struct prior){.text = text, .group = span_trim(span_between(text.text, equals))};
    struct span rest = span_between(equals + 1, text.text + text.length);
    if (!law_find_name(law, span_cut(&prior->group, '.'), &prior->name, error) ||
        !read_kind(span_trim(span_cut(&rest, ':')), prior, error) ||
        !read_hyperparameters(rest, prior, error))
        return false;
    const size_t parameter = prior->name.parameter;
    if (prior->kind == PRIOR_TILTED && parameter != law->threshold)
        return bad_usage(error, "in '%.*s', tilted is a prior for the location of exp2 alone",
                         SPAN_SHOWN(text));
    const struct range *range = &law->parameter[parameter].range;
    set_support(prior, range);
    return prior->low < prior->high ||
           bad_usage(error, "the prior '%.*s' lies outside the parameter's range, %g to %g", SPAN_SHOWN(text),
                     range->low, range->high);
}

static bool is_for(const struct prior *prior, size_t parameter, const struct span *group)
{
    return prior->name.parameter == parameter &&
           (group ? prior->group.text && span_equal(prior->group, *group) : !prior->group.text);
}

bool priors_suit(struct priors priors, const struct specification *specification, struct error *error)
{
    for (size_t i = 0; i < priors.count; i++) {
        const struct prior *prior = &priors.of[i];
        const size_t parameter = prior->name.parameter;
        const char *name = specification->law->parameter[parameter].name;
        if (specification->fixed.given[parameter])
            return bad_usage(error, "%s is fixed, so it takes no prior; drop --prior %.*s", name,
                             SPAN_SHOWN(prior->text));
        if (specification->common[parameter] && prior->group.text)
            return bad_usage(error, "%s is common to the groups, so the prior '%.*s' cannot name one", name,
                             SPAN_SHOWN(prior->text));
        for (size_t j = 0; j < i; j++)
            if (is_for(&priors.of[j], parameter, prior->group.text ? &prior->group : NULL))
                return bad_usage(error, "%s has two priors, '%.*s' and '%.*s'; give one", name,
                                 SPAN_SHOWN(priors.of[j].text), SPAN_SHOWN(prior->text));
    }
    return true;
}

static bool has_group(const struct frame *frame, struct span label)
{
    for (size_t g = 0; frame->group_label && g < frame->groups; g++)
        if (span_equal(frame->group_label[g], label))
            return true;
    return false;
}

bool priors_suit_groups(struct priors priors, const struct frame *frame, struct error *error)
{
    for (size_t i = 0; i < priors.count; i++) {
        const struct prior *prior = &priors.of[i];
        if (!prior->group.text || has_group(frame, prior->group))
            continue;
        error_set(error, EXIT_USAGE, "the prior '%.*s' names a group that the sample lacks; %s",
                  SPAN_SHOWN(prior->text), frame->group_label ? "use one of:" : "it has no groups");
        for (size_t g = 0; frame->group_label && g < frame->groups; g++)
            error_append(error, "%s %.*s", g ? "," : "", SPAN_SHOWN(frame->group_label[g]));
        return false;
    }
    return true;
}

/* 1/x for a parameter that may be any positive number above some limit, and else flat. */
static struct prior default_prior(const struct law *law, size_t parameter)
{
    const struct range *range = &law->parameter[parameter].range;
    struct prior prior = {.name = {parameter, false}, .kind = PRIOR_FLAT};
    if (range->link == LINK_ABOVE && range->low >= 0) {
        prior.kind = PRIOR_GAMMA;
    } else if (parameter == law->threshold) {
        prior.kind = PRIOR_UNIFORM;
        prior.second = INFINITY;
    }
    set_support(&prior, range);
    return prior;
}

struct prior priors_find(struct priors priors, const struct law *law, size_t parameter,
                         const struct span *group)
{
    for (size_t i = 0; i < priors.count; i++)
        if (is_for(&priors.of[i], parameter, group))
            return priors.of[i];
    return group ? priors_find(priors, law, parameter, NULL) : default_prior(law, parameter);
}

static void list_item(struct buffer *text, size_t *items)
{
    buffer_puts(text, (*items)++ ? ", " : "");
}

bool priors_describe(struct priors priors, const struct specification *specification,
                     const struct frame *frame, struct buffer *text)
{
    const struct law *law = specification->law;
    size_t items = 0;
    bool any_default = false;
    for (size_t parameter = 0; parameter < law->parameters; parameter++) {
        size_t given = 0;
        for (size_t i = 0; i < priors.count; i++)
            if (priors.of[i].name.parameter == parameter) {
                list_item(text, &items);
                buffer_add(text, priors.of[i].text);
                given++;
            }
        const struct prior rest = priors_find(priors, law, parameter, NULL);
        if (specification->fixed.given[parameter] || rest.text.length > 0 || given >= frame->groups)
            continue;
        list_item(text, &items);
        buffer_printf(text, "%s %s (the default)", law->parameter[parameter].name,
                      rest.kind == PRIOR_GAMMA  ? "1/x"
                      : rest.kind == PRIOR_FLAT ? "flat"
                                                : "flat from 0");
        any_default = true;
    }
    return any_default;
}
