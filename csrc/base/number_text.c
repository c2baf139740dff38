#include "base/number_text.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <utf8proc.h>

enum {
    // Past this many digits, all that can change a double is whether the rest are zero.
    DECISIVE_DIGITS = 770,
    // Far beyond any double, however many digits come before it.
    LARGEST_EXPONENT = 1000000000,
    // Beyond this power of ten, either way, every float and every decimal overflows or is zero.
    FARTHEST_POINT = 7000,
    MOST_INTEGER_DIGITS = 19,
};

Magnitude magnitude_read(Text text, size_t start, unsigned base) {
    uint64_t value = 0;
    bool overflowed = false;
    size_t end = start;
    for (unsigned digit; (digit = digit_value(text_at(text, end))) < base; end++) {
        overflowed |= __builtin_mul_overflow(value, base, &value);
        overflowed |= __builtin_add_overflow(value, digit, &value);
    }
    return (Magnitude){value, end, overflowed};
}

bool magnitude_to_integer(Magnitude magnitude, bool negative, int64_t largest, int64_t *integer) {
    if (magnitude.overflowed || magnitude.value > (uint64_t)largest + negative) return false;
    *integer = (int64_t)(negative ? 0 - magnitude.value : magnitude.value);
    return true;
}

static char separator_of(int32_t code) {
    if (code == ',' || code == '.') return (char)code;
    if (code == '\'' || code == 0x2019) return '\'';
    return utf8proc_category(code) == UTF8PROC_CATEGORY_ZS ? ' ' : '\0';
}

DigitGroups digit_groups_read(Text text, size_t start) {
    DigitGroups whole = {.end = magnitude_read(text, start, 10).end};
    size_t first = whole.end - start;
    if (first == 0 || first > 3) return whole;
    for (DigitGroups read = whole; read.end < text.length && !whole.has_pairs;) {
        Character next = text_decode(text, read.end);
        if (!read.separator) read.separator = separator_of(next.code);
        if (!read.separator || separator_of(next.code) != read.separator) break;
        size_t group = read.end + next.length;
        read.end = magnitude_read(text, group, 10).end;
        read.separator_count++;
        if (read.end - group == 3) {
            whole = read;
        } else if (read.end - group == 2 && first < 3 && whole.separator_count == 0) {
            read.has_pairs = true;
        } else {
            break;
        }
    }
    return whole;
}

// Moves `offset` past a sign, and returns whether it was a minus. One pasted from a manual counts too.
static bool take_sign(Text text, size_t *offset) {
    Text rest = text_from(text, *offset);
    char first = text_at(rest, 0);
    if (first == '+' || first == '-') *offset += 1;
    if (is_ascii(first)) return first == '-';
    bool pasted = text_starts_with(rest, text_of("\u2212")) || text_starts_with(rest, text_of("\u2013"));
    if (pasted) *offset += strlen("\u2212");
    return pasted;
}

bool text_spells_integer(Text text, Magnitude *magnitude, bool *negative) {
    size_t start = 0;
    *negative = take_sign(text, &start);
    *magnitude = magnitude_read(text, start, 10);
    return magnitude->end > start && magnitude->end == text.length;
}

size_t exponent_read(Text text, size_t start, int64_t *exponent) {
    if (ascii_lower(text_at(text, start)) != 'e') return start;
    size_t digits = start + 1;
    bool negative = take_sign(text, &digits);
    Magnitude size = magnitude_read(text, digits, 10);
    if (size.end == digits) return start;
    int64_t shift = size.overflowed || size.value > LARGEST_EXPONENT ? LARGEST_EXPONENT : (int64_t)size.value;
    *exponent += negative ? -shift : shift;
    return size.end;
}

// strtod expects the locale's decimal point, so it is only ever given whole digits and an exponent.
static double scaled(char *digits, size_t count, int64_t exponent) {
    NumberText room;
    Text shift = integer_text(&room, exponent);
    digits[count] = 'e';
    memcpy(digits + count + 1, shift.bytes, shift.length);
    digits[count + 1 + shift.length] = '\0';
    return count > 0 ? strtod(digits, NULL) : 0;
}

