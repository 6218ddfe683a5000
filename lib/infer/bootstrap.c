#include "infer/bootstrap.h"

#include "infer/estimator.h"
#include "infer/profile.h"
#include "infer/resample.h"
#include "num/logspace.h"
#include "num/order.h"

/* An estimate and its error on log-wald's scale, which is the quantity's own but for a survival's. */
static struct spread_estimate on_log_wald_scale(const struct scale *scale, struct spread_estimate found)
{
    if (scale->link == LINK_SURVIVAL) {
        const double cumhaz = exp(-found.coordinate);
        found.coordinate = -cumhaz - log_one_minus_exp(-cumhaz);
        found.se *= cumhaz / -expm1(-cumhaz);
    }
    return found;
}

static double pivot_of(const struct bootstrap *bootstrap, enum pivot pivot, size_t index,
                       const struct fit *fit, struct arena *arena)
{
    const struct target *target = &bootstrap->targets.of[index];
    if (!flag_has_estimate(fit->flag))
        return NAN;
    if (pivot == PIVOT_ROOT) {
        struct profile profile;
        profile_init(&profile, fit, target, 1e-4, arena);
        return profile_signed_root(&profile, bootstrap->original[index].coordinate);
    }
    const struct spread_estimate found = target_coordinate(target, fit, arena);
    if (pivot == PIVOT_ESTIMATE)
        return found.coordinate;
    const struct scale *scale = &target->quantity->scale;
    const struct spread_estimate own = on_log_wald_scale(scale, found),
                                 centre = on_log_wald_scale(scale, bootstrap->original[index]);
    return found.on_edge                         ? NAN
           : own.coordinate == centre.coordinate ? 0
                                                 : (own.coordinate - centre.coordinate) / own.se;
}

static void record(void *recorder, size_t number, const struct analysis *analysis, const struct fit *fits,
                   struct arena *arena)
{
    const struct bootstrap *bootstrap = recorder;
    const struct fit *studentised = fits;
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

bool bootstrap_run(struct bootstrap *bootstrap, const struct crew *crew, struct arena *arena,
                   struct error *error)
{
    const struct analysis *analysis = bootstrap->analysis;
    if (!analysis->sample->frame.plan && bootstrap->wanted[PIVOT_ROOT])
        return bad_usage(error, "method boot-lr repeats the sample's plan, which is not known; name it with "
                                "-s, or use boot-p, boot-t or profile");
    size_t fitted = 0;
    for (size_t part = 0; part < analysis->parts; part++)
        fitted += flag_has_estimate(bootstrap->fits[part].flag);
    if (fitted < (analysis->sample->frame.plan ? analysis->parts : 1))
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
                  crew, arena, error))
        return false;
    bootstrap->ran = true;
    bootstrap->failed = count_failures(bootstrap);
    return true;
}

static void set_ends(const struct bootstrap *bootstrap, enum pivot pivot, size_t index,
                     const double percentile[2], struct result *result, struct arena *arena)
{
    const struct target *target = &bootstrap->targets.of[index];
    const struct scale *scale = &target->quantity->scale, working = log_wald_scale(scale);
    if (pivot == PIVOT_ESTIMATE) {
        result->lower = scale_value(scale, percentile[0]);
        result->upper = scale_value(scale, percentile[1]);
    } else if (pivot == PIVOT_STUDENTISED) {
        const struct spread_estimate centre = on_log_wald_scale(scale, bootstrap->original[index]);
        result->lower = scale_value(&working, centre.coordinate - percentile[1] * centre.se);
        result->upper = scale_value(&working, centre.coordinate - percentile[0] * centre.se);
    } else {
        struct profile profile;
        profile_init(&profile, &bootstrap->fits[target->part], target, 1e-8, arena);
        profile_ends(&profile, percentile[1], percentile[0], result);
    }
}

static bool is_at_end_of_range(const struct bootstrap *bootstrap, size_t target)
{
    return isinf(bootstrap->original[target].coordinate) ||
           (fabs(bootstrap->original[target].coordinate) == COORDINATE_EDGE &&
            bootstrap->targets.of[target].quantity->scale.link != LINK_IDENTITY);
}

void bootstrap_interval(const struct bootstrap *bootstrap, enum pivot pivot, size_t target,
                        const struct confidence *confidence, struct result *result, struct arena *arena)
{
    if (!bootstrap->ran) {
        result_doubt(result, FLAG_UNSTABLE,
                     "another group has no estimate, so the sample's plan cannot be repeated");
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
        double percentile[] = {order_percentile(value, count, confidence->tail),
                               order_percentile(value, count, 1 - confidence->tail)};
        if (pivot == PIVOT_ROOT &&
            is_at_end_of_range(bootstrap, target)) { /* the roots have one sign, so only their size counts */
            const bool is_top = bootstrap->original[target].coordinate > 0;
            percentile[1] =
                fabs(order_percentile(value, count, is_top ? 1 - confidence->level : confidence->level));
            percentile[0] = -percentile[1];
        }
        set_ends(bootstrap, pivot, target, percentile, result, arena);
        confidence_open_end(confidence, &bootstrap->targets.of[target].quantity->scale, result);
    }
    if ((double)count < 0.95 * (double)bootstrap->count)
        result_doubt(result, FLAG_UNSTABLE, "over 5% of the resamples have no estimate");
    if ((double)(count + 1) * smaller(confidence->tail, 1 - confidence->tail) < 1 - 1e-9)
        result_doubt(result, FLAG_UNSTABLE, "there are too few resamples to reach this level; raise -B");
    arena_release(arena, mark);
}
