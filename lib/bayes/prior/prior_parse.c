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

static const struct parameter *parameter_named(const struct specification *specification,
                                               struct coefficient_name name)
{
    return coefficient_named(specification->law, specification->regression, name);
}

/* One that causes share is named for none of them. */
static struct span name_shown(const struct specification *specification, struct coefficient_name name)
{
    const struct law *law = specification->law;
    struct span text = span_of(parameter_named(specification, name)->name);
    if (coefficient_followers(specification, name))
        text.length -= 1 + law->part[law_part_of(law, name.parameter)].label.length;
    return text;
}

/* Takes the name off the front of the group. A coefficient's may have dots of its own, and the longest is
 * meant. */
static bool read_name(const struct specification *specification, struct prior *prior, struct error *error)
{
    const struct span whole = prior->group;
    if (!span_has(whole, '~')) {
        if (!law_find_name(specification->law, span_cut(&prior->group, '.'), &prior->name, error))
            return false;
        return !law_varies(specification->law, prior->name.parameter) ||
               bad_usage(error,
                         "in '%.*s', the parameter varies; give priors to its coefficients, as in "
                         "%.100s=normal:0,1",
                         SPAN_SHOWN(prior->text), specification->regression->slope->named.name);
    }
    struct coefficient_name name;
    size_t length = whole.length;
    while (specification->regression && length > 0 &&
           !((length == whole.length || whole.text[length] == '.') &&
             regression_has_name(specification->regression, (struct span){whole.text, length}, &name)))
        length--;
    if (!regression_find_name(specification->regression,
                              (struct span){whole.text, length > 0 ? length : whole.length}, &name, error))
        return false;
    prior->name.parameter = name.parameter;
    prior->slope = name.slope;
    prior->group = length < whole.length ? span_from(whole, length + 1) : (struct span){0};
    return true;
}

bool prior_parse(struct span text, const struct specification *specification, struct prior *prior,
                 struct error *error)
{
    const struct law *law = specification->law;
    const char *equals = last_equals_sign(text);
    if (!equals)
        return bad_usage(error, "the prior '%.*s' is not NAME=KIND:ARGS; write as in %s=gamma:2,1",
                         SPAN_SHOWN(text), law->parameter[0].name);
    *prior =
        (struct prior){.text = text, .group = span_trim(span_between(text.text, equals)), .slope = NO_SLOPE};
    struct span rest = span_between(equals + 1, text.text + text.length);
    if (!read_name(specification, prior, error) ||
        !read_kind(span_trim(span_cut(&rest, ':')), prior, error) ||
        !read_hyperparameters(rest, prior, error))
        return false;
    const size_t parameter = prior->name.parameter;
    if (prior->kind == PRIOR_TILTED && (parameter != law->threshold || law->scale == NO_PARAMETER))
        return bad_usage(error, "in '%.*s', tilted is a prior for the location of exp2 alone",
                         SPAN_SHOWN(text));
    if (prior->kind == PRIOR_TILTED && law->varying)
        return bad_usage(error,
                         "in '%.*s', tilted joins the location to one scale, so it takes no covariates",
                         SPAN_SHOWN(text));
    const struct range *range = &parameter_named(specification, prior_subject(prior))->range;
    set_support(prior, range);
    return prior->low < prior->high ||
           bad_usage(error, "the prior '%.*s' lies outside the parameter's range, %g to %g", SPAN_SHOWN(text),
                     range->low, range->high);
}

static bool is_for(const struct prior *prior, struct coefficient_name name, const struct span *group)
{
    return prior_is_about(prior, name) &&
           (group ? prior->group.text && span_equal(prior->group, *group) : !prior->group.text);
}

