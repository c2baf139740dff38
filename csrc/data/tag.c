#include "data/tag.h"

#include <math.h>

#include "base/number_text.h"
#include "operations/logic.h"
#include "operations/numbers.h"
#include "operations/strings.h"

// Outside these powers of ten a float is written with an exponent, rather than with a long row of zeros.
enum { LEAST_PLAIN_POINT = -20, GREATEST_PLAIN_POINT = 40 };

static size_t component_end(Text text, size_t offset) {
    while (offset < text.length) {
        Character next = text_decode(text, offset);
        if (!is_digit(next.code) && next.code != '_' && next.code != '.' && !is_letter(next.code)) break;
        offset += next.length;
    }
    return offset;
}

size_t tag_end(Text text, size_t start) {
    if (text_at(text, start) != '~') return 0;
    size_t separator = component_end(text, start + 1);
    if (separator == start + 1 || !text_starts_with(text_from(text, separator), text_of("::"))) return 0;
    size_t name = separator + TAG_SEPARATOR_LENGTH;
    for (size_t end = name; end < text.length && text.bytes[end] != '"' && !is_line_end(text.bytes[end]); end++) {
        if (text.bytes[end] == '~') return end > name ? end + 1 : 0;
    }
    return 0;
}

Span tag_find(Text text, size_t start) {
    for (; start < text.length; start++) {
        size_t end = tag_end(text, start);
        if (end) return span_of(start, end);
    }
    return span_of(text.length, text.length);
}

// A field whose name starts with $ or @.
static bool tag_is_secret(const Input *tag) {
    Text member = tag_member(tag);
    char first = text_at(member, member.bytes[0] == '%');
    return first == '$' || first == '@';
}

Input tag_input(Text spelling, const Reading *reading) {
    Input tag = {
        .name = spelling.bytes + 1,
        .length = (uint32_t)spelling.length - 2,
        .component_length = (uint32_t)component_end(spelling, 1) - 1,
        .reading = reading,
    };
    tag.is_secret = tag_is_secret(&tag);
    return tag;
}

bool tag_admit_emptiness(Run *run, const Input *tag, Value *value) {
    if (value->kind == KIND_MISSING && !input_may_be_missing(run->options, tag) &&
        !(tag->may_lack_component && value->missing.is_component))
        return fail_missing(run, tag, value);
    if (value->kind & (KIND_MISSING | KIND_NULL)) *value = value_empty_string();
    return true;
}

static Text float_text(NumberText *room, double real) {
    Digits digits = float_shortest_digits(real);
    return digits_text(room, &digits, digits.point < LEAST_PLAIN_POINT || digits.point > GREATEST_PLAIN_POINT, 'e');
}

bool tag_admit_text(Run *run, const Input *tag, Value *value) {
    NumberText room;
    Text text;
    if (value->kind == KIND_STRING) return true;
    if (value->kind == KIND_FLOAT) *value = value_float_or_integer(value->real);
    if (value->kind == KIND_INTEGER) {
        text = integer_text(&room, value->integer);
    } else if (value->kind == KIND_BOOLEAN) {
        text = boolean_text(value->boolean, BOOLEANS_IN_CAPITALS);
    } else if (value->kind == KIND_FLOAT) {
        if (!isfinite(value->real)) return fail_unfit(run, UNFIT_NOT_FINITE, input_noun(tag).text, NULL, value);
        text = float_text(&room, value->real);
    } else {
        return run_fail(run, ERROR_TYPE, "%s is a %s, which has no text", input_noun(tag).text,
                        value->kind == KIND_FOREIGN ? value->foreign
                        : value->kind == KIND_TABLE ? "table"
                                                    : "list");
    }
    *value = value_string((Text){arena_copy(&run->scratch, text.bytes, text.length), text.length});
    return true;
}

// A tag's value is text, so it has a declared type if it is empty or spells a value of that type.
static bool spells_declared(Text text, const Type *declared) {
    Magnitude magnitude;
    bool flag = false;
    double real = 0;
    text = text_trim(text);
    if (text.length == 0 || (declared->kinds & KIND_STRING)) return true;
    if (declared->kinds & KIND_BOOLEAN) return text_spells_boolean(text, &flag);
    if (declared->whole) return text_spells_integer(text, &magnitude, &flag);
    return (declared->kinds & KINDS_NUMBER) && text_spells_float(text, &real);
}

static bool admit_quoted(Run *run, const Input *tag, Value *value) {
    if (value->kind == KIND_MISSING && run->options->missing == MISSING_IS_KEPT) {
        *value = (Value){KIND_STRING, MARK_VERBATIM, .text = tag_spelling(tag)};
        return true;
    }
    if (!tag_admit_emptiness(run, tag, value)) return false;
    Value supplied = *value;
    if (!tag_admit_text(run, tag, value)) return false;
    if (!tag->declared || spells_declared(value->text, tag->declared)) return true;
    Fit fit = run->options->coerces ? admit_data(run, tag->declared, &supplied) : UNFIT_DECLARATION;
    return fit == FITS || fail_unfit(run, fit, input_noun(tag).text, tag->declared, &supplied);
}

const Reading quoted_tag_reading = {admit_quoted, .unchanged = KIND_STRING, .always = KIND_STRING};

static bool admit_json(Run *run, const Input *tag, Value *value) {
    Value raw = *value;
    if (!admit_quoted(run, tag, value)) return false;
    if (raw.kind == KIND_BOOLEAN) *value = value_string(text_of(raw.boolean ? "true" : "false"));
    if (raw.kind != KIND_STRING && value->text.length == 0) *value = value_string(text_of("null"));
    return true;
}

const Reading json_tag_reading = {admit_json, .unchanged = KIND_STRING, .always = KIND_STRING};
