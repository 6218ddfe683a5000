/* What every plan in the table must keep to, and the plans that are cases of one another. */
#include "support/any_plan.h"
#include "support/check.h"
#include "support/trial.h"

#include "model/stratum_loglik.h"
#include "num/logspace.h"
#include "plan/apply.h"

enum { REPLICATES = 4000 };

/* Sums for the mean of a statistic and its standard error. */
struct moments {
    double count, sum, squares;
};

static void observe(struct moments *moments, double value)
{
    moments->count++;
    moments->sum += value;
    moments->squares += value * value;
}

static void check_mean(const struct moments *moments, double wanted)
{
    const double mean = moments->sum / moments->count,
                 se = sqrt((moments->squares / moments->count - mean * mean) / moments->count);
    CHECK_CLOSE((mean - wanted) / se, 0, 4.5);
}

static bool same_rows(const struct sample *a, const struct sample *b)
{
    bool same = a->rows == b->rows;
    for (size_t i = 0; same && i < a->rows; i++) {
        const struct row x = sample_row(a, i), y = sample_row(b, i);
        same = x.time == y.time && x.status == y.status && x.count == y.count && x.group == y.group &&
               (x.status != STATUS_INTERVAL || x.upper == y.upper);
    }
    return same;
}

static void check_rows(const struct sample *sample, const double *units, struct arena *arena)
{
    const double *found = sample_units(sample, arena);
    for (size_t g = 0; g < sample->frame.groups; g++)
        CHECK(found[g] == units[g]);
    bool orderly = true;
    for (size_t i = 0; i < sample->rows; i++) {
        const struct row row = sample_row(sample, i), before = sample_row(sample, i - (i > 0));
        orderly = orderly && row.count >= 1 && row.time > 0 &&
                  (row.time >= before.time || row.system > before.system) &&
                  (row.status != STATUS_INTERVAL || row.upper > row.time);
    }
    CHECK(orderly);
}

/* The score has mean 0 and variance equal to the information only if the simulator and the likelihood
 * describe the same experiment (Bartlett's identities). */
static void check_experiment(struct frame frame, const struct member *member, const struct cohort *cohort,
                             size_t cohorts, const double *units)
{
    struct arena lasting = {0};
    const struct experiment whole = experiment_of_members(frame, member, cohort, cohorts, &lasting),
                            *experiment = &whole;
    const struct law *law = member->law;
    struct moments score[2][MAX_PARAMETERS] = {0}, balance[2][MAX_PARAMETERS] = {0};
    struct sample sample = {0};
    struct arena arena = {0};
    for (uint64_t key = 0; key < REPLICATES; key++, arena_reset(&arena)) {
        experiment_run(experiment, key, &sample, &arena);
        check_rows(&sample, units, &arena);
        const struct stratum *stratum = strata_of_sample(&sample, false, &arena);
        for (size_t g = 0; g < sample.frame.groups; g++) {
            struct jet jet;
            stratum_loglik(&stratum[g], &member[g], WITH_DERIVATIVES, &jet);
            for (size_t i = 0; i < law->parameters; i++) {
                observe(&score[g][i], jet_first(&jet, i));
                observe(&balance[g][i], square(jet_first(&jet, i)) + jet_second(&jet, i, i));
            }
        }
    }
    for (size_t g = 0; g < sample.frame.groups; g++)
        for (size_t i = 0; i < law->parameters; i++) {
            check_mean(&score[g][i], 0);
            check_mean(&balance[g][i], 0);
        }
    sample_free(&sample);
    arena_free(&lasting);
    arena_free(&arena);
}

/* One group, two under joint censoring, and two systems that share loads. */
static void test_kind(const struct plan_kind *kind, const struct member member[2], struct random *random)
{
    double units = 12, factor[] = {1, 12.0 / 11, 1.5, 0.8, 2, 2, 3, 3, 4, 5, 6, 7};
    struct plan *plan = plan_at_random(kind, member, 0.6, &units, random);
    const double split[] = {5, units - 5}, twice = 2 * units;
    checks_about("%s", plan->text);
    check_experiment((struct frame){.groups = 1}, member, &(struct cohort){plan, NULL, 0, 1, &units}, 1,
                     &units);
    checks_about("%s, jointly", plan->text);
    check_experiment((struct frame){.groups = 2}, member, &(struct cohort){plan, NULL, 0, 2, split}, 1,
                     split);
    const struct number_list load = {factor, COUNT_OF(factor)};
    struct error error;
    checks_about("%s, under loads", plan->text);
    if (plan_suits(plan, units, &load, &error)) {
        const struct system system[] = {{.load = &load}, {.load = NULL}};
        const struct cohort cohort[] = {{plan, &load, 0, 1, &units}, {plan, NULL, 0, 1, &units}};
        check_experiment((struct frame){1, NULL, 2, system, plan, .covariates = NULL}, member, cohort, 2,
                         &twice);
    } else {
        CHECK(plan_is(plan, PLAN_WITHDRAWS) || plan_is(plan, PLAN_INSPECTS));
    }
    plan_free(plan);
}

