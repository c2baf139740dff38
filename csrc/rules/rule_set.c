#include "rules/rule_set.h"

#include "base/collections.h"
#include "rules/indexing.h"

// Each shared term costs every search a little, whether or not it is reached. So past the first few, only those are
// shared that a good part of the rules have; and paths, which are inputs in all but name.
enum { ALWAYS_SHARED = 16, RULES_PER_USE = 256 };

void rule_set_start(RuleSetBuilder *builder, const Options *options, Arena *arena) {
    *builder = (RuleSetBuilder){.source_length = 0};
    emitter_start(&builder->emitter, options, arena);
    builder->emitter.outlives_trees = true;
}

static void place_inputs(RuleSetBuilder *builder, const Tree *tree, uint32_t first_new_term) {
    uint32_t unplaced = 0;
    for (uint32_t number = first_new_term; number <= builder->terms.by_spelling.count; number++)
        unplaced += term_numbered(&builder->terms, number)->is_input;
    for (Walk walk = walk_from(tree->root); walk.node && unplaced; walk_on(&walk)) {
        walk.is_leaving |= walk.node->form == FORM_FAULT;
        if (walk.is_leaving || walk.node->form != FORM_INPUT) continue;
        Term *term = term_of(&builder->terms, walk.node, builder->emitter.arena);
        term->place = input_operand(emitter_slot(&builder->emitter, walk.node->input)->number);
    }
}

bool rule_set_add(RuleSetBuilder *builder, Text source, Arena scratch, Error *error) {
    Emitter *emitter = &builder->emitter;
    const Options *options = &emitter->program.options;
    // All the rules share one program, which can address only so much.
    builder->source_length += size_least(source.length, options->limits.source);
    if (builder->source_length > HIGHEST_SOURCE_LIMIT) {
        return error_set(error, ERROR_LIMIT, span_of(0, 0), "the rules are longer than %d bytes in all",
                         HIGHEST_SOURCE_LIMIT);
    }

    Diagnostics diagnostics = diagnostics_for(options, &scratch);
    Compiled rule = compile_tree(emitter, source, SOURCE_WRITTEN, &diagnostics);
    if (!rule.is_accepted) {
        diagnostics_first_error(&diagnostics, error);
        return false;
    }
    uint32_t number = emitter->program.entry_count;
    uint32_t first_new_term = builder->terms.by_spelling.count + 1;
    const uint32_t *terms = terms_to_share(&builder->terms, &rule.tree, emitter->arena, &scratch);
    generate(emitter, &rule.tree, rule.types, PURPOSE_RULE, terms, &scratch);
    builder->requirements = arena_make_room(emitter->arena, builder->requirements, number, sizeof(Requirements));
    builder->requirements[number] = requirements_of(&rule.tree, NULL, &builder->terms, emitter->arena, scratch);
    place_inputs(builder, &rule.tree, first_new_term);
    return true;
}

static int order_by_uses(const void *a, const void *b) {
    uint32_t left = (*(Term *const *)a)->uses;
    uint32_t right = (*(Term *const *)b)->uses;
    return (left < right) - (left > right);
}

static void place_shared_terms(RuleSetBuilder *builder, Arena scratch) {
    Program *program = &builder->emitter.program;
    Term **shared = NULL;
    uint32_t count = 0;
    for (uint32_t number = 1; number <= builder->terms.by_spelling.count; number++) {
        if (term_numbered(&builder->terms, number)->uses < 2) continue;
        shared = arena_make_room(&scratch, shared, count, sizeof(Term *));
        shared[count++] = term_numbered(&builder->terms, number);
    }
    sort_stably(&scratch, shared, count, sizeof(Term *), order_by_uses);
    program->kept_count = program->input_count;
    for (uint32_t i = 0; i < count; i++) {
        if (i < ALWAYS_SHARED || shared[i]->is_path || shared[i]->uses > program->entry_count / RULES_PER_USE)
            shared[i]->place = input_operand(program->kept_count++);
    }
}

