#include "base/key_value.h"

struct key_value key_value_take(struct span *rest)
{
    struct span whole = span_cut_item(rest);
    for (struct span after = *rest; span_has(whole, '=') && after.text; *rest = after) {
        const struct span next = span_cut_item(&after);
        if (span_has(next, '='))
            break;
        whole = span_between(whole.text, next.text + next.length);
    }
    struct span value = whole;
    const struct span key = span_cut(&value, '=');
    return (struct key_value){whole, key, value};
}
