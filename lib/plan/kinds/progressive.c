/* Plans that withdraw survivors at failures (Balakrishnan and Cramer 2014). */
#include "plan/plan.h"

/* A batch's other units are, by symmetry, k - 1 survivors taken at random. */
static double batch_size(const struct plan *plan)
{
    return plan->k > 0 ? plan->k : 1;
}

static bool suits(const struct plan *plan, double units, struct error *error)
{
    const double needed =
        batch_size(plan) * (plan->skip + (double)plan->list.count + number_list_sum(&plan->list));
    return needed == units ||
           bad_usage(error, "its failures and withdrawals add up to %.0f units, but %.0f are on test", needed,
                     units);
}

/* Failures after `last_withdrawal` withdraw nobody, and those after `end` are not waited for. */
static void run_until(const struct plan *plan, struct test *test, double last_withdrawal, double end)
{
    test_miss(test, plan->skip, -INFINITY);
    double time = -INFINITY;
    for (size_t i = 0; i < plan->list.count; i++) {
        if (test_peek(test) > end) {
            time = end;
            break;
        }
        time = test_see(test, 1);
        if (i + 1 < plan->list.count && time <= last_withdrawal)
            test_withdraw(test, batch_size(plan) * (plan->list.item[i] + 1) - 1, time);
    }
    test_stop(test, time);
}

static void run(const struct plan *plan, struct test *test)
{
    run_until(plan, test, INFINITY, INFINITY);
}

static void run_hybrid(const struct plan *plan, struct test *test)
{
    run_until(plan, test, INFINITY, plan->t);
}

static void run_adaptive(const struct plan *plan, struct test *test)
{
    run_until(plan, test, plan->t, INFINITY);
}

const struct plan_kind plan_progressive = {
    "progressive",
    "remove=,[skip=]",
    "withdraws survivors at each failure seen; the first skip failures go unseen",
    PLAN_BY_RANKS | PLAN_WITHDRAWS,
    .suits = suits,
    .run = run};

const struct plan_kind plan_progressive_hybrid = {
    "progressive-hybrid", "remove=,t=",   "as progressive, but stops at t at the latest",
    PLAN_WITHDRAWS,       .suits = suits, .run = run_hybrid};

const struct plan_kind plan_adaptive = {
    "adaptive",     "remove=,t=",   "as progressive, but after t withdraws nobody until the end",
    PLAN_WITHDRAWS, .suits = suits, .run = run_adaptive};

const struct plan_kind plan_first_failure = {
    "first-failure",
    "k=,remove=",
    "as progressive, over batches of k that leave at their first failure",
    PLAN_BY_RANKS | PLAN_WITHDRAWS,
    .suits = suits,
    .run = run};
