/* Starting points under causes, from each one's own fit with the doubtful failures shared out. */
#include "fit/start/starts.h"

#include "model/quantity.h"

enum { FAVOUR = 30 }; /* the odds with which a start gives one cause the masked failures */

/* One that takes the cause out of a row; NO_COEFFICIENT if it has none to itself that sets the length of
 * life. */
static size_t absence_coefficient(const struct model *model, size_t row, size_t cause)
{
    const struct law_part *part = &model->law->part[cause];
    size_t found = NO_COEFFICIENT;
    for (size_t i = part->first; i < part->first + part->law->parameters; i++) {
        const size_t c = model_coefficient(model, row, i);
        const struct parameter *own = &model->law->parameter[i];
        if (c != NO_COEFFICIENT && !model_is_shared(model, c) && !model_column(model, c)->tied &&
            (own->lengthens || (found == NO_COEFFICIENT && (own->moves_time || own->is_monotone))))
            found = c;
    }
    return found;
}

uint32_t causes_without_failure(const struct model *model, size_t row)
{
    const struct cause_terms *terms = model->stratum[row].causes;
    uint32_t absent = 0;
    for (size_t j = 0; j < model->law->parts && !model->keeps_causes; j++)
        absent |=
            (uint32_t)(terms->own[j].failures == 0 && absence_coefficient(model, row, j) != NO_COEFFICIENT)
            << j;
    uint32_t needed = 0;
    for (const struct gap *gap = terms->joint; gap < terms->joint + terms->joints; gap++) {
        const uint32_t causes = gap->causes == ANY_CAUSE ? all_of_causes(model->law->parts) : gap->causes;
        needed |= causes & ~absent ? 0 : causes;
    }
    return absent & ~needed;
}

void leave_causes_out(const struct model *model, double *point)
{
    for (size_t row = 0; row < model->strata; row++)
        for (uint32_t rest = causes_without_failure(model, row); rest; rest &= rest - 1)
            point[absence_coefficient(model, row, (size_t)__builtin_ctz(rest))] = COORDINATE_ABSENT;
}

size_t starts_for_masking(const struct model *model)
{
    for (const struct stratum *stratum = model->stratum; stratum < model->stratum + model->strata; stratum++)
        for (size_t i = 0; stratum->causes && i < stratum->causes->joints; i++)
            if (stratum->causes->joint[i].weight > 0 &&
                causes_are_masked(stratum->causes->joint[i].causes, model->law->parts))
                return model->law->parts;
    return 0;
}

struct model model_of_cause_roughly(const struct model *model, size_t row, size_t cause, size_t favoured,
                                    struct arena *arena)
{
    const uint32_t absent = causes_without_failure(model, row);
    double weight[MAX_CAUSES];
    for (size_t j = 0; j < model->law->parts; j++)
        weight[j] = absent >> j & 1
                        ? 0
                        : (model->stratum[row].causes->own[j].failures + 0.5) * (j == favoured ? FAVOUR : 1);
    struct stratum *rough = arena_take(arena, 1, sizeof *rough);
    *rough = stratum_of_cause_roughly(&model->stratum[row], cause, weight, model->law->parts, arena);
    return model_of_cause(model, row, cause, rough, arena);
}

/* A coefficient that is shared takes the mean, weighted by failures. */
bool cause_starts_point(const struct model *model, size_t number, cause_starter *own_start, double *point,
                        struct arena *arena)
{
    const size_t causes = model->law->parts, sharings = starts_for_masking(model);
    if (number > sharings + starts_for_peaks(model->law))
        return false;
    const struct arena_mark mark = arena_mark(arena);
    double *mass = arena_zeroed(arena, model->size, sizeof *mass);
    for (size_t row = 0; row < model->strata; row++) {
        for (size_t j = 0; j < causes; j++) {
            const struct model own = model_of_cause_roughly(
                model, row, j, number > 0 && number <= sharings ? number - 1 : ALL_CAUSES, arena);
            /* Later starts move one cause at a time. */
            const size_t later = number > sharings ? number - sharings - 1 + causes : 0;
            const double *start = own_start(model, &own, later % causes == j ? later / causes : 0, arena),
                         failures = own.stratum->failures + 1e-6;
            for (size_t c = 0; c < own.size; c++) {
                const size_t whole = model_coefficient_of_cause(model, row, j, model_column(&own, c));
                point[whole] = mass[whole] > 0 ? (mass[whole] * point[whole] + failures * start[c]) /
                                                     (mass[whole] + failures)
                                               : start[c];
                model->unit[whole] = number == 0 && mass[whole] == 0 ? own.unit[c] : model->unit[whole];
                mass[whole] += failures;
            }
        }
    }
    leave_causes_out(model, point);
    arena_release(arena, mark);
    return true;
}
