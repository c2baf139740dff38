#include "dialects/neon/printing.h"

#include <stdio.h>

#include "data/container.h"
#include "dialects/neon/kinds.h"
#include "operations/decimal.h"
#include "operations/strings.h"

enum { STEPS_PER_NUMBER = 2, STEPS_PER_ESCAPE = 2, LAST_SHORT_CODE = 0xFFFF };

bool string_append_digits(Run *run, Value *string, const Digits *digits, size_t places) {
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