/* The simulator stops drawing when the test is over; that must not show. */
static void test_applied_as_simulated(const struct plan_kind *kind, const struct member *member,
                                      struct random *random)
{
    struct sample lifetimes = {0}, simulated = {0}, applied = {0};
    struct arena arena = {0};
    for (uint64_t key = 0; key < 40; key++, arena_reset(&arena)) {
        double units = 2 + (double)random_below(random, 300);
        struct plan *plan = plan_at_random(kind, member, random_uniform(random), &units, random);
        struct error error;
        checks_about("%.200s applied to %g units", plan->text, units);
        sample_simulate(&lifetimes, member, &plan_of_complete_sample, units, key);
        sample_simulate(&simulated, member, plan, units, key);
        CHECK(plan_apply(&(struct application){plan, .key = key}, &lifetimes, &applied, &arena, &error));
        check_rows(&applied, &units, &arena);
        CHECK(plan_is(plan, PLAN_WITHDRAWS) || same_rows(&simulated, &applied));
        plan_free(plan);
    }
    sample_free(&lifetimes);
    sample_free(&simulated);
    sample_free(&applied);
    arena_free(&arena);
}

static void test_special_cases(const struct member *member)
{
    static const char *const pair[][2] = {
        {"type2:r=10", "complete"},
        {"type1:t=1e9", "complete"},
        {"hybrid1:r=6,t=1e9", "type2:r=6"},
        {"hybrid2:r=6,t=1e-9", "type2:r=6"},
        {"gen-hybrid1:k=3,r=6,t=1e-9", "type2:r=3"},
        {"gen-hybrid2:r=6,t1=1e-9,t2=5", "hybrid1:r=6,t=5"},
        {"gen-hybrid2:r=6,t1=5,t2=1e9", "hybrid2:r=6,t=5"},
        {"unified:k=3,r=6,t1=1e-9,t2=4", "gen-hybrid1:k=3,r=6,t=4"},
        {"unified:k=1,r=6,t1=4,t2=6", "gen-hybrid2:r=6,t1=4,t2=6"},
        {"doubly:s=1,r=6", "type2:r=6"},
        {"multiply:ranks=3-6", "doubly:s=3,r=6"},
        {"progressive:remove=0*5,4", "type2:r=6"},
        {"progressive:remove=0*3,4,skip=2", "doubly:s=3,r=6"},
        {"progressive-hybrid:remove=0*5,4,t=5", "hybrid1:r=6,t=5"},
        {"progressive-hybrid:remove=2,0,3,1,t=1e9", "progressive:remove=2,0,3,1"},
        {"adaptive:remove=2,0,3,1,t=1e9", "progressive:remove=2,0,3,1"},
        {"adaptive:remove=2,0,3,1,t=1e-9", "type2:r=4"},
        {"first-failure:k=1,remove=2,0,3,1", "progressive:remove=2,0,3,1"},
        {"first-failure:k=2,remove=1,0,1", "progressive:remove=3,1,3"},
        {"random:max=1e300", "complete"},
    };
    struct sample sample[2] = {0};
    for (size_t i = 0; i < COUNT_OF(pair); i++) {
        struct plan *plan[] = {plan_named("%s", pair[i][0]), plan_named("%s", pair[i][1])};
        checks_about("%s against %s", pair[i][0], pair[i][1]);
        for (uint64_t key = 0; key < 100; key++) {
            for (int j = 0; j < 2; j++)
                sample_simulate(&sample[j], member, plan[j], 10, key);
            CHECK(same_rows(&sample[0], &sample[1]));
        }
        plan_free(plan[0]);
        plan_free(plan[1]);
    }
    sample_free(&sample[0]);
    sample_free(&sample[1]);
}

