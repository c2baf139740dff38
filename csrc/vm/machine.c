#include "vm/machine.h"

#include "vm/matching.h"
#include "vm/trace.h"
#include "vm/turns.h"

static const Site *next_site(const Activation *now) { return program_site_at(now->program, now->next); }

// ---- Faults

// Whether `try` takes it. A limit or a broken host is never the data's fault, and a signal is for a batch.
static bool can_be_mended(const Fault *fault) {
    return !(fault->error.kind & (ERROR_LIMIT | ERROR_HOST | ERROR_SYNTAX)) && fault->signal == SIGNAL_NONE;
}

// Takes the run's fault to the innermost handler. Whatever was being worked out on the way there has failed for good.
static Outcome unwind(Machine *machine) {
    Activation *now = &machine->now;
    bool may_handle = can_be_mended(&machine->run.fault);
    const Fault *kept = NULL;
    for (const Instruction *at = now->next; !(may_handle && machine->handler);) {
        if (may_handle && at && loop_name_elements(machine, at)) {
            kept = NULL;
            if (machine->trace) machine->trace->last_fault->error = machine->run.fault.error;
        }
        if (!machine->open) {
            if (!machine->pasting) return OUTCOME_FAULT;
            pasting_fail(machine);
            if (machine->trace) trace_fault(machine->trace, &machine->run);
            return OUTCOME_FAULT;
        }
        // A name without parameters fails alike for every element.
        at = machine->open->pending.at->op == OP_NEED ? NULL : machine->open->pending.at;
        memo_fail(machine, &kept);
    }
    now->next = machine->handler;
    return OUTCOME_GO_ON;
}

// For an instruction that has paused or failed.
static Outcome stop(Machine *machine) {
    Run *run = &machine->run;
    if (run->paused) {
        run->paused = false;
        return OUTCOME_PAUSE;
    }
    if (!run->fault.entry) run->fault.entry = activation_entry(&machine->now);
    // Pasted text has no nodes of its own in a trace.
    if (machine->trace && !machine->pasting) trace_fault(machine->trace, run);
    return unwind(machine);
}

Outcome machine_stop_loading(Machine *machine) {
    Value *place = activation_value(&machine->now, machine->now.next->a);
    place->kind = KIND_UNREAD;
    if (!machine->run.paused) {
        machine->run.fault.error.span = site_span(next_site(&machine->now));
        memo_fail_input(machine, place);
    }
    return stop(machine);
}

// ---- Host functions

COLD static bool fail_argument(Run *run, const HostFunction *function, size_t position, const Value *argument) {
    const Semantics *semantics = run->options->semantics;
    const Type *parameter = &function->parameters[position];
    bool is_right_kind = (argument->kind & parameter->kinds) != 0;
    const char *near_miss = argument->kind & KINDS_NUMBER ? "a fraction" : "one with other elements";
    Error error;
    error_set(&error, ERROR_VALUE, run->span, "argument %zu of %s must be %s, not %s", position + 1,
              phrase_quoted(function->name, '\'').text, type_noun(semantics, parameter).text,
              is_right_kind ? near_miss : kinds_noun(semantics, argument->kind).text);
    // The checker cannot rule these two out, so they are faults of the data and not of its type.
    bool is_bad_value = (is_right_kind && (argument->kind & KINDS_NUMBER)) ||
                        (argument->kind == KIND_NULL && semantics->not_finite_is_null);
    if (is_bad_value) return run_fail(run, ERROR_VALUE, "%s", error.message);
    run_mismatch(run, parameter->kinds, error.message);
    return run_blame(run, argument, 1);
}

static bool check_arguments(Run *run, const HostFunction *function, const Value *arguments, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const Type *parameter = &function->parameters[i];
        bool fits = type_admits(run->options->semantics, parameter, &arguments[i]);
        // The host's own table goes back to it unread.
        if (fits && (arguments[i].kind & (KIND_ARRAY | KIND_DICTIONARY)) &&
            !value_conforms(run, &arguments[i], parameter, 0, &fits))
            return false;
        if (!fits) return fail_argument(run, function, i, &arguments[i]);
    }
    return true;
}

