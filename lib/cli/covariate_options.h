/* The options about covariates, and about plans that act on each condition apart. */
#ifndef CENSOR_CLI_COVARIATE_OPTIONS_H
#define CENSOR_CLI_COVARIATE_OPTIONS_H

#include "cli/tool_run.h"
#include "io/read/condition_table.h"
#include "plan/plan.h"

/* -x and --steps; the target is a struct reading_options. */
extern const struct option_spec covariate_specs[];

struct at_option {
    struct texts texts;
    struct condition_table table; /* it has no rows unless given */
};

/* The field is a struct at_option. */
option_reader option_at;

struct scheme_options {
    struct texts plans;
    bool each;
};

/* -s for a sample that has been read, and --each. The target of both is a struct scheme_options. */
extern const struct option_spec scheme_specs[], each_specs[];

#define SCHEME_GROUPS(options)                                                                               \
    {scheme_specs, (options), NULL},                                                                         \
    {                                                                                                        \
        each_specs, (options), NULL                                                                          \
    }

/* The plan of the last -s, or under --each, the list of all. It is left NULL if there is none. */
bool scheme_options_plan(const struct scheme_options *options, struct plan **plan, struct run *run);

#endif
