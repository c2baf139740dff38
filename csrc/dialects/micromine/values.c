#include "dialects/micromine/values.h"

#include <math.h>

#include "base/number_text.h"
#include "operations/numbers.h"
#include "operations/strings.h"

enum { SIGNIFICANT_DIGITS = 15, LEAST_PLAIN_POINT = -6, GREATEST_PLAIN_POINT = 21, FARTHEST_PLACE = 400 };

#define LEAST_SCIENTIFIC 1e21 // the first number past GREATEST_PLAIN_POINT

bool micromine_to_number(Run *run, Value *value) {
    double real = 0;
    if (value->kind == KIND_BOOLEAN) {
        *value = value_float(value->boolean);
    } else if (value->kind == KIND_STRING) {
        if (!run_charge_decoding(run, value->text.length)) return false;
        *value = text_spells_float(text_trim(value->text), &real) ? value_float(real) : value_null();
    }
    return true;
}

bool micromine_to_text(Run *run, Value *value) {
    if (value->kind == KIND_BOOLEAN) *value = value_string(boolean_text(value->boolean, BOOLEANS_AS_DIGITS));
    if (value->kind != KIND_FLOAT) return true;
    NumberText room;
    bool is_shown_whole = value->real == trunc(value->real) && fabs(value->real) < LEAST_SCIENTIFIC;
    Digits digits = float_digits(value->real, is_shown_whole ? GREATEST_PLAIN_POINT : SIGNIFICANT_DIGITS);
    return string_copy(
        run, digits_text(&room, &digits, digits.point < LEAST_PLAIN_POINT || digits.point > GREATEST_PLAIN_POINT, 'e'),
        value);
}

// Rounds the digits that a person would write, so that 1.005 goes up although its float is a little less.
static bool answer_rounded(Call *call, bool counts_figures) {
    Digits digits = float_shortest_digits(call->operands[0].real);
    int places = call->count > 1 ? (int)fmax(-FARTHEST_PLACE, fmin(call->operands[1].real, FARTHEST_PLACE)) : 0;
    if (counts_figures && places < 1) return give_null(call);
    digits_round(&digits, counts_figures ? places - digits.point : places, HALVES_AWAY_FROM_ZERO);
    return answer_float(call, digits_to_float(&digits));
}

static bool round_to_places(Call *call) { return answer_rounded(call, false); }
static bool round_to_figures(Call *call) { return answer_rounded(call, true); }
static bool cut_highs(Call *call) { return call->operands[0].kind == KIND_NULL ? give_null(call) : float_least(call); }

// clang-format off
#define CONVERTING {{MICROMINE_KINDS}, NUMBER_OR_NIL, .convert = {micromine_to_number}}
#define ON_NUMBERS(operation) \
    ROWS({{KIND_FLOAT}, NUMBER_OR_NIL, .run = (operation)}, {{NUMBER_OR_NIL}, KIND_NULL, .run = give_null}, CONVERTING)
#define ON_NILS_TOO(operation) ROWS({{NUMBER_OR_NIL}, NUMBER_OR_NIL, .run = (operation)}, CONVERTING)

const Builtin micromine_functions[] = {
    {"ABS",      1, 1,         {ON_NUMBERS(float_math), .math = fabs}},
    {"INT",      1, 1,         {ON_NUMBERS(float_math), .math = trunc}},
    {"EXP",      1, 1,         {ON_NUMBERS(float_math), .math = exp}},
    {"EXP10",    1, 1,         {ON_NUMBERS(float_math), .math = ten_to_the}},
    {"LN",       1, 1,         {ON_NUMBERS(float_math), .math = log}},
    {"LG",       1, 1,         {ON_NUMBERS(float_math), .math = log10}},
    {"SQRT",     1, 1,         {ON_NUMBERS(float_math), .math = sqrt}},
    {"ROUND",    1, 2,         {.rows = ON_NUMBERS(round_to_places)}},
    {"ROUNDSIG", 2, 2,         {.rows = ON_NUMBERS(round_to_figures)}},
    {"MIN",      1, ANY_COUNT, {.rows = ON_NILS_TOO(float_least)}},
    {"MAX",      1, ANY_COUNT, {.rows = ON_NILS_TOO(float_greatest)}},
    {"CUTHIGHS", 2, 2,         {.rows = ON_NILS_TOO(cut_highs)}},
    {"IN",       2, ANY_COUNT, {.parse = micromine_parse_in}},
    {"DEFINED",  1, 1,         {
        ROWS({{KIND_NULL}, KIND_BOOLEAN, .run = give_false}, {{MICROMINE_KINDS}, KIND_BOOLEAN, .run = give_true}),
        .parse = micromine_parse_defined,
    }},
    END_OF_BUILTINS,
};
// clang-format on
