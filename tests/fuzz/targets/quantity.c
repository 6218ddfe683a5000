/* Any text as a quantity and as parameter values. A quantity that is accepted is evaluated in every family.
 */
#include "model/quantity.h"
#include "../target.h"
#include "law/family.h"
#include "law/parameter_values.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct law *law[64];
    const struct span text = fuzz_text(data, size);
    const double first[MAX_PARAMETERS] = {0.5, 0.2, -0.3}, second[MAX_PARAMETERS] = {0.7, 1, 0};
    struct range scale;
    quantity_range_by_name(text, &scale);
    for (size_t i = 0; families[i]; i++) {
        law[i] = law[i] ? law[i] : law_of_family(families[i]);
        struct quantity quantity;
        struct values values;
        struct error error;
        values_parse_all(law[i], text, &values, &error);
        if (!quantity_parse(text, law[i], &quantity, &error) || quantity_is_loglik(&quantity))
            continue;
        const struct member a = member_of(law[i], first), b = member_of(law[i], second);
        const double value = quantity_truth(&quantity, &a, &b);
        require(!(value < quantity.range.low || value > quantity.range.high));
    }
    return 0;
}
