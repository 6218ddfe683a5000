#include "io/detect/name_hints.h"

#include "io/text/numeral.h"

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

bool name_is_cumulative(struct span name)
{
    return text_holds_word(name, "cum cumul cumulative accumulated total far date kumuliert");
}

bool text_names_month(struct span text)
{
    return text_holds_word(
        text, "jan feb mar apr may jun jul aug sep sept oct nov dec january february march april "
              "june july august september october november december");
}

bool name_is_of_period(struct span name)
{
    if (text_names_month(name))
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

bool name_is_of_failure_record(struct span name)
{
    return text_holds_word(name,
                           "fail failed failure fault return returned claim claimed rma reject rejected "
                           "death died ausfall ausfalldatum panne") &&
           !text_holds_word(name, "note notes comment comments remark remarks photo cost prior previous");
}

bool name_is_of_ending(struct span name)
{
    return name_is_of_failure_record(name) ||
           text_holds_word(name,
                           "end ended stop stopped removed removal replaced repaired retired closed out to");
}

bool name_is_of_lower_end(struct span name)
{
    return text_holds_word(name, "lower left l lo low lb min tl tmin leftend leftendpoint leftbound timeleft "
                                 "lefttime inspected inspection");
}

bool name_is_of_lifetime(struct span name)
{
    return text_holds_word(name,
                           FAILING " life lifetime lifetimes lifespan ttf survival failtime failuretime");
}

bool name_is_of_other_duration(struct span name)
{
    return text_holds_word(name,
                           "repair down downtime outage maintenance labor labour lead wait waiting response "
                           "travel delivery setup cure dwell soak ramp warranty ship shipped build install "
                           "installation production") &&
           !text_holds_word(name, "to since after before until between in") && !name_is_of_lifetime(name);
}

bool name_is_of_meter(struct span name)
{
    return text_holds_word(name, "odometer odo hourmeter hobbs tacho tachometer kms kilometerstand "
                                 "betriebsstunden landings actuations uptime tsn csn") &&
           !text_holds_word(name, "start initial install installation installed per");
}

bool name_may_be_of_use(struct span name)
{
    return name_is_of_meter(name) ||
           text_holds_word(name,
                           "age distance usage use uses meter counter reading starts operations flights "
                           "revs shots copies pages run mi mis");
}

bool name_gives_unit_of_use(struct span name)
{
    static const char units[] = "h hr hrs hour hours min minutes s sec seconds cycle cycles km mi mile miles "
                                "mileage kilometers kilometres revolutions stunden zyklen heures";
    struct span remark = name;
    span_cut(&remark, span_has(name, '(') ? '(' : '[');
    return text_holds_word(name, units) || name_is_of_meter(name) ||
           (remark.text && text_holds_word(remark, units));
}
