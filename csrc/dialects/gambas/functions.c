// The table of Gambas's functions, and the operations behind those on bits, numbers and choices.
#include <math.h>

#include "check/checker.h"
#include "dialects/gambas/gambas.h"
#include "notation/date.h"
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

static bool number_of_type(Call *call) {
    Kinds kind = call->operands[0].kind;
    return answer(call, value_integer(kind == KIND_BOOLEAN   ? TYPE_BOOLEAN
                                      : kind == KIND_INTEGER ? TYPE_INTEGER
                                      : kind == KIND_LONG    ? TYPE_LONG
                                      : kind == KIND_FLOAT   ? TYPE_FLOAT
                                      : kind == KIND_STRING  ? TYPE_STRING
                                                             : TYPE_NULL));
}

enum { ISO_SUNDAY = 7 };

// It hides the library's `weekday`, whose Sunday is 7, so that WeekDay(d) = gb.Sunday holds.
static bool day_of_week(Call *call) {
    Moment moment;
    if (!run_charge(call->run, 1 + subject(call).length / 2)) return false;
    if (moment_read(subject(call), &moment) == DATE_READ)
        return answer(call, value_integer(date_weekday(moment.date) % ISO_SUNDAY));
    return run_fail(call->run, ERROR_VALUE,
                    "%s is not an ISO date (YYYY-MM-DD) or moment; read it with the library's date() first",
                    run_show_text(call->run, subject(call)).text);
}

// For WeekDay(d) = 7, and for WeekDay(d) >= 6 as a test for the weekend.
static void refine_day_of_week(Checker *checker, Node *node, Type *result) {
    (void)result;
    const Node *test = node->parent;
    if (!test || test->form != FORM_APPLY || test->op->test == TEST_NONE) return;
    for (const Node *other = node->next; other; other = other->next) {
        if (!node_is_constant(other, KIND_INTEGER)) continue;
        bool is_weekend = other->value.integer == ISO_SUNDAY - 1 && test->op->relation == AT_LEAST;
        if (other->value.integer == ISO_SUNDAY || is_weekend)
            warn(checker->diagnostics, ERROR_VALUE, other->span,
                 "WeekDay gives 0 for Sunday, not 7; test for gb.Sunday");
    }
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
#define REPLACING {.rows = ROWS({{TEXTUAL, TEXTUAL, TEXTUAL, WHOLE}, KIND_STRING, .run = gambas_replace, \
    .convert = {gambas_to_string, gambas_to_string, gambas_to_string, gambas_to_integer}})}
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

