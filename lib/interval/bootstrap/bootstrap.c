#include "interval/bootstrap/bootstrap.h"

#include "fit/estimators/estimator.h"
#include "interval/bootstrap/resample.h"
#include "num/logspace.h"
#include "num/order_statistics.h"

static double pivot_of(const struct bootstrap *bootstrap, enum pivot pivot, size_t index,
                       const struct fit *fit, struct arena *arena)
{
    const struct target *target = &bootstrap->targets.of[index];
    if (!flag_has_estimate(fit->flag))
        return NAN;
    const struct spread_estimate found = target_coordinate(target, fit, arena);
    if (pivot == PIVOT_ESTIMATE)
        return found.coordinate;
    const struct range *range = &target->quantity->range;
    const struct spread_estimate own = on_log_wald_link(range, found),
                                 centre = on_log_wald_link(range, bootstrap->original[index]);
    return found.on_edge                         ? NAN
           : own.coordinate == centre.coordinate ? 0
                                                 : (own.coordinate - centre.coordinate) / own.se;
}

static void record(void *recorder, size_t number, const struct analysis *analysis, struct arena *arena)
{
    const struct bootstrap *bootstrap = recorder;
    const struct fit *fits = analysis_fit(analysis, NEWTON_ROUGH, bootstrap->fits, arena),
                     *studentised = fits;
    if (bootstrap->missing_information && bootstrap->wanted[PIVOT_STUDENTISED]) {
        struct fit *copy = memcpy(analysis_new_fits(analysis, arena), fits, analysis->parts * sizeof *fits);
        for (size_t i = 0; i < analysis->parts; i++)
            copy[i].covariance = arena_doubles(arena, copy[i].problem->size * copy[i].problem->size);
        struct error unused;
        use_missing_information(analysis, copy, arena, &unused);
        analysis_join(analysis, copy, arena);
        studentised = copy;
    }
    for (enum pivot pivot = 0; pivot < PIVOTS; pivot++)
        for (size_t i = 0; bootstrap->wanted[pivot] && i < bootstrap->targets.count; i++)
            bootstrap->value[pivot][i * bootstrap->count + number] = pivot_of(
                bootstrap, pivot, i,
                &(pivot == PIVOT_STUDENTISED ? studentised : fits)[bootstrap->targets.of[i].part], arena);
}

static size_t count_failures(const struct bootstrap *bootstrap)
{
    size_t failures = 0;
    for (size_t number = 0; number < bootstrap->count; number++) {
        bool has_failed = false;
        for (enum pivot pivot = 0; pivot < PIVOTS; pivot++)
            for (size_t i = 0; bootstrap->wanted[pivot] && i < bootstrap->targets.count; i++)
                has_failed = has_failed || (isnan(bootstrap->value[pivot][i * bootstrap->count + number]) &&
                                            !bootstrap->original[i].on_edge);
        failures += has_failed;
    }
    return failures;
}

bool bootstrap_run(struct bootstrap *bootstrap, const struct threads *threads, struct arena *arena,
                   struct error *error)
{
    const struct analysis *analysis = bootstrap->analysis;
    if (!resample_is_possible(analysis, bootstrap->fits))
        return true;
    const struct targets *targets = &bootstrap->targets;
    bootstrap->original = arena_zeroed(arena, targets->count, sizeof *bootstrap->original);
    for (size_t i = 0; i < targets->count; i++) {
        const struct fit *fit = &bootstrap->fits[targets->of[i].part];
        bootstrap->original[i] = flag_has_estimate(fit->flag) ? target_coordinate(&targets->of[i], fit, arena)
                                                              : (struct spread_estimate){NAN, NAN, true};
    }
    for (enum pivot pivot = 0; pivot < PIVOTS; pivot++)
        bootstrap->value[pivot] =
            bootstrap->wanted[pivot] ? arena_doubles(arena, targets->count * bootstrap->count) : NULL;
    if (!resample(&(struct resampling){analysis, bootstrap->fits, bootstrap->count, bootstrap->key, record,
                                       bootstrap},
                  threads, arena, error))
        return false;
    bootstrap->ran = true;
    bootstrap->failed = count_failures(bootstrap);
    return true;
}

static void set_ends(const struct bootstrap *bootstrap, enum pivot pivot, size_t index,
                     const double percentile[2], struct result *result)
{
    const struct range *range = &bootstrap->targets.of[index].quantity->range,
                       working = log_wald_range(range);
    if (pivot == PIVOT_ESTIMATE) {
        result->lower = range_value(range, percentile[0]);
        result->upper = range_value(range, percentile[1]);
    } else {
        const struct spread_estimate centre = on_log_wald_link(range, bootstrap->original[index]);
        result->lower = range_value(&working, centre.coordinate - percentile[1] * centre.se);
        result->upper = range_value(&working, centre.coordinate - percentile[0] * centre.se);
    }
}

void bootstrap_interval(const struct bootstrap *bootstrap, enum pivot pivot, size_t target,
                        const struct confidence *confidence, struct result *result, struct arena *arena)
{
    if (!bootstrap->ran) {
        resample_doubt(0, 0, confidence, result);
        return;
    }
    if (pivot == PIVOT_STUDENTISED && bootstrap->original[target].on_edge) {
        result->reason = "an estimate on the edge of its range has no standard error, so no boot-t interval";
        return;
    }
    const struct arena_mark mark = arena_mark(arena);
    const double *all = bootstrap->value[pivot] + target * bootstrap->count;
    double *value = arena_doubles(arena, bootstrap->count);
    size_t count = 0;
    for (size_t i = 0; i < bootstrap->count; i++)
        if (!isnan(all[i]))
            value[count++] = all[i];
    if (count > 0) {
        const double percentile[] = {order_percentile(value, count, confidence->tail),
                                     order_percentile(value, count, 1 - confidence->tail)};
        set_ends(bootstrap, pivot, target, percentile, result);
        confidence_open_end(confidence, &bootstrap->targets.of[target].quantity->range, result);
    }
    resample_doubt(count, bootstrap->count, confidence, result);
    arena_release(arena, mark);
}
