// Gambas's operators. Their result types follow their operands': Integer, then Long, then Float.
#include <limits.h>

#include "dialects/gambas/gambas.h"
#include "operations/logic.h"
#include "operations/numbers.h"
#include "operations/strings.h"

// ---- Like
//
// The pattern is read once, and every way to match is followed at once, so nothing backtracks and a match takes no
// longer than the text times the pattern. On "abab", "*" reaches the offsets 0 to 4, "*a" 1 and 3, and "*ab" 2 and 4.
// The text matches if its end is reached.

enum { OFFSETS_PER_STEP = 8, STEPS_PER_RANGE = 4, BITS_PER_WORD = 64 };

// The offsets in the text that the pattern so far can reach. All lie from `low` up to, but not including, `end`.
typedef struct Matcher {
    Run *run;
    Text text;
    bool *reached;
    size_t low;
    size_t end;
} Matcher;

typedef struct ByteSet {
    uint64_t words[(UCHAR_MAX + 1) / BITS_PER_WORD];
} ByteSet;

static void set_add(ByteSet *set, char first, char last) {
    for (unsigned byte = (unsigned char)first; byte <= (unsigned char)last; byte++)
        set->words[byte / BITS_PER_WORD] |= 1ULL << byte % BITS_PER_WORD;
}

static bool set_has(const ByteSet *set, unsigned char byte) {
    return set->words[byte / BITS_PER_WORD] >> byte % BITS_PER_WORD & 1;
}

static void set_invert(ByteSet *set) {
    for (size_t i = 0; i < COUNT_OF(set->words); i++) set->words[i] = ~set->words[i];
}

// Pays for `passes` over the offsets up to `end`, and makes those that are new unreached.
static bool widen(Matcher *matcher, size_t end, uint64_t passes) {
    end = size_least(end, matcher->text.length + 1);
    if (!run_charge(matcher->run, passes * (1 + (end - matcher->low) / OFFSETS_PER_STEP))) return false;
    while (matcher->end < end) matcher->reached[matcher->end++] = false;
    return true;
}

static bool take_byte(Matcher *matcher, const ByteSet *set) {
    if (!widen(matcher, matcher->end + 1, 1)) return false;
    for (size_t i = matcher->end - 1; i > matcher->low; i--) {
        matcher->reached[i] = matcher->reached[i - 1] && set_has(set, (unsigned char)matcher->text.bytes[i - 1]);
    }
    matcher->low++;
    return true;
}

static bool take_anything(Matcher *matcher) {
    if (!widen(matcher, SIZE_MAX, 1)) return false;
    memset(matcher->reached + matcher->low, true, matcher->end - matcher->low);
    return true;
}

// A run of spaces stands for a whole run of blanks, however long either is.
static bool take_blanks(Matcher *matcher) {
    ByteSet blanks = {{0}};
    set_add(&blanks, '\0', ' ');
    if (!take_byte(matcher, &blanks)) return false;
    for (size_t i = matcher->low; i < matcher->end && i < matcher->text.length; i++) {
        if (!matcher->reached[i] || !set_has(&blanks, (unsigned char)matcher->text.bytes[i])) continue;
        if (!run_charge(matcher->run, 1)) return false;
        matcher->reached[i] = false;
        matcher->reached[i + 1] = true;
        matcher->end += matcher->end == i + 1;
    }
    return true;
}

static bool ends_a_choice(const Matcher *matcher, Text choices, size_t offset) {
    for (size_t start = 0, stop = 0; start <= choices.length; start = ++stop) {
        while (stop < choices.length && choices.bytes[stop] != ',') stop++;
        size_t length = stop - start;
        if (length > offset - matcher->low || !matcher->reached[offset - length]) continue;
        if (text_equal_ignoring_ascii_case(text_between(matcher->text, offset - length, offset),
                                           text_between(choices, start, stop)))
            return true;
    }
    return false;
}

// {one,two} stands for any one of its choices.
static bool take_choices(Matcher *matcher, Text choices) {
    if (!widen(matcher, matcher->end + choices.length, 1 + choices.length)) return false;
    for (size_t i = matcher->end; i-- > matcher->low;) matcher->reached[i] = ends_a_choice(matcher, choices, i);
    return true;
}