size_t float_read(Text text, size_t start, double *real) {
    char digits[DECISIVE_DIGITS + NUMBER_TEXT_SIZE];
    size_t count = 0;
    int64_t exponent = 0;
    bool after_point = false;
    size_t end = start;
    for (char byte; is_digit(byte = text_at(text, end)) || (byte == '.' && !after_point); end++) {
        if (byte == '.') {
            after_point = true;
            continue;
        }
        exponent -= after_point;
        if (count < DECISIVE_DIGITS) {
            if (count > 0 || byte != '0') digits[count++] = byte;
        } else {
            exponent++;
            if (byte != '0') digits[count - 1] = '1';
        }
    }
    if (end == start + after_point) return start;
    end = exponent_read(text, end, &exponent);
    *real = scaled(digits, count, exponent);
    return end;
}

bool text_spells_float(Text text, double *real) {
    size_t start = 0;
    bool negative = take_sign(text, &start);
    size_t end = float_read(text, start, real);
    if (end == start || end != text.length) return false;
    if (negative) *real = -*real;
    return isfinite(*real);
}

bool text_spells_digits(Text text, Digits *digits) {
    size_t start = 0;
    bool negative = take_sign(text, &start);
    size_t end = magnitude_read(text, start, 10).end;
    bool has_point = text_at(text, end) == '.';
    if (has_point) end = magnitude_read(text, end + 1, 10).end;
    int64_t exponent = 0;
    if (end == start + has_point || exponent_read(text, end, &exponent) != text.length) return false;
    *digits = digits_read(text_between(text, start, end), '.', exponent);
    digits->negative = negative && digits->count > 0;
    return true;
}

static inline char *write_backwards(char *end, uint64_t magnitude, unsigned base, const char *alphabet) {
    do {
        *--end = alphabet[magnitude % base];
        magnitude /= base;
    } while (magnitude > 0);
    return end;
}

Text integer_text(NumberText *room, int64_t integer) {
    char *end = room->bytes + sizeof room->bytes;
    char *start = write_backwards(end, integer < 0 ? 0 - (uint64_t)integer : (uint64_t)integer, 10, "0123456789");
    if (integer < 0) *--start = '-';
    return (Text){start, (size_t)(end - start)};
}

Text unsigned_text(NumberText *room, uint64_t magnitude, unsigned base, bool capitals) {
    char *end = room->bytes + sizeof room->bytes;
    char *start = write_backwards(end, magnitude, base, capitals ? "0123456789ABCDEF" : "0123456789abcdef");
    return (Text){start, (size_t)(end - start)};
}

static size_t whole_places(const Digits *digits) { return digits->point > 0 ? (size_t)digits->point : 1; }

size_t digits_plain_length(const Digits *digits, size_t places) {
    return digits->negative + whole_places(digits) + (places > 0) + places;
}

void digits_write_plain(const Digits *digits, size_t places, char *into) {
    if (digits->negative) *into++ = '-';
    for (int64_t place = -(int64_t)whole_places(digits); place < (int64_t)places; place++) {
        if (place == 0) *into++ = '.';
        *into++ = digits_at(digits, digits->point + place);
    }
}

Text digits_text(NumberText *room, const Digits *digits, bool scientific, char marker) {
    Digits shown = *digits;
    if (scientific) shown.point = 1;
    size_t length = digits_plain_length(&shown, digits_places(&shown));
    digits_write_plain(&shown, digits_places(&shown), room->bytes);
    if (scientific) {
        length +=
            (size_t)snprintf(room->bytes + length, sizeof room->bytes - length, "%c%+d", marker, digits->point - 1);
    }
    return (Text){room->bytes, length};
}

void digits_trim(Digits *digits) {
    while (digits->count > 0 && digits->digits[digits->count - 1] == '0') digits->count--;
    if (digits->count == 0) *digits = (Digits){.count = 0};
}

