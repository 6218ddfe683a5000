#include "interval/method.h"

#include "fit/absence.h"

extern const struct interval_method interval_boot_p, interval_boot_t, interval_boot_lr, interval_exact,
    interval_chi2;

const struct interval_method *const interval_methods[] = {
    &interval_profile, &interval_wald,   &interval_log_wald,
    &interval_boot_p,  &interval_boot_t, &interval_boot_lr,
    &interval_exact,   &interval_chi2,   NULL};

const char *interval_method_name(size_t i)
{
    return interval_methods[i] ? interval_methods[i]->name : NULL;
}

bool interval_prepare(struct interval_work *work, struct error *error)
{
    work->prepared = arena_zeroed(work->arena, work->methods, sizeof *work->prepared);
    for (int last = 0; last < 2; last++)
        for (size_t i = 0; i < work->methods; i++) {
            const struct interval_method *method = work->method[i];
            if (method->prepare && method->is_prepared_last == last &&
                !(work->prepared[i] = method->prepare(work, error)))
                return false;
        }
    return true;
}

bool interval_result(const struct interval_work *work, size_t method, size_t target, struct result *result,
                     struct error *error)
{
    const struct target *wanted = &work->targets.of[target];
    *result = target_result(wanted, work->fits, work->arena);
    if (flag_has_estimate(result->flag) &&
        target_absence(wanted, &work->fits[wanted->part]) == OTHER_CAUSE_ABSENT)
        result_doubt(
            result, FLAG_UNSTABLE,
            "a cause with no failure is taken never to strike, and the interval does not allow for it");
    if (work->method[method]->from_fit)
        return work->method[method]->from_fit(work, work->prepared[method], wanted, result, error);
    work->method[method]->from_error(&work->confidence, &wanted->quantity->range, result);
    return true;
}
