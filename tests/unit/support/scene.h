/* A sample of some family, in one of the settings that every method must serve. */
#ifndef CENSOR_UNIT_SUPPORT_SCENE_H
#define CENSOR_UNIT_SUPPORT_SCENE_H

#include "trial.h"

struct scene {
    struct member truth;
    struct plan *plan; /* may be NULL */
    struct sample sample;
    struct specification specification;
    struct arena arena;
    struct random random; /* for a test's own choices */
};

/* Runs a test on every family, in every setting so many times. The program's arguments, if any, are another
 * number for that, then one family, and then one round. */
void for_each_scene(void (*test)(struct scene *scene), uint64_t rounds, int argc, char **argv);

#endif
