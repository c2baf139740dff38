#include "dialects/gambas/recognition.h"

#include <math.h>

#include "base/number_text.h"
#include "dialects/gambas/arguments.h"
#include "dialects/gambas/conversions.h"
#include "operations/strings.h"

enum { GROUP_DIGITS = 3 };

// Where the whole part of a numeral ends, if it is written in groups, as "12 345" is; otherwise 0.
static size_t end_of_groups(Text numeral) {
    size_t first = magnitude_read(numeral, 0, 10).end;
    size_t end = first;
    if (first == 0 || first > GROUP_DIGITS) return 0;
    while (text_at(numeral, end) == ' ' && magnitude_read(numeral, end + 1, 10).end == end + 1 + GROUP_DIGITS)
        end += 1 + GROUP_DIGITS;
    return end == first ? 0 : end;
}

// "1 250.5" becomes "1250.5". The groups end at `grouped`.
static bool join_groups(Run *run, Text *numeral, size_t grouped) {
    char *bytes = run_charge_decoding(run, numeral->length) ? run_allocate(run, numeral->length, 1) : NULL;
    size_t length = 0;
    if (!bytes) return false;
    for (size_t i = 0; i < numeral->length; i++) {
        if (i >= grouped || numeral->bytes[i] != ' ') bytes[length++] = numeral->bytes[i];
    }
    *numeral = (Text){bytes, length};
    return true;
}

bool gambas_value(Call *call) {
    if (!answer_trimmed(call, is_blank, true, true)) return false;
    Text text = call->result.text;
    if (text_equal_ignoring_ascii_case(text, text_of("True"))) return give_true(call);
    if (text_equal_ignoring_ascii_case(text, text_of("False"))) return give_false(call);
    char sign = text_at(text, 0);
    Text numeral = text_from(text, sign == '+' || sign == '-');
    size_t grouped = end_of_groups(numeral);
    if (grouped && !join_groups(call->run, &numeral, grouped)) return false;
    size_t end = gambas_read_number(numeral, 0, sign == '-', &call->result);
    if (end == 0 || end < numeral.length) return give_null(call);
    if (call->result.kind != KIND_FLOAT) return true;
    // Gambas takes groups only as far as a Float's digits go.
    bool is_too_long = grouped && magnitude_read(numeral, 0, 10).end > SIGNIFICANT_DIGITS;
    return (isfinite(call->result.real) && !is_too_long) || give_null(call);
}

bool gambas_spells(Call *call) {
    return gambas_value(call) && answer(call, value_boolean((call->result.kind & (Kinds)call->op->variant) != 0));
}

static int classes_of(char byte) {
    if (!is_ascii(byte)) return 0;
    int classes = CLASS_ASCII | (digit_value(byte) < 16 ? CLASS_HEXADECIMAL : 0);
    if (is_digit(byte)) return classes | CLASS_DIGIT;
    if (is_ascii_letter(byte)) return classes | (byte == ascii_lower(byte) ? CLASS_LOWER : CLASS_UPPER);
    if (byte == ' ' || byte == '\t') return classes | CLASS_BLANK | CLASS_SPACE;
    return classes | (is_space(byte) ? CLASS_SPACE : 0) | (is_blank(byte) ? 0 : CLASS_PUNCTUATION);
}

bool gambas_consists_of(Call *call) {
    Text text = subject(call);
    if (!run_charge_decoding(call->run, text.length)) return false;
    for (size_t i = 0; i < text.length; i++) {
        if (!(classes_of(text.bytes[i]) & call->op->variant)) return give_false(call);
    }
    return answer(call, value_boolean(text.length > 0));
}
