/* The methods boot-p and boot-t. One set of resamples at the estimate serves both, and every target. */
#include "fit/estimators/missing_information.h"
#include "fit/maximum.h"
#include "interval/bootstrap/resample.h"
#include "interval/method.h"
#include "interval/wald.h"
#include "num/order_statistics.h"

extern const struct interval_method interval_boot_p, interval_boot_t;

enum statistic { ESTIMATE, STUDENTISED, STATISTICS };

struct bootstrap {
    const struct interval_work *work;
    double *value[STATISTICS]; /* each target's in turn, NaN where a resample gave none; NULL if not wanted */
    struct estimate *original;
};

static double statistic_of(const struct bootstrap *bootstrap, enum statistic statistic, size_t index,
                           const struct fit *fits, struct arena *arena)
{
    const struct target *target = &bootstrap->work->targets.of[index];
    if (!flag_has_estimate(fits[target->part].flag))
        return NAN;
    const struct estimate found = target_estimate(target, &fits[target->part], arena);
    if (statistic == ESTIMATE)
        return found.coordinate;
    const struct range *range = &target->quantity->range;
    const struct estimate own = on_log_wald_link(range, found),
                          centre = on_log_wald_link(range, bootstrap->original[index]);
    return found.on_edge                         ? NAN
           : own.coordinate == centre.coordinate ? 0
                                                 : (own.coordinate - centre.coordinate) / own.se;
}

static void record(void *recorder, size_t number, const struct analysis *analysis, struct arena *arena)
{
    const struct bootstrap *bootstrap = recorder;
    const struct interval_work *work = bootstrap->work;
    struct fit *fits = fits_by_likelihood(analysis, NEWTON_ROUGH, work->fits, arena);
    for (enum statistic statistic = 0; statistic < STATISTICS; statistic++) {
        double *value = bootstrap->value[statistic];
        struct error unused; /* the sample itself has passed */
        if (value && statistic == STUDENTISED && work->missing_information)
            use_missing_information(analysis, fits, arena, &unused);
        for (size_t i = 0; value && i < work->targets.count; i++)
            value[i * work->resamples + number] = statistic_of(bootstrap, statistic, i, fits, arena);
    }
}

static bool has_failed(const struct bootstrap *bootstrap, size_t number)
{
    const struct interval_work *work = bootstrap->work;
    for (enum statistic statistic = 0; statistic < STATISTICS; statistic++)
        for (size_t i = 0; bootstrap->value[statistic] && i < work->targets.count; i++)
            if (isnan(bootstrap->value[statistic][i * work->resamples + number]) &&
                !bootstrap->original[i].on_edge)
                return true;
    return false;
}

static const void *prepare(struct interval_work *work, struct error *error)
{
    if (work->bootstrap || !resample_is_possible(work->analysis, work->fits))
        return work;
    const struct targets *targets = &work->targets;
    struct bootstrap *bootstrap = arena_take(work->arena, 1, sizeof *bootstrap);
    *bootstrap = (struct bootstrap){
        work, .original = arena_take(work->arena, targets->count, sizeof(struct estimate))};
    for (size_t i = 0; i < targets->count; i++) {
        const struct fit *fit = &work->fits[targets->of[i].part];
        bootstrap->original[i] = flag_has_estimate(fit->flag)
                                     ? target_estimate(&targets->of[i], fit, work->arena)
                                     : (struct estimate){NAN, NAN, true};
    }
    for (const struct interval_method *const *method = work->method; method < work->method + work->methods;
         method++)
        if (*method == &interval_boot_p || *method == &interval_boot_t)
            bootstrap->value[*method == &interval_boot_t] =
                arena_doubles(work->arena, targets->count * work->resamples);
    if (!resample(&(struct resampling){work->analysis, fits_point(work->analysis, work->fits, work->arena),
                                       work->resamples, work->key, record, bootstrap},
                  work->threads, work->arena, error))
        return NULL;
    work->bootstrap = bootstrap;
    for (size_t number = 0; number < work->resamples; number++)
        work->failed += has_failed(bootstrap, number);
    return work;
}

static void set_ends(const struct range *range, enum statistic statistic, struct estimate original,
                     const double percentile[2], struct result *result)
{
    if (statistic == ESTIMATE) {
        result->lower = range_value(range, percentile[0]);
        result->upper = range_value(range, percentile[1]);
    } else {
        const struct range working = log_wald_range(range);
        const struct estimate centre = on_log_wald_link(range, original);
        result->lower = range_value(&working, centre.coordinate - percentile[1] * centre.se);
        result->upper = range_value(&working, centre.coordinate - percentile[0] * centre.se);
    }
}

static void bound(const struct interval_work *work, enum statistic statistic, const struct target *target,
                  struct result *result)
{
    const struct bootstrap *bootstrap = work->bootstrap;
    const struct confidence *confidence = &work->confidence;
    const size_t index = (size_t)(target - work->targets.of);
    if (!bootstrap) {
        resample_doubt(0, 0, confidence, result);
        return;
    }
    if (fit_runaway(&work->fits[target->part], target, work->arena) != 0) {
        result->reason = "every resample would have the same infinite estimate; use profile or boot-lr";
        return;
    }
    if (statistic == STUDENTISED && bootstrap->original[index].on_edge) {
        result->reason = "an estimate on the edge of its range has no standard error, so no boot-t interval";
        return;
    }
    const struct arena_mark mark = arena_mark(work->arena);
    const double *all = bootstrap->value[statistic] + index * work->resamples;
    double *value = arena_doubles(work->arena, work->resamples);
    size_t count = 0;
    for (size_t i = 0; i < work->resamples; i++)
        if (!isnan(all[i]))
            value[count++] = all[i];
    if (count > 0) {
        const double percentile[] = {order_percentile(value, count, confidence->tail),
                                     order_percentile(value, count, 1 - confidence->tail)};
        set_ends(&target->quantity->range, statistic, bootstrap->original[index], percentile, result);
        confidence_open_end(confidence, &target->quantity->range, result);
    }
    resample_doubt(count, work->resamples, confidence, result);
    arena_release(work->arena, mark);
}

static bool by_percentiles(const struct interval_work *work, const void *prepared,
                           const struct target *target, struct result *result, struct error *error)
{
    (void)prepared, (void)error;
    if (flag_has_estimate(result->flag))
        bound(work, ESTIMATE, target, result);
    return true;
}

static bool by_studentising(const struct interval_work *work, const void *prepared,
                            const struct target *target, struct result *result, struct error *error)
{
    (void)prepared, (void)error;
    if (flag_has_estimate(result->flag))
        bound(work, STUDENTISED, target, result);
    return true;
}

const struct interval_method interval_boot_p = {"boot-p", prepare, true, by_percentiles,
                                                .joins_causes = true};
const struct interval_method interval_boot_t = {"boot-t", prepare, true, by_studentising,
                                                .joins_causes = true};
