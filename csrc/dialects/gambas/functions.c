#include "dialects/gambas/functions.h"

#include <math.h>

#include "check/checker.h"
#include "dialects/gambas/conversions.h"
#include "dialects/gambas/text.h"
#include "value/boolean.h"
#include "value/integer.h"
#include "value/real.h"
#include "value/string_operations.h"

enum { DEGREES_IN_HALF_A_TURN = 180 };

static double fraction(double real) { return fabs(real - trunc(real)); }
static double to_degrees(double radians) { return radians * DEGREES_IN_HALF_A_TURN / PI; }
static double to_radians(double degrees) { return degrees * PI / DEGREES_IN_HALF_A_TURN; }

static bool times_pi(Call *call) { return answer_float(call, call->count > 0 ? call->operands[0].real * PI : PI); }
static bool arc_tangent(Call *call) {
    return answer_float(call, atan2(call->operands[0].real, call->operands[1].real));
}

static bool sign(Call *call) {
    double real = call->operands[0].real;
    return answer(call, value_integer((real > 0) - (real < 0)));
}

// Halves go up. The second argument is the power of ten to round to.
static bool round_half_up(Call *call) {
    int64_t digits = call->count > 1 ? call->operands[1].integer : 0;
    double scale = pow(10, fabs((double)digits));
    double real = call->operands[0].real;
    return answer_float(call, digits < 0 ? floor(real * scale + 0.5) / scale : floor(real / scale + 0.5) * scale);
}

static bool has_parity(Call *call) {
    return answer(call, value_boolean((call->operands[0].integer & 1) == call->op->variant));
}
static bool is_empty(Call *call) { return answer(call, value_boolean(call->operands[0].text.length == 0)); }
static bool select_branch(Call *call) { return answer(call, call->operands[call->operands[0].boolean ? 1 : 2]); }

static bool choose(Call *call) {
    int64_t choice = call->operands[0].integer;
    return choice >= 1 && size_of_count(choice) < call->count ? answer(call, call->operands[choice]) : give_null(call);
}

static void refine_to_branches(Checker *checker, Node *node, Type *result) {
    result->kinds &= type_of(checker, node->first->next)->kinds | type_of(checker, node->last)->kinds;
}

// clang-format off
#define CONVERTS(kinds, result, conversion) {.rows = ROWS({{kinds}, (result), .run = give_first, .convert = {conversion}})}
#define ON_TEXT(result, operation) ROWS({{TEXTUAL}, (result), .run = (operation), .convert = {gambas_to_string}})
#define ON_FLOATS(operation) ROWS({{NUMERIC_OR_TEXT}, KIND_FLOAT, .run = (operation), .convert = {gambas_to_float}})
#define ON_A_COUNT(result, operation) ROWS({{NUMERIC_OR_TEXT}, (result), .run = (operation), .convert = {gambas_to_long}})
#define MATH(function) {ON_FLOATS(float_math), .math = (function)}
#define CUTTING(operation) {.rows = ROWS( \
    {{TEXTUAL, NUMERIC_OR_TEXT}, KIND_STRING, .run = (operation), .convert = {gambas_to_string, gambas_to_integer}})}
#define SEARCHING(operation) {.rows = ROWS( \
    {{TEXTUAL, TEXTUAL, WHOLE}, KIND_INTEGER, .run = (operation), .convert = {gambas_to_string, gambas_to_string, gambas_to_integer}})}
#define REPEATING {.rows = ROWS( \
    {{WHOLE, TEXTUAL}, KIND_STRING, .run = gambas_repeat, .convert = {gambas_to_integer, gambas_to_string}})}
#define ON_NUMBERS(on_integers, on_floats) \
    ON_WHOLES(on_integers), {{NUMERIC}, KIND_FLOAT, .run = (on_floats), .convert = {gambas_to_float}}
#define KEEPING_TYPE(on_booleans, ...) ROWS(ON_BOOLEANS(on_booleans), ON_NUMBERS(__VA_ARGS__))

// Two numeric branches are widened to one type.
static const Row selection[] = {
    {{ANYTHING, KIND_BOOLEAN}, KIND_BOOLEAN, .run = select_branch, .convert = {gambas_to_boolean}},
    {{ANYTHING, INTEGRAL},     KIND_INTEGER, .run = select_branch, .convert = {gambas_to_boolean, gambas_to_bits}},
    {{ANYTHING, WHOLE},        KIND_LONG,    .run = select_branch, .convert = {gambas_to_boolean, gambas_to_long}},
    {{ANYTHING, NUMERIC},      KIND_FLOAT,   .run = select_branch, .convert = {gambas_to_boolean, gambas_to_float}},
    {{ANYTHING, ANYTHING},     ANYTHING,     .run = select_branch, .convert = {gambas_to_boolean}},
    END_OF_ROWS,
};

