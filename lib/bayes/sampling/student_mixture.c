/* It starts with a component at each peak and along each ridge. More go where the importance weights are
 * largest (Raftery and Bao 2010), and the shares are those of the weighted draws (Cappé and others 2008). */
#include "bayes/sampling/student_mixture.h"

#include "law/combined/parts.h"
#include "num/logspace.h"
#include "num/matrix.h"

enum {
    MOST_COEFFICIENTS = 16,
    FREEDOM = 6,
    ROUNDS = 40,
    DRAWS_A_ROUND = 400,
    FIRST_STUDENTS = MOST_STUDENTS - ROUNDS
};

#define EVEN_SHARE 0.15 /* of the draws, which all components have alike so that none is given up */

bool needs_student_mixture(const struct posterior *posterior)
{
    const struct model *model = posterior->model;
    const bool needs = law_takes_local_peak(model->law) || model_has_horizon(model) ||
                       (model->specification->cause && posterior->second_mode);
    return needs && posterior->size > 0 && posterior->size <= MOST_COEFFICIENTS && !posterior->quadratic;
}

/* Its precision is the curvature there. A steep slope adds to that, and a ridge makes up what is lacking. */
static void add_student(struct student_mixture *mixture, const double *centre, struct arena *arena)
{
    const struct posterior *posterior = mixture->posterior;
    const size_t size = posterior->size;
    double gradient[MOST_COEFFICIENTS], hessian[MOST_COEFFICIENTS * MOST_COEFFICIENTS],
        precision[COUNT_OF(hessian)];
    if (!isfinite(posterior_block_derivatives(
            posterior, &(struct block){0, size, 0, posterior->model->strata}, centre, gradient, hessian)))
        return;
    struct student own = {arena_copy(arena, centre, size), arena_doubles(arena, size * size), 1, 1};
    for (int attempt = 0; attempt < 24; attempt++) {
        for (size_t i = 0; i < size; i++)
            for (size_t j = 0; j < size; j++)
                precision[i * size + j] =
                    gradient[i] * gradient[j] / (double)(size * size) - hessian[i * size + j] +
                    (i == j ? 0.05 * pow(3, attempt) / square(posterior->model->unit[i]) : 0);
        if (!matrix_root(size, precision, own.root))
            continue;
        for (size_t i = 0; i < size; i++)
            own.height *= own.root[i * (size + 1)] * posterior->spread[i];
        mixture->of[mixture->count] = own;
        mixture->count += isnormal(own.height) != 0;
        return;
    }
}

/* It reaches where no peak or ridge is known. */
static void add_wide_student(struct student_mixture *mixture, struct arena *arena)
{
    const struct posterior *posterior = mixture->posterior;
    const size_t size = posterior->size;
    struct student *own = &mixture->of[mixture->count++];
    *own = (struct student){posterior->mode, arena_zeroed(arena, size * size, sizeof(double)),
                            pow(0.5, (double)size), 1};
    for (size_t i = 0; i < size; i++)
        own->root[i * (size + 1)] = 0.5 / posterior->spread[i];
}

double student_mixture_density(const struct student_mixture *mixture, const double *point, double *term)
{
    const size_t size = mixture->posterior->size;
    double total = 0;
    for (size_t k = 0; k < mixture->count; k++) {
        const struct student *own = &mixture->of[k];
        double squares = 0;
        for (size_t j = 0; j < size; j++) {
            double z = 0;
            for (size_t i = j; i < size; i++)
                z += own->root[i * size + j] * (point[i] - own->centre[i]);
            squares += z * z;
        }
        const double base = 1 / sqrt(1 + squares / FREEDOM);
        term[k] = own->share * own->height;
        for (size_t power = 0; power < FREEDOM + size; power++)
            term[k] *= base;
        total += term[k];
    }
    return total;
}

void student_step(const struct student *student, size_t size, const double *from, double length,
                  struct random *random, double *to)
{
    for (size_t j = size; j-- > 0;) {
        to[j] = length * random_normal(random);
        for (size_t i = j + 1; i < size; i++)
            to[j] -= student->root[i * size + j] * to[i];
        to[j] /= student->root[j * (size + 1)];
    }
    for (size_t j = 0; j < size; j++)
        to[j] += from[j];
}

