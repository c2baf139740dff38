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

// Each opcode, whether its `to` is a jump, and where the interpreter's loop handles it. Arithmetic and comparisons do
// the commonest kinds there, and leave the rest to the operator table at their site. Their `a` is never a constant, and
// each has a twin, the next opcode, for a `b` that is one. "The list" is `b` operands, from place `a` in the lists.
// clang-format off
#define WITH_TWIN(X, name, jumps, place) X(name, jumps, place) X(name##_CONSTANT, jumps, place##_constant)
#define OPCODES(X)                                                                                            \
    X(LOAD, false, load)                     /* reads input number b into a, unless it has been read */       \
    X(MOVE, false, move)                     /* to = a */                                                     \
    X(SET, false, set)                       /* to = sense, then goes b instructions on */                    \
    WITH_TWIN(X, ADD, false, add)            /* to = a + b */                                                 \
    WITH_TWIN(X, SUBTRACT, false, subtract)  /* to = a - b */                                                 \
    WITH_TWIN(X, MULTIPLY, false, multiply)  /* to = a * b */                                                 \
    WITH_TWIN(X, DIVIDE, false, divide)      /* to = a / b */                                                 \
    WITH_TWIN(X, ORDER, true, order)         /* jumps if a is to b as one of `relation` says */               \
    WITH_TWIN(X, EQUAL, true, equal)         /* the same, for strings and Booleans too */                     \
    WITH_TWIN(X, EQUAL_FOLDED, true, folded) /* the same, but strings ignore case */                          \
    X(NOT, false, negate)                    /* to = not a */                                                 \
    X(AND, false, both)                      /* to = a and b, which have both been evaluated */               \
    X(OR, false, either)                     /* to = a or b, likewise */                                      \
    X(JUMP, true, jump)                      /* always */                                                     \
    X(TEST, true, test)                      /* jumps if a's truth is sense */                                \
    X(RETURN, false, finish)                 /* ends with the value a */                                      \
    X(RETURN_TRUTH, false, finish_truth)     /* the same, for a constant Boolean */                            \
    X(VERDICT, false, verdict)               /* ends rule number a: it held if sense; see vm/matching.h */    \
    X(RECALL, true, recall)                  /* a = the shared term at b, and jumps, if that is known */      \
    X(REMEMBER, false, slowly)               /* the shared term at b = a; see vm/memo.h */                    \
    X(FIELD, false, field)                   /* to = a[b], where b is the constant name of `field` */         \
    X(APPLY, false, slowly)                  /* to = the site's operator on the list */                       \
    X(CALL, false, slowly)                   /* to = the site's host function on the list */                  \
    X(PASTE, false, slowly)                  /* to = the source, with the list in place of its tags */        \
    X(OPEN, false, slowly)                   /* starts the loop at `to` on the list; see vm/turns.h */        \
    X(NEXT, true, next)                      /* begins a turn of the loop at b, or jumps if it is over */     \
    X(TAKE, true, take)                      /* ends the turn with the value a, and jumps for another */      \
    X(FAIL, false, slowly)                   /* fails with the message a and the kind b */                    \
    X(HANDLE, true, slowly)                  /* an exception goes to `to`; without sense, it ends the run */  \
    X(CATCH, true, slowly)                   /* b = the exception in hand, if it goes by the name a */        \
    X(RETHROW, false, slowly)                /* raises the exception in hand again */                         \
    X(ENTER, false, slowly)                  /* tells the trace that the site's node is being evaluated */    \
    X(LEAVE, false, slowly)                  /* tells the trace that the site's node has the value a */
// clang-format on

typedef enum Opcode {
#define X(name, jumps, place) OP_##name,
    OPCODES(X)
#undef X
} Opcode;

static inline bool opcode_jumps(unsigned op) {
#define X(name, jumps, place) | (uint64_t)(jumps) << OP_##name
    return (0 OPCODES(X)) >> op & 1;
#undef X
}

typedef struct Instruction {
    uint8_t op;
    Traits traits;
    union {
        struct {
            uint8_t relation; // the outcomes of a comparison for which it jumps
            bool sense;
        };
        uint8_t fast;   // of a loop's operator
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
    bool is_secret; // its value derives from a secret
} Entry;

// Where an index finds the value of a term, and how that is worked out if no rule has needed it yet.
typedef struct Subject {
    Operand place;  // 0 for a term that has none
    uint32_t start; // an instruction that fills the place: a LOAD or a RECALL
} Subject;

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
    uint32_t subject_count;
    Operand index; // the constant that a rule set is searched by
    uint32_t code_count;
    uint32_t constant_count;
    uint32_t list_count;
    uint32_t input_count;
    uint16_t field_count;
    uint16_t field_key; // the host's own note of where it keeps their names
    bool called_back;   // the host's own note of whether the last evaluation did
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
