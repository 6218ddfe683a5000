/* Which of a search's ends count, for a law that takes a local peak, and what to say if none does. */
#include "fit/multistart.h"

#include "fit/admissible.h"
#include "fit/edges/search.h"
#include "law/combined/parts.h"

void judge_local_peak(struct multistart *multistart, struct arena *arena)
{
    const struct model *model = multistart->fit->model;
    struct optimum *end = &multistart->trial;
    if (end->value == -INFINITY ||
        (multistart->best.ascent == ASCENT_PEAK &&
         (end->ascent != ASCENT_PEAK ||
          end->value < multistart->best.value + model_noise(model, end->value, NOISE))))
        return;
    if (end->ascent == ASCENT_PEAK && has_far_threshold(model, end->point)) /* rounding makes peaks there */
        end->ascent = ASCENT_LEVEL;
    if (end->ascent == ASCENT_PEAK) {
        const char *fault = inadmissible_because(model, end->point, arena);
        if (fault && (!multistart->peak_fault || end->value > multistart->faulty_height)) {
            multistart->peak_fault = fault;
            multistart->faulty_height = end->value;
        }
        end->ascent = fault ? ASCENT_LEVEL : ASCENT_PEAK;
        return;
    }
    for (size_t c = 0; c < model->size; c++) {
        const enum threshold_course course = threshold_course(model, end->point, c, arena);
        if ((int)course > multistart->threshold_course) {
            multistart->threshold_course = (int)course;
            multistart->runaway = c;
        }
    }
}

static const char *course_in_words(const struct multistart *multistart, struct arena *arena)
{
    const struct model *model = multistart->fit->model;
    const size_t c = multistart->runaway;
    const char *name = model->law->parameter[model_column(model, c)->parameter].name;
    const bool is_early = threshold_side(model, c) < 0;
    if (multistart->threshold_course == THRESHOLD_FAR_OFF)
        return arena_printf(
            arena,
            "%s goes to %g, where the family tends to another; fit one with no threshold, or use --fix", name,
            is_early ? model_range(model, c)->low : model_range(model, c)->high);
    return arena_printf(arena, "%s runs into %s failure; give it with --fix", name,
                        threshold_is_loose(model, c) ? "a"
                        : is_early                   ? "the first"
                                                     : "the last");
}

const char *why_no_local_peak(const struct multistart *multistart, struct arena *arena)
{
    const struct model *model = multistart->fit->model;
    const bool has_pair =
        law_has_combiner(model->law, COMBINE_MIX) || law_has_combiner(model->law, COMBINE_MIN);
    const char *or_else =
        model->covariates ? "; or else a slope runs off, as at a level with no failure" : "";
    if (multistart->peak_fault)
        return arena_printf(arena,
                            "the likelihood has no admissible peak: at the highest that was found, %s; fit a "
                            "simpler family, or use --fix",
                            multistart->peak_fault);
    if (multistart->threshold_course != THRESHOLD_SETTLED)
        return arena_printf(arena, "the likelihood has no peak, and keeps rising as %s%s",
                            course_in_words(multistart, arena), has_pair ? or_else : "");
    return has_pair && multistart->best.value > -INFINITY
               ? arena_printf(arena,
                              "the likelihood has no peak: a part narrows onto one time, vanishes, or cannot "
                              "be told from "
                              "another; fit a simpler family, or use --fix%s",
                              or_else)
               : NULL;
}
