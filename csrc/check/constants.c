#include "check/constants.h"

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

void warn_of_constants(Folding *trials, const Node *node) {
    if (node->op->vet && can_be_vetted(node)) vet_operands(trials, node);
}
