// The half of operations/decimal.h that crosses to and from text, floats and integers.
#include <float.h>
#include <math.h>
#include <stdio.h>

#include "operations/decimal.h"
#include "operations/decimal_encoding.h"

enum { EXACT_FLOAT_DIGITS = 15 };

bool decimal_from_digits(Digits digits, Value *number) {
    digits_round(&digits, DECIMAL_DIGITS - digits.point, HALVES_TO_EVEN);
    if (digits.point >= digits.count && digits.point <= MOST_SMALL_DIGITS) {
        while (digits.count < digits.point) digits.digits[digits.count++] = '0';
    }
    int exponent = digits.point - digits.count;
    if (digits.count <= MOST_SMALL_DIGITS && exponent >= -LARGEST_SMALL_EXPONENT &&
        exponent <= LARGEST_SMALL_EXPONENT) {
        int64_t magnitude = (int64_t)magnitude_read((Text){digits.digits, (size_t)digits.count}, 0, 10).value;
        *number = small_to_value((Small){digits.negative ? -magnitude : magnitude, exponent});
        return true;
    }
    NumberText room;
    (void)snprintf(room.bytes, sizeof room.bytes, "%c%.*sE%d", digits.negative ? '-' : '+', digits.count, digits.digits,
                   exponent);
    BID_UINT128 wide = bid128_from_string(room.bytes, TO_EVEN);
    if (!bid128_isFinite(wide)) return false;
    *number = wide_to_value(wide);
    return true;
}

bool decimal_read(Text text, Value *number) {
    Digits digits;
    return text_spells_digits(text, &digits) && decimal_from_digits(digits, number);
}

bool decimal_read_in_base(Text digits, unsigned base, Value *number) {
    BID_UINT128 wide = bid128_from_int64(0);
    for (size_t i = 0; i < digits.length; i++) {
        wide = bid128_mul(wide, bid128_from_int64(base), TO_EVEN);
        wide = bid128_add(wide, bid128_from_int64(digit_value(digits.bytes[i])), TO_EVEN);
        if (!bid128_isFinite(wide)) return false;
    }
    *number = wide_to_value(wide);
    return true;
}

Digits decimal_digits(const Value *number) {
    NumberText room;
    Small small;
    Text text;
    if (small_from_value(number, &small)) {
        text = integer_text(&room, small.coefficient);
    } else {
        // The library writes a sign, the coefficient, and then an E.
        bid128_to_string(room.bytes, wide_from_value(number), IGNORED_FLAGS);
        text = (Text){room.bytes, strcspn(room.bytes, "E")};
    }
    Digits digits = {.negative = text.bytes[0] == '-'};
    text = text_from(text, !is_digit(text.bytes[0]));
    memcpy(digits.digits, text.bytes, text.length);
    digits.count = (int)text.length;
    digits.point = digits.count + small.exponent;
    digits_trim(&digits);
    return digits;
}

static Value shortest_by_library(double real) {
    BID_UINT128 exact = binary64_to_bid128(real, TO_EVEN);
    int point = bid128_ilogb(exact, IGNORED_FLAGS) + 1;
    // Any 15 digits survive a trip through a normal double, so no shorter form needs a try of its own.
    for (int count = isnormal(real) ? DBL_DIG : 1;; count++) {
        Value unit = {KIND_DECIMAL, .decimal = small_encode((Small){1, point - count})};
        BID_UINT128 rounded = bid128_quantize(exact, wide_from_value(&unit), TO_EVEN);
        if (count == DBL_DECIMAL_DIG || bid128_to_binary64(rounded, TO_EVEN) == real) return wide_to_value(rounded);
    }
}

Value decimal_from_float(double real) {
    // No two numbers of up to 15 digits share a float, so the first that gives this one back is its shortest form.
    double scale = 1;
    for (int places = 0; places < EXACT_FLOAT_DIGITS; places++) {
        double scaled = real * scale;
        if (fabs(scaled) >= (double)power_of_ten(EXACT_FLOAT_DIGITS)) break;
        int64_t coefficient = (int64_t)(scaled + copysign(0.5, scaled));
        // Dividing is slow, and can succeed only for a number that is all but whole.
        bool is_near = fabs(scaled - (double)coefficient) <= fabs(scaled) * 4 * DBL_EPSILON;
        if (is_near && (double)coefficient / scale == real) return small_to_value((Small){coefficient, -places});
        scale *= 10;
    }
    return shortest_by_library(real);
}

bool decimal_is_whole(const Value *number) {
    Small small;
    if (small_from_value(number, &small) && small.exponent >= -MOST_SMALL_DIGITS) {
        return small.exponent >= 0 || small.coefficient % power_of_ten(-small.exponent) == 0;
    }
    BID_UINT128 wide = wide_from_value(number);
    return bid128_quiet_equal(wide, bid128_round_integral_zero(wide, IGNORED_FLAGS), IGNORED_FLAGS);
}

int64_t decimal_clamp(const Value *number) {
    if (number->kind == KIND_INTEGER) return number->integer;
    Value largest = value_integer(INT64_MAX);
    // For a number that is too large either way, the library gives the smallest integer.
    return decimal_order(number, &largest) >= 0 ? INT64_MAX
                                                : bid128_to_int64_int(wide_from_value(number), IGNORED_FLAGS);
}

Value decimal_to_host(const Value *number) {
    if (number->kind == KIND_INTEGER) return *number;
    Small small;
    if (small_from_value(number, &small) && small.exponent < 0 && small.exponent >= -MOST_SMALL_DIGITS) {
        int64_t scale = power_of_ten(-small.exponent);
        if (small.coefficient % scale == 0) return value_integer(small.coefficient / scale);
        // Both are exact as floats, so the one division rounds correctly.
        if (integer_fits(small.coefficient, power_of_ten(EXACT_FLOAT_DIGITS)))
            return value_float((double)small.coefficient / (double)scale);
    }
    Value whole = value_integer(decimal_clamp(number));
    return decimal_order(number, &whole) == 0 ? whole
                                              : value_float(bid128_to_binary64(wide_from_value(number), TO_EVEN));
}
