// What the library's functions share: their rows, and the way that they take arguments and give numbers.
#ifndef EXPR_LIBRARY_ARGUMENTS_H
#define EXPR_LIBRARY_ARGUMENTS_H

#include "value/operator.h"

// The rows for a function that takes these kinds, of which the last stands for any further arguments:
//
//     TAKING(KIND_STRING, left, KIND_STRING, KINDS_NUMBER)
//
// After the operation's own row come the two ways in which a dialect may take null.
#define TAKING(result, operation, ...) TAKING_THREE(result, operation, __VA_ARGS__, 0, 0, 0)
// clang-format off
#define TAKING_THREE(result, operation, a, b, c, ...) \
    {{(a), (b), (c)}, (result), .run = (operation)}, \
    {{NULL_AS_TEXT(a), NULL_AS_TEXT(b), NULL_AS_TEXT(c)}, (result), .run = (operation), \
     .convert = {null_to_text, null_to_text, null_to_text}, .needs = NULL_IS_EMPTY}, \
    {{OR_NULL(a), OR_NULL(b), OR_NULL(c)}, KIND_NULL, .run = give_null, .needs = NULL_SPREADS}
// clang-format on
#define OR_NULL(kinds) ((kinds) | ((kinds) != 0) * KIND_NULL)
#define NULL_AS_TEXT(kinds) ((kinds) | ((KIND_STRING & (kinds)) != 0) * KIND_NULL)

// An Operator with those rows alone; and with a `vet`.
// clang-format off
#define PLAIN(...) {.rows = ROWS(TAKING(__VA_ARGS__))}
#define VETTED(vetting, ...) {ROWS(TAKING(__VA_ARGS__)), .vet = (vetting)}
// clang-format on

// In steps: finding a number's decimal digits, or the number that has them.
enum { DIGITS_COST = 6 };

// Null becomes the empty string, and anything else stays.
bool null_to_text(Run *run, Value *value);

// Shows `visit` an argument, or each of its elements if it is a list, until that fails the run.
typedef bool (*Visit)(Call *call, const Value *other, void *context);
bool visit_argument(Call *call, size_t position, Visit visit, void *context);

// The same for every argument after the first.
bool visit_other_arguments(Call *call, Visit visit, void *context);

// For an element of a list: fails the run unless it is of these kinds.
bool require_element(Run *run, const Value *element, Kinds kinds);

// A `refine` hook that refuses a list whose elements are sure not to be of the first argument's type.
void refine_lists_like_first(struct Checker *checker, struct Node *node, Type *result);

// A `parse` hook for a function whose first argument may be missing, and is then null.
struct Node *parse_tolerant_call(struct Parser *parser, const Builtin *builtin, Span name);

// Parses a call whose second argument a hidden operator prepares, so that folding does that once for a constant:
//
//     in_zone(m, "Europe/Oslo")  is  in_zone(m, preparing("Europe/Oslo"))
struct Node *parse_preparing_call(struct Parser *parser, const Builtin *builtin, Span name, const Operator *preparing);

// A `refine` hook for an operator whose `variant` is the Notation of its result.
void refine_to_notation(struct Checker *checker, struct Node *node, Type *result);

static inline Text text_argument(const Call *call, size_t position) { return call->operands[position].text; }

// Reads a number that must be whole, as the nearest 64-bit integer. `what` names it in a message: "the width".
bool whole_argument(Call *call, size_t position, const char *what, int64_t *whole);

// Answers with a raw number, as the dialect holds it. It is a value error if the dialect cannot.
bool answer_number(Call *call, Value number);
static inline bool answer_whole(Call *call, int64_t whole) { return answer_number(call, value_integer(whole)); }

#endif
