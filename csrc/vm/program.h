// A compiled source, or a list of them: instructions for a register machine, and what they refer to.
#ifndef EXPR_VM_PROGRAM_H
#define EXPR_VM_PROGRAM_H

#include "data/input.h"
#include "value/operator.h"

// Where a value is, as a byte offset: inputs lie below the frame's base and registers above it. An odd offset is
// instead one past a place among the constants.
typedef int32_t Operand;

static inline Operand register_operand(uint32_t number) { return (Operand)(number * sizeof(Value)); }
static inline Operand input_operand(uint32_t number) { return -register_operand(number + 1); }
static inline uint32_t kept_number(Operand operand) { return (uint32_t)-operand / sizeof(Value) - 1; }
static inline Operand constant_operand(uint32_t number) { return register_operand(number) + 1; }
static inline bool operand_is_constant(Operand operand) { return operand & 1; }

// Each opcode, whether its `to` is a jump, where the interpreter's loop handles it, and what it does, as a listing
// shows that: %a, %b and %t are the operands a, b and to; %j is where it jumps; and %l is "the list", which is `b`
// operands from place `a` in the lists. The other letters are in codegen/listing.c.
//
// Arithmetic and comparisons do the commonest kinds in the loop, and leave the rest to the operator table at their
// site. Their `a` is never a constant, and each has a twin, the next opcode, for a `b` that is one.
// clang-format off
#define TWIN(X, name, jumps, place, effect) X(name, jumps, place, effect) X(name##_CONSTANT, jumps, place##_constant, effect)
#define OPCODES(X)                                                                                                    \
    X(LOAD, false, load, "%a")                                   /* reads input number b, unless it has been read */  \
    X(MOVE, false, move, "%t = %a")                                                                                   \
    X(SET, false, set, "%t = %s%o")                              /* then goes b instructions on */                    \
    TWIN(X, ADD, false, add, "%t = %a + %b")                                                                          \
    TWIN(X, SUBTRACT, false, subtract, "%t = %a - %b")                                                                \
    TWIN(X, MULTIPLY, false, multiply, "%t = %a * %b")                                                                \
    TWIN(X, DIVIDE, false, divide, "%t = %a / %b")                                                                    \
    TWIN(X, ORDER, true, order, "if %a %r %b goto %j")           /* for numbers */                                    \
    TWIN(X, EQUAL, true, equal, "if %a %r %b goto %j")           /* for strings and Booleans too */                   \
    TWIN(X, EQUAL_FOLDED, true, folded, "if %a %r %b goto %j")   /* strings ignore case */                            \
    X(NOT, false, negate, "%t = not %a")                                                                              \
    X(AND, false, both, "%t = %a and %b")                        /* both have been evaluated */                       \
    X(OR, false, either, "%t = %a or %b")                                                                             \
    X(JUMP, true, jump, "goto %j")                                                                                    \
    X(TEST, true, test, "if %a is %s goto %j")                                                                        \
    X(RETURN, false, finish, "%a")                               /* ends the evaluation */                            \
    X(RETURN_TRUTH, false, finish_truth, "%a")                   /* the same, for a constant Boolean */               \
    X(VERDICT, false, verdict, "%m")                             /* ends rule number a; see vm/matching.h */          \
    X(RECALL, true, recall, "if %b is known, %a = %b, goto %j")  /* see vm/memo.h */                                  \
    X(REMEMBER, false, slowly, "%b = %a")                        /* `to` is past the term's registers */              \
    X(FORGET, false, slowly, "%b")                               /* a local term */                                   \
    X(NEED, true, need, "unless %a is known, call %j")           /* for a name in group b */                          \
    X(RUN, false, slowly, "%t = call %n")                        /* entry number b */                                 \
    X(GIVE, false, give, "%a")                                   /* comes back from a call; a is no constant */       \
    X(DECIDED, false, decided, "%t = %a")                        /* unless it is undecided; see Undecided */          \
    X(GATHER, false, slowly, "%t")                               /* the names that were asked for */                  \
    X(SEARCH, false, slowly, "%b = %a")                          /* see vm/matching.h */                              \
    X(FIND, true, slowly, "%a = next of %b, or goto %j")         /* the next rule that holds */                       \
    X(DISPATCH, false, slowly, "%t = %b[%a]")                    /* what that rule gives */                           \
    X(FIELD, false, field, "%t = %a[%b]")                        /* b is the constant name of `field` */              \
    X(APPLY, false, slowly, "%t = (%l)")                         /* the site's operator */                            \
    X(CALL, false, slowly, "%t = (%l)")                          /* the site's host function */                       \
    X(PASTE, false, slowly, "%t = (%l)")                         /* the source, with the list for its tags */         \
    X(OPEN, false, slowly, "%t = (%l)")                          /* starts a loop; see vm/turns.h */                  \
    X(NEXT, true, next, "%e = next of %b, or goto %j")                                                                \
    X(TAKE, true, take, "%a into %b, for more goto %j")                                                               \
    X(FAIL, false, slowly, "%k error %a")                                                                             \
    X(HANDLE, true, slowly, "on a fault %h")                                                                          \
    X(CATCH, true, slowly, "%b = exception %a, or goto %j")                                                           \
    X(RETHROW, false, slowly, "")                                /* raises the fault in hand again */                 \
    X(ENTER, false, slowly, "")                                  /* tells the trace of the site's node */             \
    X(LEAVE, false, slowly, "%a")                                /* tells it the node's value */
