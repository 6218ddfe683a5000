/* stress_combined SAMPLES SEED [FIRST]. Mixtures have even numbers and threshold samples odd ones. The
 * default search must reach the best admissible peak that 200 random starts do, and may call nothing else an
 * estimate. The rules are judged here from closed forms. One sample alone is printed as the tools read it. */
#include "support/check.h"
#include "support/rival.h"
#include "support/trial.h"

#include "base/parallel.h"
#include "num/logspace.h"
#include "num/vector.h"

#include <inttypes.h>
#include <stdatomic.h>
#include <stdio.h>

enum { RANDOM_STARTS = 200 };

enum form { WEIBULL, LOGNORMAL, NORMAL, LOGLOGISTIC, GAMMA };

/* Each part has two parameters. */
static const struct subject {
    const char *law;
    size_t parts;
    enum form form[2];
} subjects[] = {{"mix(weibull,weibull)", 2, {WEIBULL, WEIBULL}},
                {"weibull3", 1, {WEIBULL}},
                {"mix(lognormal,lognormal)", 2, {LOGNORMAL, LOGNORMAL}},
                {"lognormal3", 1, {LOGNORMAL}},
                {"mix(weibull,weibull)", 2, {WEIBULL, WEIBULL}},
                {"weibull3", 1, {WEIBULL}},
                {"mix(weibull,lognormal)", 2, {WEIBULL, LOGNORMAL}},
                {"gamma3", 1, {GAMMA}},
                {"mix(normal,normal)", 2, {NORMAL, NORMAL}},
                {"loglogistic3", 1, {LOGLOGISTIC}}};

enum verdict { MATCHED, HIGHER, NO_PEAK, MISSED, SPIKE, VERDICTS };

static const char *const verdict_name[VERDICTS] = {"matched", "higher", "no peak", "missed", "spike"};

struct run {
    uint64_t samples, seed, first;
    struct law *law[COUNT_OF(subjects)];
    atomic_size_t tally[2][VERDICTS];
};

/* About this mean and standard deviation, of the time's logarithm or for the normal of the time. */
static void set_part(enum form form, double centre, double spread, double *coordinate)
{
    const double all[][2] = {[WEIBULL] = {log(1.28 / spread), centre + 0.45 * spread},
                             [LOGNORMAL] = {centre, log(spread)},
                             [NORMAL] = {centre, log(spread)},
                             [LOGLOGISTIC] = {log(1.81 / spread), centre},
                             [GAMMA] = {-2 * log(spread), -2 * log(spread) - centre}};
    memcpy(coordinate, all[form], sizeof all[form]);
}

static double spread_of(enum form form, const double *coordinate)
{
    return form == WEIBULL ? M_PI / sqrt(6) / exp(coordinate[0]) : exp(coordinate[1]);
}

static double log_density(enum form form, const double *coordinate, double x)
{
    const double z = exp(coordinate[0]) * (x - coordinate[1]);
    return form == WEIBULL
               ? coordinate[0] + z - exp(z)
               : -coordinate[1] - square((x - coordinate[0]) / exp(coordinate[1])) / 2 - log(2 * M_PI) / 2;
}

static bool is_admissible(const struct subject *subject, const struct points *fail, const double *point)
{
    if (subject->parts == 1)
        return point[2] < vector_min(fail->t, fail->count);
    double first = 0;
    for (size_t i = 0; i < fail->count; i++)
        first += fail->weight[i] * logistic(point[4] + log_density(subject->form[0], point, fail->x[i]) -
                                            log_density(subject->form[1], point + 2, fail->x[i]));
    const double ratio = spread_of(subject->form[0], point) / spread_of(subject->form[1], point + 2);
    return smaller(first, fail->total - first) >= smaller(5, fail->total / 5) - 1e-9 && ratio <= 10 &&
           ratio >= 0.1;
}

static double between(struct random *random, double low, double high)
{
    return low + (high - low) * random_uniform(random);
}

