#include "sample/conditions.h"

#include "base/buffer.h"
#include "base/number_text.h"

#include <math.h>

size_t conditions_find(const struct conditions *conditions, struct span name)
{
    for (size_t i = 0; i < conditions->columns; i++)
        if (span_equal_any_case(conditions->column[i].name, name))
            return i;
    return NO_COVARIATE;
}

int conditions_compare(const struct conditions *conditions, size_t first, size_t second)
{
    for (const struct covariate *own = conditions->column; own < conditions->column + conditions->columns;
         own++)
        if (own->value[first] != own->value[second])
            return own->value[first] < own->value[second] ? -1 : 1;
    return 0;
}

static struct span find_label(const struct covariate *covariate, bool is_word)
{
    for (size_t level = 0; covariate->label && level < covariate->levels; level++)
        if (is_word == (isnan(covariate->number[level]) != 0))
            return covariate->label[level];
    return (struct span){0};
}

struct span covariate_word(const struct covariate *covariate)
{
    return find_label(covariate, true);
}

struct span covariate_numeral(const struct covariate *covariate)
{
    return find_label(covariate, false);
}

void covariate_write(struct buffer *out, const struct covariate *covariate, size_t condition)
{
    if (covariate->label) {
        buffer_add(out, covariate->label[(size_t)covariate->value[condition]]);
        return;
    }
    char *at = buffer_room(out, NUMBER_ROOM);
    out->length += (size_t)(number_write(at, covariate->value[condition], DIGITS_EXACT) - at);
}
