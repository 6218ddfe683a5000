/* Any line as terms, and a second as values, a prior, and lists of quantities and of common parameters. The
 * names of a regression's coefficients must be read back as they are written. */
#include "../target.h"
#include "bayes/prior/prior.h"
#include "cli/request.h"
#include "law/family.h"

static const struct conditions *table(void)
{
    static const char *const text = "a=1,2,3,b=0.5,-1,1e9,f=x,y.1,y,g=p,q,q,Temp (C)=20,30,50";
    static struct arena arena;
    static struct condition_table table;
    require(table.conditions.count > 0 || condition_table_read(&table, &text, 1, &arena, &(struct error){0}));
    return &table.conditions;
}

static void write_and_read_values(const struct regression *regression, struct arena *arena)
{
    struct values values = regression_no_values(regression, arena), again;
    struct buffer text = {0};
    for (size_t i = 0; i < regression->law->parameters; i++)
        values.value[i] = 1;
    for (size_t i = 0; i < regression->slopes; i++)
        values.slope[i] = (double)i;
    regression_values_write(&text, regression, &values);
    require(regression_values_parse_all(regression, buffer_span(&text), &again, arena, &(struct error){0}));
    for (size_t i = 0; i < regression->slopes; i++)
        require(again.slope[i] == values.slope[i]);
    buffer_free(&text);
}

static void read_names(const struct specification *specification, struct span text, struct arena *arena)
{
    struct error error;
    struct values values;
    struct prior prior;
    struct buffer description = {0};
    regression_values_parse_all(specification->regression, text, &values, arena, &error);
    if (prior_parse(text, specification, &prior, &error) &&
        priors_suit((struct priors){&prior, 1}, specification, &error))
        priors_describe((struct priors){&prior, 1}, specification, &(struct frame){.groups = 1},
                        &description);
    buffer_free(&description);
}

static void use(const struct covariates *covariates, const struct law *law, struct span second,
                struct arena *arena)
{
    const struct fit_options options[] = {
        {0}, {.quantities = second.text}, {.common = second.text}, {.fix = second.text}};
    struct requests requests = {&options[second.length % COUNT_OF(options)], PARAMETERS_AND_LOGLIK,
                                .arena = arena};
    const struct request *request = requests_find(&requests, law, covariates, &(struct error){0});
    if (request) {
        write_and_read_values(request->specification.regression, arena);
        read_names(&request->specification, second, arena);
    }
    requests_free(&requests);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct law *law[2];
    law[0] = law[0] ? law[0] : law_of_family(&family_exp);
    law[1] = law[1] ? law[1] : law_of_family(&family_weibull);
    struct span rest = fuzz_text(data, size);
    const struct span first = span_cut(&rest, '\n');
    struct error error;
    struct arena arena = {0};
    struct terms *terms = terms_new(first, &error);
    struct covariates covariates = {*table(), .terms = terms};
    size_t faulty = 0;
    if (terms && covariates_derive(&covariates, &faulty, &arena, &error)) {
        const double *x = covariates_at(&covariates, table(), &faulty, &arena, &error);
        require(x);
        for (size_t i = 0; i < covariates.regressors; i++)
            require(x[i] == covariates.regressor[i].x[0]);
        use(&covariates, law[first.length % 4 > 0], span_kept(rest.text ? rest : span_of(""), &arena),
            &arena);
    }
    terms_free(terms);
    arena_free(&arena);
    return 0;
}
