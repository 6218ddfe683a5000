#include "bayes/method.h"

const struct bayes_method *const bayes_methods[] = {&bayes_quad,     &bayes_mcmc,    &bayes_is,
                                                    &bayes_is_gamma, &bayes_lindley, NULL};

const struct bayes_method *bayes_default_method(const struct analysis *analysis)
{
    return analysis->model->size <= MOST_FOR_DEFAULT_QUAD ? &bayes_quad : &bayes_mcmc;
}

/* Many separate groups go one at a time, so that memory does not grow with them. Two may have contrasts. */
bool bayes_estimate(const struct bayes_method *method, const struct inquiry *inquiry, struct targets targets,
                    struct result *result, struct error *error)
{
    if (method->suits && !method->suits(inquiry, error))
        return false;
    const bool has_many = inquiry->analysis->parts > 2;
    const struct threads silent = {.jobs = inquiry->threads->jobs};
    struct inquiry own = *inquiry;
    own.threads = has_many ? &silent : inquiry->threads;
    for (size_t first = 0, end = 0; first < targets.count; first = end) {
        while (end < targets.count && (!has_many || targets.of[end].part == targets.of[first].part))
            end++;
        const struct arena_mark mark = arena_mark(inquiry->arena);
        method->estimate(method, &own, (struct targets){targets.of + first, end - first}, result + first);
        arena_release(inquiry->arena, mark);
        inquiry_progress(inquiry, end, targets.count);
    }
    return true;
}