/* The last failure seen among standard exponentials is a sum of exponentials, whose rates are the units on
 * test times the load (Renyi 1953). */
static void test_exponential_moments(void)
{
    static const struct {
        const char *plan;
        bool loaded;
        double rate[7]; /* ends with 0 */
    } known[] = {
        {"complete", false, {6, 5, 4, 3, 2, 1}},
        {"type2:r=3", false, {6, 5, 4}},
        {"multiply:ranks=2,5", false, {6, 5, 4, 3, 2}},
        {"progressive:remove=2,0,1", false, {6, 3, 2}},
        {"progressive:remove=2,1,skip=1", false, {6, 5, 2}},
        {"first-failure:k=2,remove=1,0", false, {6, 2}},
        {"doubly:s=2,r=4", true, {6, 6, 8, 9}},
    };
    double factor[] = {1, 1.2, 2, 3, 4, 5};
    const struct number_list load = {factor, COUNT_OF(factor)};
    struct law *law = law_named("exp");
    const struct member member = member_named(law, "scale=1");
    struct sample sample = {0};
    struct arena arena = {0};
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        struct plan *plan = plan_named("%s", known[i].plan);
        double mean = 0, variance = 0;
        for (const double *rate = known[i].rate; *rate > 0; rate++) {
            mean += 1 / *rate;
            variance += 1 / square(*rate);
        }
        struct moments first = {0}, second = {0};
        for (uint64_t key = 0; key < 5 * (uint64_t)REPLICATES; key++, arena_reset(&arena)) {
            if (known[i].loaded)
                sample_simulate_systems(&sample, &member, plan, &load, 1, key, &arena);
            else
                sample_simulate(&sample, &member, plan, 6, key);
            observe(&first, sample.time[sample.rows - 1]);
            observe(&second, square(sample.time[sample.rows - 1] - mean));
        }
        checks_about("the end of %s", known[i].plan);
        check_mean(&first, mean);
        check_mean(&second, variance);
        plan_free(plan);
    }
    sample_free(&sample);
    arena_free(&arena);
    law_free(law);
}

/* The shares 3/16, 9/16 and 4/16 are those that these counts imply, and under them each set must come at its
 * own rate. */
static void test_masking(void)
{
    static const struct reported_set seen[] = {{1, 10}, {2, 30}, {4, 20}, {3, 20}, {7, 20}};
    struct arena arena = {0};
    struct sample sample = {.frame = {1, .plan = &plan_of_complete_sample, .causes = 3}};
    for (size_t i = 0; i < COUNT_OF(seen); i++) {
        struct row row = row_at(1, STATUS_FAIL, seen[i].weight);
        row.causes = frame_cause_set(&sample.frame, seen[i].causes);
        sample_add(&sample, &row);
    }
    sample_add_plain(&sample, 1, STATUS_LEFT, 50); /* missed, and so not counted */
    const struct rows rows = *sample_split(&sample, POOLED, &arena);
    const struct cells cells = cells_of_rows(rows, &sample.frame, &arena);
    struct masking masking;
    maskings_like(rows, &cells, &sample.frame, &masking, &arena);
    struct random random = random_start(1);
    struct moments rate[COUNT_OF(seen)] = {0};
    for (size_t i = 0; i < REPLICATES; i++) {
        const uint32_t set = masking_draw(&masking, (size_t)(i % 16 >= 3) + (i % 16 >= 12), &random);
        for (size_t s = 0; s < COUNT_OF(seen); s++)
            observe(&rate[s], set == seen[s].causes);
    }
    for (size_t s = 0; s < COUNT_OF(seen); s++)
        check_mean(&rate[s], seen[s].weight / 100);
    sample_free(&sample);
    arena_free(&arena);
}

int main(void)
{
    checks_begin();
    struct law *law = law_named("weibull");
    const struct member member[] = {member_named(law, "shape=2,scale=5"),
                                    member_named(law, "shape=1,scale=7")};
    for (size_t i = 0; plan_kinds[i]; i++) {
        struct random random = random_start(i);
        test_kind(plan_kinds[i], member, &random);
        test_applied_as_simulated(plan_kinds[i], member, &random);
    }
    test_special_cases(member);
    test_exponential_moments();
    test_masking();
    law_free(law);
    return checks_end();
}
