/* Things to ask of a regression, at random. */
#include "audit.h"

#include "base/buffer.h"

/* One of the sample's stages, or one whose x is on the line through its own and another's. */
static const double *condition_at_random(struct trial *trial, struct buffer *text)
{
    const struct covariates *covariates = &trial->study->covariates;
    const struct conditions *stages = &covariates->stages;
    const size_t stage = random_below(&trial->random, stages->count),
                 other = random_below(&trial->random, stages->count);
    const double beyond = random_below(&trial->random, 2) ? 0 : random_uniform(&trial->random) - 0.5;
    struct covariate column[MAX_PARAMETERS];
    double value[MAX_PARAMETERS];
    for (size_t i = 0; i < stages->columns; i++) {
        column[i] = stages->column[i];
        value[i] = column[i].value[stage];
        value[i] += column[i].label ? 0 : beyond * (value[i] - column[i].value[other]);
        column[i].value = &value[i];
        buffer_printf(text, "%s%.*s=", i ? "," : " at ", SPAN_SHOWN(column[i].name));
        covariate_write(text, &column[i], 0);
    }
    struct error error;
    const double *x = covariates_at(covariates, &(struct conditions){1, stages->columns, column},
                                    &(size_t){0}, trial->arena, &error);
    require(x, &error);
    return x;
}

static const char *quantity_at_random(struct trial *trial)
{
    const struct model *model = trial->fitted->analysis.model;
    const double p = 0.01 + 0.9 * random_uniform(&trial->random);
    switch (random_below(&trial->random, 6)) {
    case 0:
        return arena_printf(trial->arena, "quantile:%.6g", p);
    case 1:
        return arena_printf(trial->arena, "survival:%.17g", member_quantile(&trial->truth, p));
    case 2:
        return model->law->whole_line ? "diff:median" : "ratio:median";
    default:
        return model_parameter(model, random_below(&trial->random, model->size))->name;
    }
}

struct target trial_regression_target(struct trial *trial, const char **text)
{
    const size_t regressors = trial->study->covariates.regressors;
    const char *name = quantity_at_random(trial);
    struct buffer words = {0};
    double *x = arena_doubles(trial->arena, 2 * regressors);
    do {
        buffer_free(&words);
        words = (struct buffer){0};
        for (size_t side = 0; side < 2; side++)
            memcpy(x + side * regressors, condition_at_random(trial, &words), regressors * sizeof *x);
    } while (memcmp(x, x + regressors, regressors * sizeof *x) == 0);
    *text = arena_printf(trial->arena, "%s%s", name, strchr(name, ':') ? buffer_text(&words) : "");
    buffer_free(&words);
    return study_target(trial->study, trial->fitted, name, x);
}
