#include "experiment_options.h"

#include "cause_options.h"
#include "io/text/label.h"
#include "io/write/sample_writer.h"

enum { MOST_CHECKED = 1000 }; /* cells in which a formula is seen to be a law */

struct describing {
    struct described_experiment *described;
    const struct sim_options *options;
    struct condition_table design;
    size_t lives;            /* of a unit: one for each cause */
    struct covariate counts; /* the design's; it has no labels if there are none */
    double *units;           /* in each cell */
    struct values *values;   /* of each group, for each cause in turn */
    struct arena *arena;
    struct error *error;
};

static bool blame_cause(const struct describing *describing, size_t cause)
{
    const struct frame *frame = &describing->described->experiment.frame;
    if (frame->causes > 0)
        error_prepend(describing->error, "cause %.*s: ", SPAN_SHOWN(frame->cause_label[cause]));
    return false;
}

/* With no --at, there is one condition, or one for each profile of the steps. */
static bool read_design(struct describing *describing)
{
    const struct steps *steps = describing->options->covariates.steps;
    struct conditions *conditions = &describing->design.conditions;
    describing->design = describing->options->at.table;
    describing->counts = condition_table_take(&describing->design, "count", describing->arena);
    if (conditions->count == 0 && steps && steps->profile.label) {
        struct covariate *profile = arena_duplicate(describing->arena, &steps->profile, 1, sizeof *profile);
        double *level = arena_doubles(describing->arena, profile->levels);
        for (size_t i = 0; i < profile->levels; i++)
            level[i] = (double)i;
        profile->value = level;
        *conditions = (struct conditions){profile->levels, 1, profile};
    }
    conditions->count += conditions->count == 0;
    for (size_t i = 0; steps && i < conditions->columns; i++)
        if (conditions_find(&steps->table, conditions->column[i].name) != NO_COVARIATE)
            return bad_usage(describing->error, "both --at and --steps give %.*s; leave it to one",
                             SPAN_SHOWN(conditions->column[i].name));
    return true;
}

static bool read_covariates(struct describing *describing)
{
    struct described_experiment *described = describing->described;
    const struct reading_options *options = &describing->options->covariates;
    struct error *error = describing->error;
    const bool has_terms = options->terms && strcmp(options->terms, "none") != 0;
    if (has_terms && !(described->terms = terms_new(span_of(options->terms), error))) {
        error_prepend(error, "-x: ");
        return false;
    }
    if (!has_terms && !options->steps && describing->design.conditions.columns == 0)
        return true;
    size_t faulty = NO_CONDITION;
    described->covariates =
        (struct covariates){describing->design.conditions, described->terms, .steps = options->steps};
    described->experiment.frame.covariates = &described->covariates;
    if (!covariates_derive(&described->covariates, &faulty, describing->arena, error)) {
        if (faulty == NO_CONDITION && error->status == EXIT_USAGE && described->terms)
            error_append(error, "; --at gives the conditions");
        return condition_table_blame(&describing->design, faulty, error);
    }
    for (size_t i = 0; described->terms && i < describing->lives; i++) {
        struct described_cause *cause = &described->cause[i];
        if (!(cause->regression =
                  regression_new(cause->law, &described->covariates, describing->arena, error)))
            return blame_cause(describing, i);
    }
    return true;
}

static bool count_groups(const struct describing *describing, size_t *groups)
{
    const size_t conditions = describing->design.conditions.count, sizes = describing->options->units.count,
                 given = describing->options->parameters.count, models = given / describing->lives;
    struct error *error = describing->error;
    *groups = conditions == 1 && sizes > 0 ? sizes : sizes > conditions ? sizes / conditions : models;
    if (describing->counts.label && sizes > 0)
        return bad_usage(error, "the conditions have their own counts; leave out -n");
    if (conditions > 1 && sizes > 1 && sizes % conditions != 0)
        return bad_usage(error, "-n gives %zu sizes for %zu conditions; give one for all, or one for each",
                         sizes, conditions);
    if (*groups > MAX_GROUPS)
        return bad_usage(error, "-n gives more than the limit of 1,000 groups");
    if (describing->options->causes && (given % describing->lives != 0 || (models != 1 && models != *groups)))
        return bad_usage(error,
                         "-p is given %zu time%s for %zu cause%s; give it once for each, in the order of "
                         "--causes, or so for each group of -n in turn",
                         given, given == 1 ? "" : "s", describing->lives, describing->lives == 1 ? "" : "s");
    return models == 1 || models == *groups ||
           bad_usage(
               error,
               "-p is given %zu times for %zu group%s; give it once for each size in -n, as in -n 39,27",
               models, *groups, *groups == 1 ? "" : "s");
}

