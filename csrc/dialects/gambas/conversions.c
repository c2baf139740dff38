// How Gambas turns a value of one type into another: by itself, in Val, and in Format.
#include <math.h>

#include "base/number_text.h"
#include "dialects/gambas/gambas.h"
#include "operations/numbers.h"
#include "operations/strings.h"

// A Float is printed with so many digits at most, and with an exponent if it is very large or very small.
enum { SIGNIFICANT_DIGITS = 15 };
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

bool gambas_is_blank(char byte) { return (unsigned char)byte <= ' '; }

Text gambas_skip_blanks(Text text) {
    while (text.length > 0 && gambas_is_blank(text.bytes[0])) text = text_from(text, 1);
    return text;
}

// Gambas skips blanks before a number, but not after it.
static bool take_numeral(Run *run, const Value *string, Text *numeral) {
    if (!run_charge_decoding(run, string->text.length)) return false;
    *numeral = gambas_skip_blanks(string->text);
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

static bool shows_exponent(double real) {
    double size = fabs(real);
    return size >= LEAST_SCIENTIFIC_LARGE || (size != 0 && size <= GREATEST_SCIENTIFIC_SMALL);
}

static bool float_to_string(Run *run, Value *value) {
    bool scientific = shows_exponent(value->real);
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

static Value value_integer_or_long(int64_t integer) {
    return integer_fits(integer, INT32_MAX) ? value_integer(integer) : value_long(integer);
}

// Reads &HFF, &FF, &X101, %101 or &O17. With exactly 16 or 32 bits the top one is the sign, unless a & follows:
// &HFFFF is -1, and &HFFFF& is 65535.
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

// ---- What a text spells

// Where the whole part of a numeral ends, if plain spaces split it into threes, as in "12 345"; otherwise 0.
static size_t end_of_groups(Text numeral) {
    DigitGroups groups = digit_groups_read(numeral, 0);
    bool is_plain = groups.separator == ' ' && !groups.has_pairs && text_is_ascii(text_between(numeral, 0, groups.end));
    return is_plain ? groups.end : 0;
}

// "1 250.5" becomes "1250.5". The groups end at `grouped`.
static bool join_groups(Run *run, Text *numeral, size_t grouped) {
    char *bytes = run_charge_decoding(run, numeral->length) ? run_allocate(run, numeral->length, 1) : NULL;
    size_t length = 0;
    if (!bytes) return false;
    for (size_t i = 0; i < numeral->length; i++) {
        if (i >= grouped || numeral->bytes[i] != ' ') bytes[length++] = numeral->bytes[i];
    }
    *numeral = (Text){bytes, length};
    return true;
}

bool gambas_value(Call *call) {
    if (!answer_trimmed(call, gambas_is_blank, true, true)) return false;
    Text text = call->result.text;
    if (text_equal_ignoring_ascii_case(text, text_of("True"))) return give_true(call);
    if (text_equal_ignoring_ascii_case(text, text_of("False"))) return give_false(call);
    char sign = text_at(text, 0);
    Text numeral = text_from(text, sign == '+' || sign == '-');
    size_t grouped = end_of_groups(numeral);
    if (grouped && !join_groups(call->run, &numeral, grouped)) return false;
    size_t end = gambas_read_number(numeral, 0, sign == '-', &call->result);
    if (end == 0 || end < numeral.length) return give_null(call);
    if (call->result.kind != KIND_FLOAT) return true;
    // Gambas takes groups only as far as a Float's digits go.
    bool is_too_long = grouped && magnitude_read(numeral, 0, 10).end > SIGNIFICANT_DIGITS;
    return (isfinite(call->result.real) && !is_too_long) || give_null(call);
}

bool gambas_spells(Call *call) {
    return gambas_value(call) && answer(call, value_boolean((call->result.kind & (Kinds)call->op->variant) != 0));
}

static int classes_of(char byte) {
    if (!is_ascii(byte)) return 0;
    int classes = CLASS_ASCII | (digit_value(byte) < 16 ? CLASS_HEXADECIMAL : 0);
    if (is_digit(byte)) return classes | CLASS_DIGIT;
    if (is_ascii_letter(byte)) return classes | (byte == ascii_lower(byte) ? CLASS_LOWER : CLASS_UPPER);
    if (byte == ' ' || byte == '\t') return classes | CLASS_BLANK | CLASS_SPACE;
    return classes | (is_space(byte) ? CLASS_SPACE : 0) | (gambas_is_blank(byte) ? 0 : CLASS_PUNCTUATION);
}

bool gambas_consists_of(Call *call) {
    Text text = subject(call);
    if (!run_charge_decoding(call->run, text.length)) return false;
    for (size_t i = 0; i < text.length; i++) {
        if (!(classes_of(text.bytes[i]) & call->op->variant)) return give_false(call);
    }
    return answer(call, value_boolean(text.length > 0));
}

// ---- Format
//
// As Gambas has it in the locale C.UTF-8: a space splits groups, and money has no symbol.

enum { GROUP_DIGITS = 3, STEPS_PER_FORMAT = 8 };

// A run of # and 0.
typedef struct Places {
    size_t count;
    size_t required; // those that show a zero rather than nothing
} Places;

// A pattern's parts, in their order. "Sum: ($,##0.0#E+00) net" has them all.
typedef struct Layout {
    Text prefix;
    char sign; // +, - or (; or 0
    bool is_money;
    bool has_groups;
    Places whole;
    Places fraction;
    char marker; // E or e; or 0
    bool signs_exponent;
    Places exponent;
    Text suffix;
} Layout;

// Where the first of `bytes` stands that no backslash makes plain; or the text's length.
static size_t find_special(Text text, const char *bytes) {
    for (size_t i = 0; i < text.length; i++) {
        if (text.bytes[i] == '\\') {
            i++;
        } else if (is_among(text.bytes[i], bytes)) {
            return i;
        }
    }
    return text.length;
}

// In the whole part and the exponent, each place from the first 0 on is required.
static Places take_whole_places(Text *rest, bool *has_groups) {
    Places places = {0, 0};
    for (char byte; (byte = take_one_of(rest, has_groups ? "#0," : "#0"));) {
        if (has_groups && byte == ',') {
            *has_groups = true;
            continue;
        }
        places.count++;
        places.required += byte == '0' || places.required > 0;
    }
    return places;
}

// In the fraction, each place up to the last 0 is.
static Places take_fraction_places(Text *rest) {
    Places places = {0, 0};
    for (char byte; (byte = take_one_of(rest, "#0"));) {
        places.count++;
        if (byte == '0') places.required = places.count;
    }
    return places;
}

// Returns what is wrong with the pattern, or NULL.
static const char *read_layout(Text pattern, Layout *layout) {
    *layout = (Layout){.prefix = text_between(pattern, 0, find_special(pattern, "+-($,#0."))};
    Text rest = text_from(pattern, layout->prefix.length);
    layout->sign = take_one_of(&rest, "+-(");
    layout->is_money = take_one_of(&rest, "$");
    take_one_of(&rest, "$");
    layout->whole = take_whole_places(&rest, &layout->has_groups);
    if (take_one_of(&rest, ".")) {
        layout->fraction = take_fraction_places(&rest);
        layout->marker = take_one_of(&rest, "Ee");
    }
    if (layout->whole.count + layout->fraction.count == 0)
        return "has no # or 0 where its number starts; put a backslash before a plain + - ( $ , or .";
    if (layout->marker) {
        layout->signs_exponent = take_one_of(&rest, "+-");
        if (rest.length == 0) return "has no # or 0 for its exponent";
        layout->exponent = take_whole_places(&rest, NULL);
    }
    if (layout->sign == '(') take_one_of(&rest, ")");
    layout->suffix = rest;
    return NULL;
}

// The power of ten that brings `size` to at least 0.1 and less than 1, which it is divided by.
static int normalise(double *size) {
    if (*size == 0) return 0;
    int power = (int)log10(*size);
    *size /= ten_to_the(power);
    if (*size < 1) return power;
    *size /= 10;
    return power + 1;
}

// The digits to show, and the exponent if there is to be one. They are worked out in floats, in Gambas's own steps,
// because those decide which way a half goes: 1234.5 becomes 0.12344999…, and so "1234".
static Digits round_for(const Layout *layout, double size, int *exponent) {
    int power = normalise(&size);
    int point = layout->marker ? 1 : power;
    int64_t wanted = point + (int64_t)layout->fraction.count;
    int kept = (int)count_least(size_of_count(wanted), SIGNIFICANT_DIGITS);
    uint64_t rounded = ((uint64_t)(size * ten_to_the(kept + 1)) + 5) / 10;
    NumberText room;
    Digits digits = digits_read(unsigned_text(&room, wanted < 0 ? 0 : rounded, 10, false), '.', point - kept);
    *exponent = power - 1;
    if (layout->marker && digits.point > 1) {
        digits.point--;
        ++*exponent;
    }
    return digits;
}

static bool append_byte(Call *call, char byte) { return string_append(call->run, &call->result, (Text){&byte, 1}); }

static bool append_plain(Call *call, Text text) {
    for (size_t i = 0; i < text.length; i++) {
        i += text.bytes[i] == '\\';
        if (i < text.length && !append_byte(call, text.bytes[i])) return false;
    }
    return true;
}

static bool append_sign(Call *call, char style, double real) {
    if (real < 0) return append_byte(call, style == '(' ? '(' : '-');
    return !style || style == '(' || append_byte(call, style == '+' && real > 0 ? '+' : ' ');
}

// Spaces fill the places that show nothing.
static bool append_digits(Call *call, const Layout *layout, const Digits *digits) {
    size_t places = size_least(digits_places(digits), layout->fraction.count);
    places = (size_t)count_greatest(places, layout->fraction.required);
    size_t shown = (size_t)count_greatest(size_of_count(digits->point), layout->whole.required);
    if (shown == 0 && (layout->whole.count > 0 || places == 0)) shown = 1;
    size_t width = (size_t)count_greatest(shown, layout->whole.count);
    size_t gaps = layout->has_groups && width > 0 ? (width - 1) / GROUP_DIGITS : 0;
    size_t length = width + gaps + (places > 0) + places;
    char *into = run_charge_decoding(call->run, length) ? string_extend(call->run, &call->result, length) : NULL;
    if (!into) return false;
    for (size_t left = width; left > 0; left--) {
        *into++ = (char)(left > shown ? ' ' : digits_at(digits, digits->point - (int64_t)left));
        if (layout->has_groups && left > 1 && left % GROUP_DIGITS == 1) *into++ = ' ';
    }
    if (places > 0) *into++ = '.';
    for (size_t i = 0; i < places; i++) *into++ = digits_at(digits, digits->point + (int64_t)i);
    return true;
}

static bool append_exponent(Call *call, const Layout *layout, int exponent) {
    NumberText room;
    Text digits = integer_text(&room, exponent < 0 ? -exponent : exponent);
    size_t zeros = layout->exponent.required - size_least(layout->exponent.required, digits.length);
    return append_byte(call, layout->marker) &&
           (!(exponent < 0 || layout->signs_exponent) || append_byte(call, exponent < 0 ? '-' : '+')) &&
           string_append_copies(call->run, &call->result, text_of("0"), zeros) &&
           string_append(call->run, &call->result, digits);
}

static bool answer_formatted(Call *call, double real, Text pattern) {
    Run *run = call->run;
    Layout layout;
    if (!run_charge(run, STEPS_PER_FORMAT + (uint64_t)pattern.length)) return false;
    const char *flaw = read_layout(pattern, &layout);
    if (flaw) return run_fail(run, ERROR_VALUE, "the format %s %s", run_show_text(run, pattern).text, flaw);
    if (find_special(layout.suffix, "%") < layout.suffix.length) real *= 100;
    if (!answer_float(call, real)) return false;
    int exponent = 0;
    Digits digits = round_for(&layout, fabs(real), &exponent);
    call->result = value_empty_string();
    return append_plain(call, layout.prefix) && append_sign(call, layout.sign, real) &&
           (!layout.is_money || append_byte(call, ' ')) && append_digits(call, &layout, &digits) &&
           (!layout.marker || append_exponent(call, &layout, exponent)) &&
           (layout.sign != '(' || real >= 0 || append_byte(call, ')')) && append_plain(call, layout.suffix);
}

static const char *pattern_named(int64_t name, double real) {
    switch (name) {
    case FORMAT_STANDARD:
    case FORMAT_GENERAL:
        return shows_exponent(real) ? "0.###############E+#" : "0.###############";
    case FORMAT_SHORT:
        return shows_exponent(real) ? "0.#######E+#" : "0.#######";
    case FORMAT_FIXED:
        return "0.00";
    case FORMAT_PERCENT:
        return "###%";
    case FORMAT_SCIENTIFIC:
        return "0.###############E+#";
    case FORMAT_CURRENCY:
    case FORMAT_INTERNATIONAL:
        return "($,0.########)";
    default:
        return NULL;
    }
}

bool gambas_format(Call *call) {
    double real = call->operands[0].real;
    bool has_text = call->count > 1 && call->operands[1].kind == KIND_STRING;
    if (has_text && call->operands[1].text.length > 0) return answer_formatted(call, real, call->operands[1].text);
    int64_t name = has_text ? FORMAT_STANDARD : argument_or(call, 1, FORMAT_STANDARD);
    const char *pattern = pattern_named(name, real);
    return pattern ? answer_formatted(call, real, text_of(pattern))
                   : fail_argument(call, "format", name, "a pattern, or a format for numbers such as gb.Fixed");
}
