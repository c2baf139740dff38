// The table of Gambas's functions, and the operations behind those on bits, numbers and choices.
#include <math.h>

#include "check/checker.h"
#include "dialects/gambas/gambas.h"
#include "operations/logic.h"
#include "operations/numbers.h"
#include "operations/strings.h"

// ---- Bits
//
// These work in the 32 bits of an Integer or the 64 of a Long, and never overflow.

// clang-format off
typedef enum BitOperation {
    BIT_CLEAR, BIT_SET, BIT_FLIP, BIT_TEST, SHIFT_LEFT, SHIFT_RIGHT, ROTATE_LEFT, ROTATE_RIGHT,
    SHIFT_LEFT_SIGNED, SHIFT_RIGHT_SIGNED, // the sign stays as it is
} BitOperation;
// clang-format on

// The number stands in the lowest `width` bits. Whatever lies above them in the result is the caller's to drop.
static uint64_t change_bits(BitOperation operation, uint64_t bits, unsigned count, unsigned width) {
    uint64_t sign = 1ULL << (width - 1);
    unsigned rest = (width - count) % width;
    switch (operation) {
    case BIT_CLEAR:
        return bits & ~(1ULL << count);
    case BIT_SET:
        return bits | 1ULL << count;
    case BIT_FLIP:
        return bits ^ 1ULL << count;
    case BIT_TEST:
        return bits & 1ULL << count;
    case SHIFT_LEFT_SIGNED:
        return (bits << count & ~sign) | (bits & sign);
    case SHIFT_RIGHT_SIGNED:
        return bits >> count | (0 - ((bits & sign) >> count));
    case SHIFT_LEFT:
        return bits << count;
    case SHIFT_RIGHT:
        return bits >> count;
    case ROTATE_LEFT:
        return bits << count | bits >> rest;
    default:
        return bits >> count | bits << rest;
    }
}

static bool on_a_bit(Call *call) {
    bool is_long = call->operands[0].kind == KIND_LONG;
    unsigned width = is_long ? 64 : 32;
    int64_t count = call->operands[1].integer;
    if (count < 0 || count >= width)
        return fail_argument(call, "bit", count, is_long ? "from 0 to 63 in a Long" : "from 0 to 31 in an Integer");
    uint64_t bits = (uint64_t)call->operands[0].integer & UINT64_MAX >> (64 - width);
    bits = change_bits(call->op->variant, bits, (unsigned)count, width);
    if (call->op->variant == BIT_TEST) return answer(call, value_boolean(bits != 0));
    return answer(call, is_long ? value_long((int64_t)bits) : value_integer((int32_t)(uint32_t)bits));
}

// ---- Numbers and choices

enum { DEGREES_IN_HALF_A_TURN = 180 };

static double fraction(double real) { return fabs(real - trunc(real)); }
static double to_degrees(double radians) { return radians * DEGREES_IN_HALF_A_TURN / PI; }
static double to_radians(double degrees) { return degrees * PI / DEGREES_IN_HALF_A_TURN; }

static bool times_pi(Call *call) { return answer_float(call, call->count > 0 ? call->operands[0].real * PI : PI); }
static bool arc_tangent(Call *call) {
    return answer_float(call, atan2(call->operands[0].real, call->operands[1].real));
}
static bool angle(Call *call) { return answer_float(call, atan2(call->operands[1].real, call->operands[0].real)); }
static bool hypotenuse(Call *call) { return answer_float(call, hypot(call->operands[0].real, call->operands[1].real)); }

static bool sign(Call *call) {
    double real = call->operands[0].real;
    return answer(call, value_integer((real > 0) - (real < 0)));
}

// Int(x / 10^n + 0.5) * 10^n, in which the division decides which way a half goes. The product is then taken as the
// nearest Float, as a literal is, so that Round(0.57, -2) = 0.57.
static bool round_half_up(Call *call) {
    double power = call->count > 1 ? (double)call->operands[1].integer : 0;
    double unit = ten_to_the(power);
    double units = floor(call->operands[0].real / unit + 0.5);
    return answer_float(call, power < 0 ? units / ten_to_the(-power) : units * unit);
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

// ---- The table

// clang-format off
#define CONVERTS(kinds, result, conversion) {.rows = ROWS({{kinds}, (result), .run = give_first, .convert = {conversion}})}
#define ON_TEXT(result, operation) ROWS({{TEXTUAL}, (result), .run = (operation), .convert = {gambas_to_string}})
#define ON_FLOATS(operation) ROWS({{NUMERIC_OR_TEXT}, KIND_FLOAT, .run = (operation), .convert = {gambas_to_float}})
#define MATH(function) {ON_FLOATS(float_math), .math = (function)}
#define SEARCHING(operation) {.rows = ROWS( \
    {{TEXTUAL, TEXTUAL, WHOLE}, KIND_INTEGER, .run = (operation), .convert = {gambas_to_string, gambas_to_string, gambas_to_integer}})}
