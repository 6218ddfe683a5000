#include "io/detect/vocabulary.h"

#include "base/error.h"
#include "io/text/numeral.h"

const char *const role_name[ROLES] = {"time",  "upper",   "status", "count",  "group", "entry",
                                      "cause", "horizon", "lower",  "system", "rank",  "rep"};

#define TIME_WORDS                                                                                           \
    "time times hours hour hrs hr days day cycles cycle miles mile mileage km kilometers kilometres "        \
    "minutes mins seconds secs weeks week months month years life lifetime lifetimes lives lifespan "        \
    "duration ttf revolutions zeit stunden tage zyklen lebensdauer laufzeit temps dur\u00e9e duree heures "  \
    "jours tiempo horas \u0632\u0645\u0627\u0646 \u0639\u0645\u0631 \u0633\u0627\u0639\u062a"
#define COUNT_WORDS                                                                                          \
    "count counts qty quantity freq frequency anzahl effectif nombre \u062a\u0639\u062f\u0627\u062f"

/* The first entry that fits wins. A name fits by being one of `whole`, or by holding one of `part`. */
static const struct known_name {
    struct meaning meaning;
    const char *whole, *part;
} known_names[] = {
    {{ROLE_STATUS, COMMON_NAME, POLARITY_SURVIVED},
     "censored iscensored rightcensored suspended issuspended survived suspension alive running runout "
     "survivor zensiert censur\u00e9",
     NULL},
    {{ROLE_ENTRY, COMMON_NAME, POLARITY_UNKNOWN}, "enter", "entry truncation"},
    {{ROLE_LOWER, COMMON_NAME, POLARITY_UNKNOWN},
     "l left lo low from start begin starttime time1 t0 t1 tl tmin tstart leftend leftendpoint leftbound "
     "timeleft lefttime lb min lastinspected lastinspection",
     "lower"},
    {{ROLE_UPPER, COMMON_NAME, POLARITY_UNKNOWN},
     "u r right hi high to end stop endtime stoptime time2 t2 tr tmax tstop rightend rightendpoint "
     "rightbound timeright righttime ub max",
     "upper"},
    {{ROLE_COUNT, COMMON_NAME, POLARITY_UNKNOWN}, "numberinstate numberofunits numunits nunits", NULL},
    {{ROLE_TIME, COMMON_NAME, POLARITY_UNKNOWN},
     "t h sec survival futime stime survtime studytime runtime failtime failuretime eventtime followup exit "
     "exitage ageatexit ageatfailure ageatdeath failureage",
     TIME_WORDS},
    {{ROLE_TIME, IF_VALUES_AGREE, POLARITY_UNKNOWN}, NULL, "age year"},
    {{ROLE_COUNT, DOUBTFUL, POLARITY_FAILED},
     "failures deaths numberfailed nofailed nfailed numfailed nfail",
     NULL},
    {{ROLE_COUNT, DOUBTFUL, POLARITY_SURVIVED}, "suspensions survivors", NULL},
    {{ROLE_COUNT, DOUBTFUL, POLARITY_UNKNOWN}, "amount", NULL},
    {{ROLE_COUNT, UNLIKELY, POLARITY_UNKNOWN}, "weight weights wt w", NULL},
    {{ROLE_COUNT, IF_VALUES_AGREE, POLARITY_UNKNOWN}, "n number num units", NULL},
    {{ROLE_RANK, IF_VALUES_AGREE, POLARITY_UNKNOWN},
     "order orderno ordernumber failureno failurenumber",
     NULL},
    {{ROLE_STATUS, COMMON_NAME, POLARITY_FAILED},
     "events failed isfailed hasfailed failure fail dead died death delta observed eventobserved "
     "failurestatus eventstatus eventindicator failureindicator uncensored notcensored ausgefallen",
     NULL},
    {{ROLE_STATUS, COMMON_NAME, POLARITY_UNKNOWN},
     "c zustand statut \u00e9tat etat estado \u0648\u0636\u0639\u06cc\u062a",
     "censor censoring cens censored censorship suspended suspension state category status event"},
    {{ROLE_STATUS, IF_VALUES_AGREE, POLARITY_UNKNOWN}, "type result outcome condition fs fors fc", NULL},
    {{ROLE_STATUS, DOUBTFUL, POLARITY_UNKNOWN}, NULL, "mode cause reason"},
};

