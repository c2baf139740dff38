// The values that expressions compute. A value is copied freely; whatever it points to is immutable.
#ifndef EXPR_VALUE_VALUE_H
#define EXPR_VALUE_VALUE_H

#include "base/arena.h"
#include "base/text.h"

// A value has one of these bits. Operator tables and static types use masks of them.
typedef uint32_t Kinds;

enum {
    KIND_UNREAD = 0, // an input that nothing has asked for yet
    KIND_NULL = 1 << 0,
    KIND_BOOLEAN = 1 << 1,
    KIND_INTEGER = 1 << 2, // as wide as Options.largest_integer says
    KIND_LONG = 1 << 3,    // 64 bits, in a dialect that has a narrower integer as well
    KIND_FLOAT = 1 << 4,   // finite
    KIND_DECIMAL = 1 << 5, // finite
    KIND_STRING = 1 << 6,
    KIND_ARRAY = 1 << 7,
    KIND_DICTIONARY = 1 << 8,
    KIND_TABLE = 1 << 9,     // the host's, read in place; it serves as an array, a dictionary or both
    KIND_ABSENT = 1 << 10,   // an operand that dropped out of the source; only the operators around it see it
    KIND_MISSING = 1 << 11,  // from the host only: nothing has that name
    KIND_FOREIGN = 1 << 12,  // from the host only: something that no dialect can hold
    KIND_PREPARED = 1 << 13, // made ahead of time for one operator, such as a compiled pattern; see Prepared
    KIND_PENDING = 1 << 14,  // these two are states of a place in the interpreter's frame; see vm/memo.h
    KIND_FAILED = 1 << 15,
    KIND_UNDECIDED = 1 << 16, // what a book's name holds if no rule gives it a value. Its text says why.

    KINDS_WHOLE = KIND_INTEGER | KIND_LONG,
    KINDS_FRACTIONAL = KIND_FLOAT | KIND_DECIMAL,
    KINDS_NUMBER = KINDS_WHOLE | KINDS_FRACTIONAL,
    KINDS_LIST = KIND_ARRAY | KIND_TABLE,
    KINDS_MAP = KIND_DICTIONARY | KIND_TABLE,
    KINDS_CONTAINER = KINDS_LIST | KINDS_MAP,
    KINDS_ANY = KIND_NULL | KIND_BOOLEAN | KINDS_NUMBER | KIND_STRING | KINDS_CONTAINER,
};

// IEEE decimal128, in its binary encoding.
typedef struct Decimal {
    uint64_t low;
    uint64_t high;
} Decimal;

// The host's name for something of its own. It lasts as long as the evaluation; 0 is nothing.
typedef int Handle;

// What is known of a value besides its kind.
enum {
    MARK_GROWABLE = 1 << 0, // a string or an array with spare room behind it; see operations/strings.h
    MARK_SPELT = 1 << 1,    // what a bare tag's text spells. The bits from MARK_COUNT up are that input's number.
    MARK_VERBATIM = 1 << 2, // text that is meant just as it stands: never an amount, and never to be escaped
    MARK_ESCAPED = 1 << 3,  // times an Escape: a template's result, which another with that escape takes as it is
    MARKS_ESCAPED = 7 * MARK_ESCAPED,
    MARK_COUNT = 6,
};

// One sort of prepared constant. An operator knows its own by the address of this.
typedef struct PreparedType {
    const char *noun; // for messages and listings: "a pattern"
    bool is_shared;   // the host keeps it alive, so a program points to it and needs no copy
} PreparedType;

// The first member of whatever is prepared. Nothing writes to the block once it is made. Unless it is shared, it has no
// pointer into itself, since a program keeps a copy of its bytes.
typedef struct Prepared {
    _Alignas(ARENA_ALIGNMENT) const PreparedType *type;
    size_t size; // of the whole block
} Prepared;

