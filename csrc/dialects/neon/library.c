#include "dialects/neon/library.h"

#include "dialects/neon/advice.h"
#include "dialects/neon/collections.h"
#include "dialects/neon/exceptions.h"
#include "dialects/neon/format.h"
#include "dialects/neon/kinds.h"
#include "dialects/neon/printing.h"
#include "dialects/neon/strings.h"
#include "dialects/neon/subscripts.h"
#include "dialects/neon/traps.h"
#include "dialects/neon/typing.h"
#include "operations/decimal.h"
#include "operations/decimal_functions.h"
#include "operations/strings.h"

// clang-format off
#define ON_NUMBERS(result, operation) {.rows = ROWS({{NUMBER}, (result), .run = (operation)})}
#define ON_STRINGS(result, operation) ROWS({{KIND_STRING}, (result), .run = (operation)})
#define FROM_LIBRARY(name, count, cost) {#name, count, count, ON_NUMBERS(NUMBER, decimal_##name)},
#define METHOD(...) {__VA_ARGS__, .refuse = neon_refuse_receiver}
#define PADDING(end) {ROWS({{KIND_STRING, KIND_STRING, NUMBER}, KIND_STRING, .run = neon_pad}), .variant = (end)}

const Builtin neon_methods[] = {
    {"toString", 0, 0, {.rows = ROWS({{ANYTHING}, KIND_STRING, .run = neon_print})}},
    {"length",   0, 0, METHOD(ON_STRINGS(NUMBER, neon_length), "%o is for a string, not %1; a container has size()")},
    {"size",     0, 0, METHOD(ROWS({{KINDS_CONTAINER}, NUMBER, .run = neon_size}),
                              "%o is for an array or a dictionary, not %1; a string has length()")},
    {"reversed", 0, 0, METHOD(ROWS({{KINDS_LIST}, KIND_ARRAY, .run = neon_reversed}),
                              .refine = refine_to_same_elements)},
    {"find",     1, 1, METHOD(ROWS({{KINDS_LIST, ANYTHING}, NUMBER, .run = neon_find}), "cannot look for %2 in %1",
                              .refine = refine_find, .advise = advise_on_find)},
    {"keys",     0, 0, METHOD(ROWS({{KINDS_MAP}, KIND_ARRAY, .run = neon_keys}), .refine = refine_to_strings)},
    END_OF_BUILTINS,
};

const Builtin neon_functions[] = {{"str", 1, 1, ON_NUMBERS(KIND_STRING, neon_print)}, END_OF_BUILTINS};

const Builtin neon_math_module[] = {
    {"abs",       1, 1, ON_NUMBERS(NUMBER, decimal_absolute)},
    {"sign",      1, 1, ON_NUMBERS(NUMBER, decimal_sign)},
    {"min",       2, 2, ON_NUMBERS(NUMBER, decimal_least)},
    {"max",       2, 2, ON_NUMBERS(NUMBER, decimal_greatest)},
    {"floor",     1, 1, ON_NUMBERS(NUMBER, decimal_floor)},
    {"ceil",      1, 1, ON_NUMBERS(NUMBER, decimal_ceiling)},
    {"trunc",     1, 1, ON_NUMBERS(NUMBER, decimal_truncate)},
    {"nearbyint", 1, 1, ON_NUMBERS(NUMBER, decimal_nearest_whole)},
    {"round",     2, 2, {ROWS({{NUMBER}, NUMBER, .run = decimal_round}), .refine = refine_round}},
    {"intdiv",    2, 2, ON_NUMBERS(NUMBER, decimal_divide_whole)},
    {"ldexp",     2, 2, ON_NUMBERS(NUMBER, decimal_scale)},
    {"sqrt",      1, 1, ON_NUMBERS(NUMBER, decimal_square_root)},
    {"odd",       1, 1, ON_NUMBERS(KIND_BOOLEAN, decimal_odd)},
    DECIMAL_FUNCTIONS(FROM_LIBRARY)
    END_OF_BUILTINS,
};

const Builtin neon_string_module[] = {
    {"upper",          1, 1, {ON_STRINGS(KIND_STRING, string_upper), .lints = LINT_SETS_CASE}},
    {"lower",          1, 1, {ON_STRINGS(KIND_STRING, string_lower), .lints = LINT_SETS_CASE}},
    {"trim",           1, 1, {.rows = ON_STRINGS(KIND_STRING, neon_trim)}},
    {"trimCharacters", 3, 3, {.rows = ON_STRINGS(KIND_STRING, neon_trim_characters)}},
    {"isBlank",        1, 1, {.rows = ON_STRINGS(KIND_BOOLEAN, neon_is_blank)}},
    {"hasPrefix",      2, 2, {ON_STRINGS(KIND_BOOLEAN, string_begins), .relation = EQUAL, AS_SEARCH(TEST_PREFIX)}},
    {"hasSuffix",      2, 2, {ON_STRINGS(KIND_BOOLEAN, string_ends), .relation = EQUAL, AS_SEARCH(TEST_SUFFIX)}},
    {"split",          2, 2, {ON_STRINGS(KIND_ARRAY, neon_split), .refine = refine_to_strings}},
    {"splitLines",     1, 1, {ON_STRINGS(KIND_ARRAY, neon_split_lines), .refine = refine_to_strings}},
    {"join",           2, 2, {ROWS({{KINDS_LIST, KIND_STRING}, KIND_STRING, .run = neon_join}), .refine = refine_join}},
    {"replaceAll",     3, 3, {.rows = ON_STRINGS(KIND_STRING, neon_replace_all)}},
    {"replaceOne",     3, 3, {.rows = ON_STRINGS(KIND_STRING, neon_replace_one)}},
    {"repeat",         2, 2, {.rows = ROWS({{KIND_STRING, NUMBER}, KIND_STRING, .run = neon_repeat})}},
    {"padLeft",        3, 3, PADDING(AT_START)},
    {"padRight",       3, 3, PADDING(AT_END)},
    {"format",         2, 2, {ON_STRINGS(KIND_STRING, neon_format), .refine = refine_format}},
    {"quoted",         1, 1, {.rows = ON_STRINGS(KIND_STRING, neon_quote)}},
    {"toCodePoint",    1, 1, {.rows = ON_STRINGS(NUMBER, neon_to_code_point)}},
    {"fromCodePoint",  1, 1, ON_NUMBERS(KIND_STRING, neon_from_code_point)},
    END_OF_BUILTINS,
};
// clang-format on