#define REPEATING {.rows = ROWS( \
    {{WHOLE, TEXTUAL}, KIND_STRING, .run = gambas_repeat, .convert = {gambas_to_integer, gambas_to_string}})}
#define ENCODING(operation) {.rows = AS_TEXT(KIND_STRING, operation)}
#define CONSISTS_OF(classes) {AS_TEXT(KIND_BOOLEAN, gambas_consists_of), .variant = (classes)}
#define SPELLS(kinds) {ON_TEXT(KIND_BOOLEAN, gambas_spells), .variant = (kinds)}
#define ON_A_BIT(kinds, result) {{kinds, WHOLE}, (result), .run = on_a_bit, .convert = {NULL, gambas_to_integer}}
#define BITS(operation) {changing_bits, .variant = (operation)}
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

static const Row changing_bits[] = {ON_A_BIT(KIND_INTEGER, KIND_INTEGER), ON_A_BIT(KIND_LONG, KIND_LONG), END_OF_ROWS};

static const Row formatting[] = {
    {{NUMERIC_OR_TEXT, KIND_STRING}, KIND_STRING, .run = gambas_format, .convert = {gambas_to_float}},
    {{NUMERIC_OR_TEXT, INTEGRAL},    KIND_STRING, .run = gambas_format, .convert = {gambas_to_float, gambas_to_integer}},
    END_OF_ROWS,
};

