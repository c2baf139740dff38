// Checks and compiles a book's definitions, in their order, into one program.
#include "books/compiler.h"

#include "codegen/alternatives.h"
#include "rules/review.h"

enum {
    // A tree of up to so many nodes is kept for the index to look into, while all that are kept have no more than this.
    LARGEST_KEPT_TREE = 4096,
    MOST_KEPT_NODES = 1 << 19,
    // How many bytes of named constants the sources may take in: a base, and so many for each byte of the book.
    BASE_ALLOWANCE = 16 << 20,
    ALLOWANCE_PER_BYTE = 4,
};

// ---- Checking

static bool may_have_type(const Semantics *semantics, const Node *root, const Type *type, const Type *declared) {
    if (root->known && !(root->known->kind & KINDS_CONTAINER)) return type_admits(semantics, declared, root->known);
    if (type->kinds == 0 || (declared->optional && (type->kinds & KIND_NULL))) return true;
    return type->dynamic ? type->kinds & declared->kinds : types_overlap(type, declared);
}

static bool surely_has_type(const Type *type, const Type *declared) {
    return !type->dynamic && !(type->kinds & (~declared->kinds | KINDS_CONTAINER)) && (type->whole || !declared->whole);
}

// Whatever looks into a type recurses, and a chain of names such as b = [a] could make one of any depth.
static void bound_depth(const Options *options, Type *type) {
    uint32_t depth = 0;
    for (const Type *part = type->element; part; part = part->element) depth++;
    if (depth >= options->limits.depth) *type = type_any(options->semantics);
}

Job check_source_of_book(BookCompiler *compiler, uint32_t source, Purpose purpose, Type *type) {
    Compilation *compilation = compiler->compilation;
    const Semantics *semantics = compiler->options.semantics;
    Diagnostics diagnostics = {compilation->trees, .wanted = EVERY_ERROR, .wants_warnings = compilation->wants_warnings,
                               .allowance = &compiler->allowance};
    Tree tree = parse_source(compiler, source, &diagnostics);
    Job job = {.purpose = purpose, .first_register = compiler->first_register, .traces = compilation->traced};
    *type = type_any(semantics);
    if (tree.root) job.types = check_tree(&tree, &compiler->options, NULL, &diagnostics);
    bool is_typed = job.types && diagnostics.error_count == 0;
    if (is_typed) *type = job.types[tree.root->id];
    bound_depth(&compiler->options, type);

    const Type *declared = compiler->book->plan->sources[source].type;
    if (declared && is_typed && !may_have_type(semantics, tree.root, type, declared)) {
        diagnose(&diagnostics, ERROR_TYPE, tree.root->span, "this must be %s, but it is %s",
                 type_noun(semantics, declared).text,
                 declared->whole && (type->kinds & KINDS_NUMBER) ? "a fraction" : type_noun(semantics, type).text);
    }
    if (declared && !surely_has_type(type, declared))
        *type = declared->optional ? type_or_null(semantics, declared) : *declared;
    if (diagnostics.error_count == 0 && purpose == PURPOSE_RULE)
        check_condition(&tree, type, &compiler->options, &diagnostics);
    if (diagnostics.error_count == 0 && purpose != PURPOSE_RULE && diagnostics.wants_warnings)
        warn_of_contradictions(&tree, job.types, &compiler->options, &diagnostics);
    if (is_typed && diagnostics.error_count == 0) job.tree = arena_copy(compilation->trees, &tree, sizeof tree);
    book_report(compiler, source, &diagnostics);
    return job;
}

// ---- Emitting

static Entry *last_entry(const BookCompiler *compiler) {
    return &compiler->emitter->entries[compiler->emitter->program.entry_count - 1];
}

static Site whole_site(const BookCompiler *compiler, const void *subject) {
    const Entry *entry = last_entry(compiler);
    return (Site){subject, entry->span.start, entry->span.end - entry->span.start, entry->is_secret};
}

static Entry *add_entry(BookCompiler *compiler, Origin origin) {
    Book *book = compiler->book;
    Arena *work = compiler->compilation->work;
    uint32_t number = compiler->emitter->program.entry_count;
    book->origins = arena_make_room(work, book->origins, number, sizeof origin);
    book->tracings = arena_make_room(work, book->tracings, number, sizeof(Tracing));
    book->origins[number] = origin;
    book->tracings[number] = (Tracing){.tree = NULL};
    return emitter_add_entry(compiler->emitter, book->plan->sources[origin.source].text);
}

Entry *begin_entry(BookCompiler *compiler, Definition *definition, uint32_t position) {
    uint32_t source = position < definition->code.count ? definition->code.items[position] : definition->source;
    return add_entry(compiler, (Origin){definition, source, position});
}

