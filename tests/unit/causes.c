/* The likelihood under causes and horizons, against its definition by GSL's quadrature, and its derivatives
 * against differences. */
#include "support/check.h"
#include "support/competing.h"

#include "model/life.h"
#include "num/logspace.h"

#include <gsl/gsl_integration.h>

struct unit {
    size_t lives;
    struct life life[MOST_COMPETING];
    uint32_t causes; /* whose hazards count */
    bool on_log_axis;
};

static double cumhaz(const struct unit *unit, double t)
{
    double sum = 0;
    for (size_t j = 0; j < unit->lives && t > -INFINITY; j++)
        sum += t < INFINITY ? life_cumhaz(&unit->life[j], t) : INFINITY;
    return sum;
}

static double density(const struct unit *unit, double t)
{
    double hazard = 0;
    for (size_t j = 0; j < unit->lives; j++)
        if ((unit->causes == ANY_CAUSE || unit->causes >> j & 1) &&
            (t > 0 || unit->life[j].step->member.law->whole_line))
            hazard += exp(life_log_hazard(&unit->life[j], t) - cumhaz(unit, t));
    return hazard;
}

static double along_axis(double x, void *context)
{
    const struct unit *unit = context;
    return unit->on_log_axis ? density(unit, exp(x)) * exp(x) : density(unit, x);
}

static double integral(struct unit *unit, double from, double to)
{
    for (const struct life *life = unit->life; life < unit->life + unit->lives; life++)
        for (size_t i = 0; i < life->steps; i++) {
            const struct member *member = &life->step->member;
            const double kink = i > 0 ? life->step[i].from
                                : member->law->threshold != NO_PARAMETER
                                    ? member->coordinate[member->law->threshold]
                                    : 0;
            if (kink > from && kink < to)
                return integral(unit, from, kink) + integral(unit, kink, to);
        }
    unit->on_log_axis = from >= 0;
    gsl_integration_workspace *workspace = gsl_integration_workspace_alloc(500);
    gsl_function function = {along_axis, unit};
    double value = NAN, error = 0;
    if (from == -INFINITY)
        gsl_integration_qagil(&function, to, 0, 1e-11, 500, workspace, &value, &error);
    else
        gsl_integration_qags(&function, from >= 0 ? log(larger(from, 1e-200)) : from,
                             from >= 0 ? log(to) : to, 0, 1e-11, 500, workspace, &value, &error);
    gsl_integration_workspace_free(workspace);
    return value;
}

static double by_definition(const struct competing *competing, const double *point, struct arena *arena)
{
    const struct model *model = &competing->analysis.model[competing->analysis.parts];
    double sum = 0;
    for (size_t i = 0; i < competing->sample.rows; i++) {
        const struct row row = sample_row(&competing->sample, i);
        struct equation whole, own;
        struct unit unit = {law_causes(model->law) ? model->law->parts : 1, .causes = row.causes};
        model_equation(model, point, row.group, &whole);
        for (size_t j = 0; j < unit.lives; j++)
            unit.life[j] =
                life_of(law_causes(model->law) && equation_of_cause(&whole, j, &own) ? &own : &whole,
                        row.condition, arena);
        const double beyond = exp(-cumhaz(&unit, row.horizon));
        sum += log(row.status == STATUS_FAIL    ? density(&unit, row.time)
                   : row.status == STATUS_RIGHT ? exp(-cumhaz(&unit, row.time)) - beyond
                                                : integral(&unit, row_earliest(&row), row_latest(&row)));
        sum -= log(exp(-cumhaz(&unit, row.entry)) - beyond);
    }
    return sum;
}

static void check_derivatives(const struct objective *objective, const double *point, double tolerance,
                              struct arena *arena)
{
    const size_t size = objective->size;
    const struct optimum here = optimum_new(size, arena);
    const double step = 1e-5,
                 height =
                     1 + fabs(objective->evaluate(objective->context, point, here.gradient, here.hessian));
    struct optimum side[] = {optimum_new(size, arena), optimum_new(size, arena)};
    for (size_t i = 0; i < size; i++) {
        for (int s = 0; s < 2; s++) {
            memcpy(side[s].point, point, size * sizeof *point);
            side[s].point[i] += s ? step : -step;
            side[s].value =
                objective->evaluate(objective->context, side[s].point, side[s].gradient, side[s].hessian);
        }
        CHECK_CLOSE(here.gradient[i] / height, (side[1].value - side[0].value) / (2 * step) / height, 1e-6);
        for (size_t j = 0; j < size; j++)
            CHECK_CLOSE(here.hessian[i * size + j] / height,
                        (side[1].gradient[j] - side[0].gradient[j]) / (2 * step) / height, tolerance);
    }
}

struct incidence {
    const struct model *model;
    struct target target;
};

static double incidence_at(const void *context, const double *point, double *gradient, double *hessian)
{
    const struct incidence *incidence = context;
    return target_jet(&incidence->target, incidence->model, point, gradient, hessian);
}

