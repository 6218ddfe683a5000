#include "scene.h"

#include "check.h"

#include <stdlib.h>

enum setting {
    FEW_FAILURES,
    ALL_ROWS,
    LATE_ENTRY,
    INSPECTED,
    MISSED_RANKS,
    LOADED,
    TWO_GROUPS,
    COMMON,
    FIXED,
    SETTINGS
};

static const char *const setting_name[SETTINGS] = {"few failures", "all rows",     "late entry",
                                                   "inspected",    "missed ranks", "loaded",
                                                   "two groups",   "common",       "fixed"};

static struct plan *plan_for(enum setting setting, const struct member *truth)
{
    switch (setting) {
    case ALL_ROWS:
    case LATE_ENTRY:
        return NULL;
    case FEW_FAILURES:
        return plan_named("type2:r=5");
    case INSPECTED:
        return plan_named("interval:at=%.17g,%.17g,%.17g,%.17g", member_quantile(truth, 0.2),
                          member_quantile(truth, 0.4), member_quantile(truth, 0.6),
                          member_quantile(truth, 0.85));
    case MISSED_RANKS:
        return plan_named("multiply:ranks=3-8,12,20-30");
    case LOADED:
        return plan_named("multiply:ranks=2,3,5");
    default:
        return plan_named("progressive:remove=2,0*14,3,0*14,4");
    }
}

static void draw(struct scene *scene, enum setting setting, uint64_t key)
{
    static const double factor[] = {1, 1.2, 2, 2.5, 2, 4}, units[] = {22, 18};
    struct arena *arena = &scene->arena;
    if (!scene->plan) {
        sample_of_all_rows(&scene->sample, &scene->truth, 40, setting == LATE_ENTRY, key);
    } else if (setting == LOADED) {
        struct number_list *load = arena_take(arena, 1, sizeof *load);
        *load = (struct number_list){arena_copy(arena, factor, COUNT_OF(factor)), COUNT_OF(factor)};
        sample_simulate_systems(&scene->sample, &scene->truth, scene->plan, load, 6, key, arena);
    } else if (setting == TWO_GROUPS || setting == COMMON) {
        const struct member member[] = {scene->truth, scene->truth};
        const struct cohort cohort = {scene->plan, NULL, 0, 2, units};
        const struct experiment experiment =
            experiment_of_members((struct frame){2, .plan = scene->plan}, member, &cohort, 1, arena);
        experiment_run(&experiment, key, &scene->sample, arena);
    } else {
        sample_simulate(&scene->sample, &scene->truth, scene->plan, 40, key);
    }
}

static void run_scene(void (*test)(struct scene *scene), const struct law *law, uint64_t round)
{
    const enum setting setting = round % SETTINGS;
    struct random random = random_start(round);
    const double time = pow(10, 20 * random_uniform(&random) - 10);
    struct scene scene = {member_at_random(law, time, 1.2, &random), .specification = {.law = law}};
    scene.random = random_start(random_key(round, law->parameters + strlen(law->name)));
    scene.plan = plan_for(setting, &scene.truth);
    draw(&scene, setting, round);
    const size_t i = random_below(&random, law->parameters);
    struct values *fixed = &scene.specification.fixed;
    scene.specification.common[i] = setting == COMMON;
    fixed->given[i] = setting == FIXED && law->parameters > 1;
    fixed->coordinate[i] = fixed->given[i] ? scene.truth.coordinate[i] : 0;
    fixed->value[i] = fixed->given[i] ? range_value(&law->parameter[i].range, fixed->coordinate[i]) : 0;
    checks_about("%s, %s, round %d", law->name, setting_name[setting], (int)round);
    test(&scene);
    plan_free(scene.plan);
    sample_free(&scene.sample);
    arena_free(&scene.arena);
}

void for_each_scene(void (*test)(struct scene *scene), uint64_t rounds, int argc, char **argv)
{
    const uint64_t first = argc > 3 ? strtoull(argv[3], NULL, 10) : 0;
    const uint64_t end = argc > 3 ? first + 1 : SETTINGS * (argc > 1 ? strtoull(argv[1], NULL, 10) : rounds);
    for (size_t f = 0; families[f]; f++) {
        if (argc > 2 && strcmp(argv[2], families[f]->name) != 0)
            continue;
        struct law *law = law_of_family(families[f]);
        for (uint64_t round = first; round < end; round++)
            run_scene(test, law, round);
        law_free(law);
    }
}
