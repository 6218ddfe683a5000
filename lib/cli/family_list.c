#include "cli/family_list.h"

#include "law/family.h"

static struct request *request_of(struct family_list *list, const struct law *law,
                                  const struct covariates *covariates, struct error *error)
{
    struct request *request = requests_find(&list->requests, law, covariates, error);
    if (!request)
        error_prepend(error, "for %.60s, ", law->name);
    return request;
}

static bool add(struct family_list *list, const char *name, const struct fit_options *options,
                struct run *run)
{
    struct error *error = &run->error;
    if (list->count == MAX_FAMILIES)
        return bad_usage(error, "-d names over %d families", MAX_FAMILIES);
    struct law *law =
        law_with_ranges(name, strchr(name, ':') ? &options->family.ranges : &(struct texts){0}, run);
    if (!law)
        return false;
    list->law[list->count++] = law;
    for (size_t i = 0; i + 1 < list->count; i++)
        if (strcmp(list->law[i]->name, law->name) == 0)
            return bad_usage(error, "the family %.60s is given twice", law->name);
    list->requests.options = options;
    list->requests.quantities = OWN_QUANTITIES;
    list->requests.arena = &run->arena;
    return options_await_sample(options) || request_of(list, law, NULL, error);
}

static bool add_item(struct family_list *list, struct span item, const struct fit_options *options,
                     struct run *run)
{
    if (!span_is(item, "all"))
        return add(list, arena_printf(&run->arena, "%.*s", (int)item.length, item.text), options, run);
    bool good = true;
    for (size_t i = 0; good && families[i]; i++)
        good = add(list, families[i]->name, options, run);
    return good;
}

bool family_list_read(struct family_list *list, const struct texts *names, const struct fit_options *options,
                      struct run *run)
{
    bool has_formula = false;
    for (size_t i = 0; i < names->count; i++) {
        has_formula = has_formula || strchr(names->of[i], ':');
        for (struct span rest = span_of(names->of[i]); rest.text;)
            if (!add_item(list, law_take_name(&rest), options, run))
                return false;
    }
    return has_formula || options->family.ranges.count == 0 ||
           bad_usage(&run->error, "--range is for a formula's parameters, and -d gives no formula");
}

bool family_list_of_lifetimes(struct family_list *list, const struct fit_options *options, struct run *run)
{
    bool good = list->is_default = true;
    for (size_t i = 0; good && families[i]; i++)
        good = !family_is_for_lifetimes(families[i]) || add(list, families[i]->name, options, run);
    return good;
}

void family_list_free(struct family_list *list)
{
    requests_free(&list->requests);
    buffer_free(&list->key);
    while (list->count > 0)
        law_free(list->law[--list->count]);
}

const struct family_requests *family_list_requests(struct family_list *list,
                                                   const struct covariates *covariates, struct error *error)
{
    request_key(&list->key, covariates);
    if (list->last && span_equal(list->last->key, buffer_span(&list->key)))
        return list->last;
    struct arena *arena = list->requests.arena;
    struct family_requests *all = arena_zeroed(arena, 1, sizeof *all);
    all->key = span_kept(buffer_span(&list->key), arena);
    for (size_t i = 0; i < list->count; i++) {
        if ((all->of[all->count] = request_of(list, list->law[i], covariates, error)))
            all->count++;
        else if (!list->is_default)
            return NULL;
        else
            all->left_out = arena_printf(arena, "%s%s%s", all->left_out ? all->left_out : "",
                                         all->left_out ? ", " : "", list->law[i]->name);
    }
    return all->count > 0 ? list->last = all : NULL;
}