// `members` is what stands between [ and ].
static bool take_class(Matcher *matcher, Text members) {
    if (!run_charge(matcher->run, (uint64_t)members.length * STEPS_PER_RANGE)) return false;
    ByteSet set = {{0}};
    bool is_inverted = text_at(members, 0) == '^';
    for (size_t i = is_inverted; i < members.length; i++) {
        char first = members.bytes[i];
        if (i + 2 < members.length && members.bytes[i + 1] == '-') i += 2;
        set_add(&set, first, members.bytes[i]);
    }
    if (is_inverted) set_invert(&set);
    return take_byte(matcher, &set);
}

// Takes the element at the start of `pattern`, and removes it.
static bool take_element(Matcher *matcher, Text *pattern) {
    char byte = pattern->bytes[0];
    *pattern = text_from(*pattern, 1);
    if (byte == '*') return take_anything(matcher);
    if (byte == ' ') {
        size_t more = 0;
        while (text_at(*pattern, more) == ' ') more++;
        *pattern = text_from(*pattern, more);
        return run_charge_decoding(matcher->run, more) && take_blanks(matcher);
    }
    if (byte == '[' || byte == '{') {
        // A ] that comes first is a member.
        size_t skipped = byte == '{' ? 0 : 1 + (text_at(*pattern, 0) == '^');
        size_t closing = text_find(*pattern, text_of(byte == '[' ? "]" : "}"), skipped);
        if (closing == NOT_FOUND)
            return run_fail(matcher->run, ERROR_VALUE, "a %c in the pattern is never closed", byte);
        Text inside = text_between(*pattern, 0, closing);
        *pattern = text_from(*pattern, closing + 1);
        return byte == '[' ? take_class(matcher, inside) : take_choices(matcher, inside);
    }
    ByteSet set = {{0}};
    if (byte == '?') {
        set_invert(&set);
        return take_byte(matcher, &set);
    }
    if (byte == '\\' && pattern->length > 0) {
        byte = pattern->bytes[0];
        *pattern = text_from(*pattern, 1);
    }
    set_add(&set, ascii_lower(byte), ascii_lower(byte));
    set_add(&set, ascii_upper(byte), ascii_upper(byte));
    return take_byte(matcher, &set);
}

bool gambas_match(Run *run, Text text, Text pattern, bool *matches) {
    // The working space is given back afterwards, so that many matches need no more than one.
    Checkpoint before = run_checkpoint(run);
    Matcher matcher = {run, text, run_allocate(run, text.length + 1, sizeof(bool)), 0, 1};
    if (!matcher.reached || !run_charge_bytes(run, text.length)) return false;
    matcher.reached[0] = true;
    while (pattern.length > 0 && matcher.low < matcher.end) {
        if (!take_element(&matcher, &pattern)) return false;
        while (matcher.low < matcher.end && !matcher.reached[matcher.low]) matcher.low++;
        while (matcher.low < matcher.end && !matcher.reached[matcher.end - 1]) matcher.end--;
    }
    run_go_back(run, &before);
    *matches = matcher.low < matcher.end && matcher.end == text.length + 1;
    return true;
}

static bool is_like(Call *call) {
    bool matches = false;
    return gambas_match(call->run, call->operands[0].text, call->operands[1].text, &matches) &&
           answer_order(call, !matches);
}

// ---- The tables

static bool resolve_negated(Run *run, Value *value) {
    (void)run;
    *value = value_boolean(value->kind == KIND_FLOAT ? value->real == -1 : value->integer == -1);
    return true;
}

static bool negate_float_truth(Call *call) { return answer(call, value_float(call->operands[0].real == 0 ? -1 : 0)); }

static bool compare_numbers(Call *call) {
    return answer_order(call, number_order(&call->operands[0], &call->operands[1]));
}

static bool compare_ignoring_case(Call *call) {
    Text left = call->operands[0].text;
    Text right = call->operands[1].text;
    return run_charge_decoding(call->run, size_least(left.length, right.length)) &&
           answer_order(call, !text_equal_ignoring_ascii_case(left, right));
}