// The entry of a name without parameters starts with the code that a program runs when it is asked for that name:
//
//         NEED     r1, body
//         DECIDED  r9 = r1
//         RETURN   r9
//     body:
Entry *begin_own_entry(BookCompiler *compiler, Definition *definition) {
    Emitter *emitter = compiler->emitter;
    Name *name = &definition->name;
    name->entry = emitter->program.entry_count;
    Entry *entry = begin_entry(compiler, definition, definition->code.count);
    entry->is_secret = name->is_secret;
    entry->cost = name->parameter_count > 0;
    compiler->book->tracings[name->entry].is_choice = definition->what == DEFINES_CHOICE;
    if (name->parameter_count > 0) return entry;

    name->label = emitter_new_label(emitter);
    Operand result = emitter_register(emitter, compiler->first_register);
    Instruction check = {OP_DECIDED, .to = result, .a = generate_use(emitter, name, 0, (Site){0}),
                         .b = emitter_constant(emitter, &(Value){KIND_STRING, .text = name->spelling})};
    check.undecided = UNDECIDED_IS_ANSWER;
    if (name->may_be_undecided) emit(emitter, check, whole_site(compiler, NULL));
    emit(emitter, (Instruction){OP_RETURN, .a = name->may_be_undecided ? check.to : check.a}, (Site){0});
    emitter_place(emitter, name->label);
    return entry;
}

Operand emit_apply(BookCompiler *compiler, const Operator *op, uint32_t to, const Operand *operands, uint32_t count) {
    Emitter *emitter = compiler->emitter;
    Instruction apply = {OP_APPLY, .to = emitter_register(emitter, to), .a = (Operand)emitter->program.list_count,
                         .b = (Operand)count};
    for (uint32_t i = 0; i < count; i++) emitter_list(emitter, operands[i]);
    if (count > emitter->longest_list) emitter->longest_list = count;
    emit(emitter, apply, whole_site(compiler, op));
    return apply.to;
}

void emit_give(BookCompiler *compiler, Operand value) {
    Emitter *emitter = compiler->emitter;
    Operand given = operand_is_constant(value) ? emitter_register(emitter, compiler->first_register) : value;
    if (given != value) emit(emitter, (Instruction){OP_MOVE, .to = given, .a = value}, (Site){0});
    emit(emitter, (Instruction){OP_GIVE, .a = given}, (Site){0});
}

// With `is_kept`, the whole is a term, and so is worked out once however often the entry runs.
Operand generate_value(BookCompiler *compiler, Definition *definition, uint32_t source, const Job *checked,
                       bool is_kept) {
    Emitter *emitter = compiler->emitter;
    Arena scratch = *compiler->compilation->trees;
    Tree tree = checked->traces ? *checked->tree
                                : gather_alternatives(checked->tree, checked->types, &compiler->options, &scratch);
    const Node *root = tree.root;
    Job job = *checked;
    job.tree = &tree;
    if (job.traces) {
        compiler->book->tracings[emitter->program.entry_count - 1].tree = checked->tree;
    } else {
        job.sharing = terms_to_share(&compiler->terms, job.tree, SHARE_ALL, emitter->arena, &scratch);
        if (is_kept && !job.sharing.terms[root->id])
            job.sharing.terms[root->id] = terms_add(&compiler->terms, emitter->arena);
    }
    const Term *locals = job.purpose == PURPOSE_NAME ? terms_end_call(&compiler->terms) : NULL;
    if (definition->parameters.count == 0) locals = NULL;
    generate_forgetting(emitter, locals, false);
    Generated generated = generate(emitter, &job, &scratch);
    generate_forgetting(emitter, locals, true);
    if (definition->what == DEFINES_VALUE) definition->name.sure_needs = generated.sure_name;
    if (definition->parameters.count > 0) last_entry(compiler)->cost = generated.steps;

    const Type *declared = compiler->book->plan->sources[source].type;
    if (!declared || surely_has_type(&job.types[root->id], declared)) return generated.value;
    Value declaration = value_prepared(declaration_new(declared, compiler->compilation->lasting));
    return emit_apply(compiler, &policy_operators.conform, job.first_register,
                      (Operand[]){generated.value, emitter_constant(emitter, &declaration)}, 2);
}

// ---- Definitions

