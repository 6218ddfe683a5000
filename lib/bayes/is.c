/* The method is: importance sampling from Student's t, first fitted to the mode and then to pilot runs. */
#include "bayes/importance.h"
#include "bayes/mixing.h"
#include "bayes/sampled.h"
#include "num/logspace.h"
#include "num/matrix.h"

enum { PILOTS = 2, PILOT_DRAWS = 1500 };

struct student {
    size_t size;
    double freedom;
    double *centre, *root;
};

static double draw_student(const void *context, struct random *random, double *point, struct arena *arena)
{
    (void)arena;
    const struct student *student = context;
    const size_t size = student->size;
    const double stretch =
        sqrt(student->freedom / 2) * exp(-random_log_gamma(random, student->freedom / 2) / 2);
    double squares = 0;
    for (size_t i = 0; i < size; i++) {
        point[i] = stretch * random_normal(random);
        squares += square(point[i]);
    }
    for (size_t i = size; i-- > 0;) {
        double sum = 0;
        for (size_t j = 0; j <= i; j++)
            sum += student->root[i * size + j] * point[j];
        point[i] = student->centre[i] + sum;
    }
    return -(student->freedom + (double)size) / 2 * log1p(squares / student->freedom);
}

/* The proposal so far counts as some draws, so a pilot that collapsed changes little. */
static void refit(struct student *student, const struct draws *pilot, struct arena *arena)
{
    const size_t size = student->size;
    const double ess = mixing_of_weights(pilot->weight, pilot->count),
                 trust = ess / (ess + 10 * (double)size);
    double *mean = arena_zeroed(arena, size, sizeof *mean),
           *matrix = arena_zeroed(arena, size * size, sizeof *matrix);
    for (size_t k = 0; k < pilot->count; k++)
        for (size_t i = 0; i < size; i++)
            mean[i] += pilot->weight[k] * (pilot->point[k * size + i] - student->centre[i]);
    for (size_t i = 0; i < size; i++)
        student->centre[i] += trust * mean[i];
    for (size_t k = 0; k < pilot->count; k++)
        for (size_t i = 0; i < size; i++)
            for (size_t j = 0; j <= i; j++)
                matrix[i * size + j] += trust * pilot->weight[k] *
                                        (pilot->point[k * size + i] - student->centre[i]) *
                                        (pilot->point[k * size + j] - student->centre[j]);
    for (size_t i = 0; i < size; i++)
        for (size_t j = 0; j <= i; j++)
            for (size_t k = 0; k <= j; k++)
                matrix[i * size + j] +=
                    (1 - trust) * student->root[i * size + k] * student->root[j * size + k];
    double *root = arena_doubles(arena, size * size);
    if (matrix_root(size, matrix, root))
        memcpy(student->root, root, size * size * sizeof *root);
}

static void draw(const struct inquiry *inquiry, size_t part, struct draws *draws)
{
    const struct posterior *posterior = &inquiry->posterior[part];
    struct arena *arena = inquiry->arena;
    const size_t size = posterior->size;
    /* In many dimensions, few degrees of freedom would waste most draws. */
    struct student student = {size, larger(4, (double)size / 2), arena_copy(arena, posterior->mode, size),
                              arena_copy(arena, posterior->root, size * size)};
    const struct proposal proposal = {draw_student, &student};
    for (uint64_t round = 1; round <= PILOTS; round++) {
        const struct arena_mark mark = arena_mark(arena);
        struct draws pilot;
        importance_draw(inquiry, part, &proposal, PILOT_DRAWS, round, &pilot);
        if (!pilot.fault)
            refit(&student, &pilot, arena);
        arena_release(arena, mark);
    }
    importance_draw(inquiry, part, &proposal, inquiry->sampling.draws, 0, draws);
}

const struct bayes_method bayes_is = {"is", sampled_suits, draw, sampled_estimate};
