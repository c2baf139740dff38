#include "dialects/neon/strings.h"

#include "data/container.h"
#include "operations/decimal.h"
#include "operations/strings.h"

static bool is_plain_space(char byte) { return byte == ' '; }
bool neon_trim(Call *call) { return answer_trimmed(call, is_plain_space, true, true); }

static bool find_in_set(Run *run, Text set, Character character, bool *is_member) {
    if (!run_charge(run, 1) || !run_charge_decoding(run, set.length)) return false;
    *is_member = false;
    for (size_t offset = 0; offset < set.length && !*is_member;) {
        Character member = text_decode(set, offset);
        *is_member = member.code == character.code;
        offset += member.length;
    }
    return true;
}

static bool trim_end(Run *run, Text *text, Text set, bool at_start) {
    for (bool is_member = true; is_member && text->length > 0;) {
        Character outer = at_start ? text_decode(*text, 0) : text_last_character(*text);
        if (!find_in_set(run, set, outer, &is_member)) return false;
        if (is_member)
            *text = at_start ? text_from(*text, outer.length) : (Text){text->bytes, text->length - outer.length};
    }
    return true;
}

bool neon_trim_characters(Call *call) {
    Text text = call->operands[0].text;
    return trim_end(call->run, &text, call->operands[1].text, true) &&
           trim_end(call->run, &text, call->operands[2].text, false) && answer_text(call, text);
}

static bool is_space_or_tab(char byte) { return byte == ' ' || byte == '\t'; }

bool neon_is_blank(Call *call) {
    return answer_trimmed(call, is_space_or_tab, true, false) &&
           answer(call, value_boolean(call->result.text.length == 0));
}

bool neon_replace_one(Call *call) {
    Run *run = call->run;
    Text text = call->operands[0].text;
    Text target = call->operands[1].text;
    size_t match = 0;
    if (!string_find(run, text, target, 0, &match)) return false;
    if (match == NOT_FOUND) return answer_text(call, text);
    call->result = value_string(text_between(text, 0, match));
    return string_append(run, &call->result, call->operands[2].text) &&
           string_append(run, &call->result, text_from(text, match + target.length));
}

bool neon_replace_all(Call *call) {
    return answer_replaced(call, call->operands[0].text, call->operands[0].text, call->operands[1].text,
                           call->operands[2].text);
}

bool neon_split(Call *call) {
    Text text = call->operands[0].text;
    Text separator = call->operands[1].text;
    if (separator.length == 0) return run_fail(call->run, ERROR_VALUE, "the separator cannot be empty");
    call->result = value_empty_array();
    for (size_t start = 0, match = 0; match != NOT_FOUND; start = match + separator.length) {
        Value *piece =
            string_find(call->run, text, separator, start, &match) ? array_extend(call->run, &call->result, 1) : NULL;
        if (!piece) return false;
        *piece = value_string(text_between(text, start, size_least(match, text.length)));
    }
    return true;
}

// A line ends at CR LF, CR or LF, and no line follows the last end: "a\r\n\nb\n" gives "a", "" and "b".
bool neon_split_lines(Call *call) {
    Text text = call->operands[0].text;
    if (!run_charge_decoding(call->run, text.length)) return false;
    call->result = value_empty_array();
    for (size_t start = 0, end = 0; start < text.length; start = ++end) {
        while (end < text.length && !is_line_end(text.bytes[end])) end++;
        Value *line = run_charge(call->run, 1) ? array_extend(call->run, &call->result, 1) : NULL;
        if (!line) return false;
        *line = value_string(text_between(text, start, end));
        end += text_at(text, end) == '\r' && text_at(text, end + 1) == '\n';
    }
    return true;
}

bool neon_join(Call *call) {
    Run *run = call->run;
    size_t length = 0;
    if (!list_length(run, &call->operands[0], &length)) return false;
    call->result = value_empty_string();
    size_t mark = elements_mark(run);
    for (size_t i = 0; i < length; i++) {
        Value item;
        if (!list_item(run, &call->operands[0], i, &item)) return false;
        if (item.kind != KIND_STRING) return run_mismatch(run, KIND_STRING, "only an array of strings can be joined");
        if ((i > 0 && !string_append(run, &call->result, call->operands[1].text)) ||
            !string_append(run, &call->result, item.text))
            return false;
        elements_release(run, mark);
    }
    return true;
}

static bool read_count(Run *run, const Value *number, const char *what, size_t *count) {
    int64_t whole = decimal_clamp(number);
    *count = size_of_count(whole);
    return (whole >= 0 && decimal_is_whole(number)) ||
           run_fail(run, ERROR_VALUE, "the %s must be a whole number, 0 or more", what);
}

bool neon_repeat(Call *call) {
    size_t count = 0;
    call->result = value_empty_string();
    return read_count(call->run, &call->operands[1], "count", &count) &&
           string_append_copies(call->run, &call->result, call->operands[0].text, count);
}

bool neon_pad(Call *call) {
    size_t width = 0;
    return read_count(call->run, &call->operands[2], "width", &width) &&
           answer_padded(call, call->operands[0].text, call->operands[1].text, width, call->op->variant == AT_START);
}

bool neon_to_code_point(Call *call) {
    Text text = call->operands[0].text;
    Character first = text.length > 0 ? text_decode(text, 0) : (Character){.code = STRAY_BYTE};
    if (first.length == text.length && first.code < STRAY_BYTE) return answer(call, value_integer(first.code));
    return run_fail(call->run, ERROR_VALUE, "only one character of UTF-8 has a code point, and %s is not one",
                    run_show_text(call->run, text).text);
}

bool neon_from_code_point(Call *call) {
    char bytes[LONGEST_CHARACTER];
    const Value *code = &call->operands[0];
    size_t length = decimal_is_whole(code) ? character_encode(decimal_clamp(code), bytes) : 0;
    if (length > 0) return string_copy(call->run, (Text){bytes, length}, &call->result);
    return run_fail(call->run, ERROR_VALUE, "a code point is a whole number from 0 to 0x10FFFF, and not a surrogate");
}
