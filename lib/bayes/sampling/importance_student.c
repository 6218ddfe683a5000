/* The method is: importance sampling from Student's t on the posterior's map, or from a mixture. */
#include "bayes/sampling/importance.h"
#include "bayes/sampling/normalising_map.h"
#include "bayes/sampling/student_mixture.h"
#include "num/logspace.h"

static double draw_student(const void *context, struct random *random, double *point, struct arena *arena)
{
    const struct normalising_map *map = context;
    const size_t size = map->posterior->size;
    /* In many dimensions, few degrees of freedom would waste most draws. */
    const double freedom = larger(4, (double)size / 2);
    const double stretch = sqrt(freedom / 2) * exp(-random_log_gamma(random, freedom / 2) / 2);
    double squares = 0;
    for (size_t i = 0; i < size; i++) {
        point[i] = stretch * random_normal(random);
        squares += square(point[i]);
    }
    return -(freedom + (double)size) / 2 * log1p(squares / freedom) -
           normalising_map_point(map, point, point, arena);
}

static double draw_from_mixture(const void *mixture, struct random *random, double *point,
                                struct arena *arena)
{
    (void)arena;
    double term[MOST_STUDENTS];
    student_mixture_draw(mixture, random, point);
    return log(student_mixture_density(mixture, point, term));
}

static struct draws draw(const struct inference *inference, const struct bayes_part *part)
{
    if (needs_student_mixture(&part->posterior)) {
        const struct student_mixture mixture =
            student_mixture_fit(&part->posterior, random_key(inference->key, part->number), inference->arena);
        return importance_draw(inference, part, draw_from_mixture, &mixture);
    }
    const struct normalising_map map = normalising_map_new(&part->posterior, inference->arena);
    return importance_draw(inference, part, draw_student, &map);
}

const struct bayes_method bayes_is = {"is", NULL, draw, NULL};
