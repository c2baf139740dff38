#include "dialects/gambas/format.h"

#include <math.h>

#include "base/number_text.h"
#include "dialects/gambas/arguments.h"
#include "dialects/gambas/conversions.h"
#include "operations/numbers.h"
#include "operations/strings.h"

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
        return gambas_shows_exponent(real) ? "0.###############E+#" : "0.###############";
    case FORMAT_SHORT:
        return gambas_shows_exponent(real) ? "0.#######E+#" : "0.#######";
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