static bool join_path(Call *call) {
    Text left = call->operands[0].text;
    Text right = call->operands[1].text;
    call->result = call->operands[0];
    if (left.length > 0 && right.length > 0) {
        int slashes = (left.bytes[left.length - 1] == '/') + (right.bytes[0] == '/');
        if (slashes == 0 && !string_append(call->run, &call->result, text_of("/"))) return false;
        if (slashes == 2) right = text_from(right, 1);
    }
    return string_append(call->run, &call->result, right);
}

// Arithmetic on two Booleans gives a Boolean: whether the Integer result is other than zero.
static bool divide_booleans(Call *call) {
    return call->operands[1].boolean ? give_first(call) : fail_division_by_zero(call->run);
}
static bool remainder_of_booleans(Call *call) { return divide_booleans(call) && give_false(call); }

// clang-format off
#define ON_FLOATS(kinds, operation) {{kinds}, KIND_FLOAT, .run = (operation), .convert = {gambas_to_float}}
#define ON_STRINGS(kinds, result, operation) {{kinds}, (result), .run = (operation), .convert = {gambas_to_string}}

// A number beside a Boolean resolves to a Boolean, and the table is searched again.
#define RESOLVING_NUMBERS \
    {{NUMBER, KIND_BOOLEAN}, KIND_BOOLEAN, .convert = {resolve_negated}, .needs = LEFT_IS_NEGATED}, \
    {{KIND_BOOLEAN, NUMBER}, KIND_BOOLEAN, .convert = {NULL, resolve_negated}, .needs = RIGHT_IS_NEGATED}, \
    {{NUMBER, KIND_BOOLEAN}, KIND_BOOLEAN, .convert = {gambas_to_boolean}}, \
    {{KIND_BOOLEAN, NUMBER}, KIND_BOOLEAN, .convert = {NULL, gambas_to_boolean}}, \
    {{KIND_FLOAT, ANYTHING}, REFUSED, .needs = LEFT_IS_NEGATED}, \
    {{ANYTHING, KIND_FLOAT}, REFUSED, .needs = RIGHT_IS_NEGATED}
#define ORDERING \
    RESOLVING_NUMBERS, \
    {{WHOLE},  KIND_BOOLEAN, .run = integer_compare, .convert = {gambas_to_bits}}, \
    {{NUMBER}, KIND_BOOLEAN, .run = compare_numbers}
#define BITWISE(on_booleans, on_integers) ROWS( \
    RESOLVING_NUMBERS, \
    {{KIND_BOOLEAN | TEXTUAL}, KIND_BOOLEAN, .run = (on_booleans), .convert = {gambas_to_boolean}}, \
    {{KIND_INTEGER | TEXTUAL}, KIND_INTEGER, .run = (on_integers), .convert = {gambas_to_bits}}, \
    {{KINDS_WHOLE | TEXTUAL},  KIND_LONG,    .run = (on_integers), .convert = {gambas_to_bits}})
#define MATCHING(operation, outcome, ...) \
    {ROWS(ON_STRINGS(TEXTUAL, KIND_BOOLEAN, operation)), .relation = (outcome), __VA_ARGS__, \
     .variant = RANK_COMPARISON}

static const Row ordered[] = {ORDERING, ON_STRINGS(TEXTUAL, KIND_BOOLEAN, string_compare), END_OF_ROWS};
static const Row equality[] = {
    ORDERING,
    {{KIND_NULL, NUMERIC}, KIND_BOOLEAN, .run = compare_as_unequal},
    {{NUMERIC, KIND_NULL}, KIND_BOOLEAN, .run = compare_as_unequal},
    ON_STRINGS(ANYTHING, KIND_BOOLEAN, string_compare),
    END_OF_ROWS,
};
static const Row likeness[] = {RESOLVING_NUMBERS, ON_STRINGS(ANYTHING, KIND_BOOLEAN, compare_ignoring_case), END_OF_ROWS};

