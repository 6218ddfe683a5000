/* From a family's name or a formula to its law. What a family declares becomes the law's facts here. */
#include "law/combined/combined.h"
#include "law/compile.h"
#include "law/family.h"

#include <stdio.h>
#include <stdlib.h>

/* The first parameter of this kind. */
static size_t parameter_of_kind(const struct family *family, enum parameter_kind kind)
{
    for (size_t i = 0; i < MAX_PARAMETERS && family->parameter[i].name; i++)
        if (family->parameter[i].kind == kind)
            return i;
    return NO_PARAMETER;
}

static struct parameter parameter_of(const struct family *family, size_t i)
{
    const enum parameter_kind kind = family->parameter[i].kind;
    const bool is_odds = kind == PARAMETER_ODDS,
               moves_time = kind != PARAMETER_SHAPE && kind != PARAMETER_SKEW && !is_odds;
    const bool is_end = kind == PARAMETER_EARLIEST || kind == PARAMETER_LATEST;
    const bool is_place = kind == PARAMETER_LOG_TIME || kind == PARAMETER_LOCATION || is_end;
    const bool is_spread = kind == PARAMETER_SCALE && family->whole_line;
    const bool scales_hazard = kind == PARAMETER_SCALE && family->linear_cumhaz;
    const bool vanishes =
        kind == PARAMETER_RATE && family->limit->parameter == i && family->limit->direction[i] < 0;
    const bool sets_life =
        scales_hazard || (moves_time && !is_end && !is_spread && !vanishes && kind != PARAMETER_TIME);
    return (struct parameter){
        .name = family->parameter[i].name,
        .range = range_between(is_place || kind == PARAMETER_SKEW ? -INFINITY : 0, INFINITY),
        .edge = kind == PARAMETER_EARLIEST ? EDGE_EARLIEST
                : kind == PARAMETER_LATEST ? EDGE_LATEST
                : is_odds                  ? EDGE_ODDS
                                           : EDGE_NONE,
        .is_closed = {is_odds, is_odds},
        .odds_over = parameter_of_kind(family, PARAMETER_RATE),
        .moves_time = moves_time,
        .is_place = is_place,
        .is_monotone = moves_time && kind != PARAMETER_EARLIEST && kind != PARAMETER_TIME && !is_spread,
        .lengthens = !sets_life               ? 0
                     : kind == PARAMETER_RATE ? -1
                                              : 1,
        .stretches = sets_life && !family->whole_line && (kind != PARAMETER_RATE || family->rate_stretches),
        .scales_hazard = scales_hazard,
        .vanishes_into_limit = vanishes,
        .reciprocal = i == 0 ? family->reciprocal : NULL};
}

struct law *law_of_family(const struct family *family)
{
    struct law *law = memory_zeroed(1, sizeof *law);
    *law = (struct law){.name = memory_text(family->name, strlen(family->name)),
                        .title = family->title,

                        .threshold = parameter_of_kind(family, PARAMETER_EARLIEST),
                        .scale = parameter_of_kind(family, PARAMETER_SCALE),
                        .usual_target = parameter_of_kind(family, PARAMETER_LOCATION),
                        .time = NO_PARAMETER,
                        .hazard = NO_PARAMETER,
                        .whole_line = family->whole_line,
                        .peaks = family->one_peak ? ONE_PEAK : SEVERAL_PEAKS,
                        .concentrates = family->concentrates,
                        .linear_cumhaz = family->linear_cumhaz,
                        .straight = family->straight,
                        .starts_near_peak = family->start != NULL,
                        .family = family};
    for (size_t i = 0; i < MAX_PARAMETERS && family->parameter[i].name; i++) {
        law->parameter[law->parameters++] = parameter_of(family, i);
        if (law->parameter[i].stretches || law->parameter[i].scales_hazard)
            law->usual_target = i;
    }
    for (const struct family_limit *own = family->limit; own < family->limit + MAX_LIMITS && own->family;
         own++) {
        struct limit *limit = &law->limit[law->limits++];
        *limit = (struct limit){law_of_family(own->family), .parameter = own->parameter};
        memcpy(limit->direction, own->direction, sizeof own->direction);
    }
    struct error error;
    if (!law_compile(law, WITH_DERIVATIVES, &error)) {
        fprintf(stderr, "family %s: %s\n", family->name, error.text);
        abort(); /* a slip in a built-in formula, which the family battery meets first */
    }
    return law;
}

struct law *law_new(struct span text, struct error *error)
{
    if (names_combination(text))
        return law_of_combination(text, law_new, error);
    if (span_has(text, ':'))
        return law_of_formula(text, error);
    const struct family *family = family_find(text);
    if (family)
        return law_of_family(family);
    error_set(error, EXIT_USAGE,
              "unknown family '%.*s'; give a formula after cdf:, sf:, cumhaz:, pdf: or hazard:, or one of:",
              SPAN_SHOWN(text));
    for (size_t i = 0; families[i]; i++)
        error_offer(error, families[i]->name);
    offer_combinations(error);
    return NULL;
}
