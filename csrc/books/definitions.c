// What a book defines, and in which order: each definition after all those that it uses.
#include "books/compiler.h"

#include "syntax/parser.h"

// ---- Problems

void book_report_one(BookCompiler *compiler, uint32_t source, const Problem *problem) {
    Compilation *compilation = compiler->compilation;
    compiler->has_errors |= !problem->is_warning;
    if (!compiler->is_finished) compiler->is_finished = !compilation->report(compilation, source, problem);
    compiler->has_errors |= compiler->is_finished;
}

void book_refuse(BookCompiler *compiler, uint32_t source, ErrorKind kind, const char *format, ...) {
    Error error;
    va_list arguments;
    va_start(arguments, format);
    error_format(&error, kind, span_of(0, compiler->book->plan->sources[source].text.length), format, arguments);
    va_end(arguments);
    book_report_one(compiler, source, &(Problem){kind, false, error.span, error.message});
}

void book_report(BookCompiler *compiler, uint32_t source, Diagnostics *diagnostics) {
    diagnostics_sort(diagnostics);
    for (uint32_t i = 0; i < diagnostics->count; i++) book_report_one(compiler, source, &diagnostics->problems[i]);
}

// ---- Names

static Definition *define(BookCompiler *compiler, Definition definition) {
    Book *book = compiler->book;
    definition.name.parameter_count = definition.parameters.count;
    definition.name.type = type_any(book->plan->options.semantics);
    Definition *place = &book->definitions[book->definition_count++];
    *place = definition;
    if (definition.name.spelling.length > 0)
        *name_map_place(&book->names, compiler->compilation->lasting, definition.name.spelling) = place;
    return place;
}

static void define_decision(BookCompiler *compiler, const PlannedDecision *decision) {
    Definition part = {.source = decision->source, .parameters = decision->parameters, .decision = decision};
    Definition choice = part;
    choice.what = DEFINES_CHOICE;
    choice.code = decision->tests;
    part.choice = define(compiler, choice);
    bool has_value = false;
    for (const PlannedOutput *output = decision->outputs; output < decision->outputs + decision->output_count;
         output++) {
        Definition branches = part;
        branches.what = DEFINES_BRANCHES;
        branches.code = output->branches;
        branches.output = output;
        Definition name = part;
        name.what = DEFINES_OUTPUT;
        name.name.spelling = output->spelling;
        name.output = output;
        name.branches = define(compiler, branches);
        define(compiler, name);
        has_value |= text_equal(output->spelling, decision->spelling);
    }
    part.what = DEFINES_OUTPUT;
    part.name.spelling = decision->spelling;
    if (!has_value) define(compiler, part);
}

static bool reads_as_name(const BookCompiler *compiler, Text spelling, Text written, Arena scratch) {
    Name name = {.spelling = spelling};
    NameMap names = {.count = 0};
    *name_map_place(&names, &scratch, spelling) = &name;
    Options options = compiler->book->plan->options;
    options.names = &names;
    Diagnostics diagnostics = {&scratch, .wanted = ERROR_SYNTAX};
    const Node *root = parse(written, SOURCE_WRITTEN, &options, &diagnostics).root;
    return root && root->form == FORM_NAME && !root->is_bracketed;
}

// A name is one if the dialect reads it as one. Where a dialect has [brackets], those may hold several words.
static void check_spelling(BookCompiler *compiler, Text spelling, bool may_be_bracketed, uint32_t source) {
    Arena scratch = *compiler->compilation->trees;
    if (reads_as_name(compiler, spelling, spelling, scratch)) return;
    bool is_word = name_end(spelling, 0) == spelling.length;
    char *bracketed = arena_allocate(&scratch, spelling.length + 2);
    bracketed[0] = '[';
    memcpy(bracketed + 1, spelling.bytes, spelling.length);
    bracketed[spelling.length + 1] = ']';
    if (may_be_bracketed && !is_word &&
        reads_as_name(compiler, spelling, (Text){bracketed, spelling.length + 2}, scratch))
        return;
    book_refuse(compiler, source, ERROR_SYNTAX,
                is_word ? "%s is a keyword of this dialect; choose another name"
                        : "%s cannot be a name; use letters, digits and underscores, and start with a letter",
                phrase_quoted(spelling, '\'').text);
}

