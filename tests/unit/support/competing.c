#include "competing.h"

#include "io/read/condition_table.h"
#include "num/logspace.h"
#include "num/vector.h"

#include <stdio.h>

static const struct span label[MOST_COMPETING] = {{"a", 1}, {"b", 1}, {"c", 1}};

static double least_quantile(const struct competing *competing, size_t lives, double p)
{
    double least = INFINITY;
    for (size_t j = 0; j < lives; j++)
        least = smaller(least, member_quantile(&competing->truth[j], p));
    return least;
}

/* False for a unit that truncation hides. */
static bool draw_row(const struct competing *competing, const struct competing_outline *outline,
                     struct row *row, struct random *random)
{
    const size_t lives = outline->causes ? outline->causes : 1;
    double life = INFINITY;
    uint32_t causes = ANY_CAUSE;
    for (size_t j = 0; j < lives; j++) {
        const double own = member_quantile(&competing->truth[j], random_uniform(random));
        causes = own < life ? 1u << j : causes;
        life = smaller(life, own);
    }
    if (random_uniform(random) < outline->masked)
        causes |= random_below(random, 2) ? 1u << random_below(random, lives) : (1u << lives) - 1;
    const double visit = (double)random_below(random, 3) / 10,
                 entry = random_uniform(random) < outline->late_entry ? least_quantile(competing, lives, 0.05)
                                                                      : NO_ENTRY,
                 horizon = random_uniform(random) < outline->truncated
                               ? least_quantile(competing, lives, 0.75 + visit)
                               : NO_HORIZON;
    *row = row_watched(random_uniform(random) < outline->inspected ? 2 : 1, life,
                       least_quantile(competing, lives, 0.15 + visit),
                       least_quantile(competing, lives, 0.5 + visit));
    row->entry = entry;
    row->horizon = horizon;
    row->causes = row->status == STATUS_RIGHT || !outline->causes
                      ? ANY_CAUSE
                      : frame_cause_set(&competing->sample.frame, causes);
    return life > entry && life <= horizon;
}

static void set_covariates(struct competing *competing, const struct competing_outline *outline,
                           struct arena *arena)
{
    static const double level[] = {0, 1, 2};
    static const struct covariate x = {{"x", 1}, .value = level};
    struct error error;
    competing->terms = terms_new(span_of(outline->terms), &error);
    require(competing->terms, &error);
    competing->covariates =
        (struct covariates){{outline->steps ? 1 : COUNT_OF(level), !outline->steps, &x},
                            competing->terms,
                            .steps = outline->steps ? steps_read(outline->steps, arena, &error) : NULL};
    require(covariates_derive(&competing->covariates, &(size_t){0}, arena, &error), &error);
    competing->sample.frame.covariates = &competing->covariates;
}

bool competing_draw(struct competing *competing, const struct competing_outline *outline,
                    struct random *random, struct arena *arena)
{
    struct frame *frame = &competing->sample.frame;
    *frame = (struct frame){outline->groups, .causes = outline->causes, .cause_label = label};
    for (size_t j = 0; j == 0 || j < outline->causes; j++)
        competing->truth[j] = member_at_random(outline->law[j], 10, 1, random);
    if (outline->terms)
        set_covariates(competing, outline, arena);
    for (size_t tries = 0; competing->sample.rows < outline->units; tries++) {
        struct row row;
        if (tries > 100 * outline->units)
            return false;
        if (!draw_row(competing, outline, &row, random))
            continue;
        row.group = (uint32_t)(competing->sample.rows % outline->groups);
        row.condition =
            outline->terms && !outline->steps ? (uint32_t)(competing->sample.rows / outline->groups % 3) : 0;
        sample_add(&competing->sample, &row);
    }
    for (size_t j = 0; j < outline->causes; j++)
        if (!outline->law[j]->whole_line && vector_min(competing->sample.time, competing->sample.rows) <= 0)
            return false;
    struct error error;
    competing->options.common = outline->common;
    competing->requests = (struct requests){&competing->options, OWN_QUANTITIES, .arena = arena};
    const struct law *law = outline->causes
                                ? requests_law_of_causes(&competing->requests, outline->law, frame, &error)
                                : outline->law[0];
    const struct request *request = requests_find(&competing->requests, law, frame->covariates, &error);
    return request &&
           analysis_init(&competing->analysis, &request->specification, &competing->sample, arena, &error);
}

void competing_free(struct competing *competing)
{
    requests_free(&competing->requests);
    terms_free(competing->terms);
    sample_free(&competing->sample);
}

double *competing_true_point(const struct competing *competing, struct arena *arena)
{
    const struct model *model = &competing->analysis.model[competing->analysis.parts];
    double *point = arena_doubles(arena, model->size);
    for (size_t c = 0; c < model->size; c++) {
        const size_t parameter = model_column(model, c)->parameter,
                     cause = law_causes(model->law) ? law_part_of(model->law, parameter) : 0;
        point[c] =
            model_column(model, c)->x
                ? 0
                : competing->truth[cause].coordinate[parameter - (cause ? model->law->part[cause].first : 0)];
    }
    return point;
}

void competing_print(const struct competing *competing)
{
    printf("time status upper entry horizon group x cause\n");
    for (size_t i = 0; i < competing->sample.rows; i++) {
        const struct row row = sample_row(&competing->sample, i);
        printf("%.17g %s %.17g %.17g %.17g %u %u ", row.time, status_name[row.status], row.upper,
               row.entry == NO_ENTRY ? NAN : row.entry, row.horizon, row.group, row.condition);
        for (size_t j = 0; j < MOST_COMPETING; j++)
            if (row.causes >> j & 1)
                printf("%s%s", label[j].text, row.causes >> (j + 1) ? "|" : "");
        printf("%s\n", row.causes ? "" : "NA");
    }
}
