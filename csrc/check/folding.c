#include "check/folding.h"

#include "value/value.h"

// Each is a base, and so much more for each byte of source.
enum {
    BASE_STEPS = 1000,
    STEPS_PER_BYTE = 4,
    BASE_MEMORY = 4096,
    MEMORY_PER_BYTE = 64,
    BASE_KEPT = 64,
    KEPT_PER_BYTE = 16
};

// An operator that prepares an argument gets this many steps for each one that folding has left.
enum { PREPARING_DISCOUNT = 8 };

static uint64_t budget(uint64_t limit, uint64_t base, uint64_t per_byte, uint64_t length) {
    return count_least(base + per_byte * length, limit);
}

void folding_start(Folding *folding, Text source, const Options *options, const Bindings *bindings,
                   Diagnostics *diagnostics) {
    uint64_t length = (uint64_t)source.length + (bindings ? bindings->size : 0);
    folding->diagnostics = diagnostics;
    folding->bindings = bindings;
    folding->types = NULL;
    folding->source = source;
    // The fault is left unset: it is most of the struct, and most sources fold nothing.
    Run *run = memset(&folding->run, 0, offsetof(Run, fault));
    run->options = options;
    run->memory_left = budget(options->limits.memory, BASE_MEMORY, MEMORY_PER_BYTE, length);
    run->steps_left = budget(options->limits.steps, BASE_STEPS, STEPS_PER_BYTE, length);
}

Run *folding_begin(Folding *folding, const Node *node) {
    folding->run.scratch = *folding->diagnostics->arena;
    folding->run.span = node->at;
    return &folding->run;
}

const Value *folding_end(Folding *folding, const Value *value) {
    Arena *arena = folding->diagnostics->arena;
    *arena = folding->run.scratch;
    return value ? arena_copy(arena, value, sizeof *value) : NULL;
}

// In a book, a function's constant that can never work stops the load; but not where the author has written `try`.
static bool is_refused_by_book(const Folding *folding, const Node *node) {
    enum { FARTHEST_TRY = 64 };
    if (!folding->run.options->names || node->precedence) return false;
    for (int i = 0; node && i < FARTHEST_TRY; i++, node = node->parent) {
        if (node->form == FORM_TRY) return false;
    }
    return true;
}

void folding_report(Folding *folding, const Node *node) {
    const Fault *fault = &folding->run.fault;
    if (fault->error.kind != ERROR_VALUE || fault->signal != SIGNAL_NONE) return;
    // What is bound is data, and no fault of the source.
    if ((node->op->prepares && !folding->bindings) || is_refused_by_book(folding, node)) {
        diagnose(folding->diagnostics, ERROR_VALUE, node->at, "%s", fault->error.message);
    } else {
        warn(folding->diagnostics, ERROR_VALUE, node->at, "this fails whenever it is reached: %s",
             fault->error.message);
    }
}

static bool apply_at_a_discount(Call *call) {
    Run *run = call->run;
    uint64_t steps = run->steps_left;
    uint64_t lent = count_least(steps * PREPARING_DISCOUNT, run->options->limits.steps);
    run->steps_left = lent;
    bool is_done = operator_apply(call);
    run->steps_left = steps - (lent - run->steps_left) / PREPARING_DISCOUNT;
    return is_done;
}

static const Value *fold_operator(Folding *folding, const Node *node) {
    for (const Node *operand = node->first; operand; operand = operand->next) {
        if (!operand->known) return NULL;
    }
    Value *operands = arena_allocate(folding->diagnostics->arena, node->count * sizeof *operands);
    for (const Node *operand = node->first; operand; operand = operand->next)
        operands[operand->position] = *operand->known;

    Call call = {folding_begin(folding, node), node->op, operands, node->count, node->traits, &folding->source, {0}};
    bool is_done = node->op->prepares ? apply_at_a_discount(&call) : operator_apply(&call);
    const Value *value = folding_end(folding, is_done ? &call.result : NULL);
    if (!value) folding_report(folding, node);
    return value;
}

