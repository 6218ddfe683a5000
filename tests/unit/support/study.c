#include "study.h"

#include "any_plan.h"

#include "base/buffer.h"
#include "num/logspace.h"

#include <stdio.h>

bool study_set_terms(struct study *study, const char *terms)
{
    struct error error;
    size_t faulty = 0;
    study->covariates.terms = study->terms = terms_new(span_of(terms), &error);
    if (!study->terms || !covariates_derive(&study->covariates, &faulty, study->arena, &error))
        return false;
    study->regression = regression_new(study->law, &study->covariates, study->arena, &error);
    if (!study->regression)
        return false;
    study->specification = specification_of_regression(study->regression, study->arena);
    study->sample.frame = (struct frame){1, .covariates = &study->covariates};
    return true;
}

void study_free(struct study *study)
{
    if (study->regression)
        law_free(study->regression->law);
    terms_free(study->terms);
    plan_free(study->plan);
    sample_free(&study->sample);
}

static bool true_equation(const void *context, size_t group, size_t cause, struct equation *equation)
{
    const struct study *study = context;
    (void)group;
    (void)cause;
    equation_of_values(equation, study->regression->law, &study->truth, study->regression,
                       &study->covariates);
    return true;
}

struct life study_life(const struct study *study, size_t condition)
{
    struct equation equation;
    true_equation(study, 0, 0, &equation);
    return life_of(&equation, condition, study->arena);
}

void study_simulate(struct study *study, size_t groups, double units, const struct number_list *load,
                    uint64_t key)
{
    struct arena *arena = study->arena;
    const size_t conditions = study->covariates.conditions.count, cells = groups * conditions;
    struct cell *cell = arena_take(arena, cells, sizeof *cell);
    struct cohort *cohort = arena_take(arena, cells, sizeof *cohort);
    struct system *system = arena_take(arena, cells, sizeof *system);
    double *in_cell = arena_doubles(arena, cells);
    for (size_t i = 0; i < cells; i++) {
        cell[i] = (struct cell){(uint32_t)(i / conditions), (uint32_t)(i % conditions)};
        in_cell[i] = units;
        cohort[i] = (struct cohort){study->plan, load, i, load ? 1 : cells, in_cell + i};
        system[i] = (struct system){span_of("system"), cell[i].group, load};
    }
    struct experiment experiment = {
        {groups, NULL, load ? cells : 0, system, study->plan, .covariates = &study->covariates},
        cell,
        cells,
        NULL,
        cohort,
        .cohorts = load ? cells : 1};
    experiment_set_lives(&experiment, true_equation, study, arena);
    experiment_run(&experiment, key, &study->sample, arena);
}

void study_watch(struct study *study, size_t groups, size_t units, bool late_entry, struct random *random)
{
    const size_t conditions = study->covariates.conditions.count;
    sample_clear(&study->sample);
    study->sample.frame = (struct frame){groups, .covariates = &study->covariates};
    for (size_t i = 0; i < groups * conditions * units; i++) {
        const size_t cell = i / units;
        const struct life life = study_life(study, cell % conditions);
        const double gone = late_entry && i % 2 ? 0.5 * random_uniform(random) : 0,
                     early = 0.6 * random_uniform(random), late = early + 0.39 * random_uniform(random),
                     share[] = {random_uniform(random), early, late, 0};
        double time[COUNT_OF(share)];
        for (size_t j = 0; j < COUNT_OF(share); j++) {
            double cumhaz[BLOCK] = {-log1p(-gone) - log1p(-share[j])};
            vector_pad(cumhaz, 1);
            life_times(&life, cumhaz, 1);
            time[j] = cumhaz[0];
        }
        struct row row = row_watched(random_below(random, 3), time[0], time[1], time[2]);
        row.entry = gone > 0 ? time[3] : NO_ENTRY;
        row.group = (uint32_t)(cell / conditions);
        row.condition = (uint32_t)(cell % conditions);
        sample_add(&study->sample, &row);
    }
}

struct fitted *study_fit(const struct study *study)
{
    struct fitted *fitted = arena_take(study->arena, 1, sizeof *fitted);
    fitted->specification = study->specification;
    struct error error;
    if (!analysis_init(&fitted->analysis, &fitted->specification, &study->sample, study->arena, &error))
        return NULL;
    fitted->fit = fits_by_likelihood(&fitted->analysis, NEWTON_EXACT, NULL, study->arena);
    return fitted;
}

const struct law *law_at_random(struct law *const *law, size_t laws, struct random *random)
{
    for (;;) {
        const struct law *drawn = law[random_below(random, laws)];
        const size_t one_in = drawn->parameters > 2 || law_has_edge(drawn, EDGE_ODDS) ? 120
                              : law_has_closed_quantile(drawn)                        ? 1
                                                                                      : 10;
        if (random_below(random, one_in) == 0)
            return drawn;
    }
}