static bool call_host_function(Run *run, const HostFunction *function, const Value *arguments, size_t count,
                               Value *result) {
    if (count == 1 && arguments[0].kind == KIND_ABSENT) count = 0;
    if (function->parameters && !run->has_result && !check_arguments(run, function, arguments, count)) return false;
    Value value;
    if (!run->host->call(run, function, arguments, count, &value)) return false;
    Fit fit = admit_value(run, function->result, &value);
    *result = value;
    return fit == FITS ||
           fail_unfit(run, fit, phrase_format("the result of %s", phrase_quoted(function->name, '\'').text).text,
                      function->result, &value);
}

// ---- Instructions

// Operations may overwrite their operands, and an instruction may be repeated, so they get copies.
static Value *gather(const Activation *now) {
    Value *operands = (Value *)now->base + now->program->register_count;
    const Operand *list = now->program->lists + now->next->a;
    for (Operand i = 0; i < now->next->b; i++) value_copy(&operands[i], activation_value(now, list[i]));
    return operands;
}

// A callback that yields discards this frame, so what it takes to undo the operation is kept in the machine.
OUT_OF_LINE static bool apply_repeatably(Machine *machine, Call *call) {
    machine->before_operation = run_checkpoint(&machine->run);
    machine->is_applying = true;
    bool is_done = operator_apply(call);
    machine->is_applying = machine->run.paused;
    return is_done;
}

static bool apply(Machine *machine, const Operator *op, Value *operands, size_t count, Value *result) {
    Run *run = &machine->run;
    const Entry *entry = activation_entry(&machine->now);
    Call call = {run, op, operands, count, machine->now.next->traits, &entry->source, {0}};
    if (UNLIKELY(!(run->may_call_back ? apply_repeatably(machine, &call) : operator_apply(&call)))) return false;
    value_copy(result, &call.result);
    return true;
}

// For the instructions that name their one or two operands themselves.
static bool apply_directly(Machine *machine, size_t count, Value *result) {
    const Activation *now = &machine->now;
    Value operands[] = {*activation_value(now, now->next->a),
                        *activation_value(now, count > 1 ? now->next->b : now->next->a)};
    return apply(machine, next_site(now)->subject, operands, count, result);
}

static Outcome finish(Machine *machine) {
    Value value = *activation_value(&machine->now, machine->now.next->a);
    if (machine->pasting) {
        pasting_return(machine, value);
        return OUTCOME_GO_ON;
    }
    const Entry *entry = activation_entry(&machine->now);
    machine->run.span = entry->span;
    machine->run.conceals = entry->is_secret;
    machine->result = &machine->finished;
    return apply(machine, machine->finisher, &value, 1, &machine->finished) ? OUTCOME_VALUE : stop(machine);
}

// An exception goes by its own name, and by each part of it that ends before a dot.
static bool goes_by(Text exception, Text name) {
    return text_starts_with(exception, name) &&
           (exception.length == name.length || exception.bytes[name.length] == '.');
}

static bool catch_exception(Run *run, Value *caught) {
    Value info = run->fault.info;
    if (admit_value(run, NULL, &info) != FITS) info = value_null();
    Value *pairs = run_allocate(run, 4, sizeof *pairs);
    if (!pairs) return false;
    pairs[0] = value_string(text_of(EXCEPTION_INFO_FIELD));
    pairs[1] = info;
    pairs[2] = value_string(text_of(EXCEPTION_NAME_FIELD));
    pairs[3] = value_string(run->fault.exception);
    *caught = value_dictionary(pairs, 2);
    return true;
}

static Loop *loop_at(const Activation *now, Operand operand) { return (Loop *)(now->base + operand); }