// A name is looked for from the top, so the commonest come first.
const Builtin gambas_functions[] = {
    {"Len",      1, 1, {.rows = ON_TEXT(KIND_INTEGER, gambas_length)}},
    {"Left$",    1, 2, CUTTING(gambas_left, COUNTS_BYTES)},
    {"Right$",   1, 2, CUTTING(gambas_right, COUNTS_BYTES)},
    {"Mid$",     2, 3, CUTTING(gambas_middle, COUNTS_BYTES)},
    {"InStr",    2, 4, SEARCHING(gambas_find_first)},
    {"RInStr",   2, 4, SEARCHING(gambas_find_last)},
    {"Replace$", 3, 4, {.rows = ROWS({{TEXTUAL, TEXTUAL, TEXTUAL, WHOLE}, KIND_STRING, .run = gambas_replace,
                                      .convert = {gambas_to_string, gambas_to_string, gambas_to_string, gambas_to_integer}})}},
    {"Trim$",    1, 1, {ON_TEXT(KIND_STRING, gambas_trim), .variant = TRIMS_LEFT | TRIMS_RIGHT}},
    {"LTrim$",   1, 1, {ON_TEXT(KIND_STRING, gambas_trim), .variant = TRIMS_LEFT}},
    {"RTrim$",   1, 1, {ON_TEXT(KIND_STRING, gambas_trim), .variant = TRIMS_RIGHT}},
    {"UCase$",   1, 1, {ON_TEXT(KIND_STRING, string_upper), .lints = LINT_SETS_CASE}},
    {"Upper$",   1, 1, {ON_TEXT(KIND_STRING, string_upper), .lints = LINT_SETS_CASE}},
    {"LCase$",   1, 1, {ON_TEXT(KIND_STRING, string_lower), .lints = LINT_SETS_CASE}},
    {"Lower$",   1, 1, {ON_TEXT(KIND_STRING, string_lower), .lints = LINT_SETS_CASE}},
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

    {"Format$", 1, 2, {.rows = formatting}},
    {"Subst$",  1, ANY_COUNT, {.rows = ROWS({{TEXTUAL, ANYTHING}, KIND_STRING, .run = gambas_substitute,
                                             .convert = {gambas_to_string, gambas_to_string}})}},
    {"Comp",    2, 3, AS_TWO_TEXTS(gambas_compare, WHOLE)},

    {"IsBoolean", 1, 1, SPELLS(KIND_BOOLEAN)},
    {"IsInteger", 1, 1, SPELLS(KIND_INTEGER)},
    {"IsLong",    1, 1, SPELLS(KINDS_WHOLE)},
    {"IsFloat",   1, 1, SPELLS(NUMBER)},
    {"IsNumber",  1, 1, SPELLS(NUMBER)},
    {"IsAscii",   1, 1, CONSISTS_OF(CLASS_ASCII)},
    {"IsLetter",  1, 1, CONSISTS_OF(CLASS_LETTER)},
    {"IsLCase",   1, 1, CONSISTS_OF(CLASS_LOWER)},
    {"IsLower",   1, 1, CONSISTS_OF(CLASS_LOWER)},
    {"IsUCase",   1, 1, CONSISTS_OF(CLASS_UPPER)},
    {"IsUpper",   1, 1, CONSISTS_OF(CLASS_UPPER)},
    {"IsDigit",   1, 1, CONSISTS_OF(CLASS_DIGIT)},
    {"IsHexa",    1, 1, CONSISTS_OF(CLASS_HEXADECIMAL)},
    {"IsAlnum",   1, 1, CONSISTS_OF(CLASS_LETTER | CLASS_DIGIT)},
    {"IsSpace",   1, 1, CONSISTS_OF(CLASS_SPACE)},
    {"IsBlank",   1, 1, CONSISTS_OF(CLASS_BLANK)},
    {"IsPunct",   1, 1, CONSISTS_OF(CLASS_PUNCTUATION)},

    // Every Float here is finite.
    {"IsNan", 1, 1, {.rows = ROWS({{NUMERIC_OR_TEXT}, KIND_BOOLEAN, .run = give_false, .convert = {gambas_to_float}})}},
    {"IsInf", 1, 1, {.rows = ROWS({{NUMERIC_OR_TEXT}, KIND_INTEGER, .run = give_zero, .convert = {gambas_to_float}})}},

    {"Html$",       1, 1, ENCODING(gambas_html)},
    {"Url$",        1, 1, ENCODING(gambas_url)},
    {"FromUrl$",    1, 1, ENCODING(gambas_from_url)},
    {"Quote$",      1, 1, ENCODING(gambas_quote)},
    {"UnQuote$",    1, 1, ENCODING(gambas_unquote)},
    {"Shell$",      1, 1, ENCODING(gambas_shell)},
    {"Base64$",     1, 1, ENCODING(gambas_base64)},
    {"UnBase64$",   1, 1, ENCODING(gambas_from_base64)},
    {"FromBase64$", 1, 1, ENCODING(gambas_from_base64)},

    {"CInteger", 1, 1, CONVERTS(NUMERIC_OR_TEXT, KIND_INTEGER, gambas_to_integer)},
    {"CBoolean", 1, 1, CONVERTS(ANYTHING, KIND_BOOLEAN, gambas_to_boolean)},
    {"CString",  1, 1, CONVERTS(ANYTHING, KIND_STRING, gambas_to_string)},
    {"Oct$",     1, 2, {ON_A_COUNT(KIND_STRING, gambas_digits), .variant = 3}},

    {"BClr", 2, 2, BITS(BIT_CLEAR)},
    {"BSet", 2, 2, BITS(BIT_SET)},
    {"BChg", 2, 2, BITS(BIT_FLIP)},
    {"Shl",  2, 2, BITS(SHIFT_LEFT_SIGNED)},
    {"Asl",  2, 2, BITS(SHIFT_LEFT_SIGNED)},
    {"Shr",  2, 2, BITS(SHIFT_RIGHT_SIGNED)},
    {"Asr",  2, 2, BITS(SHIFT_RIGHT_SIGNED)},
    {"Lsl",  2, 2, BITS(SHIFT_LEFT)},
    {"Lsr",  2, 2, BITS(SHIFT_RIGHT)},
    {"Rol",  2, 2, BITS(ROTATE_LEFT)},
    {"Ror",  2, 2, BITS(ROTATE_RIGHT)},
    {"BTst", 2, 2, {ROWS(ON_A_BIT(KINDS_WHOLE, KIND_BOOLEAN)), .variant = BIT_TEST}},

    {"Asn",   1, 1, MATH(asin)},
    {"Acs",   1, 1, MATH(acos)},
    {"Atn",   1, 1, MATH(atan)},
    {"Sinh",  1, 1, MATH(sinh)},
    {"Cosh",  1, 1, MATH(cosh)},
    {"Tanh",  1, 1, MATH(tanh)},
    {"ASinh", 1, 1, MATH(asinh)},
    {"Asnh",  1, 1, MATH(asinh)},
    {"ACosh", 1, 1, MATH(acosh)},
    {"Acsh",  1, 1, MATH(acosh)},
    {"ATanh", 1, 1, MATH(atanh)},
    {"Atnh",  1, 1, MATH(atanh)},
    {"Exp2",  1, 1, MATH(exp2)},
    {"Exp10", 1, 1, MATH(ten_to_the)},
    {"Expm",  1, 1, MATH(expm1)},
    {"Logp",  1, 1, MATH(log1p)},
    {"Cbr",   1, 1, MATH(cbrt)},
    {"Atn2",  2, 2, {.rows = ON_FLOATS(arc_tangent)}},
    {"Ang",   2, 2, {.rows = ON_FLOATS(angle)}},
    {"Hyp",   2, 2, {.rows = ON_FLOATS(hypotenuse)}},
    {"Mag",   2, 2, {.rows = ON_FLOATS(hypotenuse)}},
    END_OF_BUILTINS,
};
// clang-format on