const Builtin gambas_functions[] = {
    {"Len",      1, 1, {.rows = ON_TEXT(KIND_INTEGER, gambas_length)}},
    {"Left$",    1, 2, CUTTING(gambas_left)},
    {"Right$",   1, 2, CUTTING(gambas_right)},
    {"Mid$",     2, 3, CUTTING(gambas_middle)},
    {"InStr",    2, 4, SEARCHING(gambas_find_first)},
    {"RInStr",   2, 4, SEARCHING(gambas_find_last)},
    {"Replace$", 3, 4, {.rows = ROWS({{TEXTUAL, TEXTUAL, TEXTUAL, WHOLE}, KIND_STRING, .run = gambas_replace,
                                      .convert = {gambas_to_string, gambas_to_string, gambas_to_string, gambas_to_integer}})}},
    {"Trim$",    1, 1, {ON_TEXT(KIND_STRING, gambas_trim), .variant = TRIMS_LEFT | TRIMS_RIGHT}},
    {"LTrim$",   1, 1, {ON_TEXT(KIND_STRING, gambas_trim), .variant = TRIMS_LEFT}},
    {"RTrim$",   1, 1, {ON_TEXT(KIND_STRING, gambas_trim), .variant = TRIMS_RIGHT}},
    {"UCase$",   1, 1, {.rows = ON_TEXT(KIND_STRING, string_upper)}},
    {"Upper$",   1, 1, {.rows = ON_TEXT(KIND_STRING, string_upper)}},
    {"LCase$",   1, 1, {.rows = ON_TEXT(KIND_STRING, string_lower)}},
    {"Lower$",   1, 1, {.rows = ON_TEXT(KIND_STRING, string_lower)}},
    {"Space$",   1, 1, REPEATING},
    {"String$",  2, 2, REPEATING},
    {"Chr$",     1, 1, {.rows = ON_A_COUNT(KIND_STRING, gambas_character)}},
    {"Asc",      1, 2, {.rows = ROWS({{TEXTUAL, WHOLE}, KIND_INTEGER, .run = gambas_code, .convert = {gambas_to_string, gambas_to_integer}})}},

    {"Abs",   1, 1, {ROWS(ON_NUMBERS(integer_absolute, float_math)), .math = fabs}},
    {"Int",   1, 1, {KEEPING_TYPE(give_first, give_first, float_math), .math = floor}},
    {"Fix",   1, 1, {KEEPING_TYPE(give_first, give_first, float_math), .math = trunc}},
    {"Min",   2, 2, {.rows = KEEPING_TYPE(boolean_or, integer_least, float_least)}},
    {"Max",   2, 2, {.rows = KEEPING_TYPE(boolean_and, integer_greatest, float_greatest)}},
    {"Sgn",   1, 1, {.rows = ROWS({{NUMERIC}, KIND_INTEGER, .run = sign, .convert = {gambas_to_float}})}},
    {"Round", 1, 2, {.rows = ROWS({{NUMERIC_OR_TEXT, WHOLE}, KIND_FLOAT, .run = round_half_up, .convert = {gambas_to_float, gambas_to_integer}})}},
    {"Frac",  1, 1, MATH(fraction)},
    {"Floor", 1, 1, MATH(floor)},
    {"Ceil",  1, 1, MATH(ceil)},
    {"Sqr",   1, 1, MATH(sqrt)},
    {"Exp",   1, 1, MATH(exp)},
    {"Log",   1, 1, MATH(log)},
    {"Log2",  1, 1, MATH(log2)},
    {"Log10", 1, 1, MATH(log10)},
    {"Sin",   1, 1, MATH(sin)},
    {"Cos",   1, 1, MATH(cos)},
    {"Tan",   1, 1, MATH(tan)},
    {"ASin",  1, 1, MATH(asin)},
    {"ACos",  1, 1, MATH(acos)},
    {"ATan",  1, 1, MATH(atan)},
    {"Deg",   1, 1, MATH(to_degrees)},
    {"Rad",   1, 1, MATH(to_radians)},
    {"ATan2", 2, 2, {.rows = ON_FLOATS(arc_tangent)}},
    {"Pi",    0, 1, {.rows = ON_FLOATS(times_pi)}},
    {"Even",  1, 1, {ON_A_COUNT(KIND_BOOLEAN, has_parity), .variant = 0}},
    {"Odd",   1, 1, {ON_A_COUNT(KIND_BOOLEAN, has_parity), .variant = 1}},

    {"CInt",   1, 1, CONVERTS(NUMERIC_OR_TEXT, KIND_INTEGER, gambas_to_integer)},
    {"CLong",  1, 1, CONVERTS(NUMERIC_OR_TEXT, KIND_LONG, gambas_to_long)},
    {"CFloat", 1, 1, CONVERTS(NUMERIC_OR_TEXT, KIND_FLOAT, gambas_to_float)},
    {"CBool",  1, 1, CONVERTS(ANYTHING, KIND_BOOLEAN, gambas_to_boolean)},
    {"CStr",   1, 1, CONVERTS(ANYTHING, KIND_STRING, gambas_to_string)},
    {"Str$",   1, 1, CONVERTS(ANYTHING, KIND_STRING, gambas_to_display)},
    {"Val",    1, 1, {ON_TEXT(ANYTHING, gambas_value), .refine = refine_to_any}},
    {"Hex$",   1, 2, {ON_A_COUNT(KIND_STRING, gambas_digits), .variant = 4}},
    {"Bin$",   1, 2, {ON_A_COUNT(KIND_STRING, gambas_digits), .variant = 1}},

    {"IIf",    3, 3,         {selection, .refine = refine_to_branches}},
    {"If",     3, 3,         {selection, .refine = refine_to_branches}},
    {"Choose", 1, ANY_COUNT, {ROWS({{NUMERIC_OR_TEXT, ANYTHING}, ANYTHING, .run = choose, .convert = {gambas_to_integer}}),
                              .refine = refine_to_any}},
    {"IsNull", 1, 1,         {.rows = ROWS({{TEXTUAL}, KIND_BOOLEAN, .run = is_empty, .convert = {gambas_to_string}},
                                           {{NUMERIC}, KIND_BOOLEAN, .run = give_false})}},
    END_OF_BUILTINS,
};
// clang-format on
