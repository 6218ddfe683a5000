#include "io/detect/count_names.h"

#include "base/error.h"
#include "io/detect/name_hints.h"

#define COUNTING                                                                                             \
    "count counts qty quantity total cum cumul cumulative percent pct fraction proportion rate ppm "         \
    "units parts pieces pcs items devices n num base anzahl"
#define FILLING COUNTING " number no nr of in on at under still new so far to date now found warranty"

/* A `sure` word settles what is counted. A `plain` one does so with nothing beside it but filling, as "Units
 * removed" counts units and "Material removed" does not. A `single` one also needs a word of counting:
 * "Sample size".
 */
#define ENTRY(counted, sure, plain, single)                                                                  \
    {                                                                                                        \
        counted, sure, plain, single, plain " " single " " FILLING                                           \
    }

static const struct count_name {
    enum counted counted;
    const char *sure, *plain, *single, *all;
} count_names[] = {
    ENTRY(COUNTS_SURVIVORS,
          "survivors survivor suspensions suspended censored unfailed withdrawals runouts zensiert "
          "\u00fcberlebende survivants durchl\u00e4ufer",
          "suspension censor censoring survived surviving withdrawn removed removals runout alive running "
          "working "
          "operating remaining intact unbroken pass passed passing good ok lost reliability",
          "passes survival"),
    ENTRY(COUNTS_RETURNS, "returns claims rejects rmas retouren reklamationen retours",
          "returned claimed rejected reject rej defects defective defectives bad replaced replacements "
          "complaints "
          "scrapped",
          "return claim defect rma"),
    ENTRY(COUNTS_FAILURES, "failures fails deaths ausf\u00e4lle ausfaelle pannes d\u00e9faillances fallos",
          "failed fail failing failure nfail nfailed dead died broken cracked events breakdowns faults "
          "unreliability "
          "ausgefallen",
          "event"),
    ENTRY(COUNTS_UNITS, "shipments stichprobe stichprobenumfang",
          "devices duts vehicles specimens shipped sold sales delivered produced deployed fielded tested "
          "inspected exposed samples "
          "samplesize ss "
          "population risk atrisk nrisk ontest total geliefert gepr\u00fcft",
          "size sample test service field fleet lot batch installed built started ship shipment production"),
};

/* The "No" of "No. failed" and "No of failures" is a number. */
static bool negates_failure(struct span name)
{
    return text_holds_word(name, FAILING) && text_holds_word(name, "not non without never") &&
           !text_holds_word(name, "or");
}

static bool says_how_many(struct span name)
{
    const struct span first = span_word(&(struct span){name.text, name.length});
    return text_holds_word(name, COUNTING " of in on under") ||
           (text_holds_word(name, "size") && text_holds_word(name, "sample fleet lot batch")) ||
           span_starts(name, "#") || span_has(name, '%') || span_among(first, "number no no.");
}

static bool ends_with(struct span name, const char *list)
{
    struct span last = span_of("");
    size_t words = 0;
    for (struct span word; (word = span_word(&name)).length > 0; words++)
        last = word;
    return words > 1 && span_among(last, list);
}

static bool entry_fits(const struct count_name *entry, struct span name)
{
    if (text_holds_word(name, entry->sure))
        return !text_holds_word(name, "id code mode cause reason type cost costs amount value prior previous "
                                      "between since solids load mass weight");
    return text_holds_only(name, entry->all) &&
           (text_holds_word(name, entry->plain) ||
            (text_holds_word(name, entry->single) && says_how_many(name)));
}

enum counted counted_by_name(struct span name)
{
    /* "Failed on" is a date, "Failed no." a label, and "Failed at" a time, as survivors' may be. */
    if (ends_with(name, "on in no no. nr number # date") && !text_holds_word(name, "to"))
        return COUNTS_NOTHING;
    if (negates_failure(name) || text_spells(name, "runout runouts") ||
        (meaning_of_name(name).role == ROLE_TIME &&
         text_holds_word(name, "suspension censoring runout still")))
        return COUNTS_SURVIVORS;
    for (size_t i = 0; i < COUNT_OF(count_names); i++)
        if (entry_fits(&count_names[i], name) &&
            (count_names[i].counted == COUNTS_SURVIVORS || !ends_with(name, "at")))
            return count_names[i].counted;
    return COUNTS_NOTHING;
}
