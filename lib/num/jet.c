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