static const struct meaning no_meaning = {ROLES, NOT_KNOWN, POLARITY_UNKNOWN};

enum { LONGEST_NAME = 120 };

/* The name's words, joined and apart, without anything in brackets. */
struct words {
    char joined[LONGEST_NAME], apart[2 * LONGEST_NAME];
    size_t joined_length, apart_length;
};

static struct words words_of(struct span name)
{
    struct words words = {0};
    int depth = 0;
    char last = ' ';
    for (size_t i = 0; i < name.length && i < LONGEST_NAME; last = name.text[i++]) {
        const char byte = name.text[i];
        depth += (byte == '(' || byte == '[') - (byte == ')' || byte == ']');
        const bool kept = depth <= 0 && (is_letter(byte) || is_digit(byte) || (signed char)byte < 0);
        if (!kept || (byte >= 'A' && byte <= 'Z' && last >= 'a' && last <= 'z'))
            words.apart[words.apart_length++] = ' ';
        if (kept)
            words.joined[words.joined_length++] = words.apart[words.apart_length++] = byte;
    }
    return words;
}

static bool holds_word(const struct words *words, const char *list)
{
    struct span rest = {words->apart, words->apart_length};
    for (struct span word; list && (word = span_word(&rest)).length > 0;)
        if (span_among(word, list))
            return true;
    return false;
}

static bool holds_only(const struct words *words, const char *list)
{
    struct span rest = {words->apart, words->apart_length};
    for (struct span word; (word = span_word(&rest)).length > 0;)
        if (!span_among(word, list))
            return false;
    return true;
}

bool text_holds_word(struct span text, const char *list)
{
    const struct words words = words_of(text);
    return holds_word(&words, list);
}

bool text_holds_only(struct span text, const char *list)
{
    const struct words words = words_of(text);
    return holds_only(&words, list);
}

bool text_spells(struct span text, const char *list)
{
    const struct words words = words_of(text);
    return span_among((struct span){words.joined, words.joined_length}, list);
}

/* "Number of units" and "Part count" are counts, but "Number of repairs" and "Error count" may not be. */
static enum certainty certainty_of_count(const struct words *words)
{
    struct span rest = {words->apart, words->apart_length};
    const struct span first = span_word(&rest);
    if (!holds_word(words, COUNT_WORDS) && !span_among(first, "of") &&
        !(span_among(first, "number no num n") && span_among(span_word(&rest), "of in units")))
        return NOT_KNOWN;
    const bool is_plain =
        (span_among(first, COUNT_WORDS) && !holds_word(words, TIME_WORDS)) ||
        holds_only(words, COUNT_WORDS " number no num n of in state total unit units item items part "
                                      "parts sample samples failure failures failed");
    return is_plain ? COMMON_NAME : DOUBTFUL;
}

static struct meaning meaning_of_words(const struct words *words)
{
    const struct span joined = {words->joined, words->joined_length};
    for (size_t role = 0; role < ROLES; role++)
        if (role != ROLE_CAUSE && role != ROLE_HORIZON && span_is_any_case(joined, role_name[role]))
            return (struct meaning){(enum role)role, OWN_NAME, POLARITY_FAILED};
    if (span_is_any_case(joined, "event"))
        return (struct meaning){ROLE_STATUS, COMMON_NAME, POLARITY_FAILED};
    const enum certainty as_count = certainty_of_count(words);
    for (const struct known_name *entry = known_names;
         entry < known_names + COUNT_OF(known_names) && as_count < COMMON_NAME; entry++)
        if ((entry->whole && span_among(joined, entry->whole)) || holds_word(words, entry->part))
            return entry->meaning;
    return as_count == NOT_KNOWN ? no_meaning : (struct meaning){ROLE_COUNT, as_count, POLARITY_UNKNOWN};
}

enum polarity keyed_polarity(struct span name, enum polarity usual)
{
    enum polarity polarity = span_has(name, '0') || span_has(name, '1') ? POLARITY_UNKNOWN : usual;
    for (struct span rest = name; rest.text;) {
        const struct span before = span_trim(span_cut(&rest, '='));
        if (!rest.text || before.length == 0 || before.text[before.length - 1] != '1')
            continue;
        struct span word = span_trim(rest);
        size_t letters = 0;
        while (letters < word.length && is_letter(word.text[letters]))
            letters++;
        const enum status_word said = status_word_of((struct span){word.text, letters});
        polarity = said == WORD_FAIL    ? POLARITY_FAILED
                   : said == WORD_RIGHT ? POLARITY_SURVIVED
                   : said == WORD_TRUE  ? usual
                                        : polarity;
    }
    return polarity;
}

