/* The plan random: each unit has its own censoring time. */
#include "plan/plan.h"

static bool check_positive(struct plan *plan, struct error *error)
{
    return plan->t > 0 || bad_usage(error, "max=%g must be positive", plan->t);
}

static void run(const struct plan *plan, struct test *test)
{
    if (test->seen_only) {
        test->fault = "the times at which the other units left are unknown";
        return;
    }
    const size_t first = test->sample->rows;
    for (size_t i = 0; i < test->listed; i++) {
        const double limit = plan->t * random_uniform(test->random);
        if (test_peek(test) <= limit)
            test_see(test, 1);
        else
            test_withdraw_next(test, limit);
    }
    sample_sort(test->sample, first, test->arena);
}

const struct plan_kind plan_random = {"random",
                                      "max=",
                                      "each unit has its own censoring time, uniform on (0, max)",
                                      PLAN_WITHDRAWS | PLAN_NO_END,
                                      check_positive,
                                      NULL,
                                      NULL,
                                      run};
