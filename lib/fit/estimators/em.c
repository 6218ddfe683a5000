/* The EM algorithm (Dempster, Laird and Rubin 1977). Whether a maximum exists, and whether it lies on an
 * edge, is settled first on the observed likelihood, since EM can only creep towards either. */
#include "fit/estimators/estimator.h"

#include "fit/estimators/em_expectation.h"
#include "fit/estimators/retrace.h"
#include "fit/maximum.h"
#include "num/logspace.h"
#include "num/matrix.h"

enum { PLAIN_STEPS = 8, MOST_STEPS = 300 };

struct climb {
    const struct evidence *evidence; /* of each of the model's strata */
    const struct model *model;
    const bool *held;
    double *point;
    double loglik;
};

/* Moves to `trial` unless that lowers the likelihood by more than rounding. */
static bool move_unless_lower(struct climb *climb, const double *trial)
{
    const double loglik = model_loglik(climb->model, trial, NULL, NULL);
    if (!(loglik >= climb->loglik - model_noise(climb->model, climb->loglik, 1e-14)))
        return false;
    climb->loglik = larger(climb->loglik, loglik);
    memcpy(climb->point, trial, climb->model->size * sizeof *trial);
    return true;
}

static void expect_and_maximise(struct climb *climb, struct arena *arena)
{
    struct model complete = *climb->model;
    struct stratum *expected = arena_take(arena, complete.strata, sizeof *expected);
    for (size_t g = 0; g < complete.strata; g++) {
        struct member member = model_at(&complete, climb->point, g);
        if (climb->evidence[g].plain.count > 1000)
            member_tabulate(&member, arena);
        expected_stratum(&climb->evidence[g], &complete.stratum[g], &member, &expected[g], arena);
    }
    complete.stratum = expected;

    struct optimum top = optimum_new(complete.size, arena);
    memcpy(top.point, climb->point, complete.size * sizeof(double));
    model_climb(&complete, climb->held, NEWTON_ROUGH, &top, arena);
    move_unless_lower(climb, top.point);
}

/* Louis's (1982) extrapolation to the limit of the EM steps, which comes to a Newton step on the observed
 * likelihood. Where that has no top in sight, the last EM step is stretched instead. */
static void accelerate(struct climb *climb, const double *before, struct arena *arena)
{
    const size_t size = climb->model->size;
    const struct optimum at = optimum_new(size, arena);
    double *factor = arena_doubles(arena, size * size), *step = at.gradient,
           *from = arena_copy(arena, climb->point, size);
    model_loglik(climb->model, from, step, at.hessian);
    for (size_t i = 0; i < size; i++) {
        step[i] = climb->held[i] ? 0 : step[i];
        for (size_t j = 0; j < size; j++)
            at.hessian[i * size + j] = climb->held[i] || climb->held[j] ? i == j : -at.hessian[i * size + j];
    }
    const bool has_top = matrix_factor(size, at.hessian, 0, factor);
    if (has_top)
        matrix_solve(size, factor, step);
    for (int k = 0; k < 30; k++) {
        for (size_t i = 0; i < size; i++)
            at.point[i] = from[i] + (has_top ? ldexp(step[i], -k) : ldexp(from[i] - before[i], k));
        if (move_unless_lower(climb, at.point) == has_top)
            return;
    }
}

static double em_ascent(const void *evidence, const struct fit *top, double *point,
                        const struct tracer *tracer, struct arena *arena)
{
    const struct model *model = top->model;
    bool *held = arena_take(arena, model->size, sizeof *held);
    for (size_t s = 0; s < model->size; s++) { /* EM cannot move a threshold (ECME; Liu and Rubin 1994) */
        held[s] = top->edge[s] || model_is_threshold(model, s);
        point[s] = held[s] ? top->point[s] : point[s];
    }
    struct climb climb = {evidence, model, held, point, model_loglik(model, point, NULL, NULL)};
    double moved = INFINITY;
    for (int step = 0; isfinite(climb.loglik); step++) {
        if (tracer)
            tracer->visit(tracer->listener, point, climb.loglik);
        if (step == MOST_STEPS || moved < 1e-10)
            break;
        const struct arena_mark mark = arena_mark(arena);
        const double *before = arena_copy(arena, point, model->size);
        expect_and_maximise(&climb, arena);
        if (step >= PLAIN_STEPS || memcmp(before, point, model->size * sizeof *point) == 0)
            accelerate(&climb, before, arena);
        moved = 0;
        for (size_t s = 0; s < model->size; s++)
            moved = larger(moved, fabs(point[s] - before[s]) / model->unit[s]);
        if (moved < 1e-10)
            accelerate(&climb, before, arena);
        arena_release(arena, mark);
    }
    return climb.loglik;
}

static bool estimate(const struct analysis *analysis, struct fit *fits, struct arena *arena,
                     struct error *error)
{
    (void)error;
    const struct evidence *evidence = evidence_of(analysis->sample, arena);
    for (size_t i = 0; i < analysis->parts; i++) {
        fit_maximum(&fits[i], &analysis->model[i], NEWTON_EXACT, NULL, arena);
        if (fits[i].flag != FLAG_OK)
            continue;
        double *point = arena_doubles(arena, fits[i].model->size);
        if (fit_retrace(&fits[i], em_ascent, evidence + fits[i].model->first_row, NULL, point, arena)) {
            fits[i].point = point;
            fit_observe(&fits[i], arena);
        } else {
            fit_refuse(&fits[i], FLAG_NO_CONVERGENCE, "EM did not reach the maximum; use -m mle");
        }
    }
    return true;
}

static void trace(const struct analysis *analysis, size_t part, const struct fit *top,
                  const struct tracer *tracer, struct arena *arena)
{
    const struct evidence *evidence = evidence_of(analysis->sample, arena);
    fit_retrace(top, em_ascent, evidence + analysis->model[part].first_row, tracer,
                arena_doubles(arena, top->model->size), arena);
}

const struct estimator estimator_em = {"em", estimate, trace, NULL};
