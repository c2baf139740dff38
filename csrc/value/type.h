// Static types: what the host declares for its inputs and functions, and what the checker infers.
#ifndef EXPR_VALUE_TYPE_H
#define EXPR_VALUE_TYPE_H

#include "base/name_map.h"
#include "value/semantics.h"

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
