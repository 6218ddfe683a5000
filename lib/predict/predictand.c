#include "predict/predictand.h"

#include "base/number_list.h"
#include "base/number_text.h"

static bool read_count(struct span text, double *count)
{
    uint64_t whole = 0;
    const bool is_whole = text.text && number_read_whole(text, &whole);
    *count = (double)whole;
    return is_whole && *count >= 1 && *count <= MAX_COUNT;
}

bool predictand_parse(struct span text, struct predictand *predictand, struct error *error)
{
    struct span rest = text;
    const struct span name = span_cut(&rest, ':');
    *predictand = (struct predictand){.text = text};
    if (span_is(name, "next"))
        return read_count(rest, &predictand->rank) ||
               bad_usage(error, "'%.*s' needs a whole number from 1 to 1e15, as in next:1", SPAN_SHOWN(text));
    if (span_is(name, "new")) {
        predictand->kind = PREDICTAND_NEW;
        if (!rest.text || !read_count(span_cut(&rest, '/'), &predictand->rank) ||
            !read_count(rest, &predictand->units))
            return bad_usage(error,
                             "'%.*s' needs two whole numbers from 1 to 1e15, as in new:1/10 for the first "
                             "failure of 10 new units",
                             SPAN_SHOWN(text));
        return predictand->rank <= predictand->units ||
               bad_usage(error, "in '%.*s', K is too large: %.0f new units have no failure %.0f",
                         SPAN_SHOWN(text), predictand->units, predictand->rank);
    }
    if (!span_is(name, "within"))
        return bad_usage(error, "unknown quantity '%.*s'; use one of: next:K, new:K/M, within:H",
                         SPAN_SHOWN(text));
    predictand->kind = PREDICTAND_WITHIN;
    return (rest.text && number_read(rest, &predictand->horizon) && predictand->horizon > 0) ||
           bad_usage(error, "'%.*s' needs a positive length of time, as in within:100", SPAN_SHOWN(text));
}

const char *question_fault(const struct question *question, struct arena *arena)
{
    const struct survivors *survivors = question->survivors;
    const struct predictand *predictand = question->predictand;
    if (!survivors)
        return NULL;
    if (survivors->total == 0)
        return "no unit is left on test, as all have failed; new:K/M predicts new units";
    if (predictand->kind == PREDICTAND_NEXT && survivors->on_test == 0)
        return "no unit is left on test, as the survivors were withdrawn before it stopped; within:H counts "
               "their failures";
    if (predictand->kind == PREDICTAND_NEXT && predictand->rank > survivors->on_test)
        return arena_printf(arena, "K is too large in %.*s: only %.0f %s left on test",
                            SPAN_SHOWN(predictand->text), survivors->on_test,
                            survivors->on_test == 1 ? "unit is" : "units are");
    return NULL;
}
