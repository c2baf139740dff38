#include "codegen/generator.h"

#include "codegen/node_code.h"
#include "syntax/dialect.h"
#include "vm/turns.h"

static bool is_boolean(const Generator *generator, const Node *node) {
    return generator->types[node->id].kinds == KIND_BOOLEAN;
}

static bool is_logic(const Node *node) { return node->form == FORM_AND || node->form == FORM_OR; }

static void emit_handler(Generator *generator) {
    emit(generator->emitter,
         (Instruction){OP_HANDLE, .sense = generator->handler != 0, .to = (int32_t)generator->handler}, no_site);
}

static void emit_jump(Generator *generator, Label label) {
    emit(generator->emitter, (Instruction){OP_JUMP, .to = (int32_t)label}, no_site);
    generator->emitter->is_unreachable = generator->prunes;
}

static void emit_test(Generator *generator, const Node *node, const Node *tester, Branch branch) {
    if (generator->prunes && node_is_known(node, KIND_BOOLEAN)) {
        if (node->known->boolean == branch.sense) emit_jump(generator, branch.label);
        return;
    }
    bool is_secret = node->is_secret;
    Site site = tester
                    ? site_at(tester->op, tester->at, is_secret)
                    : site_at(generator->emitter->program.options.dialect->condition, generator->root->span, is_secret);
    Instruction test = {OP_TEST, .sense = branch.sense, .to = (int32_t)branch.label, .a = operand_of(generator, node)};
    emit(generator->emitter, test, site);
}

// Whether the node's own code is jumps. An AND or an OR that may give null is not.
static inline bool is_decision(const Generator *generator, const Node *node) {
    if (is_logic(node)) return !node->op->combine || is_boolean(generator, node);
    return node_is_comparison(node);
}

// Whether the node hands the branch that is wanted of it to its last operand.
static inline bool delegates(const Generator *generator, const Node *node) {
    const Plan *plan = plan_of(generator, node);
    if (!plan->wanted.label || plan->recalled || generator->traces) return false;
    if (node->form == FORM_BIND) return true;
    return node->form == FORM_APPLY && node->op->shortcut == SHORTCUT_NOT && is_boolean(generator, node->first);
}

// The branch that is wanted of an operand of an AND or an OR. If `a OR b` is to go to L when it is false, then `a` goes
// to the OR's end when it is true, and `b` to L when it is false.
static Branch branch_for_logic(Generator *generator, const Node *operand) {
    Plan *outer = plan_of(generator, operand->parent);
    bool stops_on = operand->parent->form == FORM_OR;
    if (!operand->next || outer->own.sense == stops_on) return outer->own;
    if (!outer->end) outer->end = emitter_new_label(generator->emitter);
    return (Branch){outer->end, stops_on};
}

// Says what the parent wants of this operand.
static void plan_operand(Generator *generator, const Node *node, Plan *plan) {
    const Node *parent = node->parent;
    Plan *outer = plan_of(generator, parent);
    *plan = (Plan){.free = outer->free + node->position, .tester = parent, .is_conditional = outer->is_conditional};
    switch (parent->form) {
    case FORM_AND:
    case FORM_OR:
        // Each link of a comparison chain keeps its right operand for the next.
        plan->free += node->position;
        plan->is_conditional |= node->position > 0;
        if (outer->own.label) plan->wanted = branch_for_logic(generator, node);
        break;
    case FORM_CHOICE:
        plan->free = outer->free;
        plan->is_conditional |= node->position > 0;
        if (node->position == 0) plan->wanted = (Branch){outer->next = emitter_new_label(generator->emitter), false};
        break;
    case FORM_LOOP:
        if (node->next) break;
        plan->free = outer->free + LOOP_REGISTERS;
        plan->is_conditional = true;
        break;
    case FORM_TRY:
        plan->free = outer->free;
        plan->is_conditional = true;
        break;
    default:
        if (!node->next && delegates(generator, parent)) {
            plan->wanted = (Branch){outer->wanted.label, outer->wanted.sense == (parent->form == FORM_BIND)};
            plan->tester = outer->tester;
        }
    }
}

static void begin_term(Generator *generator, const Node *node, Plan *plan) {
    plan->recalled = emitter_new_label(generator->emitter);
    generator->term_depth++;
    emit(generator->emitter,
         (Instruction){OP_RECALL, .to = (int32_t)plan->recalled, .a = claim(generator, plan),
                       .b = (Operand)generator->terms[node->id]},
         no_site);
}

static void end_term(Generator *generator, const Node *node, const Plan *plan) {
    generator->term_depth--;
    emit(generator->emitter, (Instruction){OP_REMEMBER, .a = plan->operand, .b = (Operand)generator->terms[node->id]},
         no_site);
    emitter_place(generator->emitter, plan->recalled);
}

static void enter(Generator *generator, const Node *node) {
    Emitter *emitter = generator->emitter;
    Plan *plan = plan_of(generator, node);
    if (node->parent) plan_operand(generator, node, plan);
    if (generator->traces) emit(emitter, (Instruction){.op = OP_ENTER}, site_at(node, node->at, false));
    if (generator->terms && generator->terms[node->id]) begin_term(generator, node, plan);
    if (is_decision(generator, node)) {
        bool needs_value = !plan->wanted.label || plan->recalled || generator->traces;
        plan->own = !needs_value ? plan->wanted : (Branch){emitter_new_label(emitter), false};
    } else if (node->form == FORM_TRY) {
        plan->outer_handler = generator->handler;
        generator->handler = plan->next = emitter_new_label(emitter);
        emit_handler(generator);
    }
}

