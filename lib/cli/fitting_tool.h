/* What the tools that fit one family to each sample share. */
#ifndef CENSOR_CLI_FITTING_TOOL_H
#define CENSOR_CLI_FITTING_TOOL_H

#include "cli/fit_options.h"
#include "cli/sample_pipeline.h"
#include "cli/truth.h"
#include "fit/estimate.h"

/* The work on one sample. */
struct fitting {
    const struct task *task;
    const struct request *request;
    struct analysis analysis;
    struct targets targets;
    const struct truth *truth; /* NULL if no model is known */
    size_t cause;              /* that is analysed alone, under its own request; else ALL_CAUSES */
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
    bool names_coefficients; /* or causes, in options of its own */
    bool splits_causes;      /* separate ones are each analysed alone, with the others as censoring */
};

bool fitting_tool_run(struct run *run, const struct fitting_tool *analyser);

#endif
