/* The causes' equations, and sums over them with derivatives in the whole's terms. */
#include "model/causes/causes.h"

#include "num/logspace.h"

#define NEGLIGIBLE 1e-18 /* a way's share of the chance */

void cause_equations_init(struct cause_equations *equations, const struct equation *whole)
{
    const struct law *law = whole->law;
    *equations = (struct cause_equations){whole, .causes = law->parts};
    equations->own = arena_take(&equations->arena, law->parts, sizeof *equations->own);
    for (size_t j = 0, a = 0; j < law->parts; j++) {
        while (a < whole->free_terms && whole->term[a].parameter < law->part[j].first)
            a++;
        equations->first[j] = a;
        equations->present |= (uint32_t)equation_of_cause(whole, j, &equations->own[j]) << j;
    }
    equations->scratch = arena_doubles(&equations->arena, whole->free_terms * (whole->free_terms + 1));
}

static void clear(struct term_sums *sums)
{
    sums->value = 0;
    memset(sums->gradient, 0, sums->size * sizeof(double));
    if (sums->hessian)
        memset(sums->hessian, 0, sums->size * sums->size * sizeof(double));
}

struct term_sums cause_sums_like(struct cause_equations *equations, const struct term_sums *like)
{
    double *block = arena_zeroed(&equations->arena, like->size * (like->size + 1), sizeof *block);
    return (struct term_sums){like->size, 0, block, like->hessian ? block + like->size : NULL};
}

static struct term_sums own_sums(const struct cause_equations *equations, size_t cause,
                                 const struct term_sums *whole)
{
    const size_t size = whole->size ? equations->own[cause].free_terms : 0;
    struct term_sums own = {size, 0, equations->scratch, whole->hessian ? equations->scratch + size : NULL};
    clear(&own);
    return own;
}

/* The first of the terms goes to `first`. */
static void add_sums(struct term_sums *whole, size_t first, double factor, const struct term_sums *own)
{
    whole->value += factor * own->value;
    for (size_t a = 0; a < own->size; a++) {
        whole->gradient[first + a] += factor * own->gradient[a];
        for (size_t b = 0; own->hessian && b <= a; b++)
            whole->hessian[(first + a) * whole->size + first + b] += factor * own->hessian[a * own->size + b];
    }
}

static void add_square(struct term_sums *sums, double factor, const double *gradient)
{
    for (size_t a = 0; sums->hessian && a < sums->size; a++)
        for (size_t b = 0; b <= a; b++)
            sums->hessian[a * sums->size + b] += factor * gradient[a] * gradient[b];
}

static void add_term(const struct cause_equations *equations, size_t cause, enum term term, double t,
                     double factor, struct term_sums *sums)
{
    struct term_sums own = own_sums(equations, cause, sums);
    equation_add_term(&equations->own[cause], equations->condition, term, t, 1, &own);
    add_sums(sums, equations->first[cause], factor, &own);
}

void causes_add_survival(const void *context, double t, double factor, struct term_sums *sums)
{
    const struct cause_equations *equations = context;
    for (size_t j = 0; j < equations->causes; j++)
        if (equations->present >> j & 1)
            add_term(equations, j, LOG_SURVIVAL, t, factor, sums);
}

void causes_add_ways(struct cause_equations *equations, const struct failure_way *way, size_t ways,
                     double factor, struct term_sums *sums)
{
    double top = -INFINITY, total = 0;
    for (size_t i = 0; i < ways; i++)
        top = larger(top, way[i].log_chance);
    for (size_t i = 0; i < ways && top > -INFINITY; i++)
        total += exp(way[i].log_chance - top);
    const struct arena_mark mark = arena_mark(&equations->arena);
    struct term_sums mean = cause_sums_like(equations, sums), one = cause_sums_like(equations, sums);
    for (const struct failure_way *own = way; sums->size && own < way + ways; own++) {
        const double share = exp(own->log_chance - top) / total;
        if (!(share > NEGLIGIBLE))
            continue;
        clear(&one);
        add_term(equations, own->cause, own->term, own->t, 1, &one);
        for (size_t j = 0; own->term != LOG_HAZARD && j < equations->causes; j++)
            if (j != own->cause && equations->present >> j & 1)
                add_term(equations, j, LOG_SURVIVAL, own->t, 1, &one);
        add_square(&one, 1, one.gradient);
        add_sums(&mean, 0, share, &one);
    }
    add_square(&mean, -1, mean.gradient);
    mean.value = top + log(total);
    add_sums(sums, 0, factor, &mean);
    arena_release(&equations->arena, mark);
}

void causes_add_own_loglik(const struct cause_equations *equations, size_t cause, const struct stratum *own,
                           struct term_sums *sums)
{
    struct term_sums its = own_sums(equations, cause, sums);
    equation_add_loglik(&equations->own[cause], own, &its);
    add_sums(sums, equations->first[cause], 1, &its);
}
