#include "fit/fit.h"

#include "fit/edges/search.h"
#include "fit/no_maximum.h"
#include "fit/spike.h"
#include "fit/start/grid_starts.h"
#include "fit/start/starts.h"
#include "model/hazard_line.h"
#include "num/matrix.h"

void fit_init(struct fit *fit, const struct problem *problem, struct arena *arena)
{
    const size_t size = problem->size;
    *fit = (struct fit){problem,
                        FLAG_OK,
                        NULL,
                        NAN,
                        arena_doubles(arena, size),
                        arena_zeroed(arena, size, sizeof(bool)),
                        arena_doubles(arena, size * size)};
}

bool fit_invert(struct fit *fit, double sign, const double *matrix, struct arena *arena)
{
    const size_t size = fit->problem->size;
    double *covariance = fit->covariance;
    for (size_t i = 0; i < size; i++)
        for (size_t j = 0; j < size; j++)
            covariance[i * size + j] = fit->edge[i] || fit->edge[j] ? i == j : sign * matrix[i * size + j];
    const bool definite = matrix_invert(size, covariance, covariance, arena);
    for (size_t i = 0; i < size; i++)
        if (fit->edge[i])
            covariance[i * size + i] = 0;
    for (size_t i = 0; !definite && i < size * size; i++)
        covariance[i] = NAN;
    return definite;
}

bool fit_observe(struct fit *fit, struct arena *arena)
{
    const struct optimum at = optimum_new(fit->problem->size, arena);
    fit->loglik = problem_evaluate(fit->problem, fit->point, at.gradient, at.hessian);
    return fit_invert(fit, -1, at.hessian, arena);
}

/* The best of the searches so far. */
struct contest {
    struct fit *fit;
    struct objective objective;
    double tolerance;
    struct optimum best, trial;
    double *start, *best_start;
    bool *trial_edge;
    size_t entrants;
    bool best_is_spike;
};

static double rounding_noise(const struct problem *problem, double value)
{
    return 1e-11 * (fabs(value) + problem->mass);
}

static void enter(struct contest *contest, struct arena *arena)
{
    const struct problem *problem = contest->fit->problem;
    const size_t size = problem->size;
    struct optimum *trial = &contest->trial, *best = &contest->best;
    memcpy(trial->point, contest->start, size * sizeof(double));
    search_run(&(struct search){&contest->objective, problem, NULL, contest->tolerance, trial,
                                contest->trial_edge, arena});
    const bool spike = is_spike(problem, trial);
    if (contest->entrants++ > 0 && best->value > -INFINITY &&
        !(contest->best_is_spike && trial->ascent == ASCENT_PEAK)) {
        /* Between equals, a peak wins, and then the earlier. */
        const double margin = rounding_noise(problem, best->value) * (trial->ascent < best->ascent ? -1 : 1);
        if (!(trial->value > best->value + margin) || (spike && best->ascent == ASCENT_PEAK))
            return;
    }
    const struct optimum beaten = *best;
    *best = *trial;
    *trial = beaten;
    contest->best_is_spike = spike;
    memcpy(contest->best_start, contest->start, size * sizeof(double));
    memcpy(contest->fit->edge, contest->trial_edge, size * sizeof(bool));
}

static void enter_humps(struct contest *contest, const struct starts *starts, struct arena *arena)
{
    const size_t size = starts->problem->size;
    const struct humps humps = ladder_humps(starts, arena);
    for (size_t i = 0; i < humps.count; i++) {
        memcpy(contest->start, humps.point + i * size, size * sizeof(double));
        enter(contest, arena);
    }
}

/* Whether the best point's height can be had with a slot held at the start, as it can along a ridge. */
static bool is_as_high_with(struct contest *contest, size_t slot, struct arena *arena)
{
    const struct problem *problem = contest->fit->problem;
    bool *held = arena_zeroed(arena, problem->size, sizeof *held);
    held[slot] = true;
    memcpy(contest->trial.point, contest->start, problem->size * sizeof(double));
    search_run(&(struct search){&contest->objective, problem, held, NEWTON_ROUGH, &contest->trial,
                                contest->trial_edge, arena});
    return contest->trial.value > contest->best.value - 100 * rounding_noise(problem, contest->best.value);
}

