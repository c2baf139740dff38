#include "codegen/generator.h"

#include "check/lookup.h"
#include "syntax/dialect.h"
#include "vm/turns.h"

// ---- Plans
//
// What the generator knows about each node: what is wanted of it, and afterwards where its value is.
//
// A parent wants either a value or a branch. In `a < 1 | b < 2` as a rule, the whole is wanted to jump to "no match" if
// it is false. The OR hands that same branch to `b < 2`; but of `a < 1` it wants a jump past `b < 2` if it is true.
// docs/architecture.md follows such a rule to its instructions.

// "Go to `label` if the truth is `sense`, and otherwise carry on."
typedef struct Branch {
    Label label;
    bool sense;
} Branch;

typedef struct Plan {
    // Set before the node's operands.
    const Node *tester; // whose operator tests its value for `wanted`; NULL for the dialect's condition
    Branch wanted;      // with no label, its value is wanted instead
    Branch own;         // how a node that is a decision tells its outcome
    uint32_t free;      // the first register that it may use, which is also the place for its value
    Label next;         // the ELSE of a choice, the next trap of a TRY, or the next turn of a loop
    Label end;          // just after its own code

    Label recalled;       // for a shared term: the end of its code
    Label outer_handler;  // for a TRY: the generator's `handler` around it
    uint32_t work_before; // for a loop: the generator's `work` when its body began
    Operand cost;         // and the constant that is to hold what a turn costs
    bool is_conditional;  // some path through the source does not evaluate it

    // Set after them.
    Operand operand;       // for a constant, 0 until an instruction needs it
    const Value *constant; // or NULL
} Plan;

// What is known while one tree is being generated.
typedef struct Generator {
    Emitter *emitter;
    const Node *root;
    Text source;
    const Type *types;
    Sharing sharing;
    Purpose purpose;
    Plan *plans;
    uint32_t term_depth; // how many shared terms are being generated
    bool traces;
    bool prunes;     // code that no path reaches is left out, and so are its inputs
    uint32_t work;   // of all the code so far, in parts of a step
    Label handler;   // of the innermost TRY whose body is being generated
    Label exit;      // where a FORM_RETURN goes, with its value in the first register, unless it ends the evaluation
    Arena *arena;    // the tree's
    Name *sure_name; // the first that every path works out
} Generator;

// An instruction outside a loop runs at most once, and so is free. Inside one, each turn pays for them all.
enum { WORK_PER_STEP = 4, TRAP_WORK = 20 * WORK_PER_STEP };

static const Site no_site = {0};

static inline Plan *plan_of(const Generator *generator, const Node *node) { return &generator->plans[node->id]; }

static inline Site site_at(const void *subject, Span span, bool conceals) {
    return (Site){subject, span.start, span.end - span.start, conceals};
}

static inline Operand operand_of(Generator *generator, const Node *node) {
    // A constant that has a name is stored once, however often it is used.
    Plan *plan = plan_of(generator, node_resolve(node));
    if (plan->constant && !plan->operand) plan->operand = emitter_constant(generator->emitter, plan->constant);
    return plan->operand;
}

// Gives the node its own register as its place.
static inline Operand claim(Generator *generator, Plan *plan) {
    return plan->operand = emitter_register(generator->emitter, plan->free);
}

// Makes the operand's value its parent's.
static inline void move_up(Generator *generator, const Node *operand) {
    Operand from = operand_of(generator, operand);
    Operand to = claim(generator, plan_of(generator, operand->parent));
    if (from != to) emit(generator->emitter, (Instruction){OP_MOVE, .to = to, .a = from}, no_site);
}

// ---- A node's own instructions, once its operands have theirs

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

void generate_forgetting(Emitter *emitter, const Term *locals, bool is_after) {
    for (const Term *term = locals; term; term = term->next_local)
        emit(emitter, (Instruction){OP_FORGET, .sense = is_after, .b = (Operand)term->number}, no_site);
}

Operand generate_use(Emitter *emitter, const Name *name, Operand free, Site site) {
    if (name->parameter_count > 0) {
        emit(emitter, (Instruction){OP_RUN, .to = free, .b = (Operand)name->entry}, site);
        return free;
    }
    Operand place = register_operand(name->place);
    if (name->label)
        emit(emitter, (Instruction){OP_NEED, .to = (int32_t)name->label, .a = place, .b = (Operand)group_of(place)},
             site);
    return place;
}

