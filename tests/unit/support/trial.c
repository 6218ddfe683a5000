#include "trial.h"

#include "interval/profile/profile.h"
#include "model/stratum_loglik.h"
#include "num/logspace.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void require(bool holds, const struct error *error)
{
    if (holds)
        return;
    printf("cannot set up the test: %s\n", error->text);
    exit(EXIT_FAILURE);
}

struct law *law_named(const char *text)
{
    struct error error;
    struct law *law = law_new(span_of(text), &error);
    if (!law)
        error_prepend(&error, "%s: ", text);
    require(law, &error);
    return law;
}

struct plan *plan_named(const char *format, ...)
{
    char text[8192];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    struct error error;
    struct plan *plan = plan_new(span_of(text), &error);
    require(plan, &error);
    return plan;
}

struct member member_named(const struct law *law, const char *values)
{
    struct error error;
    struct values parsed;
    require(values_parse_all(law, span_of(values), &parsed, &error), &error);
    struct member member = {.law = law}; /* a study reads the coordinates that covariates add, as 0 */
    memcpy(member.coordinate, parsed.coordinate, law->parameters * sizeof(double));
    return member;
}

static double coordinate_at_random(enum parameter_kind kind, double time, double spread, double draw)
{
    switch (kind) {
    case PARAMETER_SHAPE:
    case PARAMETER_SKEW:
        return spread * draw;
    case PARAMETER_TIME:
        return log(time) + (0.5 + spread) * draw;
    case PARAMETER_SCALE:
    case PARAMETER_LOG_TIME:
        return log(time) + draw;
    case PARAMETER_RATE:
        return draw;
    case PARAMETER_ODDS:
        return 2 * spread * draw;
    default:
        return time * (2 + 3 * draw);
    }
}

static void shift_rates(struct member *member, double shift)
{
    for (size_t i = 0; i < member->law->parameters; i++)
        if (member->law->family->parameter[i].kind == PARAMETER_RATE ||
            member->law->family->parameter[i].kind == PARAMETER_ODDS)
            member->coordinate[i] += shift;
}

struct member member_at_random(const struct law *law, double time, double spread, struct random *random)
{
    struct member member = {.law = law};
    for (size_t i = 0; i < law->parameters; i++)
        member.coordinate[i] = coordinate_at_random(law->family->parameter[i].kind, time, spread,
                                                    2 * random_uniform(random) - 1);
    /* A rate may be per a power of time, which a trial shift reveals. */
    struct member shifted = member;
    shift_rates(&shifted, 30);
    const double moved = member_place(&shifted, 1) - member_place(&member, 1);
    shift_rates(&member, moved < 0 ? 30 * log(time) / moved : 0);
    return member;
}

double member_quantile(const struct member *member, double p)
{
    return law_time(member->law, member_place(member, -log1p(-p)));
}

struct experiment experiment_of_members(struct frame frame, const struct member *member,
                                        const struct cohort *cohort, size_t cohorts, struct arena *arena)
{
    static const struct cell cell[] = {{0, 0}, {1, 0}};
    struct life *life = arena_take(arena, frame.groups, sizeof *life);
    struct life_step *step = arena_take(arena, frame.groups, sizeof *step);
    for (size_t g = 0; g < frame.groups; g++) {
        step[g] = (struct life_step){-INFINITY, .member = member[g]};
        life[g] = (struct life){1, .step = &step[g]};
    }
    return (struct experiment){frame, cell, frame.groups, life, cohort, .cohorts = cohorts};
}

void sample_simulate(struct sample *sample, const struct member *member, const struct plan *plan,
                     double units, uint64_t key)
{
    struct error error;
    require(plan_suits(plan, units, NULL, &error), &error);
    struct arena arena = {0};
    const struct cohort cohort = {plan, NULL, 0, 1, &units};
    const struct experiment experiment =
        experiment_of_members((struct frame){1, .plan = plan}, member, &cohort, 1, &arena);
    experiment_run(&experiment, key, sample, &arena);
    arena_free(&arena);
}

void sample_simulate_systems(struct sample *sample, const struct member *member, const struct plan *plan,
                             const struct number_list *load, size_t systems, uint64_t key,
                             struct arena *arena)
{
    const double units = (double)load->count;
    struct cohort *cohort = arena_take(arena, systems, sizeof *cohort);
    struct system *system = arena_take(arena, systems, sizeof *system);
    for (size_t i = 0; i < systems; i++) {
        cohort[i] = (struct cohort){plan, load, 0, 1, &units};
        system[i] = (struct system){span_of(arena_printf(arena, "%zu", i + 1)), 0, load};
    }
    const struct experiment experiment = experiment_of_members(
        (struct frame){1, NULL, systems, system, plan, .covariates = NULL}, member, cohort, systems, arena);
    experiment_run(&experiment, key, sample, arena);
}

