/* Where the posterior is a product of one for each cause, an improper one need not spoil the rest. */
#include "bayes/posterior.h"

#include "fit/causes.h"

/* The posterior of separate causes, less some. To the likelihood those then have no failure. */
static struct posterior posterior_without(struct posterior posterior, uint32_t causes, struct arena *arena)
{
    const struct law *law = posterior.model->law;
    struct model *model = arena_duplicate(arena, posterior.model, 1, sizeof *model);
    struct stratum *stratum = arena_duplicate(arena, model->stratum, model->strata, sizeof *stratum);
    double *absence = posterior.absence ? arena_copy(arena, posterior.absence, model->size)
                                        : arena_zeroed(arena, model->size, sizeof *absence);
    for (size_t row = 0; row < model->strata; row++) {
        struct cause_terms *terms = arena_duplicate(arena, stratum[row].causes, 1, sizeof *terms);
        terms->own = arena_duplicate(arena, terms->own, law->parts, sizeof *terms->own);
        stratum[row].causes = terms;
        for (size_t i = 0; i < law->parameters; i++) {
            const size_t j = law_part_of(law, i), c = model_coefficient(model, row, i);
            if (causes >> j & 1 && c != NO_COEFFICIENT) {
                absence[c] = COORDINATE_ABSENT;
                terms->own[j].failures = 0;
            }
        }
    }
    model->stratum = stratum;
    posterior.model = model;
    posterior.prior = arena_duplicate(arena, posterior.prior, model->size, sizeof *posterior.prior);
    posterior.support = arena_duplicate(arena, posterior.support, model->size, sizeof *posterior.support);
    posterior_take_absence(&posterior, absence);
    posterior_find_mode(&posterior, arena);
    return posterior;
}

void posterior_find_proper_causes(struct posterior *posterior, struct arena *arena)
{
    const struct posterior unsolved = *posterior;
    posterior_find_mode(posterior, arena);
    const size_t causes = law_causes(posterior->model->law);
    if (posterior->flag != FLAG_IMPROPER || causes < 2 || !causes_are_separate(posterior->model))
        return;
    const char **fault = arena_take(arena, causes, sizeof *fault);
    uint32_t faulty = 0;
    for (size_t j = 0; j < causes; j++) {
        fault[j] = posterior_without(unsolved, ~(1u << j), arena).reason;
        faulty |= (uint32_t)(fault[j] != NULL) << j;
    }
    const struct posterior rest = posterior_without(unsolved, faulty, arena);
    if (rest.flag == FLAG_OK) {
        *posterior = rest;
        posterior->fault_of_cause = fault;
    }
}
