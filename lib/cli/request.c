#include "cli/request.h"

#include "base/key_value.h"
#include "cli/request_reading.h"
#include "io/text/label.h"

struct known_request {
    const struct law *law;
    struct span key;
    struct request request;
    struct known_request *next;
};

static bool check_quantities(const struct request *request, enum default_quantities defaults,
                             struct error *error)
{
    size_t rows = 0;
    for (const struct quantity *quantity = request->quantity;
         quantity < request->quantity + request->quantities; quantity++) {
        if (quantity_is_loglik(quantity) && defaults != PARAMETERS_AND_LOGLIK)
            return bad_usage(error, "loglik is no quantity for this tool; censor-mle gives it");
        rows += !quantity_is_fixed(quantity, &request->specification);
    }
    return rows > 0 || bad_usage(error, "--fix leaves nothing to estimate; ask for another quantity with -Q");
}

void request_key(struct buffer *key, const struct covariates *covariates)
{
    key->length = 0;
    if (!covariates || !covariates->terms)
        return;
    buffer_puts(key, covariates->terms->text);
    buffer_put(key, '\n');
    buffer_puts(key, covariates->steps ? covariates->steps->text : "");
    for (const struct covariate *column = covariates->stages.column;
         column < covariates->stages.column + covariates->stages.columns; column++)
        for (size_t level = 0; column->label && level < column->levels; level++) {
            buffer_put(key, level ? '\t' : '\n');
            buffer_add(key, column->label[level]);
        }
}

struct request *requests_find(struct requests *requests, const struct law *law,
                              const struct covariates *covariates, struct error *error)
{
    request_key(&requests->key, covariates);
    for (struct known_request *known = requests->known; known; known = known->next)
        if (known->law == law && span_equal(known->key, buffer_span(&requests->key)))
            return &known->request;
    struct known_request *known = arena_take(requests->arena, 1, sizeof *known);
    *known = (struct known_request){NULL,
                                    span_kept(buffer_span(&requests->key), requests->arena),
                                    {.specification.law = law},
                                    requests->known};
    requests->known = known;
    if (!(law_causes(law) ? request_read_causes : request_read_plain)(&known->request, requests, covariates,
                                                                      error) ||
        (requests->quantities != OWN_QUANTITIES &&
         !check_quantities(&known->request, requests->quantities, error)))
        return NULL;
    known->law = law;
    return &known->request;
}

static void request_free(const struct request *request)
{
    const struct specification *specification = &request->specification;
    for (size_t j = 0; request->cause && j < law_causes(specification->law); j++)
        request_free(&request->cause[j]);
    if (specification->regression)
        law_free(specification->regression->law);
}

void requests_free(struct requests *requests)
{
    for (; requests->known; requests->known = requests->known->next)
        request_free(&requests->known->request);
    for (; requests->laws_of_causes; requests->laws_of_causes = requests->laws_of_causes->next)
        law_free(requests->laws_of_causes->law);
    buffer_free(&requests->key);
}

static bool lists_values(const char *text)
{
    for (struct span rest = text ? span_of(text) : (struct span){0}; rest.text;)
        if (span_has(key_value_take(&rest).value, ','))
            return true;
    return false;
}

/* As in shape.wear, or share. */
static bool may_name_cause(const char *list)
{
    for (struct span rest = span_of(list); rest.text;) {
        struct span item = span_trim(span_cut_item(&rest));
        const bool is_of_causes = quantity_is_of_causes(item);
        item = quantity_without_contrast(item);
        item.length = span_find_outside(item, ":=");
        if (is_of_causes || (span_has(item, '.') && is_letter(item.text[0])))
            return true;
    }
    return false;
}

bool options_await_sample(const struct fit_options *options)
{
    const char *const list[] = {options->fix, options->start, options->common, options->quantities};
    for (size_t i = 0; i < COUNT_OF(list); i++)
        if (list[i] && (strchr(list[i], '~') || may_name_cause(list[i]) || strstr(list[i], "time") ||
                        (list[i] != options->quantities && strstr(list[i], "hazard"))))
            return true;
    return options->reading.terms || options->reading.column[ROLE_CAUSE] || options->without ||
           options->family.of_causes.count > 0 || options->at.texts.count > 0 || lists_values(options->fix) ||
           lists_values(options->start);
}

const struct specification *specifications_of(const struct request *const *request, size_t count,
                                              bool thorough, struct arena *arena)
{
    struct specification *copy = arena_take(arena, count, sizeof *copy);
    for (size_t i = 0; i < count; i++) {
        copy[i] = request[i]->specification;
        copy[i].thorough = thorough;
    }
    return copy;
}