// Gives each RECALL and REMEMBER its term's place, or drops it if there is none.
static void link_terms(RuleSetBuilder *builder, Arena scratch) {
    Emitter *emitter = &builder->emitter;
    for (Instruction *at = emitter->code; at < emitter->code + emitter->program.code_count; at++) {
        if (at->op != OP_RECALL && at->op != OP_REMEMBER) continue;
        at->b = term_numbered(&builder->terms, (uint32_t)at->b)->place;
        if (!at->b) at->op = OP_DROPPED;
    }
    emitter_compact(emitter, scratch);
}

// Finds, for each term that has a place, an instruction that fills it.
static void list_subjects(RuleSetBuilder *builder, Arena scratch) {
    Emitter *emitter = &builder->emitter;
    Program *program = &emitter->program;
    uint32_t *starts = arena_allocate(&scratch, program->kept_count * sizeof *starts);
    for (uint32_t i = 0; i < program->code_count; i++) {
        const Instruction *at = &emitter->code[i];
        if (at->op == OP_LOAD || at->op == OP_RECALL) starts[kept_number(at->op == OP_LOAD ? at->a : at->b)] = i;
    }
    program->subject_count = builder->terms.by_spelling.count + 1;
    Subject *subjects = arena_allocate(emitter->arena, program->subject_count * sizeof *subjects);
    for (uint32_t number = 0; number < program->subject_count; number++) {
        Operand place = number ? term_numbered(&builder->terms, number)->place : 0;
        subjects[number] = (Subject){place, place ? starts[kept_number(place)] : 0};
    }
    program->subjects = subjects;
}

// Where all of a rule is evaluated, every subject must be known before any of them can rule it out. Gambas's
// `a = 1 And b = 2` fails if b is missing, whatever a is; so its path is: b is a number, a = 1, b = 2.
static Path with_subjects_first(Path path, Arena *arena) {
    Requirement *steps = arena_allocate(arena, 2 * sizeof *steps * path.length);
    uint32_t count = 0;
    for (uint32_t i = 1; i < path.length; i++) steps[count++] = requirement_made_vague(&path.steps[i]);
    for (uint32_t i = 0; i < path.length; i++) {
        if (i == 0 || !path.steps[i].is_vague) steps[count++] = path.steps[i];
    }
    return (Path){steps, count};
}

static Path path_for(const Requirements *requirements, Arena *arena) {
    Path path = {requirements->items, 0};
    while (path.length < requirements->safe_count && path.steps[path.length].subject->place) path.length++;
    if (requirements->is_eager) {
        if (path.length < requirements->count) return (Path){NULL, 0};
        path = with_subjects_first(path, arena);
    }
    while (path.length > 0 && (path.steps[path.length - 1].is_vague || path.steps[path.length - 1].is_negated))
        path.length--;
    return path;
}

Program *rule_set_finish(RuleSetBuilder *builder, Arena scratch) {
    Emitter *emitter = &builder->emitter;
    Program *program = &emitter->program;
    uint32_t count = program->entry_count;
    place_shared_terms(builder, scratch);
    if (count > 0) link_terms(builder, scratch);
    list_subjects(builder, scratch);

    Path *paths = arena_allocate(&scratch, count * sizeof *paths);
    bool *always_runs = arena_allocate(&scratch, count * sizeof *always_runs);
    for (uint32_t i = 0; i < count; i++) paths[i] = path_for(&builder->requirements[i], &scratch);
    Value index =
        value_prepared(index_build(paths, count, program->options.semantics, always_runs, emitter->arena, scratch));
    emitter->outlives_trees = false;
    program->index = emitter_constant(emitter, &index);
    // A rule's code ends with its verdict of "no match", from which it can go straight on to one that always runs.
    for (uint32_t i = 1; i < count; i++) emitter->code[emitter->entries[i].start - 1].b = always_runs[i];
    return emitter_link(emitter);
}
