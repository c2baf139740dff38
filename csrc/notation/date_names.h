// The names of months and days, in the languages that dates are read and written in. They are those of Unicode's CLDR.
#ifndef EXPR_NOTATION_DATE_NAMES_H
#define EXPR_NOTATION_DATE_NAMES_H

#include "notation/date.h"

#define LANGUAGE_CODES "en, de, fr, es, it, nl, pt, sv, da, nb, fi and pl"
enum { LANGUAGE_COUNT = 12 };

typedef struct Language {
    const char *code;
    const char *months[MONTHS_PER_YEAR];
    const char *short_months[MONTHS_PER_YEAR];
    const char *weekdays[DAYS_PER_WEEK]; // from Sunday
    const char *short_weekdays[DAYS_PER_WEEK];
    // Where no day stands beside it, if that differs: Polish has "5 marca", but "marzec 2026".
    const char *lone_months[MONTHS_PER_YEAR];
} Language;

// English is first.
extern const Language languages[LANGUAGE_COUNT];

// NULL if there is none.
const Language *language_named(Text code);

// These take a whole word off the front of `rest`, if it is a full or a short name in any of the languages. Case and
// accents do not count, and a point after it is left. No word names two months, or two days. `index` counts from 0.
bool take_any_month(Text *rest, int *index);
bool take_any_weekday(Text *rest, int *index);

#endif
