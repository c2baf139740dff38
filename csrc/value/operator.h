// Operator tables. Operators, built-in functions, methods and conditions are all described this way, and the same rows
// drive evaluation, constant folding and the checker.
#ifndef EXPR_VALUE_OPERATOR_H
#define EXPR_VALUE_OPERATOR_H

#include "value/run.h"

enum { MOST_OPERAND_MASKS = 4, ANY_COUNT = UINT8_MAX };

// Facts about one use of an operator, which a row can ask for. Each dialect names its own bits.
typedef uint8_t Traits;

// The traits of a call to the library, which say what the dialect makes of a null argument.
enum { NULL_SPREADS = 1, NULL_IS_EMPTY = 2 };

// One application of an operator.
typedef struct Call {
    Run *run;
    const struct Operator *op;
    Value *operands; // the operation's to overwrite
    size_t count;
    Traits traits;
    const Text *source; // holds the operator's spelling, at the run's span
    Value result;
} Call;

// The operands of a loop's operator, which is applied at each turn.
enum { TURN_VALUE, TURN_ELEMENT, TURN_RESULT, TURN_OPERAND_COUNT };

// Sets the call's result, or fails the run.
typedef bool (*Operation)(Call *call);

// Changes an operand's kind in place, or fails the run.
typedef bool (*Conversion)(Run *run, Value *value);

// The first row that matches the operands' kinds is the one that applies.
typedef struct Row {
    // The last mask that is given, and its conversion, stand for any further operands too.
    Kinds operands[MOST_OPERAND_MASKS];
    // Or REFUSED, whatever later rows say.
    Kinds result;
    // NULL: after the conversions, the table is searched again.
    Operation run;
    Conversion convert[MOST_OPERAND_MASKS];
    // The row is passed over unless the call has all these traits.
    Traits needs;
} Row;

enum { REFUSED = 0 };

// clang-format off
#define END_OF_ROWS {.result = REFUSED}
#define ROWS(...) ((const Row[]){__VA_ARGS__, END_OF_ROWS})
// clang-format on

// The outcomes for which a comparison is true.
typedef enum Relation {
    LESS = 1,
    EQUAL = 2,
    GREATER = 4,
    AT_MOST = LESS | EQUAL,
    AT_LEAST = GREATER | EQUAL,
    UNEQUAL = LESS | GREATER,
    EVERY_RELATION = LESS | EQUAL | GREATER,
} Relation;

// Three things can be said of an operator beside its rows. Each has one reader, and none changes a result.

// For the interpreter: the table gives the ordinary result for operands of one common kind, so that it can work that
// out inline and leave only the other kinds to the table.
typedef enum FastPath {
    FAST_NONE,
    FAST_ADD, // integers, floats
    FAST_SUBTRACT,
    FAST_MULTIPLY,
    FAST_DIVIDE,       // floats
    FAST_ORDER,        // numbers
    FAST_EQUAL,        // numbers, Booleans, strings by their bytes
    FAST_EQUAL_FOLDED, // the same, but strings ignore case
    FAST_NOT,          // a Boolean
    FAST_AND,          // Booleans, both evaluated
    FAST_OR,
    FAST_LAST,  // in a loop, a Boolean that becomes the result
    FAST_FIELD, // a string, as a key that a host's table has
} FastPath;

// For the rule index and the search for dead rules: what the operator asks of its first operand, given the others.
// Its `relation` says which answers make it true.
typedef enum Test {
    TEST_NONE,
    TEST_ORDER,        // numbers; and strings, by their bytes
    TEST_EQUAL,        // numbers, Booleans, strings by their bytes
    TEST_EQUAL_FOLDED, // the same, but strings ignore case
    TEST_EQUAL_TEXT,   // strings, ignoring the case of ASCII letters
    TEST_MEMBER,       // a number or a string, in an array of its like; or a string in another
    TEST_AMONG,        // a number, a string or a Boolean, among further operands of its like
    TEST_PREFIX,       // a string that starts with another
    TEST_SUFFIX,
    TEST_CONTAINS,
    TEST_NETWORK, // an address in one of the networks that follow, all as strings
    TEST_PATTERN, // a string in which a prepared pattern is found
    TEST_LIKE,    // a string that fits wildcards such as "*.pd?", ignoring the case of ASCII letters
    TEST_DOMAIN,  // a host's name in one of the domains that follow
    TEST_PATH,    // a path that has the shape of a template such as "/users/{id}"
    TEST_NOT,     // these three combine tests
    TEST_AND,
    TEST_OR,
} Test;

// For `check`: what makes it look for a mistake. See check/warnings.c.
typedef enum Lint {
    LINT_SETS_CASE = 1 << 0,    // it puts a string in one case, and leaves any part of such a result as it is
    LINT_SEEKS_OTHERS = 1 << 1, // the further operands must be in the first, letter for letter
    LINT_SEEKS_FIRST = 1 << 2,  // the first must be in the last
    LINT_TRIMS = 1 << 3, // beside LINT_SETS_CASE: a part of its result may have blanks at its ends, which it drops
} Lint;