static bool open_loop(Machine *machine, const Operator *test) {
    Value *operands = gather(&machine->now);
    return apply(machine, test, operands, 1, operands) &&
           loop_open(&machine->run, loop_at(&machine->now, machine->now.next->to), operands);
}

static int32_t begin_turn(Machine *machine, const Node *element) {
    Loop *loop = loop_at(&machine->now, machine->now.next->b);
    if (loop->next == loop->length) return machine->now.next->to;
    if (machine->trace && machine->trace->now->visits) trace_begin_turn(machine->trace, element);
    return loop_begin_turn(machine, loop);
}

static int32_t end_turn(Machine *machine, const Operator *op) {
    const Instruction *at = machine->now.next;
    Loop *loop = loop_at(&machine->now, at->b);
    Value turn[TURN_OPERAND_COUNT];
    loop_operands(loop, activation_value(&machine->now, at->a), turn);
    if (!apply(machine, op, turn, TURN_OPERAND_COUNT, turn)) return 0;
    return loop_end_turn(machine, loop, turn) ? at->to : 1;
}

static bool take_undecided(Machine *machine) {
    const Activation *now = &machine->now;
    const Instruction *at = now->next;
    if (at->undecided == UNDECIDED_IS_NULL) {
        *activation_value(now, at->to) = value_null();
        return true;
    }
    Text reason = activation_value(now, at->a)->text;
    Phrase name = phrase_quoted(activation_value(now, at->b)->text, '\'');
    if (at->undecided == UNDECIDED_IS_ANSWER)
        return run_fail(&machine->run, ERROR_UNDECIDED, "%s is undecided: %.*s", name.text, TEXT_ARGUMENTS(reason));
    return run_fail(&machine->run, ERROR_VALUE,
                    "%s is undecided: %.*s; to go on without it, write default(x, fallback)", name.text,
                    TEXT_ARGUMENTS(reason));
}

// Does a NEED whose name is not known, to come back after `from`.
static bool need(Machine *machine, const Instruction *at, const Instruction *from) {
    Value *place = memo_place(machine, at->a);
    if (place->kind == KIND_FAILED) {
        memo_fail_again(machine, place);
        return false;
    }
    const Instruction *code = at + at->to;
    machine->memo_count++;
    return entry_call(machine, place, from, program_entry_at(machine->now.program, code), code);
}

// `to` counts the names that are known, from the 0 that the instruction before has put there. Coming back after that
// one is coming back here.
static bool gather_names(Machine *machine) {
    Activation *now = &machine->now;
    const Program *program = now->program;
    Value *result = activation_value(now, now->next->to);
    for (; result->integer < program->asked_count; result->integer++) {
        const Instruction *next = program->code + program->asked[result->integer].need;
        if (!memo_is_known(memo_place(machine, next->a))) return need(machine, next, now->next - 1);
    }
    Value *pairs = run_allocate(&machine->run, program->asked_count, 2 * sizeof *pairs);
    if (!pairs) return false;
    size_t count = 0;
    for (const Asked *asked = program->asked; asked < program->asked + program->asked_count; asked++) {
        pairs[2 * count] = value_string(asked->spelling);
        pairs[2 * count + 1] = *activation_value(now, program->code[asked->need].a);
        count += pairs[2 * count + 1].kind != KIND_UNDECIDED;
    }
    *result = value_dictionary(pairs, count);
    now->next++;
    return true;
}

// For the instructions that go to another entry, or come back. False if the run has failed.
static bool transfer(Machine *machine) {
    const Program *program = machine->now.program;
    const Instruction *at = machine->now.next;
    switch (at->op) {
    case OP_NEED:
        return need(machine, at, at);
    case OP_RUN:
        return entry_call(machine, activation_value(&machine->now, at->to), at, &program->entries[at->b],
                          program->code + program->entries[at->b].start);
    case OP_GATHER:
        return gather_names(machine);
    default:
        return decision_step(machine);
    }
}

