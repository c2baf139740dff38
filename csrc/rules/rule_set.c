#include "rules/rule_set.h"

#include "rules/indexing.h"

void rule_set_start(RuleSetBuilder *builder, const Options *options, Arena *arena) {
    *builder = (RuleSetBuilder){.source_length = 0};
    emitter_start(&builder->emitter, options, arena);
    builder->emitter.outlives_trees = true;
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
    const uint32_t *terms = terms_to_share(&builder->terms, &rule.tree, emitter->arena, &scratch);
    generate(emitter, &rule.tree, rule.types, PURPOSE_RULE, terms, &scratch);
    builder->requirements = arena_make_room(emitter->arena, builder->requirements, number, sizeof(Requirements));
    builder->requirements[number] = requirements_of(&rule.tree, NULL, &builder->terms, emitter->arena, scratch);
    return true;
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

const Prepared *rules_index(Emitter *emitter, const Requirements *rules, uint32_t first, uint32_t count,
                            Arena scratch) {
    Path *paths = arena_allocate(&scratch, count * sizeof *paths);
    bool *always_runs = arena_allocate(&scratch, count * sizeof *always_runs);
    for (uint32_t i = 0; i < count; i++) paths[i] = path_for(&rules[i], &scratch);
    const Semantics *semantics = emitter->program.options.semantics;
    const Prepared *index = index_build(paths, count, semantics, always_runs, emitter->arena, scratch);
    // A rule's code ends with its verdict of "no match", from which it can go straight on to one that always runs.
    for (uint32_t i = 1; i < count; i++) emitter->code[emitter->entries[first + i].start - 1].b = always_runs[i];
    return index;
}

Program *rule_set_finish(RuleSetBuilder *builder, Arena scratch) {
    Emitter *emitter = &builder->emitter;
    terms_link(&builder->terms, emitter, scratch);
    Value index = value_prepared(rules_index(emitter, builder->requirements, 0, emitter->program.entry_count, scratch));
    emitter->outlives_trees = false;
    emitter->program.index = emitter_constant(emitter, &index);
    return emitter_link(emitter);
}
