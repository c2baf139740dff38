// The instructions that do a node's own work, once its operands have theirs. The jumps that lead from one node to
// another are the business of codegen/generator.c, which alone includes this: compiled apart, they are slower.
#ifndef EXPR_CODEGEN_NODE_CODE_H
#define EXPR_CODEGEN_NODE_CODE_H

#include "codegen/plan.h"
#include "vm/turns.h"

static void leave_input(Generator *generator, const Node *node, Plan *plan) {
    Emitter *emitter = generator->emitter;
    if (emitter->is_unreachable) {
        plan->operand = input_operand(0);
        return;
    }
    Slot *slot = emitter_slot(emitter, node->input);
    plan->operand = input_operand(slot->number);
    // A probe runs a term's code alone, so that must read all that it needs.
    if (slot->sure_in == emitter->program.entry_count && generator->term_depth == 0) return;
    if (!plan->is_conditional) slot->sure_in = emitter->program.entry_count;
    emit(emitter, (Instruction){OP_LOAD, .a = plan->operand, .b = (Operand)slot->number},
         site_at(NULL, node->at, node->is_secret));
}

static Opcode opcode_for(const Node *node) {
    switch (node->op->shortcut) {
    case SHORTCUT_ADD:
        return OP_ADD;
    case SHORTCUT_SUBTRACT:
        return OP_SUBTRACT;
    case SHORTCUT_MULTIPLY:
        return OP_MULTIPLY;
    case SHORTCUT_DIVIDE:
        return OP_DIVIDE;
    case SHORTCUT_ORDER:
        return OP_ORDER;
    case SHORTCUT_EQUAL:
        return OP_EQUAL;
    case SHORTCUT_EQUAL_FOLDED:
        return OP_EQUAL_FOLDED;
    case SHORTCUT_NOT:
        return OP_NOT;
    case SHORTCUT_AND:
        return OP_AND;
    case SHORTCUT_OR:
        return OP_OR;
    default:
        return OP_APPLY;
    }
}

static void emit_on_list(Generator *generator, Opcode op, const void *subject, const Node *node) {
    Emitter *emitter = generator->emitter;
    Plan *plan = plan_of(generator, node);
    Operand list = (Operand)emitter->program.list_count;
    for (const Node *operand = node->first; operand; operand = operand->next)
        emitter_list(emitter, operand_of(generator, operand));
    if (node->count > emitter->longest_list) emitter->longest_list = node->count;
    Instruction instruction = {op, .traits = node->traits, .to = claim(generator, plan), .a = list,
                               .b = (Operand)node->count};
    emit(emitter, instruction, site_at(subject, node->at, node->sees_secret));
}

// The element comes after the list and before the body, so its code opens the loop and each turn.
static void leave_element(Generator *generator, const Node *element, Plan *plan) {
    Emitter *emitter = generator->emitter;
    const Node *list = element->parent->first;
    Plan *loop = plan_of(generator, element->parent);
    Instruction open = {OP_OPEN, .to = claim(generator, loop), .a = (Operand)emitter->program.list_count, .b = 3};
    emitter_register(emitter, loop->free + LOOP_REGISTERS);
    loop->work_before = generator->work;
    loop->cost = emitter_constant(emitter, &(Value){.kind = KIND_INTEGER});
    emitter_list(emitter, operand_of(generator, list));
    emitter_list(emitter, operand_of(generator, list->next));
    emitter_list(emitter, loop->cost);
    if (emitter->longest_list < (uint32_t)open.b) emitter->longest_list = (uint32_t)open.b;
    emit(emitter, open, site_at(element->op, element->at, list->is_secret));

    loop->end = emitter_new_label(emitter);
    emitter_place(emitter, loop->next = emitter_new_label(emitter));
    emit(emitter, (Instruction){OP_NEXT, .to = (int32_t)loop->end, .b = loop->operand},
         site_at(element, element->at, list->is_secret));
    plan->operand = loop->operand + (Operand)offsetof(Loop, element);
}

static void leave_loop(Generator *generator, const Node *node, const Plan *plan) {
    Emitter *emitter = generator->emitter;
    emitter->constants[plan->cost / (Operand)sizeof(Value)].integer =
        (generator->work - plan->work_before) / WORK_PER_STEP;
    Instruction take = {OP_TAKE, .to = (int32_t)plan->next, .a = operand_of(generator, node->last), .b = plan->operand};
    take.shortcut = (uint8_t)node->op->shortcut;
    emit(emitter, take, site_at(node->op, node->at, node->sees_secret));
}

