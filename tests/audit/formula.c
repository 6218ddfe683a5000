/* A family typed as a formula must give the built-in one's estimates, errors and limits. */
#include "audit.h"

#include "num/logspace.h"

/* As a user would type those whose own text uses more than the users' language. */
static const char *formula_of(const struct law *law)
{
    static const char *const typed[][2] = {
        {"epl", "sf:(1+beta*theta*t^alpha/(theta+beta))*exp(-beta*t^alpha)"},
        {"power-lindley", "sf:(1+beta*t^alpha/(1+beta))*exp(-beta*t^alpha)"},
        {"lindley2", "sf:(1+beta*theta*t/(theta+beta))*exp(-beta*t)"},
        {"lindley", "sf:(1+beta*t/(1+beta))*exp(-beta*t)"},
        {"exp2", NULL},
        {"gengamma", NULL},
        {"invgauss", "pdf:sqrt(shape/(2*pi*t^3))*exp(-shape*(t-mean)^2/(2*mean^2*t))"}};
    for (size_t i = 0; i < COUNT_OF(typed); i++)
        if (strcmp(law->name, typed[i][0]) == 0)
            return typed[i][1];
    return law->family->law;
}

static bool near(double a, double b, double unit)
{
    return a == b || fabs(a - b) <= 1e-4 * smaller(fabs(a), fabs(b)) + 1e-6 * unit + 1e-290;
}

static void compare_quantity(struct trial *trial, const struct fitted *typed, const char *name)
{
    const struct result a = profile_of(trial->fitted, name, trial->arena),
                        b = profile_of(typed, name, trial->arena);
    const double unit = trial->truth.law->whole_line ? a.se : 0;
    if (strcmp(name, "mean") == 0 &&
        a.upper > 1e150) /* a formula's is integrated over the times that doubles hold */
        return;
    if (a.flag == FLAG_OK && b.flag == FLAG_OK)
        trial_judge(trial,
                    near(a.estimate, b.estimate, unit) && near(a.se, b.se, unit) &&
                        near(a.lower, b.lower, unit) && near(a.upper, b.upper, unit),
                    "%s is %.9g (se %.9g; %.9g to %.9g), but typed %.9g (se %.9g; %.9g to %.9g)", name,
                    a.estimate, a.se, a.lower, a.upper, b.estimate, b.se, b.lower, b.upper);
}

static void compare(struct trial *trial)
{
    const struct law *law = trial->truth.law;
    const char *text = formula_of(law);
    if (!text || trial->fitted->fit->flag != FLAG_OK)
        return;
    if (law->parameters > 2 && random_below(&trial->random, 10) != 0) /* these take a hundred times as long */
        return;
    for (size_t i = 0; i < law->parameters; i++)
        if (law->parameter[i].range.link == LINK_IDENTITY)
            text = arena_printf(trial->arena, "%s;%s=-inf,inf", text, law->parameter[i].name);
    struct law *formula = law_named(text);
    const struct fitted *typed = fit_sample(formula, &trial->sample, trial->arena);
    for (int i = 0; i < 2; i++)
        compare_quantity(trial, typed, trial_quantity(trial));
    law_free(formula);
}

const struct comparison comparison_formula = {"formula", 1, .run = compare};