typedef struct Value {
    Kinds kind;
    uint32_t marks;
    union {
        bool boolean;
        int64_t integer;
        double real;
        Decimal decimal;
        Text text;
        // A number or a Boolean that has MARK_SPELT.
        struct {
            int64_t value;
            const Text *text;
        } spelt;
        // A dictionary's items are `count` pairs of key and value, in the order of the keys.
        struct {
            const struct Value *items;
            size_t count;
        } list;
        struct {
            const struct Type *declared; // what its elements are checked against as they are read, or NULL
            Handle handle;
        } table;
        struct {
            Handle searched;   // the table that lacks the name, if there is one to list
            bool is_component; // a tag's whole component is missing, not just its name
        } missing;
        struct {
            const struct Instruction *at; // that began the work
            struct Value *outer;          // the place that waits for this one, or NULL
        } pending;
        const struct Failure *failure;
        const Prepared *prepared;
        const char *foreign; // the host's name for its type
        const void *absent;  // the dialect's own record
    };
} Value;

static inline Value value_null(void) { return (Value){.kind = KIND_NULL}; }
static inline Value value_boolean(bool boolean) { return (Value){.kind = KIND_BOOLEAN, .boolean = boolean}; }
static inline Value value_integer(int64_t integer) { return (Value){.kind = KIND_INTEGER, .integer = integer}; }
static inline Value value_long(int64_t integer) { return (Value){.kind = KIND_LONG, .integer = integer}; }
static inline Value value_float(double real) { return (Value){.kind = KIND_FLOAT, .real = real}; }
static inline Value value_string(Text text) { return (Value){.kind = KIND_STRING, .text = text}; }

static inline Value value_prepared(const Prepared *block) { return (Value){.kind = KIND_PREPARED, .prepared = block}; }

static inline Value value_array(const Value *items, size_t count) {
    return (Value){.kind = KIND_ARRAY, .list = {items, count}};
}

// Its `items` is not NULL, because C leaves even NULL + 0 undefined.
static inline Value value_empty_array(void) {
    static const Value none[1];
    return value_array(none, 0);
}

static inline Value value_dictionary(const Value *pairs, size_t count) {
    return (Value){.kind = KIND_DICTIONARY, .list = {pairs, count}};
}

// Copies word by word. A plain assignment loads wider pieces, which stalls if the value has only just been written.
static inline void value_copy(Value *to, const Value *from) {
    to->kind = from->kind;
    to->marks = from->marks;
    to->decimal.low = from->decimal.low;
    to->decimal.high = from->decimal.high;
}

// For the same reason, a hot path writes a float or a Boolean in its place.
static inline void value_set_float(Value *value, double real) {
    value->kind = KIND_FLOAT;
    value->marks = 0;
    value->real = real;
}

static inline void value_set_boolean(Value *value, bool boolean) {
    value->kind = KIND_BOOLEAN;
    value->marks = 0;
    value->boolean = boolean;
}

// How many values stand in an array's or a dictionary's `items`; 0 for any other kind.
static inline size_t value_item_count(const Value *value) {
    return value->kind == KIND_ARRAY ? value->list.count : value->kind == KIND_DICTIONARY ? 2 * value->list.count : 0;
}

// An Ordering for string values, by their bytes.
static inline int order_strings(const void *a, const void *b) {
    return text_compare(((const Value *)a)->text, ((const Value *)b)->text);
}

// Whether it is from -largest - 1 to largest.
static inline bool integer_fits(int64_t integer, int64_t largest) {
    return (integer < 0 ? ~integer : integer) <= largest;
}

// ---- Values that a program keeps. A constant is a scalar, or a container of scalars

// Copies a constant's contents, and points it to them.
void constant_pack(Value *constant, Packer *packer);

// A copy of some constants, with their contents.
const Value *constants_pack(const Value *constants, size_t count, Packer *packer);

// The bytes that a constant's contents take.
uint64_t constant_size(Value constant);

#endif
