/* The options of the tools that fit a family, and what they ask for. */
#ifndef CENSOR_CLI_FIT_OPTIONS_H
#define CENSOR_CLI_FIT_OPTIONS_H

#include "cli/covariate_options.h"
#include "cli/family_options.h"
#include "interval/confidence.h"
#include "io/read/sample_reader.h"
#include "model/parts_and_targets.h"

struct fit_options {
    struct family_options family;
    const char *fix, *common, *start, *quantities, *without;
    struct at_option at;
    struct scheme_options scheme;
    uint64_t seed;
    struct reading_options reading;
};

/* --fix, --common and --start; -Q; and --at. The target is a struct fit_options. */
extern const struct option_spec model_specs[], quantity_specs[], at_specs[];

/* The groups for -d, --range, those of model_specs and those about covariates. */
#define MODEL_GROUPS(options)                                                                                \
    {family_specs, &(options)->family, NULL}, {range_specs, &(options)->family, NULL},                       \
        {model_specs, (options), NULL}, {covariate_specs, &(options)->reading, NULL},                        \
    {                                                                                                        \
        at_specs, (options), NULL                                                                            \
    }

struct confidence_options {
    double level;
    enum side side;
};

#define DEFAULT_CONFIDENCE                                                                                   \
    {                                                                                                        \
        0.95, SIDE_TWO                                                                                       \
    }
extern const struct option_spec confidence_specs[];

enum information { INFORMATION_OBSERVED, INFORMATION_MISSING };

/* The target is an enum information. */
extern const struct option_spec information_specs[];

#endif
