#include "rules/rule_set.h"

#include "codegen/alternatives.h"
#include "index/index.h"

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
    Tree gathered = gather_alternatives(&rule.tree, rule.types, options, &scratch);
    Job job = {&gathered, rule.types, .purpose = PURPOSE_RULE};
    job.sharing = terms_to_share(&builder->terms, &gathered, SHARE_ALL, emitter->arena, &scratch);
    emitter_add_entry(emitter, source);
    generate(emitter, &job, &scratch);
    builder->requirements = arena_make_room(emitter->arena, builder->requirements, number, sizeof(Requirements));
    builder->requirements[number] = requirements_of(&rule.tree, options, &builder->terms, emitter->arena, scratch);
    return true;
}

const Prepared *rules_index(Emitter *emitter, const Requirements *rules, uint32_t first, uint32_t count,
                            Arena scratch) {
    const Program *program = &emitter->program;
    bool *can_find = arena_allocate(&scratch, program->subject_count * sizeof *can_find);
    for (uint32_t i = 0; i < program->subject_count; i++) can_find[i] = program->subjects[i].place != 0;
    bool *always_runs = arena_allocate(&scratch, count * sizeof *always_runs);
    IndexPlan plan = {rules, count, program->options.semantics, can_find, always_runs};
    const Prepared *index = index_build(&plan, emitter->arena, scratch);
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
