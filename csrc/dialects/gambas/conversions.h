// How Gambas turns a value of one type into another. Each conversion leaves a value of its own type as it is.
#ifndef EXPR_DIALECTS_GAMBAS_CONVERSIONS_H
#define EXPR_DIALECTS_GAMBAS_CONVERSIONS_H

#include "value/operator.h"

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

// A Boolean, a string or Null becomes an Integer, by its truth. Numbers stay.
bool gambas_to_bits(Run *run, Value *value);

// Rows that the operators and the functions share.
// clang-format off
#define ON_BOOLEANS(operation) {{KIND_BOOLEAN}, KIND_BOOLEAN, .run = (operation)}
#define ON_WHOLES(operation) \
    {{INTEGRAL}, KIND_INTEGER, .run = (operation), .convert = {gambas_to_bits}}, \
    {{WHOLE},    KIND_LONG,    .run = (operation), .convert = {gambas_to_bits}}
// clang-format on

// These take anything but Null. A Float is cut toward zero.
bool gambas_to_long(Run *run, Value *value);
bool gambas_to_integer(Run *run, Value *value);
bool gambas_to_float(Run *run, Value *value);

// These take anything.
bool gambas_to_boolean(Run *run, Value *value);
bool gambas_to_string(Run *run, Value *value);
bool gambas_to_display(Run *run, Value *value); // a string, but with True and False spelt out

// How a Float is printed: with so many digits at most, and with an exponent if it is very large or very small.
enum { SIGNIFICANT_DIGITS = 15 };
bool gambas_shows_exponent(double real);

// Reads a number as the source writes it, at `start`. Returns where it ends: `start` if there is none. A Float may be
// infinite.
size_t gambas_read_number(Text text, size_t start, bool negative, Value *number);

#endif