const GambasOperators gambas = {
    .add = {
        ROWS(ON_BOOLEANS(boolean_or), ON_WHOLES(integer_add), ON_FLOATS(NUMERIC_OR_TEXT, float_add)),
        .fast = FAST_ADD, .variant = RANK_SUM,
    },
    .subtract = {
        ROWS(ON_BOOLEANS(boolean_xor), ON_WHOLES(integer_subtract), ON_FLOATS(NUMERIC_OR_TEXT, float_subtract)),
        .fast = FAST_SUBTRACT, .variant = RANK_SUM,
    },
    .multiply = {
        ROWS(ON_BOOLEANS(boolean_and), ON_WHOLES(integer_multiply), ON_FLOATS(NUMERIC_OR_TEXT, float_multiply)),
        .fast = FAST_MULTIPLY, .variant = RANK_PRODUCT,
    },
    .divide = {ROWS(ON_FLOATS(NUMERIC_OR_TEXT, float_divide)), .fast = FAST_DIVIDE, .variant = RANK_PRODUCT},
    .divide_whole = {
        ROWS(ON_BOOLEANS(divide_booleans), ON_WHOLES(integer_divide)),
        "%o needs integers, not %*", .variant = RANK_PRODUCT,
    },
    .remainder = {
        ROWS(ON_BOOLEANS(remainder_of_booleans), ON_WHOLES(integer_remainder)),
        "%o needs integers, not %*", .variant = RANK_PRODUCT,
    },
    .power     = {ROWS(ON_FLOATS(NUMERIC, float_power)), .variant = RANK_POWER},
    .plus      = {.rows = ROWS(ON_BOOLEANS(give_first), ON_WHOLES(give_first), ON_FLOATS(KIND_FLOAT, give_first))},
    .negate    = {.rows = ROWS(ON_BOOLEANS(give_first), ON_WHOLES(integer_negate), ON_FLOATS(KIND_FLOAT, float_negate))},
    .join      = {ROWS(ON_STRINGS(ANYTHING, KIND_STRING, string_concatenate)), .variant = RANK_JOIN},
    .join_path = {ROWS(ON_STRINGS(ANYTHING, KIND_STRING, join_path)), .variant = RANK_PATH},

    .equal    = COMPARISON(equality, EQUAL, AS_EQUALITY, .variant = RANK_COMPARISON),
    .unequal  = COMPARISON(equality, UNEQUAL, AS_EQUALITY, .variant = RANK_COMPARISON),
    .alike    = COMPARISON(likeness, EQUAL, .test = TEST_EQUAL_TEXT, .variant = RANK_COMPARISON),
    .less     = COMPARISON(ordered, LESS, AS_ORDER, .variant = RANK_COMPARISON),
    .at_most  = COMPARISON(ordered, AT_MOST, AS_ORDER, .variant = RANK_COMPARISON),
    .greater  = COMPARISON(ordered, GREATER, AS_ORDER, .variant = RANK_COMPARISON),
    .at_least = COMPARISON(ordered, AT_LEAST, AS_ORDER, .variant = RANK_COMPARISON),
    .like       = MATCHING(is_like, EQUAL, .test = TEST_LIKE),
    .not_like   = MATCHING(is_like, UNEQUAL, .test = TEST_LIKE),
    .begins     = MATCHING(string_begins, EQUAL, AS_SEARCH(TEST_PREFIX)),
    .not_begins = MATCHING(string_begins, UNEQUAL, AS_SEARCH(TEST_PREFIX)),
    .ends       = MATCHING(string_ends, EQUAL, AS_SEARCH(TEST_SUFFIX)),
    .not_ends   = MATCHING(string_ends, UNEQUAL, AS_SEARCH(TEST_SUFFIX)),

    .bit_not = {
        ROWS({{KIND_BOOLEAN | TEXTUAL}, KIND_BOOLEAN, .run = boolean_not, .convert = {gambas_to_boolean}},
             ON_WHOLES(integer_not),
             {{KIND_FLOAT}, KIND_FLOAT, .run = negate_float_truth, .needs = MAY_NEGATE_FLOAT}),
        AS_NOT,
    },
    .bit_and   = {BITWISE(boolean_and, integer_and), .fast = FAST_AND, .test = TEST_AND, .variant = RANK_LOGIC},
    .bit_or    = {BITWISE(boolean_or, integer_or), .fast = FAST_OR, .test = TEST_OR, .variant = RANK_LOGIC},
    .bit_xor   = {BITWISE(boolean_xor, integer_xor), .variant = RANK_LOGIC},
    .condition = {.rows = ROWS({{ANYTHING}, KIND_BOOLEAN, .run = give_first, .convert = {gambas_to_boolean}})},
    .print     = {.rows = ROWS({{ANYTHING}, KIND_STRING, .run = give_first, .convert = {gambas_to_display}})},
};
// clang-format on
