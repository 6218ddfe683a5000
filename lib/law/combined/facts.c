/* What is known of a combined law, from what is known of its parts. */
#include "law/combined/combined.h"

#include "base/buffer.h"
#include "law/compile.h"
#include "law/family.h"

static struct law *law_of_parts(enum combiner how, const struct law *const *part, size_t parts)
{
    static const struct family no_formulas;
    const bool is_least = how == COMBINE_MIN || how == COMBINE_CAUSES;
    struct law *law = memory_zeroed(1, sizeof *law);
    *law = (struct law){.threshold = parts == 1 ? part[0]->threshold : NO_PARAMETER,
                        .scale = NO_PARAMETER,
                        .usual_target = parts == 1 ? part[0]->usual_target : NO_PARAMETER,
                        .time = NO_PARAMETER,
                        .hazard = NO_PARAMETER,
                        .whole_line = how == COMBINE_SHIFT,
                        .combiner = how,
                        .parts = parts,
                        .has_unknown_limits = how != COMBINE_CAUSES,
                        .peaks = how == COMBINE_CAUSES ? ONE_PEAK : SEVERAL_PEAKS,
                        .may_spike = how == COMBINE_MIX || how == COMBINE_MIN,
                        .concentrates = how == COMBINE_SHIFT,
                        .may_be_defective = how == COMBINE_CURE || is_least,
                        .family = &no_formulas};
    law->part = arena_take(&law->names, parts, sizeof *law->part);
    for (size_t i = 0; i < parts; i++) {
        const struct law *own = part[i];
        law->part[i] = (struct law_part){own, .first = law->parameters};
        law->parameters += own->parameters;
        law->whole_line |= own->whole_line;
        law->has_unknown_limits |= own->has_unknown_limits || own->limits > 0;
        law->peaks = own->peaks > law->peaks ? own->peaks : law->peaks;
        law->may_spike |= own->may_spike;
        law->may_be_defective = is_least ? law->may_be_defective && own->may_be_defective
                                         : law->may_be_defective || own->may_be_defective;
        law->may_be_invalid |= own->may_be_invalid;
        law->may_lose_digits |= own->may_lose_digits;
    }
    return law;
}

static void adopt_parameter(struct law *law, const struct law_part *part, size_t i, const char *suffix)
{
    struct parameter *own = &law->parameter[part->first + i];
    *own = part->law->parameter[i];
    own->name = arena_printf(&law->names, "%s%s", own->name, suffix);
    own->reciprocal = own->reciprocal ? arena_printf(&law->names, "%s%s", own->reciprocal, suffix) : NULL;
    own->odds_over += part->first;
    law->varying |= (unsigned)law_varies(part->law, i) << (part->first + i);
    if (law->combiner == COMBINE_CAUSES)
        return;
    own->is_place &= law->whole_line == part->law->whole_line;
    own->stretches &= law->combiner == COMBINE_CURE;
    own->scales_hazard &= law->combiner == COMBINE_SHIFT;
    own->lengthens *= law->parts == 1;
    own->vanishes_into_limit = false;
    if (parameter_side(own) && law->combiner != COMBINE_CURE)
        own->edge = EDGE_NONE; /* the data no longer bound it */
}

static void add_own_parameter(struct law *law)
{
    struct parameter *own = &law->parameter[law->parameters];
    if (law->combiner == COMBINE_SHIFT) {
        *own = (struct parameter){
            "threshold",      RANGE_REAL,
            EDGE_EARLIEST,    .moves_time = true,
            .is_place = true, .is_gradual = !law_jumps_at_time(law->part->law, END_EARLY, 0)};
        law->threshold = law->parameters;
    } else if (law->combiner == COMBINE_CURE) {
        *own = (struct parameter){"fraction",   range_between(0, 1), EDGE_CLOSED,
                                  {true, true}, .is_monotone = true, .lengthens = -1};
    } else {
        *own = (struct parameter){"weight", .range = range_between(0, 1)};
    }
    law->parameters++;
}

static bool has_distinct_names(const struct law *law, struct error *error)
{
    for (size_t i = 0; i < law->parameters; i++)
        for (size_t j = 0; j < i; j++)
            if (strcmp(law->parameter[i].name, law->parameter[j].name) == 0)
                return bad_usage(error, "%.60s would have two parameters named %s", law->name,
                                 law->parameter[i].name);
    return true;
}

static bool can_combine(const struct law *law, struct error *error)
{
    const struct law *first = law->part->law;
    const size_t parameters = law->parameters + !law_is_least(law);
    if (law->combiner == COMBINE_SHIFT && (first->whole_line || first->threshold != NO_PARAMETER))
        return bad_usage(error, "shift needs a family whose lifetimes start at 0, and those of %.60s do not",
                         first->name);
    return parameters <= MAX_COMBINED_PARAMETERS ||
           bad_usage(error, "%.60s has %zu parameters; the limit is %d", law->name, parameters,
                     MAX_COMBINED_PARAMETERS);
}

struct law *law_combine(enum combiner how, const char *name, struct law *const *part, size_t parts,
                        struct error *error)
{
    struct law *law = law_of_parts(how, (const struct law *const *)part, parts);
    law->title = law->name = memory_text(name, strlen(name));
    for (size_t p = 0; p < parts; p++)
        law->part[p].owned = part[p];
    const bool is_possible = can_combine(law, error);
    for (size_t p = 0; is_possible && p < parts; p++)
        for (size_t i = 0; i < part[p]->parameters; i++)
            adopt_parameter(law, &law->part[p], i, parts == 1 ? "" : p == 0 ? "1" : "2");
    if (is_possible && how != COMBINE_MIN)
        add_own_parameter(law);
    if (is_possible && has_distinct_names(law, error) && law_compile(law, WITH_DERIVATIVES, error))
        return law;
    law_free(law);
    return NULL;
}

/* One name if all causes have one family, and else each cause's. */
static char *name_of_causes(const struct law *law)
{
    bool are_alike = true;
    for (size_t p = 1; p < law->parts; p++)
        are_alike = are_alike && strcmp(law->part[p].law->name, law->part->law->name) == 0;
    struct buffer text = {0};
    for (size_t p = 0; p < law->parts && !are_alike; p++)
        buffer_printf(&text, "%s%.*s=%s", p ? "," : "", (int)law->part[p].label.length,
                      law->part[p].label.text, law->part[p].law->name);
    buffer_puts(&text, are_alike ? law->part->law->name : "");
    char *name = memory_text(text.bytes, text.length);
    buffer_free(&text);
    return name;
}

struct law *law_of_causes(const struct law *const *part, const struct span *label, size_t causes,
                          struct error *error)
{
    struct law *law = law_of_parts(COMBINE_CAUSES, part, causes);
    if (law->parameters > MAX_PARAMETERS) {
        error_set(error, EXIT_USAGE,
                  "the %zu causes have %zu parameters in all; the limit is %d, so give the rare ones a "
                  "single label",
                  causes, law->parameters, MAX_PARAMETERS);
        law_free(law);
        return NULL;
    }
    law->threshold = law->usual_target = NO_PARAMETER;
    for (size_t p = 0; p < causes; p++) {
        law->part[p].label = span_kept(label[p], &law->names);
        const char *suffix = arena_printf(&law->names, ".%s", law->part[p].label.text);
        for (size_t i = 0; i < part[p]->parameters; i++)
            adopt_parameter(law, &law->part[p], i, suffix);
    }
    law->name = name_of_causes(law);
    law->title = strcmp(law->name, part[0]->name) == 0 ? part[0]->title : law->name;
    law_compile(law, WITH_DERIVATIVES, error);
    return law;
}
