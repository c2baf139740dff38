// The half of a dialect's description that says what its values are. The other half is in syntax/dialect.h.
#ifndef EXPR_VALUE_SEMANTICS_H
#define EXPR_VALUE_SEMANTICS_H

#include "base/number_text.h"
#include "value/value.h"

struct Run;

// What to tell someone who wrote `name`, in any case, and has no such variable.
typedef struct NameHint {
    const char *name;
    const char *hint;
} NameHint;

typedef struct Semantics {
    // The kinds of value that the dialect has. Host values are converted to these.
    Kinds kinds;
    // The kinds that hold a whole number from the host.
    Kinds integers;
    // Users see one type of number, whatever kinds hold it.
    bool has_one_number_type;
    // 32 or 64; 0 leaves it to the option `bits`.
    int integer_bits;
    // A float result that is not finite, as from a division by zero, is null rather than an error.
    bool not_finite_is_null;
    // With the option `coerce`, text that is no number is null for the type "number?".
    bool unreadable_is_null;
    // What messages call null.
    const char *null_name;
    // Up to a NULL: keywords that pass for variables when they are written in the wrong case. May be NULL.
    const char *const *constants;
    // Up to one with no name. May be NULL.
    const NameHint *name_hints;
    // If set, an operand that is not of the `wanted` kinds at run time is no type error: this raises an exception for
    // it.
    bool (*raise_mismatch)(struct Run *run, Kinds wanted, const char *message);

    // Adds to the run's message where the operands of a type error came from. May be NULL.
    void (*blame)(struct Run *run, const Value *operands, size_t count);
    // For a dialect whose fractions are not floats. Digits that are too many for it give false.
    Value (*import_float)(double real);
    bool (*import_digits)(Digits digits, Value *number);
    // Turns a number into an integer or a float for the host. NULL leaves numbers as they are.
    Value (*export_number)(const Value *number);
} Semantics;

static inline Value semantics_export_number(const Semantics *semantics, const Value *number) {
    return semantics->export_number ? semantics->export_number(number) : *number;
}

#endif
