// Values as text: the way .toString() gives them, and in a format.
#include <stdio.h>

#include "data/container.h"
#include "dialects/neon/neon.h"
#include "operations/decimal.h"
#include "operations/strings.h"

enum { STEPS_PER_NUMBER = 2, STEPS_PER_ESCAPE = 2, LAST_SHORT_CODE = 0xFFFF };

static bool string_append_digits(Run *run, Value *string, const Digits *digits, size_t places) {
    size_t length = digits_plain_length(digits, places);
    char *end = run_charge_decoding(run, length) ? string_extend(run, string, length) : NULL;
    if (end) digits_write_plain(digits, places, end);
    return end != NULL;
}

static bool append(Run *run, Value *string, const char *text) { return string_append(run, string, text_of(text)); }

OUT_OF_LINE static bool append_number(Run *run, Value *string, const Value *number) {
    Digits digits = decimal_digits(number);
    return run_charge(run, STEPS_PER_NUMBER) && string_append_digits(run, string, &digits, digits_places(&digits));
}

static bool append_escape(Run *run, Value *string, int32_t code) {
    if (!run_charge(run, STEPS_PER_ESCAPE)) return false;
    static const char meanings[] = "\"\\\b\f\n\r\t";
    const char *simple = code > 0 && code < 0x80 ? strchr(meanings, code) : NULL;
    if (simple) return append(run, string, (char[]){'\\', "\"\\bfnrt"[simple - meanings], '\0'});
    if (code >= STRAY_BYTE) code -= STRAY_BYTE;
    NumberText room;
    (void)snprintf(room.bytes, sizeof room.bytes, code > LAST_SHORT_CODE ? "\\U%08x" : "\\u%04x", (unsigned)code);
    return append(run, string, room.bytes);
}

OUT_OF_LINE static bool append_quoted(Run *run, Value *string, Text text) {
    if (!run_charge_decoding(run, text.length) || !append(run, string, "\"")) return false;
    size_t start = 0;
    for (size_t offset = 0; offset < text.length;) {
        Character character = text_decode(text, offset);
        size_t end = offset + character.length;
        if (character.code < ' ' || character.code > '~' || character.code == '"' || character.code == '\\') {
            if (!string_append(run, string, text_between(text, start, offset)) ||
                !append_escape(run, string, character.code))
                return false;
            start = end;
        }
        offset = end;
    }
    return string_append(run, string, text_from(text, start)) && append(run, string, "\"");
}

static bool append_value(Run *run, Value *string, const Value *value, uint32_t depth) {
    if (value->kind == KIND_NULL) return append(run, string, "null");
    if (value->kind == KIND_BOOLEAN)
        return string_append(run, string, boolean_text(value->boolean, BOOLEANS_IN_CAPITALS));
    if (value->kind & NUMBER) return append_number(run, string, value);
    if (value->kind == KIND_STRING) return append_quoted(run, string, value->text);

    Elements elements;
    if (!elements_open(run, value, KIND_ARRAY | KIND_DICTIONARY, depth, &elements) ||
        !append(run, string, elements.keys ? "{" : "["))
        return false;
    size_t mark = elements_mark(run);
    for (size_t i = 0; i < elements.count; i++) {
        Value element;
        if (i > 0 && !append(run, string, ", ")) return false;
        if (elements.keys && !(append_quoted(run, string, elements.keys[i].text) && append(run, string, ": ")))
            return false;
        if (!elements_get(run, &elements, i, &element) || !append_value(run, string, &element, depth + 1)) return false;
        elements_release(run, mark);
    }
    return append(run, string, elements.keys ? "}" : "]");
}

bool neon_print(Call *call) {
    if (call->operands[0].kind == KIND_STRING) return give_first(call);
    call->result = value_empty_string();
    return append_value(call->run, &call->result, &call->operands[0], 0);
}

bool neon_quote(Call *call) {
    call->result = value_empty_string();
    return append_quoted(call->run, &call->result, call->operands[0].text);
}

// ---- Formats: [<>^=][+- ][0][width][,][.precision][s|d|x|f]

enum { DEFAULT_PLACES = 6, GROUP_SIZE = 3 };

// A part that is left out is '\0'.
typedef struct Format {
    char alignment;
    char sign;
    char zero;
    size_t width;
    char comma;
    char point;
    size_t precision;
    char type;
} Format;

// A size too large for any memory stays too large.
static size_t take_size(Text *text) {
    Magnitude size = magnitude_read(*text, 0, 10);
    *text = text_from(*text, size.end);
    return size.overflowed ? SIZE_MAX / 2 : size_least(size_clamp(size.value), SIZE_MAX / 2);
}

static bool read_format(Text text, Format *format) {
    format->alignment = take_one_of(&text, "<>^=");
    format->sign = take_one_of(&text, "+- ");
    format->zero = take_one_of(&text, "0");
    format->width = take_size(&text);
    format->comma = take_one_of(&text, ",");
    format->point = take_one_of(&text, ".");
    if (format->point && !is_digit(text_at(text, 0))) return false;
    format->precision = take_size(&text);
    format->type = take_one_of(&text, "sdxf");
    if (format->type == 's') format->type = '\0';
    if (!format->alignment) format->alignment = (char)(format->zero ? '=' : format->type ? '>' : '<');
    return text.length == 0 && !(format->comma && format->type == 'x');
}

