#include "notation/date_parts.h"

const char *const month_names[] = {"January", "February",  "March",   "April",    "May",      "June", "July",
                                   "August",  "September", "October", "November", "December", NULL};
const char *const weekday_names[] = {"Sunday",   "Monday", "Tuesday",  "Wednesday",
                                     "Thursday", "Friday", "Saturday", NULL};
const char *const half_day_names[] = {"AM", "PM", NULL};

// How many letters of `word` the text starts with.
static size_t shared_length(Text text, const char *word) {
    size_t length = 0;
    while (word[length] && ascii_lower(text_at(text, length)) == ascii_lower(word[length])) length++;
    return length;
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

bool take_name(Text *rest, const char *const *names, int *index) {
    for (int i = 0; names[i]; i++) {
        size_t length = shared_length(*rest, names[i]);
        bool is_whole = names[i][length] == '\0';
        if (!is_whole && length < SHORT_NAME_LENGTH) continue;
        if (is_whole || !take_word(rest, "Sept")) *rest = text_from(*rest, is_whole ? length : SHORT_NAME_LENGTH);
        *index = i;
        return true;
    }
    return false;
}

char *put_digits(char *into, int number, size_t width) {
    for (size_t place = width; place > 0; place--, number /= 10) into[place - 1] = (char)('0' + number % 10);
    return into + width;
}
