#include "cli/fit_options.h"

#define AT(member) .offset = offsetof(struct fit_options, member)

const struct option_spec model_specs[] = {
    {"fix", 0, "KEY=VALUE,...", "parameters that are known", option_joined, AT(fix)},
    {"common", 0, "LIST", "parameters that the groups and causes share", option_joined, AT(common)},
    {"start", 0, "KEY=VALUE,...", "a first guess, which is seldom needed", option_joined, AT(start)},
    {0},
};

const struct option_spec quantity_specs[] = {
    {"quantities", 'Q', "LIST",
     "parameters, mean (mttf), median, quantile:P, B10,\n"
     "survival:T (reliability:T), hazard:T;\n"
     "with causes share and incidence:T;\n"
     "for two groups or conditions ratio:Q and diff:Q",
     option_joined, AT(quantities)},
    {"without", 0, "LIST", "causes to leave out of the unit's rows", option_joined, AT(without)},
    {0},
};

const struct option_spec at_specs[] = {
    {"at", 0, "TABLE", "conditions: celsius=10,40,volts=5, or a file", option_at, AT(at), .may_repeat = true},
    {0},
};

const struct option_spec confidence_specs[] = {
    {"level", 'l', "P", "of the intervals, as 0.95 (default) or 95", option_level,
     .offset = offsetof(struct confidence_options, level)},
    {"side", 0, "two|lower|upper", "both ends, or one bound alone", option_choice,
     .offset = offsetof(struct confidence_options, side)},
    {0},
};

const struct option_spec information_specs[] = {
    {"info", 0, "observed|missing", "the information behind the standard errors", option_choice, .offset = 0},
    {0},
};
