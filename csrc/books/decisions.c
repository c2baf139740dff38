// The code of a decision: its choice of rules, the branches of its outputs, and the outputs' names.
#include "books/compiler.h"

#include "vm/turns.h"

static bool takes_one(const PlannedDecision *plan) { return plan->policy <= POLICY_PRIORITY; }

static Operand constant_for(BookCompiler *compiler, Value value) { return emitter_constant(compiler->emitter, &value); }

static Operand prepared_of(BookCompiler *compiler, const Definition *definition) {
    return constant_for(compiler, value_prepared(definition->prepared));
}

// All the definitions of a decision have the same parameters, but each has them in registers of its own.
static void hand_on_parameters(BookCompiler *compiler, const Definition *from, const Definition *to) {
    for (uint32_t i = 0; i < from->parameters.count && from != to; i++) {
        emit(compiler->emitter,
             (Instruction){OP_MOVE, .to = register_operand(to->name.place + i),
                           .a = register_operand(from->name.place + i)},
             (Site){0});
    }
}

static Operand emit_dispatch(BookCompiler *compiler, Operand branches, Operand rule, uint32_t to) {
    Operand result = emitter_register(compiler->emitter, to);
    emit(compiler->emitter, (Instruction){OP_DISPATCH, .to = result, .a = rule, .b = branches}, (Site){0});
    return result;
}

// A loop (vm/turns.h) that leaves in the register `to` an array of what each of the rules gives.
static Operand emit_collecting(BookCompiler *compiler, Operand branches, Operand rules, uint32_t to) {
    Emitter *emitter = compiler->emitter;
    Operand loop = emitter_register(emitter, to);
    Operand operands[] = {rules, constant_for(compiler, value_empty_array()), constant_for(compiler, value_integer(1)),
                          constant_for(compiler, value_string(text_of("")))};
    emit_apply(compiler, &policy_operators.open, to, operands, COUNT_OF(operands));
    emitter->code[emitter->program.code_count - 1].op = OP_OPEN;
    Label turn = emitter_new_label(emitter);
    Label done = emitter_new_label(emitter);
    emitter_place(emitter, turn);
    emit(emitter, (Instruction){OP_NEXT, .to = (int32_t)done, .b = loop}, (Site){0});
    Operand value = emit_dispatch(compiler, branches, loop + (Operand)offsetof(Loop, element), to + LOOP_REGISTERS);
    emit(emitter, (Instruction){OP_TAKE, .to = (int32_t)turn, .a = value, .b = loop},
         (Site){.subject = &policy_operators.collect});
    emitter_place(emitter, done);
    return loop;
}

// ---- The choice

// A rule's `when`, or a table's subject. Their registers are above those that the choice itself needs meanwhile.
static void compile_test(BookCompiler *compiler, Definition *choice, uint32_t number, uint32_t first_register) {
    const PlannedDecision *plan = choice->decision;
    Compilation *compilation = compiler->compilation;
    Arena before = *compilation->trees;
    uint32_t source = plan->tests.items[number];
    Type type;
    Job job = check_source_of_book(compiler, source, plan->table ? PURPOSE_NAME : PURPOSE_RULE, &type);
    job.first_register = first_register;
    if (job.tree) choice->name.calls_host |= tree_calls_host(job.tree);
    if (plan->table && type.kinds && !(type.kinds & table_subject_kinds(plan->table, number) & ~KIND_NULL)) {
        const Semantics *semantics = compiler->options.semantics;
        Kinds wanted = table_subject_kinds(plan->table, number) & semantics->kinds & ~KIND_NULL;
        book_refuse(compiler, source, ERROR_TYPE, "this column needs %s, but its subject is %s; give the column a kind",
                    kinds_noun(semantics, wanted).text, type_noun(semantics, &type).text);
    }
    if (!compiler->has_errors) {
        begin_entry(compiler, choice, number);
        Operand value = generate_value(compiler, choice, source, &job, false);
        if (plan->table) {
            Operand operands[] = {value, prepared_of(compiler, choice), constant_for(compiler, value_integer(number))};
            emit_give(compiler, emit_apply(compiler, &policy_operators.admit, first_register, operands, 3));
        } else if (!job.traces) {
            compiler->requirements[plan - compiler->book->plan->decisions][number] =
                requirements_of(job.tree, &compiler->options, &compiler->terms, compilation->work, *compilation->trees);
        }
    }
    if (!job.traces) *compilation->trees = before;
}

