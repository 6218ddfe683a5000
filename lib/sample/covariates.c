#include "sample/covariates.h"

#include "base/buffer.h"
#include "base/number_list.h"
#include "expr/program.h"

#include <math.h>

/* The level that a label names, even if it spells the number another way; the number of levels if none. */
static size_t level_like(const struct covariate *known, const struct covariate *other, size_t condition)
{
    size_t same_number = known->levels;
    for (size_t level = 0; level < known->levels; level++) {
        if (other->label && span_equal(known->label[level], other->label[(size_t)other->value[condition]]))
            return level;
        if (known->number[level] == covariate_number(other, condition))
            same_number = level;
    }
    return same_number;
}

static bool unknown_level(const struct covariate *known, const struct covariate *other, size_t condition,
                          const char *where, struct error *error)
{
    struct buffer value = {0};
    covariate_write(&value, other, condition);
    error_set(error, EXIT_USAGE, "%.*s is '%.60s', but %s only", SPAN_SHOWN(known->name), buffer_text(&value),
              where);
    for (size_t level = 0; level < known->levels && level < 20; level++)
        error_append(error, "%s %.*s", level ? "," : ":", SPAN_SHOWN(known->label[level]));
    buffer_free(&value);
    return false;
}

/* Lists the stages of each condition, with the step and the condition that each belongs to. */
static bool lay_out_stages(struct covariates *covariates, size_t *source[2], size_t *faulty,
                           struct arena *arena, struct error *error)
{
    const struct steps *steps = covariates->steps;
    const struct conditions *own = &covariates->conditions;
    const size_t column = conditions_find(own, span_of("profile"));
    if (steps->profile.label && column == NO_COVARIATE)
        return bad_usage(error, "the steps have profiles, so each condition needs its 'profile'");
    size_t *first = arena_zeroed(arena, own->count + 1, sizeof *first),
           *profile = arena_zeroed(arena, own->count, sizeof *profile);
    for (size_t c = 0; c < own->count; c++) {
        if (steps->profile.label &&
            (profile[c] = level_like(&steps->profile, &own->column[column], c)) == steps->profile.levels) {
            *faulty = c;
            return unknown_level(&steps->profile, &own->column[column], c, "the steps have", error);
        }
        first[c + 1] = first[c] + steps->first[profile[c] + 1] - steps->first[profile[c]];
    }
    const size_t stages = covariates->stages.count = first[own->count];
    if (stages > MAX_ROWS)
        return bad_data(error, "the conditions times the steps are more than the limit of 10^8");
    double *from = arena_doubles(arena, stages);
    for (int i = 0; i < 2; i++)
        source[i] = arena_take(arena, stages, sizeof **source);
    for (size_t c = 0; c < own->count; c++)
        for (size_t stage = first[c]; stage < first[c + 1]; stage++) {
            source[0][stage] = c;
            source[1][stage] = steps->first[profile[c]] + stage - first[c];
            from[stage] = steps->from[source[1][stage]];
        }
    covariates->first_stage = first;
    covariates->from = from;
    return true;
}

static bool missing_column(const struct term_column *wanted, struct error *error)
{
    if (wanted->as_formula)
        return bad_usage(error, "the term '%.*s' is no column, nor a %s", SPAN_SHOWN(wanted->name),
                         wanted->as_formula);
    return bad_usage(error, "no value is given for %.*s, which the terms read", SPAN_SHOWN(wanted->name));
}

/* A column that the steps have is theirs. */
static bool gather_columns(struct covariates *covariates, size_t *const source[2], struct arena *arena,
                           struct error *error)
{
    const struct terms *terms = covariates->terms;
    struct covariate *column = arena_take(arena, terms->columns, sizeof *column);
    bool reads_steps = false;
    for (size_t i = 0; i < terms->columns; i++) {
        const struct span name = terms->column[i].name;
        const bool is_stepped =
            covariates->steps && conditions_find(&covariates->steps->table, name) != NO_COVARIATE;
        const struct conditions *table = is_stepped ? &covariates->steps->table : &covariates->conditions;
        if (conditions_find(table, name) == NO_COVARIATE)
            return missing_column(&terms->column[i], error);
        column[i] = table->column[conditions_find(table, name)];
        reads_steps = reads_steps || is_stepped;
        if (!covariates->steps)
            continue;
        double *value = arena_doubles(arena, covariates->stages.count);
        for (size_t stage = 0; stage < covariates->stages.count; stage++)
            value[stage] = column[i].value[source[is_stepped][stage]];
        column[i].value = value;
    }
    covariates->stages.columns = terms->columns;
    covariates->stages.column = column;
    return reads_steps || !covariates->steps ||
           bad_usage(error, "no term reads a column of the steps, such as %.*s; add it to -x",
                     SPAN_SHOWN(covariates->steps->table.column->name));
}