// Ends a branch of a choice or a TRY: its value is the whole's, and whatever follows it is reached only by `next`.
static void end_branch(Generator *generator, const Node *branch, Label next) {
    Plan *outer = plan_of(generator, branch->parent);
    move_up(generator, branch);
    if (!outer->end) outer->end = emitter_new_label(generator->emitter);
    emit_jump(generator, outer->end);
    emitter_place(generator->emitter, next);
}

// The parent's code between this operand and the next.
static void follow_operand(Generator *generator, const Node *node) {
    const Node *parent = node->parent;
    Plan *outer = plan_of(generator, parent);
    if (parent->form == FORM_CHOICE && node->position == 1) {
        end_branch(generator, node, outer->next);
    } else if (parent->form == FORM_TRY && node->position == 0) {
        generator->handler = outer->outer_handler;
        emit_handler(generator);
        end_branch(generator, node, outer->next);
        emit_handler(generator);
    } else if (parent->form == FORM_TRY) {
        end_branch(generator, node, plan_of(generator, node)->next);
    } else if (is_logic(parent) && !outer->own.label && node->next) {
        move_up(generator, node);
        outer->end = emitter_new_label(generator->emitter);
        emit_test(generator, node, parent, (Branch){outer->end, parent->form == FORM_OR});
    }
}

// Gives the parent what it wanted: a value where the node's own code only jumped, or a jump where it gave a value.
static void deliver(Generator *generator, const Node *node, Plan *plan) {
    Emitter *emitter = generator->emitter;
    if (plan->own.label) {
        if (plan->own.label == plan->wanted.label) return;
        emit(emitter, (Instruction){OP_SET, .sense = true, .to = claim(generator, plan), .b = 2}, no_site);
        emitter_place(emitter, plan->own.label);
        emit(emitter, (Instruction){OP_SET, .sense = false, .to = plan->operand, .b = 1}, no_site);
    }
    if (plan->recalled) end_term(generator, node, plan);
    if (generator->traces) {
        emit(emitter, (Instruction){OP_LEAVE, .a = operand_of(generator, node)},
             site_at(node, node->at, node->is_secret));
    }
    if (plan->wanted.label) emit_test(generator, node, plan->tester, plan->wanted);
}

static void leave(Generator *generator, const Node *node) {
    Plan *plan = plan_of(generator, node);
    generator->work +=
        node->form == FORM_CAUGHT ? TRAP_WORK : node->count + (node->form == FORM_APPLY ? WORK_PER_STEP : 1);
    if (!delegates(generator, node)) {
        leave_form(generator, node, plan);
        deliver(generator, node, plan);
    }
    if (node->parent) follow_operand(generator, node);
}

static void emit_outcome(Emitter *emitter, Purpose purpose, bool truth) {
    static const Value truths[] = {{KIND_BOOLEAN, .boolean = false}, {KIND_BOOLEAN, .boolean = true}};
    if (purpose == PURPOSE_RULE) {
        emit(emitter, (Instruction){OP_VERDICT, .sense = truth, .a = (Operand)emitter->program.entry_count - 1},
             no_site);
    } else {
        emit(emitter, (Instruction){OP_RETURN_TRUTH, .a = emitter_constant(emitter, &truths[truth])}, no_site);
    }
}

// Does all that a node needs whose operands get no code, and says whether it was one. About half of all nodes are
// constants and inputs that an operator takes as they are, which needs no planning.
static inline bool take_whole(Generator *generator, const Node *node) {
    if ((!node->is_settled && node->form != FORM_INPUT) || generator->traces) return false;
    const Node *parent = node->parent;
    Plan *plan = plan_of(generator, node);
    bool is_plain = parent && parent->form == FORM_APPLY && parent->first->next;
    if (is_plain) {
        *plan = (Plan){.is_conditional = plan_of(generator, parent)->is_conditional};
    } else if (parent) {
        plan_operand(generator, node, plan);
    }

    if (node->is_settled) {
        plan->constant = node->known;
        for (const Node *operand = node->first; operand; operand = operand->next)
            *plan_of(generator, operand) = (Plan){.constant = operand->known};
    } else {
        leave_input(generator, node, plan);
    }
    if (is_plain) return true;
    deliver(generator, node, plan);
    if (parent) follow_operand(generator, node);
    return true;
}

void generate(Emitter *emitter, const Tree *tree, const Type *types, Purpose purpose, const uint32_t *terms,
              Arena *arena) {
    Plan *plans = arena_allocate(arena, tree->node_count * sizeof *plans);
    bool traces = purpose == PURPOSE_TRACE;
    Generator generator = {emitter, tree->root, types, terms, plans, 0, traces, emitter->bindings && !traces, 0, 0};
    Entry *entry = emitter_add_entry(emitter, tree->source, tree->root->span);
    Plan *whole = plan_of(&generator, tree->root);
    bool branches = purpose == PURPOSE_RULE || (purpose == PURPOSE_VALUE && is_decision(&generator, tree->root));
    *whole = (Plan){.wanted = {branches ? emitter_new_label(emitter) : 0, false}};

    for (Walk walk = walk_from(tree->root); walk.node; walk_on(&walk)) {
        if (take_whole(&generator, walk.node)) {
            walk.is_leaving = true;
            continue;
        }
        if (!walk.is_leaving) enter(&generator, walk.node);
        walk.is_leaving |= walk.node->form == FORM_FAULT || !walk.node->first;
        if (walk.is_leaving) leave(&generator, walk.node);
    }

    entry->is_secret = tree->root->is_secret;
    if (branches) {
        emit_outcome(emitter, purpose, true);
        emitter_place(emitter, whole->wanted.label);
        emit_outcome(emitter, purpose, false);
    } else {
        emit(emitter, (Instruction){OP_RETURN, .a = operand_of(&generator, tree->root)}, no_site);
    }
}
