// Gambas expressions: a BASIC, in which most types convert to most others and nothing short-circuits. This is what the
// files of the folder share. Each uses only those that are listed before it.
#ifndef EXPR_DIALECTS_GAMBAS_GAMBAS_H
#define EXPR_DIALECTS_GAMBAS_GAMBAS_H

#include "operations/numbers.h"

// The masks that the tables are written in. In arithmetic True is -1, and as text Null is empty.
enum {
    INTEGRAL = KIND_BOOLEAN | KIND_INTEGER,
    WHOLE = INTEGRAL | KIND_LONG,
    NUMBER = KINDS_WHOLE | KIND_FLOAT,
    NUMERIC = KIND_BOOLEAN | NUMBER,
    NUMERIC_OR_TEXT = NUMERIC | KIND_STRING,
    TEXTUAL = KIND_STRING | KIND_NULL,
    ANYTHING = NUMERIC | TEXTUAL,
};

// Rows and operators that several tables have.
// clang-format off
#define ON_BOOLEANS(operation) {{KIND_BOOLEAN}, KIND_BOOLEAN, .run = (operation)}
#define ON_WHOLES(operation) \
    {{INTEGRAL}, KIND_INTEGER, .run = (operation), .convert = {gambas_to_bits}}, \
    {{WHOLE},    KIND_LONG,    .run = (operation), .convert = {gambas_to_bits}}
#define ON_A_COUNT(result, operation) ROWS({{NUMERIC_OR_TEXT}, (result), .run = (operation), .convert = {gambas_to_long}})
#define AS_TEXT(result, operation) ROWS({{ANYTHING}, (result), .run = (operation), .convert = {gambas_to_string}})
#define CUTTING(operation, unit) {.variant = (unit), .rows = ROWS( \
    {{TEXTUAL, NUMERIC_OR_TEXT}, KIND_STRING, .run = (operation), .convert = {gambas_to_string, gambas_to_integer}})}
#define AS_TWO_TEXTS(operation, counts) {.rows = ROWS( \
    {{ANYTHING, ANYTHING, counts}, KIND_INTEGER, .run = (operation), .convert = {gambas_to_string, gambas_to_string, gambas_to_integer}})}
// clang-format on

static inline Text subject(const Call *call) { return call->operands[0].text; }

static inline int64_t argument_or(const Call *call, size_t position, int64_t otherwise) {
    return position < call->count ? call->operands[position].integer : otherwise;
}

static inline bool fail_argument(Call *call, const char *what, int64_t found, const char *rule) {
    return run_fail(call->run, ERROR_VALUE, "the %s must be %s, not %s", what, rule,
                    run_show_integer(call->run, found).text);
}

// ---- conversions.c

// Each leaves a value of its own type as it is. The first three take anything but Null, and cut a Float toward zero.
bool gambas_to_long(Run *run, Value *value);
bool gambas_to_integer(Run *run, Value *value);
bool gambas_to_float(Run *run, Value *value);
bool gambas_to_bits(Run *run, Value *value); // what is no number becomes an Integer, by its truth
bool gambas_to_boolean(Run *run, Value *value);
bool gambas_to_string(Run *run, Value *value);
bool gambas_to_display(Run *run, Value *value); // a string, but with True and False spelt out

// To Trim, Val and Like, every control character is a blank.
bool gambas_is_blank(char byte);
Text gambas_skip_blanks(Text text);

// Reads a number as the source writes it, at `start`. Returns where it ends: `start` if there is none. A Float may be
// infinite.
size_t gambas_read_number(Text text, size_t start, bool negative, Value *number);

// clang-format off
// The classes of bytes. None has a byte beyond ASCII.
enum {
    CLASS_LOWER = 1, CLASS_UPPER = 2, CLASS_LETTER = CLASS_LOWER | CLASS_UPPER, CLASS_DIGIT = 4, CLASS_HEXADECIMAL = 8,
    CLASS_BLANK = 16, CLASS_SPACE = 32, CLASS_PUNCTUATION = 64, CLASS_ASCII = 128,
};

