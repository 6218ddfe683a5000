/* A request under causes: each has its own, from the options that name it, and the whole is their union. */
#include "cli/request_reading.h"

#include "cli/cause_names.h"
#include "io/text/label.h"

const struct law *requests_law_of_causes(struct requests *requests, const struct law *const *law,
                                         const struct frame *frame, struct error *error)
{
    for (const struct known_law *known = requests->laws_of_causes; known; known = known->next) {
        bool is_same = known->law->parts == frame->causes;
        for (size_t j = 0; is_same && j < frame->causes; j++)
            is_same = known->law->part[j].law == law[j] &&
                      span_equal(known->law->part[j].label, frame->cause_label[j]);
        if (is_same)
            return known->law;
    }
    struct known_law *known = arena_take(requests->arena, 1, sizeof *known);
    *known = (struct known_law){law_of_causes(law, frame->cause_label, frame->causes, error),
                                requests->laws_of_causes};
    if (known->law)
        requests->laws_of_causes = known;
    return known->law;
}

static bool offer_causes(const struct law *law, struct error *error)
{
    for (size_t j = 0; j < law->parts; j++)
        error_offer(error, law->part[j].label.text);
    return false;
}

static bool read_models(struct request *request, const struct requests *requests,
                        const struct covariates *covariates, struct error *error)
{
    const struct law *law = request->specification.law;
    const struct specification **own =
        arena_take(requests->arena, law->parts, sizeof(const struct specification *));
    const struct regression *regression[MAX_CAUSES] = {NULL};
    request->cause = arena_zeroed(requests->arena, law->parts, sizeof *request->cause);
    for (size_t j = 0; j < law->parts; j++) {
        own[j] = &request->cause[j].specification;
        request->cause[j].specification.law = law->part[j].law;
        if (!request_read_model(&request->cause[j], requests, covariates, error))
            return false;
        regression[j] = own[j]->regression;
    }
    if (regression[0]) {
        const struct regression *all = regression_of_causes(regression, law, requests->arena, error);
        if (!all)
            return false;
        request->specification = specification_of_regression(all, requests->arena);
    }
    request->specification.cause = own;
    request->at = request->cause->at;
    return true;
}

static bool read_values(struct request *request, const char *option, const char *text, struct arena *arena,
                        struct error *error)
{
    const struct specification *whole = &request->specification;
    bool good = true;
    for (struct span rest = text ? span_of(text) : (struct span){0}; good && rest.text;) {
        const struct key_value item = key_value_take(&rest);
        good = is_name_of_some_cause(whole, span_trim(item.key)) ||
               refuse_name_of_no_cause(whole, span_trim(item.key), error);
        for (size_t j = 0; good && j < whole->law->parts; j++) {
            struct specification *own = &request->cause[j].specification;
            const struct span name = name_for_cause(whole, j, span_trim(item.key)),
                              value = span_from(item.whole, item.key.length);
            good = !name.text ||
                   specification_read_values(own,
                                             span_of(arena_printf(arena, "%.*s%.*s", (int)name.length,
                                                                  name.text, (int)value.length, value.text)),
                                             strcmp(option, "--fix") == 0 ? &own->fixed : &own->start, error);
        }
    }
    if (!good)
        error_prepend(error, "%s: ", option);
    return good;
}

/* Causes share a coefficient as it stands, and not one's with another's reciprocal. */
static bool means_one_thing(const struct law *law, struct span name, struct error *error)
{
    bool has[2] = {false, false};
    struct parameter_name found;
    for (size_t j = 0; j < law->parts; j++)
        if (law_has_name(law->part[j].law, name, &found))
            has[found.reciprocal] = true;
    return !(has[false] && has[true]) ||
           bad_usage(error,
                     "%.*s is one cause's parameter and the reciprocal of another's; type that family as a "
                     "formula in it, such as sf:exp(-rate*t)",
                     SPAN_SHOWN(name));
}

/* Those items that name a cause, or else those that name none. */
static bool read_common(struct request *request, const char *text, bool with_cause, struct error *error)
{
    const struct specification *whole = &request->specification;
    bool good = true;
    for (struct span rest = text ? span_of(text) : (struct span){0}; good && rest.text;) {
        const struct span item = span_trim(span_cut_item(&rest));
        good = is_name_of_some_cause(whole, item) ? means_one_thing(whole->law, item, error)
                                                  : refuse_name_of_no_cause(whole, item, error);
        for (size_t j = 0; good && j < whole->law->parts; j++) {
            const struct span name = name_for_cause(whole, j, item);
            good = !name.text || (name.length < item.length) != with_cause ||
                   specification_make_common(&request->cause[j].specification, name, error);
        }
    }
    if (!good)
        error_prepend(error, "--common: ");
    return good;
}

