#include "vm/machine.h"

#include <math.h>

#include "vm/slow_path.h"

// Strings up to this long are compared without charge: an instruction runs at most once in an evaluation.
enum { LONGEST_FREE_COMPARISON = 64 };

// What the fast comparisons give for operands that they leave to the operator table.
enum { UNSETTLED = 0 };

static ALWAYS_INLINE bool load(Machine *machine, const Input *input, Value *value) {
    Run *run = &machine->run;
    if (UNLIKELY(!run->host->read(run, input, value))) return false;
    Kinds unchanged = value->kind & input->unchanged;
    bool is_ready = unchanged == KIND_INTEGER ? integer_fits(value->integer, run->options->largest_integer)
                    : unchanged == KIND_FLOAT ? isfinite(value->real)
                                              : unchanged != 0;
    return LIKELY(is_ready) || input->reading->admit(run, input, value);
}

// `op` is a constant wherever this is inlined, so only its own arithmetic is left.
static ALWAYS_INLINE bool calculate(Opcode op, const Value *a, const Value *b, int64_t largest, Value *to) {
    Kinds common = a->kind & b->kind;
    if (common == KIND_FLOAT) {
        double real = op == OP_ADD        ? a->real + b->real
                      : op == OP_SUBTRACT ? a->real - b->real
                      : op == OP_MULTIPLY ? a->real * b->real
                                          : a->real / b->real;
        if (UNLIKELY(!isfinite(real))) return false;
        to->real = real;
    } else {
        int64_t integer = 0;
        if (UNLIKELY(common != KIND_INTEGER || op == OP_DIVIDE)) return false;
        bool overflowed = op == OP_ADD        ? __builtin_add_overflow(a->integer, b->integer, &integer)
                          : op == OP_SUBTRACT ? __builtin_sub_overflow(a->integer, b->integer, &integer)
                                              : __builtin_mul_overflow(a->integer, b->integer, &integer);
        if (UNLIKELY(overflowed || !integer_fits(integer, largest))) return false;
        to->integer = integer;
    }
    to->kind = common;
    return true;
}

static ALWAYS_INLINE unsigned order(const Value *a, const Value *b) {
    Kinds common = a->kind & b->kind;
    if (LIKELY(common == KIND_INTEGER)) return LESS << ((a->integer >= b->integer) + (a->integer > b->integer));
    if (common == KIND_FLOAT) return LESS << ((a->real >= b->real) + (a->real > b->real));
    return UNSETTLED;
}

static ALWAYS_INLINE unsigned equate(const Value *a, const Value *b, bool ignores_case) {
    Kinds common = a->kind & b->kind;
    if (common == KIND_STRING) {
        if (UNLIKELY(b->text.length > LONGEST_FREE_COMPARISON)) return UNSETTLED;
        return (ignores_case ? text_equal_folded(a->text, b->text) : text_equal_short(a->text, b->text)) ? EQUAL
                                                                                                         : UNEQUAL;
    }
    if (common == KIND_BOOLEAN) return a->boolean == b->boolean ? EQUAL : UNEQUAL;
    return order(a, b);
}

// Runs instructions until one needs more than its fast path.
static ALWAYS_INLINE Outcome run_fast(Machine *machine) {
    const Activation now = machine->now;
    const int64_t largest = now.program->options.largest_integer;
    char *const places[] = {now.base, (char *)now.program->constants - 1};
#define A ((Value *)(places[at->a & 1] + at->a))
#define B ((Value *)(places[at->b & 1] + at->b))
#define TO ((Value *)(now.base + at->to))
    for (const Instruction *at = now.next;;) {
        unsigned found = UNSETTLED;
        switch (at->op) {
        case OP_LOAD: {
            Value *input = (Value *)(now.base + at->a);
            if (input->kind == KIND_UNREAD && UNLIKELY(!load(machine, &now.program->inputs[at->b], input))) {
                input->kind = KIND_UNREAD;
                machine->now.next = at;
                return machine_stop_loading(machine);
            }
            at++;
            continue;
        }
        case OP_MOVE:
            *TO = *A;
            at++;
            continue;
        case OP_SET:
            *TO = value_boolean(at->sense);
            at += at->b;
            continue;
        case OP_ADD:
            if (!calculate(OP_ADD, A, B, largest, TO)) break;
            at++;
            continue;
        case OP_SUBTRACT:
            if (!calculate(OP_SUBTRACT, A, B, largest, TO)) break;
            at++;
            continue;
        case OP_MULTIPLY:
            if (!calculate(OP_MULTIPLY, A, B, largest, TO)) break;
            at++;
            continue;
        case OP_DIVIDE:
            if (!calculate(OP_DIVIDE, A, B, largest, TO)) break;
            at++;
            continue;
        case OP_NOT:
            if (A->kind != KIND_BOOLEAN) break;
            *TO = value_boolean(!A->boolean);
            at++;
            continue;
        case OP_JUMP:
            at += at->to;
            continue;
        case OP_TEST:
            if (A->kind != KIND_BOOLEAN) break;
            at += A->boolean == at->sense ? at->to : 1;
            continue;
        case OP_ORDER:
            if ((found = order(A, B)) == UNSETTLED) break;
            at += found & at->relation ? at->to : 1;
            continue;
        case OP_EQUAL:
            if ((found = equate(A, B, false)) == UNSETTLED) break;
            at += found & at->relation ? at->to : 1;
            continue;
        case OP_EQUAL_FOLDED:
            if ((found = equate(A, B, true)) == UNSETTLED) break;
            at += found & at->relation ? at->to : 1;
            continue;
        case OP_RETURN:
            if (!(A->kind & machine->final_kinds)) break;
            machine->result = *A;
            return OUTCOME_VALUE;
        case OP_VERDICT:
            machine->now.next = at;
            return at->sense ? OUTCOME_MATCH : OUTCOME_MISS;
        default:
            break;
        }
        machine->now.next = at;
        return machine_step_slowly(machine);
    }
#undef A
#undef B
#undef TO
}

Outcome machine_run(Machine *machine) {
    Outcome outcome = OUTCOME_GO_ON;
    while (outcome == OUTCOME_GO_ON) outcome = run_fast(machine);
    return outcome;
}

const Entry *activation_entry(const Activation *activation) {
    const Entry *entry = activation->program->entries;
    size_t place = (size_t)(activation->next - activation->program->code);
    for (uint32_t count = activation->program->entry_count; count > 1; count -= count / 2) {
        if (entry[count / 2].start <= place) entry += count / 2;
    }
    return entry;
}
