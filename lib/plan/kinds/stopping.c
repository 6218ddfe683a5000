/* Plans that only stop the test. Each is a case of the unified hybrid rule (Balakrishnan, Rasouli and
 * Sanjari Farsipour 2008): stop at max(X(k), min(max(X(r), t1), t2)). Keys that a plan lacks are
 * k = r = 0, t1 = -inf and t2 = inf. */
#include "plan/plan.h"

#include "num/logspace.h"
#include "num/vector.h"

static bool limit_both_ways(struct plan *plan, struct error *error)
{
    (void)error;
    plan->t1 = plan->t2 = plan->t;
    return true;
}

static bool limit_from_below(struct plan *plan, struct error *error)
{
    (void)error;
    plan->t1 = plan->t;
    return true;
}

static bool limit_from_above(struct plan *plan, struct error *error)
{
    plan->t2 = plan->t;
    return plan->k < plan->r || bad_usage(error, "k=%.0f must be below r=%.0f", plan->k, plan->r);
}

static bool check_times(struct plan *plan, struct error *error)
{
    return plan->t1 < plan->t2 || bad_usage(error, "t1=%g must be below t2=%g", plan->t1, plan->t2);
}

static bool check_unified(struct plan *plan, struct error *error)
{
    if (plan->k > plan->r)
        return bad_usage(error, "k=%.0f must not exceed r=%.0f", plan->k, plan->r);
    return plan->t1 == plan->t2 || check_times(plan, error);
}

static bool suits(const struct plan *plan, double units, struct error *error)
{
    return plan->r <= units || bad_usage(error, "r=%.0f is more than the %.0f units on test", plan->r, units);
}

static bool is_over(const struct plan *plan, double rank, double time)
{
    return rank >= plan->k && (time > plan->t2 || (rank >= plan->r && time > plan->t1));
}

static void run(const struct plan *plan, struct test *test)
{
    const double by_t1 = test_failures_by(test, plan->t1);
    const double by_t2 = plan->t2 < INFINITY ? test_failures_by(test, plan->t2) : INFINITY;
    const double last = test_see(test, larger(plan->k, smaller(larger(plan->r, by_t1), by_t2)));
    test_stop(test, larger(last, by_t2 < plan->r ? plan->t2 : plan->t1));
}

static void run_complete(const struct plan *plan, struct test *test)
{
    (void)plan;
    test_stop(test, test_see(test, vector_sum(test->on_test, test->cells)));
}

const struct plan_kind plan_complete = {"complete", "", "every unit fails", PLAN_BY_RANKS,
                                        .run = run_complete};

const struct plan plan_of_complete_sample = {.kind = &plan_complete};

const struct plan_kind plan_type1 = {"type1", "t=", "stops at t", 0, limit_both_ways, suits, is_over, run};

const struct plan_kind plan_type2 = {"type2", "r=",  "stops at X(r)", PLAN_BY_RANKS,
                                     NULL,    suits, is_over,         run};

const struct plan_kind plan_hybrid1 = {
    "hybrid1", "r=,t=", "stops at min(X(r), t)", 0, limit_from_above, suits, is_over, run};

const struct plan_kind plan_hybrid2 = {
    "hybrid2", "r=,t=", "stops at max(X(r), t)", 0, limit_from_below, suits, is_over, run};

const struct plan_kind plan_gen_hybrid1 = {
    "gen-hybrid1", "k=,r=,t=", "stops at max(X(k), min(X(r), t))", 0, limit_from_above, suits, is_over, run};

const struct plan_kind plan_gen_hybrid2 = {
    "gen-hybrid2", "r=,t1=,t2=", "stops at min(max(X(r), t1), t2)", 0, check_times, suits, is_over, run};

const struct plan_kind plan_unified = {"unified",
                                       "k=,r=,t1=,t2=",
                                       "stops at max(X(k), min(max(X(r), t1), t2))",
                                       0,
                                       check_unified,
                                       suits,
                                       is_over,
                                       run};