/* The groups are outermost. */
static bool form_cells(struct describing *describing, size_t groups)
{
    const struct sim_options *options = describing->options;
    struct experiment *experiment = &describing->described->experiment;
    const size_t conditions = describing->design.conditions.count, cells = groups * conditions;
    if (cells > MAX_ROWS)
        return bad_usage(describing->error, "%zu conditions in all groups are more than the limit of 10^8",
                         cells);
    struct span *label = arena_take(describing->arena, groups, sizeof *label);
    struct cell *cell = arena_take(describing->arena, cells, sizeof *cell);
    double *units = describing->units = arena_doubles(describing->arena, cells);
    for (size_t g = 0; g < groups; g++)
        label[g] = span_of(arena_printf(describing->arena, "%zu", g + 1));
    for (size_t c = 0; c < cells; c++) {
        cell[c] = (struct cell){(uint32_t)(c / conditions), (uint32_t)(c % conditions)};
        units[c] = describing->counts.label ? covariate_number(&describing->counts, cell[c].condition)
                                            : options->units.item[c % options->units.count];
        if (!(units[c] >= 1 && units[c] == floor(units[c]))) {
            error_set(describing->error, EXIT_USAGE,
                      "a condition's count is not a whole number of 1 or more");
            return condition_table_blame(&describing->design, c, describing->error);
        }
    }
    experiment->frame.groups = groups;
    experiment->frame.group_label = groups > 1 ? label : NULL;
    experiment->cell = cell;
    experiment->cells = cells;
    const double total = vector_sum(units, cells) * (double)(options->systems ? options->systems : 1);
    return total <= MAX_ROWS ||
           bad_usage(describing->error, "%.0f units are more than the limit of 10^8 in a sample", total);
}

static struct values *values_of(const struct describing *describing, size_t group, size_t cause)
{
    return &describing->values[cause * describing->described->experiment.frame.groups + group];
}

static bool equation_of_group(const void *context, size_t group, size_t cause, struct equation *equation)
{
    const struct describing *describing = context;
    const struct described_experiment *described = describing->described;
    const struct regression *regression = described->cause[cause].regression;
    equation_of_values(equation, regression ? regression->law : described->cause[cause].law,
                       values_of(describing, group, cause), regression,
                       regression ? &described->covariates : NULL);
    return true;
}

/* Also writes them into the directive, where coefficients need their names. */
static bool read_values(struct describing *describing, size_t group, size_t number, struct buffer *model)
{
    const struct described_cause *cause = &describing->described->cause[number];
    const struct texts *parameters = &describing->options->parameters;
    const bool repeats = group > 0 && parameters->count == describing->lives;
    const char *typed = parameters->of[(repeats ? 0 : group) * describing->lives + cause->typed_as];
    struct values *values = values_of(describing, group, number);
    if (repeats)
        *values = values[-1];
    else if (!(cause->regression ? regression_values_parse_all(cause->regression, span_of(typed), values,
                                                               describing->arena, describing->error)
                                 : values_parse_all(cause->law, span_of(typed), values, describing->error)))
        return false;
    buffer_put(model, ' ');
    if (cause->regression)
        regression_values_write(model, cause->regression, values);
    for (; !cause->regression && *typed; typed++)
        if (!is_blank(*typed))
            buffer_put(model, *typed);
    return true;
}

static bool read_cause(struct describing *describing, size_t cause, struct buffer *model)
{
    const struct frame *frame = &describing->described->experiment.frame;
    if (frame->causes > 0) {
        buffer_puts(model, cause > 0 ? " | " : "");
        label_to_directive(model, frame->cause_label[cause]);
        buffer_put(model, '=');
    }
    buffer_puts(model, describing->described->cause[cause].law->name);
    for (size_t g = 0; g < frame->groups; g++)
        if (!read_values(describing, g, cause, model))
            return blame_cause(describing, cause);
    return true;
}

static const char *fault_of_life(const struct life *life, bool is_checked)
{
    for (const struct life_step *step = life->step; step < life->step + life->steps; step++) {
        const struct member *member = &step->member;
        for (size_t i = 0; i < member->law->parameters; i++)
            if (law_varies(member->law, i) && member->law->parameter[i].range.link != LINK_IDENTITY &&
                !(fabs(member->coordinate[i]) < LARGEST_LOG))
                return "a parameter is beyond what a double can hold; the coefficients are those of its "
                       "logarithm";
        if (is_checked && member_fault(member))
            return "the formula is no lifetime law";
    }
    return NULL;
}

static bool read_model(struct describing *describing)
{
    struct described_experiment *described = describing->described;
    struct experiment *experiment = &described->experiment;
    struct buffer model = {0};
    describing->values = arena_take(describing->arena, describing->lives * experiment->frame.groups,
                                    sizeof *describing->values);
    bool good = true;
    for (size_t i = 0; good && i < describing->lives; i++)
        good = read_cause(describing, i, &model);
    described->model = span_kept(buffer_span(&model), describing->arena).text;
    buffer_free(&model);
    if (good)
        experiment_set_lives(experiment, equation_of_group, describing, describing->arena);
    for (size_t i = 0; good && described->terms && i < describing->lives * experiment->cells; i++) {
        const size_t c = i % experiment->cells;
        const char *fault = fault_of_life(&experiment->life[i], c < MOST_CHECKED);
        good = !fault ||
               bad_usage(describing->error, "under condition %u, %s", experiment->cell[c].condition + 1,
                         fault) ||
               blame_cause(describing, i / experiment->cells);
    }
    if (!good)
        error_prepend(describing->error, "-p: ");
    return good;
}

