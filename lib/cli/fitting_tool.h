/* What the tools that fit one family to each sample share. */
#ifndef CENSOR_CLI_FITTING_TOOL_H
#define CENSOR_CLI_FITTING_TOOL_H

#include "cli/family_options.h"
#include "cli/sample_pipeline.h"
#include "fit/fit.h"
#include "interval/confidence.h"

struct fit_options {
    struct family_options family;
    const char *fix, *common, *start, *quantities, *scheme;
    uint64_t seed;
    struct reading_options reading;
};

/* --fix, --common and --start; and -Q. The target is a struct fit_options. */
extern const struct option_spec model_specs[], quantity_specs[];

/* The groups for -d, --range and those of model_specs. */
#define MODEL_GROUPS(options)                                                                                \
    {family_specs, &(options)->family, NULL}, {range_specs, &(options)->family, NULL},                       \
    {                                                                                                        \
        model_specs, (options), NULL                                                                         \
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

/* The options, read against one family. A stream may name several in turn. */
struct request {
    struct specification specification;
    struct quantity *quantity;
    size_t quantities;
    void *own; /* the tool's */
};

enum default_quantities {
    EVERY_PARAMETER,
    PARAMETERS_AND_LOGLIK,
    OWN_QUANTITIES /* the tool reads -Q itself, and the request has none */
};

/* The work on one sample. */
struct fitting {
    const struct task *task;
    const struct request *request;
    struct analysis analysis;
    struct targets targets;
    const double *truth; /* by group, then for all, and by quantity; NULL if no model is known */
};

struct fitting_tool {
    struct input *input; /* NULL for the run's operands */
    const struct fit_options *options;
    enum default_quantities quantities;
    enum random_purpose purpose;
    void *tool;
    /* Once for each request, and never on two threads at once. The arena lasts for the run. May be NULL. */
    bool (*prepare)(void *tool, struct request *request, struct arena *arena, struct error *error);
    bool (*analyse)(const void *tool, const struct fitting *fitting);
};

bool fitting_tool_run(struct run *run, const struct fitting_tool *analyser);

/* NaN if it is not known. */
double fitting_truth(const struct fitting *fitting, const struct target *target);

#endif