void values_copy_part(struct values *whole, const struct values *own, const struct law_part *part,
                      size_t first_slope, size_t slopes)
{
    for (size_t i = 0; i < part->law->parameters; i++) {
        whole->given[part->first + i] = own->given[i];
        whole->coordinate[part->first + i] = own->coordinate[i];
        whole->value[part->first + i] = own->value[i];
    }
    for (size_t s = 0; s < slopes; s++)
        whole->slope[first_slope + s] = own->slope[s];
}

static void unite(struct specification *whole)
{
    const size_t slopes = whole->regression ? whole->regression->regressors : 0;
    for (size_t j = 0; j < whole->law->parts; j++) {
        const struct specification *own = whole->cause[j];
        const struct law_part *part = &whole->law->part[j];
        values_copy_part(&whole->fixed, &own->fixed, part, j * slopes, slopes);
        values_copy_part(&whole->start, &own->start, part, j * slopes, slopes);
        memcpy(whole->common + part->first, own->common, part->law->parameters * sizeof(bool));
        for (size_t s = 0; s < slopes; s++)
            whole->common_slope[j * slopes + s] = own->common_slope[s];
    }
}

static bool is_shareable(const struct specification *whole, struct coefficient_name name)
{
    return coefficient_is_common(whole, name) && !coefficient_is_fixed(whole, name);
}

static const char *plain_name(const struct law *law, size_t parameter)
{
    const struct law_part *part = &law->part[law_part_of(law, parameter)];
    return part->law->parameter[parameter - part->first].name;
}

/* A coefficient that is common so far is shared with the first cause that has its name. */
static bool tie_common(struct specification *whole, struct arena *arena, struct error *error)
{
    const struct law *law = whole->law;
    const struct regression *regression = whole->regression;
    struct ties *ties = arena_take(arena, 1, sizeof *ties);
    ties->slope = arena_take(arena, regression ? regression->slopes : 0, sizeof *ties->slope);
    for (size_t i = 0; i < law->parameters; i++) {
        size_t first = is_shareable(whole, (struct coefficient_name){i, NO_SLOPE}) ? 0 : i;
        while (first < i && !(is_shareable(whole, (struct coefficient_name){first, NO_SLOPE}) &&
                              strcmp(plain_name(law, first), plain_name(law, i)) == 0))
            first++;
        const struct range *own = &law->parameter[i].range, *other = &law->parameter[first].range;
        if (own->low != other->low || own->high != other->high ||
            law_varies(law, i) != law_varies(law, first))
            return bad_usage(
                error, "--common: %.100s and %.100s cannot be one, as their ranges or their terms differ",
                law->parameter[first].name, law->parameter[i].name);
        ties->parameter[i] = first;
        whole->ties = first < i ? ties : whole->ties;
    }
    for (size_t s = 0; regression && s < regression->slopes; s++) {
        const struct slope *slope = regression->slope;
        size_t first = is_shareable(whole, (struct coefficient_name){slope[s].parameter, s})
                           ? s % regression->regressors
                           : s;
        while (first < s &&
               !(is_shareable(whole, (struct coefficient_name){slope[first].parameter, first}) &&
                 strcmp(plain_name(law, slope[first].parameter), plain_name(law, slope[s].parameter)) == 0))
            first += regression->regressors;
        ties->slope[s] = first;
        whole->ties = first < s ? ties : whole->ties;
    }
    return true;
}

static bool read_without(struct request *request, const char *text, struct error *error)
{
    const struct law *law = request->specification.law;
    for (struct span rest = text ? span_of(text) : (struct span){0}; rest.text;) {
        const struct span typed = span_trim(span_cut(&rest, ','));
        size_t j = 0;
        while (j < law->parts && !label_is_typed_as(law->part[j].label, typed))
            j++;
        if (j == law->parts) {
            error_set(error, EXIT_USAGE, "--without: unknown cause '%.*s'; use one of:", SPAN_SHOWN(typed));
            return offer_causes(law, error);
        }
        request->left_out |= 1u << j;
    }
    return request->left_out != all_of_causes(law->parts) ||
           bad_usage(error, "--without leaves no cause, and then no unit fails");
}

bool request_read_causes(struct request *request, const struct requests *requests,
                         const struct covariates *covariates, struct error *error)
{
    const struct fit_options *options = requests->options;
    struct arena *arena = requests->arena;
    if (!read_models(request, requests, covariates, error) ||
        !read_values(request, "--fix", options->fix, arena, error) ||
        !read_values(request, "--start", options->start, arena, error) ||
        !read_common(request, options->common, false, error))
        return false;
    unite(&request->specification);
    if (!tie_common(&request->specification, arena, error) ||
        !read_common(request, options->common, true, error))
        return false;
    unite(&request->specification);
    return read_without(request, options->without, error) &&
           (requests->quantities == OWN_QUANTITIES ||
            request_read_quantities_of_causes(request, options->quantities, requests->quantities, arena,
                                              error));
}