// Notes what those that use the name may know of its value. Returns whether any of that is in the tree's arena.
static bool describe_value(BookCompiler *compiler, Name *name, const Job *job) {
    const Node *root = job->tree->root;
    name->is_secret = root->is_secret;
    name->may_be_undecided = root->form == FORM_NAME && root->name->may_be_undecided;
    name->calls_host = tree_calls_host(job->tree);
    if (name->parameter_count > 0) return has_parts(&name->type);
    if (root->is_folded) {
        name->known = root->known;
        name->known_size = constant_size(*root->known);
    } else if (((name->type.kinds & KIND_BOOLEAN) || compiler->compilation->wants_warnings) &&
               job->tree->node_count <= LARGEST_KEPT_TREE &&
               (compiler->kept_nodes += job->tree->node_count) <= MOST_KEPT_NODES) {
        name->root = root;
        name->types = job->types;
        name->source = job->tree->source;
    }
    return name->known || name->root || has_parts(&name->type);
}

static void compile_value(BookCompiler *compiler, Definition *definition) {
    Arena *trees = compiler->compilation->trees;
    Arena before = *trees;
    Name *name = &definition->name;
    Job job = check_source_of_book(compiler, definition->source, PURPOSE_NAME, &name->type);
    bool is_needed = job.tree && describe_value(compiler, name, &job);
    const Type *declared = compiler->book->plan->sources[definition->source].type;
    if (job.tree && declared && !surely_has_type(&job.types[job.tree->root->id], declared)) {
        // A test that the index looked into could not fail for its type; nor could a list that was taken as known.
        name->root = NULL;
        if (name->known && (name->known->kind & KINDS_CONTAINER)) name->known = NULL;
    }
    if (job.tree && !compiler->has_errors) {
        begin_own_entry(compiler, definition);
        emit_give(compiler, generate_value(compiler, definition, definition->source, &job, false));
    }
    if (!is_needed && !job.traces) *trees = before;
}

// Those that use a list have it as a constant, so its code runs only for a host that asks for the list itself.
static void compile_list(BookCompiler *compiler, Definition *definition) {
    Value list = value_prepared(definition->list);
    Name *name = &definition->name;
    name->type = (Type){KIND_PREPARED, .from_host = true};
    name->known = arena_copy(compiler->compilation->work, &list, sizeof list);
    if (compiler->has_errors) return;
    begin_own_entry(compiler, definition);
    Value message = value_string(text_of("a list has no value of its own; ask listed(x, list) whether x is in it"));
    emit(compiler->emitter, (Instruction){OP_FAIL, .a = emitter_constant(compiler->emitter, &message), .b = ERROR_TYPE},
         (Site){0});
    name->label = 0;
}

// After the names, and the bytes of their groups; see vm/machine.h.
static uint32_t first_free_register(const Program *program) {
    return program->name_count + (program->name_count > NAMES_PER_GROUP ? group_count(program) / sizeof(Value) + 1 : 0);
}

// Gives the definition registers above those of all that it needs, so that calling any of them overwrites nothing.
static void compile_definition(BookCompiler *compiler, Definition *definition) {
    Program *program = &compiler->emitter->program;
    uint32_t first = first_free_register(program);
    for (uint32_t i = 0; i < definition->need_count; i++) {
        if (definition->needs[i]->end_register > first) first = definition->needs[i]->end_register;
    }
    if (definition->parameters.count > 0) definition->name.place = first;
    enter_definition(compiler, definition, first, compiler->compilation->work);
    uint32_t register_count = program->register_count;
    program->register_count = compiler->first_register;
    definition->first_entry = program->entry_count;

    static void (*const compile[])(BookCompiler * compiler, Definition * definition) = {
        [DEFINES_VALUE] = compile_value,       [DEFINES_LIST] = compile_list,     [DEFINES_CHOICE] = compile_choice,
        [DEFINES_BRANCHES] = compile_branches, [DEFINES_OUTPUT] = compile_output,
    };
    compile[definition->what](compiler, definition);

    definition->end_entry = program->entry_count;
    definition->end_register = program->register_count;
    if (register_count > program->register_count) program->register_count = register_count;
    Phrase type = type_name(compiler->options.semantics, &definition->name.type);
    definition->type_name = arena_copy(compiler->compilation->lasting, type.text, strlen(type.text) + 1);
}

// A name is compiled before anyone is known to give it a secret. So its messages are masked afterwards, for all its
// callers alike, and so are those of the names that it may hand the secret on to.
static void conceal_arguments(BookCompiler *compiler, Definition **ordered, size_t count) {
    Emitter *emitter = compiler->emitter;
    for (; count > 0; count--) {
        const Definition *definition = ordered[count - 1];
        if (!definition->name.gets_secret) continue;
        for (uint32_t i = 0; i < definition->need_count; i++)
            definition->needs[i]->name.gets_secret |= definition->needs[i]->parameters.count > 0;
        for (uint32_t i = definition->first_entry; i < definition->end_entry; i++) {
            emitter->entries[i].is_secret = true;
            for (uint32_t at = emitter->entries[i].start; at < emitter->entries[i].end; at++)
                emitter->sites[at].conceals = true;
        }
    }
}

