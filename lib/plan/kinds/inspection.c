/* The plan interval: failures are counted between inspections. */
#include "plan/plan.h"

static bool check_rising(struct plan *plan, struct error *error)
{
    for (size_t i = 1; i < plan->list.count; i++)
        if (plan->list.item[i] <= plan->list.item[i - 1])
            return bad_usage(error, "inspection %g follows %g; list them once each, in order",
                             plan->list.item[i], plan->list.item[i - 1]);
    return true;
}

static bool is_over(const struct plan *plan, double rank, double time)
{
    (void)rank;
    return time > plan->list.item[plan->list.count - 1];
}

static void run(const struct plan *plan, struct test *test)
{
    double since = -INFINITY;
    for (size_t i = 0; i < plan->list.count; i++) {
        test_inspect(test, since, plan->list.item[i]);
        since = plan->list.item[i];
    }
    test_stop(test, since);
}

const struct plan_kind plan_interval = {
    "interval", "at=", "failures are counted between inspections", PLAN_INSPECTS, check_rising, NULL,
    is_over,    run};