// Whether the name has surely been worked out by now, as `a` has in `b + a` if b = a * 2. If not, it soon will be.
static bool is_sure(Generator *generator, Name *name, const Plan *plan) {
    uint32_t stretch = generator->emitter->stretch;
    if (name->parameter_count > 0 || name->is_parameter || generator->traces) return false;
    if (name->sure_in == stretch) return true;
    if (plan->is_conditional || generator->exit) return false;
    name->sure_in = stretch;
    if (name->sure_needs) name->sure_needs->sure_in = stretch;
    if (!generator->sure_name) generator->sure_name = name;
    return false;
}

// A source that is nothing but a name is an alias of it, and is undecided when that is.
static void leave_name(Generator *generator, const Node *node, Plan *plan) {
    Emitter *emitter = generator->emitter;
    Name *name = node->name;
    Site site = site_at(NULL, node->at, node->sees_secret);
    if (name->known && !name->label) {
        plan->constant = name->known;
        return;
    }
    for (const Node *argument = node->first; argument; argument = argument->next) {
        Operand parameter = register_operand(name->place + argument->position);
        emit(emitter, (Instruction){OP_MOVE, .to = parameter, .a = operand_of(generator, argument)}, no_site);
    }
    Operand value = plan->operand = is_sure(generator, name, plan)
                                        ? register_operand(name->place)
                                        : generate_use(emitter, name, claim(generator, plan), site);
    if (!name->may_be_undecided || (!node->parent && generator->purpose == PURPOSE_NAME)) return;
    Instruction check = {OP_DECIDED, .to = claim(generator, plan), .a = value,
                         .b = emitter_constant(emitter, &(Value){KIND_STRING, .text = name->spelling})};
    check.undecided = node->traits & NAME_IS_TOLERANT ? UNDECIDED_IS_NULL : UNDECIDED_IS_WRONG;
    emit(emitter, check, site);
}

// The names in a constant are still worked out, which takes next to nothing, so that a trace has them.
static void mention_names(Generator *generator, const Node *constant) {
    for (Walk walk = walk_from((Node *)constant); !walk.is_leaving || walk.node != constant; walk_on(&walk)) {
        if (!walk.is_leaving && walk.node->form == FORM_NAME)
            generate_use(generator->emitter, walk.node->name, 0, no_site);
    }
}