bool neon_format_cuts_number(Text written, bool is_number, Text *stem) {
    Format format;
    if (written.length > PHRASE_SIZE || !read_format(written, &format) || !format.point) return false;
    *stem = text_between(written, 0, written.length - (format.type != '\0'));
    return format.type == 'd' || (is_digit(written.bytes[written.length - 1]) && (is_number || format.comma));
}

// Splits the text of a number into its sign, which may be '\0', and the rest. False if it is no number.
static bool read_number(Text *text, char *sign, Value *number) {
    Text rest = *text;
    *sign = take_one_of(&rest, "+-");
    if (!(is_digit(text_at(rest, 0)) || text_at(rest, 0) == '.') || !decimal_read(rest, number)) return false;
    *text = rest;
    return true;
}

static bool write_in_hex(Run *run, const Value *number, Value *body) {
    Value whole = decimal_to_host(number);
    if (whole.kind != KIND_INTEGER)
        return run_fail(run, ERROR_VALUE, "the format x needs a whole number that fits in 64 bits");
    NumberText room;
    return string_copy(run, unsigned_text(&room, (uint64_t)whole.integer, 16, false), body);
}

static bool write_with_places(Run *run, const Value *number, size_t places, Value *body) {
    Digits digits = decimal_digits(number);
    if (places < digits_places(&digits)) digits_round(&digits, (int)places, HALVES_TO_EVEN);
    *body = value_empty_string();
    return string_append_digits(run, body, &digits, places);
}

// Puts commas into the whole part, after adding zeros to it until the result is `width` long.
static bool group_digits(Run *run, size_t width, Value *body) {
    Text text = body->text;
    size_t whole = magnitude_read(text, 0, 10).end;
    size_t room = width - size_least(width, text.length - whole);
    size_t count = room > 0 ? room - (room - 1) / (GROUP_SIZE + 1) : 0;
    if (count < whole) count = whole;
    if (count == 0) return true;
    *body = value_empty_string();
    char *end = run_charge_decoding(run, count) ? string_extend(run, body, count + (count - 1) / GROUP_SIZE) : NULL;
    if (!end) return false;
    for (size_t left = count; left > 0; left--) {
        *end++ = (char)(left > whole ? '0' : text.bytes[whole - left]);
        if (left > 1 && left % GROUP_SIZE == 1) *end++ = ',';
    }
    return string_append(run, body, text_from(text, whole));
}

static bool answer_aligned(Call *call, const Format *format, char sign, Text body) {
    Run *run = call->run;
    Text prefix = {&sign, sign != '\0'};
    Text fill = text_of(format->zero ? "0" : " ");
    size_t padding = format->width - size_least(format->width, prefix.length + text_count_characters(body));
    size_t before = format->alignment == '>' ? padding : format->alignment == '^' ? padding / 2 : 0;
    size_t inside = format->alignment == '=' ? padding : 0;
    Value *padded = &call->result;
    *padded = value_empty_string();
    return string_append_copies(run, padded, fill, before) && string_append(run, padded, prefix) &&
           string_append_copies(run, padded, fill, inside) && string_append(run, padded, body) &&
           string_append_copies(run, padded, fill, padding - before - inside);
}

bool neon_format(Call *call) {
    Run *run = call->run;
    Value body = value_string(call->operands[0].text);
    Text written = call->operands[1].text;
    Format format;
    if (!run_charge_decoding(run, 2 * body.text.length + written.length)) return false;
    if (!read_format(written, &format)) {
        return run_fail(run, ERROR_VALUE,
                        "%s is not a format; the form is [<>^=][+- ][0][width][,][.precision][s|d|x|f]",
                        run_show_text(run, written).text);
    }
    if (!format.type && (format.sign || format.alignment == '=')) {
        return run_fail(run, ERROR_VALUE, "a sign or zeros in a format are for numbers; end it with d, x or f");
    }
    char sign = '\0';
    Value number;
    if ((format.type || format.comma) && !read_number(&body.text, &sign, &number)) {
        return run_fail(run, ERROR_VALUE, "this format needs a number, not %s", run_show_text(run, body.text).text);
    }
    if (sign != '-') sign = (char)(format.sign == '-' ? '\0' : format.sign);
    if (format.type == 'x' && !write_in_hex(run, &number, &body)) return false;
    if (format.type == 'f' && !write_with_places(run, &number, format.point ? format.precision : DEFAULT_PLACES, &body))
        return false;
    if (format.point && format.type != 'f') {
        if (format.precision == 0) sign = '\0';
        body = value_string(
            text_between(body.text, 0, text_skip_characters(body.text, format.precision - (sign != '\0'))));
    }
    bool groups_zeros = format.zero && format.alignment == '=' && format.width > 0;
    if (format.comma && !group_digits(run, groups_zeros ? format.width - (sign != '\0') : 0, &body)) return false;
    return answer_aligned(call, &format, sign, body.text);
}
