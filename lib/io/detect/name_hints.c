#include "io/detect/name_hints.h"

#include "base/error.h"

#define FAILING "fail fails failed failure failures fault faults broken dead defect defects event events"
#define LIFETIME FAILING " life lifetime lifetimes lifespan ttf survival failtime failuretime"

/* A name gives a hint by holding one of `words` and none of `unless`, or by giving the `narrower` hint. */
static const struct {
    const char *words, *unless;
    enum hint narrower;
} hints[] = {
    [HINT_CUMULATIVE] = {"cum cumul cumulative accumulated total far date kumuliert", NULL, HINT_NONE},
    [HINT_MONTH] = {"jan feb mar apr may jun jul aug sep sept oct nov dec january february march april june "
                    "july august september october november december",
                    NULL, HINT_NONE},
    [HINT_FAILURE_RECORD] = {"fail failed failure fault return returned claim claimed rma reject rejected "
                             "death died ausfall ausfalldatum panne",
                             "note notes comment comments remark remarks photo cost prior previous",
                             HINT_NONE},
    [HINT_ENDING] = {"end ended stop stopped removed removal replaced repaired retired closed out to", NULL,
                     HINT_FAILURE_RECORD},
    [HINT_LOWER_END] = {"lower left l lo low lb min tl tmin leftend leftendpoint leftbound timeleft "
                        "lefttime inspected inspection",
                        NULL, HINT_NONE},
    [HINT_LIFETIME] = {LIFETIME, NULL, HINT_NONE},
    [HINT_OTHER_DURATION] = {"repair down downtime outage maintenance labor labour lead wait waiting "
                             "response travel delivery setup cure dwell soak ramp warranty ship shipped "
                             "build install installation production",
                             "to since after before until between in " LIFETIME, HINT_NONE},
    [HINT_METER] = {"odometer odo hourmeter hobbs tacho tachometer kms kilometerstand betriebsstunden "
                    "landings actuations uptime tsn csn",
                    "start initial install installation installed per", HINT_NONE},
    [HINT_USE] = {"age distance usage use uses meter counter reading starts operations flights revs shots "
                  "copies pages run mi mis",
                  NULL, HINT_METER},
    [HINT_UNIT_OF_USE] = {"h hr hrs hour hours min minutes s sec seconds cycle cycles km mi mile miles "
                          "mileage kilometers kilometres revolutions stunden zyklen heures",
                          NULL, HINT_METER},
};

bool name_hints_at(struct span name, enum hint hint)
{
    return hint != HINT_NONE &&
           ((text_holds_word(name, hints[hint].words) && !text_holds_word(name, hints[hint].unless)) ||
            name_hints_at(name, hints[hint].narrower));
}

bool name_gives_unit_of_use(struct span name)
{
    struct span remark = name;
    span_cut(&remark, span_has(name, '(') ? '(' : '[');
    return name_hints_at(name, HINT_UNIT_OF_USE) ||
           (remark.text && text_holds_word(remark, hints[HINT_UNIT_OF_USE].words));
}

static bool is_negated(struct span name)
{
    for (size_t i = 0; i + 3 < name.length; i++) {
        const bool starts_word = i == 0 || !is_letter(name.text[i - 1]);
        const struct span three = {name.text + i, 3};
        if (starts_word &&
            (span_among(three, "non not") ||
             (span_is_any_case((struct span){three.text, 2}, "un") && !span_among(three, "uni"))))
            return true;
    }
    return memmem(name.text, name.length, "n't", 3) ||
           text_holds_word(
               name, "no not without never free nofail nofailure nff nfo ntf kein keine nicht ohne sans pas");
}

static bool says_survival(struct span text)
{
    return text_hints_at_survivor(text) ||
           (text_holds_word(text, "service use") && !text_holds_word(text, FAILING)) ||
           text_holds_word(text,
                           "survival survive survives surviving surv censor censoring cens susp still "
                           "working works operating operational functional functioning active live living "
                           "healthy ok okay good pass passed success remaining ongoing lost "
                           "stillrunning inservice rightcensored zensiert intakt censur\u00e9");
}

/* As in "Status (running)"; a key such as "(1 = running)" is read elsewhere. */
static bool remark_says_survival(struct span name)
{
    struct span remark = name;
    span_cut(&remark, '(');
    return remark.text && !span_has(remark, '=') && says_survival(remark) &&
           !text_holds_word(remark, FAILING);
}

enum polarity polarity_of_status(struct span name)
{
    const struct meaning meaning = meaning_of_name(name);
    if (meaning.role == ROLE_STATUS && meaning.certainty > DOUBTFUL)
        return meaning.polarity == POLARITY_FAILED && remark_says_survival(name) ? POLARITY_UNKNOWN
                                                                                 : meaning.polarity;
    /* Only the user can have called it the status, so it is read as one named so unless it says otherwise. */
    const enum polarity usual = meaning.polarity == POLARITY_SURVIVED ? POLARITY_SURVIVED
                                : says_survival(name) || remark_says_survival(name) || is_negated(name)
                                    ? POLARITY_UNKNOWN
                                    : POLARITY_FAILED;
    return span_has(name, '=') ? keyed_polarity(name, usual) : usual;
}

bool name_is_of_period(struct span name)
{
    if (name_hints_at(name, HINT_MONTH))
        return true;
    size_t letters = 0;
    while (letters < name.length && is_letter(name.text[letters]))
        letters++;
    struct span rest = span_trim(span_from(name, letters));
    rest = span_from(rest, span_starts(rest, "_"));
    return rest.length > 0 && is_digit(rest.text[0]) &&
           (letters == 0 || span_among((struct span){name.text, letters},
                                       "m mo mis month w wk week q quarter y yr year day period age"));
}

#define COUNTING                                                                                             \
    "count counts qty quantity total cum cumul cumulative percent pct fraction proportion rate ppm "         \
    "units parts pieces pcs items devices n num base anzahl"
#define FILLING COUNTING " number no nr of in on at under still new so far to date now found warranty"

/* A `sure` word settles what is counted. A `plain` one does so with nothing beside it but filling, as "Units
 * removed" counts units and "Material removed" does not. A `single` one also needs a word of counting, as in
 * "Sample size". */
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
          "working operating remaining intact unbroken pass passed passing good ok lost reliability",
          "passes survival"),
    ENTRY(COUNTS_RETURNS, "returns claims rejects rmas retouren reklamationen retours",
          "returned claimed rejected reject rej defects defective defectives bad replaced replacements "
          "complaints scrapped",
          "return claim defect rma"),
    ENTRY(COUNTS_FAILURES, "failures fails deaths ausf\u00e4lle ausfaelle pannes d\u00e9faillances fallos",
          "failed fail failing failure nfail nfailed dead died broken cracked events breakdowns faults "
          "unreliability ausgefallen",
          "event"),
    ENTRY(COUNTS_UNITS, "shipments stichprobe stichprobenumfang",
          "devices duts vehicles specimens shipped sold sales delivered produced deployed fielded tested "
          "inspected exposed samples "
          "samplesize ss population risk atrisk nrisk ontest total geliefert gepr\u00fcft",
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
