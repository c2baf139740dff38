#include "codegen/compile.h"

#include "codegen/alternatives.h"
#include "vm/machine.h"

Diagnostics diagnostics_for(const Options *options, Arena *arena) {
    unsigned refused =
        options->declarations->inputs ? EVERY_ERROR : ERROR_SYNTAX | ERROR_LIMIT | options->dialect->refuses;
    return (Diagnostics){.arena = arena, .wanted = refused};
}

static const Program *compile_pasted(Text pasted, const Options *options, Arena *arena, Error *error) {
    return compile_program(pasted, SOURCE_PASTED, options, NULL, arena, error);
}

Compiled compile_tree(Emitter *emitter, Text source, SourceKind kind, Diagnostics *diagnostics) {
    static const Compiler compiler = {compile_pasted};
    emitter->compiler = &compiler;
    const Options *options = &emitter->program.options;
    Compiled compiled = {.tree = parse(source, kind, options, diagnostics)};
    if (!compiled.tree.root) return compiled;
    compiled.types = check_tree(&compiled.tree, options, emitter->bindings, diagnostics);
    compiled.is_accepted = diagnostics->error_count == 0;
    return compiled;
}

Program *compile_program(Text source, SourceKind kind, const Options *options, const Bindings *bindings, Arena *arena,
                         Error *error) {
    Emitter *emitter = arena_allocate(arena, sizeof *emitter);
    emitter_start(emitter, options, arena);
    emitter->bindings = bindings;
    Diagnostics diagnostics = diagnostics_for(options, arena);
    Compiled compiled = compile_tree(emitter, source, kind, &diagnostics);
    if (!compiled.is_accepted) {
        diagnostics_first_error(&diagnostics, error);
        return NULL;
    }
    compiled.tree = gather_alternatives(&compiled.tree, compiled.types, options, arena);
    Job job = {&compiled.tree, compiled.types, .purpose = PURPOSE_RESULT};
    Terms terms = {.tree_count = 0};
    if (compiled.tree.calls_builtins) job.sharing = terms_to_share(&terms, job.tree, SHARE_CALLS, arena, arena);
    emitter_add_entry(emitter, source);
    generate(emitter, &job, arena);
    if (terms.by_spelling.count > 0) terms_link(&terms, emitter, *arena);
    return emitter_link(emitter);
}
