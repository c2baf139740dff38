// The interpreter's loop, which defines machine_run. The host includes it in one file, and defines `host_read` there:
// reading inputs is most of a short rule, and a call through the Host for each cost a tenth of its time.
#ifndef EXPR_VM_LOOP_H
#define EXPR_VM_LOOP_H

#include <math.h>

#include "operations/decimal.h"
#include "operations/numbers.h"
#include "operations/unicode.h"
#include "vm/memo.h"
#include "vm/turns.h"

// Reads an input's raw value and returns its kind; or KIND_UNREAD, as the functions in value/run.h return false.
static ALWAYS_INLINE Kinds host_read(Run *run, const Input *input, Value *value);

// Reads one of the program's fields from a host table, raw. KIND_UNREAD leaves the work to the Host.
static ALWAYS_INLINE Kinds host_read_field(Run *run, const Program *program, Handle table, unsigned field,
                                           Value *value);

// The same for the element at an index from 1.
static ALWAYS_INLINE Kinds host_read_element(Run *run, Handle table, size_t index, Value *value);

// Strings up to this long are compared for no more than the instruction's own cost.
enum { LONGEST_FREE_COMPARISON = 64 };

// What the fast comparisons give for operands that they leave to the operator table.
enum { LEFT_TO_TABLE = 0 };

static ALWAYS_INLINE bool fits(const Machine *machine, int64_t integer) {
    return integer_fits(integer, machine->run.options->largest_integer);
}

static ALWAYS_INLINE bool load(Machine *machine, Operand number, Value *value) {
    const Input *input = &machine->now.program->inputs[number];
    Kinds kind = host_read(&machine->run, input, value);
    // Any finite float would do, but the host may have made this very test, and the compiler then makes it only once.
    bool is_in_range =
        kind == KIND_INTEGER ? fits(machine, value->integer) : kind != KIND_FLOAT || float_is_modest(value->real);
    machine->memo_count++;
    if (LIKELY(is_in_range && (kind & input->unchanged))) return true;
    if (kind == KIND_UNREAD || !memo_admit(machine, input, value)) return false;
    if (value->marks & MARK_SPELT) value->marks |= (uint32_t)number << MARK_COUNT;
    return true;
}

bool machine_load(Machine *machine, uint32_t number) {
    return load(machine, (Operand)number, activation_value(&machine->now, input_operand(number)));
}

// Admits what has been read from a host table. False leaves the work, and any fault, to the slow path.
static ALWAYS_INLINE bool admit_part(Machine *machine, const Type *declared, Value *raw, Value *to) {
    const Semantics *semantics = machine->run.options->semantics;
    if (!declared && raw->kind == KIND_FLOAT && semantics->import_float && isfinite(raw->real)) {
        *raw = semantics->import_float(raw->real);
    } else if (declared || raw->kind == KIND_FLOAT || (raw->kind == KIND_INTEGER && !fits(machine, raw->integer))) {
        if (admit_value(&machine->run, declared, raw) != FITS) return false;
    }
    value_copy(to, raw);
    return true;
}

static ALWAYS_INLINE bool read_field(Machine *machine, const Value *table, unsigned field, Value *to) {
    const Program *program = machine->now.program;
    Value raw;
    if (table->kind != KIND_TABLE || !host_read_field(&machine->run, program, table->table.handle, field, &raw))
        return false;
    const Type *declared = table->table.declared;
    return admit_part(machine, declared ? type_member(declared, program->fields[field].text) : NULL, &raw, to);
}

static ALWAYS_INLINE bool begin_turn(Machine *machine, Loop *loop) {
    Run *run = &machine->run;
    const Value *list = &loop->list;
    Value raw;
    if (list->kind != KIND_TABLE || machine->trace || run->steps_left <= loop->cost) return false;
    loop_mark(machine, loop);
    // A float is left to the slow path, which charges for it.
    if (!host_read_element(run, list->table.handle, loop->next + 1, &raw) || raw.kind == KIND_FLOAT ||
        !admit_part(machine, list->table.declared ? list->table.declared->element : NULL, &raw, &loop->element))
        return false;
    run->steps_left -= 1 + loop->cost;
    loop->next++;
    return true;
}

static ALWAYS_INLINE bool are_decimals(const Value *a, const Value *b) {
    return ((a->kind | b->kind) & ~(Kinds)KIND_INTEGER) == KIND_DECIMAL;
}

// `op` is a constant wherever these are inlined, so only its own arithmetic is left.
static ALWAYS_INLINE bool calculate_float(Opcode op, const Value *left, const Value *right, double *result) {
    if ((left->kind & right->kind) != KIND_FLOAT) return false;
    double a = left->real;
    double b = right->real;
    *result = op == OP_ADD ? a + b : op == OP_SUBTRACT ? a - b : op == OP_MULTIPLY ? a * b : a / b;
    return LIKELY(isfinite(*result));
}

