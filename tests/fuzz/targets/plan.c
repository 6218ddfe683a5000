/* Any text as a plan or a list of them. One that is accepted is run, and must account for every unit. */
#include "../target.h"
#include "law/family.h"
#include "num/vector.h"
#include "plan/simulate.h"

static void run(const struct plan *plan, double first, double second)
{
    static struct law *law;
    law = law ? law : law_of_family(&family_exp);
    const double units[] = {first, second}, coordinate[MAX_PARAMETERS] = {0};
    struct life_step step = {-INFINITY, .member = member_of(law, coordinate)};
    struct life life[] = {{1, .step = &step}, {1, .step = &step}};
    static const struct cell cell[] = {{0, 0}, {1, 0}};
    const struct cohort cohort = {plan, NULL, 0, second > 0 ? 2 : 1, units};
    struct sample sample = {0};
    struct arena arena = {0};
    experiment_run(
        &(struct experiment){
            {.groups = cohort.cells, .plan = plan}, cell, cohort.cells, life, &cohort, .cohorts = 1},
        1, &sample, &arena);
    require(vector_sum(sample.count, sample.rows) == first + second);
    sample_free(&sample);
    arena_free(&arena);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const struct span text = fuzz_text(data, size);
    struct error error;
    struct plan *plan = asks_for_long_list(text) ? NULL : plan_new(text, &error);
    if (plan && plan->parts > 0) {
        require(plan_suits_systems(plan, 2 * plan->parts, &error) &&
                !plan_suits_systems(plan, plan->parts + 1, &error));
        plan_has_positive_times(plan, &error);
    }
    for (size_t i = 0; plan && i < (plan->parts ? plan->parts : 1); i++) {
        const struct plan *own = plan->parts ? plan->part[i] : plan;
        for (int units = 2; units <= 24; units++)
            if (plan_has_positive_times(own, &error) && plan_suits(own, units, NULL, &error))
                run(own, units - units % 2, units % 2);
    }
    plan_free(plan);
    return 0;
}
