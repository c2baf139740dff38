#include "dialects/gambas/conversions.h"

#include <math.h>

#include "base/number_text.h"
#include "dialects/gambas/arguments.h"
#include "operations/numbers.h"
#include "operations/strings.h"

#define LEAST_SCIENTIFIC_LARGE 1e10
#define GREATEST_SCIENTIFIC_SMALL 1e-4

static bool truth_of(const Value *value) {
    switch (value->kind) {
    case KIND_NULL:
        return false;
    case KIND_BOOLEAN:
        return value->boolean;
    case KIND_FLOAT:
        return value->real != 0;
    case KIND_STRING:
        return value->text.length > 0;
    default:
        return value->integer != 0;
    }
}

bool gambas_to_boolean(Run *run, Value *value) {
    (void)run;
    *value = value_boolean(truth_of(value));
    return true;
}

bool gambas_to_bits(Run *run, Value *value) {
    (void)run;
    if (!(value->kind & NUMBER)) *value = value_integer(-(int64_t)truth_of(value));
    return true;
}

// Gambas skips blanks before a number, but not after it.
static bool take_numeral(Run *run, const Value *string, Text *numeral) {
    if (!run_charge_decoding(run, string->text.length)) return false;
    *numeral = without_leading_blanks(string->text);
    return true;
}

bool gambas_to_long(Run *run, Value *value) {
    Value whole = value->kind == KIND_FLOAT ? value_float_or_integer(trunc(value->real)) : *value;
    if (whole.kind == KIND_FLOAT) return fail_overflow(run, INT64_MAX);
    if (whole.kind == KIND_STRING) {
        Text numeral;
        Magnitude magnitude;
        bool negative = false;
        if (!take_numeral(run, value, &numeral)) return false;
        if (!text_spells_integer(numeral, &magnitude, &negative)) {
            return run_fail(run, ERROR_VALUE, "%s is not a whole number", run_show_text(run, value->text).text);
        }
        if (!magnitude_to_integer(magnitude, negative, INT64_MAX, &whole.integer)) return fail_overflow(run, INT64_MAX);
    }
    *value = value_long(whole.kind == KIND_BOOLEAN ? -(int64_t)whole.boolean : whole.integer);
    return true;
}

bool gambas_to_integer(Run *run, Value *value) {
    if (!gambas_to_long(run, value)) return false;
    value->kind = KIND_INTEGER;
    return integer_fits(value->integer, INT32_MAX) || fail_overflow(run, INT32_MAX);
}

bool gambas_to_float(Run *run, Value *value) {
    if (value->kind == KIND_FLOAT) return true;
    double real = 0;
    if (value->kind == KIND_STRING) {
        Text numeral;
        if (!take_numeral(run, value, &numeral)) return false;
        if (!text_spells_float(numeral, &real)) {
            return run_fail(run, ERROR_VALUE, "%s is not a number; to join text, write &",
                            run_show_text(run, value->text).text);
        }
    } else {
        real = value->kind == KIND_BOOLEAN ? -value->boolean : (double)value->integer;
    }
    *value = value_float(real);
    return true;
}

bool gambas_shows_exponent(double real) {
    double size = fabs(real);
    return size >= LEAST_SCIENTIFIC_LARGE || (size != 0 && size <= GREATEST_SCIENTIFIC_SMALL);
}

static bool float_to_string(Run *run, Value *value) {
    bool scientific = gambas_shows_exponent(value->real);
    Digits digits = float_digits(value->real, SIGNIFICANT_DIGITS);
    // Zeros after the point count among the digits.
    if (!scientific && digits.point < 0) digits = float_digits(value->real, SIGNIFICANT_DIGITS + digits.point);
    NumberText room;
    return string_copy(run, digits_text(&room, &digits, scientific, 'E'), value);
}

bool gambas_to_string(Run *run, Value *value) {
    if (value->kind == KIND_FLOAT) return float_to_string(run, value);
    if (value->kind & KINDS_WHOLE) return integer_to_string(run, value);
    if (value->kind != KIND_STRING) *value = value_string((Text){"T", truth_of(value)});
    return true;
}

bool gambas_to_display(Run *run, Value *value) {
    if (value->kind == KIND_BOOLEAN) *value = value_string(boolean_text(value->boolean, BOOLEANS_CAPITALISED));
    return gambas_to_string(run, value);
}

static size_t read_pattern(Text text, size_t start, bool negative, Value *number) {
    char letter = ascii_lower(text_at(text, start + 1));
    bool has_letter = text.bytes[start] == '&' && (letter == 'h' || letter == 'x' || letter == 'o');
    unsigned bits_per_digit = text.bytes[start] == '%' || letter == 'x' ? 1 : letter == 'o' ? 3 : 4;
    size_t first = start + 1 + has_letter;
    Magnitude pattern = magnitude_read(text, first, 1U << bits_per_digit);
    if (pattern.end == first || pattern.overflowed) return start;

    bool is_unsigned = text_at(text, pattern.end) == '&';
    size_t bits = (pattern.end - first) * bits_per_digit;
    if (!is_unsigned && (bits == 16 || bits == 32) && pattern.value >> (bits - 1)) pattern.value |= UINT64_MAX << bits;
    *number = value_integer_or_long((int64_t)(negative ? 0 - pattern.value : pattern.value));
    return pattern.end + is_unsigned;
}

size_t gambas_read_number(Text text, size_t start, bool negative, Value *number) {
    char first = text_at(text, start);
    if (first == '&' || first == '%') return read_pattern(text, start, negative, number);
    double real = 0;
    int64_t integer = 0;
    size_t end = float_read(text, start, &real);
    Magnitude digits = magnitude_read(text, start, 10);
    bool is_whole = digits.end == end && magnitude_to_integer(digits, negative, INT64_MAX, &integer);
    *number = is_whole ? value_integer_or_long(integer) : value_float(negative ? -real : real);
    return end;
}