static void check_spellings(BookCompiler *compiler, const Definition *definition) {
    uint32_t source = definition->source;
    for (uint32_t i = definition->output ? definition->output->branches.count : 0; i > 0; i--) {
        if (definition->output->branches.items[i - 1]) source = definition->output->branches.items[i - 1];
    }
    if (definition->name.spelling.length > 0)
        check_spelling(compiler, definition->name.spelling, definition->parameters.count == 0, source);
    for (uint32_t i = 0; i < definition->parameters.count && !definition->choice; i++)
        check_spelling(compiler, definition->parameters.items[i], true, source);
}

void define_all(BookCompiler *compiler) {
    Book *book = compiler->book;
    const Plan *plan = book->plan;
    size_t most = plan->name_count;
    for (uint32_t i = 0; i < plan->decision_count; i++) most += 2 + 2 * (size_t)plan->decisions[i].output_count;
    book->definitions = arena_allocate(compiler->compilation->lasting, most * sizeof(Definition));
    for (const PlannedName *name = plan->names; name < plan->names + plan->name_count; name++) {
        define(compiler, (Definition){{.spelling = name->spelling},
                                      name->list ? DEFINES_LIST : DEFINES_VALUE,
                                      name->source,
                                      {&name->source, !name->list},
                                      name->parameters,
                                      .list = name->list});
    }
    for (uint32_t i = 0; i < plan->decision_count; i++) define_decision(compiler, &plan->decisions[i]);
    for (uint32_t i = 0; i < book->definition_count && !compiler->compilation->traced; i++)
        check_spellings(compiler, &book->definitions[i]);
}

// ---- Sources

void enter_definition(BookCompiler *compiler, const Definition *definition, uint32_t place, Arena *arena) {
    const Options *options = &compiler->book->plan->options;
    compiler->parameters = (NameMap){.count = 0};
    for (uint32_t i = 0; i < definition->parameters.count; i++) {
        Name parameter = {definition->parameters.items[i], .is_parameter = true, .type = type_any(options->semantics),
                          .place = place + i};
        *name_map_place(&compiler->parameters, arena, parameter.spelling) =
            arena_copy(arena, &parameter, sizeof parameter);
    }
    compiler->options = *options;
    compiler->options.names = &compiler->book->names;
    compiler->options.parameters = &compiler->parameters;
    compiler->options.has_expressions = true;
    compiler->first_register = place + definition->parameters.count;
}

Tree parse_source(BookCompiler *compiler, uint32_t number, Diagnostics *diagnostics) {
    const Source *source = &compiler->book->plan->sources[number];
    compiler->options.is_template = source->is_template;
    compiler->options.escape = source->escape;
    return parse(source->text, SOURCE_WRITTEN, &compiler->options, diagnostics);
}

// ---- Order

bool is_compared(const PlannedDecision *decision, const PlannedOutput *output) {
    return decision->policy == POLICY_ANY || (decision->order.count > 0 && output == decision->outputs);
}

typedef enum Progress { UNSEEN, OPEN, ORDERED } Progress;

// What the search for an order knows of a definition.
typedef struct Mark {
    Progress progress;
    uint32_t next_need;
    Definition *user;            // that is waiting for it
    const Definition *needed_by; // the last one found to need it, so that none lists it twice
} Mark;

typedef struct Sorter {
    BookCompiler *compiler;
    Mark *marks;
    Definition **ordered;
    uint32_t count;
} Sorter;

static Mark *mark_of(const Sorter *sorter, const Definition *definition) {
    return &sorter->marks[definition - sorter->compiler->book->definitions];
}

static void add_need(Sorter *sorter, Definition *definition, Definition *needed) {
    if (!needed || mark_of(sorter, needed)->needed_by == definition) return;
    mark_of(sorter, needed)->needed_by = definition;
    Arena *work = sorter->compiler->compilation->work;
    definition->needs = arena_make_room(work, definition->needs, definition->need_count, sizeof(Definition *));
    definition->needs[definition->need_count++] = needed;
}

