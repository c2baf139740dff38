#include "notation/date_names.h"

#include <utf8proc.h>

#include "base/attributes.h"
#include "notation/plain.h"

// clang-format off
const Language languages[LANGUAGE_COUNT] = {
    {"en",
     {"January", "February", "March", "April", "May", "June", "July", "August", "September", "October", "November",
      "December"},
     {"Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"},
     {"Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"},
     {"Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"}, {NULL}},
    {"de",
     {"Januar", "Februar", "März", "April", "Mai", "Juni", "Juli", "August", "September", "Oktober", "November",
      "Dezember"},
     {"Jan.", "Feb.", "März", "Apr.", "Mai", "Juni", "Juli", "Aug.", "Sept.", "Okt.", "Nov.", "Dez."},
     {"Sonntag", "Montag", "Dienstag", "Mittwoch", "Donnerstag", "Freitag", "Samstag"},
     {"So.", "Mo.", "Di.", "Mi.", "Do.", "Fr.", "Sa."}, {NULL}},
    {"fr",
     {"janvier", "février", "mars", "avril", "mai", "juin", "juillet", "août", "septembre", "octobre", "novembre",
      "décembre"},
     {"janv.", "févr.", "mars", "avr.", "mai", "juin", "juil.", "août", "sept.", "oct.", "nov.", "déc."},
     {"dimanche", "lundi", "mardi", "mercredi", "jeudi", "vendredi", "samedi"},
     {"dim.", "lun.", "mar.", "mer.", "jeu.", "ven.", "sam."}, {NULL}},
    {"es",
     {"enero", "febrero", "marzo", "abril", "mayo", "junio", "julio", "agosto", "septiembre", "octubre", "noviembre",
      "diciembre"},
     {"ene", "feb", "mar", "abr", "may", "jun", "jul", "ago", "sept", "oct", "nov", "dic"},
     {"domingo", "lunes", "martes", "miércoles", "jueves", "viernes", "sábado"},
     {"dom", "lun", "mar", "mié", "jue", "vie", "sáb"}, {NULL}},
    {"it",
     {"gennaio", "febbraio", "marzo", "aprile", "maggio", "giugno", "luglio", "agosto", "settembre", "ottobre",
      "novembre", "dicembre"},
     {"gen", "feb", "mar", "apr", "mag", "giu", "lug", "ago", "set", "ott", "nov", "dic"},
     {"domenica", "lunedì", "martedì", "mercoledì", "giovedì", "venerdì", "sabato"},
     {"dom", "lun", "mar", "mer", "gio", "ven", "sab"}, {NULL}},
    {"nl",
     {"januari", "februari", "maart", "april", "mei", "juni", "juli", "augustus", "september", "oktober", "november",
      "december"},
     {"jan.", "feb.", "mrt.", "apr.", "mei", "jun.", "jul.", "aug.", "sep.", "okt.", "nov.", "dec."},
     {"zondag", "maandag", "dinsdag", "woensdag", "donderdag", "vrijdag", "zaterdag"},
     {"zo", "ma", "di", "wo", "do", "vr", "za"}, {NULL}},
    {"pt",
     {"janeiro", "fevereiro", "março", "abril", "maio", "junho", "julho", "agosto", "setembro", "outubro", "novembro",
      "dezembro"},
     {"jan.", "fev.", "mar.", "abr.", "mai.", "jun.", "jul.", "ago.", "set.", "out.", "nov.", "dez."},
     {"domingo", "segunda-feira", "terça-feira", "quarta-feira", "quinta-feira", "sexta-feira", "sábado"},
     {"dom.", "seg.", "ter.", "qua.", "qui.", "sex.", "sáb."}, {NULL}},
    {"sv",
     {"januari", "februari", "mars", "april", "maj", "juni", "juli", "augusti", "september", "oktober", "november",
      "december"},
     {"jan.", "feb.", "mars", "apr.", "maj", "juni", "juli", "aug.", "sep.", "okt.", "nov.", "dec."},
     {"söndag", "måndag", "tisdag", "onsdag", "torsdag", "fredag", "lördag"},
     {"sön", "mån", "tis", "ons", "tors", "fre", "lör"}, {NULL}},
    {"da",
     {"januar", "februar", "marts", "april", "maj", "juni", "juli", "august", "september", "oktober", "november",
      "december"},
     {"jan.", "feb.", "mar.", "apr.", "maj", "jun.", "jul.", "aug.", "sep.", "okt.", "nov.", "dec."},
     {"søndag", "mandag", "tirsdag", "onsdag", "torsdag", "fredag", "lørdag"},
     {"søn.", "man.", "tir.", "ons.", "tor.", "fre.", "lør."}, {NULL}},
    {"nb",
     {"januar", "februar", "mars", "april", "mai", "juni", "juli", "august", "september", "oktober", "november",
      "desember"},
     {"jan.", "feb.", "mar.", "apr.", "mai", "jun.", "jul.", "aug.", "sep.", "okt.", "nov.", "des."},
     {"søndag", "mandag", "tirsdag", "onsdag", "torsdag", "fredag", "lørdag"},
     {"søn.", "man.", "tir.", "ons.", "tor.", "fre.", "lør."}, {NULL}},
    {"fi",
     {"tammikuuta", "helmikuuta", "maaliskuuta", "huhtikuuta", "toukokuuta", "kesäkuuta", "heinäkuuta", "elokuuta",
      "syyskuuta", "lokakuuta", "marraskuuta", "joulukuuta"},
     {"tammi", "helmi", "maalis", "huhti", "touko", "kesä", "heinä", "elo", "syys", "loka", "marras", "joulu"},
     {"sunnuntai", "maanantai", "tiistai", "keskiviikko", "torstai", "perjantai", "lauantai"},
     {"su", "ma", "ti", "ke", "to", "pe", "la"},
     {"tammikuu", "helmikuu", "maaliskuu", "huhtikuu", "toukokuu", "kesäkuu", "heinäkuu", "elokuu", "syyskuu",
      "lokakuu", "marraskuu", "joulukuu"}},
    {"pl",
     {"stycznia", "lutego", "marca", "kwietnia", "maja", "czerwca", "lipca", "sierpnia", "września", "października",
      "listopada", "grudnia"},
     {"sty", "lut", "mar", "kwi", "maj", "cze", "lip", "sie", "wrz", "paź", "lis", "gru"},
     {"niedziela", "poniedziałek", "wtorek", "środa", "czwartek", "piątek", "sobota"},
     {"niedz.", "pon.", "wt.", "śr.", "czw.", "pt.", "sob."},
     {"styczeń", "luty", "marzec", "kwiecień", "maj", "czerwiec", "lipiec", "sierpień", "wrzesień", "październik",
      "listopad", "grudzień"}},
};

