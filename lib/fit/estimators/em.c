/* The EM algorithm (Dempster, Laird and Rubin 1977). Whether a maximum exists, and whether it lies on an
 * edge, is settled first on the observed likelihood, since EM can only creep towards either. */
#include "fit/estimators/estimator.h"

#include "fit/edges/search.h"
#include "fit/estimators/em_expectation.h"
#include "fit/maximum.h"
#include "law/combined/parts.h"
#include "num/logspace.h"
#include "num/matrix.h"

enum { PLAIN_STEPS = 8, MOST_STEPS = 300 };

struct em_state {
    const struct observations *observed; /* of each of the model's strata */
    const struct model *model;
    const bool *held;
    double *point;
    double loglik;
};

/* Moves to `trial` unless that lowers the likelihood by more than rounding. */
static bool move_unless_lower(struct em_state *state, const double *trial)
{
    const double loglik = model_loglik(state->model, trial, NULL, NULL);
    if (!(loglik >= state->loglik - model_noise(state->model, state->loglik, 1e-14)))
        return false;
    state->loglik = larger(state->loglik, loglik);
    memcpy(state->point, trial, state->model->size * sizeof *trial);
    return true;
}

static void expect_and_maximise(struct em_state *state, struct arena *arena)
{
    struct model complete = *state->model;
    struct stratum *expected = arena_take(arena, complete.strata, sizeof *expected);
    for (size_t g = 0; g < complete.strata; g++) {
        struct member member = model_at(&complete, state->point, g);
        if (state->observed[g].plain.count > 1000)
            member_tabulate(&member, arena);
        expected_stratum(&state->observed[g], &complete.stratum[g], &member, &expected[g], arena);
    }
    complete.stratum = expected;

    struct optimum top = optimum_new(complete.size, arena);
    memcpy(top.point, state->point, complete.size * sizeof(double));
    model_climb(&complete, state->held, NEWTON_ROUGH, &top, arena);
    move_unless_lower(state, top.point);
}

/* Louis's (1982) extrapolation to the limit of the EM steps, which comes to a Newton step on the observed
 * likelihood. Where that has no top in sight, the last EM step is stretched instead. */
static void accelerate(struct em_state *state, const double *before, struct arena *arena)
{
    const size_t size = state->model->size;
    const struct optimum at = optimum_new(size, arena);
    double *factor = arena_doubles(arena, size * size), *step = at.gradient,
           *from = arena_copy(arena, state->point, size);
    model_loglik(state->model, from, step, at.hessian);
    for (size_t i = 0; i < size; i++)
        step[i] = state->held[i] ? 0 : step[i];
    matrix_hold(size, -1, at.hessian, state->held, at.hessian);
    const bool has_top = matrix_factor(size, at.hessian, 0, factor);
    if (has_top)
        matrix_solve(size, factor, step);
    for (int k = 0; k < 30; k++) {
        for (size_t i = 0; i < size; i++)
            at.point[i] = from[i] + (has_top ? ldexp(step[i], -k) : ldexp(from[i] - before[i], k));
        if (move_unless_lower(state, at.point) == has_top)
            return;
    }
}

static double em_ascent(const void *observed, const struct fit *top, double *point,
                        const struct tracer *tracer, struct arena *arena)
{
    const struct model *model = top->model;
    bool *held = arena_take(arena, model->size, sizeof *held);
    for (size_t s = 0; s < model->size; s++) { /* EM cannot move a threshold (ECME; Liu and Rubin 1994) */
        held[s] = top->edge[s] || threshold_side(model, s) != 0;
        point[s] = held[s] ? top->point[s] : point[s];
    }
    struct em_state state = {observed, model, held, point, model_loglik(model, point, NULL, NULL)};
    double moved = INFINITY;
    for (int step = 0; isfinite(state.loglik); step++) {
        if (tracer)
            tracer->visit(tracer->listener, point, state.loglik);
        if (step == MOST_STEPS || moved < 1e-10)
            break;
        const struct arena_mark mark = arena_mark(arena);
        const double *before = arena_copy(arena, point, model->size);
        expect_and_maximise(&state, arena);
        if (step >= PLAIN_STEPS || memcmp(before, point, model->size * sizeof *point) == 0)
            accelerate(&state, before, arena);
        moved = 0;
        for (size_t s = 0; s < model->size; s++)
            moved = larger(moved, fabs(point[s] - before[s]) / model->unit[s]);
        if (moved < 1e-10)
            accelerate(&state, before, arena);
        arena_release(arena, mark);
    }
    return state.loglik;
}

static bool estimate(const struct analysis *analysis, struct fit *fits, struct arena *arena,
                     struct error *error)
{
    (void)error;
    const struct observations *observed = observations_of(analysis->sample, arena);
    for (size_t i = 0; i < analysis->parts; i++) {
        fit_maximum(&fits[i], &analysis->model[i], NEWTON_EXACT, NULL, arena);
        if (fits[i].flag != FLAG_OK)
            continue;
        double *point = fit_retrace(&fits[i], em_ascent, observed + fits[i].model->first_row, NULL, arena);
        if (point) {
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
    const struct observations *observed = observations_of(analysis->sample, arena);
    fit_retrace(top, em_ascent, observed + analysis->model[part].first_row, tracer, arena);
}

static bool suits(const char *name, const struct law *law, struct error *error)
{
    return !law_has_combiner(law, COMBINE_CURE) ||
           bad_usage(error,
                     "method %s gives each survivor a lifetime, but under cure some have none; use -m mle",
                     name);
}

const struct estimator estimator_em = {"em", estimate, trace, suits, false};