const Builtin gambas_functions[] = {
    {"Len", 1, 1, {.rows = ON_TEXT(KIND_INTEGER, gambas_length)}, "Len(s)", "The length in bytes", "Len(\"żółć\") => 8"},
    {"Left$", 1, 2, CUTTING(gambas_left, COUNTS_BYTES),
     "Left(s[, n])", "The first `n` bytes, or the first one", "Left(\"Invoice\", 3) => \"Inv\""},
    {"Right$", 1, 2, CUTTING(gambas_right, COUNTS_BYTES),
     "Right(s[, n])", "The last `n` bytes, or the last one", "Right(\"a.pdf\", 3) => \"pdf\""},
    {"Mid$", 2, 3, CUTTING(gambas_middle, COUNTS_BYTES),
     "Mid(s, start[, n])", "`n` bytes from `start`, or all the rest", "Mid(\"INV-204\", 5, 2) => \"20\""},
    {"InStr", 2, 4, SEARCHING(gambas_find_first),
     "InStr(s, part[, start, mode])", "Where `part` first stands, or 0", "InStr(\"a-b-c\", \"-\", 3, 0) => 4"},
    {"RInStr", 2, 4, SEARCHING(gambas_find_last),
     "RInStr(s, part[, start, mode])", "Where `part` last stands, or 0", "RInStr(\"a-b-c\", \"-\", 3, 0) => 2"},
    {"Replace$", 3, 4, REPLACING,
     "Replace(s, old, new[, mode])", "Replaces each `old`", "Replace(\"a-b\", \"-\", \"/\", 0) => \"a/b\""},
    {"Trim$", 1, 1, {ON_TEXT(KIND_STRING, gambas_trim), .variant = TRIMS_LEFT | TRIMS_RIGHT},
     "Trim(s)", "Drops the blanks at both ends", "Trim(\" a \") => \"a\""},
    {"LTrim$", 1, 1, {ON_TEXT(KIND_STRING, gambas_trim), .variant = TRIMS_LEFT},
     "LTrim(s)", "Drops the blanks at the start", "LTrim(\" a \") => \"a \""},
    {"RTrim$", 1, 1, {ON_TEXT(KIND_STRING, gambas_trim), .variant = TRIMS_RIGHT},
     "RTrim(s)", "Drops the blanks at the end", "RTrim(\" a \") => \" a\""},
    {"UCase$", 1, 1, {ON_TEXT(KIND_STRING, string_upper), .lints = LINT_SETS_CASE},
     "UCase(s)", "Puts ASCII letters in capitals", "UCase(\"pdf\") => \"PDF\""},
    {"Upper$", 1, 1, {ON_TEXT(KIND_STRING, string_upper), .lints = LINT_SETS_CASE},
     "Upper(s)", "The same as `UCase`", "Upper(\"pdf\") => \"PDF\""},
    {"LCase$", 1, 1, {ON_TEXT(KIND_STRING, string_lower), .lints = LINT_SETS_CASE},
     "LCase(s)", "Puts ASCII letters in lower case", "LCase(\"PDF\") => \"pdf\""},
    {"Lower$", 1, 1, {ON_TEXT(KIND_STRING, string_lower), .lints = LINT_SETS_CASE},
     "Lower(s)", "The same as `LCase`", "Lower(\"PDF\") => \"pdf\""},
    {"Space$", 1, 1, REPEATING, "Space(n)", "`n` spaces", "Space(1) => \" \""},
    {"String$", 2, 2, REPEATING, "String(n, s)", "`n` copies of `s`", "String(3, \"ab\") => \"ababab\""},
    {"Chr$", 1, 1, {.rows = ON_A_COUNT(KIND_STRING, gambas_character)}, "Chr(code)", "The byte with that code", "Chr(65) => \"A\""},
    {"Asc", 1, 2, {.rows = ROWS({{TEXTUAL, WHOLE}, KIND_INTEGER, .run = gambas_code,
                           .convert = {gambas_to_string, gambas_to_integer}})},
     "Asc(s[, at])", "The code of a byte, or 0", "Asc(\"AB\", 2) => 66"},
    {"Comp", 2, 3, AS_TWO_TEXTS(gambas_compare, WHOLE),
     "Comp(a, b[, mode])", "-1, 0 or 1, by their order", "Comp(\"a\", \"A\", 1) => 0"},
    {"Subst$", 1, ANY_COUNT, {.rows = ROWS({{TEXTUAL, ANYTHING}, KIND_STRING, .run = gambas_substitute,
                           .convert = {gambas_to_string, gambas_to_string}})},
     "Subst(pattern, ...)", "Puts the arguments in place of `&1`, `&2` and so on", "Subst(\"&2 of &1\", 12, \"p3\") => \"p3 of 12\""},

    {"Html$", 1, 1, ENCODING(gambas_html), "Html(s)", "Escapes text for HTML", "Html(\"a<b\") => \"a&lt;b\""},
    {"Url$", 1, 1, ENCODING(gambas_url), "Url(s)", "Escapes text for a URL", "Url(\"a b/é\") => \"a%20b/%C3%A9\""},
    {"FromUrl$", 1, 1, ENCODING(gambas_from_url), "FromUrl(s)", "Undoes `Url`", "FromUrl(\"a%20b\") => \"a b\""},
    {"Quote$", 1, 1, ENCODING(gambas_quote), "Quote(s)", "Writes text as a Gambas string", "Quote(\"a\") => \"\"a\"\""},
    {"UnQuote$", 1, 1, ENCODING(gambas_unquote), "UnQuote(s)", "Undoes `Quote`", "UnQuote(\"\\\"a\\\"\") => \"a\""},
    {"Shell$", 1, 1, ENCODING(gambas_shell),
     "Shell(s)", "Quotes a word for a shell, and runs nothing", "Shell(\"a b\") => \"'a b'\""},
    {"Base64$", 1, 1, ENCODING(gambas_base64), "Base64(s)", "Encodes in Base64", "Base64(\"abc\") => \"YWJj\""},
    {"UnBase64$", 1, 1, ENCODING(gambas_from_base64), "UnBase64(s)", "Undoes `Base64`", "UnBase64(\"YWJj\") => \"abc\""},
    {"FromBase64$", 1, 1, ENCODING(gambas_from_base64),
     "FromBase64(s)", "The same as `UnBase64`", "FromBase64(\"YWJj\") => \"abc\""},

    {"IsBoolean", 1, 1, SPELLS(KIND_BOOLEAN), "IsBoolean(s)", "Whether `Val` gives a Boolean", "IsBoolean(\"true\") => True"},
    {"IsInteger", 1, 1, SPELLS(KIND_INTEGER), "IsInteger(s)", "Whether `Val` gives an Integer", "IsInteger(\"1.5\") => False"},
    {"IsLong", 1, 1, SPELLS(KINDS_WHOLE), "IsLong(s)", "Whether `Val` gives a whole number", "IsLong(\"4000000000\") => True"},
    {"IsNumber", 1, 1, SPELLS(NUMBER), "IsNumber(s)", "Whether `Val` gives a number", "IsNumber(\"1.5\") => True"},
    {"IsFloat", 1, 1, SPELLS(NUMBER), "IsFloat(s)", "The same as `IsNumber`", "IsFloat(\"1.5\") => True"},
    {"IsAscii", 1, 1, CONSISTS_OF(CLASS_ASCII), "IsAscii(s)", "Whether all its bytes are ASCII", "IsAscii(\"é\") => False"},
    {"IsLetter", 1, 1, CONSISTS_OF(CLASS_LETTER), "IsLetter(s)", "Whether all are ASCII letters", "IsLetter(\"ab\") => True"},
    {"IsLCase", 1, 1, CONSISTS_OF(CLASS_LOWER), "IsLCase(s)", "Whether all are `a` to `z`", "IsLCase(\"aB\") => False"},
    {"IsLower", 1, 1, CONSISTS_OF(CLASS_LOWER), "IsLower(s)", "The same as `IsLCase`", "IsLower(\"aB\") => False"},
    {"IsUCase", 1, 1, CONSISTS_OF(CLASS_UPPER), "IsUCase(s)", "Whether all are `A` to `Z`", "IsUCase(\"AB\") => True"},
    {"IsUpper", 1, 1, CONSISTS_OF(CLASS_UPPER), "IsUpper(s)", "The same as `IsUCase`", "IsUpper(\"AB\") => True"},
    {"IsDigit", 1, 1, CONSISTS_OF(CLASS_DIGIT), "IsDigit(s)", "Whether all are digits", "IsDigit(\"007\") => True"},
    {"IsHexa", 1, 1, CONSISTS_OF(CLASS_HEXADECIMAL), "IsHexa(s)", "Whether all are hexadecimal digits", "IsHexa(\"fF0\") => True"},
    {"IsAlnum", 1, 1, CONSISTS_OF(CLASS_LETTER | CLASS_DIGIT),
     "IsAlnum(s)", "Whether all are letters or digits", "IsAlnum(\"A4\") => True"},
    {"IsSpace", 1, 1, CONSISTS_OF(CLASS_SPACE), "IsSpace(s)", "Whether all are white space", "IsSpace(\" \\n\") => True"},
    {"IsBlank", 1, 1, CONSISTS_OF(CLASS_BLANK), "IsBlank(s)", "Whether all are spaces or tabs", "IsBlank(\" \\n\") => False"},
    {"IsPunct", 1, 1, CONSISTS_OF(CLASS_PUNCTUATION), "IsPunct(s)", "Whether all are punctuation", "IsPunct(\"?!\") => True"},

    {"Abs", 1, 1, {ROWS(ON_NUMBERS(integer_absolute, float_math)), .math = fabs},
     "Abs(x)", "The size, without the sign", "Abs(-2) => 2"},
    {"Sgn", 1, 1, {.rows = ROWS({{NUMERIC}, KIND_INTEGER, .run = sign, .convert = {gambas_to_float}})},
     "Sgn(x)", "-1, 0 or 1", "Sgn(-2.5) => -1"},
    {"Int", 1, 1, {KEEPING_TYPE(give_first, give_first, float_math), .math = floor},
     "Int(x)", "Rounds down, and keeps the type", "Int(-2.5) => -3"},
    {"Fix", 1, 1, {KEEPING_TYPE(give_first, give_first, float_math), .math = trunc},
     "Fix(x)", "Cuts toward zero", "Fix(-2.5) => -2"},
    {"Frac", 1, 1, MATH(fraction), "Frac(x)", "The fraction, without the sign", "Frac(-2.5) => 0.5"},
    {"Floor", 1, 1, MATH(floor), "Floor(x)", "Rounds down, to a Float", "Floor(2.5) => 2"},
    {"Ceil", 1, 1, MATH(ceil), "Ceil(x)", "Rounds up, to a Float", "Ceil(2.5) => 3"},
    {"Round", 1, 2, {.rows = ROWS({{NUMERIC_OR_TEXT, WHOLE}, KIND_FLOAT, .run = round_half_up,
                           .convert = {gambas_to_float, gambas_to_integer}})},
     "Round(x[, n])", "Rounds to a multiple of `10 ^ n`; halves go up", "Round(2.125, -2) => 2.13"},
    {"Min", 2, 2, {.rows = KEEPING_TYPE(boolean_or, integer_least, float_least)}, "Min(a, b)", "The lesser", "Min(2, 3) => 2"},
    {"Max", 2, 2, {.rows = KEEPING_TYPE(boolean_and, integer_greatest, float_greatest)},
     "Max(a, b)", "The greater", "Max(2, 3) => 3"},
    {"Even", 1, 1, {ON_A_COUNT(KIND_BOOLEAN, has_parity), .variant = 0}, "Even(n)", "Whether it is even", "Even(4) => True"},
    {"Odd", 1, 1, {ON_A_COUNT(KIND_BOOLEAN, has_parity), .variant = 1}, "Odd(n)", "Whether it is odd", "Odd(4) => False"},
    {"IsNan", 1, 1, {.rows = ROWS({{NUMERIC_OR_TEXT}, KIND_BOOLEAN, .run = give_false, .convert = {gambas_to_float}})},
     "IsNan(x)", "False, as every Float here is finite", "IsNan(1.5) => False"},
    {"IsInf", 1, 1, {.rows = ROWS({{NUMERIC_OR_TEXT}, KIND_INTEGER, .run = give_zero, .convert = {gambas_to_float}})},
     "IsInf(x)", "0, for the same reason", "IsInf(1.5) => 0"},
    {"Sqr", 1, 1, MATH(sqrt), "Sqr(x)", "The square root", "Sqr(9) => 3"},
    {"Cbr", 1, 1, MATH(cbrt), "Cbr(x)", "The cube root", "Cbr(8) => 2"},
    {"Exp", 1, 1, MATH(exp), "Exp(x)", "e to the power `x`", "Exp(0) => 1"},
    {"Exp2", 1, 1, MATH(exp2), "Exp2(x)", "2 to the power `x`", "Exp2(3) => 8"},
    {"Exp10", 1, 1, MATH(ten_to_the), "Exp10(x)", "10 to the power `x`", "Exp10(2) => 100"},
    {"Expm", 1, 1, MATH(expm1), "Expm(x)", "`Exp(x) - 1`", "Expm(0) => 0"},
    {"Log", 1, 1, MATH(log), "Log(x)", "The natural logarithm", "Log(1) => 0"},
    {"Log2", 1, 1, MATH(log2), "Log2(x)", "The logarithm to base 2", "Log2(8) => 3"},
    {"Log10", 1, 1, MATH(log10), "Log10(x)", "The logarithm to base 10", "Log10(100) => 2"},
    {"Logp", 1, 1, MATH(log1p), "Logp(x)", "`Log(1 + x)`", "Logp(0) => 0"},

    {"Pi", 0, 1, {.rows = ON_FLOATS(times_pi)}, "Pi([x])", "π, or `x` times π", "Pi(1) => 3.14159265358979"},
    {"Deg", 1, 1, MATH(to_degrees), "Deg(x)", "Radians as degrees", "Deg(1) => 57.2957795130823"},
    {"Rad", 1, 1, MATH(to_radians), "Rad(x)", "Degrees as radians", "Rad(180) => 3.14159265358979"},
    {"Sin", 1, 1, MATH(sin), "Sin(x)", "The sine", "Sin(0) => 0"},
    {"Cos", 1, 1, MATH(cos), "Cos(x)", "The cosine", "Cos(0) => 1"},
    {"Tan", 1, 1, MATH(tan), "Tan(x)", "The tangent", "Tan(0) => 0"},
    {"ASin", 1, 1, MATH(asin), "ASin(x)", "The inverse of `Sin`", "ASin(0) => 0"},
    {"Asn", 1, 1, MATH(asin), "Asn(x)", "The same as `ASin`", "Asn(0) => 0"},
    {"ACos", 1, 1, MATH(acos), "ACos(x)", "The inverse of `Cos`", "ACos(1) => 0"},
    {"Acs", 1, 1, MATH(acos), "Acs(x)", "The same as `ACos`", "Acs(1) => 0"},
    {"ATan", 1, 1, MATH(atan), "ATan(x)", "The inverse of `Tan`", "ATan(0) => 0"},
    {"Atn", 1, 1, MATH(atan), "Atn(x)", "The same as `ATan`", "Atn(0) => 0"},
    {"ATan2", 2, 2, {.rows = ON_FLOATS(arc_tangent)}, "ATan2(y, x)", "The angle of a point, `y` first", "ATan2(0, 1) => 0"},
    {"Atn2", 2, 2, {.rows = ON_FLOATS(arc_tangent)}, "Atn2(y, x)", "The same as `ATan2`", "Atn2(0, 1) => 0"},
    {"Ang", 2, 2, {.rows = ON_FLOATS(angle)}, "Ang(x, y)", "The angle of a point, `x` first", "Ang(1, 0) => 0"},
    {"Hyp", 2, 2, {.rows = ON_FLOATS(hypotenuse)}, "Hyp(x, y)", "The distance of a point", "Hyp(3, 4) => 5"},
    {"Mag", 2, 2, {.rows = ON_FLOATS(hypotenuse)}, "Mag(x, y)", "The same as `Hyp`", "Mag(3, 4) => 5"},
    {"Sinh", 1, 1, MATH(sinh), "Sinh(x)", "The hyperbolic sine", "Sinh(0) => 0"},
    {"Cosh", 1, 1, MATH(cosh), "Cosh(x)", "The hyperbolic cosine", "Cosh(0) => 1"},
    {"Tanh", 1, 1, MATH(tanh), "Tanh(x)", "The hyperbolic tangent", "Tanh(0) => 0"},
    {"ASinh", 1, 1, MATH(asinh), "ASinh(x)", "The inverse of `Sinh`", "ASinh(0) => 0"},
    {"Asnh", 1, 1, MATH(asinh), "Asnh(x)", "The same as `ASinh`", "Asnh(0) => 0"},
    {"ACosh", 1, 1, MATH(acosh), "ACosh(x)", "The inverse of `Cosh`", "ACosh(1) => 0"},
    {"Acsh", 1, 1, MATH(acosh), "Acsh(x)", "The same as `ACosh`", "Acsh(1) => 0"},
    {"ATanh", 1, 1, MATH(atanh), "ATanh(x)", "The inverse of `Tanh`", "ATanh(0) => 0"},
    {"Atnh", 1, 1, MATH(atanh), "Atnh(x)", "The same as `ATanh`", "Atnh(0) => 0"},

    {"BSet", 2, 2, BITS(BIT_SET), "BSet(x, n)", "Sets bit `n`, counted from 0", "BSet(1, 2) => 5"},
    {"BClr", 2, 2, BITS(BIT_CLEAR), "BClr(x, n)", "Clears a bit", "BClr(5, 2) => 1"},
    {"BChg", 2, 2, BITS(BIT_FLIP), "BChg(x, n)", "Flips a bit", "BChg(5, 0) => 4"},
    {"BTst", 2, 2, {ROWS(ON_A_BIT(KINDS_WHOLE, KIND_BOOLEAN)), .variant = BIT_TEST},
     "BTst(x, n)", "Whether a bit is set", "BTst(5, 2) => True"},
    {"Shl", 2, 2, BITS(SHIFT_LEFT_SIGNED), "Shl(x, n)", "Shifts left, and keeps the sign", "Shl(3, 2) => 12"},
    {"Asl", 2, 2, BITS(SHIFT_LEFT_SIGNED), "Asl(x, n)", "The same as `Shl`", "Asl(3, 2) => 12"},
    {"Shr", 2, 2, BITS(SHIFT_RIGHT_SIGNED), "Shr(x, n)", "Shifts right, and keeps the sign", "Shr(-8, 1) => -4"},
    {"Asr", 2, 2, BITS(SHIFT_RIGHT_SIGNED), "Asr(x, n)", "The same as `Shr`", "Asr(-8, 1) => -4"},
    {"Lsl", 2, 2, BITS(SHIFT_LEFT), "Lsl(x, n)", "Shifts every bit left", "Lsl(1, 31) => -2147483648"},
    {"Lsr", 2, 2, BITS(SHIFT_RIGHT), "Lsr(x, n)", "Shifts every bit right", "Lsr(-1, 28) => 15"},
    {"Rol", 2, 2, BITS(ROTATE_LEFT), "Rol(x, n)", "Rotates left", "Rol(-2, 1) => -3"},
    {"Ror", 2, 2, BITS(ROTATE_RIGHT), "Ror(x, n)", "Rotates right", "Ror(4, 1) => 2"},

    {"CInt", 1, 1, CONVERTS(NUMERIC_OR_TEXT, KIND_INTEGER, gambas_to_integer),
     "CInt(x)", "As an Integer, cut toward zero", "CInt(2.9) => 2"},
    {"CInteger", 1, 1, CONVERTS(NUMERIC_OR_TEXT, KIND_INTEGER, gambas_to_integer),
     "CInteger(x)", "The same as `CInt`", "CInteger(2.9) => 2"},
    {"CLong", 1, 1, CONVERTS(NUMERIC_OR_TEXT, KIND_LONG, gambas_to_long), "CLong(x)", "As a Long", "CLong(\"42\") => 42"},
    {"CFloat", 1, 1, CONVERTS(NUMERIC_OR_TEXT, KIND_FLOAT, gambas_to_float), "CFloat(x)", "As a Float", "CFloat(\"2.5\") => 2.5"},
    {"CBool", 1, 1, CONVERTS(ANYTHING, KIND_BOOLEAN, gambas_to_boolean), "CBool(x)", "As a Boolean", "CBool(2) => True"},
    {"CBoolean", 1, 1, CONVERTS(ANYTHING, KIND_BOOLEAN, gambas_to_boolean),
     "CBoolean(x)", "The same as `CBool`", "CBoolean(2) => True"},
    {"CStr", 1, 1, CONVERTS(ANYTHING, KIND_STRING, gambas_to_string), "CStr(x)", "As text, as `&` has it", "CStr(True) => \"T\""},
    {"CString", 1, 1, CONVERTS(ANYTHING, KIND_STRING, gambas_to_string),
     "CString(x)", "The same as `CStr`", "CString(True) => \"T\""},
    {"Str$", 1, 1, CONVERTS(ANYTHING, KIND_STRING, gambas_to_display),
     "Str(x)", "As text, with True and False spelt out", "Str(True) => \"True\""},
    {"Val", 1, 1, {ON_TEXT(ANYTHING, gambas_value), .refine = refine_to_any},
     "Val(s)", "The number or the Boolean that a text spells, or Null", "Val(\"1 250.5\") => 1250.5"},
    {"Hex$", 1, 2, {ON_A_COUNT(KIND_STRING, gambas_digits), .variant = 4},
     "Hex(n[, width])", "In hexadecimal", "Hex(255, 4) => \"00FF\""},
    {"Oct$", 1, 2, {ON_A_COUNT(KIND_STRING, gambas_digits), .variant = 3}, "Oct(n[, width])", "In octal", "Oct(8, 3) => \"010\""},
    {"Bin$", 1, 2, {ON_A_COUNT(KIND_STRING, gambas_digits), .variant = 1}, "Bin(n[, width])", "In binary", "Bin(5, 4) => \"0101\""},
    {"Format$", 1, 2, {.rows = formatting},
     "Format(x[, format])", "A number as text, by a pattern or a named format", "Format(7, \"0.00\") => \"7.00\""},
    {"IIf", 3, 3, {selection, .refine = refine_to_branches},
     "IIf(test, a, b)", "`a` if the test holds, or else `b`; both are evaluated", "IIf(True, \"a\", \"b\") => \"a\""},
    {"If", 3, 3, {selection, .refine = refine_to_branches},
     "If(test, a, b)", "The same as `IIf`", "If(True, \"a\", \"b\") => \"a\""},
    {"Choose", 1, ANY_COUNT, {ROWS({{NUMERIC_OR_TEXT, ANYTHING}, ANYTHING, .run = choose,
                           .convert = {gambas_to_integer}}), .refine = refine_to_any},
     "Choose(n, ...)", "The `n`th of the others, or Null", "Choose(2, \"a\", \"b\") => \"b\""},
    {"IsNull", 1, 1, {.rows = ROWS({{TEXTUAL}, KIND_BOOLEAN, .run = is_empty, .convert = {gambas_to_string}},
                           {{NUMERIC}, KIND_BOOLEAN, .run = give_false})},
     "IsNull(x)", "Whether it is Null or empty text", "IsNull(\"\") => True"},
    {"TypeOf", 1, 1, {.rows = ROWS({{ANYTHING}, KIND_INTEGER, .run = number_of_type})},
     "TypeOf(x)", "The type, as a constant such as `gb.Integer`", "TypeOf(1.5) => 7"},
    {"WeekDay", 1, 1, {.rows = ON_TEXT(KIND_INTEGER, day_of_week), .refine = refine_day_of_week},
     "WeekDay(d)", "Of an ISO date: from `gb.Sunday`, 0, to `gb.Saturday`, 6", "WeekDay(\"2026-03-08\") => 0"},
    END_OF_BUILTINS,
};
// clang-format on