static Opcode opcode_for(const Node *node) {
    switch (node->op->fast) {
    case FAST_ADD:
        return OP_ADD;
    case FAST_SUBTRACT:
        return OP_SUBTRACT;
    case FAST_MULTIPLY:
        return OP_MULTIPLY;
    case FAST_DIVIDE:
        return OP_DIVIDE;
    case FAST_ORDER:
        return OP_ORDER;
    case FAST_EQUAL:
        return OP_EQUAL;
    case FAST_EQUAL_FOLDED:
        return OP_EQUAL_FOLDED;
    case FAST_NOT:
        return OP_NOT;
    case FAST_AND:
        return OP_AND;
    case FAST_OR:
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

static const Term *turn_locals(const Generator *generator, const Node *loop) {
    return generator->sharing.terms ? generator->sharing.turn_locals[loop->id] : NULL;
}

// The element comes after the list and before the body, so its code opens the loop and each turn.
static void leave_element(Generator *generator, const Node *element, Plan *plan) {
    Emitter *emitter = generator->emitter;
    const Node *list = element->parent->first;
    Plan *loop = plan_of(generator, element->parent);
    Instruction open = {OP_OPEN, .to = claim(generator, loop), .a = (Operand)emitter->program.list_count, .b = 4};
    emitter_register(emitter, loop->free + LOOP_REGISTERS);
    loop->work_before = generator->work;
    loop->cost = emitter_constant(emitter, &(Value){.kind = KIND_INTEGER});
    emitter_list(emitter, operand_of(generator, list));
    emitter_list(emitter, operand_of(generator, list->next));
    emitter_list(emitter, loop->cost);
    emitter_list(emitter,
                 emitter_constant(emitter, &(Value){KIND_STRING, .text = span_text(generator->source, list->span)}));
    if (emitter->longest_list < (uint32_t)open.b) emitter->longest_list = (uint32_t)open.b;
    emit(emitter, open, site_at(element->op, element->at, list->is_secret));

    loop->end = emitter_new_label(emitter);
    emitter_place(emitter, loop->next = emitter_new_label(emitter));
    emit(emitter, (Instruction){OP_NEXT, .to = (int32_t)loop->end, .b = loop->operand},
         site_at(element, element->at, list->is_secret));
    plan->operand = loop->operand + (Operand)offsetof(Loop, element);
    generate_forgetting(emitter, turn_locals(generator, element->parent), false);
}

static void leave_loop(Generator *generator, const Node *node, const Plan *plan) {
    Emitter *emitter = generator->emitter;
    emitter->constants[plan->cost / (Operand)sizeof(Value)].integer =
        (generator->work - plan->work_before) / WORK_PER_STEP;
    generate_forgetting(emitter, turn_locals(generator, node), true);
    Instruction take = {OP_TAKE, .to = (int32_t)plan->next, .a = operand_of(generator, node->last), .b = plan->operand};
    take.fast = (uint8_t)node->op->fast;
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

// Constants that are searched become one table. False if the node needs an APPLY of them all.
static bool leave_lookup(Generator *generator, const Node *node, Plan *plan) {
    Emitter *emitter = generator->emitter;
    Value table;
    const Operator *op = node->op->test && !generator->traces ? lookup_prepare(node, generator->arena, &table) : NULL;
    if (!op) return false;
    Instruction apply = {OP_APPLY, .traits = node->traits, .a = (Operand)emitter->program.list_count, .b = 2};
    emitter_list(emitter, operand_of(generator, node->first));
    emitter_list(emitter, emitter_constant(emitter, &table));
    if (emitter->longest_list < 2) emitter->longest_list = 2;
    generator->work -= node->count - 2;
    apply.to = claim(generator, plan);
    emit(emitter, apply, site_at(op, node->at, node->sees_secret));
    return true;
}

// An operator with a fast path has its own opcode, whose `a` cannot be a constant:
//
//     x + 2    ADD_CONSTANT  r0 = $x + 2
//     2 + x    MOVE  r0 = 2, and then  ADD  r0 = r0 + $x
static void leave_apply(Generator *generator, const Node *node, Plan *plan) {
    if (node->op->fast == FAST_FIELD && leave_field(generator, node, plan)) return;
    Opcode op = opcode_for(node);
    if (op == OP_APPLY) {
        if (!leave_lookup(generator, node, plan)) emit_on_list(generator, op, node->op, node);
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

static void leave_return(Generator *generator, const Node *node) {
    Emitter *emitter = generator->emitter;
    Operand value = operand_of(generator, node->first);
    if (generator->purpose == PURPOSE_RESULT) {
        emit(emitter, (Instruction){OP_RETURN, .a = value}, no_site);
        return;
    }
    if (!generator->exit) generator->exit = emitter_new_label(emitter);
    Operand first = emitter_register(emitter, plan_of(generator, generator->root)->free);
    emit(emitter, (Instruction){OP_MOVE, .to = first, .a = value}, no_site);
    emit(emitter, (Instruction){OP_HANDLE, .sense = false}, no_site);
    emit(emitter, (Instruction){OP_JUMP, .to = (int32_t)generator->exit}, no_site);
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
    case FORM_NAME:
        leave_name(generator, node, plan);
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
        if (node->last->form == FORM_TRAP) emit(emitter, (Instruction){.op = OP_RETHROW}, no_site);
        if (node->last->form != FORM_TRAP) move_up(generator, node->last);
        generator->work += node->last->form == FORM_TRAP ? 0 : TRAP_WORK;
        break;
    case FORM_CAUGHT: {
        Label miss = plan_of(generator, node->parent)->next = emitter_new_label(emitter);
        Instruction catcher = {OP_CATCH, .to = (int32_t)miss, .a = emitter_constant(emitter, &node->value),
                               .b = claim(generator, plan)};
        emit(emitter, catcher, site_at(NULL, node->at, false));
        break;
    }
    case FORM_RETURN:
        leave_return(generator, node);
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

// ---- The jumps that lead from one node to another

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
    return node->form == FORM_APPLY && node->op->fast == FAST_NOT && is_boolean(generator, node->first);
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
    generator->emitter->stretch++;
    emit(generator->emitter,
         (Instruction){OP_RECALL, .sense = generator->sharing.terms[node->id]->is_local, .to = (int32_t)plan->recalled,
                       .a = claim(generator, plan), .b = (Operand)generator->sharing.terms[node->id]->number},
         site_at(NULL, node->span, false));
}

static void end_term(Generator *generator, const Node *node, Plan *plan) {
    generator->term_depth--;
    Operand value = operand_of(generator, node);
    if (value != claim(generator, plan))
        emit(generator->emitter, (Instruction){OP_MOVE, .to = plan->operand, .a = value}, no_site);
    emit(generator->emitter,
         (Instruction){OP_REMEMBER, .to = register_operand(generator->emitter->program.register_count),
                       .a = plan->operand, .b = (Operand)generator->sharing.terms[node->id]->number},
         no_site);
    emitter_place(generator->emitter, plan->recalled);
}

static void enter(Generator *generator, const Node *node) {
    Emitter *emitter = generator->emitter;
    Plan *plan = plan_of(generator, node);
    if (node->parent) plan_operand(generator, node, plan);
    if (generator->traces) emit(emitter, (Instruction){.op = OP_ENTER}, site_at(node, node->at, false));
    if (generator->sharing.terms && generator->sharing.terms[node->id]) begin_term(generator, node, plan);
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
    } else if (node->form == FORM_TRAP) {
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
    if ((!node->is_folded && node->form != FORM_INPUT) || generator->traces) return false;
    const Node *parent = node->parent;
    Plan *plan = plan_of(generator, node);
    bool is_plain = parent && parent->form == FORM_APPLY && parent->first->next;
    if (is_plain) {
        *plan = (Plan){.is_conditional = plan_of(generator, parent)->is_conditional};
    } else if (parent) {
        plan_operand(generator, node, plan);
    }

    if (node->is_folded) {
        plan->constant = node->known;
        generator->emitter->program.holds_secret |= node->is_secret;
        if (generator->emitter->program.options.names) mention_names(generator, node);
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

// Joins the way of any FORM_RETURN to that of the rest. A rule's has been tested by now, and goes straight on.
static void emit_exit(Generator *generator, Plan *whole) {
    Emitter *emitter = generator->emitter;
    const Node *root = generator->root;
    Operand first = emitter_register(emitter, whole->free);
    Operand value = whole->wanted.label ? first : operand_of(generator, root);
    if (value != first) emit(emitter, (Instruction){OP_MOVE, .to = first, .a = value}, no_site);
    if (whole->wanted.label) emit_outcome(emitter, generator->purpose, true);
    emitter_place(emitter, generator->exit);
    *whole = (Plan){.wanted = whole->wanted, .operand = first};
    if (whole->wanted.label) emit_test(generator, root, NULL, whole->wanted);
}

Generated generate(Emitter *emitter, const Job *job, Arena *arena) {
    const Tree *tree = job->tree;
    Generator generator = {emitter,
                           tree->root,
                           tree->source,
                           job->types,
                           job->sharing,
                           job->purpose,
                           .plans = arena_allocate(arena, tree->node_count * sizeof(Plan)),
                           .arena = arena,
                           .traces = job->traces,
                           .prunes = emitter->bindings && !job->traces};
    Entry *entry = &emitter->entries[emitter->program.entry_count - 1];
    emitter->stretch++;
    entry->span = tree->root->span;
    entry->is_secret = tree->root->is_secret;
    Plan *whole = plan_of(&generator, tree->root);
    bool branches = job->purpose == PURPOSE_RULE ||
                    (job->purpose == PURPOSE_RESULT && !job->traces && is_decision(&generator, tree->root));
    *whole = (Plan){.wanted = {branches ? emitter_new_label(emitter) : 0, false}, .free = job->first_register};

    for (Walk walk = walk_from(tree->root); walk.node; walk_on(&walk)) {
        if (take_whole(&generator, walk.node)) {
            walk.is_leaving = true;
            continue;
        }
        if (!walk.is_leaving) enter(&generator, walk.node);
        walk.is_leaving |= walk.node->form == FORM_FAULT || !walk.node->first;
        if (walk.is_leaving) leave(&generator, walk.node);
    }

    if (generator.exit) emit_exit(&generator, whole);
    Generated generated = {branches ? 0 : operand_of(&generator, tree->root), 1 + generator.work / WORK_PER_STEP,
                           generator.sure_name};
    if (branches) {
        emit_outcome(emitter, job->purpose, true);
        emitter_place(emitter, whole->wanted.label);
        emit_outcome(emitter, job->purpose, false);
    } else if (job->purpose == PURPOSE_RESULT) {
        emit(emitter, (Instruction){OP_RETURN, .a = generated.value}, no_site);
    }
    return generated;
}