static double multiplicand_at(const struct multiplicand *own, const struct covariate *column, size_t stage)
{
    double input[MAX_TERM_COLUMNS], value = 0;
    for (size_t i = 0; i < own->columns; i++)
        value = input[i] = covariate_number(&column[own->column[i]], stage);
    if (own->formula)
        program_run(own->formula, input, 0, 0, &value);
    return value;
}

static double regressor_at(const struct regressor *regressor, const struct covariate *column, size_t stage)
{
    double product = 1;
    for (size_t i = 0; i < regressor->term->multiplicands; i++) {
        const struct multiplicand *own = &regressor->term->multiplicand[i];
        product *= regressor->level[i] ? column[*own->column].value[stage] == (double)regressor->level[i]
                                       : multiplicand_at(own, column, stage);
    }
    return product;
}

static bool has_no_value(const struct regression_term *term, const struct covariate *column, size_t stage,
                         struct error *error)
{
    struct buffer where = {0};
    for (const struct multiplicand *own = term->multiplicand; own < term->multiplicand + term->multiplicands;
         own++)
        for (size_t i = 0; i < own->columns; i++) {
            buffer_printf(&where, "%s%.*s is ", where.length ? " and " : " where ",
                          SPAN_SHOWN(column[own->column[i]].name));
            covariate_write(&where, &column[own->column[i]], stage);
        }
    error_set(error, EXIT_DATA, "the term %.*s has no finite value%.300s; mend the value, or the term",
              SPAN_SHOWN(term->name), buffer_text(&where));
    buffer_free(&where);
    return false;
}

static bool evaluate(struct regressor *regressor, const struct conditions *stages, size_t *faulty,
                     struct arena *arena, struct error *error)
{
    const struct multiplicand *first = regressor->term->multiplicand;
    if (regressor->term->multiplicands == 1 && !first->formula && !stages->column[*first->column].label) {
        regressor->x = stages->column[*first->column].value;
        return true;
    }
    double *x = arena_doubles(arena, stages->count);
    regressor->x = x;
    for (size_t stage = 0; stage < stages->count; stage++)
        if (!isfinite(x[stage] = regressor_at(regressor, stages->column, stage))) {
            *faulty = stage;
            return has_no_value(regressor->term, stages->column, stage, error);
        }
    return true;
}

/* Sets each factor to its second level, which is the first to have a coefficient. */
static bool first_levels(const struct regression_term *term, const struct covariate *columns, size_t *level,
                         struct error *error)
{
    for (size_t i = 0; i < term->multiplicands; i++) {
        const struct multiplicand *own = &term->multiplicand[i];
        const struct covariate *column = &columns[*own->column];
        const struct span word = own->formula ? (struct span){0} : covariate_word(column);
        if (word.text && !own->is_factor && covariate_numeral(column).text)
            return bad_data(error,
                            "%.*s mixes numbers such as %.*s with words such as '%.*s'; mend it, or write "
                            "factor(%.*s) if all are labels",
                            SPAN_SHOWN(column->name), SPAN_SHOWN(covariate_numeral(column)), SPAN_SHOWN(word),
                            SPAN_SHOWN(column->name));
        level[i] = own->is_factor || word.text;
        if (level[i] && column->levels < 2)
            return bad_data(error, "the term %.*s is constant, as %.*s is always %.*s; leave it out",
                            SPAN_SHOWN(term->name), SPAN_SHOWN(column->name), SPAN_SHOWN(column->label[0]));
    }
    return true;
}

static bool next_levels(const struct regression_term *term, const struct covariate *columns, size_t *level)
{
    for (size_t i = 0; i < term->multiplicands; i++) {
        if (level[i] && ++level[i] < columns[*term->multiplicand[i].column].levels)
            return true;
        level[i] = level[i] > 0;
    }
    return false;
}

static struct regressor regressor_of(const struct regression_term *term, const struct covariate *columns,
                                     const size_t *level, struct arena *arena)
{
    const size_t bytes = term->multiplicands * sizeof *level;
    struct regressor regressor = {term, term->name, memcpy(arena_take(arena, bytes, 1), level, bytes), true,
                                  NULL};
    for (size_t i = 0; i < term->multiplicands; i++) {
        regressor.is_indicator = regressor.is_indicator && level[i];
        if (!level[i])
            continue;
        const struct span label = columns[*term->multiplicand[i].column].label[level[i]];
        regressor.name = span_of(arena_printf(arena, "%.*s.%.*s", (int)regressor.name.length,
                                              regressor.name.text, (int)label.length, label.text));
    }
    return regressor;
}

