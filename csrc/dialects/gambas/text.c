#include "dialects/gambas/text.h"

#include <limits.h>
#include <math.h>

#include "base/number_text.h"
#include "dialects/gambas/conversions.h"
#include "value/integer.h"
#include "value/string_operations.h"

static Text subject(const Call *call) { return call->operands[0].text; }

static int64_t argument_or(const Call *call, size_t position, int64_t otherwise) {
    return position < call->count ? call->operands[position].integer : otherwise;
}

static bool answer_count(Call *call, size_t count) {
    return count <= INT32_MAX ? answer(call, value_integer((int64_t)count)) : fail_overflow(call->run, INT32_MAX);
}

static bool fail_argument(Call *call, const char *what, int64_t found, const char *rule) {
    return run_fail(call->run, ERROR_VALUE, "the %s must be %s, not %s", what, rule,
                    run_show_integer(call->run, found).text);
}

// How much of `length` a count takes. A negative one leaves so much out.
static size_t taken(size_t length, int64_t count) {
    return count >= 0 ? size_least(length, size_of_count(count)) : length - size_least(length, size_of_count(-count));
}

bool gambas_length(Call *call) { return answer_count(call, subject(call).length); }

bool gambas_left(Call *call) {
    return answer_text(call, text_between(subject(call), 0, taken(subject(call).length, argument_or(call, 1, 1))));
}

bool gambas_right(Call *call) {
    size_t length = subject(call).length;
    return answer_text(call, text_from(subject(call), length - taken(length, argument_or(call, 1, 1))));
}

bool gambas_middle(Call *call) {
    int64_t start = call->operands[1].integer;
    if (start < 1) return fail_argument(call, "start", start, "1 or more");
    Text rest = text_from(subject(call), taken(subject(call).length, start - 1));
    return answer_text(call, text_between(rest, 0, taken(rest.length, argument_or(call, 2, INT64_MAX))));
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

static bool is_blank(char byte) { return (unsigned char)byte <= ' '; }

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
    if (width < 1 || width > 64 / bits)
        return fail_argument(call, "width", width, bits == 1 ? "from 1 to 64" : "from 1 to 16");
    NumberText room;
    Text digits = unsigned_text(&room, (uint64_t)call->operands[0].integer, 1U << bits, true);
    // A negative number fills all 64 bits, so it alone is cut down to the width.
    if (call->operands[0].integer < 0 && call->count > 1) digits = text_from(digits, digits.length - (size_t)width);
    call->result = value_empty_string();
    return string_append_copies(call->run, &call->result, text_of("0"),
                                (size_t)width - size_least((size_t)width, digits.length)) &&
           string_append(call->run, &call->result, digits);
}

bool gambas_value(Call *call) {
    if (!answer_trimmed(call, is_blank, true, true)) return false;
    Text text = call->result.text;
    if (text_equal_ignoring_ascii_case(text, text_of("True"))) return give_true(call);
    if (text_equal_ignoring_ascii_case(text, text_of("False"))) return give_false(call);
    char sign = text_at(text, 0);
    size_t start = sign == '+' || sign == '-';
    size_t end = gambas_read_number(text, start, sign == '-', &call->result);
    bool is_number =
        end > start && end == text.length && (call->result.kind != KIND_FLOAT || isfinite(call->result.real));
    return is_number || give_null(call);
}
