#include "io/vocabulary.h"

#include "base/error.h"
#include "io/numeral.h"

const char *const role_name[ROLES] = {"time",  "upper", "status", "count", "group",
                                      "entry", "lower", "system", "rank",  "rep"};

#define TIME_WORDS                                                                                           \
    "time times hours hour hrs hr days day cycles cycle miles mile mileage km kilometers kilometres "        \
    "minutes mins seconds secs weeks week months month years year life lifetime lifetimes lives lifespan "   \
    "age duration ttf revolutions"

/* The first entry that fits wins. A name fits by being one of `whole`, or by holding one of `part`. */
static const struct entry {
    struct meaning meaning;
    const char *whole, *part;
} entries[] = {
    {{ROLE_STATUS, COMMON_NAME, POLARITY_SURVIVED},
     "censored iscensored rightcensored suspended issuspended survived suspension",
     NULL},
    {{ROLE_ENTRY, COMMON_NAME, POLARITY_UNKNOWN}, "enter truncation lefttruncation", "entry"},
    {{ROLE_LOWER, COMMON_NAME, POLARITY_UNKNOWN},
     "l left lo low from start begin starttime time1 t1 tstart leftend leftendpoint timeleft lefttime lb",
     "lower"},
    {{ROLE_UPPER, COMMON_NAME, POLARITY_UNKNOWN},
     "u r right hi high to end stop endtime stoptime time2 t2 tstop rightend rightendpoint timeright "
     "righttime ub",
     "upper"},
    {{ROLE_COUNT, COMMON_NAME, POLARITY_UNKNOWN},
     "count counts qty quantity freq frequency numberinstate",
     NULL},
    {{ROLE_TIME, COMMON_NAME, POLARITY_UNKNOWN}, "t h min sec survival futime stime exit", TIME_WORDS},
    {{ROLE_COUNT, COMMON_NAME, POLARITY_UNKNOWN},
     "numberofunits noofunits numunits nunits numberofitems",
     "count qty quantity freq frequency"},
    {{ROLE_COUNT, IF_VALUES_AGREE, POLARITY_UNKNOWN}, "n number num units", NULL},
    {{ROLE_STATUS, COMMON_NAME, POLARITY_UNKNOWN},
     "c",
     "censor censoring cens censored censorship suspended suspension state category"},
    {{ROLE_STATUS, COMMON_NAME, POLARITY_FAILED},
     "events failed isfailed hasfailed failure fail dead died death delta observed eventobserved "
     "failurestatus eventstatus eventindicator failureindicator",
     NULL},
    {{ROLE_STATUS, COMMON_NAME, POLARITY_UNKNOWN}, NULL, "status event"},
    {{ROLE_STATUS, IF_VALUES_AGREE, POLARITY_UNKNOWN}, "type result outcome condition fs fors fc", NULL},
};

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

static struct meaning meaning_of_words(const struct words *words)
{
    const struct span joined = {words->joined, words->joined_length};
    for (size_t role = 0; role < ROLES; role++)
        if (span_is_any_case(joined, role_name[role]))
            return (struct meaning){(enum role)role, OWN_NAME, POLARITY_FAILED};
    if (span_is_any_case(joined, "event"))
        return (struct meaning){ROLE_STATUS, COMMON_NAME, POLARITY_FAILED};
    for (const struct entry *entry = entries; entry < entries + COUNT_OF(entries); entry++)
        if ((entry->whole && span_among(joined, entry->whole)) || holds_word(words, entry->part))
            return entry->meaning;
    return (struct meaning){ROLES, NOT_KNOWN, POLARITY_UNKNOWN};
}

/* A name such as "Status (1 = failed)" settles its own coding, and any other key leaves it in doubt. */
static enum polarity keyed_polarity(struct span name, enum polarity usual)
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
    return meaning;
}

enum status_word status_word_of(struct span text)
{
    static const char *const spelling[WORD_UNKNOWN] = {
        [WORD_LEFT] = "left l leftcensored lc",
        [WORD_FAIL] =
            "fail f failed failure failures event exact dead died death broken broke observed uncensored",
        [WORD_INTERVAL] = "interval i intervalcensored ic",
        [WORD_RIGHT] =
            ("right s c r rc censored censor cens rightcensored suspended suspension suspend susp survived "
             "survivor surviving alive running working runout unfailed notfailed withdrawn +"),
        [WORD_TRUE] = "true t yes y",
        [WORD_FALSE] = "false no n",
    };
    static const char *const own[] = {"left", "fail", "interval", "right", "1", "0"};
    for (size_t word = 0; word < WORD_UNKNOWN; word++)
        if (span_is(text, own[word]))
            return (enum status_word)word;
    double code = 0;
    if (numeral_read(text, span_has(text, ',') ? MARK_COMMA : MARK_POINT, &code) == NUMERAL_NUMBER)
        return code == 1 ? WORD_TRUE : code == 0 ? WORD_FALSE : WORD_UNKNOWN;
    const struct words words = words_of(text);
    const struct span joined = span_is(text, "+") ? text : (struct span){words.joined, words.joined_length};
    size_t word = 0;
    while (word < WORD_UNKNOWN && !span_among(joined, spelling[word]))
        word++;
    return (enum status_word)word;
}