/* An end of a formula's range may have a higher peak a little way in, or be only the end of a level ridge. */
static void enter_off_boundary(struct contest *contest, struct arena *arena)
{
    static const double slope[] = {1e-3, 0.03, 1};
    const struct problem *problem = contest->fit->problem;
    for (size_t s = 0; s < problem->size && problem->law->is_formula; s++) {
        for (size_t i = 0; i < COUNT_OF(slope) && problem_is_on_boundary(problem, contest->best.point, s);
             i++) {
            memcpy(contest->start,
                   search_off_boundary(&contest->objective, contest->best.point, s, slope[i], arena).point,
                   problem->size * sizeof(double));
            enter(contest, arena);
        }
        if (problem_is_on_boundary(problem, contest->best.point, s) && is_as_high_with(contest, s, arena))
            contest->best.ascent = ASCENT_LEVEL;
    }
}

static size_t starts_needed(const struct problem *problem)
{
    if (ladder_applies(problem))
        return 1;
    const struct law *law = problem->law;
    const size_t odds = law_parameter_of_kind(law, PARAMETER_ODDS);
    bool doubtful = law->family->several_peaks ||
                    (odds < law->parameters && problem->specification->fixed.given[odds]) ||
                    (law->is_formula && (problem->specification->thorough || law->parameters > 2));
    for (size_t g = 0; g < problem->groups; g++) /* late entry undoes the concavity that most families have */
        doubtful = doubtful || (problem->terms[g].entry.count > 0 && problem->size > 1 &&
                                problem->terms[g].entry.count < 10000);
    return doubtful ? starts_for_peaks(law) : 1;
}

const struct fit *fit_limit(const struct problem *problem, size_t number, struct arena *arena)
{
    const struct law *law = problem->law;
    if (!law->limit[number] || problem->groups > 1 || problem->size < law->parameters)
        return NULL;
    struct {
        struct specification specification;
        struct problem problem;
        struct fit fit;
    } *limit = arena_take(arena, 1, sizeof *limit);
    limit->specification = (struct specification){.law = law->limit[number]};
    problem_init(&limit->problem, &limit->specification, problem->terms, 1, arena);
    fit_maximum(&limit->fit, &limit->problem, &(struct fit_effort){NEWTON_EXACT, NULL}, arena);
    return &limit->fit;
}

/* The limiting family that the data like best, if they like it at least as well as the search's end. */
static const struct limit *better_limit(const struct problem *problem, const struct optimum *best,
                                        struct arena *arena)
{
    const struct law *law = problem->law;
    const struct limit *better = NULL;
    double to_beat =
        best->value + rounding_noise(problem, best->value) * (best->ascent == ASCENT_PEAK ? 1 : -1e3);
    for (size_t i = 0; i < MAX_LIMITS; i++) {
        const struct arena_mark mark = arena_mark(arena);
        const struct fit *fit = fit_limit(problem, i, arena);
        if (fit && (fit->loglik > to_beat || (best->value == -INFINITY && fit->loglik > -INFINITY))) {
            to_beat = fit->loglik;
            better = &law->family->limit[i];
        }
        arena_release(arena, mark);
    }
    return better;
}

/* Where a search has run off, only a fault at the sample's own times is sure to be more than overflow. */
static const char *formula_fault(const struct fit *fit, bool is_peak, struct arena *arena)
{
    const struct law *law = fit->problem->law;
    for (size_t g = 0; g < fit->problem->groups && law->is_formula && fit->loglik > -INFINITY; g++) {
        const struct terms *terms = &fit->problem->terms[g];
        double coordinate[MAX_PARAMETERS];
        problem_coordinates(fit->problem, g, fit->point, coordinate);
        const bool shows = is_peak || isnan(law_value(law, LOG_SURVIVAL, coordinate, terms->latest_survival));
        const char *fault = shows ? law_fault(law, coordinate) : NULL;
        if (fault)
            return arena_printf(
                arena,
                "where the likelihood is highest the formula is no lifetime law: %s; keep the "
                "parameters where it is one with --range",
                fault);
    }
    return NULL;
}

static const char *why_no_maximum(const struct contest *contest, const struct limit *limit,
                                  struct arena *arena)
{
    const struct fit *fit = contest->fit;
    if (contest->best_is_spike)
        return "the likelihood rises for ever as part of the law narrows onto one failure, and no true peak "
               "was found; try --start";
    const bool is_peak = contest->best.ascent == ASCENT_PEAK;
    const char *reason = limit ? no_maximum_before_limit(limit, arena) : formula_fault(fit, is_peak, arena);
    if (reason || is_peak)
        return reason ? reason : no_maximum_at_zero(fit->problem, fit->point);
    return fit->problem->size == 0
               ? "the data are impossible at the fixed values"
               : no_maximum_on_path(fit->problem, contest->best_start, &contest->best, arena);
}

