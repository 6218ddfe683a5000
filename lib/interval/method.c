#include "interval/method.h"

#include "fit/estimators/estimator.h"
#include "interval/exact/chi_square.h"
#include "interval/profile/limits.h"

static bool by_profile(const struct interval_method *method, const struct interval_work *work, size_t index,
                       struct result *result, struct error *error)
{
    (void)method;
    (void)error;
    const struct target *target = &work->bootstrap.targets.of[index];
    if (flag_has_estimate(result->flag))
        profile_interval(&work->bootstrap.fits[target->part], target, &work->confidence, result, work->arena);
    return true;
}

/* From the coordinate, which keeps its digits where a probability rounds to 0 or 1. */
static bool by_log_wald(const struct interval_method *method, const struct interval_work *work, size_t index,
                        struct result *result, struct error *error)
{
    (void)method;
    (void)error;
    if (isnan(result->se))
        return true;
    const struct target *target = &work->bootstrap.targets.of[index];
    const struct range *range = &target->quantity->range, working = log_wald_range(range);
    const struct spread_estimate centre =
        on_log_wald_link(range, target_coordinate(target, &work->bootstrap.fits[target->part], work->arena));
    result->lower = range_value(&working, centre.coordinate - work->confidence.z * centre.se);
    result->upper = range_value(&working, centre.coordinate + work->confidence.z * centre.se);
    if (isnan(result->lower + result->upper))
        result_doubt(result, FLAG_UNSTABLE, "a figure is beyond what a double can hold");
    confidence_open_end(&work->confidence, range, result);
    return true;
}

static bool by_test_inversion(const struct interval_method *method, const struct interval_work *work,
                              size_t index, struct result *result, struct error *error)
{
    (void)method;
    (void)error;
    if (flag_has_estimate(result->flag))
        boot_lr_report(&work->inverted[index], &work->bootstrap.targets.of[index], &work->confidence, result);
    return true;
}

static bool by_bootstrap(const struct interval_method *method, const struct interval_work *work, size_t index,
                         struct result *result, struct error *error)
{
    (void)error;
    if (flag_has_estimate(result->flag))
        bootstrap_interval(&work->bootstrap, method->pivot, index, &work->confidence, result, work->arena);
    return true;
}

static bool by_pivot(const struct interval_method *method, const struct interval_work *work, size_t index,
                     struct result *result, struct error *error)
{
    (void)method;
    return exact_interval(work->bootstrap.analysis, work->times, &work->bootstrap.targets.of[index],
                          &work->confidence, result, error);
}

static bool by_chi_square(const struct interval_method *method, const struct interval_work *work,
                          size_t index, struct result *result, struct error *error)
{
    (void)method;
    return chi_square_interval(work->bootstrap.analysis, &work->bootstrap.targets.of[index],
                               &work->confidence, result, error);
}

const struct interval_method *const interval_methods[] = {
    &(const struct interval_method){"profile", NEEDS_FIT, .from_sample = by_profile},
    &(const struct interval_method){"wald", NEEDS_FIT, .from_error = wald_interval},
    &(const struct interval_method){"log-wald", NEEDS_FIT, .from_error = log_wald_interval,
                                    .from_sample = by_log_wald},
    &(const struct interval_method){"boot-p", NEEDS_RESAMPLES, PIVOT_ESTIMATE, .from_sample = by_bootstrap},
    &(const struct interval_method){"boot-t", NEEDS_RESAMPLES, PIVOT_STUDENTISED,
                                    .from_sample = by_bootstrap},
    &(const struct interval_method){"boot-lr", NEEDS_CONSTRAINED_RESAMPLES, .from_sample = by_test_inversion},
    &(const struct interval_method){"exact", NEEDS_TIME_ON_TEST, .from_sample = by_pivot},
    &(const struct interval_method){"chi2", NEEDS_FIT, .from_sample = by_chi_square},
    NULL,
};

bool interval_prepare(struct interval_work *work, const struct interval_method *const *method, size_t methods,
                      const struct threads *threads, struct error *error)
{
    bool resamples = false;
    for (size_t i = 0; i < methods; i++) {
        if (method[i]->need == NEEDS_RESAMPLES)
            resamples = work->bootstrap.wanted[method[i]->pivot] = true;
        if (method[i]->need == NEEDS_CONSTRAINED_RESAMPLES &&
            !(work->inverted = boot_lr_run(&work->bootstrap, &work->confidence, threads, work->arena, error)))
            return false;
        if (method[i]->need == NEEDS_TIME_ON_TEST &&
            !(require_linear_cumhaz(method[i]->name, work->bootstrap.analysis->specification->law, error) &&
              times_on_test(work->bootstrap.analysis, &work->times, work->arena, error)))
            return false;
    }
    return !resamples || bootstrap_run(&work->bootstrap, threads, work->arena, error);
}

bool interval_result(const struct interval_method *method, const struct interval_work *work, size_t target,
                     struct result *result, struct error *error)
{
    const struct target *wanted = &work->bootstrap.targets.of[target];
    *result = target_estimate(wanted, work->bootstrap.fits, work->arena);
    if (method->from_sample)
        return method->from_sample(method, work, target, result, error);
    method->from_error(&work->confidence, &wanted->quantity->range, result);
    return true;
}

const char *interval_method_name(size_t i)
{
    return interval_methods[i] ? interval_methods[i]->name : NULL;
}
