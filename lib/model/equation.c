#include "model/equation.h"

void equation_of_values(struct equation *equation, const struct law *law, const struct values *values,
                        const struct regression *regression, const struct covariates *covariates)
{
    equation->law = law;
    equation->covariates = covariates;
    equation->offset = values->coordinate;
    equation->free_terms = 0;
    equation->terms = regression ? regression->slopes : 0;
    for (size_t i = 0; i < equation->terms; i++)
        equation->term[i] =
            (struct equation_term){regression->slope[i].parameter, .x = slope_regressor(covariates, i)->x,
                                   .value = values->slope[i]};
}

double member_log_stretch(const struct member *member)
{
    double sum = 0;
    for (size_t i = 0; i < member->law->parameters; i++)
        if (law_varies(member->law, i))
            sum += stretch_sign(&member->law->parameter[i]) * member->coordinate[i];
    return sum;
}

bool equation_of_cause(const struct equation *whole, size_t cause, struct equation *own)
{
    const struct law_part *part = &whole->law->part[cause];
    own->law = part->law;
    own->covariates = whole->covariates;
    own->offset = whole->offset + part->first;
    own->terms = own->free_terms = 0;
    for (size_t a = 0; a < whole->terms; a++) {
        struct equation_term term = whole->term[a];
        term.parameter -= part->first; /* an earlier cause's wraps round to a huge number */
        if (term.parameter >= part->law->parameters)
            continue;
        if (term.value == COORDINATE_ABSENT)
            return false;
        own->term[own->terms++] = term;
        own->free_terms += a < whole->free_terms;
    }
    for (size_t i = 0; i < part->law->parameters; i++)
        if (own->offset[i] == COORDINATE_ABSENT)
            return false;
    return true;
}
