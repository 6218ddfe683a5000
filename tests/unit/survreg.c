/* Regressions against R's survreg, whose answers are stored. tests/data/survreg.R makes the same samples. */
#include "support/check.h"
#include "support/study.h"

#include <stdio.h>
#include <stdlib.h>

enum { DESIGNS = 150, MOST_ROWS = 100 };

static double uniform(uint64_t *state)
{
    *state = 16807 * *state % 2147483647;
    return (double)*state / 2147483647;
}

static struct row draw_row(size_t design, size_t i, uint64_t *state, double (*column)[MOST_ROWS])
{
    static const double origin[] = {1, 1990, 5e9, 400, 1e-6}, width[] = {1, 30, 1e9, 100, 1e-6};
    double u[6];
    for (size_t j = 0; j < COUNT_OF(u); j++)
        u[j] = uniform(state);
    column[0][i] = origin[design % 5] + width[design % 5] * u[0];
    column[1][i] = 4 * u[1] - 1;
    column[2][i] = (double)(i % 3);
    const double time = pow(10, (double)(design % 8) - 2),
                 life = time * exp(u[0] - 0.8 * u[1] + 0.3 * column[2][i]) * pow(-log(u[2]), 0.6),
                 early = time * (0.3 + u[3]), late = time * (1.5 + 2 * u[3]),
                 way = floor(u[4] * (double)(design % 4 + 1));
    const bool is_inspected = way == 3 || (way == 2 && life <= early);
    struct row row = row_watched(design % 4 == 0 ? 0 : is_inspected ? 2 : 1, life, early, late);
    row.count = design % 2 ? 1 + floor(4 * u[5]) : 1;
    row.condition = (uint32_t)i;
    return row;
}

static struct result result_of(const struct study *study, const struct fitted *fitted, const char *name)
{
    const struct target target = study_target(study, fitted, name, NULL);
    const struct result result = target_result(&target, fitted->fit, study->arena);
    CHECK(result.flag == FLAG_OK);
    return result;
}

static void compare(double estimate, double se, char **stored)
{
    const double their_estimate = strtod(*stored, stored), their_se = strtod(*stored, stored);
    CHECK_CLOSE(estimate / their_se, their_estimate / their_se, 1e-6);
    CHECK_RELATIVE(se, their_se, 1e-6);
}

static void check_design(size_t design, uint64_t *state, char *stored, struct arena *arena)
{
    static const char *const family[] = {"weibull", "lognormal", "loglogistic"},
                             *const terms[] = {
                                 "x", "x+z", "maker", "x+maker", "1/x+z+maker", "x+maker+x*maker", "z+z^2"};
    checks_about("design %zu, %s, %s", design, family[design % 3], terms[design % 7]);
    const size_t rows = 24 + design % 11 * 6;
    double value[3][MOST_ROWS];
    const struct covariate column[] = {{span_of("x"), .value = value[0]},
                                       {span_of("z"), .value = value[1]},
                                       factor_column("maker", value[2], 3)};
    struct law *law = law_named(family[design % 3]);
    struct study study = {law, .covariates = {.conditions = {rows, COUNT_OF(column), column}},
                          .arena = arena};
    for (size_t i = 0; i < rows; i++) {
        const struct row row = draw_row(design, i, state, value);
        sample_add(&study.sample, &row);
    }
    const struct fitted *fitted = study_set_terms(&study, terms[design % 7]) ? study_fit(&study) : NULL;
    if (CHECK(fitted) && fitted) {
        CHECK_CLOSE(fitted->fit->loglik, strtod(stored, &stored), 1e-9);
        const struct regression *regression = study.regression;
        for (size_t i = 0; i <= regression->slopes; i++) {
            const struct result result = result_of(
                &study, fitted,
                (i ? regression->slope[i - 1].named : regression->intercept[law->usual_target]).name);
            compare(result.estimate, result.se, &stored);
        }
        const bool is_sd = law->usual_target == 0;
        const struct result spread = result_of(&study, fitted, is_sd ? "sdlog" : "shape");
        compare((is_sd ? 1 : -1) * log(spread.estimate), spread.se / spread.estimate, &stored);
        CHECK(*stored == '\n');
    }
    study_free(&study);
    law_free(law);
}

int main(void)
{
    checks_begin();
    FILE *file = fopen("tests/data/survreg.txt", "r");
    require(file, &(struct error){.text = "no tests/data/ here; run from the top of the repository"});
    struct arena arena = {0};
    uint64_t state = 1;
    size_t design = 0;
    for (char line[512]; fgets(line, sizeof line, file); arena_reset(&arena))
        if (line[0] != '#')
            check_design(design++, &state, line, &arena);
    CHECK(design == DESIGNS);
    fclose(file);
    arena_free(&arena);
    return checks_end();
}
