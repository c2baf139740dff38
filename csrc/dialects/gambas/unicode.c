#include "dialects/gambas/unicode.h"

#include "dialects/gambas/arguments.h"
#include "operations/strings.h"
#include "operations/unicode.h"

bool gambas_change_case(Call *call) {
    Text text = subject(call);
    size_t end = call->op->variant == FIRST_TO_UPPER ? text_skip_characters(text, 1) : text.length;
    call->result = value_string(text_between(text, 0, end));
    if (call->op->variant == TO_LOWER) return string_lower_simply(call->run, &call->result);
    return string_upper_simply(call->run, &call->result) &&
           (end == text.length || string_append(call->run, &call->result, text_from(text, end)));
}

// Pays for skipping and counting, and puts the text and the needle in capitals if the mode ignores case.
static bool prepare_search(Call *call) {
    if (!run_charge_decoding(call->run, 2 * (uint64_t)subject(call).length)) return false;
    return !(argument_or(call, 3, 0) & IGNORE_CASE) ||
           (string_upper_simply(call->run, &call->operands[0]) && string_upper_simply(call->run, &call->operands[1]));
}

// Where the character at `place` starts. Any place before the first is the first.
static size_t offset_of(Text text, int64_t place) { return text_skip_characters(text, size_of_count(place - 1)); }

static bool answer_place(Call *call, size_t offset) {
    return answer_count(call,
                        offset == NOT_FOUND ? 0 : 1 + text_count_characters(text_between(subject(call), 0, offset)));
}

bool gambas_find_first_character(Call *call) {
    if (!prepare_search(call)) return false;
    Text text = subject(call);
    Text needle = call->operands[1].text;
    size_t offset = NOT_FOUND;
    if (needle.length > 0 && !string_find(call->run, text, needle, offset_of(text, argument_or(call, 2, 1)), &offset))
        return false;
    return answer_place(call, offset);
}

bool gambas_find_last_character(Call *call) {
    if (!prepare_search(call)) return false;
    Text text = subject(call);
    Text needle = call->operands[1].text;
    int64_t latest = argument_or(call, 2, 0);
    if (needle.length == 0 || needle.length > text.length) return answer_count(call, 0);
    if (latest > 0) text.length = size_least(offset_of(text, latest), text.length - needle.length) + needle.length;
    return run_charge_decoding(call->run, text.length) && answer_place(call, text_find_last(text, needle));
}

bool gambas_unicode_character(Call *call) {
    int64_t code = call->operands[0].integer;
    char bytes[LONGEST_CHARACTER];
    size_t length = character_encode(code, bytes);
    if (length == 0) return fail_argument(call, "code", code, "that of a Unicode character");
    return string_copy(call->run, (Text){bytes, code == 0 ? 0 : length}, &call->result);
}

// A place past the last character gives -1 as long as it is not past the last byte too.
bool gambas_unicode_code(Call *call) {
    Text text = subject(call);
    int64_t place = argument_or(call, 1, 1);
    if (place < 1 || size_of_count(place) > text.length) return answer_count(call, 0);
    if (!run_charge(call->run, (uint64_t)place / FOLDED_BYTES_PER_STEP)) return false;
    size_t offset = offset_of(text, place);
    return answer(call, value_integer(offset == text.length ? -1 : text_decode(text, offset).code % STRAY_BYTE));
}

bool gambas_byte_of_character(Call *call) {
    int64_t place = call->operands[1].integer;
    return run_charge_decoding(call->run, subject(call).length) &&
           answer_count(call, place < 1 ? 0 : offset_of(subject(call), place) + 1);
}

bool gambas_character_of_byte(Call *call) {
    Text text = subject(call);
    size_t end = size_least(text.length, size_of_count(call->operands[1].integer));
    size_t count = 0;
    if (!run_charge_decoding(call->run, end)) return false;
    for (size_t offset = 0; offset < end; offset += text_decode(text, offset).length) count++;
    return answer_count(call, count);
}

// The codes that Unicode promises never to assign: one block, and the last two of each plane.
static bool is_noncharacter(int32_t code) {
    enum { FIRST_OF_BLOCK = 0xFDD0, LAST_OF_BLOCK = 0xFDEF, END_OF_PLANE = 0xFFFE };
    return (code >= FIRST_OF_BLOCK && code <= LAST_OF_BLOCK) || (code & END_OF_PLANE) == END_OF_PLANE;
}

bool gambas_is_valid(Call *call) {
    Text text = subject(call);
    if (!run_charge_decoding(call->run, text.length)) return false;
    for (Character next; text.length > 0; text = text_from(text, next.length)) {
        next = text_decode(text, 0);
        if (next.code >= STRAY_BYTE || is_noncharacter(next.code)) return give_false(call);
    }
    return give_true(call);
}