// It is the first entry, so that 0 can stand for no entry wherever one is called.
static void emit_gathering(BookCompiler *compiler) {
    Emitter *emitter = compiler->emitter;
    add_entry(compiler, (Origin){NULL, 0, 0});
    Operand result = register_operand(0);
    emit(emitter, (Instruction){OP_MOVE, .to = result, .a = emitter_constant(emitter, &(Value){.kind = KIND_INTEGER})},
         (Site){0});
    emit(emitter, (Instruction){OP_GATHER, .to = result}, (Site){0});
    emit(emitter, (Instruction){OP_RETURN, .a = result}, (Site){0});
}

// Register 0 is for gathering, and then comes one for each name that is remembered.
static size_t give_places(Program *program, Definition **ordered) {
    size_t count = 0;
    program->name_count = 1;
    for (; ordered[count]; count++) {
        Definition *definition = ordered[count];
        if (definition->parameters.count == 0 && definition->what != DEFINES_BRANCHES)
            definition->name.place = program->name_count++;
    }
    program->register_count = first_free_register(program);
    return count;
}

void book_compile(Book *book, Compilation *compilation) {
    const Plan *plan = book->plan;
    BookCompiler compiler = {book, compilation, arena_allocate(compilation->work, sizeof(Emitter)),
                             .requirements = arena_allocate(compilation->work, plan->decision_count * sizeof(void *)),
                             .allowance = BASE_ALLOWANCE + ALLOWANCE_PER_BYTE * plan->length};
    Emitter *emitter = compiler.emitter;
    emitter_start(emitter, &plan->options, compilation->work);
    emitter->outlives_trees = true;
    emitter->program.options.names = &book->names;
    emitter->program.book = book;

    define_all(&compiler);
    Definition **ordered = put_in_order(&compiler);
    size_t count = give_places(&emitter->program, ordered);
    emit_gathering(&compiler);
    for (size_t i = 0; i < count && !compiler.is_finished; i++) compile_definition(&compiler, ordered[i]);
    if (compiler.has_errors) return;

    terms_link(&compiler.terms, emitter, *compilation->trees);
    for (size_t i = 0; i < count && !compilation->traced; i++) {
        if (ordered[i]->what == DEFINES_CHOICE) index_choice(&compiler, ordered[i]);
    }
    book->program = emitter_link(emitter);
    conceal_arguments(&compiler, ordered, count);
    book->origins = arena_copy(compilation->lasting, book->origins, book->program->entry_count * sizeof(Origin));
    book->tracings = arena_copy(compilation->lasting, book->tracings, book->program->entry_count * sizeof(Tracing));
}

// ---- The programs that a book gives

void book_ask(const Book *book, Program *program, Asked *asked, uint32_t count, bool are_gathered) {
    for (uint32_t i = 0; i < count; i++) {
        const Definition *definition = name_map_get(&book->names, asked[i].spelling);
        asked[i] = (Asked){definition->name.spelling, program->entries[definition->name.entry].start};
    }
    program->asked = asked;
    program->asked_count = count;
    program->start = are_gathered ? 0 : asked->need;
}

uint32_t book_source_of(const Program *program, const Entry *entry) {
    if (entry == program->entries && program->asked_count > 0)
        entry = program_entry_at(program, program->code + program->asked->need);
    return program->book->origins[entry - program->entries].source;
}

void book_mark_inputs(const Program *program, Arena scratch) {
    const Book *book = program->book;
    const Definition **found = arena_allocate(&scratch, book->definition_count * sizeof(Definition *));
    bool *is_found = arena_zeros(&scratch, book->definition_count);
    uint32_t count = 0;
    for (; count < program->asked_count; count++) {
        found[count] = name_map_get(&book->names, program->asked[count].spelling);
        is_found[found[count] - book->definitions] = true;
    }
    for (uint32_t i = 0; i < program->input_count; i++) program->inputs[i].is_unreached = true;
    for (uint32_t next = 0; next < count; next++) {
        const Definition *definition = found[next];
        for (Definition *const *need = definition->needs; need < definition->needs + definition->need_count; need++) {
            if (!is_found[*need - book->definitions]) found[count++] = *need;
            is_found[*need - book->definitions] = true;
        }
        for (uint32_t i = definition->first_entry; i < definition->end_entry; i++) {
            for (uint32_t at = program->entries[i].start; at < program->entries[i].end; at++) {
                if (program->code[at].op == OP_LOAD) program->inputs[program->code[at].b].is_unreached = false;
            }
        }
    }
}
