// Building, searching and comparing strings.
#ifndef EXPR_OPERATIONS_STRINGS_H
#define EXPR_OPERATIONS_STRINGS_H

#include "value/operator.h"

// ---- Joining
//
// Building strings and arrays by appending, in linear time however long the chain.
//
// The result of an append keeps spare room behind it, and a record of how much is in use. Appending to the value that
// reaches the end of the used part fills that room in place. No other value can tell: each has its own length.

// Lengthens a string by `length` bytes and returns where they go; NULL with the fault set.
char *string_extend(Run *run, Value *string, size_t length);

// The same for `count` more items of an array.
Value *array_extend(Run *run, Value *array, size_t count);

bool string_append(Run *run, Value *string, Text text);

// `code` is as text_decode gives it, and so may stand for a stray byte.
bool string_append_character(Run *run, Value *string, int32_t code);

// Appends `text` as many times as `count` says.
bool string_append_copies(Run *run, Value *string, Text text, size_t count);

static inline Value value_empty_string(void) { return value_string((Text){"", 0}); }

// ---- Operations on strings that more than one dialect has. Each pays for the text that it reads and writes

// Makes `string` a copy of `text` in scratch memory.
bool string_copy(Run *run, Text text, Value *string);

// A copy of `text` with each byte passed through `change`.
bool string_map(Run *run, Text text, char (*change)(char), Value *string);

// Finds `needle` from `start` on, as text_find does, and pays for the search.
bool string_find(Run *run, Text text, Text needle, size_t start, size_t *offset);

// Answers with `text`, each `needle` replaced. The search is made in `searched`, a text of the same length.
bool answer_replaced(Call *call, Text text, Text searched, Text needle, Text replacement);

// Answers with the first operand, less the blanks at the ends that are asked for.
bool answer_trimmed(Call *call, bool (*is_blank)(char), bool at_start, bool at_end);

// Answers with `text`, made `width` characters long with copies of `padding` at its start or its end.
bool answer_padded(Call *call, Text text, Text padding, size_t width, bool at_start);

static inline bool answer_text(Call *call, Text text) { return answer(call, value_string(text)); }

// Turns a KIND_INTEGER or a KIND_LONG into its decimal digits.
bool integer_to_string(Run *run, Value *value);

bool string_concatenate(Call *call);
bool string_join_all(Call *call); // any number of operands
bool string_compare(Call *call);  // by bytes
bool string_begins(Call *call);   // true for EQUAL, so that UNEQUAL negates it
bool string_ends(Call *call);
bool string_contains(Call *call);
bool string_upper(Call *call); // ASCII only
bool string_lower(Call *call);

// Prints an integer, a string, or a Boolean as the operator's `variant` says.
typedef enum BooleanStyle { BOOLEANS_IN_CAPITALS, BOOLEANS_CAPITALISED, BOOLEANS_AS_DIGITS } BooleanStyle;
bool print_scalar(Call *call);
Text boolean_text(bool boolean, BooleanStyle style);

// Joins the pieces of a template or of a string with substitutions.
extern const Operator join_pieces;

#endif