// All three, for the operators that several dialects have.
#define AS_ORDER .fast = FAST_ORDER, .test = TEST_ORDER
#define AS_EQUALITY .fast = FAST_EQUAL, .test = TEST_EQUAL, .lints = LINT_SEEKS_OTHERS | LINT_SEEKS_FIRST
#define AS_FOLDED_EQUALITY .fast = FAST_EQUAL_FOLDED, .test = TEST_EQUAL_FOLDED
#define AS_SEARCH(kind) .test = (kind), .lints = LINT_SEEKS_OTHERS
#define AS_NOT .fast = FAST_NOT, .test = TEST_NOT

struct Builtin;
struct Checker;
struct Parser;
struct Node;

typedef struct Operator {
    const Row *rows;
    // The message for operands that no row takes: %1 and %2 are two of them, %* all, and %o the operator as written.
    const char *complaint;
    Relation relation;
    FastPath fast;
    Test test;
    unsigned lints;
    // Tells the checker what the rows cannot: element types, constraints between operands, and warnings.
    void (*refine)(struct Checker *checker, struct Node *node, Type *result);
    // For a function that is a special form: parses its call, from the opening bracket. NULL for parse_plain_call.
    struct Node *(*parse)(struct Parser *parser, const struct Builtin *builtin, Span name);
    // For AND and OR, whose own rows test one operand: the table that combines two that may not be Booleans.
    const struct Operator *combine;
    // For operators that share one operation.
    double (*math)(double);
    int variant;
    // It readies an argument for another operator, as a pattern is compiled. Folding tries harder and keeps the result
    // whatever its size; and a constant that it refuses is a mistake in the source.
    bool prepares;
    // Its result may have MARKS_ESCAPED. Any other operator could have changed what a template made safe.
    bool keeps_escape;
    // For `check`, when only some operands are known: fails the run, as the operation would, if the one at `position`
    // can never do. That one is of a kind that the first row takes, and the unknown ones are KIND_UNREAD.
    bool (*vet)(Call *call, size_t position);
    // What to add to the complaint, given the kinds of the first operand and the last. It may be, or give, NULL.
    const char *(*advise)(Kinds first, Kinds last);
    // Fails the run for operands that no row takes. NULL for call_mismatch.
    Operation refuse;
} Operator;

// clang-format off
// An Operator: its rows, its relation, and any other fields by name.
#define COMPARISON(table, outcomes, ...) \
    {(table), "cannot compare %1 with %2", (outcomes), __VA_ARGS__}
#define END_OF_BUILTINS {.name = NULL}
// clang-format on

// All that is known of a built-in function or method. The manual's tables, expr.functions, the random sources of the
// specs and the worst-case benchmark are made from these.
typedef struct Builtin {
    const char *name;
    uint8_t least;
    uint8_t most; // or ANY_COUNT
    const Operator op;
    const char *signature; // as it is called: "math.round(places, x)", "pad(s, width[, fill])", "min(x, ...)"
    const char *help;      // one line, with code in backquotes
    // A call on constants, and the text of its value, in quotes if that is a string:  left("Invoice", 3) => "Inv"
    // The specs learn the types of the arguments from this, so give the optional ones too.
    const char *example;
} Builtin;

// Functions whose names follow a prefix, such as "math.". That of methods is ".".
typedef struct Module {
    const char *prefix;
    const Builtin *functions;
} Module;

// The first row that matches the call's operands, or the end of the rows.
const Row *operator_row(const Call *call);

// Finds the row, converts the operands and runs the operation.
bool operator_apply(Call *call);

// The kinds that a row takes in one of its columns.
static inline Kinds row_mask(const Row *row, size_t column) {
    while (row->operands[column] == 0) column--;
    return row->operands[column];
}

static inline bool row_is_end(const Row *row) { return row->operands[0] == 0; }

// The operands that a complaint names: the first few, of which the last gives way to a later one of a new kind. For
// min(1, 2, 3, 4, "a") those are three numbers and the string.
typedef struct Culprits {
    Phrase nouns[MOST_OPERAND_MASKS];
    size_t count;
    Kinds first;
    Kinds last;
    Kinds seen;
    bool is_full;
    bool needs_default; // one is a null that the library's `default` would replace
} Culprits;

// Takes each operand in turn. Returns where its noun goes, or NULL if it is not to be named.
Phrase *culprits_add(Culprits *culprits, Kinds kinds, bool is_dynamic);

void operator_complain(const Operator *op, Text spelling, const Culprits *culprits, char message[MESSAGE_SIZE]);

// Fails with the operator's complaint about the call's operands.
COLD bool call_mismatch(Call *call);

// The same, with a better noun for the operand at `position` than its kind gives.
COLD bool call_mismatch_naming(Call *call, size_t position, Phrase noun);

static inline bool answer(Call *call, Value result) {
    value_copy(&call->result, &result);
    return true;
}

// Answers a comparison, given whether the left operand is below, at or above the right one.
static inline bool answer_order(Call *call, int order) {
    Relation found = order < 0 ? LESS : order > 0 ? GREATER : EQUAL;
    value_set_boolean(&call->result, call->op->relation & found);
    return true;
}

// Operations that need no arithmetic.
bool give_first(Call *call);
bool give_null(Call *call);
bool give_zero(Call *call);
bool give_true(Call *call);
bool give_false(Call *call);
bool compare_as_equal(Call *call);
bool compare_as_unequal(Call *call);

#endif
