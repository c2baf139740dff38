// The operations behind Gambas's text functions, which count bytes from 1; and the String. functions.
#include <limits.h>

#include "base/number_text.h"
#include "dialects/gambas/gambas.h"
#include "operations/strings.h"
#include "operations/unicode.h"

static bool answer_count(Call *call, size_t count) {
    return count <= INT32_MAX ? answer(call, value_integer((int64_t)count)) : fail_overflow(call->run, INT32_MAX);
}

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
    return answer_trimmed(call, gambas_is_blank, call->op->variant & TRIMS_LEFT, call->op->variant & TRIMS_RIGHT);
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

// ---- Comp: -1, 0 or 1, in the order that a mode asks for

// Takes a run of digits, or else one byte, off the start of a text that is not empty.
static Text take_piece(Text *text, bool as_number) {
    Text piece = text_between(*text, 0, as_number ? magnitude_read(*text, 0, 10).end : 1);
    *text = text_from(*text, piece.length);
    return piece;
}

// Blanks do not count, and runs of digits compare as numbers: "a9" comes before "a 10". A run that opens with a zero
// compares as a fraction does, digit by digit.
static int compare_naturally(Text a, Text b) {
    for (;;) {
        a = gambas_skip_blanks(a);
        b = gambas_skip_blanks(b);
        if (a.length == 0 || b.length == 0) return text_compare(a, b);
        bool are_numbers = is_digit(a.bytes[0]) && is_digit(b.bytes[0]);
        Text left = take_piece(&a, are_numbers);
        Text right = take_piece(&b, are_numbers);
        if (left.length != right.length && left.bytes[0] != '0' && right.bytes[0] != '0')
            return left.length < right.length ? -1 : 1;
        if (!text_equal_short(left, right)) return text_compare(left, right);
    }
}

static bool answer_sign(Call *call, int (*compare)(Text, Text)) {
    Text a = call->operands[0].text;
    Text b = call->operands[1].text;
    if (!run_charge_decoding(call->run, (uint64_t)a.length + b.length)) return false;
    int order = compare(a, b);
    return answer(call, value_integer((order > 0) - (order < 0)));
}

static bool compare_characters(Call *call) {
    int64_t mode = argument_or(call, 2, 0);
    for (size_t i = 0; i < 2 && (mode & IGNORE_CASE); i++) {
        if (!string_lower_simply(call->run, &call->operands[i])) return false;
    }
    return answer_sign(call, mode & NATURAL_ORDER ? compare_naturally : text_compare);
}

bool gambas_compare(Call *call) {
    int64_t mode = argument_or(call, 2, 0);
    if (mode & NATURAL_ORDER) return compare_characters(call);
    if (mode & BY_PATTERN) {
        // Gambas gives this pair of bits to gb.Match.
        if (mode & IGNORE_CASE)
            return run_fail(call->run, ERROR_VALUE, "gb.Like already ignores case, and gb.Match is left out");
        bool matches = false;
        if (!gambas_match(call->run, call->operands[0].text, call->operands[1].text, &matches)) return false;
        if (matches) return answer_count(call, 0);
    } else if (mode & BY_LANGUAGE) {
        return compare_characters(call);
    }
    for (size_t i = 0; i < 2 && (mode & (IGNORE_CASE | BY_PATTERN)); i++) {
        Value *text = &call->operands[i];
        if (!string_map(call->run, text->text, mode & BY_PATTERN ? ascii_upper : ascii_lower, text)) return false;
    }
    return answer_sign(call, text_compare);
}

// ---- String.
//
// These count the characters of UTF-8 from 1. A stray byte is one character.

enum { TO_LOWER, TO_UPPER, FIRST_TO_UPPER };

static bool change_case(Call *call) {
    Text text = subject(call);
    size_t end = call->op->variant == FIRST_TO_UPPER ? text_skip_characters(text, 1) : text.length;
    call->result = value_string(text_between(text, 0, end));
    if (call->op->variant == TO_LOWER) return string_lower_simply(call->run, &call->result);
    return string_upper_simply(call->run, &call->result) &&
           (end == text.length || string_append(call->run, &call->result, text_from(text, end)));
}

// Pays for skipping and counting, and puts the text and the needle in capitals if the mode ignores case.
static bool prepare_characters(Call *call) {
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

static bool find_first_character(Call *call) {
    if (!prepare_characters(call)) return false;
    Text text = subject(call);
    Text needle = call->operands[1].text;
    size_t offset = NOT_FOUND;
    if (needle.length > 0 && !string_find(call->run, text, needle, offset_of(text, argument_or(call, 2, 1)), &offset))
        return false;
    return answer_place(call, offset);
}

static bool find_last_character(Call *call) {
    if (!prepare_characters(call)) return false;
    Text text = subject(call);
    Text needle = call->operands[1].text;
    int64_t latest = argument_or(call, 2, 0);
    if (needle.length == 0 || needle.length > text.length) return answer_count(call, 0);
    if (latest > 0) text.length = size_least(offset_of(text, latest), text.length - needle.length) + needle.length;
    return run_charge_decoding(call->run, text.length) && answer_place(call, text_find_last(text, needle));
}

static bool unicode_character(Call *call) {
    int64_t code = call->operands[0].integer;
    char bytes[LONGEST_CHARACTER];
    size_t length = character_encode(code, bytes);
    if (length == 0) return fail_argument(call, "code", code, "that of a Unicode character");
    return string_copy(call->run, (Text){bytes, code == 0 ? 0 : length}, &call->result);
}

// A place past the last character gives -1 as long as it is not past the last byte too.
static bool unicode_code(Call *call) {
    Text text = subject(call);
    int64_t place = argument_or(call, 1, 1);
    if (place < 1 || size_of_count(place) > text.length) return answer_count(call, 0);
    if (!run_charge(call->run, (uint64_t)place / FOLDED_BYTES_PER_STEP)) return false;
    size_t offset = offset_of(text, place);
    return answer(call, value_integer(offset == text.length ? -1 : text_decode(text, offset).code % STRAY_BYTE));
}

static bool byte_of_character(Call *call) {
    int64_t place = call->operands[1].integer;
    return run_charge_decoding(call->run, subject(call).length) &&
           answer_count(call, place < 1 ? 0 : offset_of(subject(call), place) + 1);
}

static bool character_of_byte(Call *call) {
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

static bool is_valid(Call *call) {
    Text text = subject(call);
    if (!run_charge_decoding(call->run, text.length)) return false;
    for (Character next; text.length > 0; text = text_from(text, next.length)) {
        next = text_decode(text, 0);
        if (next.code >= STRAY_BYTE || is_noncharacter(next.code)) return give_false(call);
    }
    return give_true(call);
}

// clang-format off
#define AS_TEXT_AND_PLACE(operation) {.rows = ROWS( \
    {{ANYTHING, NUMERIC_OR_TEXT}, KIND_INTEGER, .run = (operation), .convert = {gambas_to_string, gambas_to_integer}})}
