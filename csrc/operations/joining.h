// Building strings and arrays by appending, in linear time however long the chain.
//
// The result of an append keeps spare room behind it, and a record of how much is in use. Appending to the value that
// reaches the end of the used part fills that room in place. No other value can tell: each has its own length.
#ifndef EXPR_OPERATIONS_JOINING_H
#define EXPR_OPERATIONS_JOINING_H

#include "value/run.h"

// Lengthens a string by `length` bytes and returns where they go; NULL with the fault set.
char *string_extend(Run *run, Value *string, size_t length);

// The same for `count` more items of an array.
Value *array_extend(Run *run, Value *array, size_t count);

// How many bytes of the room that the value starts are in use; 0 if it has none. It rises with each append in place.
size_t room_in_use(const Value *value);

bool string_append(Run *run, Value *string, Text text);

// `code` is as text_decode gives it, and so may stand for a stray byte.
bool string_append_character(Run *run, Value *string, int32_t code);

// Appends `text` as many times as `count` says.
bool string_append_copies(Run *run, Value *string, Text text, size_t count);

static inline Value value_empty_string(void) { return value_string((Text){"", 0}); }

#endif