// clang-format on

typedef enum Opcode {
#define X(name, jumps, place, effect) OP_##name,
    OPCODES(X)
#undef X
} Opcode;

static inline bool opcode_jumps(unsigned op) {
#define X(name, jumps, place, effect) | (uint64_t)(jumps) << OP_##name
    return (0 OPCODES(X)) >> op & 1;
#undef X
}

// What DECIDED makes of an undecided name.
typedef enum Undecided { UNDECIDED_IS_WRONG, UNDECIDED_IS_NULL, UNDECIDED_IS_ANSWER } Undecided;

typedef struct Instruction {
    uint8_t op;
    Traits traits;
    union {
        struct {
            uint8_t relation; // the outcomes of a comparison for which it jumps
            bool sense;
        };
        uint8_t fast;  // of a loop's operator
        bool is_given; // of arithmetic: the next instruction is a GIVE of its result
        uint8_t undecided;
        uint16_t field; // its place among the program's fields
    };
    int32_t to; // a register, or the distance of a jump
    Operand a;
    Operand b;
} Instruction;

// What an instruction needs only off the fast path.
typedef struct Site {
    const void *subject; // an Operator, a HostFunction, a Node or a Compiler
    uint32_t start;
    unsigned length : 31;
    unsigned conceals : 1; // an operand derives from a secret
} Site;

static inline Span site_span(const Site *site) { return (Span){site->start, site->start + site->length}; }

// One source in a program.
typedef struct Entry {
    Text source;
    Span span;      // of its whole expression
    uint32_t start; // its first instruction
    uint32_t end;   // one past its last
    uint32_t cost;  // the steps that running it takes, if it can run more than once in an evaluation
    bool is_secret; // its value derives from a secret
} Entry;

// Where an index finds the value of a term, and how that is worked out if no rule has needed it yet.
typedef struct Subject {
    Operand place;  // 0 for a term that has none
    uint32_t start; // an instruction that fills the place: a LOAD, a RECALL or a NEED
} Subject;

// One of the names in the result of a GATHER.
typedef struct Asked {
    Text spelling;
    uint32_t need; // where a NEED of it is
} Asked;

typedef struct Program {
    const char *seal; // how the host knows a block of memory for a program
    Options options;
    const Instruction *code;
    const Site *sites; // one for each instruction
    const Value *constants;
    const Operand *lists;
    Input *inputs;
    const Value *fields; // the names that FIELD looks up, each once
    const Entry *entries;
    const Subject *subjects; // by the numbers that indexes know them by
    // A book is compiled once. Each program that it gives is a copy of this struct that starts somewhere else.
    const struct Book *book; // or NULL
    const Asked *asked;      // in the order of their spellings
    uint32_t asked_count;
    uint32_t start;
    uint32_t name_count; // of registers that have the values of names
    uint32_t subject_count;
    Operand index; // the constant that a rule set is searched by
    uint32_t code_count;
    uint32_t constant_count;
    uint32_t list_count;
    uint32_t input_count;
    uint16_t field_count;
    uint16_t field_key;    // the host's own note of where it keeps their names
    bool starts_resumable; // the host's own note of how the next evaluation is best begun
    bool holds_secret;     // some constant derives from a secret that p:bind has fixed
    uint32_t entry_count;
    uint32_t register_count;
    uint32_t kept_count; // of values below the base: the inputs, and then the shared terms
    uint32_t frame_size; // in values: those, the registers and the longest list
} Program;

// The source that an instruction belongs to.
const Entry *program_entry_at(const Program *program, const Instruction *at);

static inline const Site *program_site_at(const Program *program, const Instruction *at) {
    return &program->sites[at - program->code];
}

// The size of a block that holds the whole program, but for its sources and its declarations.
size_t program_size(const Program *program);

// Copies the program into such a block, at whose start it then stands.
Program *program_copy(const Program *program, void *block, size_t size);

#endif
