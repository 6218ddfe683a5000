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
        equation->term[i] = (struct equation_term){
            regression->slope[i].parameter, .x = covariates->regressor[i].x, .value = values->slope[i]};
}

double member_log_stretch(const struct member *member)
{
    double sum = 0;
    for (size_t i = 0; i < member->law->parameters; i++)
        if (law_varies(member->law, i))
            sum += stretch_sign(&member->law->parameter[i]) * member->coordinate[i];
    return sum;
}
