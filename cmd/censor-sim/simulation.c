#include "simulation.h"

#include "cli/sample_pipeline.h"
#include "law/parameter_values.h"

#include "plan/simulate.h"

struct simulation {
    struct experiment experiment;
    struct sample_text text;
    struct rep_range reps;
    uint64_t next, key;
};

struct replicate {
    uint64_t rep;
    struct sample sample;
};

static bool check_counts(const struct sim_options *options, struct error *error)
{
    const size_t groups = options->units.count, models = options->parameters.count;
    if (!options->family.name || models == 0 || groups == 0)
        return bad_usage(error, "%s is missing; write as in -d weibull -p shape=2,scale=5 -n 50",
                         !options->family.name ? "-d"
                         : models == 0         ? "-p"
                                               : "-n");
    if (groups > MAX_GROUPS)
        return bad_usage(error, "-n gives more than the limit of 1,000 groups");
    if (models > 1 && models != groups)
        return bad_usage(
            error, "-p is given %zu times for %zu group%s; give it once for each size in -n, as in -n 39,27",
            models, groups, groups == 1 ? "" : "s");
    const double total = number_list_sum(&options->units) * (double)(options->systems ? options->systems : 1);
    return total <= MAX_ROWS ||
           bad_usage(error, "%.0f units are more than the limit of 10^8 in a sample", total);
}

static const char *model_text(const struct sim_options *options, const struct law *law, struct arena *arena)
{
    struct buffer text = {0};
    buffer_puts(&text, law->name);
    for (size_t g = 0; g < options->units.count; g++) {
        buffer_put(&text, ' ');
        for (const char *at = options->parameters.of[options->parameters.count > 1 ? g : 0]; *at; at++)
            if (!is_blank(*at))
                buffer_put(&text, *at);
    }
    const char *kept = span_kept(buffer_span(&text), arena).text;
    buffer_free(&text);
    return kept;
}

/* Each group has its own coefficients, which are the values of -p. */
static bool read_law(const struct sim_options *options, const struct law *law, struct experiment *experiment,
                     struct arena *arena, struct error *error)
{
    const struct specification specification = {.law = law};
    const struct model model =
        model_new(&specification, design_of_groups(&specification, options->units.count, arena), NULL, arena);
    double *point = arena_doubles(arena, model.size);
    struct values values = {0};
    for (size_t g = 0; g < model.strata; g++) {
        if (g < options->parameters.count &&
            !values_parse_all(law, span_of(options->parameters.of[g]), &values, error)) {
            error_prepend(error, "-p: ");
            return false;
        }
        for (size_t i = 0; i < law->parameters; i++)
            point[model_coefficient(&model, g, i)] = values.coordinate[i];
    }
    experiment_set_law(experiment, &model, point, arena);
    return true;
}

static struct span numbered(size_t number, struct arena *arena)
{
    char text[NUMBER_ROOM];
    return span_kept(span_between(text, number_write_whole(text, number)), arena);
}

/* Each group has its own systems, and each system runs the plan by itself. */
static bool form_systems(const struct sim_options *options, struct experiment *experiment,
                         struct arena *arena, struct error *error)
{
    struct frame *frame = &experiment->frame;
    const struct number_list *load = options->load.count ? &options->load : NULL;
    const size_t each = options->systems ? options->systems : 1, count = each * frame->groups;
    struct system *system = arena_take(arena, count, sizeof *system);
    struct cohort *cohort = arena_take(arena, count, sizeof *cohort);
    for (size_t i = 0; i < count; i++) {
        const size_t group = i / each;
        if (i % each == 0 && !plan_suits(frame->plan, options->units.item[group], load, error))
            return false;
        system[i] =
            (struct system){options->systems ? numbered(i % each + 1, arena) : span_of(""), group, load};
        cohort[i] = (struct cohort){frame->plan, load, group, 1, &options->units.item[group]};
    }
    frame->system = system;
    frame->systems = experiment->cohorts = count;
    experiment->cohort = cohort;
    return true;
}

static bool set_up(const struct sim_options *options, const struct law *law, const struct plan *plan,
                   struct experiment *experiment, struct arena *arena, struct error *error)
{
    const size_t groups = options->units.count;
    struct span *label = arena_take(arena, groups, sizeof *label);
    for (size_t g = 0; g < groups; g++)
        label[g] = numbered(g + 1, arena);
    struct cohort *pooled = arena_take(arena, 1, sizeof *pooled);
    *pooled = (struct cohort){plan, NULL, 0, groups, options->units.item};
    *experiment = (struct experiment){{groups, groups > 1 ? label : NULL, .plan = plan}, NULL, pooled, 1};
    if (!read_law(options, law, experiment, arena, error) ||
        (!law->whole_line && !plan_has_positive_times(plan, error)))
        return false;
    return options->systems || options->load.count
               ? form_systems(options, experiment, arena, error)
               : plan_suits(plan, number_list_sum(&options->units), NULL, error);
}

static enum reading take(void *context, void *item, struct error *error)
{
    (void)error;
    struct simulation *simulation = context;
    if (simulation->next > simulation->reps.last)
        return READ_END;
    ((struct replicate *)item)->rep = simulation->next++;
    return READ_ONE;
}

static bool work(const void *context, void *coefficient, struct job *job)
{
    const struct simulation *simulation = context;
    struct replicate *item = coefficient;
    struct sample_text text = simulation->text;
    text.sample = &item->sample;
    text.rep = item->rep;
    if (!text.has_rep)
        job_is_lone(job);
    experiment_run(&simulation->experiment, random_key(simulation->key, text.has_rep ? item->rep : 1),
                   &item->sample, job->arena);

    return job_write_sample(job, &text);
}

static void release(void *item)
{
    sample_free(&((struct replicate *)item)->sample);
}

static double fraction(const void *context)
{
    const struct simulation *simulation = context;
    return (double)(simulation->next - simulation->reps.first) /
           (double)(simulation->reps.last - simulation->reps.first + 1);
}

static bool simulate(struct run *run, struct sim_options *options, const struct law *law,
                     const struct plan *plan)
{
    struct simulation simulation = {.reps = options->reps, .next = options->reps.first};
    if (!set_up(options, law, plan, &simulation.experiment, &run->arena, &run->error))
        return false;
    seed_settle(&options->seed, run);
    simulation.key = random_key(options->seed.value, RANDOM_SIM);
    simulation.text = (struct sample_text){.has_rep = options->reps.first > 0,
                                           .model = model_text(options, law, &run->arena),
                                           .seed = options->seed.text,
                                           .names_plan = true,
                                           .repeats = true};
    return pipeline_run(
        run, &(struct pipeline){&simulation, sizeof(struct replicate), take, work, release, fraction});
}

bool sim_run(struct run *run, struct sim_options *options)
{
    struct error *error = &run->error;
    struct law *law =
        options->family.name ? law_with_ranges(options->family.name, &options->family.ranges, run) : NULL;
    struct plan *plan = (law || !options->family.name) && check_counts(options, error)
                            ? plan_new(span_of(options->scheme), error)
                            : NULL;
    const bool good = law && plan && simulate(run, options, law, plan);
    plan_free(plan);
    law_free(law);
    return good;
}
