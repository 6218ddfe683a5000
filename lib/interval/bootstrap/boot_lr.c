/* The method boot-lr inverts a bootstrap test (Carpenter 1999): a value is within the interval unless its
 * signed root is extreme among those of resamples from the best model that has that value.
 *
 * Roots are counted outwards here: positive from the estimate towards the limit that is sought. Every set of
 * resamples has the same random numbers, so the critical root changes smoothly with the model. */
#include "interval/method.h"
#include "interval/profile/profile.h"

#include "interval/bootstrap/resample.h"
#include "interval/bootstrap/signed_root.h"
#include "law/combined/parts.h"
#include "num/logspace.h"
#include "num/order_statistics.h"
#include "plan/simulate.h"

enum { PIVOT_TRIALS = 12, USUAL_SETS = 8, MOST_SETS = 16 };

#define SAME_ROOT 2e-3 /* two searches for one root may differ by this much */
#define NEAR_TAIL 0.3  /* roots further than this inside the candidate's need not be worked out */
#define LONGEST_STEP 2.0

/* One target's limits. */
struct boot_lr {
    struct profile_end end[SIDE_UPPER + 1]; /* by side */
    size_t used, drawn;                     /* resamples, in the set that had the fewest of use */
};

struct test_inversion {
    const struct interval_work *work;
    struct stage stage; /* of the progress shown: so many sets for each target */
    struct arena *arena;

    const struct target *target;
    struct boot_lr *found;
    struct hypothesis hypothesis;
    double *root; /* of each resample */
};

static void record(void *recorder, size_t number, const struct analysis *analysis, struct arena *arena)
{
    struct test_inversion *inversion = recorder;
    inversion->root[number] = hypothesis_root(&inversion->hypothesis, analysis, arena);
}

/* Draws from the model that has the target's part at a point, and the other parts at their estimates. Roots
 * between `low` and `high` are not worked out. */
static void draw_roots(struct test_inversion *inversion, const double *point, size_t count, double low,
                       double high)
{
    const struct interval_work *work = inversion->work;
    const struct analysis *analysis = work->analysis;
    const struct arena_mark mark = arena_mark(inversion->arena);
    const size_t part = inversion->target->part;
    double *whole = fits_point(analysis, work->fits, inversion->arena);
    memcpy(whole + analysis->model[part].first_coefficient, point,
           analysis->model[part].size * sizeof *point);
    hypothesis_init(&inversion->hypothesis, &work->fits[part], inversion->target, point, inversion->arena);
    inversion->hypothesis.low = low;
    inversion->hypothesis.high = high;
    const bool is_whole = count == work->resamples;
    const struct threads threads =
        is_whole ? threads_in_stages(&inversion->stage) : (struct threads){.jobs = 1};
    struct error unused; /* prepare() has seen that the plan can be repeated */
    resample(&(struct resampling){analysis, whole, count, work->key, record, inversion}, &threads,
             inversion->arena, &unused);
    inversion->stage.done += is_whole && (inversion->stage.done + 1) % USUAL_SETS != 0;
    hypothesis_free(&inversion->hypothesis);
    arena_release(inversion->arena, mark);
}

static double outwards(enum side limit)
{
    return limit == SIDE_LOWER ? 1 : -1;
}

/* Of the whole set just drawn. */
static double critical(struct test_inversion *inversion, enum side limit)
{
    const struct arena_mark mark = arena_mark(inversion->arena);
    double *root = arena_doubles(inversion->arena, inversion->work->resamples);
    size_t used = 0;
    for (size_t i = 0; i < inversion->work->resamples; i++)
        if (!isnan(inversion->root[i]))
            root[used++] = outwards(limit) * inversion->root[i];
    inversion->found->used = used < inversion->found->used ? used : inversion->found->used;
    const double value = used > 0 ? order_percentile(root, used, 1 - inversion->work->confidence.tail) : NAN;
    arena_release(inversion->arena, mark);
    return value;
}

static struct profile_end end_at(const struct test_inversion *inversion, enum side limit, double root)
{
    return profile_limit(&inversion->work->fits[inversion->target->part], inversion->target,
                         &(struct cut){limit, NULL, outwards(limit) * root, &(struct extremes){0}},
                         inversion->arena);
}