// Other spellings that are in use, which are only read.
static const char *const other_months[][MONTHS_PER_YEAR] = {
    {"Jänner", "Feber", "Maerz", NULL, NULL, NULL, NULL, NULL, "setiembre"},
    {"Jän", NULL, "Mrz"},
    {"tammik.", "helmik.", "maalisk.", "huhtik.", "toukok.", "kesäk.", "heinäk.", "elok.", "syysk.", "lokak.",
     "marrask.", "jouluk."},
};
// clang-format on

const Language *language_named(Text code) {
    for (const Language *language = languages; language < languages + LANGUAGE_COUNT; language++) {
        if (text_equal(code, text_of(language->code))) return language;
    }
    return NULL;
}

// Takes a character with any accents after it, and gives it in lower case and without them. 0 at the end.
static int32_t take_bare(Text *rest) {
    if (rest->length == 0) return 0;
    Character first = text_decode(*rest, 0);
    *rest = text_from(*rest, first.length);
    while (rest->length > 0 && is_accent(text_decode(*rest, 0).code))
        *rest = text_from(*rest, text_decode(*rest, 0).length);
    return first.code < 0x80 ? ascii_lower((char)first.code) : letter_without_accents(utf8proc_tolower(first.code));
}

// A word, as `take_bare` gives its characters. A longer one is no name.
enum { LONGEST_NAME = 16 };

typedef struct Word {
    int32_t codes[LONGEST_NAME];
    Text rests[LONGEST_NAME]; // what follows each of them
} Word;

// False if the text does not start with a letter. It goes on past the word's end, since a name may have a hyphen.
static bool read_word(Text text, Word *word) {
    if (text.length == 0 || !is_letter(text_decode(text, 0).code)) return false;
    for (size_t i = 0; i < LONGEST_NAME; i++) {
        word->codes[i] = take_bare(&text);
        word->rests[i] = text;
    }
    return true;
}

static bool is_whole_name(const Word *word, const char *name, Text *rest) {
    if (!name || (is_ascii(name[0]) && ascii_lower(name[0]) != word->codes[0])) return false;
    size_t length = 0;
    for (Text letters = text_of(name); letters.length > 0 && letters.bytes[0] != '.'; length++) {
        if (take_bare(&letters) != word->codes[length]) return false;
    }
    if (is_letter(word->codes[length])) return false;
    *rest = word->rests[length - 1];
    return true;
}

static bool find_name(const Word *word, const char *const *names, int count, Text *rest, int *index) {
    for (int i = 0; i < count; i++) {
        if (!is_whole_name(word, names[i], rest)) continue;
        *index = i;
        return true;
    }
    return false;
}

bool take_any_month(Text *rest, int *index) {
    Word word;
    if (!read_word(*rest, &word)) return false;
    for (const Language *language = languages; language < languages + LANGUAGE_COUNT; language++) {
        if (find_name(&word, language->months, MONTHS_PER_YEAR, rest, index) ||
            find_name(&word, language->short_months, MONTHS_PER_YEAR, rest, index) ||
            find_name(&word, language->lone_months, MONTHS_PER_YEAR, rest, index))
            return true;
    }
    for (size_t i = 0; i < COUNT_OF(other_months); i++) {
        if (find_name(&word, other_months[i], MONTHS_PER_YEAR, rest, index)) return true;
    }
    return false;
}

bool take_any_weekday(Text *rest, int *index) {
    Word word;
    if (!read_word(*rest, &word)) return false;
    for (const Language *language = languages; language < languages + LANGUAGE_COUNT; language++) {
        if (find_name(&word, language->weekdays, DAYS_PER_WEEK, rest, index) ||
            find_name(&word, language->short_weekdays, DAYS_PER_WEEK, rest, index))
            return true;
    }
    return false;
}
