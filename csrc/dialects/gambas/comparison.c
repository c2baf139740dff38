#include "dialects/gambas/comparison.h"

#include "base/number_text.h"
#include "dialects/gambas/arguments.h"
#include "dialects/gambas/like.h"
#include "operations/strings.h"
#include "operations/unicode.h"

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
        a = without_leading_blanks(a);
        b = without_leading_blanks(b);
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

bool gambas_compare_characters(Call *call) {
    int64_t mode = argument_or(call, 2, 0);
    for (size_t i = 0; i < 2 && (mode & IGNORE_CASE); i++) {
        if (!string_lower_simply(call->run, &call->operands[i])) return false;
    }
    return answer_sign(call, mode & NATURAL_ORDER ? compare_naturally : text_compare);
}

bool gambas_compare(Call *call) {
    int64_t mode = argument_or(call, 2, 0);
    if (mode & NATURAL_ORDER) return gambas_compare_characters(call);
    if (mode & BY_PATTERN) {
        // Gambas gives this pair of bits to gb.Match.
        if (mode & IGNORE_CASE)
            return run_fail(call->run, ERROR_VALUE, "gb.Like already ignores case, and gb.Match is left out");
        bool matches = false;
        if (!gambas_match(call->run, call->operands[0].text, call->operands[1].text, &matches)) return false;
        if (matches) return answer_count(call, 0);
    } else if (mode & BY_LANGUAGE) {
        return gambas_compare_characters(call);
    }
    for (size_t i = 0; i < 2 && (mode & (IGNORE_CASE | BY_PATTERN)); i++) {
        Value *text = &call->operands[i];
        if (!string_map(call->run, text->text, mode & BY_PATTERN ? ascii_upper : ascii_lower, text)) return false;
    }
    return answer_sign(call, text_compare);
}