/* The critical root for a candidate, or if that is well inside the candidate's own, a bound on it. */
static double critical_at(struct test_inversion *inversion, enum side limit, const struct profile_end *end,
                          double root)
{
    draw_roots(inversion, end->nearest.point, inversion->work->resamples,
               limit == SIDE_LOWER ? -INFINITY : NEAR_TAIL - root,
               limit == SIDE_LOWER ? root - NEAR_TAIL : INFINITY);
    return larger(critical(inversion, limit), root - NEAR_TAIL);
}

/* Roots this near count as equal. Where no failure is timed, many resamples repeat the sample itself. */
static double tie_width(const struct test_inversion *inversion)
{
    return sample_has_status(inversion->work->analysis->sample, STATUS_FAIL) ? 1e-5 : SAME_ROOT;
}

/* Whether the share of the set that is as extreme as a root is the level's, within Monte Carlo error. */
static bool has_share_of_tail(const struct test_inversion *inversion, enum side limit, double root)
{
    const double tail = inversion->work->confidence.tail, least = root - tie_width(inversion);
    double used = 0, beyond = 0;
    for (size_t i = 0; i < inversion->work->resamples; i++) {
        used += !isnan(inversion->root[i]);
        beyond += outwards(limit) * inversion->root[i] >= least;
    }
    return fabs(beyond + 0.5 - tail * (used + 1)) < 1.6 + 0.5 * sqrt(used * tail * (1 - tail));
}

/* A root that was tried, and how far the critical root lay beyond it: 0 if that is no guide. */
struct bracket_end {
    double root, margin;
};

/* Within the bracket, by false position. */
static double next_root(struct bracket_end accepted, struct bracket_end rejected, int sets)
{
    const double width = rejected.root - accepted.root, growth = 1 + sets / 2.0;
    if (isinf(accepted.root))
        return rejected.root + (rejected.margin == 0 ? -0.1 : rejected.margin) * growth;
    if (isinf(rejected.root))
        return accepted.root + smaller(LONGEST_STEP, (accepted.margin == 0 ? 0.1 : accepted.margin) * growth);
    const double share =
        accepted.margin * rejected.margin == 0 ? 0.5 : accepted.margin / (accepted.margin - rejected.margin);
    return accepted.root + width * clamp(share, 0.2, 0.8);
}

/* Searches until the root and its critical value agree to within a part of the Monte Carlo error. Roots bunch
 * by their number of failures, and a bunch that holds both keeps them together over a wide range. */
static struct profile_end search_limit(struct test_inversion *inversion, enum side limit,
                                       struct profile_end end)
{
    const double tolerance = 0.5 / sqrt((double)inversion->work->resamples), tie = tie_width(inversion);
    struct bracket_end accepted = {-INFINITY, 0}, rejected = {INFINITY, 0};
    double root = inversion->work->confidence.z;
    for (int sets = 0; sets < MOST_SETS; sets++) {
        if (isinf(end.coordinate) && root > 0)
            root = smaller(root, profile_root(&end.nearest));
        const double margin = critical_at(inversion, limit, &end, root) - root;
        if (isnan(margin) || (isinf(end.coordinate) && margin > -tie && outwards(limit) * end.coordinate < 0))
            break;
        const bool is_near = fabs(margin) < larger(tolerance, 0.02), is_tied = fabs(margin) < tie,
                   is_bunched = is_tied || (is_near && !has_share_of_tail(inversion, limit, root));
        if (fabs(margin) < tolerance && !is_bunched)
            return end_at(inversion, limit, root + margin);
        *(margin > -tie ? &accepted : &rejected) = (struct bracket_end){root, is_bunched ? 0 : margin};
        if (rejected.root - accepted.root < 2 * tolerance)
            return end_at(inversion, limit, (accepted.root + rejected.root) / 2);
        root = next_root(accepted, rejected, sets);
        end = end_at(inversion, limit, root);
        end.is_known = end.is_known && sets + 1 < MOST_SETS;
    }
    return end;
}