static bool list_regressors(struct covariates *covariates, struct regressor *regressor, struct arena *arena,
                            struct error *error)
{
    const struct terms *terms = covariates->terms;
    for (const struct regression_term *term = terms->of; term < terms->of + terms->count; term++) {
        size_t *level = arena_take(arena, term->multiplicands, sizeof *level);
        if (!first_levels(term, covariates->stages.column, level, error))
            return false;
        do {
            if (covariates->regressors == MAX_COEFFICIENTS)
                return bad_data(error,
                                "the term %.*s takes the model past the limit of %d coefficients; is it a "
                                "factor with too many levels?",
                                SPAN_SHOWN(term->name), MAX_COEFFICIENTS);
            regressor[covariates->regressors++] = regressor_of(term, covariates->stages.column, level, arena);
        } while (next_levels(term, covariates->stages.column, level));
    }
    return true;
}

bool covariates_derive(struct covariates *covariates, size_t *faulty, struct arena *arena,
                       struct error *error)
{
    size_t *source[2] = {NULL, NULL}, stage = NO_CONDITION;
    *faulty = NO_CONDITION;
    covariates->stages.count = covariates->conditions.count;
    if (!covariates->terms)
        return !covariates->steps ||
               bad_usage(error, "steps need terms that read their columns; give those with -x");
    struct regressor *regressor = arena_take(arena, MAX_COEFFICIENTS, sizeof *regressor);
    covariates->regressor = regressor;
    bool good = (!covariates->steps || lay_out_stages(covariates, source, faulty, arena, error)) &&
                gather_columns(covariates, source, arena, error) &&
                list_regressors(covariates, regressor, arena, error);
    for (size_t i = 0; good && i < covariates->regressors; i++)
        good = evaluate(&regressor[i], &covariates->stages, &stage, arena, error);
    if (stage != NO_CONDITION)
        *faulty = source[0] ? source[0][stage] : stage;
    return good;
}

static bool is_used_as_factor(const struct covariates *covariates, size_t column)
{
    for (const struct regressor *own = covariates->regressor;
         own < covariates->regressor + covariates->regressors; own++)
        for (size_t i = 0; i < own->term->multiplicands; i++)
            if (own->level[i] && *own->term->multiplicand[i].column == column)
                return true;
    return false;
}

/* A factor's levels are numbered as the sample's are. */
static bool align_column(const struct covariates *covariates, size_t i, const struct conditions *at,
                         struct covariate *aligned, size_t *faulty, struct arena *arena, struct error *error)
{
    const struct covariate *known = &covariates->stages.column[i];
    const size_t found = conditions_find(at, known->name);
    if (found == NO_COVARIATE)
        return missing_column(&(struct term_column){.name = known->name}, error);
    *aligned = at->column[found];
    if (!is_used_as_factor(covariates, i))
        return true;
    double *level = arena_doubles(arena, at->count);
    for (size_t c = 0; c < at->count; c++)
        if ((level[c] = (double)level_like(known, aligned, c)) == (double)known->levels)
            return unknown_level(known, aligned, *faulty = c, "the sample has", error);
    *aligned = *known;
    aligned->value = level;
    return true;
}

const double *covariates_at(const struct covariates *covariates, const struct conditions *at, size_t *faulty,
                            struct arena *arena, struct error *error)
{
    const size_t regressors = covariates->regressors;
    struct covariate *column = arena_take(arena, covariates->stages.columns, sizeof *column);
    for (size_t i = 0; i < covariates->stages.columns; i++)
        if (!align_column(covariates, i, at, &column[i], faulty, arena, error))
            return NULL;
    double *x = arena_doubles(arena, at->count * regressors);
    for (size_t c = 0; c < at->count; c++)
        for (size_t i = 0; i < regressors; i++)
            if (!isfinite(x[c * regressors + i] = regressor_at(&covariates->regressor[i], column, c))) {
                has_no_value(covariates->regressor[i].term, column, *faulty = c, error);
                error->status = EXIT_USAGE;
                return NULL;
            }
    return x;
}

const double *stage_regressors(const struct covariates *covariates, size_t stage, struct arena *arena)
{
    double *x = arena_doubles(arena, covariates->regressors);
    for (size_t i = 0; i < covariates->regressors; i++)
        x[i] = covariates->regressor[i].x[stage];
    return x;
}

struct conditions covariates_in_use(const struct covariates *covariates, struct arena *arena)
{
    const struct conditions *all = &covariates->conditions;
    const struct steps *steps = covariates->steps;
    struct covariate *column = arena_take(arena, all->columns, sizeof *column);
    struct conditions used = {all->count, 0, column};
    for (size_t i = 0; i < all->columns; i++) {
        const struct span name = all->column[i].name;
        const bool is_read = conditions_find(&covariates->stages, name) != NO_COVARIATE &&
                             !(steps && conditions_find(&steps->table, name) != NO_COVARIATE);
        if (is_read || !covariates->terms ||
            (steps && steps->profile.label && span_is_any_case(name, "profile")))
            column[used.columns++] = all->column[i];
    }
    return used;
}
