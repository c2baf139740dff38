// Values that a program keeps. A constant is a scalar, or a container of scalars.
#ifndef EXPR_VALUE_CONSTANT_H
#define EXPR_VALUE_CONSTANT_H

#include "base/arena.h"
#include "value/value.h"

// The bytes that a constant's contents take.
size_t constant_size(const Value *constant);

// Moves a constant's contents into `arena`.
void constant_move(Value *constant, Arena *arena);

// A copy of some constants, with their contents.
const Value *constants_copy(const Value *constants, size_t count, Arena *arena);

#endif