static void judge(const struct contest *contest, const struct limit *limit, struct arena *arena)
{
    struct fit *fit = contest->fit;
    const struct problem *problem = fit->problem;
    fit->loglik = contest->best.value;
    fit->point = contest->best.point;
    const char *reason = why_no_maximum(contest, limit, arena);
    if (reason) {
        fit_refuse(fit, FLAG_NO_MLE, reason);
    } else if (contest->best.ascent != ASCENT_PEAK) {
        fit_refuse(
            fit, FLAG_NO_CONVERGENCE,
            fit->loglik > -INFINITY
                ? "the search for the maximum failed; try --start or --fix"
                : "no parameters were found at which the data are possible; check --fix, or try --start");
    } else if (!fit_invert(fit, -1, contest->best.hessian, arena)) {
        /* A threshold that stops on a kink has no curvature of its own. */
        for (size_t s = 0; s < problem->size; s++)
            fit->edge[s] = fit->edge[s] || problem_parameter(problem, s)->kind == PARAMETER_EARLIEST;
        fit_invert(fit, -1, contest->best.hessian, arena);
    }
}

void fit_maximum(struct fit *fit, const struct problem *problem, const struct fit_effort *options,
                 struct arena *arena)
{
    fit_init(fit, problem, arena);
    const char *reason = no_maximum_in_data(problem);
    if (reason) {
        fit_refuse(fit, FLAG_NO_MLE, reason);
        return;
    }
    const size_t size = problem->size, needed = starts_needed(problem);
    struct contest contest = {fit,
                              problem_objective(problem),
                              options->tolerance,
                              optimum_new(size, arena),
                              optimum_new(size, arena),
                              arena_doubles(arena, size),
                              fit->point,
                              arena_take(arena, size, sizeof(bool)),
                              0,
                              false};
    if (options->like && !problem->law->family->start && needed == 1 && !ladder_applies(problem) &&
        !no_maximum_at_zero(problem, options->like->point)) {
        memcpy(contest.start, options->like->point, size * sizeof(double));
        memcpy(problem->unit, options->like->problem->unit, size * sizeof(double));
        enter(&contest, arena);
    }
    const struct limit *limit = NULL;
    if (contest.best.ascent != ASCENT_PEAK) {
        const struct starts starts = starts_new(problem, options->tolerance, arena);
        for (size_t number = 0; starts_point(&starts, number, contest.start, arena); number++) {
            if (number == 0 && (reason = no_maximum_at_zero(problem, contest.start))) {
                fit_refuse(fit, FLAG_NO_MLE, reason);
                return;
            }
            enter(&contest, arena);
            if (number == 0 && ladder_applies(problem))
                enter_humps(&contest, &starts, arena);
            if (number + 1 < needed)
                continue;
            if (number + 1 == needed || limit)
                limit = better_limit(problem, &contest.best, arena);
            if (limit || contest.best.ascent == ASCENT_PEAK)
                break;
        }
    }
    enter_off_boundary(&contest, arena);
    judge(&contest, limit, arena);
}

double newton_ascent(const void *context, const struct fit *top, double *point, const struct tracer *tracer,
                     struct arena *arena)
{
    (void)context;
    const struct objective objective = problem_objective(top->problem);
    struct optimum optimum = optimum_new(objective.size, arena);
    memcpy(optimum.point, point, objective.size * sizeof *point);
    newton_climb(&objective, &(struct newton_options){top->edge, NEWTON_EXACT, tracer}, &optimum, arena);
    memcpy(point, optimum.point, objective.size * sizeof *point);
    return optimum.value;
}

bool fit_retrace(const struct fit *top, ascent_method *method, const void *context,
                 const struct tracer *tracer, double *point, struct arena *arena)
{
    static const double share_of_the_way[] = {0, 0.5, 0.8, 0.95, 0.995, 1};
    const struct problem *problem = top->problem;
    const struct starts starts = starts_new(problem, GUIDE_ROUGH, arena);
    double *first = arena_doubles(arena, problem->size), *start = arena_doubles(arena, problem->size);
    starts_point(&starts, 0, first, arena);
    for (size_t i = 0; i < COUNT_OF(share_of_the_way); i++) {
        for (size_t s = 0; s < problem->size; s++)
            point[s] = start[s] =
                top->edge[s] ? top->point[s] : first[s] + share_of_the_way[i] * (top->point[s] - first[s]);
        if (!(method(context, top, point, NULL, arena) > top->loglik - rounding_noise(problem, top->loglik)))
            continue;
        if (tracer)
            method(context, top, start, tracer, arena);
        return true;
    }
    return false;
}