/* Whether the same random numbers give the same roots from the estimate and from each candidate. */
static bool is_pivot(struct test_inversion *inversion, const double *estimate)
{
    const size_t count =
        inversion->work->resamples < PIVOT_TRIALS ? inversion->work->resamples : PIVOT_TRIALS;
    double first[PIVOT_TRIALS];
    draw_roots(inversion, estimate, count, 0, 0);
    memcpy(first, inversion->root, count * sizeof *first);
    for (enum side limit = SIDE_LOWER; limit <= SIDE_UPPER; limit++) {
        const struct profile_end *end = &inversion->found->end[limit];
        if (!confidence_asks(&inversion->work->confidence, limit))
            continue;
        if (isinf(end->coordinate))
            return false;
        draw_roots(inversion, end->nearest.point, count, 0, 0);
        for (size_t i = 0; i < count; i++)
            if (!(fabs(inversion->root[i] - first[i]) < SAME_ROOT))
                return false;
    }
    return true;
}

static void invert(struct test_inversion *inversion)
{
    const struct interval_work *work = inversion->work;
    const struct fit *fit = &work->fits[inversion->target->part];
    if (!flag_has_estimate(fit->flag) || isnan(fit_runaway(fit, inversion->target, inversion->arena)))
        return;
    const double *estimate = fit_far_point(fit, fit->point, inversion->arena);
    struct profile_end *end = inversion->found->end;
    for (enum side limit = SIDE_LOWER; limit <= SIDE_UPPER; limit++)
        if (confidence_asks(&work->confidence, limit))
            end[limit] = end_at(inversion, limit, work->confidence.z);
    const bool one_set_serves =
        plan_is(work->analysis->sample->frame.plan, PLAN_BY_RANKS) && is_pivot(inversion, estimate);
    if (one_set_serves)
        draw_roots(inversion, estimate, work->resamples, 0, 0);
    for (enum side limit = SIDE_LOWER; limit <= SIDE_UPPER; limit++)
        if (confidence_asks(&work->confidence, limit))
            end[limit] = one_set_serves ? end_at(inversion, limit, critical(inversion, limit))
                                        : search_limit(inversion, limit, end[limit]);
}

static const void *prepare(struct interval_work *work, struct error *error)
{
    struct arena *arena = work->arena;
    if (!work->analysis->sample->frame.plan) {
        bad_usage(error, "method boot-lr repeats the sample's plan, which is not known; name it with "
                         "-s, or use boot-p, boot-t or profile");
        return NULL;
    }
    if (law_may_have_no_top(work->analysis->specification->law)) {
        bad_usage(
            error,
            "method boot-lr needs the top of each resample's likelihood, which has none under mix, min or a "
            "threshold such as weibull3's; use profile, boot-p or boot-t");
        return NULL;
    }
    struct boot_lr *found = arena_zeroed(arena, work->targets.count, sizeof *found);
    if (work->targets.count == 0 || !resample_is_possible(work->analysis, work->fits))
        return found;
    if (!experiment_like(work->analysis->sample, &(struct experiment){0}, arena, error))
        return NULL;
    struct test_inversion inversion = {work,
                                       {work->threads, 0, USUAL_SETS * work->targets.count},
                                       arena,
                                       .root = arena_doubles(arena, work->resamples)};
    for (size_t i = 0; i < work->targets.count; i++) {
        const struct arena_mark mark = arena_mark(arena);
        inversion.stage.done = USUAL_SETS * i;
        inversion.target = &work->targets.of[i];
        inversion.found = &found[i];
        inversion.found->used = inversion.found->drawn = work->resamples;
        invert(&inversion);
        arena_release(arena, mark);
        found[i].end[SIDE_LOWER].nearest.point = found[i].end[SIDE_UPPER].nearest.point = NULL;
    }
    return found;
}

static bool report(const struct interval_work *work, const void *prepared, const struct target *target,
                   struct result *result, struct error *error)
{
    (void)error;
    const struct boot_lr *found = (const struct boot_lr *)prepared + (target - work->targets.of);
    const struct confidence *confidence = &work->confidence;
    if (!flag_has_estimate(result->flag))
        return true;
    resample_doubt(found->used, found->drawn, confidence, result);
    if (found->used == 0)
        return true;
    for (enum side limit = SIDE_LOWER; limit <= SIDE_UPPER; limit++)
        if (confidence_asks(confidence, limit))
            profile_report(&found->end[limit], target, limit, result);
    confidence_open_end(confidence, &target->quantity->range, result);
    return true;
}

const struct interval_method interval_boot_lr = {"boot-lr", prepare, .from_fit = report,
                                                 .joins_causes = true};