size_t student_choose(const struct student_mixture *mixture, const double *term, double total,
                      struct random *random)
{
    double rest = total * random_uniform(random);
    size_t k = 0;
    for (; k + 1 < mixture->count && rest >= term[k]; k++)
        rest -= term[k];
    return k;
}

void student_mixture_draw(const struct student_mixture *mixture, struct random *random, double *point)
{
    double share[MOST_STUDENTS];
    for (size_t k = 0; k < mixture->count; k++)
        share[k] = mixture->of[k].share;
    const struct student *own = &mixture->of[student_choose(mixture, share, 1, random)];
    student_step(own, mixture->posterior->size, own->centre,
                 sqrt(FREEDOM / 2.0) * exp(-random_log_gamma(random, FREEDOM / 2.0) / 2), random, point);
}

/* Moves the shares towards those of so many weighted draws, and finds the heaviest of these. */
static void weigh(struct student_mixture *mixture, size_t draws, double pace, struct random *random,
                  double *heaviest)
{
    const struct posterior *posterior = mixture->posterior;
    double point[MOST_COEFFICIENTS], term[MOST_STUDENTS], mass[MOST_STUDENTS] = {0}, top = -INFINITY,
                                                          total = 0;
    for (size_t i = 0; i < draws; i++) {
        student_mixture_draw(mixture, random, point);
        const double density = student_mixture_density(mixture, point, term),
                     log_weight = posterior_log_density(posterior, point) - log(density);
        if (!isfinite(log_weight))
            continue;
        if (log_weight > top)
            memcpy(heaviest, point, posterior->size * sizeof *point);
        const double kept = exp(smaller(0, top - log_weight)), weight = exp(smaller(0, log_weight - top));
        top = larger(top, log_weight);
        for (size_t k = 0; k < mixture->count; k++)
            mass[k] = kept * mass[k] + weight * term[k] / density;
        total = kept * total + weight;
    }
    for (size_t k = 0; total > 0 && k < mixture->count; k++)
        mixture->of[k].share += pace * ((1 - EVEN_SHARE) * mass[k] / total +
                                        EVEN_SHARE / (double)mixture->count - mixture->of[k].share);
}

static void share_out(struct student_mixture *mixture, size_t first_new)
{
    for (size_t k = 0; k < mixture->count; k++)
        mixture->of[k].share =
            (k < first_new ? mixture->of[k].share * (double)first_new : 1) / (double)mixture->count;
}

struct student_mixture student_mixture_fit(const struct posterior *posterior, uint64_t key,
                                           struct arena *arena)
{
    struct student_mixture mixture = {posterior, 0, arena_take(arena, MOST_STUDENTS, sizeof(struct student))};
    add_wide_student(&mixture, arena);
    add_student(&mixture, posterior->mode, arena);
    for (size_t i = 0; i < posterior->other_peaks; i++)
        add_student(&mixture, posterior->other_peak + i * posterior->size, arena);
    for (int decade = 0; decade < 5; decade++)
        for (const struct tail_point *far = posterior->far_point;
             far < posterior->far_point + posterior->far_points && mixture.count < FIRST_STUDENTS; far++)
            if (floor(-log10(far->share)) == decade)
                add_student(&mixture, far->point, arena);
    share_out(&mixture, 0);
    struct random random = random_start(key);
    double *heaviest = arena_copy(arena, posterior->mode, posterior->size);
    for (int round = 0; round < ROUNDS; round++) {
        const size_t before = mixture.count;
        weigh(&mixture, DRAWS_A_ROUND, 0.5, &random, heaviest);
        add_student(&mixture, heaviest, arena);
        share_out(&mixture, before);
    }
    for (int round = 0; round < 2; round++)
        weigh(&mixture, (size_t)5 * DRAWS_A_ROUND, 0.7, &random, heaviest);
    return mixture;
}
