/* At a profile limit the deviance must be the critical one, and an open end must stay within it. The deviance
 * comes from a search of its own: one parameter is solved for, and the simplex moves the others. */
#include "audit.h"

#include "fit/edges/search.h"
#include "interval/profile/path_following.h"
#include "interval/profile/profile.h"
#include "num/logspace.h"
#include "num/root.h"

#include <gsl/gsl_machine.h>
#include <gsl/gsl_multimin.h>

/* The points of a model at which a quantity has one value, and the best of them so far. */
struct slice {
    const struct model *model;
    const struct quantity *quantity;
    double coordinate;
    size_t solved;
    bool spans_jumps; /* in a limiting family, since the members near it take every value between */
    double origin[MAX_PARAMETERS]; /* exact, since it may be on a threshold */
    double point[MAX_PARAMETERS], best[MAX_PARAMETERS], loglik;
};

static double miss(double value, void *context)
{
    struct slice *slice = context;
    slice->point[slice->solved] = value;
    return target_at(&(struct target){.quantity = slice->quantity}, slice->model, slice->point) -
           slice->coordinate;
}

static bool solve(struct slice *slice)
{
    const double from = slice->best[slice->solved], unit = slice->model->unit[slice->solved],
                 first = miss(from, slice);
    for (int i = 0; i < 24 && first != 0; i++) {
        const double to = from + (i % 2 ? -1 : 1) * ldexp(0.01 * unit, i / 2 * 2);
        if (miss(to, slice) * first <= 0)
            return fabs(miss(root_between(miss, slice, from, to, 1e-13 * unit), slice)) <=
                       1e-7 * (fabs(slice->coordinate) + 1e-3) ||
                   slice->spans_jumps;
    }
    return first == 0;
}

/* The simplex may run along a plateau until dividing by a parameter overflows, and gain by the error. */
static bool has_become_subnormal(const struct slice *slice)
{
    for (size_t i = 0; i < slice->model->size; i++)
        if (slice->point[i] < GSL_LOG_DBL_MIN && slice->point[i] > -LAST_LOG &&
            slice->origin[i] > GSL_LOG_DBL_MIN && model_range(slice->model, i)->link != LINK_IDENTITY)
            return true;
    return false;
}

static double depth(const gsl_vector *others, void *context)
{
    struct slice *slice = context;
    const struct model *model = slice->model;
    for (size_t i = 0, next = 0; i < model->size; i++)
        if (i != slice->solved)
            slice->point[i] = slice->origin[i] + gsl_vector_get(others, next++) * model->unit[i];
    const double loglik =
        solve(slice) && !has_become_subnormal(slice) ? model_loglik(model, slice->point, NULL, NULL) : NAN;
    if (!isfinite(loglik))
        return 1e300;
    if (loglik > slice->loglik) {
        slice->loglik = loglik;
        memcpy(slice->best, slice->point, sizeof slice->best);
    }
    return -loglik;
}

static void search_slice(struct slice *slice)
{
    const size_t size = slice->model->size - 1;
    double start[MAX_PARAMETERS] = {0}, step[MAX_PARAMETERS] = {0};
    for (size_t i = 0; i < size; i++)
        step[i] = 0.2;
    memcpy(slice->origin, slice->best, sizeof slice->origin);
    const gsl_vector_view starts = gsl_vector_view_array(start, size + !size),
                          steps = gsl_vector_view_array(step, size + !size);
    depth(&starts.vector, slice);
    if (size == 0)
        return;
    gsl_multimin_function function = {depth, size, slice};
    gsl_multimin_fminimizer *simplex =
        gsl_multimin_fminimizer_alloc(gsl_multimin_fminimizer_nmsimplex2, size);
    int status = gsl_multimin_fminimizer_set(simplex, &function, &starts.vector, &steps.vector);
    for (size_t move = 0; status == GSL_SUCCESS && move < 50 * size && simplex->size > 1e-4; move++)
        status = gsl_multimin_fminimizer_iterate(simplex);
    gsl_multimin_fminimizer_free(simplex);
}

/* Any parameter may be the one that can be solved for, so each has its turn. */
static double highest(const struct model *model, const struct quantity *quantity, double coordinate,
                      const double *start, bool spans_jumps)
{
    double loglik = -INFINITY;
    for (size_t solved = 0; solved < model->size; solved++) {
        struct slice slice = {model, quantity, coordinate, solved, spans_jumps, .loglik = -INFINITY};
        memcpy(slice.best, start, model->size * sizeof *start);
        if (!quantity_is_parameter(quantity) || solved == quantity->parameter)
            search_slice(&slice);
        loglik = larger(loglik, slice.loglik);
    }
    return loglik;
}

/* A survival is tested as the quantile that makes the same test, since its own scale may be too wild to solve
 * on. */
static struct quantity tested(const struct law *law, const struct quantity *quantity, double *coordinate)
{
    if (!quantity_inverts_quantile(quantity, law))
        return *quantity;
    const double cumhaz = exp(-*coordinate);
    *coordinate = law_axis(law, quantity->argument);
    return quantity_named("quantile", cumhaz, law);
}

/* At most; from the estimate, from the truth, from where the profile ended, and within the family's limits.
 */
