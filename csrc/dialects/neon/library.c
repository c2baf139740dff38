#include "dialects/neon/library.h"

#include "dialects/neon/advice.h"
#include "dialects/neon/collections.h"
#include "dialects/neon/format.h"
#include "dialects/neon/kinds.h"
#include "dialects/neon/printing.h"
#include "dialects/neon/subscripts.h"
#include "dialects/neon/traps.h"
#include "dialects/neon/typing.h"
#include "value/container.h"
#include "value/decimal.h"
#include "value/string_operations.h"

enum { AT_START, AT_END };

static bool is_plain_space(char byte) { return byte == ' '; }
static bool trim(Call *call) { return answer_trimmed(call, is_plain_space, true, true); }

static bool replace_all(Call *call) {
    return answer_replaced(call, call->operands[0].text, call->operands[0].text, call->operands[1].text,
                           call->operands[2].text);
}

static bool split(Call *call) {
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

static bool join(Call *call) {
    Run *run = call->run;
    size_t length = 0;
    if (!list_length(run, &call->operands[0], &length)) return false;
    call->result = value_empty_string();
    size_t mark = elements_mark(run);
    for (size_t i = 0; i < length; i++) {
        Value item;
        if (!list_item(run, &call->operands[0], i, &item)) return false;
        if (item.kind != KIND_STRING) return run_mismatch(run, "only an array of strings can be joined");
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

static bool repeat(Call *call) {
    size_t count = 0;
    call->result = value_empty_string();
    return read_count(call->run, &call->operands[1], "count", &count) &&
           string_append_copies(call->run, &call->result, call->operands[0].text, count);
}

static bool pad(Call *call) {
    size_t width = 0;
    return read_count(call->run, &call->operands[2], "width", &width) &&
           answer_padded(call, call->operands[0].text, call->operands[1].text, width, call->op->variant == AT_START);
}

// clang-format off
#define ON_NUMBERS(result, operation) {.rows = ROWS({{NUMBER}, (result), .run = (operation)})}
#define ON_STRINGS(result, operation) ROWS({{KIND_STRING}, (result), .run = (operation)})
#define PADDING(end) {ROWS({{KIND_STRING, KIND_STRING, NUMBER}, KIND_STRING, .run = pad}), .variant = (end)}

const Builtin neon_methods[] = {
    {"toString", 0, 0, {.rows = ROWS({{ANYTHING}, KIND_STRING, .run = neon_print})}},
    {"length",   0, 0, {ON_STRINGS(NUMBER, neon_length), .complaint = "%o is for a string, not %1; a container has size()"}},
    {"size",     0, 0, {ROWS({{KINDS_CONTAINER}, NUMBER, .run = neon_size}),
                        .complaint = "%o is for an array or a dictionary, not %1; a string has length()"}},
    {"reversed", 0, 0, {ROWS({{KINDS_LIST}, KIND_ARRAY, .run = neon_reversed}), .refine = refine_to_same_elements}},
    {"find",     1, 1, {ROWS({{KINDS_LIST, ANYTHING}, NUMBER, .run = neon_find}), "cannot look for %2 in %1",
                        .refine = refine_find, .advise = advise_on_find}},
    {"keys",     0, 0, {ROWS({{KINDS_MAP}, KIND_ARRAY, .run = neon_keys}), .refine = refine_to_strings}},
    END_OF_BUILTINS,
};

const Builtin neon_functions[] = {{"str", 1, 1, ON_NUMBERS(KIND_STRING, neon_print)}, END_OF_BUILTINS};

const Builtin neon_math_module[] = {
    {"abs",   1, 1, ON_NUMBERS(NUMBER, decimal_absolute)},
    {"sign",  1, 1, ON_NUMBERS(NUMBER, decimal_sign)},
    {"min",   2, 2, ON_NUMBERS(NUMBER, decimal_least)},
    {"max",   2, 2, ON_NUMBERS(NUMBER, decimal_greatest)},
    {"floor", 1, 1, ON_NUMBERS(NUMBER, decimal_floor)},
    {"ceil",  1, 1, ON_NUMBERS(NUMBER, decimal_ceiling)},
    {"trunc", 1, 1, ON_NUMBERS(NUMBER, decimal_truncate)},
    {"round", 2, 2, {ROWS({{NUMBER}, NUMBER, .run = decimal_round}), .refine = refine_round}},
    {"sqrt",  1, 1, ON_NUMBERS(NUMBER, decimal_square_root)},
    {"odd",   1, 1, ON_NUMBERS(KIND_BOOLEAN, decimal_odd)},
    END_OF_BUILTINS,
};

const Builtin neon_string_module[] = {
    {"upper",      1, 1, {.rows = ON_STRINGS(KIND_STRING, string_upper)}},
    {"lower",      1, 1, {.rows = ON_STRINGS(KIND_STRING, string_lower)}},
    {"trim",       1, 1, {.rows = ON_STRINGS(KIND_STRING, trim)}},
    {"hasPrefix",  2, 2, {ON_STRINGS(KIND_BOOLEAN, string_begins), .relation = EQUAL, .shortcut = SHORTCUT_PREFIX}},
    {"hasSuffix",  2, 2, {ON_STRINGS(KIND_BOOLEAN, string_ends), .relation = EQUAL, .shortcut = SHORTCUT_SEARCH}},
    {"split",      2, 2, {ON_STRINGS(KIND_ARRAY, split), .refine = refine_to_strings}},
    {"join",       2, 2, {ROWS({{KINDS_LIST, KIND_STRING}, KIND_STRING, .run = join}), .refine = refine_join}},
    {"replaceAll", 3, 3, {.rows = ON_STRINGS(KIND_STRING, replace_all)}},
    {"repeat",     2, 2, {.rows = ROWS({{KIND_STRING, NUMBER}, KIND_STRING, .run = repeat})}},
    {"padLeft",    3, 3, PADDING(AT_START)},
    {"padRight",   3, 3, PADDING(AT_END)},
    {"format",     2, 2, {ON_STRINGS(KIND_STRING, neon_format), .refine = refine_format}},
    END_OF_BUILTINS,
};
// clang-format on
