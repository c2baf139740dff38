// What the values of a dialect are, and their static types.
#ifndef EXPR_VALUE_TYPE_H
#define EXPR_VALUE_TYPE_H

#include "base/collections.h"
#include "base/number_text.h"
#include "value/value.h"

// ---- Semantics
//
// The half of a dialect's description that says what its values are. The other half is in syntax/dialect.h.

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

// ---- Type
//
// Static types: what the host declares for its inputs and functions, and what the checker infers.

// What the checker may know of the text in a string, because of the function that made it.
typedef enum Notation {
    NOTATION_UNKNOWN,
    NOTATION_DATE,         // 2026-03-05
    NOTATION_MOMENT,       // 2026-03-05T08:30:00Z
    NOTATION_LOCAL_MOMENT, // 2026-03-05T09:30:00+01:00
    NOTATION_VERSION,      // a key that notation/version.h made
} Notation;

typedef struct Type {
    // Every kind that the value may have.
    Kinds kinds;
    // Only evaluation will tell which kind it is: the checker accepts it wherever one of them fits.
    bool dynamic;
    // Declared "integer".
    bool whole;
    // Declared with a question mark: it may be missing or null.
    bool optional;
    // Declared for a host table, rather than inferred from the source.
    bool from_host;
    // Declared "secret", or a record or a list with something in it that is.
    bool is_secret;
    // A Notation.
    uint8_t notation;
    // The elements of an array or a dictionary. NULL when there are none to go by, or for a record.
    const struct Type *element;
    // A record's or a component's types, by name.
    const NameMap *fields;
} Type;

static inline Type type_of_kinds(Kinds kinds) { return (Type){.kinds = kinds}; }

static inline Type type_any(const Semantics *semantics) { return (Type){.kinds = semantics->kinds, .dynamic = true}; }

// Writes a plain type in its place: copying one that has just been written field by field stalls the processor.
static inline void type_set(Type *type, Kinds kinds, bool dynamic) {
    memset(type, 0, sizeof *type);
    type->kinds = kinds;
    type->dynamic = dynamic;
}

// The type of something that never gives a value.
static inline Type type_never(void) { return (Type){.whole = true}; }

// The type with null added, in a dialect that has one.
Type type_or_null(const Semantics *semantics, const Type *type);

// Whether nothing at all is known of the value.
static inline bool type_is_any(const Semantics *semantics, const Type *type) {
    return type->dynamic && type->kinds == semantics->kinds;
}

// The type of what `name` selects in a record, a component or a dictionary; NULL if it has no such field.
const Type *type_member(const Type *type, Text name);

// A type that covers both.
Type type_union(const Type *a, const Type *b);

// Whether some value has both types. Containers are compared by shape, and an empty one fits any of its kind.
bool types_overlap(const Type *a, const Type *b);

// Whether a value is of a declared type, without looking inside a container.
bool type_admits(const Semantics *semantics, const Type *type, const Value *value);

// The name that the API uses, such as "string[]".
Phrase type_name(const Semantics *semantics, const Type *type);

// Words for a message, such as "an array of strings" or "a string or an integer".
Phrase type_noun(const Semantics *semantics, const Type *type);
Phrase kinds_noun(const Semantics *semantics, Kinds kinds);

#endif
