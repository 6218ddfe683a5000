#include "law/member.h"

#include "law/family.h"

double member_value(const struct member *member, enum term term, double t)
{
    const struct law *law = member->law;
    if (!law->whole_line && t <= 0 && term != LOG_DENSITY && term != LOG_HAZARD)
        return term == LOG_SURVIVAL ? 0 : -INFINITY;
    double value = 0;
    program_run(law->term[term][VALUE_ONLY], member->coordinate, t, law_axis(law, t), &value);
    return value;
}

void member_jet(const struct member *member, enum term term, double x, enum order order, struct jet *jet)
{
    jet->variables = law_variables(member->law, order);
    program_run(member->law->term[term][order], member->coordinate, law_time(member->law, x), x, jet->part);
}

void member_map(const struct member *member, enum term term, enum order order, const struct points *points,
                double *out)
{
    program_map(member->law->term[term][order], member->coordinate, points, out);
}

void member_sum(const struct member *member, enum term term, const struct points *points, struct jet *sum)
{
    if (points->count == 0)
        return;
    const struct law *law = member->law;
    kernel *fast = law->base              ? NULL
                   : term == LOG_DENSITY  ? law->family->sum_log_density
                   : term == LOG_SURVIVAL ? law->family->sum_log_survival
                                          : NULL;
    if (!fast || !fast(member->coordinate, points, sum))
        program_sum(law->term[term][sum->variables ? WITH_DERIVATIVES : VALUE_ONLY], member->coordinate,
                    points, sum->part);
}

void member_map_varying(const struct member *member, enum term term, enum order order,
                        const double (*by_point)[BLOCK], const struct points *points, double (*out)[BLOCK])
{
    program_map_varying(member->law->varying_term[term][order], member->coordinate, by_point, points, out);
}

struct member member_part(const struct member *member, size_t part)
{
    const struct law *law = member->law;
    struct member whole = member_of(law, member->coordinate);
    law_turn_reciprocals(law, whole.coordinate);
    return member_of(law->part[part].law, whole.coordinate + law->part[part].first);
}

void member_lift_jet(const struct law *law, size_t part, const struct jet *own, struct jet *whole)
{
    const size_t first = law->part[part].first;
    double sign[MAX_PARAMETERS];
    jet_constant(whole, own->variables ? law->parameters : 0, jet_value(own));
    for (size_t i = 0; i < own->variables; i++) {
        sign[i] = law->reciprocals >> (first + i) & 1 ? -1 : 1;
        whole->part[1 + first + i] = sign[i] * jet_first(own, i);
        for (size_t j = 0; j <= i; j++)
            whole->part[jet_second_index(whole->variables, first + i, first + j)] =
                sign[i] * sign[j] * jet_second(own, i, j);
    }
}