// The values of gb.Standard, gb.GeneralNumber and the rest.
enum {
    FORMAT_STANDARD = 1, FORMAT_GENERAL, FORMAT_SHORT, FORMAT_FIXED, FORMAT_PERCENT, FORMAT_SCIENTIFIC, FORMAT_CURRENCY,
    FORMAT_INTERNATIONAL,
};
// clang-format on

bool gambas_value(Call *call);
bool gambas_spells(Call *call);      // whether Val gives one of the kinds in the operator's `variant`
bool gambas_consists_of(Call *call); // whether there are bytes, and each is of a class in the operator's `variant`
bool gambas_format(Call *call);      // a Float; and a pattern, a format's number, or nothing

// ---- operators.c

// Precedence. A binary operator's `variant` is its rank.
enum { RANK_LOGIC = 1, RANK_COMPARISON, RANK_SUM, RANK_PRODUCT, RANK_POWER, RANK_PATH, RANK_JOIN, RANK_UNARY };

// Traits. Beside a Boolean, `Not 2` negates the truth of 2 and not its bits. Which it is may show only at run time, so
// Not flips the bits, and the operator around it takes -1, the flip of zero, for True. The last is on the Not itself.
enum { LEFT_IS_NEGATED = 1, RIGHT_IS_NEGATED = 2, MAY_NEGATE_FLOAT = 4 };

typedef struct GambasOperators {
    Operator add, subtract, multiply, divide, divide_whole, remainder, power, plus, negate, join, join_path;
    Operator equal, unequal, alike, less, at_most, greater, at_least;
    Operator like, begins, ends, not_like, not_begins, not_ends;
    Operator bit_not, bit_and, bit_or, bit_xor, condition, print;
} GambasOperators;

extern const GambasOperators gambas;

// Whether `text` is Like `pattern`.
bool gambas_match(Run *run, Text text, Text pattern, bool *matches);

// ---- text.c

// The bits of a mode, as in InStr and Comp: the values of gb.IgnoreCase, gb.Language, gb.Like and gb.Natural.
enum { IGNORE_CASE = 1, BY_LANGUAGE = 2, BY_PATTERN = 4, NATURAL_ORDER = 8 };

// As an operator's `variant`: for the length and the three cuts, and for trimming.
enum { COUNTS_BYTES, COUNTS_CHARACTERS };
enum { TRIMS_LEFT = 1, TRIMS_RIGHT = 2 };

bool gambas_length(Call *call);
bool gambas_left(Call *call);
bool gambas_right(Call *call);
bool gambas_middle(Call *call);
bool gambas_find_first(Call *call);
bool gambas_find_last(Call *call);
bool gambas_replace(Call *call);
bool gambas_trim(Call *call);
bool gambas_repeat(Call *call); // a count, then the text; a space if there is none
bool gambas_character(Call *call);
bool gambas_code(Call *call);
bool gambas_digits(Call *call); // a Long, with the operator's `variant` for the bits in a digit
bool gambas_substitute(Call *call);
bool gambas_compare(Call *call);

extern const Builtin gambas_string_functions[];

// ---- encodings.c

bool gambas_html(Call *call);
bool gambas_url(Call *call);
bool gambas_from_url(Call *call);
bool gambas_quote(Call *call);
bool gambas_unquote(Call *call);
bool gambas_shell(Call *call);
bool gambas_base64(Call *call);
bool gambas_from_base64(Call *call);

// ---- functions.c

// What TypeOf gives: the values of gb.Boolean, gb.Integer and the rest.
enum { TYPE_BOOLEAN = 1, TYPE_INTEGER = 4, TYPE_LONG = 5, TYPE_FLOAT = 7, TYPE_STRING = 9, TYPE_NULL = 15 };

extern const Builtin gambas_functions[];

#endif