bool priors_suit(struct priors priors, const struct specification *specification, struct error *error)
{
    for (size_t i = 0; i < priors.count; i++) {
        const struct prior *prior = &priors.of[i];
        const struct coefficient_name own = prior_subject(prior);
        const struct span name = name_shown(specification, own);
        if (coefficient_is_fixed(specification, own))
            return bad_usage(error, "%.*s is fixed, so it takes no prior; drop --prior %.*s",
                             SPAN_SHOWN(name), SPAN_SHOWN(prior->text));
        if (coefficient_is_common(specification, own) && prior->group.text)
            return bad_usage(error, "%.*s is common to the groups, so the prior '%.*s' cannot name one",
                             SPAN_SHOWN(name), SPAN_SHOWN(prior->text));
        for (size_t j = 0; j < i; j++)
            if (is_for(&priors.of[j], own, prior->group.text ? &prior->group : NULL) &&
                priors.of[j].names_cause == prior->names_cause)
                return bad_usage(error, "%.*s has two priors, '%.*s' and '%.*s'; give one", SPAN_SHOWN(name),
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
        const size_t causes = prior->names_cause ? 0 : frame->causes;
        error_set(error, EXIT_USAGE, "the prior '%.*s' names a %s that the sample lacks; %s",
                  SPAN_SHOWN(prior->text),
                  !causes              ? "group"
                  : frame->group_label ? "cause or a group"
                                       : "cause",
                  causes || frame->group_label ? "use one of:" : "it has no groups");
        for (size_t j = 0; j < causes + (frame->group_label ? frame->groups : 0); j++)
            error_append(error, "%s %.*s", j ? "," : "",
                         SPAN_SHOWN(j < causes ? frame->cause_label[j] : frame->group_label[j - causes]));
        return false;
    }
    return true;
}

static bool is_threshold(const struct law *law, size_t parameter)
{
    const size_t part = law_part_of(law, parameter);
    return parameter == law->threshold ||
           (part < law->parts && is_threshold(law->part[part].law, parameter - law->part[part].first));
}

/* 1/x for a parameter that may be any positive number above some limit, and else flat. */
static struct prior default_prior(const struct specification *specification, struct coefficient_name name)
{
    const struct range *range = &parameter_named(specification, name)->range;
    struct prior prior = {.name = {name.parameter, false}, .slope = name.slope, .kind = PRIOR_FLAT};
    if (range->link == LINK_ABOVE && range->low >= 0) {
        prior.kind = PRIOR_GAMMA;
    } else if (is_threshold(specification->law, name.parameter) &&
               !law_varies(specification->law, name.parameter)) {
        prior.kind = PRIOR_UNIFORM;
        prior.second = INFINITY;
    }
    set_support(&prior, range);
    return prior;
}

struct prior priors_find(struct priors priors, const struct specification *specification,
                         struct coefficient_name name, const struct span *group)
{
    const struct prior *found = NULL;
    for (const struct prior *prior = priors.of; prior < priors.of + priors.count; prior++)
        if (is_for(prior, name, group) && (!found || prior->names_cause))
            found = prior;
    return found   ? *found
           : group ? priors_find(priors, specification, name, NULL)
                   : default_prior(specification, name);
}

static void list_item(struct buffer *text, size_t *items)
{
    buffer_puts(text, (*items)++ ? ", " : "");
}

/* Returns whether some group has the default. */
static bool describe_one(struct priors priors, const struct specification *specification,
                         struct coefficient_name name, size_t groups, struct buffer *text, size_t *items)
{
    size_t given = 0;
    for (size_t i = 0; i < priors.count; i++)
        if (prior_is_about(&priors.of[i], name)) {
            given += priors.of[i].group.text &&
                     priors_find(priors, specification, name, &priors.of[i].group).text.text ==
                         priors.of[i].text.text;
            if (i > 0 && priors.of[i - 1].text.text == priors.of[i].text.text) /* for another cause */
                continue;
            list_item(text, items);
            buffer_add(text, priors.of[i].text);
        }
    const struct prior rest = priors_find(priors, specification, name, NULL);
    if (coefficient_is_fixed(specification, name) || coefficient_is_tied(specification, name) ||
        rest.text.length > 0 || given >= groups)
        return false;
    const struct span shown = name_shown(specification, name);
    list_item(text, items);
    buffer_printf(text, "%.*s %s (the default)", (int)shown.length, shown.text,
                  rest.kind == PRIOR_GAMMA  ? "1/x"
                  : rest.kind == PRIOR_FLAT ? "flat"
                                            : "flat from 0");
    return true;
}

bool priors_describe(struct priors priors, const struct specification *specification,
                     const struct frame *frame, struct buffer *text)
{
    size_t items = 0;
    bool any_default = false;
    for (size_t i = 0; i < specification->law->parameters; i++) {
        struct coefficient_name name[MAX_COEFFICIENTS];
        for (size_t j = 0, count = coefficients_of(specification->law, specification->regression, i, name);
             j < count; j++)
            any_default |= describe_one(priors, specification, name[j], frame->groups, text, &items);
    }
    return any_default;
}