static struct member truth_at_random(const struct subject *subject, const struct law *law,
                                     struct random *random)
{
    struct member truth = {.law = law};
    const double log_unit = between(random, -8, 12), spread = exp(between(random, -2, 0.2)),
                 scale = subject->form[0] == NORMAL ? exp(log_unit) : 1;
    set_part(subject->form[0], scale * log_unit, scale * spread, truth.coordinate);
    if (subject->parts == 1) {
        truth.coordinate[2] = exp(log_unit) * between(random, 0, 3);
        return truth;
    }
    const double other = spread * exp(between(random, -1.5, 1.5)),
                 apart = between(random, -3, 3) * (spread + other);
    set_part(subject->form[1], scale * (log_unit + apart), scale * other, truth.coordinate + 2);
    truth.coordinate[4] = between(random, -2, 2);
    return truth;
}

/* Complete, stopped at a time, or censored at random. */
static void draw_sample(struct sample *sample, const struct member *truth, struct random *random)
{
    static const int units[] = {15, 20, 30, 50, 100, 200, 400};
    const size_t way = random_below(random, 3);
    const double stop = way == 1 ? member_quantile(truth, between(random, 0.5, 0.95)) : INFINITY;
    sample->frame.groups = 1;
    for (int left = units[random_below(random, COUNT_OF(units))]; left > 0; left--) {
        const double life = member_quantile(truth, random_uniform(random)),
                     end =
                         way == 2 ? member_quantile(truth, 1 - 0.999 * pow(random_uniform(random), 3)) : stop;
        sample_add_plain(sample, smaller(life, end), life < end ? STATUS_FAIL : STATUS_RIGHT, 1);
    }
}

static double spread_of_places(const double *x, size_t count)
{
    const double mean = vector_sum(x, count) / (double)count;
    double squares = 0;
    for (size_t i = 0; i < count; i++)
        squares += square(x[i] - mean);
    return sqrt(squares / (double)count);
}

static void start_at_random(const struct subject *subject, const struct points *fail, struct random *random,
                            double *point, struct arena *arena)
{
    const double spread = spread_of_places(fail->x, fail->count);
    if (subject->parts == 2) {
        for (size_t p = 0; p < 2; p++)
            set_part(subject->form[p], fail->x[random_below(random, fail->count)],
                     spread * exp(between(random, -2.5, 0.5)), point + 2 * p);
        point[4] = between(random, -2.5, 2.5);
        return;
    }
    point[2] = vector_min(fail->t, fail->count) - spread * exp(between(random, -9, 5));
    double *log_age = arena_doubles(arena, fail->count);
    for (size_t i = 0; i < fail->count; i++)
        log_age[i] = log(fail->t[i] - point[2]);
    set_part(subject->form[0], vector_sum(log_age, fail->count) / (double)fail->count,
             spread_of_places(log_age, fail->count) * exp(between(random, -0.3, 0.7)), point);
}

struct climb {
    const struct subject *subject;
    const struct model *model;
    bool *is_hopeless;
};

/* A climb that is far up a spike is given no more values, which ends it. */
static double evaluate(const void *context, const double *point, double *gradient, double *hessian)
{
    const struct climb *climb = context;
    const enum form *form = climb->subject->form;
    const double value = *climb->is_hopeless ? NAN : model_loglik(climb->model, point, gradient, hessian);
    const double narrowing =
        climb->subject->parts == 2
            ? fabs(log(spread_of(form[0], point) / spread_of(form[1], point + 2)))
            : -log((climb->model->stratum->earliest_failure - point[2]) / climb->model->unit[2]) / 3;
    *climb->is_hopeless |= isfinite(value) && narrowing > 8;
    return value;
}

static struct rival best_of_random_starts(const struct subject *subject, const struct model *model,
                                          struct random *random, struct arena *arena)
{
    struct rival best = {.loglik = -INFINITY};
    struct optimum end = optimum_new(model->size, arena);
    for (int i = 0; i < RANDOM_STARTS; i++) {
        start_at_random(subject, &model->stratum->fail, random, end.point, arena);
        const struct climb climb = {subject, model, &(bool){false}};
        newton_climb(&(struct objective){model->size, evaluate, &climb, model->unit, model->mass, NULL},
                     &(struct newton_options){NULL, 1e-7, NULL}, &end, arena);
        struct rival found = {.loglik = end.value};
        memcpy(found.point, end.point, model->size * sizeof *end.point);
        if (end.ascent == ASCENT_PEAK && end.value > best.loglik + 1e-7 && rival_is_peak(model, &found) &&
            is_admissible(subject, &model->stratum->fail, found.point))
            best = found;
    }
    return best;
}