// Leaves an array of the rows that hold in the first register; or, with the policy `first`, that row.
static Operand emit_matching(BookCompiler *compiler, const Definition *choice) {
    uint32_t count = choice->code.count;
    Operand *operands = arena_allocate(compiler->compilation->work, (count + 1) * sizeof *operands);
    operands[0] = prepared_of(compiler, choice);
    for (uint32_t i = 0; i < count; i++) {
        operands[i + 1] = emitter_register(compiler->emitter, compiler->first_register + i);
        emit(compiler->emitter, (Instruction){OP_RUN, .to = operands[i + 1], .b = (Operand)(choice->first_entry + i)},
             (Site){0});
    }
    return emit_apply(compiler, &policy_operators.match, compiler->first_register, operands, count + 1);
}

// The same for rules. With the policy `first` there is no array, and the first that holds is given at once.
static Operand emit_search(BookCompiler *compiler, const Definition *choice) {
    Emitter *emitter = compiler->emitter;
    bool is_first = choice->decision->policy == POLICY_FIRST;
    Operand rules = register_operand(compiler->first_register);
    Operand rule = register_operand(compiler->first_register + 1);
    Operand state = register_operand(compiler->first_register + 2);
    emitter_register(emitter, compiler->first_register + 1 + DECISION_REGISTERS);
    Label again = emitter_new_label(emitter);
    Label done = emitter_new_label(emitter);
    if (!is_first)
        emit(emitter, (Instruction){OP_MOVE, .to = rules, .a = constant_for(compiler, value_empty_array())}, (Site){0});
    emit(emitter, (Instruction){OP_SEARCH, .a = prepared_of(compiler, choice), .b = state}, (Site){0});
    emitter_place(emitter, again);
    emit(emitter, (Instruction){OP_FIND, .to = (int32_t)done, .a = rule, .b = state}, (Site){0});
    if (is_first) {
        emit_give(compiler, rule);
    } else {
        emit_apply(compiler, &policy_operators.append, compiler->first_register, (Operand[]){rules, rule}, 2);
        emit(emitter, (Instruction){OP_JUMP, .to = (int32_t)again}, (Site){0});
    }
    emitter_place(emitter, done);
    return is_first ? constant_for(compiler, ((const Choice *)choice->prepared)->none) : rules;
}

// If several rules hold, works out one output of each, for the operator to compare.
static void emit_comparing(BookCompiler *compiler, const Definition *choice, const Definition *branches,
                           Operand rules) {
    uint32_t first = compiler->first_register;
    const PlannedDecision *plan = choice->decision;
    Operand outputs =
        branches
            ? prepared_of(compiler, branches)
            : constant_for(compiler,
                           value_prepared(&branches_new(plan, NULL, compiler->compilation->lasting)->outputs.prepared));
    if (branches) hand_on_parameters(compiler, choice, branches);
    Operand rivals = emit_apply(compiler, &policy_operators.rivals, first + 1, &rules, 1);
    Operand values = emit_collecting(compiler, outputs, rivals, first + 2);
    emit_apply(compiler, plan->policy == POLICY_ANY ? &policy_operators.agree : &policy_operators.reorder, first,
               (Operand[]){outputs, rules, values}, 3);
}

