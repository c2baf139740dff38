#include "notation/date_parts.h"

#include "notation/date_names.h"

enum { SHORT_NAME_LENGTH = 3, FIRST_SHORT_YEAR = 1969, LEAP_SECOND = 60 };

const char *const half_day_names[2] = {"AM", "PM"};

// How many letters of `word` the text starts with.
static size_t shared_length(Text text, const char *word) {
    size_t length = 0;
    while (word[length] && ascii_lower(text_at(text, length)) == ascii_lower(word[length])) length++;
    return length;
}

bool take_byte(Text *rest, char byte) {
    if (rest->length == 0 || ascii_lower(rest->bytes[0]) != ascii_lower(byte)) return false;
    *rest = text_from(*rest, 1);
    return true;
}

bool take_word(Text *rest, const char *word) {
    size_t length = shared_length(*rest, word);
    if (word[length]) return false;
    *rest = text_from(*rest, length);
    return true;
}

bool take_blanks(Text *rest) {
    size_t before = rest->length;
    for (Character next; rest->length > 0 && is_space((next = text_decode(*rest, 0)).code);)
        *rest = text_from(*rest, next.length);
    return rest->length < before;
}

bool take_digits(Text *rest, size_t least, size_t most, int *number) {
    size_t count = 0;
    int value = 0;
    for (; count < most && is_digit(text_at(*rest, count)); count++) value = value * 10 + (rest->bytes[count] - '0');
    if (count < least) return false;
    *rest = text_from(*rest, count);
    *number = value;
    return true;
}

// One of some English words, in any case: in full, or as its first three letters. `index` counts from 0.
static bool take_name(Text *rest, const char *const *names, int count, int *index) {
    for (int i = 0; i < count; i++) {
        size_t length = shared_length(*rest, names[i]);
        bool is_whole = names[i][length] == '\0';
        if (!is_whole && length < SHORT_NAME_LENGTH) continue;
        if (is_whole || !take_word(rest, "Sept")) *rest = text_from(*rest, is_whole ? length : SHORT_NAME_LENGTH);
        *index = i;
        return true;
    }
    return false;
}

// An English name may run into the next word, as in "ThuMar".
bool take_month(Text *rest, int *month) {
    if (!take_any_month(rest, month) && !take_name(rest, languages->months, MONTHS_PER_YEAR, month)) return false;
    ++*month;
    return true;
}

bool take_weekday(Text *rest, int *weekday) {
    return take_any_weekday(rest, weekday) || take_name(rest, languages->weekdays, DAYS_PER_WEEK, weekday);
}

bool take_half_day(Text *rest, int *half) { return take_name(rest, half_day_names, 2, half); }

int year_from_two_digits(int digits) { return FIRST_SHORT_YEAR + (digits + 100 - FIRST_SHORT_YEAR % 100) % 100; }

bool has_real_time_or_leap(const Moment *moment) {
    Moment before = *moment;
    before.second -= moment->second == LEAP_SECOND && (moment->minute + 1 - moment->offset) % MINUTES_PER_HOUR == 0;
    return moment_has_real_time(&before);
}

char *put_digits(char *into, int number, size_t width) {
    for (size_t place = width; place > 0; place--, number /= 10) into[place - 1] = (char)('0' + number % 10);
    return into + width;
}

bool take_pair(Text *rest, int *number) { return take_digits(rest, 2, 2, number); }
bool take_year(Text *rest, int *year) { return take_digits(rest, YEAR_DIGITS, YEAR_DIGITS, year); }

bool take_offset(Text *rest, int *offset) {
    Text text = *rest;
    int hours = 0;
    int minutes = 0;
    char sign = take_one_of(&text, "+-Zz");
    if (is_among(sign, "+-")) {
        if (!take_pair(&text, &hours)) return false;
        if ((take_byte(&text, ':') || is_digit(text_at(text, 0))) && !take_pair(&text, &minutes)) return false;
    }
    if (!sign || hours >= HOURS_PER_DAY || minutes >= MINUTES_PER_HOUR) return false;
    *offset = (hours * MINUTES_PER_HOUR + minutes) * (sign == '-' ? -1 : 1);
    *rest = text;
    return true;
}

char *put_marked_pair(char *into, char mark, int number) {
    *into = mark;
    return put_digits(into + 1, number, 2);
}

char *put_offset(char *into, int offset, bool has_colon) {
    int minutes = offset < 0 ? -offset : offset;
    into = put_marked_pair(into, offset < 0 ? '-' : '+', minutes / MINUTES_PER_HOUR);
    if (has_colon) *into++ = ':';
    return put_digits(into, minutes % MINUTES_PER_HOUR, 2);
}