static double deviance_at(const struct trial *trial, const struct quantity *asked, double coordinate,
                          const double *near)
{
    const struct fit *fit = trial->fitted->fit;
    const struct quantity quantity = tested(fit->model->law, asked, &coordinate);
    const double *const start[] = {fit->point, trial->truth.coordinate, near};
    double loglik = -INFINITY;
    for (size_t i = 0; i < COUNT_OF(start); i++)
        loglik = larger(loglik, highest(fit->model, &quantity, coordinate, start[i], false));
    for (size_t i = 0; i < fit->model->law->limits && !quantity_is_parameter(&quantity); i++) {
        const struct fit *limit = fit_limit(fit->model, i, trial->arena);
        if (limit && limit->flag == FLAG_OK)
            loglik = larger(loglik, highest(limit->model, &quantity, coordinate, limit->point,
                                            quantity_has(&quantity, USES_HAZARD)));
    }
    return 2 * (fit->loglik - loglik);
}

/* The highest that a family comes with its support ended by a hazard's time, which makes that hazard
 * infinite. */
static double highest_ended_by(const struct fit *fit, const struct quantity *hazard)
{
    const struct model *model = fit->model;
    if (fit->flag != FLAG_OK || !model_is_last_time(model, 0))
        return -INFINITY;
    const struct quantity last_time = quantity_of_parameter(model->law, 0);
    const double place = law_axis(model->law, hazard->argument);
    return fit->point[0] <= place ? fit->loglik : highest(model, &last_time, place, fit->point, false);
}

/* The least deviance of the limiting families in which a quantity lies beyond a coordinate. */
static double deviance_of_limits(const struct trial *trial, const struct quantity *quantity, double at,
                                 double outwards)
{
    const struct fit *fit = trial->fitted->fit;
    double least = INFINITY;
    for (size_t i = 0; i < fit->model->law->limits; i++) {
        const struct fit *its = fit_limit(fit->model, i, trial->arena);
        const double way =
            !quantity_is_parameter(quantity)
                ? (its->flag == FLAG_OK
                       ? target_at(&(struct target){.quantity = quantity}, its->model, its->point) - at
                       : 0)
                : fit->model->law->limit[i].direction[quantity->parameter];
        if (outwards * way > 0)
            least = smaller(least, 2 * (fit->loglik - its->loglik));
        if (outwards > 0 && quantity_has(quantity, USES_HAZARD))
            least = smaller(least, 2 * (fit->loglik - highest_ended_by(its, quantity)));
    }
    return least;
}

static bool can_be_printed(const struct quantity *quantity, double coordinate)
{
    if (quantity_has(quantity, IS_SURVIVAL))
        return coordinate > -6 && coordinate < 36;
    return quantity->range.link == LINK_IDENTITY ? isfinite(coordinate) : fabs(coordinate) < 700;
}

static void compare_limit(struct trial *trial, const char *name, enum side limit)
{
    const struct fit *fit = trial->fitted->fit;
    const struct target target = target_named(trial->fitted, name, trial->arena);
    const struct quantity *quantity = target.quantity;
    const struct confidence confidence = confidence_at(0.95, SIDE_TWO);
    const struct profile_end end = profile_limit(
        fit, &target, &(struct cut){limit, &confidence, NAN, &(struct extremes){0}}, trial->arena);
    const struct estimate estimate = target_estimate(&target, fit, trial->arena);
    const bool is_real = quantity->range.link == LINK_IDENTITY, is_open = isinf(end.coordinate);
    const double outwards = limit == SIDE_LOWER ? -1 : 1, unit = is_real ? estimate.se : 1;
    /* An open end is tried beyond where the walk stopped. A huge mean has too few digits in its parameters.
     */
    const double at = !is_open                            ? end.coordinate
                      : quantity_has(quantity, USES_MEAN) ? estimate.coordinate + 10 * outwards * unit
                                                          : end.nearest.coordinate + outwards * unit;
    if (!end.is_known || !can_be_printed(quantity, at) || (is_open && outwards * end.coordinate < 0))
        return;
    if (has_far_threshold(fit->model, end.nearest.point)) /* that ridge is too narrow for the simplex */
        return;
    const struct quantity same_test = tested(fit->model->law, quantity, &(double){at});
    const double cut = square(
        critical_root(fit, &(struct target){.quantity = &same_test}, &confidence, limit, trial->arena));
    double deviance = deviance_at(trial, quantity, at, end.nearest.point);
    if (is_open)
        deviance = smaller(deviance, deviance_of_limits(trial, quantity, at, outwards));
    /* The deviance may jump past the cut, where the quantity can go no further. */
    const double step =
        outwards * (1e-3 * smaller(fabs(at - estimate.coordinate), is_real ? INFINITY : 1) + 1e-9 * fabs(at));
    const bool is_short = !is_open && deviance < cut - 0.002 &&
                          deviance_at(trial, quantity, at + step, end.nearest.point) < cut - 0.001;
    const bool is_long = deviance > cut + 0.002 && (is_open || deviance_at(trial, quantity, at - step,
                                                                           end.nearest.point) > cut + 0.002);
    trial_judge(trial, !is_short && !is_long,
                "the %s limit of %s is %.9g, but the deviance at %.9g is %.6g, not %.6g",
                limit == SIDE_LOWER ? "lower" : "upper", name, range_value(&quantity->range, end.coordinate),
                range_value(&quantity->range, at), deviance, cut);
}

static void compare(struct trial *trial)
{
    for (int i = 0; i < 3; i++) {
        const char *name = trial_quantity(trial);
        const enum flag flag = estimate_of(trial->fitted, name, trial->arena).flag;
        for (enum side limit = SIDE_LOWER; limit <= SIDE_UPPER && (flag == FLAG_OK || flag == FLAG_BOUNDARY);
             limit++)
            compare_limit(trial, name, limit);
    }
}

const struct comparison comparison_deviance = {"deviance", 1, .run = compare};
