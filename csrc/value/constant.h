// Values that a program keeps. A constant is a scalar, or a container of scalars.
#ifndef EXPR_VALUE_CONSTANT_H
#define EXPR_VALUE_CONSTANT_H

#include "base/packer.h"
#include "value/value.h"

// Copies a constant's contents, and points it to them.
void constant_pack(Value *constant, Packer *packer);

// A copy of some constants, with their contents.
const Value *constants_pack(const Value *constants, size_t count, Packer *packer);

// The bytes that a constant's contents take.
uint64_t constant_size(Value constant);

#endif
