// Numbers to and from text, the same in every C locale.
#ifndef EXPR_BASE_NUMBER_TEXT_H
#define EXPR_BASE_NUMBER_TEXT_H

#include "base/text.h"

enum { NUMBER_TEXT_SIZE = 80, MOST_DIGITS = 40 };

// Room for any 64-bit integer in any base, and for any float in the notations below.
typedef struct NumberText {
    char bytes[NUMBER_TEXT_SIZE];
} NumberText;

// A number as 0.DIGITS times ten to the power `point`, with no zero at either end. Zero has no digits.
typedef struct Digits {
    char digits[MOST_DIGITS];
    int count;
    int point;
    bool negative;
} Digits;

// A run of digits that was read from a text.
typedef struct Magnitude {
    uint64_t value;
    size_t end;
    bool overflowed;
} Magnitude;

// The value of a digit in any base up to 36; larger than that for any other byte.
static inline unsigned digit_value(char byte) {
    enum { NOT_A_DIGIT = 36 };
    if (is_digit(byte)) return (unsigned)(byte - '0');
    return is_ascii_letter(byte) ? (unsigned)(ascii_lower(byte) - 'a' + 10) : NOT_A_DIGIT;
}

// Reads the digits of `base` from `start` on. There were none if `end` is `start`.
Magnitude magnitude_read(Text text, size_t start, unsigned base);

// Gives the magnitude a sign; false if the result is outside -largest - 1 to largest.
bool magnitude_to_integer(Magnitude magnitude, bool negative, int64_t largest, int64_t *integer);

// Digits in groups of three, as in 1,234,567; or in the Indian way, with pairs before the last: 12,34,567.
typedef struct DigitGroups {
    size_t end;
    size_t separator_count; // 0 if the digits are not in groups
    char separator;         // a comma, a point, an apostrophe for either sort, or a space for any
    bool has_pairs;
} DigitGroups;

// Reads as many groups as follow `start`: of "1 250 00" it takes "1 250".
DigitGroups digit_groups_read(Text text, size_t start);

// Whether all of `text` is decimal digits, after an optional sign.
bool text_spells_integer(Text text, Magnitude *magnitude, bool *negative);

// Adds the exponent at `start`, such as "e-3", if there is one, and returns where it ends.
size_t exponent_read(Text text, size_t start, int64_t *exponent);

// Reads "12", "1.", ".5" or "1.5e-3" from `start`. Returns where it ends: `start` if there is no number.
size_t float_read(Text text, size_t start, double *real);

// Whether all of `text` is a finite number, after an optional sign.
bool text_spells_float(Text text, double *real);

// The same, for a number that must not pass through a float.
bool text_spells_digits(Text text, Digits *digits);

// These write into `room`, and return the part of it that they used.
Text integer_text(NumberText *room, int64_t integer);
Text unsigned_text(NumberText *room, uint64_t magnitude, unsigned base, bool capitals);

// Plain notation, which must fit in `room`; or scientific, as in 1.5e+20, with `marker` for the e.
Text digits_text(NumberText *room, const Digits *digits, bool scientific, char marker);

// The digits of a text, of which any after `mark` are a fraction, times ten to the power `exponent`. Every other
// character is passed over: "1 250,5" with a comma for its mark is 1250.5.
Digits digits_read(Text text, char mark, int64_t exponent);

// The whole number that the digits are; false if they have a fraction, or do not fit in 64 bits.
bool digits_to_integer(const Digits *digits, int64_t *integer);

// The first `most` significant digits of a finite float, rounded.
Digits float_digits(double real, int most);

// The fewest digits that read back as the same float.
Digits float_shortest_digits(double real);

double digits_to_float(const Digits *digits);

// Drops the zeros at the end of digits that were filled in by hand.
void digits_trim(Digits *digits);

typedef enum Halves { HALVES_TO_EVEN, HALVES_AWAY_FROM_ZERO } Halves;

// Rounds to `places` after the point, or before it if negative.
void digits_round(Digits *digits, int places, Halves halves);

// The digit at `place`, counted from the first significant one: '0' outside them.
static inline char digits_at(const Digits *digits, int64_t place) {
    if (place < 0 || place >= digits->count) return '0';
    return digits->digits[place];
}

// The length of the plain notation with `places` after the point, and the notation itself.
size_t digits_plain_length(const Digits *digits, size_t places);
void digits_write_plain(const Digits *digits, size_t places, char *into);

// The places after the point that show every digit.
static inline size_t digits_places(const Digits *digits) {
    return digits->count > digits->point ? (size_t)(digits->count - digits->point) : 0;
}

#endif
