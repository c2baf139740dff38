#include "operations/number.h"

#include <math.h>

#include "operations/decimal.h"

// Exactly, although neither kind can hold all of the other.
static int order_integer_and_float(int64_t integer, double real) {
    double rounded = (double)integer;
    if (rounded != real) return rounded > real ? 1 : -1;
    return real >= 0x1p63 ? -1 : (integer > (int64_t)real) - (integer < (int64_t)real);
}

int number_order(const Value *a, const Value *b) {
    Kinds both = a->kind | b->kind;
    WITH_DECIMALS(if (both & KIND_DECIMAL) return decimal_order(a, b);)
    if (both == KIND_FLOAT) return (a->real > b->real) - (a->real < b->real);
    if (both & KIND_FLOAT)
        return b->kind == KIND_FLOAT ? order_integer_and_float(a->integer, b->real)
                                     : -order_integer_and_float(b->integer, a->real);
    return (a->integer > b->integer) - (a->integer < b->integer);
}

Digits number_digits(const Value *number) {
    WITH_DECIMALS(if (number->kind == KIND_DECIMAL) return decimal_digits(number);)
    if (number->kind == KIND_FLOAT) return float_shortest_digits(number->real);
    NumberText room;
    Digits digits = digits_read(integer_text(&room, number->integer), '.', 0);
    digits.negative = number->integer < 0;
    return digits;
}

bool number_clamp(const Value *number, int64_t *whole) {
    if (number->kind == KIND_FLOAT) {
        double real = number->real;
        *whole = real >= 0x1p63 ? INT64_MAX : real < -0x1p63 ? INT64_MIN : (int64_t)real;
        return real == trunc(real);
    }
    *whole = WITH_DECIMALS(number->kind == KIND_DECIMAL ? decimal_clamp(number) :) number->integer;
    return WITH_DECIMALS(number->kind == KIND_DECIMAL ? decimal_is_whole(number) :) true;
}