static ALWAYS_INLINE bool integers_overflow(Opcode op, int64_t a, int64_t b, int64_t *result) {
    if (op == OP_ADD) return __builtin_add_overflow(a, b, result);
    return op == OP_SUBTRACT ? __builtin_sub_overflow(a, b, result) : __builtin_mul_overflow(a, b, result);
}

static ALWAYS_INLINE bool calculate_decimals(Opcode op, const Value *a, const Value *b, Value *to) {
    (void)to;
    if ((op != OP_ADD && op != OP_MULTIPLY) || !are_decimals(a, b)) return false;
    return WITH_DECIMALS(op == OP_ADD        ? decimal_add_exactly(a, b, to)
                         : op == OP_MULTIPLY ? decimal_multiply_exactly(a, b, to)
                                             :) false;
}

static ALWAYS_INLINE bool calculate(const Machine *machine, Opcode op, const Value *a, const Value *b, Value *to) {
    Kinds common = a->kind & b->kind;
    if (common == KIND_FLOAT) {
        double real = 0;
        if (!calculate_float(op, a, b, &real)) return false;
        to->real = real;
    } else {
        int64_t integer = 0;
        if (UNLIKELY(common != KIND_INTEGER || op == OP_DIVIDE)) return calculate_decimals(op, a, b, to);
        if (UNLIKELY(integers_overflow(op, a->integer, b->integer, &integer) || !fits(machine, integer))) return false;
        to->integer = integer;
    }
    to->kind = common;
    to->marks = 0;
    return true;
}

static ALWAYS_INLINE unsigned compare(Opcode op, const Value *a, const Value *b) {
    Kinds common = a->kind & b->kind;
    if (common == KIND_INTEGER) return LESS << ((a->integer >= b->integer) + (a->integer > b->integer));
    if (op != OP_ORDER && common == KIND_STRING && LIKELY(b->text.length <= LONGEST_FREE_COMPARISON)) {
        if (op == OP_EQUAL_FOLDED) return compare_folded_ascii(a->text, b->text);
        return text_equal_short(a->text, b->text) ? EQUAL : UNEQUAL;
    }
    if (common == KIND_FLOAT) return LESS << ((a->real >= b->real) + (a->real > b->real));
    if (op != OP_ORDER && common == KIND_BOOLEAN) return a->boolean == b->boolean ? EQUAL : UNEQUAL;
    if (!are_decimals(a, b)) return LEFT_TO_TABLE;
    int order = number_order(a, b);
    return LESS << ((order >= 0) + (order > 0));
}

// The result of a turn, where the loop's operator has a fast path for it.
static ALWAYS_INLINE const Value *take_turn(const Machine *machine, unsigned fast, Loop *loop, const Value *value) {
    if (fast == FAST_LAST) return value->kind == KIND_BOOLEAN ? value : NULL;
    return fast == FAST_ADD && calculate(machine, OP_ADD, &loop->result, value, &loop->result) ? &loop->result : NULL;
}

// Each handler jumps straight to the next one, which the processor predicts better than one shared switch.
// clang-format off
#define FRAME(operand)    ((Value *)(base + (operand)))
#define CONSTANT(operand) ((const Value *)(constants + (operand)))
#define EITHER(operand)   (operand_is_constant(operand) ? CONSTANT(operand) : FRAME(operand))
#define LOOP ((Loop *)(base + at->b))
#define GO_ON(distance)   goto *handlers[(at += (distance))->op] // NOLINT(bugprone-macro-parentheses)
#define CALCULATE(op, b)  if (at->is_given && calculate_float(op, FRAME(at->a), b, &real)) goto give_float; \
                          else if (calculate(machine, op, FRAME(at->a), b, FRAME(at->to))) GO_ON(1); else goto slowly
#define COMPARE(op, b)    if ((found = compare(op, FRAME(at->a), b)) & at->relation) GO_ON(at->to); \
                          else if (LIKELY(found != LEFT_TO_TABLE)) GO_ON(1); else goto slowly