/* Whether a step either way along each coordinate leads down, by as much as at a stationary point. */
static bool is_local_maximum(const struct fit *fit)
{
    const size_t size = fit->model->size;
    double point[MAX_PARAMETERS], gradient[MAX_PARAMETERS], hessian[MAX_PARAMETERS * MAX_PARAMETERS];
    model_loglik(fit->model, fit->point, gradient, hessian);
    bool is = true;
    for (size_t i = 0; i < 2 * size; i++) {
        memcpy(point, fit->point, size * sizeof *point);
        point[i / 2] += (i % 2 ? 1e-3 : -1e-3) / sqrt(-hessian[i / 2 * (size + 1)]);
        is = is && fabs(fit->loglik - model_loglik(fit->model, point, NULL, NULL) - 5e-7) < 2e-7;
    }
    return is && isfinite(vector_sum(fit->covariance, size * size));
}

static enum verdict judge(const struct subject *subject, const struct fit *fit, const struct rival *rival)
{
    if (fit->flag != FLAG_OK)
        return rival->loglik > -INFINITY ? MISSED : NO_PEAK;
    if (!is_admissible(subject, &fit->model->stratum->fail, fit->point) || !is_local_maximum(fit))
        return SPIKE;
    return fit->loglik < rival->loglik - 1e-6   ? MISSED
           : fit->loglik > rival->loglik + 1e-6 ? HIGHER
                                                : MATCHED;
}

static void run_some(void *shared, size_t begin, size_t end, struct arena *arena)
{
    struct run *run = shared;
    for (uint64_t number = run->first + begin; number < run->first + end; number++) {
        const struct arena_mark mark = arena_mark(arena);
        const struct subject *subject = &subjects[number % COUNT_OF(subjects)];
        const struct law *law = run->law[number % COUNT_OF(subjects)];
        struct random random = random_start(random_key(run->seed, number));
        const struct member truth = truth_at_random(subject, law, &random);
        struct sample sample = {0};
        draw_sample(&sample, &truth, &random);
        const struct fit *fit = fit_specified(&(struct specification){.law = law}, &sample, arena)->fit;
        const struct rival rival = best_of_random_starts(subject, fit->model, &random, arena);
        const enum verdict verdict = judge(subject, fit, &rival);
        run->tally[number % 2][verdict]++;
        if (verdict > NO_PEAK || run->samples == 1)
            printf("# sample %" PRIu64 ": %s: %s, %zu rows: %s at %.9g, against %.9g at %g %g %g %g %g\n",
                   number, verdict_name[verdict], law->name, sample.rows, flag_name[fit->flag], fit->loglik,
                   rival.loglik, rival.point[0], rival.point[1], rival.point[2], rival.point[3],
                   rival.point[4]);
        if (run->samples == 1)
            sample_print(&sample);
        sample_free(&sample);
        arena_release(arena, mark);
    }
}

int main(int argc, char **argv)
{
    struct run run = {0};
    checks_begin_run(argc, argv, 3, "stress_combined SAMPLES SEED [FIRST]",
                     (uint64_t *[]){&run.samples, &run.seed, &run.first});
    for (size_t i = 0; i < COUNT_OF(subjects); i++)
        run.law[i] = law_named(subjects[i].law);
    struct arena arena = {0};
    parallel_for(&(struct threads){.jobs = parallel_cores()}, run.samples, run_some, &run, &arena);
    for (size_t kind = 0; kind < 2; kind++) {
        checks_about("%s from seed %" PRIu64, kind ? "thresholds" : "mixtures", run.seed);
        for (enum verdict verdict = 0; verdict < VERDICTS; verdict++)
            printf("# %-10s %-8s %zu\n", kind ? "thresholds" : "mixtures", verdict_name[verdict],
                   (size_t)run.tally[kind][verdict]);
        CHECK(run.tally[kind][SPIKE] == 0);
        CHECK(run.tally[kind][MISSED] * 400 <= run.samples);
    }
    arena_free(&arena);
    for (size_t i = 0; i < COUNT_OF(subjects); i++)
        law_free(run.law[i]);
    return checks_end();
}