// Its value is the number of the rule that is taken, or undecided; or, where several may be, an array of their numbers.
void compile_choice(BookCompiler *compiler, Definition *choice) {
    const PlannedDecision *plan = choice->decision;
    Choice *prepared = choice_new(plan, compiler->compilation->lasting);
    prepared->decision.first_entry = choice->first_entry;
    choice->prepared = &prepared->decision.prepared;
    compiler->requirements[plan - compiler->book->plan->decisions] =
        arena_allocate(compiler->compilation->work, plan->tests.count * sizeof(Requirements));
    uint32_t own_registers = plan->table ? plan->tests.count : 2 + DECISION_REGISTERS;
    for (uint32_t i = 0; i < plan->tests.count && !compiler->is_finished; i++)
        compile_test(compiler, choice, i, compiler->first_register + own_registers);
    const Term *locals = terms_end_call(&compiler->terms);
    if (compiler->compilation->wants_warnings && !plan->table) review_choice(compiler, choice);
    for (uint32_t i = 0; i < choice->need_count; i++)
        choice->name.calls_host |= choice->needs[i]->what == DEFINES_BRANCHES && choice->needs[i]->name.calls_host;
    if (compiler->has_errors) return;

    begin_own_entry(compiler, choice);
    if (plan->parameters.count > 0) generate_forgetting(compiler->emitter, locals, false);
    Operand taken = plan->table ? emit_matching(compiler, choice) : emit_search(compiler, choice);
    for (uint32_t i = 0; i < plan->output_count; i++) {
        if (is_compared(plan, &plan->outputs[i])) emit_comparing(compiler, choice, branches_of(choice, i), taken);
    }
    if (plan->output_count == 0 && plan->order.count > 0) emit_comparing(compiler, choice, NULL, taken);
    if (takes_one(plan) && plan->policy != POLICY_FIRST) {
        taken = emit_apply(compiler, plan->policy == POLICY_UNIQUE ? &policy_operators.only : &policy_operators.first,
                           compiler->first_register, (Operand[]){prepared_of(compiler, choice), taken}, 2);
    }
    emit_give(compiler, taken);
}

void index_choice(BookCompiler *compiler, const Definition *choice) {
    const PlannedDecision *plan = choice->decision;
    if (plan->table) return;
    const Requirements *rules = compiler->requirements[plan - compiler->book->plan->decisions];
    const Prepared *index =
        rules_index(compiler->emitter, rules, choice->first_entry, plan->rule_count, *compiler->compilation->trees);
    ((Decision *)choice->prepared)->index = arena_copy(compiler->compilation->lasting, index, index->size);
}

// ---- Outputs

static void check_rank(BookCompiler *compiler, const Definition *branches, uint32_t source, const Value *known) {
    const PlannedDecision *plan = branches->decision;
    if (plan->order.count == 0 || branches->output != plan->outputs) return;
    if (rank_in_order(&(Run){.options = &compiler->options}, plan, known) == plan->order.count)
        book_refuse(compiler, source, ERROR_VALUE, "this value is not in the decision's order; add it there");
}

// The definition's name says what is known of the values of them all.
static void compile_branch(BookCompiler *compiler, Definition *branches, uint32_t number) {
    Arena *trees = compiler->compilation->trees;
    Arena before = *trees;
    uint32_t source = branches->code.items[number];
    Name *all = &branches->name;
    Type type;
    Job job = check_source_of_book(compiler, source, PURPOSE_NAME, &type);
    all->type = type_union(&all->type, &type);
    if (!job.tree) return;
    const Node *root = job.tree->root;
    bool calls_host = tree_calls_host(job.tree);
    all->calls_host |= calls_host;
    all->is_secret |= root->is_secret;
    all->may_be_undecided |= root->form == FORM_NAME && root->name->may_be_undecided;
    if (root->known && number + 1 < branches->code.count) check_rank(compiler, branches, source, root->known);
    if (branches->constants && root->is_folded)
        branches->constants[number] = constants_pack(root->known, 1, &(Packer){compiler->compilation->work, 0});
    if (!compiler->has_errors) {
        ((Branches *)branches->prepared)->entries[number] = compiler->emitter->program.entry_count;
        begin_entry(compiler, branches, number);
        // What is compared is run a second time if it is asked for, which the host must not notice.
        bool is_kept =
            calls_host && is_compared(branches->decision, branches->output) && branches->parameters.count == 0;
        emit_give(compiler, generate_value(compiler, branches, source, &job, is_kept));
    }
    if (!job.traces && !has_parts(&type)) *trees = before;
}