Outcome machine_run(Machine *machine) {
#define X(name, jumps, place, effect) &&place, // NOLINT(bugprone-macro-parentheses): a label takes none
    static const void *const handlers[] = {OPCODES(X)};
#undef X
    Outcome outcome = OUTCOME_GO_ON;
    unsigned found = LEFT_TO_TABLE;
    const Value *result = NULL;
    double real = 0;
resume:;
    // The slow path may have changed the program, to pasted text or back.
    const Instruction *at = machine->now.next;
    char *base = machine->now.base;
    const char *constants = (const char *)machine->now.program->constants - 1;
    GO_ON(0);

add:               CALCULATE(OP_ADD, FRAME(at->b));
add_constant:      CALCULATE(OP_ADD, CONSTANT(at->b));
subtract:          CALCULATE(OP_SUBTRACT, FRAME(at->b));
subtract_constant: CALCULATE(OP_SUBTRACT, CONSTANT(at->b));
multiply:          CALCULATE(OP_MULTIPLY, FRAME(at->b));
multiply_constant: CALCULATE(OP_MULTIPLY, CONSTANT(at->b));
divide:            CALCULATE(OP_DIVIDE, FRAME(at->b));
divide_constant:   CALCULATE(OP_DIVIDE, CONSTANT(at->b));
order:             COMPARE(OP_ORDER, FRAME(at->b));
order_constant:    COMPARE(OP_ORDER, CONSTANT(at->b));
equal:             COMPARE(OP_EQUAL, FRAME(at->b));
equal_constant:    COMPARE(OP_EQUAL, CONSTANT(at->b));
folded:            COMPARE(OP_EQUAL_FOLDED, FRAME(at->b));
folded_constant:   COMPARE(OP_EQUAL_FOLDED, CONSTANT(at->b));
    // clang-format on

load:
    if (memo_is_known(FRAME(at->a))) GO_ON(1);
    if (UNLIKELY(FRAME(at->a)->kind != KIND_UNREAD)) goto slowly;
    machine->now.next = at;
    if (LIKELY(load(machine, at->b, FRAME(at->a)))) GO_ON(1);
    outcome = machine_stop_loading(machine);
    if (outcome == OUTCOME_GO_ON) goto resume;
    return outcome;
field:
    if (LIKELY(read_field(machine, FRAME(at->a), at->field, FRAME(at->to)))) GO_ON(1);
    goto slowly;
next:
    if (LOOP->next == LOOP->length) GO_ON(at->to);
    if (LIKELY(begin_turn(machine, LOOP))) GO_ON(1);
    goto slowly;
take:
    result = take_turn(machine, at->fast, LOOP, EITHER(at->a));
    if (!result) goto slowly;
    GO_ON(loop_end_turn(machine, LOOP, result) ? at->to : 1);
move:
    value_copy(FRAME(at->to), EITHER(at->a));
    GO_ON(1);
set:
    value_set_boolean(FRAME(at->to), at->sense);
    GO_ON(at->b);
negate:
    if (FRAME(at->a)->kind != KIND_BOOLEAN) goto slowly;
    value_set_boolean(FRAME(at->to), !FRAME(at->a)->boolean);
    GO_ON(1);
both:
    if ((FRAME(at->a)->kind & EITHER(at->b)->kind) != KIND_BOOLEAN) goto slowly;
    value_set_boolean(FRAME(at->to), FRAME(at->a)->boolean & EITHER(at->b)->boolean);
    GO_ON(1);
either:
    if ((FRAME(at->a)->kind & EITHER(at->b)->kind) != KIND_BOOLEAN) goto slowly;
    value_set_boolean(FRAME(at->to), FRAME(at->a)->boolean | EITHER(at->b)->boolean);
    GO_ON(1);
recall:
    if (!memo_is_known(FRAME(at->b))) goto slowly;
    value_copy(FRAME(at->a), FRAME(at->b));
    GO_ON(at->to);
need:
    if (UNLIKELY(at->b) && !ready_groups(&machine->now)[at->b]) goto slowly;
    if (memo_is_known(FRAME(at->a))) GO_ON(1);
    if (UNLIKELY(FRAME(at->a)->kind != KIND_UNREAD || machine->trace)) goto slowly;
    memo_open(machine, FRAME(at->a), at);
    machine->memo_count++;
    GO_ON(at->to);
give:
    if (UNLIKELY(machine->trace || machine->is_probing)) goto slowly;
    result = FRAME(at->a);
    at = machine->open->pending.at;
    value_copy(memo_close(machine), result);
    GO_ON(1);
give_float:
    // Does the GIVE that follows, since passing a float through the frame takes longer than working it out.
    if (UNLIKELY(machine->trace || machine->is_probing)) goto slowly;
    at = machine->open->pending.at;
    value_set_float(memo_close(machine), real);
    GO_ON(1);
decided:
    if (UNLIKELY(FRAME(at->a)->kind == KIND_UNDECIDED)) goto slowly;
    value_copy(FRAME(at->to), FRAME(at->a));
    GO_ON(1);
jump:
    GO_ON(at->to);
test:
    if (EITHER(at->a)->kind != KIND_BOOLEAN) goto slowly;
    GO_ON(EITHER(at->a)->boolean == at->sense ? at->to : 1);
finish:
    if (!(EITHER(at->a)->kind & machine->final_kinds)) goto slowly;
    machine->result = EITHER(at->a);
    return OUTCOME_VALUE;
finish_truth:
    if (!(machine->final_kinds & KIND_BOOLEAN)) goto slowly;
    machine->result = CONSTANT(at->a);
    return OUTCOME_VALUE;
verdict:
    // With `b`, the next rule always runs; so there is nothing to do between the two, unless this one has spent.
    if (at->b && !run_has_spent(&machine->run)) GO_ON(1);
    if (machine->open) goto slowly;
    machine->now.next = at;
    return at->sense ? OUTCOME_MATCH : OUTCOME_MISS;
slowly:
    machine->now.next = at;
    outcome = machine_step_slowly(machine);
    if (outcome == OUTCOME_GO_ON) goto resume;
    return outcome;
}

#endif