const Value *bindings_mark(const Bindings *bindings, Input *input) {
    const Value *raw = name_map_get(&bindings->values, input_name(input));
    Text component = {input->name, input->component_length + TAG_SEPARATOR_LENGTH};
    input->is_bound = raw != NULL;
    input->had_component = input_is_tag(input) && name_map_get(&bindings->values, component);
    return raw;
}

// A table is read in place, and a row's number overrides whatever is bound.
static const Value *fold_input(Folding *folding, const Node *node) {
    Input *input = node->input;
    const Value *raw = bindings_mark(folding->bindings, input);
    if (!raw || (raw->kind & (KIND_TABLE | KIND_FOREIGN)) || input->is_row_number) return NULL;

    Value value = *raw;
    Run *run = folding_begin(folding, node);
    bool is_paid = value.kind != KIND_STRING || input->reading->always || run_charge_decoding(run, value.text.length);
    return folding_end(folding, is_paid && input_admit(run, input, &value) ? &value : NULL);
}

static const Value *fold_logic(const Node *node) {
    const Node *operand = node->first;
    while (node_is_known(operand, KIND_BOOLEAN) && operand->known->boolean == (node->form == FORM_AND) && operand->next)
        operand = operand->next;
    return node_is_known(operand, KIND_BOOLEAN) ? operand->known : NULL;
}

// These leave inputs out of the program, which only a bound one may do: the others list every input of their source.
static const Value *fold_when_bound(Folding *folding, const Node *node) {
    const Node *first = node->first;
    switch (node->form) {
    case FORM_INPUT:
        return fold_input(folding, node);
    case FORM_AND:
    case FORM_OR:
        return fold_logic(node);
    case FORM_CHOICE:
        return !node_is_known(first, KIND_BOOLEAN) ? NULL
               : first->known->boolean             ? first->next->known
                                                   : node->last->known;
    case FORM_BIND:
        return first->known ? node->last->known : NULL;
    default:
        return NULL;
    }
}

// Whether a program can hold the node's value in place of its code.
static bool is_worth_keeping(Run *run, const Node *node) {
    const Value *value = node->known;
    size_t count = value_item_count(value);
    if ((value->marks & ~MARK_GROWABLE) || value->kind == KIND_ABSENT || !run_charge(run, count)) return false;
    for (size_t i = 0; i < count; i++) {
        if (value->list.items[i].kind & KINDS_CONTAINER) return false;
    }
    for (const Node *operand = node->first; operand; operand = operand->next) {
        if (operand->is_named && !operand->is_folded) return false;
    }
    // Its size has come out of folding's memory.
    if (node->form == FORM_APPLY && node->op->prepares) return true;
    return constant_size(*value) <= BASE_KEPT + (uint64_t)KEPT_PER_BYTE * (node->span.end - node->span.start);
}

// A constant that has a name costs each user what its text would have, had that been written out. But a long one may
// have any number of users; so all that a book's sources take in this way comes out of one allowance.
static void fold_name(Folding *folding, Node *node) {
    const Name *name = node->name;
    uint64_t *allowance = folding->diagnostics->allowance;
    uint64_t size = name->known_size > BASE_KEPT ? name->known_size : 0;
    if (!name->known || node->count > 0 || size > *allowance) return;
    *allowance -= size;
    folding->run.memory_left += MEMORY_PER_BYTE * name->known_size;
    folding->run.steps_left += STEPS_PER_BYTE * name->known_size;
    node->known = name->known;
    node->is_folded = true;
}

void fold(Folding *folding, Node *node) {
    if (node->form == FORM_NAME) {
        fold_name(folding, node);
        return;
    }
    if (node->form == FORM_ALIAS) {
        node->known = node->target->known;
        node->is_folded = node->target->is_folded;
        return;
    }
    node->known = node->form == FORM_APPLY ? fold_operator(folding, node)
                  : folding->bindings      ? fold_when_bound(folding, node)
                                           : NULL;
    node->is_folded = node->known && is_worth_keeping(&folding->run, node);
}