void compile_branches(BookCompiler *compiler, Definition *branches) {
    const PlannedDecision *plan = branches->decision;
    const PlannedOutput *output = branches->output;
    Name *all = &branches->name;
    branches->prepared = &branches_new(plan, output, compiler->compilation->lasting)->outputs.prepared;
    if (compiler->compilation->wants_warnings && is_compared(plan, output)) {
        size_t size = branches->code.count * sizeof(Value *);
        branches->constants = arena_zeros(compiler->compilation->work, size);
    }
    all->type = type_never();
    if (plan->table && output->column && !output->has_formulas)
        all->type = type_of_kinds(table_output_kinds(plan->table, output->column - 1));
    all->may_be_undecided = plan->table != NULL;
    for (uint32_t i = 0; i < branches->code.count && !compiler->is_finished; i++) {
        if (branches->code.items[i]) compile_branch(compiler, branches, i);
        all->may_be_undecided |= !branches->code.items[i];
    }
    if (all->type.kinds == 0) all->type = type_any(compiler->options.semantics);
}

// The type of an output under a policy that takes several rules, each of which gives `each`.
static Type type_of_several(BookCompiler *compiler, const Definition *output, const Type *each) {
    const Semantics *semantics = compiler->options.semantics;
    Policy policy = output->decision->policy;
    Kinds numbers = semantics->kinds & KINDS_NUMBER;
    if (policy == POLICY_COUNT)
        return (Type){semantics->has_one_number_type ? numbers : semantics->integers, .whole = true};
    if (policy == POLICY_ALL || !output->branches)
        return (Type){KIND_ARRAY, .element = arena_copy(compiler->compilation->work, each, sizeof *each)};
    Kinds wanted = numbers | (policy == POLICY_SUM ? 0 : KIND_STRING);
    if (!(each->kinds & wanted)) {
        book_refuse(compiler, output->source, ERROR_TYPE, "this policy needs numbers, but %s is %s",
                    phrase_quoted(output->name.spelling, '\'').text, type_noun(semantics, each).text);
    }
    return policy == POLICY_SUM
               ? (Type){numbers, .dynamic = !semantics->has_one_number_type && (numbers & (numbers - 1))}
               : *each;
}

void compile_output(BookCompiler *compiler, Definition *output) {
    const PlannedDecision *plan = output->decision;
    Name *name = &output->name;
    Name each = output->branches ? output->branches->name : (Name){.type = type_of_kinds(KIND_STRING)};
    name->type = takes_one(plan) ? each.type : type_of_several(compiler, output, &each.type);
    name->is_secret = each.is_secret;
    name->calls_host = each.calls_host || output->choice->name.calls_host;
    name->may_be_undecided = takes_one(plan) ? each.may_be_undecided || !plan->has_otherwise
                                             : plan->policy == POLICY_MIN || plan->policy == POLICY_MAX;
    if (compiler->has_errors) return;

    uint32_t first = compiler->first_register;
    output->prepared = output->branches ? output->branches->prepared
                                        : &branches_new(plan, NULL, compiler->compilation->lasting)->outputs.prepared;
    begin_own_entry(compiler, output);
    hand_on_parameters(compiler, output, output->choice);
    Operand taken =
        generate_use(compiler->emitter, &output->choice->name, emitter_register(compiler->emitter, first), (Site){0});
    if (output->branches) hand_on_parameters(compiler, output, output->branches);
    Operand branches = prepared_of(compiler, output);
    if (takes_one(plan)) {
        emit_give(compiler, emit_dispatch(compiler, branches, taken, first));
        return;
    }
    Operand operands[] = {branches, prepared_of(compiler, output->choice),
                          emit_collecting(compiler, branches, taken, first + 1)};
    emit_give(compiler, emit_apply(compiler, &policy_operators.combine, first, operands, 3));
}
