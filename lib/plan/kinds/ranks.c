/* Plans under which only some ranks are seen. */
#include "plan/plan.h"

static double last_rank(const struct plan *plan)
{
    return plan->list.count ? plan->list.item[plan->list.count - 1] : plan->r;
}

static bool check_doubly(struct plan *plan, struct error *error)
{
    return plan->s <= plan->r || bad_usage(error, "s=%.0f must not exceed r=%.0f", plan->s, plan->r);
}

static bool check_rising(struct plan *plan, struct error *error)
{
    for (size_t i = 1; i < plan->list.count; i++)
        if (plan->list.item[i] <= plan->list.item[i - 1])
            return bad_usage(error, "rank %.0f follows rank %.0f; list them once each, in order",
                             plan->list.item[i], plan->list.item[i - 1]);
    return true;
}

static bool suits(const struct plan *plan, double units, struct error *error)
{
    if (plan->kind == &plan_own_ranks)
        return bad_usage(
            error, "it describes a sample and cannot be run; give the ranks, as in multiply:ranks=1-3,7");
    return last_rank(plan) <= units ||
           bad_usage(error, "rank %.0f is more than the %.0f units on test", last_rank(plan), units);
}

static bool is_over(const struct plan *plan, double rank, double time)
{
    (void)time;
    return rank >= last_rank(plan);
}

static void run_doubly(const struct plan *plan, struct test *test)
{
    test_miss(test, plan->s - 1, -INFINITY);
    test_stop(test, test_see(test, plan->r - plan->s + 1));
}

static void run_multiply(const struct plan *plan, struct test *test)
{
    double rank = 0, time = -INFINITY;
    for (size_t i = 0; i < plan->list.count; i++) {
        test_miss(test, plan->list.item[i] - rank - 1, time);
        time = test_see(test, 1);
        rank = plan->list.item[i];
    }
    test_stop(test, time);
}

const struct plan_kind plan_doubly = {"doubly",
                                      "s=,r=",
                                      "stops at X(r); only ranks s to r are seen",
                                      PLAN_BY_RANKS | PLAN_MISSES,
                                      check_doubly,
                                      suits,
                                      is_over,
                                      run_doubly};

const struct plan_kind plan_multiply = {"multiply",
                                        "ranks=",
                                        "stops at the last rank; only these ranks are seen",
                                        PLAN_BY_RANKS | PLAN_MISSES,
                                        check_rising,
                                        suits,
                                        is_over,
                                        run_multiply};

/* Each system has its own list, which is read from its rows. */
const struct plan_kind plan_own_ranks = {"own-ranks", "",    "",      PLAN_BY_RANKS | PLAN_MISSES,
                                         NULL,        suits, is_over, run_multiply};
