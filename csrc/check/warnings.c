// Warnings of a constant operand that cannot work, whatever the inputs beside it are.
#include "check/checker.h"

// With every operand known, folding has tried the operation itself; and a wrong kind is the checker's to report.
static bool can_be_vetted(const Node *node) {
    uint32_t known = 0;
    for (const Node *operand = node->first; operand; operand = operand->next) {
        if (!operand->known) continue;
        if (!node_is_known(operand, row_mask(node->op->rows, size_least(operand->position, MOST_OPERAND_MASKS - 1))))
            return false;
        known++;
    }
    return known > 0 && known < node->count;
}

// For in_network(ip, "10.0.0.0/33").
static void vet_operands(Folding *trials, const Node *node) {
    Value *operands = arena_allocate(trials->diagnostics->arena, node->count * sizeof *operands);
    for (const Node *operand = node->first; operand; operand = operand->next)
        operands[operand->position] = operand->known ? *operand->known : (Value){.kind = KIND_UNREAD};

    Call call = {folding_begin(trials, node), node->op, operands, node->count, node->traits, &trials->source, {0}};
    bool is_sound = true;
    for (size_t i = 0; is_sound && i < call.count; i++)
        is_sound = operands[i].kind == KIND_UNREAD || node->op->vet(&call, i);
    folding_end(trials, NULL);
    if (!is_sound) folding_report(trials, node);
}

static bool has_one_case(const Node *node) {
    node = node_resolve(node);
    return node->form == FORM_APPLY && (node->op->lints & LINT_SETS_CASE) && !node->known;
}

// Warns if `cased`, such as fold(s), would change the text: then none of its results has that text in it.
static void try_case(Folding *trials, const Node *cased, const Value *text, Span at) {
    if (text->kind != KIND_STRING) return;
    cased = node_resolve(cased);
    Value operand = *text;
    Call call = {folding_begin(trials, cased), cased->op, &operand, 1, cased->traits, &trials->source, {0}};
    bool is_done = run_charge(call.run, 1 + text->text.length / BYTES_PER_STEP) && operator_apply(&call);
    folding_end(trials, NULL);
    if (!is_done || call.result.kind != KIND_STRING || text_equal(call.result.text, text->text)) return;
    warn(trials->diagnostics, ERROR_VALUE, at, "the result of %s never has %s in it; write %s",
         phrase_quoted(span_text(trials->source, cased->at), '\'').text, phrase_quoted(text->text, '"').text,
         phrase_quoted(call.result.text, '"').text);
}

static void try_case_of(Folding *trials, const Node *cased, const Node *other) {
    if (other->known && has_one_case(cased)) try_case(trials, cased, other->known, other->span);
}

// For lower(s) = "Memo" and contains(fold(s), "Rechnung").
static void warn_of_case(Folding *trials, const Node *node) {
    unsigned lints = node->op->lints;
    const Node *first = node->first;
    const Node *last = node->last;
    if (lints & LINT_SEEKS_OTHERS) {
        for (const Node *other = first->next; other; other = other->next) try_case_of(trials, first, other);
    }
    if (lints & LINT_SEEKS_FIRST) try_case_of(trials, last, first);
    // A list that has a name may serve other tests too.
    if ((lints & LINT_SEEKS_FIRST) && last->form == FORM_APPLY && node_is_known(last, KIND_ARRAY) &&
        has_one_case(first)) {
        for (size_t i = 0; i < last->known->list.count && trials->run.steps_left > 0; i++)
            try_case(trials, first, &last->known->list.items[i], last->span);
    }
}

void warn_of_constants(Folding *trials, const Node *node) {
    if (node->op->vet && can_be_vetted(node)) vet_operands(trials, node);
    if (node->count >= 2) warn_of_case(trials, node);
}
