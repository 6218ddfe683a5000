#include "cli/family_list.h"

#include "law/combined/combined.h"
#include "law/family.h"

/* The plain law, which may be NULL, serves the causes that have none of their own. */
static struct request *request_of(struct family_list *list, const struct law *plain,
                                  const struct frame *frame, struct error *error)
{
    const struct law *own[MAX_CAUSES];
    for (size_t j = 0; j < frame->causes; j++)
        own[j] = plain;
    if (!cause_families_assign(&list->of_causes, frame, own, error))
        return NULL;
    const struct law *law =
        frame->causes ? requests_law_of_causes(&list->requests, own, frame, error) : plain;
    struct request *request = law ? requests_find(&list->requests, law, frame->covariates, error) : NULL;
    if (!request && (law || plain))
        error_prepend(error, "for %.60s, ", (law ? law : plain)->name);
    return request;
}

static void begin(struct family_list *list, const struct fit_options *options, struct run *run)
{
    list->requests.options = options;
    list->requests.quantities = OWN_QUANTITIES;
    list->requests.arena = &run->arena;
}

static bool add(struct family_list *list, const char *name, const struct fit_options *options,
                struct run *run)
{
    struct error *error = &run->error;
    if (list->count == MAX_FAMILIES)
        return bad_usage(error, "-d names over %d families", MAX_FAMILIES);
    struct law *law = law_with_ranges(name, &options->family.ranges, run);
    if (!law)
        return false;
    list->law[list->count++] = law;
    for (size_t i = 0; i + 1 < list->count; i++)
        if (strcmp(list->law[i]->name, law->name) == 0)
            return bad_usage(error, "the family %.60s is given twice", law->name);
    return options_await_sample(options) || list->of_causes.count > 0 ||
           request_of(list, law, &(struct frame){0}, error);
}

static bool add_item(struct family_list *list, struct span item, const struct fit_options *options,
                     struct run *run)
{
    if (!span_is(item, "all"))
        return family_after_cause(item.text) || add(list, item.text, options, run);
    bool good = true;
    for (size_t i = 0; good && families[i]; i++)
        good = add(list, families[i]->name, options, run);
    for (size_t i = 0; good && shifted_families[i]; i++)
        good = add(list, shifted_families[i], options, run);
    return good;
}

/* Those that name a cause. */
static bool read_causes(struct family_list *list, const struct texts *names,
                        const struct fit_options *options, struct run *run)
{
    const char *text[MAX_CAUSES + 1];
    struct family_options named = {.of_causes = {text, 0}, .ranges = options->family.ranges};
    for (size_t i = 0; i < names->count; i++)
        for (struct span rest = span_of(names->of[i]); rest.text && named.of_causes.count <= MAX_CAUSES;) {
            text[named.of_causes.count] = span_kept(law_take_name(&rest), &run->arena).text;
            named.of_causes.count += family_after_cause(text[named.of_causes.count]) != NULL;
        }
    return cause_families_read(&list->of_causes, &named, run);
}

bool family_list_read(struct family_list *list, const struct texts *names, const struct fit_options *options,
                      struct run *run)
{
    begin(list, options, run);
    if (!read_causes(list, names, options, run))
        return false;
    for (size_t i = 0; i < names->count; i++)
        for (struct span rest = span_of(names->of[i]); rest.text;)
            if (!add_item(list, span_kept(law_take_name(&rest), &run->arena), options, run))
                return false;
    return ranges_have_formula(&options->family.ranges, names, &run->error);
}

bool family_list_of_lifetimes(struct family_list *list, const struct fit_options *options, struct run *run)
{
    bool good = list->is_default = true;
    begin(list, options, run);
    for (size_t i = 0; good && families[i]; i++)
        good = !family_is_compared_unasked(families[i]) || add(list, families[i]->name, options, run);
    return good;
}

bool family_list_of_model(struct family_list *list, const struct true_model *model,
                          const struct fit_options *options, struct run *run)
{
    struct cause_families *own = &list->of_causes;
    begin(list, options, run);
    for (; own->count < model->causes; own->count++) {
        own->cause[own->count] = span_kept(model->cause[own->count].label, &run->arena);
        if (!(own->law[own->count] = law_new(span_of(model->cause[own->count].law->name), &run->error)))
            return false;
    }
    return model->causes > 0 || add(list, model->law->name, options, run);
}

void family_list_free(struct family_list *list)
{
    requests_free(&list->requests);
    buffer_free(&list->key);
    cause_families_free(&list->of_causes);
    while (list->count > 0)
        law_free(list->law[--list->count]);
}

const struct family_requests *family_list_requests(struct family_list *list, const struct frame *frame,
                                                   struct error *error)
{
    request_key(&list->key, frame->covariates);
    for (size_t j = 0; j < frame->causes; j++) {
        buffer_put(&list->key, '\r');
        buffer_add(&list->key, frame->cause_label[j]);
    }
    if (list->last && span_equal(list->last->key, buffer_span(&list->key)))
        return list->last;
    struct arena *arena = list->requests.arena;
    struct family_requests *all = arena_zeroed(arena, 1, sizeof *all);
    all->key = span_kept(buffer_span(&list->key), arena);
    const bool all_are_named = frame->causes > 0 && list->of_causes.count == frame->causes;
    for (size_t i = 0; i == 0 || (i < list->count && !all_are_named); i++) {
        if ((all->of[all->count] = request_of(list, list->law[i], frame, error)))
            all->count++;
        else if (!list->is_default)
            return NULL;
        else
            all->left_out = arena_printf(arena, "%s%s%s", all->left_out ? all->left_out : "",
                                         all->left_out ? ", " : "", list->law[i]->name);
    }
    return all->count > 0 ? list->last = all : NULL;
}