// Returns how far to go on: 0 if the run has failed or paused.
static int32_t perform(Machine *machine, const void *subject) {
    Run *run = &machine->run;
    const Activation *now = &machine->now;
    const Instruction *at = now->next;
    Value truth;
    switch (at->op) {
    case OP_TEST:
    case OP_ORDER:
    case OP_EQUAL:
    case OP_EQUAL_FOLDED:
    case OP_ORDER_CONSTANT:
    case OP_EQUAL_CONSTANT:
    case OP_EQUAL_FOLDED_CONSTANT:
        if (!apply_directly(machine, at->op == OP_TEST ? 1 : 2, &truth)) return 0;
        return truth.boolean == at->sense ? at->to : 1;
    case OP_APPLY:
        return apply(machine, subject, gather(now), (size_t)at->b, activation_value(now, at->to));
    case OP_CALL:
        return call_host_function(run, subject, gather(now), (size_t)at->b, activation_value(now, at->to));
    case OP_OPEN:
        return open_loop(machine, subject);
    case OP_NEXT:
        return begin_turn(machine, subject);
    case OP_TAKE:
        return end_turn(machine, subject);
    case OP_FORGET:
        term_forget(machine);
        return 1;
    case OP_DECIDED:
        return take_undecided(machine);
    case OP_LOAD:
        memo_fail_again(machine, activation_value(now, at->a));
        return 0;
    case OP_RECALL:
        return term_begin(machine, activation_value(now, at->b));
    case OP_FAIL:
        return run_fail(run, (ErrorKind)at->b, "%.*s", TEXT_ARGUMENTS(activation_value(now, at->a)->text));
    case OP_HANDLE:
        machine->handler = at->sense ? at + at->to : NULL;
        return 1;
    case OP_CATCH:
        if (run->fault.error.kind != ERROR_EXCEPTION ||
            !goes_by(run->fault.exception, activation_value(now, at->a)->text))
            return at->to;
        return catch_exception(run, activation_value(now, at->b));
    case OP_ENTER:
        trace_enter(machine->trace, subject);
        return 1;
    case OP_LEAVE:
        trace_leave(machine->trace, subject, *activation_value(now, at->a));
        return 1;
    default:
        return apply_directly(machine, at->op == OP_NOT ? 1 : 2, activation_value(now, at->to));
    }
}

Outcome machine_step_slowly(Machine *machine) {
    Run *run = &machine->run;
    Activation *now = &machine->now;
    const Site *site = next_site(now);
    run->span = site_span(site);
    run->inputs = now->program->inputs;
    run->conceals = site->conceals || (machine->pasting && machine->pasting->has_secret);
    run->may_recover = machine->handler != NULL;
    run->steps_left_before_operation = run->steps_left;

    switch (now->next->op) {
    case OP_RETURN:
    case OP_RETURN_TRUTH:
        return finish(machine);
    case OP_PASTE:
        return pasting_begin(machine, site->subject, gather(now)) ? OUTCOME_GO_ON : stop(machine);
    case OP_RETHROW:
        return unwind(machine);
    case OP_NEED:
    case OP_RUN:
    case OP_GATHER:
    case OP_SEARCH:
    case OP_FIND:
    case OP_VERDICT:
    case OP_DISPATCH:
        return transfer(machine) ? OUTCOME_GO_ON : stop(machine);
    case OP_REMEMBER:
        term_end(machine);
        return machine->is_probing && !machine->open ? OUTCOME_VALUE : OUTCOME_GO_ON;
    case OP_GIVE:
        entry_return(machine, activation_value(now, now->next->a));
        return machine->is_probing && !machine->open ? OUTCOME_VALUE : OUTCOME_GO_ON;
    default: {
        int32_t distance = perform(machine, site->subject);
        now->next += distance;
        return distance ? OUTCOME_GO_ON : stop(machine);
    }
    }
}
