/* Any text as a prior, a loss and a thing to predict. A prior that is accepted is evaluated. */
#include "bayes/prior/prior.h"
#include "../target.h"
#include "bayes/loss.h"
#include "law/family.h"
#include "predict/predictand.h"

static void use(const struct prior *prior, const struct law *law)
{
    const struct range *range = &law->parameter[prior->name.parameter].range;
    const struct priors priors = {prior, 1};
    const struct specification specification = {.law = law};
    struct buffer text = {0};
    struct error error;
    require(prior->low < prior->high);
    prior_log_density(prior, range, prior_end(prior, range, 1));
    if (priors_suit(priors, &specification, &error))
        priors_describe(priors, &specification, &(struct frame){.groups = 1}, &text);
    buffer_free(&text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct law *law[64];
    const struct span text = fuzz_text(data, size);
    struct error error;
    struct predictand predictand;
    struct loss loss;
    predictand_parse(text, &predictand, &error);
    loss_parse(text, &loss, &error);
    for (size_t i = 0; families[i]; i++) {
        law[i] = law[i] ? law[i] : law_of_family(families[i]);
        struct prior prior;
        if (prior_parse(text, &(struct specification){.law = law[i]}, &prior, &error))
            use(&prior, law[i]);
    }
    return 0;
}