struct meaning meaning_of_name(struct span name)
{
    const struct words words = words_of(name);
    struct meaning meaning = meaning_of_words(&words);
    if (meaning.role == ROLE_STATUS)
        meaning.polarity = keyed_polarity(name, meaning.polarity);
    if (span_is(name, "#"))
        return (struct meaning){ROLE_COUNT, UNLIKELY, POLARITY_UNKNOWN};
    const bool is_rate = meaning.role == ROLE_COUNT && memmem(name.text, name.length, "Hz", 2);
    return is_rate ? no_meaning : meaning;
}

enum status_word status_word_of(struct span text)
{
    static const char *const spelling[WORD_UNKNOWN] = {
        [WORD_LEFT] = "left l leftcensored lc",
        [WORD_FAIL] =
            ("fail f failed failure failures event exact dead died death broken broke observed uncensored "
             "notcensored ausfall ausgefallen d\u00e9faillance panne \u062e\u0631\u0627\u0628 "
             "\u062e\u0631\u0627\u0628\u06cc"),
        [WORD_INTERVAL] = "interval i intervalcensored ic",
        [WORD_RIGHT] =
            ("right s c r rc censored censor cens rightcensored suspended suspension suspend susp survived "
             "survivor surviving alive running working runout unfailed notfailed withdrawn + "
             "nofailure stillrunning stillworking inservice operating intact ok pass passed zensiert intakt "
             "censur\u00e9 \u0633\u0627\u0644\u0645 \u0633\u0627\u0646\u0633\u0648\u0631"),
        [WORD_TRUE] = "true t yes y wahr ja vrai oui verdadero",
        [WORD_FALSE] = "false no n falsch nein faux non falso",
    };
    static const char *const own[] = {"left", "fail", "interval", "right", "1", "0"};
    for (size_t word = 0; word < WORD_UNKNOWN; word++)
        if (span_is(text, own[word]))
            return (enum status_word)word;
    double code = 0;
    if (numeral_read_either(text, &code) == NUMERAL_NUMBER)
        return code == 1 ? WORD_TRUE : code == 0 ? WORD_FALSE : WORD_UNKNOWN;
    const struct words words = words_of(text);
    const struct span joined = span_is(text, "+") ? text : (struct span){words.joined, words.joined_length};
    size_t word = 0;
    while (word < WORD_UNKNOWN && !span_among(joined, spelling[word]))
        word++;
    return (enum status_word)word;
}

bool cause_marks_survivor(struct span text)
{
    const enum status_word word = status_word_of(text);
    return word == WORD_RIGHT || (word == WORD_FALSE && numeral_is_number(text)) ||
           span_among(text, "none - -- \u2013 \u2014");
}

#define SURVIVING                                                                                            \
    "censored suspended suspension suspensions survived survivor survivors alive running runout unfailed "   \
    "withdrawn removed intact"

bool text_hints_at_survivor(struct span text)
{
    return text_holds_word(text, SURVIVING);
}

bool remark_tells_of_survivor(struct span text)
{
    if (text.length == 0 || numeral_kind(text) == NUMERAL_NUMBER)
        return false;
    const struct words words = words_of(text);
    struct span rest = {words.apart, words.apart_length};
    for (struct span last = span_of(""), word; (word = span_word(&rest)).length > 0; last = word)
        if (span_among(word, SURVIVING) || (span_among(last, "no not t never without yet") &&
                                            span_among(word, "fail failed failure failures break")))
            return true;
    return span_among((struct span){words.joined, words.joined_length},
                      "scheduled scheduledremoval scheduledreplacement preventive preventivemaintenance "
                      "preventivereplacement endoftest endofstudy");
}

bool text_is_summary(struct span text)
{
    if (text.length < 3 || !is_letter(text.text[0]) || is_digit(text.text[text.length - 1]))
        return false;
    return text_spells(text,
                       "total totals subtotal grandtotal sum mean average avg median stdev stddev mtbf mttf "
                       "summe gesamt mittelwert somme moyenne");
}