static struct study_outline outline_at_random(const struct study *study, double most_units,
                                              struct random *random)
{
    const struct law *law = study->law;
    const size_t usual = law->usual_target == NO_PARAMETER ? law->parameters : law->usual_target,
                 target = random_below(random, 2) ? usual : random_below(random, law->parameters + 2),
                 other = random_below(random, 8 * law->parameters);
    const bool may_step = !law->whole_line && (target == usual || target >= law->parameters);
    return (struct study_outline){target_name(law, target),
                                  other < law->parameters && other != usual && target == usual
                                      ? arena_printf(study->arena, "%s~maker", law->parameter[other].name)
                                      : NULL,
                                  may_step && random_below(random, 4) == 0 ? 2 + random_below(random, 3) : 0,
                                  (size_t)smaller(most_units, 40),
                                  0.999 * pow(0.05, square(random_uniform(random))),
                                  0.3 * pow(12, random_uniform(random))};
}

static bool times_fit_in_doubles(const struct study *study)
{
    for (size_t i = 0; i < study->sample.rows; i++) {
        const double size = fabs(study->sample.time[i]);
        if (!(size > 1e-100 && size < 1e100))
            return false;
    }
    return true;
}

/* Inspections get extra turns, as units that are found failed can be separated too. */
struct fitted *study_at_random(struct study *study, double most_units, bool thorough, struct random *random)
{
    study->typical = member_at_random(study->law, pow(10, 12 * random_uniform(random) - 4), 1.2, random);
    const struct study_outline outline = outline_at_random(study, most_units, random);
    if (!study_design(study, &outline, random))
        return NULL;
    study->specification.thorough = thorough;
    const double conditions = (double)study->covariates.conditions.count,
                 each = ceil(8 * pow(most_units / 8, random_uniform(random)) / conditions);
    size_t plans = 0;
    while (plan_kinds[plans])
        plans++;
    const size_t kind = random_below(random, plans + 5);
    if (kind >= plans + 2) {
        study_watch(study, 1, (size_t)each, kind == plans + 2, random);
    } else {
        double units = each * conditions;
        if (kind < plans)
            study->plan = plan_at_random(plan_kinds[kind], &study->typical, outline.share, &units, random);
        if (kind >= plans || units != each * conditions) {
            plan_free(study->plan);
            const double first = member_quantile(&study->typical, outline.share / 2),
                         last = member_quantile(&study->typical, outline.share);
            study->plan = kind < plans ? plan_named("type1:t=%.17g", last)
                                       : plan_named("interval:at=%.17g,%.17g", first, last);
        }
        study_simulate(study, 1, each, NULL, random_bits(random));
    }
    return times_fit_in_doubles(study) ? study_fit(study) : NULL;
}

double *study_true_point(const struct study *study, const struct model *model)
{
    double *point = arena_doubles(study->arena, model->size);
    for (size_t c = 0; c < model->size; c++) {
        const struct design_column *column = model_column(model, c);
        point[c] = column->x ? study->truth.slope[column->slope] : study->truth.coordinate[column->parameter];
        for (size_t s = 0; !column->x && s < study->regression->slopes; s++)
            if (study->regression->slope[s].parameter == column->parameter)
                point[c] += study->truth.slope[s] *
                            model->centring->centre[model_centring_index(model, column->first_row, s)];
    }
    return point;
}

struct target study_target(const struct study *study, const struct fitted *fitted, const char *quantity,
                           const double *x)
{
    struct error error;
    struct quantity *parsed = arena_take(study->arena, 1, sizeof *parsed);
    struct targets targets = {0};
    require(quantity_parse_in(span_of(quantity), study->regression->law, study->regression, parsed, &error),
            &error);
    const struct wanted_conditions at = {parsed->contrast == CONTRAST_NONE ? 1 : 2, NULL, x};
    require(analysis_targets(&fitted->analysis, parsed, 1, &at, &targets, study->arena, &error), &error);
    return targets.of[0];
}

void study_print(const struct study *study)
{
    const struct steps *steps = study->covariates.steps;
    const struct conditions *table = &study->covariates.conditions;
    printf("# -d '%s' -x '%s'%s\n", study->law->name, study->terms->text, steps ? " --steps FILE, with" : "");
    for (size_t j = 0; steps && j < steps->table.count; j++)
        printf("%s#   %c %.17g %.17g\n", j ? "" : "#   profile from x\n", j < steps->first[1] ? 'a' : 'b',
               steps->from[j], steps->table.column->value[j]);
    printf("time status count upper entry %s z maker\n", steps ? "profile" : "x");
    for (size_t i = 0; i < study->sample.rows; i++) {
        const struct row row = sample_row(&study->sample, i);
        struct buffer values = {0};
        for (size_t j = 0; j < table->columns; j++) {
            buffer_puts(&values, " ");
            covariate_write(&values, &table->column[j], row.condition);
        }
        row_print(&row);
        printf("%s\n", buffer_text(&values));
        buffer_free(&values);
    }
}