// Each source is parsed here for the names in it, and again when those have their types. That is quicker than keeping
// all the trees.
static void find_needs(Sorter *sorter, Definition *definition) {
    BookCompiler *compiler = sorter->compiler;
    Arena outer = *compiler->compilation->trees;
    enter_definition(compiler, definition, 0, &outer);
    for (uint32_t i = 0; i < definition->code.count; i++) {
        if (!definition->code.items[i]) continue;
        Arena scratch = outer;
        Diagnostics diagnostics = {&scratch, .wanted = ERROR_SYNTAX, .hint_count = UINT32_MAX / 2};
        Tree tree = parse_source(compiler, definition->code.items[i], &diagnostics);
        for (Walk walk = walk_from(tree.root); walk.node; walk_on(&walk)) {
            if (walk.node->form == FORM_NAME && !walk.node->name->is_parameter)
                add_need(sorter, definition, (Definition *)walk.node->name);
        }
    }
    if (definition->what == DEFINES_OUTPUT) {
        add_need(sorter, definition, definition->choice);
        add_need(sorter, definition, definition->branches);
    }
    for (uint32_t i = 0; definition->what == DEFINES_CHOICE && i < definition->decision->output_count; i++) {
        if (is_compared(definition->decision, &definition->decision->outputs[i]))
            add_need(sorter, definition, branches_of(definition, i));
    }
    definition->needs =
        arena_copy(compiler->compilation->lasting, definition->needs, definition->need_count * sizeof(Definition *));
}

// `last` needs `first`, which is waiting for it. Those in between are found backwards, by who waits for whom.
COLD static void refuse_circle(Sorter *sorter, const Definition *first, const Definition *last) {
    enum { MOST_LISTED = 20 };
    const Definition *members[MOST_LISTED] = {first};
    uint32_t count = 0;
    uint32_t walked = 0;
    for (const Definition *member = last; walked++ < MESSAGE_SIZE; member = mark_of(sorter, member)->user) {
        if (member->name.spelling.length > 0) members[count++ % MOST_LISTED] = member;
        if (member == first) break;
    }
    const Definition *head = members[count > 0 ? (count - 1) % MOST_LISTED : 0];
    Error error;
    error_set(&error, ERROR_NAME, span_of(0, 0),
              "%s depends on itself: ", phrase_quoted(head->name.spelling, '\'').text);
    for (uint32_t i = count; i > 0 && count - i < MOST_LISTED; i--)
        error_append(&error, "%s -> ", phrase_plain(members[(i - 1) % MOST_LISTED]->name.spelling).text);
    error_append(&error, "%s%s", count > MOST_LISTED ? "... -> " : "", phrase_plain(head->name.spelling).text);
    book_refuse(sorter->compiler, head->source, ERROR_NAME, "%s", error.message);
}

// A search in depth, whose stack is the `user` of each mark: a chain of names may be of any length.
static void order_from(Sorter *sorter, Definition *definition) {
    while (definition && mark_of(sorter, definition)->progress != ORDERED) {
        Mark *mark = mark_of(sorter, definition);
        if (mark->progress == UNSEEN) find_needs(sorter, definition);
        mark->progress = OPEN;
        if (mark->next_need == definition->need_count) {
            mark->progress = ORDERED;
            sorter->ordered[sorter->count++] = definition;
            definition = mark->user;
            continue;
        }
        Definition *needed = definition->needs[mark->next_need++];
        Progress progress = mark_of(sorter, needed)->progress;
        if (progress == OPEN && !sorter->compiler->is_finished) refuse_circle(sorter, needed, definition);
        if (progress != UNSEEN) continue;
        mark_of(sorter, needed)->user = definition;
        definition = needed;
    }
}

Definition **put_in_order(BookCompiler *compiler) {
    const Book *book = compiler->book;
    const Compilation *compilation = compiler->compilation;
    size_t size = book->definition_count * sizeof(Mark);
    Sorter sorter = {compiler, arena_zeros(compilation->work, size),
                     arena_allocate(compilation->work, (book->definition_count + 1) * sizeof(Definition *)), 0};
    for (uint32_t i = 0; i < compilation->traced_count; i++)
        order_from(&sorter, name_map_get(&book->names, compilation->traced[i].spelling));
    for (uint32_t i = 0; i < book->definition_count && !compilation->traced; i++)
        order_from(&sorter, &book->definitions[i]);
    sorter.ordered[sorter.count] = NULL;
    return sorter.ordered;
}
