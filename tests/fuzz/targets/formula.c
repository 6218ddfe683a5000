/* Any text as a family. One that is accepted is fitted to a small sample. */
#include "../target.h"
#include "fit/maximum.h"

static void fit(const struct law *law)
{
    struct sample sample = {.frame.groups = 1};
    struct arena arena = {0};
    for (int i = 1; i <= 6; i++)
        sample_add_plain(&sample, 0.4 * i, i == 6 ? STATUS_RIGHT : i == 2 ? STATUS_LEFT : STATUS_FAIL, 1);
    struct analysis analysis;
    const struct specification specification = {.law = law};
    analysis_init(&analysis, &specification, &sample, &arena, &(struct error){0});
    const struct fit *found = fits_by_likelihood(&analysis, NEWTON_ROUGH, NULL, &arena);
    require(found->flag != FLAG_OK || isfinite(found->loglik));
    sample_free(&sample);
    arena_free(&arena);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct error error;
    struct law *law = law_new(fuzz_text(data, size), &error);
    if (law && size < 40 && law->parameters < 3)
        fit(law);
    law_free(law);
    return 0;
}
