#include "dialects/gambas/text.h"

#include <limits.h>

#include "base/number_text.h"
#include "dialects/gambas/arguments.h"
#include "operations/strings.h"

// How much of `length` a count takes. A negative one leaves so much out.
static size_t taken(size_t length, int64_t count) {
    return count >= 0 ? size_least(length, size_of_count(count)) : length - size_least(length, size_of_count(-count));
}

// The subject's length, in the unit that the operator counts.
static bool measure(Call *call, size_t *length) {
    *length = subject(call).length;
    if (call->op->variant == COUNTS_BYTES) return true;
    if (!run_charge_decoding(call->run, 2 * (uint64_t)*length)) return false; // once here, and once to cut
    *length = text_count_characters(subject(call));
    return true;
}

static bool answer_part(Call *call, size_t start, size_t count) {
    return answer_text(call, call->op->variant == COUNTS_BYTES ? text_between(subject(call), start, start + count)
                                                               : text_characters(subject(call), start, count));
}

bool gambas_length(Call *call) {
    size_t length = 0;
    return measure(call, &length) && answer_count(call, length);
}

bool gambas_left(Call *call) {
    size_t length = 0;
    return measure(call, &length) && answer_part(call, 0, taken(length, argument_or(call, 1, 1)));
}

bool gambas_right(Call *call) {
    size_t length = 0;
    if (!measure(call, &length)) return false;
    size_t count = taken(length, argument_or(call, 1, 1));
    return answer_part(call, length - count, count);
}

bool gambas_middle(Call *call) {
    int64_t start = call->operands[1].integer;
    size_t length = 0;
    if (start < 1) return fail_argument(call, "start", start, "1 or more");
    if (!measure(call, &length)) return false;
    size_t skipped = taken(length, start - 1);
    return answer_part(call, skipped, taken(length - skipped, argument_or(call, 2, INT64_MAX)));
}

// Gives the text and the needle in lower case, if the fourth argument asks to ignore case.
static bool prepare_search(Call *call, Value *text, Value *needle) {
    *text = call->operands[0];
    *needle = call->operands[1];
    if (!(argument_or(call, 3, 0) & IGNORE_CASE)) return true;
    return string_map(call->run, text->text, ascii_lower, text) &&
           string_map(call->run, needle->text, ascii_lower, needle);
}

// The third argument, from 1: counted from the end if it is negative, and `otherwise` if it is zero.
static int64_t search_start(const Call *call, int64_t otherwise) {
    int64_t start = argument_or(call, 2, 0);
    return start == 0 ? otherwise : start < 0 ? start + (int64_t)subject(call).length : start;
}

bool gambas_find_first(Call *call) {
    Value text;
    Value needle;
    size_t offset = NOT_FOUND;
    int64_t start = search_start(call, 1);
    if (!prepare_search(call, &text, &needle)) return false;
    if (needle.text.length > 0 && !string_find(call->run, text.text, needle.text, size_of_count(start - 1), &offset))
        return false;
    return answer_count(call, offset + 1);
}

bool gambas_find_last(Call *call) {
    Value text;
    Value needle;
    if (!prepare_search(call, &text, &needle)) return false;
    size_t length = needle.text.length;
    int64_t start = search_start(call, INT64_MAX);
    if (length == 0 || length > text.text.length || start < 0) return answer_count(call, 0);
    size_t places = size_least(size_of_count(start), text.text.length - length + 1);
    Text searched = text_between(text.text, 0, places + length - 1);
    return run_charge_decoding(call->run, searched.length) &&
           answer_count(call, text_find_last(searched, needle.text) + 1);
}

bool gambas_replace(Call *call) {
    Value text;
    Value needle;
    return prepare_search(call, &text, &needle) &&
           answer_replaced(call, subject(call), text.text, needle.text, call->operands[2].text);
}

bool gambas_trim(Call *call) {
    return answer_trimmed(call, is_blank, call->op->variant & TRIMS_LEFT, call->op->variant & TRIMS_RIGHT);
}

bool gambas_repeat(Call *call) {
    int64_t count = call->operands[0].integer;
    if (count < 0) return fail_argument(call, "count", count, "0 or more");
    call->result = value_empty_string();
    return string_append_copies(call->run, &call->result, call->count > 1 ? call->operands[1].text : text_of(" "),
                                size_of_count(count));
}

bool gambas_character(Call *call) {
    int64_t code = call->operands[0].integer;
    if (code < 0 || code > UCHAR_MAX) return fail_argument(call, "code", code, "from 0 to 255");
    return string_copy(call->run, (Text){&(char){(char)code}, 1}, &call->result);
}

bool gambas_code(Call *call) {
    int64_t place = argument_or(call, 1, 1);
    return answer_count(call, place < 1 ? 0 : (unsigned char)text_at(subject(call), size_of_count(place - 1)));
}

bool gambas_digits(Call *call) {
    int64_t bits = call->op->variant;
    int64_t width = argument_or(call, 1, 1);
    int widest = (int)((64 + bits - 1) / bits);
    if (width < 1 || width > widest)
        return fail_argument(call, "width", width, phrase_format("from 1 to %d", widest).text);
    NumberText room;
    Text digits = unsigned_text(&room, (uint64_t)call->operands[0].integer, 1U << bits, true);
    // A negative number fills all 64 bits, so it alone is cut down to the width.
    if (call->operands[0].integer < 0 && call->count > 1) digits = text_from(digits, digits.length - (size_t)width);
    call->result = value_empty_string();
    return string_append_copies(call->run, &call->result, text_of("0"),
                                (size_t)width - size_least((size_t)width, digits.length)) &&
           string_append(call->run, &call->result, digits);
}

// Reads the mark that opens with the & at `start`: &1 to &9, or &{12}. Sets `position` to its number, or to 0 if the
// brackets hold anything else. Returns its end: `start` if it is no mark, and NOT_FOUND if it is never closed.
static size_t read_mark(Text pattern, size_t start, uint64_t *position) {
    char next = text_at(pattern, start + 1);
    *position = digit_value(next);
    if (next != '{') return next >= '1' && next <= '9' ? start + 2 : start;
    size_t closing = text_find(pattern, text_of("}"), start);
    Magnitude number = magnitude_read(pattern, start + 2, 10);
    *position = number.end == closing && !number.overflowed ? number.value : 0;
    return closing == NOT_FOUND ? NOT_FOUND : closing + 1;
}

bool gambas_substitute(Call *call) {
    Run *run = call->run;
    Text rest = subject(call);
    call->result = value_empty_string();
    if (!run_charge_decoding(run, rest.length)) return false;
    for (const char *found; (found = memchr(rest.bytes, '&', rest.length));) {
        size_t start = (size_t)(found - rest.bytes);
        uint64_t position = 0;
        size_t end = read_mark(rest, start, &position);
        if (end == NOT_FOUND) return run_fail(run, ERROR_VALUE, "a &{ in the pattern is never closed");
        Text meaning = position >= 1 && position < call->count ? call->operands[position].text : text_of("");
        if (end == start) {
            meaning = text_of("&");
            end = start + 1 + (text_at(rest, start + 1) == '&');
        }
        if (!run_charge(run, 1) || !string_append(run, &call->result, text_between(rest, 0, start)) ||
            !string_append(run, &call->result, meaning))
            return false;
        rest = text_from(rest, end);
    }
    return string_append(run, &call->result, rest);
}