Digits digits_read(Text text, char mark, int64_t exponent) {
    Digits digits = {.count = 0};
    int64_t point = exponent;
    bool after_point = false;
    for (size_t i = 0; i < text.length; i++) {
        char byte = text.bytes[i];
        after_point |= byte == mark;
        if (!is_digit(byte)) continue;
        if (digits.count == 0 && byte == '0') {
            point -= after_point;
            continue;
        }
        point += !after_point;
        // Past the digits that are kept, all that can change the rounding is whether the rest are zero.
        if (digits.count < MOST_DIGITS) {
            digits.digits[digits.count++] = byte;
        } else if (byte != '0') {
            digits.digits[MOST_DIGITS - 1] = '1';
        }
    }
    digits.point = (int)(point > FARTHEST_POINT ? FARTHEST_POINT : point < -FARTHEST_POINT ? -FARTHEST_POINT : point);
    digits_trim(&digits);
    return digits;
}

bool digits_to_integer(const Digits *digits, int64_t *integer) {
    if (digits->count > digits->point || digits->point > MOST_INTEGER_DIGITS) return false;
    Magnitude magnitude = {0};
    for (int place = 0; place < digits->point; place++)
        magnitude.value = magnitude.value * 10 + digit_value(digits_at(digits, place));
    return magnitude_to_integer(magnitude, digits->negative, INT64_MAX, integer);
}

Digits float_digits(double real, int most) {
    char printed[NUMBER_TEXT_SIZE];
    (void)snprintf(printed, sizeof printed, "%.*e", most - 1, fabs(real));
    // Whatever the locale put for the point is skipped.
    Digits digits = {.negative = real < 0};
    const char *cursor = printed;
    for (; *cursor != 'e'; cursor++) {
        if (is_digit(*cursor)) digits.digits[digits.count++] = *cursor;
    }
    digits.point = (int)strtol(cursor + 1, NULL, 10) + 1;
    digits_trim(&digits);
    return digits;
}

// Most floats were written with a few digits, which can be found without printing. No two numbers of up to 15 digits
// share a float, so the first whole number over a power of ten that gives this one back is its shortest form.
static bool find_few_digits(double real, Digits *digits) {
    double scale = 1;
    for (int places = 0; places <= DBL_DIG && fabs(real) * scale < 1e15; places++) {
        int64_t whole = (int64_t)llround(fabs(real) * scale);
        if ((double)whole / scale == fabs(real)) {
            NumberText room;
            *digits = digits_read(integer_text(&room, whole), '.', -places);
            digits->negative = real < 0;
            return true;
        }
        scale *= 10;
    }
    return false;
}

Digits float_shortest_digits(double real) {
    Digits few;
    if (isnormal(real) && find_few_digits(real, &few)) return few;
    // Any 15 digits survive a trip through a normal double, so trimming their zeros finds every shorter form.
    for (int most = isnormal(real) ? DBL_DIG : 1;; most++) {
        Digits digits = float_digits(real, most);
        if (most == DBL_DECIMAL_DIG || digits_to_float(&digits) == real) return digits;
    }
}

double digits_to_float(const Digits *digits) {
    char whole[MOST_DIGITS + NUMBER_TEXT_SIZE];
    memcpy(whole, digits->digits, (size_t)digits->count);
    double real = scaled(whole, (size_t)digits->count, digits->point - digits->count);
    return digits->negative ? -real : real;
}

void digits_round(Digits *digits, int places, Halves halves) {
    int kept = digits->point + places;
    if (kept >= digits->count) return;
    char first_dropped = digits_at(digits, kept);
    bool is_half = first_dropped == '5' && kept + 1 == digits->count;
    bool up = is_half ? halves == HALVES_AWAY_FROM_ZERO || digits_at(digits, kept - 1) % 2 == 1 : first_dropped >= '5';
    digits->count = kept > 0 ? kept : 0;
    if (up) {
        while (digits->count > 0 && digits->digits[digits->count - 1] == '9') digits->count--;
        if (digits->count == 0) {
            digits->digits[digits->count++] = '0';
            digits->point++;
        }
        digits->digits[digits->count - 1]++;
    }
    digits_trim(digits);
}