/* Each cell has its own systems, and each system runs its plan by itself. */
static bool form_systems(const struct describing *describing)
{
    const struct sim_options *options = describing->options;
    struct experiment *experiment = &describing->described->experiment;
    struct frame *frame = &experiment->frame;
    const struct number_list *load = options->load.count ? &options->load : NULL;
    const size_t each = options->systems ? options->systems : 1, count = each * experiment->cells,
                 in_group = count / frame->groups;
    if (frame->plan->parts > 0 && frame->plan->parts != experiment->cells)
        return bad_usage(
            describing->error,
            "-s is given %zu times for %zu groups and conditions; give it once, or once for each",
            frame->plan->parts, experiment->cells);
    struct system *system = arena_take(describing->arena, count, sizeof *system);
    struct cohort *cohort = arena_take(describing->arena, count, sizeof *cohort);
    frame->system = system;
    frame->systems = experiment->cohorts = count;
    experiment->cohort = cohort;
    const bool has_labels = options->systems || options->scheme.each || in_group > 1;
    for (size_t i = 0; i < count; i++) {
        const size_t cell = i / each;
        system[i] = (struct system){
            has_labels ? span_of(arena_printf(describing->arena, "%zu", i % in_group + 1)) : span_of(""),
            experiment->cell[cell].group, load};
        cohort[i] = (struct cohort){plan_of_system(frame, i), load, cell, 1, &describing->units[cell]};
        if (i % each == 0 && !plan_suits(cohort[i].plan, describing->units[cell], load, describing->error))
            return false;
    }
    return true;
}

static bool form_cohorts(const struct describing *describing)
{
    const struct sim_options *options = describing->options;
    struct described_experiment *described = describing->described;
    struct experiment *experiment = &described->experiment;
    const struct plan *plan = experiment->frame.plan = described->plan;
    bool whole_line = false;
    for (size_t i = 0; i < describing->lives; i++)
        whole_line = whole_line || described->cause[i].law->whole_line;
    for (size_t i = 0; !whole_line && i < (plan->parts ? plan->parts : 1); i++)
        if (!plan_has_positive_times(plan->parts ? plan->part[i] : plan, describing->error))
            return false;
    if (options->systems || options->load.count || options->scheme.each)
        return form_systems(describing);
    struct cohort *pooled = arena_take(describing->arena, 1, sizeof *pooled);
    *pooled = (struct cohort){plan, NULL, 0, experiment->cells, describing->units};
    experiment->cohort = pooled;
    experiment->cohorts = 1;
    return plan_suits_systems(plan, 0, describing->error) &&
           plan_suits(plan, vector_sum(describing->units, experiment->cells), NULL, describing->error);
}

bool experiment_describe(struct described_experiment *described, const struct sim_options *options,
                         struct run *run)
{
    struct describing describing = {described, options, .arena = &run->arena, .error = &run->error};
    if (!causes_describe(described, options, run) || !read_design(&describing))
        return false;
    describing.lives = experiment_lives(&described->experiment);
    const struct law *law = described->cause->law;
    const char *missing = !law                                                    ? "-d"
                          : options->parameters.count == 0                        ? "-p"
                          : options->units.count == 0 && !describing.counts.label ? "-n"
                                                                                  : NULL;
    if (missing)
        return bad_usage(&run->error, "%s is missing; write as in -d weibull -p shape=2,scale=5 -n 50",
                         missing);
    described->must_end = law->may_be_defective && (options->causes || law->combiner != COMBINE_NONE);
    static const char *complete = "complete";
    const struct scheme_options scheme =
        options->scheme.plans.count ? options->scheme : (struct scheme_options){{&complete, 1}, false};
    size_t groups = 0;
    return count_groups(&describing, &groups) && form_cells(&describing, groups) &&
           scheme_options_plan(&scheme, &described->plan, run) && read_covariates(&describing) &&
           sample_can_be_written(&(struct sample){.frame = described->experiment.frame}, &run->error) &&
           read_model(&describing) && form_cohorts(&describing);
}

void described_experiment_free(struct described_experiment *described)
{
    for (size_t i = 0; i < MAX_CAUSES; i++)
        if (described->cause[i].regression)
            law_free(described->cause[i].regression->law);
    cause_families_free(&described->families);
    law_free(described->law);
    terms_free(described->terms);
    plan_free(described->plan);
}