#define CHANGING_CASE(change) \
    {AS_TEXT(KIND_STRING, change_case), .variant = (change), .lints = (change) == FIRST_TO_UPPER ? 0 : LINT_SETS_CASE}

const Builtin gambas_string_functions[] = {
    {"Len", 1, 1, {AS_TEXT(KIND_INTEGER, gambas_length), .variant = COUNTS_CHARACTERS},
     "String.Len(s)", "The length in characters", "String.Len(\"żółć\") => 4"},
    {"Left$", 1, 2, CUTTING(gambas_left, COUNTS_CHARACTERS),
     "String.Left(s[, n])", "The first `n` characters", "String.Left(\"żółć\", 2) => \"żó\""},
    {"Right$", 1, 2, CUTTING(gambas_right, COUNTS_CHARACTERS),
     "String.Right(s[, n])", "The last `n` characters", "String.Right(\"żółć\", 2) => \"łć\""},
    {"Mid$", 2, 3, CUTTING(gambas_middle, COUNTS_CHARACTERS),
     "String.Mid(s, start[, n])", "`n` characters from `start`", "String.Mid(\"żółć\", 2, 2) => \"ół\""},
    {"InStr", 2, 4, AS_TWO_TEXTS(find_first_character, NUMERIC_OR_TEXT),
     "String.InStr(s, part[, start, mode])", "Where `part` first stands, or 0", "String.InStr(\"żółć\", \"Ł\", 1, 1) => 3"},
    {"RInStr", 2, 4, AS_TWO_TEXTS(find_last_character, NUMERIC_OR_TEXT),
     "String.RInStr(s, part[, start, mode])", "Where `part` last stands, or 0", "String.RInStr(\"éaé\", \"é\", 3, 0) => 3"},
    {"Comp", 2, 3, AS_TWO_TEXTS(compare_characters, NUMERIC_OR_TEXT),
     "String.Comp(a, b[, mode])", "-1, 0 or 1, by their order", "String.Comp(\"é\", \"É\", 1) => 0"},
    {"UCase$", 1, 1, CHANGING_CASE(TO_UPPER),
     "String.UCase(s)", "In capitals, one character for one", "String.UCase(\"é\") => \"É\""},
    {"Upper$", 1, 1, CHANGING_CASE(TO_UPPER), "String.Upper(s)", "The same as `String.UCase`", "String.Upper(\"é\") => \"É\""},
    {"LCase$", 1, 1, CHANGING_CASE(TO_LOWER),
     "String.LCase(s)", "In lower case, one character for one", "String.LCase(\"É\") => \"é\""},
    {"Lower$", 1, 1, CHANGING_CASE(TO_LOWER), "String.Lower(s)", "The same as `String.LCase`", "String.Lower(\"É\") => \"é\""},
    {"UCaseFirst$", 1, 1, CHANGING_CASE(FIRST_TO_UPPER),
     "String.UCaseFirst(s)", "With a capital first", "String.UCaseFirst(\"élan\") => \"Élan\""},
    {"Chr$", 1, 1, {.rows = ON_A_COUNT(KIND_STRING, unicode_character)},
     "String.Chr(code)", "The character with that code", "String.Chr(233) => \"é\""},
    {"Code", 1, 2, AS_TEXT_AND_PLACE(unicode_code),
     "String.Code(s[, at])", "The code of a character", "String.Code(\"aé\", 2) => 233"},
    {"Byte", 2, 2, AS_TEXT_AND_PLACE(byte_of_character),
     "String.Byte(s, character)", "The byte at which a character starts", "String.Byte(\"żółć\", 2) => 3"},
    {"Pos", 2, 2, AS_TEXT_AND_PLACE(byte_of_character),
     "String.Pos(s, character)", "The same as `String.Byte`", "String.Pos(\"żółć\", 2) => 3"},
    {"Index", 2, 2, AS_TEXT_AND_PLACE(character_of_byte),
     "String.Index(s, byte)", "The character that a byte belongs to", "String.Index(\"żółć\", 3) => 2"},
    {"IsValid", 1, 1, {.rows = AS_TEXT(KIND_BOOLEAN, is_valid)},
     "String.IsValid(s)", "Whether it is valid UTF-8", "String.IsValid(\"é\") => True"},
    END_OF_BUILTINS,
};
// clang-format on