static void check_incidences(const struct competing *competing, const double *point, double tolerance,
                             struct arena *arena)
{
    const struct model *model = competing->analysis.model;
    struct unit unit = {.lives = model->law->parts};
    const struct member whole = model_at(model, point, 0);
    struct life_step step[MOST_COMPETING];
    for (size_t j = 0; j < unit.lives; j++) {
        step[j] = (struct life_step){-INFINITY, .member = member_part(&whole, j)};
        unit.life[j] = (struct life){1, .step = &step[j]};
    }
    double shares = 0;
    for (size_t j = 0; j < unit.lives; j++) {
        struct quantity share = quantity_named("share", 0, model->law),
                        by_median = quantity_named("incidence", member_quantile(&whole, 0.5), model->law);
        share.cause = by_median.cause = j;
        unit.causes = 1u << j;
        shares += logistic(quantity_coordinate(&share, &whole));
        CHECK_RELATIVE(logistic(quantity_coordinate(&by_median, &whole)),
                       integral(&unit, -INFINITY, by_median.argument), 1e-9);
        const struct incidence incidence = {model, {.quantity = &share}};
        if (j == 0)
            check_derivatives(&(struct objective){model->size, incidence_at, .context = &incidence}, point,
                              tolerance, arena);
    }
    CHECK_RELATIVE(shares, 1, 1e-12);
}

static size_t check(struct competing_outline outline, uint64_t key, struct arena *arena)
{
    struct random random = random_start(key);
    struct competing competing = {0};
    const bool is_drawn = competing_draw(&competing, &outline, &random, arena);
    if (is_drawn) {
        const struct model *model = &competing.analysis.model[competing.analysis.parts];
        double *point = competing_true_point(&competing, arena);
        for (size_t c = 0; c < model->size; c++)
            point[c] += model_column(model, c)->x ? 0.3 * random_uniform(&random) : 0;
        const double tolerance = law_has_moving_end(model->law) ? 1e-3 : 2e-5; /* both are then differences */
        const struct objective objective = model_objective(model);
        CHECK_RELATIVE(model_loglik(model, point, NULL, NULL), by_definition(&competing, point, arena), 1e-9);
        check_derivatives(&objective, point, tolerance, arena);
        if (outline.causes && !outline.terms && outline.groups == 1)
            check_incidences(&competing, point, tolerance, arena);
    }
    competing_free(&competing);
    arena_reset(arena);
    return is_drawn;
}

int main(void)
{
    static const struct {
        const char *family[MOST_COMPETING], *terms, *steps, *common;
    } trial[] = {
        {{"weibull", "weibull"}, NULL, NULL, NULL},
        {{"lognormal", "exp", "gamma"}, NULL, NULL, NULL},
        {{"normal", "sev"}, NULL, NULL, NULL},
        {{"exp2", "weibull"}, NULL, NULL, NULL},
        {{"weibull", "loglogistic"}, NULL, NULL, "shape"},
        {{"weibull", "lognormal"}, "x", NULL, NULL},
        {{"weibull", "exp", "weibull"}, "x", NULL, "scale~x,shape"},
        {{"ge", "lomax"}, "hazard~x", NULL, NULL},
        {{"weibull", "exp"}, "x", "from=0,2,5,x=0,1,2", NULL},
        {{"lognormal", "weibull"}, "hazard~x", "from=0,3,x=0,1", NULL},
        {{"weibull"}, NULL, NULL, NULL},
        {{"lognormal"}, "x", NULL, NULL},
        {{"weibull"}, "x", "from=0,3,x=0,1", NULL},
    };
    checks_begin();
    struct arena arena = {0};
    for (size_t i = 0; i < COUNT_OF(trial); i++) {
        struct law *law[MOST_COMPETING] = {NULL};
        struct competing_outline outline = {.units = 12,
                                            .masked = 0.3,
                                            .inspected = 0.5,
                                            .late_entry = 0.3,
                                            .truncated = 0.3,
                                            trial[i].terms,
                                            trial[i].steps,
                                            trial[i].common};
        size_t lives = 0, drawn = 0;
        for (; lives < MOST_COMPETING && trial[i].family[lives]; lives++)
            outline.law[lives] = law[lives] = law_named(trial[i].family[lives]);
        outline.causes = lives > 1 ? lives : 0;
        for (uint64_t seed = 0; seed < 40 && drawn < 2; seed++) {
            checks_about("trial %zu, seed %ju", i, (uintmax_t)seed);
            outline.groups = 1 + drawn;
            outline.masked = law[0]->threshold == NO_PARAMETER ? outline.masked : 0;
            drawn += check(outline, random_key(i, seed), &arena);
        }
        CHECK(drawn == 2);
        while (lives > 0)
            law_free(law[--lives]);
    }
    arena_free(&arena);
    return checks_end();
}