// A key that is known gets an instruction of its own. False if the node needs an APPLY after all.
static bool leave_field(Generator *generator, const Node *node, Plan *plan) {
    const Value *key = plan_of(generator, node_resolve(node->last))->constant;
    Instruction field = {OP_FIELD, .traits = node->traits};
    if (!key || key->kind != KIND_STRING || plan_of(generator, node_resolve(node->first))->constant ||
        !emitter_field(generator->emitter, key->text, &field.field))
        return false;
    field.a = operand_of(generator, node->first);
    field.b = operand_of(generator, node->last);
    field.to = claim(generator, plan);
    emit(generator->emitter, field, site_at(node->op, node->at, node->sees_secret));
    return true;
}

// An operator with a shortcut has its own opcode, whose `a` cannot be a constant:
//
//     x + 2    ADD_CONSTANT  r0 = $x + 2
//     2 + x    MOVE  r0 = 2, and then  ADD  r0 = r0 + $x
static void leave_apply(Generator *generator, const Node *node, Plan *plan) {
    if (node->op->shortcut == SHORTCUT_FIELD && leave_field(generator, node, plan)) return;
    Opcode op = opcode_for(node);
    if (op == OP_APPLY) {
        emit_on_list(generator, op, node->op, node);
        return;
    }
    Instruction instruction = {op, .traits = node->traits, .a = operand_of(generator, node->first),
                               .b = operand_of(generator, node->last)};
    if (operand_is_constant(instruction.a)) {
        Operand constant = instruction.a;
        instruction.a = claim(generator, plan);
        emit(generator->emitter, (Instruction){OP_MOVE, .to = instruction.a, .a = constant}, no_site);
    }
    if (op < OP_NOT && operand_is_constant(instruction.b)) instruction.op++;
    if (plan->own.label) {
        instruction.sense = plan->own.sense;
        instruction.relation = plan->own.sense ? node->op->relation : EVERY_RELATION ^ node->op->relation;
    }
    instruction.to = plan->own.label ? (int32_t)plan->own.label : claim(generator, plan);
    emit(generator->emitter, instruction, site_at(node->op, node->at, node->sees_secret));
}

// Emits the node's own instructions, and notes in the plan where its value is.
static void leave_form(Generator *generator, const Node *node, Plan *plan) {
    Emitter *emitter = generator->emitter;
    switch ((Form)node->form) {
    case FORM_CONSTANT:
        plan->constant = &node->value;
        break;
    case FORM_INPUT:
        leave_input(generator, node, plan);
        break;
    case FORM_ALIAS:
        plan->constant = plan_of(generator, node->target)->constant;
        break;
    case FORM_APPLY:
        leave_apply(generator, node, plan);
        break;
    case FORM_ELEMENT:
        leave_element(generator, node, plan);
        break;
    case FORM_LOOP:
        leave_loop(generator, node, plan);
        break;
    case FORM_CALL:
        emit_on_list(generator, OP_CALL, node->function, node);
        break;
    case FORM_PASTE:
        emit_on_list(generator, OP_PASTE, emitter->compiler, node);
        break;
    case FORM_AND:
    case FORM_OR:
        if (!plan->own.label) emit_on_list(generator, OP_APPLY, node->op->combine, node);
        break;
    case FORM_CHOICE:
    case FORM_BIND:
    case FORM_TRAP:
        move_up(generator, node->last);
        break;
    case FORM_TRY:
        emit(emitter, (Instruction){.op = OP_RETHROW}, no_site);
        break;
    case FORM_CAUGHT: {
        Label miss = plan_of(generator, node->parent)->next = emitter_new_label(emitter);
        Instruction catcher = {OP_CATCH, .to = (int32_t)miss, .a = emitter_constant(emitter, &node->value),
                               .b = claim(generator, plan)};
        emit(emitter, catcher, site_at(NULL, node->at, false));
        break;
    }
    case FORM_RETURN:
        emit(emitter, (Instruction){OP_RETURN, .a = operand_of(generator, node->first)}, no_site);
        claim(generator, plan);
        break;
    case FORM_FAULT: {
        Operand message = emitter_constant(emitter, &(Value){KIND_STRING, .text = text_of(node->fault.message)});
        emit(emitter, (Instruction){OP_FAIL, .a = message, .b = (Operand)node->fault.kind},
             site_at(NULL, node->at, false));
        claim(generator, plan);
        break;
    }
    }
    if (plan->end) emitter_place(emitter, plan->end);
}

#endif
