#include "num/jet.h"

#include "num/logspace.h"

#include <string.h>

void jet_constant(struct jet *jet, size_t variables, double value)
{
    enum { USUAL = 10 }; /* a length known to the compiler needs no call */
    jet->variables = variables;
    memset(jet->part, 0, USUAL * sizeof *jet->part);
    for (size_t i = USUAL; i < jet_parts(variables); i++)
        jet->part[i] = 0;
    jet->part[0] = value;
}

void jet_add(struct jet *sum, double factor, const struct jet *term)
{
    for (size_t i = 0; i < jet_parts(sum->variables); i++)
        sum->part[i] += factor * term->part[i];
}

void jet_chain(struct jet *jet, struct taylor outer)
{
    double *second = jet->part + 1 + jet->variables;
    for (size_t i = 0; i < jet->variables; i++)
        for (size_t j = 0; j <= i; j++, second++)
            *second = outer.first * *second + outer.second * jet_first(jet, i) * jet_first(jet, j);
    for (size_t i = 0; i < jet->variables; i++)
        jet->part[1 + i] *= outer.first;
    jet->part[0] = outer.value;
}

void jet_exp(struct jet *jet)
{
    const double value = exp(jet_value(jet));
    jet_chain(jet, (struct taylor){value, value, value});
}

void jet_log(struct jet *jet)
{
    /* Dividing first keeps the square of a tiny value out of it. */
    const double value = jet_value(jet);
    for (size_t i = 1; i < jet_parts(jet->variables); i++)
        jet->part[i] /= value;
    jet_chain(jet, (struct taylor){log(value), 1, -1});
}

void jet_log_probability(struct jet *jet)
{
    if (jet_value(jet) < -40)
        return;
    if (jet_value(jet) > 7) {
        jet_constant(jet, jet->variables, 0);
        return;
    }
    const double hazard = exp(jet_value(jet)), first = hazard / expm1(hazard);
    jet_chain(jet, (struct taylor){log_one_minus_exp(-hazard), first, first * (1 - hazard - first)});
}

void jet_multiply(struct jet *jet, const struct jet *factor)
{
    const double value = jet_value(jet), by = jet_value(factor);
    double *second = jet->part + 1 + jet->variables;
    for (size_t i = 0; i < jet->variables; i++)
        for (size_t j = 0; j <= i; j++, second++)
            *second = by * *second + value * jet_second(factor, i, j) +
                      jet_first(jet, i) * jet_first(factor, j) + jet_first(jet, j) * jet_first(factor, i);
    for (size_t i = 0; i < jet->variables; i++)
        jet->part[1 + i] = by * jet_first(jet, i) + value * jet_first(factor, i);
    jet->part[0] *= by;
}

void jet_log_add(struct jet *sum, const struct jet *term)
{
    const double total = log_add(jet_value(sum), jet_value(term)),
                 share = logistic(jet_value(term) - jet_value(sum)),
                 rest = logistic(jet_value(sum) - jet_value(term));
    if (!(share > 0 && rest > 0)) { /* the lesser one's derivatives may have overflowed */
        memmove(sum->part, (share > 0 ? term : sum)->part, jet_parts(sum->variables) * sizeof *sum->part);
        return;
    }
    double *second = sum->part + 1 + sum->variables;
    for (size_t i = 0; i < sum->variables; i++)
        for (size_t j = 0; j <= i; j++, second++)
            *second = rest * *second + share * jet_second(term, i, j) +
                      share * rest * (jet_first(sum, i) - jet_first(term, i)) *
                          (jet_first(sum, j) - jet_first(term, j));
    for (size_t i = 0; i < sum->variables; i++)
        sum->part[1 + i] = rest * jet_first(sum, i) + share * jet_first(term, i);
    sum->part[0] = total;
}