struct row row_watched(size_t way, double life, double early, double late)
{
    if (way == 0 || (way == 1 && life <= late))
        return row_at(life, STATUS_FAIL, 1);
    if (life > late || life <= early)
        return life > late ? row_at(late, STATUS_RIGHT, 1) : row_at(early, STATUS_LEFT, 1);
    struct row row = row_at(early, STATUS_INTERVAL, 1);
    row.upper = late;
    return row;
}

void sample_of_all_rows(struct sample *sample, const struct member *member, size_t units, bool late_entry,
                        uint64_t key)
{
    struct random random = random_start(key);
    sample_clear(sample);
    sample->frame = (struct frame){.groups = 1};
    for (size_t i = 0; i < units; i++) {
        const double gone = late_entry && i % 2 ? 0.5 * random_uniform(&random) : 0;
        const double life = random_uniform(&random), early = 0.6 * random_uniform(&random),
                     late = early + 0.39 * random_uniform(&random);
        struct row row = row_watched(i % 3, member_quantile(member, gone + (1 - gone) * life),
                                     member_quantile(member, gone + (1 - gone) * early),
                                     member_quantile(member, gone + (1 - gone) * late));
        row.entry = gone > 0 ? member_quantile(member, gone) : NO_ENTRY;
        sample_add(sample, &row);
    }
}

void sample_from_list(struct sample *sample, const char *name)
{
    char line[256];
    snprintf(line, sizeof line, "tests/data/%s", name);
    FILE *file = fopen(line, "r");
    require(file, &(struct error){.text = "no tests/data/ here; run from the top of the repository"});
    sample_clear(sample);
    sample->frame = (struct frame){.groups = 1, .plan = &plan_of_complete_sample};
    while (fgets(line, sizeof line, file))
        if (is_digit(line[0]))
            sample_add_plain(sample, strtod(line, NULL), STATUS_FAIL, 1);
    fclose(file);
}

void sample_rescale(struct sample *sample, double factor)
{
    for (size_t i = 0; i < sample->rows; i++) {
        struct row row = sample_row(sample, i);
        row.time *= factor;
        row.upper *= factor;
        row.entry *= factor;
        sample_set(sample, i, &row);
    }
}

static void print_time(double time)
{
    if (isfinite(time))
        printf(" %.17g", time);
    else
        printf(" NA");
}

void row_print(const struct row *row)
{
    printf("%.17g %s %.17g", row->time, status_name[row->status], row->count);
    print_time(row->status == STATUS_INTERVAL ? row->upper : NAN);
    print_time(row->entry);
}

void sample_print(const struct sample *sample)
{
    printf("%stime status count upper entry\n", sample->frame.systems ? "system " : "");
    for (size_t i = 0; i < sample->rows; i++) {
        const struct row row = sample_row(sample, i);
        if (sample->frame.systems)
            printf("%u ", row.system + 1);
        row_print(&row);
        printf("\n");
    }
}

struct fitted *fit_specified(const struct specification *specification, const struct sample *sample,
                             struct arena *arena)
{
    struct fitted *fitted = arena_take(arena, 1, sizeof *fitted);
    fitted->specification = *specification;
    struct error error;
    if (!analysis_init(&fitted->analysis, &fitted->specification, sample, arena, &error))
        abort();
    fitted->fit = fits_by_likelihood(&fitted->analysis, NEWTON_EXACT, NULL, arena);
    return fitted;
}

struct fitted *fit_sample(const struct law *law, const struct sample *sample, struct arena *arena)
{
    return fit_specified(&(struct specification){.law = law, .thorough = true}, sample, arena);
}

struct target target_named(const struct fitted *fitted, const char *quantity, struct arena *arena)
{
    struct error error;
    struct quantity *parsed = arena_take(arena, 1, sizeof *parsed);
    struct targets targets = {0};
    require(quantity_parse(span_of(quantity), fitted->specification.law, parsed, &error) &&
                analysis_targets(&fitted->analysis, parsed, 1, &(struct wanted_conditions){0}, &targets,
                                 arena, &error),
            &error);
    return targets.of[0];
}

struct result estimate_of(const struct fitted *fitted, const char *quantity, struct arena *arena)
{
    const struct target target = target_named(fitted, quantity, arena);
    return target_result(&target, fitted->fit, arena);
}

struct result profile_of(const struct fitted *fitted, const char *quantity, struct arena *arena)
{
    const struct confidence confidence = confidence_at(0.95, SIDE_TWO);
    const struct target target = target_named(fitted, quantity, arena);
    struct result result = target_result(&target, fitted->fit, arena);
    if (flag_has_estimate(result.flag))
        profile_interval(&fitted->fit[target.part], &target, &confidence, &result, arena);
    return result;
}

double loglik_at(const struct member *member, const struct sample *sample, struct arena *arena)
{
    const struct arena_mark mark = arena_mark(arena);
    struct jet jet;
    stratum_loglik(strata_of_sample(sample, member->law->whole_line, arena), member, VALUE_ONLY, &jet);
    arena_release(arena, mark);
    return jet_value(&jet);
}
